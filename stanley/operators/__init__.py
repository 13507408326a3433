"""Operators as Sage objects, and the public functions that take them in any form."""

import stanley.core  # noqa: F401  (prepares Sage)
