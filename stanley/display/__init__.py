"""Tables and pictures of a verdict. Nothing here is part of a proof."""

import stanley.core  # noqa: F401  (prepares Sage)
