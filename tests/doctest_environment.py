"""The names that a doctest starts with, for ``sage -t --environment``.

passagemath has no ``sage.all``. The examples use only what is imported here.
"""

# ruff: noqa: F401, F403, I001
import stanley.core

from sage.all__sagemath_flint import *
from sage.all__sagemath_modules import *
from sage.all__sagemath_repl import *
