"""The methods that our operators have on both fronts, under names that neither front uses.

The functions behind them are looked up in ``stanley`` on use, since some import this package.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import stanley
from stanley.local.places import Place
from stanley.operators.scalars import divided


class OperatorMethods:
    """Each method calls the function that its docstring names, where the examples are."""

    def __truediv__(self, divisor: Any) -> Any:
        return divided(self, divisor)

    def minimal_right_factor(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.minimal_right_factor`."""
        return stanley.minimal_right_factor(self, terms, **options)

    def decide(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.decide`."""
        return stanley.decide.decide(self, terms, **options)

    def transcendence_test(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.transcendence_test`."""
        return stanley.decide.transcendence_test(self, terms, **options)

    def decide_globally_bounded(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.decide_globally_bounded`."""
        return stanley.decide.decide_globally_bounded(self, terms, **options)

    def diagonal_variables_lower_bound(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.diagonal_variables_lower_bound`."""
        return stanley.decide.diagonal_variables_lower_bound(self, terms, **options)

    def p_curvature(self, p: int, **options: Any) -> Any:
        """See :func:`stanley.p_curvature`."""
        return stanley.p_curvature(self, p, **options)

    def p_curvature_report(self, primes: Iterable[int] | None = None, **options: Any) -> Any:
        """See :func:`stanley.p_curvature_report`."""
        return stanley.p_curvature_report(self, primes, **options)

    def singular_places(self, **options: Any) -> list[Place]:
        """See :func:`stanley.singularities`."""
        return stanley.singularities(self, **options)

    def apparent_places(self, **options: Any) -> list[Place]:
        """See :func:`stanley.apparent_places`."""
        return stanley.apparent_places(self, **options)

    def local_indicial_polynomial(self, place: Any, **options: Any) -> Any:
        """See :func:`stanley.indicial_polynomial`."""
        return stanley.indicial_polynomial(self, place, **options)

    def local_exponents(self, place: Any, **options: Any) -> list[Any]:
        """See :func:`stanley.exponents`."""
        return stanley.exponents(self, place, **options)

    def is_regular(self, place: Any = None, **options: Any) -> bool:
        """See :func:`stanley.is_fuchsian`."""
        return stanley.is_fuchsian(self, place, **options)

    def has_logarithm(self, place: Any = None, **options: Any) -> bool:
        """See :func:`stanley.has_logarithm`."""
        return stanley.has_logarithm(self, place, **options)

    def logarithm_degree(self, place: Any = None, **options: Any) -> int:
        """See :func:`stanley.logarithm_degree`."""
        return stanley.logarithm_degree(self, place, **options)

    def transcendence_by_factoring(self, terms: Any, **options: Any) -> Any:
        """See :func:`stanley.decide.transcendence_by_factoring`."""
        return stanley.decide.transcendence_by_factoring(self, terms, **options)

    def all_solutions_algebraic(self, **options: Any) -> bool:
        """See :func:`stanley.decide.all_solutions_algebraic`."""
        return stanley.decide.all_solutions_algebraic(self, **options)

    def has_algebraic_solution(self, **options: Any) -> bool:
        """See :func:`stanley.decide.has_algebraic_solution`."""
        return stanley.decide.has_algebraic_solution(self, **options)

    def algebraic_right_factor(self, **options: Any) -> Any:
        """See :func:`stanley.decide.algebraic_right_factor`."""
        return stanley.decide.algebraic_right_factor(self, **options)

    def monodromy_matrices(self, *arguments: Any, **options: Any) -> Any:
        """See :func:`stanley.monodromy_matrices`."""
        return stanley.monodromy_matrices(self, *arguments, **options)

    def absolute_factorization(self, **options: Any) -> Any:
        """See :func:`stanley.factor`."""
        return stanley.factor(self, **options)

    def absolute_right_factor(self, **options: Any) -> Any:
        """See :func:`stanley.right_factor`."""
        return stanley.right_factor(self, **options)

    def is_absolutely_irreducible(self, **options: Any) -> Any:
        """See :func:`stanley.is_irreducible`."""
        return stanley.is_irreducible(self, **options)

    def fuchsian_right_factor(self, **options: Any) -> Any:
        """See :func:`stanley.fuchsian_right_factor`."""
        return stanley.fuchsian_right_factor(self, **options)

    def is_completely_reducible(self, **options: Any) -> Any:
        """See :func:`stanley.is_completely_reducible`."""
        return stanley.is_completely_reducible(self, **options)

    def loewy_decomposition(self, **options: Any) -> Any:
        """See :func:`stanley.loewy_decomposition`."""
        return stanley.loewy_decomposition(self, **options)

    def eigenring(self, **options: Any) -> Any:
        """See :func:`stanley.eigenring`."""
        return stanley.eigenring(self, **options)

    def homomorphisms(self, target: Any, **options: Any) -> Any:
        """See :func:`stanley.homomorphisms`."""
        return stanley.homomorphisms(self, target, **options)

    def is_equivalent(self, other: Any, **options: Any) -> bool:
        """See :func:`stanley.are_equivalent`."""
        return stanley.are_equivalent(self, other, **options)
