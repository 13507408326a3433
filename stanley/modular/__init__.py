"""Primes, series, approximants, reconstruction and p-curvature."""

import stanley.core  # noqa: F401  (prepares Sage)
