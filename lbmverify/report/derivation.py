"""The findings of `derive` as text for a terminal, as LaTeX for a paper, and as JSON."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition
from lbmverify.analysis.stability.region.characteristic import ROOT
from lbmverify.analysis.stability.region.conditions import ModeFormula, ModeRegion
from lbmverify.analysis.stability.region.reflection import INCIDENT, REFLECTED
from lbmverify.report import blocks as b
from lbmverify.report.terminal import title_of, wrapped
from lbmverify.scheme.printing import bare, latex, written
from lbmverify.sections.derivation.findings import BoundaryRootList, Derivation
from lbmverify.sections.derivation.question import DerivationRequest

_ONE_LINE = 90
"""A formula of more characters than this is broken over lines, and a quotient that long is shown in parts."""


class _Formula(NamedTuple):
    text: str
    latex: str


_Line = Sequence[str | _Formula]


@dataclass(frozen=True)
class _Topic:
    title: str
    explanation: str = ""
    lines: Sequence[_Line] = field(default_factory=list)


def title(request: DerivationRequest) -> str:
    ranges = f", for {request.label}" if request.ranges else ""
    return f"The {request.side} boundary of {title_of(request.scheme, list(request.ranges)).strip()}{ranges}"


def notes(request: DerivationRequest) -> list[str]:
    """Return what limits every finding."""
    values = ", ".join(f"{name} = {written(value)}" for name, value in request.scheme.wave_vector.items())
    return [f"This is about {values} only. `lbmverify map` scans all waves along the boundary."] if values else []


def as_text(request: DerivationRequest, found: Derivation, sketch: Sequence[str] = ()) -> str:
    """`sketch` is a picture of the stable region in characters."""
    lines = [wrapped(title(request), "", "  "), *map(wrapped, notes(request))]
    for topic in _topics(found):
        lines += ["", topic.title, *([wrapped(topic.explanation)] if topic.explanation else [])]
        for line in topic.lines:
            text = "".join(part if isinstance(part, str) else part.text for part in line)
            lines.append(wrapped(text, "    ", "        "))
    return "\n".join([*lines, *([""] if sketch else []), *sketch])


def as_latex(request: DerivationRequest, found: Derivation) -> str:
    """Return a file that compiles by itself, and that a paper can input."""
    from lbmverify.report.latex.document import appendix

    return appendix(_blocks(request, found))


def as_html(request: DerivationRequest, found: Derivation) -> str:
    from lbmverify.report.webpage import fragment

    _, *blocks = _blocks(request, found)
    return fragment([b.Paragraph(b.strong(title(request))), *blocks])


def summary(found: Derivation) -> str:
    if found.stable is None:
        return "its stable region was not derived"
    if found.stable in (sympy.true, sympy.false):
        return f"GKS-stable {'everywhere' if found.stable else 'nowhere'}"
    return f"GKS-stable where {b.shortened(bare(found.stable), _ONE_LINE)}"


def _blocks(request: DerivationRequest, found: Derivation) -> list[b.Block]:
    blocks: list[b.Block] = [b.Heading(1, title(request)), *map(b.Paragraph, notes(request))]
    for topic in _topics(found):
        blocks.append(b.Heading(3, topic.title))
        if topic.explanation:
            blocks.append(b.Paragraph(topic.explanation))
        blocks += map(_block, topic.lines)
    return blocks


def _block(line: _Line) -> b.Block:
    """TeX breaks a formula only within a paragraph, and there only outside brackets that grow."""
    if len(line) == 1 and isinstance(line[0], _Formula) and len(line[0].text) <= _ONE_LINE:
        return b.Display(line[0].latex)
    return b.Paragraph(
        [part if isinstance(part, str) else b.Math(re.sub(r"\\(left|right)(?=[()])", "", part.latex)) for part in line]
    )


def as_json(request: DerivationRequest, found: Derivation) -> dict[str, Any]:
    """Return the object that `derive --json` prints. What is missing is null, and `missing` says why."""

    def text(value: Expr | Condition | None) -> str | None:
        return None if value is None else bare(value)

    def of_mode(mode: ModeFormula) -> dict[str, str | None]:
        values = {"z": mode.z, "kappa": mode.kappa, "order": mode.order, "raw_order": mode.raw_order}
        return {"kind": mode.kind, **{key: text(value) for key, value in values.items()}}

    result: dict[str, Any] = {"format": 1, "side": request.side, "for": dict(request.ranges)}
    for name in ("characteristic", "determinant", "resultant", "reflection", "reflection_where"):
        result[name] = text(getattr(found, name))
    result |= {"stable": text(found.stable), "bulk_stable": text(found.bulk_stable), "modes": None, "roots": None}
    if found.modes is not None:
        result["modes"] = [
            {"where": text(part.where), "exact": part.exact, "modes": list(map(of_mode, part.modes))}
            for part in found.modes
        ]
    if found.roots is not None:
        result["roots"] = [
            {
                "where": text(each.where),
                "roots": [{"z": text(z), "kappa": text(kappa)} for z, kappa in each.roots],
                "others": text(each.others),
            }
            for each in found.roots
        ]
    return result | {"missing": dict(found.missing), "notes": notes(request)}


def _topics(found: Derivation) -> Iterator[_Topic]:
    topics: dict[str, tuple[str, str, Callable[[Any], Iterable[_Line]]]] = {
        "characteristic": (
            "Characteristic equation",
            "The wave zⁿκʲ solves the bulk scheme if P = 0. The index j counts nodes from the boundary.",
            lambda value: _equations("P", value),
        ),
        "determinant": (
            "Kreiss-Lopatinskii determinant",
            "Each mode is a zero of D with |z| ≥ 1, at the stable roots κ: those inside the unit circle while"
            " |z| > 1. D is fixed up to a factor.",
            lambda value: _equations("D", value),
        ),
        "resultant": (
            "Possible modes",
            "Eliminating κ from P = D = 0 leaves F. The z of each mode is one of its roots.",
            lambda value: _equations("F", value),
        ),
        "roots": (
            "Roots of the boundary's eigenvalue problem",
            "The pairs (z, κ) that solve the corresponding finite-difference scheme and its boundary rule, whether or"
            " not κ is stable.",
            _root_lines,
        ),
        "reflection": (
            "Reflection coefficient",
            "The amplitude of the wave that leaves the boundary, for a wave of amplitude 1 that arrives. The reflected"
            " root of P is the stable one.",
            lambda value: _reflection_lines(value, found.reflection_where),
        ),
        "modes": (
            "Modes",
            "With order p, one error at the boundary becomes nᵖ⁻¹zⁿ in a conserved moment. The raw order counts"
            " all populations.",
            lambda value: [line for part in value for line in _mode_lines(part)] or [["none has a verdict"]],
        ),
        "stable": (
            "Stable region",
            "Inside the ranges, the boundary is GKS-stable exactly where this holds.",
            lambda value: _stable_lines(value, found.bulk_stable),
        ),
    }
    for name, (heading, explanation, lines) in topics.items():
        if name in found.missing:
            yield _Topic(heading, f"Not derived: {found.missing[name]}.")
        else:
            yield _Topic(heading, explanation, list(lines(getattr(found, name))))


def _in_latex(value: Expr) -> str:
    return (
        latex(value)
        .replace(r"\kappa_{reflected}", r"\kappa_{\mathrm{refl}}")
        .replace(r"\kappa_{incident}", r"\kappa_{\mathrm{inc}}")
    )


def _equation(name: str, value: Expr, in_latex: str = "") -> _Formula:
    return _Formula(f"{name} = {written(value)}", f"{in_latex or name} = {_in_latex(value)}")


def _condition(condition: Condition, outermost: bool = True) -> _Formula:
    """Return a condition with each parameter's comparisons together, and a lower bound before an upper one."""
    if not isinstance(condition, sympy.And | sympy.Or):
        return _Formula(written(condition), latex(condition))

    def rank(part: Condition) -> tuple[Any, ...]:
        if isinstance(part, sympy.Rel):
            return 0, len(part.free_symbols), written(part.lhs), "<" in part.rel_op, written(part)
        return 1, len(written(part)), written(part)

    word = "and" if isinstance(condition, sympy.And) else "or"
    parts = [_condition(each, outermost=False) for each in sorted(condition.args, key=rank)]
    text, in_latex = (
        f" {word} ".join(each.text for each in parts),
        rf" \text{{ {word} }} ".join(each.latex for each in parts),
    )
    return _Formula(text, in_latex) if outermost else _Formula(f"({text})", f"({in_latex})")


