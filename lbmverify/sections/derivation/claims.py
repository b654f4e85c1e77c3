"""The findings of `derive` as claims, each of which is proved before it is saved."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.short_conditions import comparison
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT
from lbmverify.analysis.stability.region.conditions import ModeFormula
from lbmverify.claims.outcome import Outcome, Status
from lbmverify.claims.spec import Entry
from lbmverify.claims.verification import verify
from lbmverify.errors import Location
from lbmverify.process.deadline import time_limit
from lbmverify.process.pool import Job, Pool
from lbmverify.scheme.document import located
from lbmverify.scheme.printing import bare, written
from lbmverify.sections.derivation.findings import Derivation
from lbmverify.sections.derivation.question import AnyCase, DerivationRequest
from lbmverify.sections.derivation.steps import in_time

Document: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class CheckedClaim:
    document: Document
    fault: str = ""
    """Why it is not proved."""
    is_refuted: bool = False


def checked_claims(
    request: DerivationRequest, found: Derivation, seconds: float, show: Callable[[str, int, int], None]
) -> list[CheckedClaim]:
    """Return each finding that a kind of claim can state, with what the engine made of it."""
    checked, documents = [], list(_documents(request, found))
    with closing(Pool(partial(_outcome, seconds=seconds))) as pool:
        for done, document in enumerate(documents):
            waiting = partial(show, f"proving {document['id']}", done, len(documents))
            outcome = in_time(pool, Job(document["id"], document, seconds), waiting)
            if isinstance(outcome, str):
                checked.append(CheckedClaim(document, outcome))
            elif outcome.status is Status.FAIL:
                checked.append(CheckedClaim(document, outcome.explanation(), is_refuted=True))
            else:
                checked.append(CheckedClaim(document, "" if outcome.status.green else outcome.reason))
    return checked


def _outcome(document: Document, seconds: float) -> Outcome:
    place = Location("--save")
    with time_limit(seconds):
        return verify(Entry(Path("derived.claim.yaml"), place, located(_as_text(document), place)), strict=True)


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_text(item) for key, item in value.items()}
    return list(map(_as_text, value)) if isinstance(value, list) else str(value)


def _documents(request: DerivationRequest, found: Derivation) -> Iterator[Document]:
    for name, statement, kind, where, expect in _statements(request, found):
        ranges, where = _narrowed(request, where)
        if all(_is_empty(request, case, where) for case in request.cases):
            continue
        yield {
            "id": name,
            "statement": statement,
            "kind": kind,
            "scheme": request.scheme.name,
            "for": ranges,
            **({} if where is sympy.true else {"where": bare(where)}),
            **({} if kind == "roots" else {"given": {"side": request.side}}),
            "expect": expect,
            "evidence": "certified" if all(map(_is_point, request.cases)) else "proved",
        }


def _is_point(case: AnyCase) -> bool:
    return not case.onward and all(each.low == each.high for each in case.region.intervals)


def _is_empty(request: DerivationRequest, case: AnyCase, where: Condition) -> bool:
    values = {name: value for name, value in case.scheme.values.items() if name.name in request.ranges}
    return case.hull.find(where.xreplace(values)) is None


def _narrowed(request: DerivationRequest, where: Condition) -> tuple[dict[str, str], Condition]:
    """Return the ranges and the condition, with what the condition asks of an endless range moved into that range."""
    ranges, kept = dict(request.entries), []
    endless = {each.variable: each for case in request.cases for each in case.onward}
    for part in sympy.And.make_args(where):
        if isinstance(part, sympy.Eq) and part.lhs in endless:
            ranges[part.lhs.name] = written(part.rhs)
        elif isinstance(part, sympy.Ge) and part.lhs in endless:
            ranges[part.lhs.name] = str(replace(endless[part.lhs], first=part.rhs))
        else:
            kept.append(part)
    return ranges, sympy.And(*kept)


def _statements(request: DerivationRequest, found: Derivation) -> Iterator[tuple[str, str, str, Condition, Document]]:
    """Yield each claim's id, statement, kind, condition and expectation."""
    boundary = f"The {request.side} boundary"
    if found.characteristic is not None and not found.characteristic.has(sympy.Piecewise):
        equation = found.characteristic if request.side == "left" else found.characteristic.xreplace({ROOT: 1 / ROOT})
        where = _keeps_its_roots(found.characteristic) & (
            sympy.true if found.bulk_stable is None else found.bulk_stable
        )
        statement = "This is the characteristic equation, with nodes counted from the left, where it loses no root."
        yield "characteristic", statement, "roots", where, {"equation": written(equation)}
    for number, listed in enumerate(found.roots or (), 1):
        pairs = [{"z": written(z), "kappa": written(kappa)} for z, kappa in listed.roots]
        if listed.others == 1 or pairs:
            expect = {"roots" if listed.others == 1 else "among": pairs}
            statement = f"{boundary}'s eigenvalue problem has these roots."
            yield f"roots.{number}", statement, "boundary-roots", listed.where, expect
    if found.bulk_stable is None:
        return
    if found.reflection is not None and found.reflection_where is not None:
        where, formula = found.bulk_stable & found.reflection_where, {"formula": written(found.reflection)}
        yield "reflection", f"{boundary} has this reflection coefficient.", "reflection", where, formula
    if found.stable is not None:
        for verdict, where in (("stable", found.stable), ("unstable", found.bulk_stable & negation(found.stable))):
            yield verdict, f"{boundary} is GKS-{verdict} here.", "gks", where, {"verdict": verdict}
    for number, part in enumerate(found.modes or (), 1):
        if part.exact:
            modes = {"raw_modes": list(map(_described, part.modes))}
            yield f"modes.{number}", f"{boundary} has just these modes here.", "gks", part.where, modes


def _keeps_its_roots(characteristic: Expr) -> Condition:
    """Return the condition that neither the highest nor the lowest power of kappa drops out at every z."""
    highest, *_, lowest = sympy.Poly(characteristic, ROOT).all_coeffs()
    ends = (sympy.Poly(each, FREQUENCY).coeffs() for each in (highest, lowest))
    return sympy.And(*(sympy.Or(*(comparison(sympy.expand(term), "!=") for term in end)) for end in ends))


def _described(mode: ModeFormula) -> dict[str, str]:
    values = {"z": mode.z, "kappa": mode.kappa, "pole_order": mode.order, "raw_pole_order": mode.raw_order}
    return {"kind": mode.kind, **{key: written(value) for key, value in values.items() if value is not None}}
