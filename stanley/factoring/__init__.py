"""Factors over the algebraic numbers, and the exact tools beneath them."""

import stanley.core  # noqa: F401  (prepares Sage)
