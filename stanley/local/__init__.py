"""Places, indicial polynomials, logarithms and generalized exponents."""

import stanley.core  # noqa: F401  (prepares Sage)
