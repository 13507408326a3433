"""Keeping our class when the coefficients leave their ring, as in ``(1/z)*Dz``."""

from __future__ import annotations

from typing import Any

from sage.categories.pushout import pushout
from sage.structure.coerce_exceptions import CoercionException

from stanley.inputs.coefficients import is_function_ring, polynomial_ring


def common_algebra(algebra: Any, other: Any) -> Any | None:
    """Return our algebra over a ring that holds the scalars of both, if there is one."""
    if isinstance(other, type):
        return None
    ring = algebra.base_ring()
    is_algebra = other.variable_names() == algebra.variable_names() if _has_names(other) else False
    try:
        larger = pushout(ring, other.base_ring() if is_algebra else other)
    except (CoercionException, TypeError):
        return None
    return algebra.change_ring(larger) if same_variable(ring, larger) else None


def same_variable(ring: Any, other: Any) -> bool:
    """Tell whether ``other`` is a ring of functions of the variable of ``ring``."""
    name = polynomial_ring(ring).variable_name()
    return is_function_ring(other) and polynomial_ring(other).variable_name() == name


def _has_names(ring: Any) -> bool:
    return hasattr(ring, "twisting_derivation") or hasattr(ring, "delta")
