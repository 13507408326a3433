"""Decide whether a D-finite power series is algebraic or transcendental.

The public names are imported on first use. ``stanley.decide`` is a module.
"""

from __future__ import annotations

import os
import sys
import threading
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

_HOMES = {
    "CertificateError": "stanley.core.errors",
    "DifferentialOperators": "stanley.operators.algebras",
    "InconsistentTermsError": "stanley.core.errors",
    "InputError": "stanley.core.errors",
    "Place": "stanley.local.places",
    "Problem": "stanley.core.problem",
    "QQ": "sage.rings.rational_field",
    "StanleyError": "stanley.core.errors",
    "Status": "stanley.core.verdict",
    "TimeLimitError": "stanley.core.errors",
    "TooFewTermsError": "stanley.core.errors",
    "TooLargeError": "stanley.core.errors",
    "Verdict": "stanley.core.verdict",
    "abel_problem": "stanley.operators.abel",
    "adjoint": "stanley.operators.algebra_tools",
    "apparent_places": "stanley.operators.local_analysis",
    "are_equivalent": "stanley.operators.algebra_tools",
    "decide_many": "stanley.batch.many",
    "eigenring": "stanley.operators.algebra_tools",
    "exponential_generating_function": "stanley.operators.constructions",
    "exponents": "stanley.operators.local_analysis",
    "factor": "stanley.operators.factorization",
    "from_algebraic_equation": "stanley.operators.constructions",
    "from_equation": "stanley.operators.equations",
    "from_hypergeometric": "stanley.operators.constructions",
    "from_recurrence": "stanley.operators.equations",
    "fuchsian_right_factor": "stanley.operators.factorization",
    "gcrd": "stanley.operators.algebra_tools",
    "from_diagonal": "stanley.operators.sources",
    "from_sum": "stanley.operators.constructions",
    "from_terms": "stanley.operators.sources",
    "has_logarithm": "stanley.operators.local_analysis",
    "homomorphisms": "stanley.operators.algebra_tools",
    "hyperexponential_solutions": "stanley.operators.algebra_tools",
    "indicial_polynomial": "stanley.operators.local_analysis",
    "is_completely_reducible": "stanley.operators.factorization",
    "is_fuchsian": "stanley.operators.local_analysis",
    "is_irreducible": "stanley.operators.factorization",
    "isomorphism": "stanley.operators.algebra_tools",
    "isotypic_right_factor": "stanley.operators.algebra_tools",
    "lclm": "stanley.operators.algebra_tools",
    "loewy_decomposition": "stanley.operators.factorization",
    "logarithm_degree": "stanley.operators.local_analysis",
    "minimal_right_factor": "stanley.operators.minimization",
    "monodromy_matrices": "stanley.operators.monodromy",
    "ordinary_generating_function": "stanley.operators.constructions",
    "p_curvature": "stanley.operators.curvature",
    "p_curvature_report": "stanley.operators.curvature",
    "polynomial_solutions": "stanley.operators.algebra_tools",
    "rational_solutions": "stanley.operators.algebra_tools",
    "recurrence_of_sum": "stanley.operators.constructions",
    "right_factor": "stanley.operators.factorization",
    "singularities": "stanley.operators.local_analysis",
    "symmetric_power": "stanley.operators.algebra_tools",
    "symmetric_product": "stanley.operators.algebra_tools",
    "verify": "stanley.certificates",
}
"""The module of each public name. One line here exports it; one below gives it its type."""

__all__ = list(_HOMES)

if TYPE_CHECKING:
    from stanley import decide
    from stanley.batch.many import decide_many
    from stanley.certificates import verify
    from stanley.core.errors import (
        CertificateError,
        InconsistentTermsError,
        InputError,
        StanleyError,
        TimeLimitError,
        TooFewTermsError,
        TooLargeError,
    )
    from stanley.core.problem import Problem
    from stanley.core.verdict import Status, Verdict
    from stanley.local.places import Place
    from stanley.operators.abel import abel_problem
    from stanley.operators.algebra_tools import (
        adjoint,
        are_equivalent,
        eigenring,
        gcrd,
        homomorphisms,
        hyperexponential_solutions,
        isomorphism,
        isotypic_right_factor,
        lclm,
        polynomial_solutions,
        rational_solutions,
        symmetric_power,
        symmetric_product,
    )
    from stanley.operators.algebras import DifferentialOperators
    from stanley.operators.constructions import (
        exponential_generating_function,
        from_algebraic_equation,
        from_hypergeometric,
        from_sum,
        ordinary_generating_function,
        recurrence_of_sum,
    )
    from stanley.operators.curvature import p_curvature, p_curvature_report
    from stanley.operators.equations import from_equation, from_recurrence
    from stanley.operators.factorization import (
        factor,
        fuchsian_right_factor,
        is_completely_reducible,
        is_irreducible,
        loewy_decomposition,
        right_factor,
    )
    from stanley.operators.local_analysis import (
        apparent_places,
        exponents,
        has_logarithm,
        indicial_polynomial,
        is_fuchsian,
        logarithm_degree,
        singularities,
    )
    from stanley.operators.minimization import minimal_right_factor
    from stanley.operators.monodromy import monodromy_matrices
    from stanley.operators.sources import from_diagonal, from_terms


def __getattr__(name: str) -> Any:
    if name == "decide":
        return import_module("stanley.decide")
    if name not in _HOMES:
        raise AttributeError(f"module 'stanley' has no attribute {name!r}")
    _prepare_sage()
    globals()[name] = value = getattr(import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return sorted([*_HOMES, "decide", "__version__"])


def _prepare_sage() -> None:
    if find_spec("sage") is None:
        raise ModuleNotFoundError(
            "stanley needs SageMath or the passagemath wheels, and this Python has neither."
            " In stanley's source folder, run: pip install --no-cache-dir '.[passagemath]'",
            name="sage",
        )
    import_module("stanley.core")


def _started_as_command() -> bool:
    """Tell whether this process is ``stanley ...`` or ``python -m stanley ...``."""
    program = "".join(sys.orig_argv[-len(sys.argv) :][:1])
    return os.path.basename(program) in ("stanley", "stanley.exe", "-mstanley")


# With passagemath, a script's own `from sage... import ...` only works once Sage is prepared.
# The command prepares it later, so that --help and --version are instant.
# Sage cannot start outside the main thread, where Dask unpickles tasks that do not need it.
if not _started_as_command() and threading.current_thread() is threading.main_thread():
    _prepare_sage()
