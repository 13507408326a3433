"""The methods that our operators have on both fronts, under names that neither front uses.

The functions behind them are imported on use, since some of them import this package.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from stanley.local.places import Place
from stanley.operators import local_analysis
from stanley.operators.scalars import divided


class OperatorMethods:
    """Each method calls the function that its docstring names, where the examples are."""

    def __truediv__(self, divisor: Any) -> Any:
        return divided(self, divisor)

    def minimal_right_factor(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.minimal_right_factor`."""
        from stanley.operators.minimization import minimal_right_factor

        return minimal_right_factor(self, terms, **options)

    def decide(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.decide`."""
        from stanley.decide import decide

        return decide(self, terms, **options)

    def transcendence_test(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.transcendence_test`."""
        from stanley.decide import transcendence_test

        return transcendence_test(self, terms, **options)

    def decide_globally_bounded(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.decide_globally_bounded`."""
        from stanley.decide import decide_globally_bounded

        return decide_globally_bounded(self, terms, **options)

    def diagonal_variables_lower_bound(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.diagonal_variables_lower_bound`."""
        from stanley.decide import diagonal_variables_lower_bound

        return diagonal_variables_lower_bound(self, terms, **options)

    def p_curvature(self, p: int, **options: Any) -> Any:
        """See :func:`stanley.p_curvature`."""
        from stanley.operators.curvature import p_curvature

        return p_curvature(self, p, **options)

    def p_curvature_report(self, primes: Iterable[int] | None = None, **options: Any) -> Any:
        """See :func:`stanley.p_curvature_report`."""
        from stanley.operators.curvature import p_curvature_report

        return p_curvature_report(self, primes, **options)

    def singular_places(self, **options: Any) -> list[Place]:
        """See :func:`stanley.singularities`."""
        return local_analysis.singularities(self, **options)

    def apparent_places(self, **options: Any) -> list[Place]:
        """See :func:`stanley.apparent_places`."""
        return local_analysis.apparent_places(self, **options)

    def local_indicial_polynomial(self, place: Any, **options: Any) -> Any:
        """See :func:`stanley.indicial_polynomial`."""
        return local_analysis.indicial_polynomial(self, place, **options)

    def local_exponents(self, place: Any, **options: Any) -> list[Any]:
        """See :func:`stanley.exponents`."""
        return local_analysis.exponents(self, place, **options)

    def is_regular(self, place: Any = None, **options: Any) -> bool:
        """See :func:`stanley.is_fuchsian`."""
        return local_analysis.is_fuchsian(self, place, **options)

    def has_logarithm(self, place: Any = None, **options: Any) -> bool:
        """See :func:`stanley.has_logarithm`."""
        return local_analysis.has_logarithm(self, place, **options)

    def logarithm_degree(self, place: Any = None, **options: Any) -> int:
        """See :func:`stanley.logarithm_degree`."""
        return local_analysis.logarithm_degree(self, place, **options)
