"""Is the group finite? Criteria, polynomials, invariants and Abel's problem."""

import stanley.core  # noqa: F401  (prepares Sage)
