"""Problems as users hold them: text, lists of numbers and files."""

import stanley.core  # noqa: F401  (prepares Sage)
