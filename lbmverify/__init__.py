"""Verify the consistency and stability of boundary conditions for lattice Boltzmann schemes.

The names in `__all__` are the public API. They are imported on first use, since pytest imports this package always.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lbmverify.analysis.consistency.corresponding import corresponding_scheme
    from lbmverify.analysis.probing.solver_check import check_solver
    from lbmverify.analysis.stability.scan.waves import Wave
    from lbmverify.api.accuracy import ConvergenceResult, convergence
    from lbmverify.api.commands import Analysis, analyze, verify
    from lbmverify.api.designs import DesignResult, design
    from lbmverify.api.forms import LinearFormResult, linear_form
    from lbmverify.api.formulas import DeriveResult, derive
    from lbmverify.api.maps import NumberMapResult, StabilityMapResult, stability_map
    from lbmverify.api.matrices import SpectrumResult, one_step_matrix, spectrum
    from lbmverify.api.modes import GKSMode, GKSResult, gks
    from lbmverify.api.walls import WallResult, wall
    from lbmverify.api.waves import ReflectionResult, reflection
    from lbmverify.claims.case import Case
    from lbmverify.claims.fields import Expect, Given
    from lbmverify.claims.findings import Finding
    from lbmverify.claims.kind import Kind
    from lbmverify.claims.outcome import Outcome
    from lbmverify.errors import Inconclusive, InputError, NotApplicable
    from lbmverify.evidence import Evidence
    from lbmverify.scheme.scheme import Scheme, load_scheme
    from lbmverify.scheme.validation import Expression
    from lbmverify.solver.simulate import simulate

__all__ = [
    "Analysis",
    "Case",
    "ConvergenceResult",
    "DeriveResult",
    "DesignResult",
    "Evidence",
    "Expect",
    "Expression",
    "Finding",
    "GKSMode",
    "GKSResult",
    "Given",
    "Inconclusive",
    "InputError",
    "Kind",
    "LinearFormResult",
    "NotApplicable",
    "NumberMapResult",
    "Outcome",
    "ReflectionResult",
    "Scheme",
    "SpectrumResult",
    "StabilityMapResult",
    "WallResult",
    "Wave",
    "analyze",
    "check_solver",
    "convergence",
    "corresponding_scheme",
    "derive",
    "design",
    "gks",
    "linear_form",
    "load_scheme",
    "one_step_matrix",
    "reflection",
    "simulate",
    "spectrum",
    "stability_map",
    "verify",
    "wall",
]

_HOMES = {
    "analysis.consistency.corresponding": ["corresponding_scheme"],
    "analysis.probing.solver_check": ["check_solver"],
    "analysis.stability.scan.waves": ["Wave"],
    "api.accuracy": ["ConvergenceResult", "convergence"],
    "api.commands": ["Analysis", "analyze", "verify"],
    "api.designs": ["DesignResult", "design"],
    "api.forms": ["LinearFormResult", "linear_form"],
    "api.formulas": ["DeriveResult", "derive"],
    "api.maps": ["NumberMapResult", "StabilityMapResult", "stability_map"],
    "api.matrices": ["SpectrumResult", "one_step_matrix", "spectrum"],
    "api.modes": ["GKSMode", "GKSResult", "gks"],
    "api.walls": ["WallResult", "wall"],
    "api.waves": ["ReflectionResult", "reflection"],
    "claims.case": ["Case"],
    "claims.fields": ["Expect", "Given"],
    "claims.findings": ["Finding"],
    "claims.kind": ["Kind"],
    "claims.outcome": ["Outcome"],
    "errors": ["Inconclusive", "InputError", "NotApplicable"],
    "evidence": ["Evidence"],
    "scheme.scheme": ["Scheme", "load_scheme"],
    "scheme.validation": ["Expression"],
    "solver.simulate": ["simulate"],
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