def _where(condition: Condition) -> _Line:
    return [] if condition is sympy.true else ["where ", _condition(condition), ": "]


def _branches(value: Expr) -> Sequence[tuple[Expr, Condition]]:
    return list(value.args) if isinstance(value, sympy.Piecewise) else [(value, sympy.true)]


def _equations(name: str, value: Expr) -> Iterator[_Line]:
    for formula, where in _branches(value):
        yield [*_where(where), _equation(name, formula)]


def _root_lines(lists: Sequence[BoundaryRootList]) -> Iterator[_Line]:
    for each in lists:
        line = list(_where(each.where))
        for place, (z, kappa) in enumerate(each.roots):
            pair = _Formula(f"({written(z)}, {written(kappa)})", f"({latex(z)}, {latex(kappa)})")
            line += [", ", pair] if place else [pair]
        if each.others != 1:
            equation = _Formula(f"{written(each.others)} = 0", f"{latex(each.others)} = 0")
            line += [", and those with " if each.roots else "those with ", equation]
        elif not each.roots:
            line.append("none")
        yield line


def _reflection_lines(value: Expr, holds: Condition | None) -> Iterator[_Line]:
    """A long coefficient is shown as a quotient of one function at the two roots, if it is one."""
    for formula, where in _branches(value):
        if where is not sympy.true:
            yield _where(where)
        scale, rest = formula.as_independent(INCIDENT, REFLECTED, as_Add=False)
        _, arriving = rest.as_independent(INCIDENT, as_Add=False)
        leaving = arriving.xreplace({INCIDENT: REFLECTED})
        if len(written(formula)) <= _ONE_LINE or arriving.has(REFLECTED) or rest * leaving != arriving:
            yield [_equation("R", formula)]
            continue
        above, below = (part.xreplace({INCIDENT: ROOT}) for part in sympy.fraction(arriving))
        first, second = sympy.Function("A"), sympy.Function("B")
        quotient = first(INCIDENT) / first(REFLECTED)
        if below != 1:
            quotient *= second(REFLECTED) / second(INCIDENT)
        yield [_equation("R", scale * quotient)]
        yield [_equation("A(kappa)", above, r"A(\kappa)")]
        if below != 1:
            yield [_equation("B(kappa)", below, r"B(\kappa)")]
    if holds is not None and holds is not sympy.true:
        yield ["provided that ", _condition(holds)]


