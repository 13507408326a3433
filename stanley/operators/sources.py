"""Problems from a list of terms, and from a rational function."""

from __future__ import annotations

from functools import partial
from numbers import Real
from typing import Any

from sage.rings.rational_field import QQ

from stanley.core.errors import InputError
from stanley.core.problem import Problem
from stanley.inputs.diagonals.derivation import TELESCOPING_SECONDS, derive_diagonal
from stanley.inputs.diagonals.functions import read_diagonal
from stanley.inputs.guessing.given import guess_from_terms
from stanley.inputs.messages import shown
from stanley.inputs.numbers import read_sequence

_LONGEST_FUNCTION_SHOWN = 100


def from_terms(terms: Any, offset: int | None = None) -> Problem:
    r"""Return the series that starts with ``terms``, by a guessed operator.

    INPUT:

    - ``terms`` -- rational numbers: a list, a text, a b-file or a power series with its O()
    - ``offset`` -- the power of ``z`` that the first term multiplies: 0, unless a b-file says
      otherwise. With a negative one the series is moved to start at ``z^0``.

    OUTPUT: a ``Problem``. Every verdict on it names the guess in its ``assumptions``.

    EXAMPLES:

    Apery's numbers::

        sage: from stanley import from_terms
        sage: from stanley.decide import decide
        sage: a = [sum((binomial(n, k)*binomial(n + k, k))^2 for k in (0..n)) for n in (0..19)]
        sage: v = decide(from_terms(a))
        sage: v.status
        'transcendental'
        sage: v.assumptions
        ('the operator of order 3 and degree 4 guessed from 20 terms annihilates the series',)

    Half as many confirm nothing::

        sage: print(decide(from_terms(a[:10])))
        undecided
        There are too few terms, or the series is not D-finite: ...
    """
    numbers, first = read_sequence(terms, offset)
    if not numbers:
        raise InputError("the list of terms is empty")
    shift = first or 0
    notes = (f"Here f is the given series times z^{-shift}.",) if shift < 0 else ()
    derive = partial(guess_from_terms, (QQ.zero(),) * max(shift, 0) + numbers, notes)
    return Problem(derive, f"the series with {len(numbers)} given terms", shift=max(-shift, 0))


def from_diagonal(
    function: Any, variables: Any = None, *, telescoping_time: float = TELESCOPING_SECONDS
) -> Problem:
    r"""Return the diagonal of a rational function: the sum of its ``c(n, ..., n) z^n``.

    INPUT:

    - ``function`` -- a text, a quotient of Sage polynomials or a symbolic expression, over `\QQ`
    - ``variables`` -- their names; by default, those that occur in ``function``
    - ``telescoping_time`` -- the seconds that ore_algebra, if installed, gets to prove the
      operator for three or more variables

    OUTPUT: a globally bounded ``Problem``. If its operator is only guessed, verdicts say so.

    EXAMPLES:

    With two variables the verdict is a theorem::

        sage: from stanley import from_diagonal
        sage: from stanley.decide import decide, diagonal_variables_lower_bound
        sage: v = decide(from_diagonal("1/(1 - x - y - x*y)"))
        sage: v.status, v.assumptions, v.polynomial
        ('algebraic', (), z^2*y^2 - 6*z*y^2 + y^2 - 1)

    Apery's series is a diagonal in four variables, and in no fewer::

        sage: R.<x, y, u, v> = QQ[]
        sage: apery = from_diagonal(1/((1 - x - y)*(1 - u - v) - x*y*u*v), telescoping_time=0)
        sage: apery.coefficients(5)
        [1, 5, 73, 1445, 33001]
        sage: diagonal_variables_lower_bound(apery)
        4
    """
    if not isinstance(telescoping_time, Real) or not float(telescoping_time) >= 0:
        raise InputError(
            f"telescoping_time must be a number of seconds, not {shown(telescoping_time)}"
        )
    diagonal, names = read_diagonal(function, variables)
    text = " ".join(str(function).split())
    text = text if len(text) <= _LONGEST_FUNCTION_SHOWN else "a rational function"
    derive = partial(derive_diagonal, diagonal, float(telescoping_time))
    name = f"the diagonal of {text} in {', '.join(names)}"
    return Problem(derive, name, globally_bounded=True, diagonal=diagonal)
