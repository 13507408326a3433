"""Proofs as data: what the search finds, a certificate stores and a verdict explains."""

import stanley.core  # noqa: F401  (prepares Sage)
