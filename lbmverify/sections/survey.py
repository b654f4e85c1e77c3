"""Run the sections of an analysis, so that one that has no answer doesn't keep the others from theirs."""

import importlib
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from lbmverify.errors import Inconclusive, InputError, NotApplicable, suggestion
from lbmverify.evidence import Evidence, weakest
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Request, Section

SECTIONS = ("tangential", "convergence", "periodic", "gks", "spectrum", "reflection", "waves", "fd", "modified")
"""In the order of the output."""

_DEFAULT_POINTS = 30


@dataclass(frozen=True)
class Unanswered:
    """Why a section has no findings."""

    status: Literal["not applicable", "inconclusive", "error"]
    reason: str


Findings: TypeAlias = dict[str, Section | Unanswered]


def section_names(only: Iterable[str] = ()) -> list[str]:
    """Return the sections to run: all of them, or those in `only`."""
    only = list(only)
    for name in only:
        if name not in SECTIONS:
            raise InputError(f"there is no section '{name}'{suggestion(name, SECTIONS)}")
    return [name for name in SECTIONS if name in only or not only]


def mesh_for(scheme: Scheme, points: int | None) -> int:
    """Return the user's mesh if the scheme fits on it. The default has 30 nodes, or more for a wide stencil."""
    points = max(_DEFAULT_POINTS, 2 * scheme.program.minimum_points) if points is None else points
    scheme.check_points(points)
    return points


def survey(
    request: Request, names: Iterable[str], at_most: Evidence = Evidence.PROVED
) -> Iterator[tuple[str, Section | Unanswered]]:
    """Yield each section's name and findings. `at_most` is how well the scheme itself is known."""
    for name in names:
        try:
            section: Section = importlib.import_module(f"{__package__}.{name}").section(request)
            yield name, section.model_copy(update={"evidence": weakest([section.evidence, at_most])})
        except NotApplicable as reason:
            yield name, Unanswered("not applicable", str(reason))
        except Inconclusive as reason:
            yield name, Unanswered("inconclusive", str(reason))
        except InputError:
            raise
        except Exception as crash:
            yield name, Unanswered("error", f"{type(crash).__name__}: {crash}")


def as_json(findings: Findings) -> dict[str, Any]:
    """Return the object that `analyze --json` prints."""
    result: dict[str, Any] = {"format": 1}
    for name, found in findings.items():
        if isinstance(found, Unanswered):
            result[name] = {"status": found.status, "reason": found.reason}
        elif name == "fd" and found.evidence is not Evidence.MEASURED:
            result[name] = found.data  # nothing is added to it, so that it loads as a scheme file
        else:
            warnings = {"warnings": found.warnings} if found.warnings else {}
            result[name] = _finite(found.data) | warnings | {"evidence": str(found.evidence)}
    return result


def _finite(value: Any) -> Any:
    """Return `value` with None for NaN and infinity, which JSON doesn't have."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
