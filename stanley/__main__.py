"""``python -m stanley`` is the command ``stanley``."""

import sys

from stanley.cli import main

if __name__ == "__main__":
    sys.exit(main())
