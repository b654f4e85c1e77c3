"""The claims that a designed rule must pass, which are also the spec that is saved with it."""

import math
from decimal import ROUND_CEILING, Context
from typing import Any, TypeAlias

from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.design.conditions import ORDER_SETTINGS, limits_at
from lbmverify.analysis.design.landscape import listed_count
from lbmverify.analysis.design.problem import DesignProblem
from lbmverify.analysis.stability.scan.waves import Peak
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme

Document: TypeAlias = dict[str, Any]
"""A claim with the keys of a spec file, but for `scheme`."""

_CLEAR = 20  # a bound must exceed a peak by many times its error, or floating point cannot tell them apart


def stability_claims(problem: DesignProblem) -> list[Document]:
    """The first gives the design's evidence. In 1D it is about the whole ranges, but a scan needs listed values."""
    side, uniform = problem.side, dict.fromkeys(problem.scheme.wave_vector, 0)
    only_at = f" at {' = '.join(uniform)} = 0" if uniform else ""
    exact = {
        "id": "stable",
        "statement": f"The {side} boundary is GKS-stable{only_at}.",
        "kind": "gks",
        "for": _listed(problem) | uniform if uniform else {each.variable.name: str(each) for each in problem.ranges},
        "given": {"side": side},
        "expect": {"verdict": "stable"},
    }
    unseen = {
        "id": "other-components",
        "statement": "Nor does a mode grow that shows in no conserved moment.",
        "kind": "gks",
        "for": _listed(problem),
        "given": {"side": side},
        "expect": {"raw_kinds": {"growing": 0}},
    }
    scanned = {
        "id": "every-wave-number",
        "statement": f"No mode grows at the {side} boundary, at any wave number along it.",
        "kind": "tangential",
        "for": _listed(problem),
        "given": {"side": side},
        "expect": {"verdict": "no growing mode"},
    }
    return [scanned, exact] if uniform else [exact, unseen]


def order_claims(problem: DesignProblem, scheme: Scheme) -> list[Document]:
    """There is one for each listed setting, since an error may be of a higher order at some, such as ω = 2."""
    settings = problem.settings(ORDER_SETTINGS)
    claims = []
    for number, setting in enumerate(settings, 1):
        errors = [limit.truncation for limit in limits_at(scheme.at(setting), problem.side)]
        expect: Document = {"orders": {str(error.place): error.order for error in errors if error.terms}}
        if math.isfinite(whole := predicted_order(scheme.at(setting)).order):
            expect["predicted"] = f"{whole:g}"
        claim = {
            "id": f"order-{number}" if problem.ranges else "order",
            "statement": f"The errors at the {problem.side} boundary allow order {problem.order}.",
            "kind": "truncation",
            "for": {name: written(value) for name, value in setting.items()},
            "given": {"linearised": True} if scheme.program.about else {},
            "expect": expect,
        }
        claims.append(claim)
    return claims


def reflection_claim(problem: DesignProblem, peak: Peak) -> Document:
    bound = Context(prec=3, rounding=ROUND_CEILING).create_decimal(peak.modulus + _CLEAR * peak.error)
    given: Document = {"side": problem.side, "band": list(map(written, problem.band))}
    if problem.is_oblique:
        given["angles"] = list(map(written, problem.angles))
    return {
        "id": "reflection",
        "statement": f"The {problem.side} boundary sends back less than {bound:g} of a wave on this band.",
        "kind": "wave-reflection",
        "for": _listed(problem),
        "given": given,
        "expect": {"below": f"{bound:g}"},
    }


def _listed(problem: DesignProblem) -> dict[str, list[str]]:
    return {name: list(map(written, values)) for name, values in problem.listed(listed_count(problem)).items()}