def _mode_lines(part: ModeRegion) -> Iterator[_Line]:
    heading = list(_where(part.where))
    if not part.exact:
        heading = ["apart from some curves and points, ", *heading]
    if not part.modes:
        yield [*heading, "no mode"]
    for mode in dict.fromkeys(part.modes):
        count = part.modes.count(mode)
        line = [*heading, b.counted(count, f"{mode.kind} mode")]
        if mode.z is not None:
            line += [", ", _equation("z", mode.z)]
        if mode.kappa is not None:
            line += [", ", _equation("kappa", mode.kappa, r"\kappa")]
        line += [", order ", _Formula(written(mode.order), latex(mode.order))]
        if mode.raw_order != mode.order:
            line += [", raw order ", _Formula(written(mode.raw_order), latex(mode.raw_order))]
        yield line
        heading = ["and "]


def _stable_lines(stable: Condition, bulk: Condition | None) -> Iterator[_Line]:
    if stable is sympy.true:
        yield ["everywhere"]
    elif stable is sympy.false:
        yield ["nowhere"]
    else:
        yield [_condition(stable)]
    if bulk is sympy.false:
        yield ["The scheme is unstable even without a boundary, so there is no verdict."]
    elif bulk is not None and bulk is not sympy.true:
        yield ["A verdict needs a scheme that is defined, and stable without a boundary: ", _condition(bulk)]
