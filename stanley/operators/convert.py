"""From any form of operator, terms or place to the internal one. This happens once, at the edge."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ

from stanley.core.errors import InputError
from stanley.core.operator import Operator
from stanley.core.problem import Derivation, Problem
from stanley.core.rings import Field, RationalFunction
from stanley.core.series import Series
from stanley.inputs.coefficients import (
    constants_of,
    function_of_z,
    polynomial_ring,
    read_coefficient_lists,
)
from stanley.inputs.messages import shown
from stanley.inputs.numbers import read_terms
from stanley.inputs.parser import DEFAULT_VARIABLE, ExactOperator
from stanley.inputs.texts import read_operator_text, read_problem_text
from stanley.operators.euler import from_euler
from stanley.operators.foreign import as_ore_polynomial, is_euler_algebra
from stanley.operators.front import Front
from stanley.operators.points import read_place

__all__ = ["Front", "read_operator", "read_place", "read_problem", "read_series", "read_terms"]


def read_operator(source: Any, *, number_fields: bool = False) -> tuple[Operator, Front]:
    """Return the normalized operator, and the way back to the caller's algebra.

    Irrational constants are refused, unless ``number_fields`` is set and they lie in an
    absolute number field.
    """
    if isinstance(source, Operator) and (number_fields or source.constants is QQ):
        return source, Front(DEFAULT_VARIABLE, source.constants, None, source.coefficients)
    if isinstance(source, Problem):
        series, front = read_series(source)
        return series.operator, front
    algebra, constants = None, QQ
    if isinstance(source, str):
        parsed = read_operator_text(source)
        exact = parsed._replace(coefficients=_functions_of_z(parsed.coefficients, QQ))
    elif isinstance(source, Operator):
        exact, constants = read_coefficient_lists(source.coefficients)
    elif isinstance(source, list | tuple):
        exact, constants = read_coefficient_lists(source, number_fields)
    elif (element := as_ore_polynomial(source)) is not None:
        algebra = element.parent()
        exact, constants = _read_element(element, number_fields)
    else:
        raise InputError(
            f"{shown(source)} is not a differential operator: give an element of"
            " DifferentialOperators(), a string, or a list of coefficient lists"
        )
    operator = Operator.of(exact.coefficients, constants)
    coefficients = tuple(exact.coefficients[: operator.order + 1])
    return operator, Front(exact.variable, constants, algebra, coefficients)


def read_series(source: Any, terms: Any = None) -> tuple[Series, Front]:
    """Return the series of a problem, or the one solution of an operator with these terms."""
    problem, front = read_problem(source, terms)
    series = problem.required_series()
    if isinstance(source, Problem):
        front = Front(problem.variable, coefficients=series.operator.coefficients)
    return series, front


def read_problem(source: Any, terms: Any = None) -> tuple[Problem, Front]:
    """Return a problem as it is, without deriving it, or that of an operator and its terms."""
    if isinstance(source, Problem):
        if terms is not None:
            raise InputError("a Problem already holds its terms: give no others beside it")
        return source, Front(source.variable)
    if (problem := read_problem_text(source, terms)) is not None:
        return problem, Front(problem.variable)
    operator, front = read_operator(source)
    if terms is None:
        raise InputError("the terms are missing: an operator needs the first Taylor coefficients")
    return Problem(Derivation(Series(operator, read_terms(terms))), variable=front.variable), front


def _read_element(element: Any, number_fields: bool) -> tuple[ExactOperator, Field]:
    is_euler = is_euler_algebra(element.parent())
    ring = element.parent().base_ring()
    constants = constants_of(ring, number_fields)
    coefficients = _functions_of_z(element.list(), constants)
    if is_euler:
        coefficients = from_euler(coefficients)
    return ExactOperator(coefficients, polynomial_ring(ring).variable_name()), constants


def _functions_of_z(functions: list[RationalFunction], constants: Field) -> list[RationalFunction]:
    return [function_of_z(a, constants, "the operator") for a in functions]
