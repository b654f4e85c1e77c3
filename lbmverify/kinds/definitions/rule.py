"""What a boundary rule is: the same as one that is written out, or exact on polynomials."""

from collections.abc import Iterator
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import for_some_values, program_formulas
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.stated_schemes import stated_scheme
from lbmverify.claims.witnesses import nonzero, unequal
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.kinds.definitions.rule_runs import first_steps, one_step
from lbmverify.scheme.definition import SideRules
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Boundary, Datum, Side, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.validation import Expression


class RuleSide(Given):
    side: Side = "left"
    """The boundary."""


class RuleFacts(Expect):
    equals: SideRules | None = None
    """A rule that does the same, however it is written, in the syntax of a scheme file's side. Both are run on
    symbols."""
    degree: Expression | None = None
    """The highest degree of polynomial that it continues exactly, with no data. It is -1 if there is none."""


_Case = Case[RuleSide, RuleFacts]


def check(case: _Case) -> Judgement:
    return all_of(_comparisons(case))


def _boundary(scheme: Scheme, side: Side) -> Boundary:
    if not scheme.program.step.boundaries:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    return scheme.program.step.boundaries[side]


def _comparisons(case: _Case) -> Iterator[Judgement]:
    if case.expect.equals is not None:
        yield _same_rule(case)
    if formula := case.expect.degree:
        degree, wanted = _degree(case), case.scope.integer(formula)
        yield certified(unequal(wanted, degree), f"degree {wanted}", f"degree {degree}", formula.location)


def _stated(case: _Case) -> Scheme:
    return stated_scheme(case, case.scheme, case.given.side, case.expect.equals)


def _same_rule(case: _Case) -> Judgement:
    """The rules are the same if each step is, from any state. They differ only if a run shows that."""
    side = case.given.side
    own_memory, stated = _boundary(case.scheme, side).memory, _stated(case)
    expected, found = _text(stated, side), _text(case.scheme, side)
    if set(own_memory) == set(_boundary(stated, side).memory):
        steps = one_step(stated, case.scheme, side)
        if not any(nonzero(each.first - each.second, case.region) for each in steps):
            return certified(None, expected, found)
    for each in first_steps(stated, case.scheme, side):
        if witness := nonzero(each.first - each.second, case.region):
            return certified(witness, expected, f"{found}, and a run gives another {each.name}")
    raise Inconclusive("the rules agree in the first steps of every run, but they keep different things in memory")


def _text(scheme: Scheme, side: Side) -> str:
    return "; ".join(written(scheme.substituted(value)) for value in _boundary(scheme, side).writes.values())


def _degree(case: _Case) -> int:
    """Return the highest degree for which each ghost is the value there of a polynomial through the nodes."""
    reach = _boundary(case.scheme, case.given.side).reach
    for degree in range(reach + 1):
        if any(nonzero(defect, case.region) for defect in _defects(case, degree)):
            return degree - 1
    return reach


def _defects(case: _Case, degree: int) -> Iterator[Expr]:
    """Yield each ghost minus its exact value, when every population is a multiple of j^degree."""
    program, side = case.scheme.program, case.given.side
    boundary = _boundary(case.scheme, side)
    if not program.is_lattice or not all(map(_is_datum_or_collided, boundary.reads.values())):
        raise NotApplicable("'degree' is for rules that use only populations after collision")
    values = {
        label: program.components[read.component] * read.node**degree if isinstance(read, Value) else sympy.S.Zero
        for label, read in boundary.reads.items()
    }
    for target, rule in boundary.writes.items():
        if isinstance(target, Value):
            origin = target.node - program.velocities[target.component].inward(side)
            ghost = program.components[target.component] * origin**degree
            yield substituted(case.scheme.substituted(rule), values) - ghost


def _is_datum_or_collided(read: Any) -> bool:
    return isinstance(read, Datum) or (isinstance(read, Value) and read.post)


def _formulas(case: _Case) -> list[Expr]:
    if case.expect.equals is None:
        return []
    stated = _stated(case)
    return list(map(stated.substituted, program_formulas(stated.program)))


def prove(case: _Case) -> Judgement | Unproved:
    """A degree is the highest throughout the region if the defects of the next degree never vanish together."""
    proof = by_identity(check, _formulas)(case)
    if not case.expect.degree or isinstance(proof, Unproved):
        return proof
    parameters = set(case.region.variables)
    defects = list(_defects(case, case.scope.integer(case.expect.degree) + 1))
    if not all(each.is_polynomial(*each.free_symbols - parameters) for each in defects if each.has(*parameters)):
        return Unproved("the degree of a nonlinear rule may rise at particular values of the parameters")
    inexact = for_some_values(sympy.Or(*(sympy.Ne(each, 0) for each in defects)), parameters)
    if (point := case.region.counterexample(inexact)) is not None:
        return Unproved("the degree rises at a point of the region", [point], doubtful=True)
    return proof


KIND = OwnKind(RuleSide, RuleFacts, check, prove)
