"""A short condition on the signs of some polynomials that is true at some points and false at others.

The search is greedy, and so is not trusted: its caller checks the result on the cells of the polynomials that it uses.
"""

import functools
import math
import operator
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition

_SIGNS = {"==": {0}, ">": {1}, "<": {-1}, ">=": {0, 1}, "<=": {-1, 0}, "!=": {-1, 1}}
"""Of two relations that hold at the same points, the earlier is written."""
_COMPARISON_COST, _DEGREE_COST = 2, 4
"""A further comparison, and a higher degree, are as hard to read as so many further terms."""
_FEW_TERMS = 8


@dataclass(frozen=True)
class _Comparison:
    polynomial: Expr
    relation: str
    opposite: str
    points: int
    """Where it is true, with a bit for each point."""
    cost: int

    def condition(self, negated: bool) -> Condition:
        return comparison(self.polynomial, self.opposite if negated else self.relation)


def comparison(polynomial: Expr, relation: str) -> Condition:
    """Return `polynomial relation 0`, with a lone variable by itself. A few terms are parted by their signs."""
    constant, rest = polynomial.as_coeff_Add()
    if not rest.free_symbols:
        return sympy.Rel(polynomial, 0, relation)
    terms = sympy.Add.make_args(rest)
    gains = [term for term in terms if not term.could_extract_minus_sign()]
    if 0 < len(gains) < len(terms) <= _FEW_TERMS:
        left = sympy.Add(*gains, max(constant, 0))
        return sympy.Rel(left, left - polynomial, relation, evaluate=False)
    weight, rest = rest.as_coeff_Mul()
    if not gains and len(terms) > 1:
        weight, rest = -weight, -rest
    if weight < 0:
        relation = relation.translate(str.maketrans("<>", "><"))
    return sympy.Rel(rest, -constant / weight, relation, evaluate=False)


Clause = list[_Comparison]


def short_condition(signs: Mapping[Expr, Sequence[int]], wanted: Sequence[bool]) -> Condition:
    """Return a condition whose truth at point i is `wanted[i]`. Points that differ in that must differ in a sign.

    >>> x = sympy.Symbol("x", real=True)
    >>> short_condition({x: [-1, 0, 1, 1], x - 2: [-1, -1, -1, 0]}, [False, True, True, False])
    (x >= 0) & (x < 2)
    """
    true, false = _bits(wanted), _bits([not each for each in wanted])
    forms = []
    for polynomials in (_plainest(signs, wanted), list(signs)):
        comparisons = [each for polynomial in polynomials for each in _comparisons(polynomial, signs[polynomial])]
        forms.append(_nested(_cover(comparisons, true, false), negated=False))
        forms.append(_nested(_cover(comparisons, false, true), negated=True))
    condition, _ = min(forms, key=lambda form: form[1])
    return condition


@functools.lru_cache(maxsize=256)
def _cost_of(polynomial: Expr) -> int:
    terms, degree = len(sympy.Add.make_args(polynomial)), int(sympy.total_degree(polynomial))
    return _COMPARISON_COST + terms + _DEGREE_COST * (degree - 1)


def _plainest(signs: Mapping[Expr, Sequence[int]], wanted: Sequence[bool]) -> list[Expr]:
    """Return the polynomials, less those in several variables that are not needed. The longest go first."""
    kept = list(signs)
    for polynomial in sorted(signs, key=_cost_of, reverse=True):
        rest = [each for each in kept if each != polynomial]
        patterns = [tuple(signs[each][place] for each in rest) for place in range(len(wanted))]
        if len(polynomial.free_symbols) > 1 and len(set(patterns)) == len(set(zip(patterns, wanted, strict=True))):
            kept = rest
    return kept


def _comparisons(polynomial: Expr, signs: Sequence[int]) -> Iterator[_Comparison]:
    relations: dict[int, str] = {}
    for relation, allowed in _SIGNS.items():
        relations.setdefault(_bits([sign in allowed for sign in signs]), relation)
    everywhere = (1 << len(signs)) - 1
    for points, relation in relations.items():
        yield _Comparison(polynomial, relation, relations[everywhere ^ points], points, _cost_of(polynomial))


def _bits(flags: Sequence[bool]) -> int:
    return sum(1 << place for place, flag in enumerate(flags) if flag)


def _held(clause: Clause) -> int:
    return functools.reduce(operator.and_, (each.points for each in clause), -1)


def _cover(comparisons: list[_Comparison], true: int, false: int) -> list[Clause]:
    """Return clauses, of which one holds at each `true` point and none at a `false` one."""
    clauses: list[Clause] = []
    left = true
    while left:
        seeds = {_first_bit(left & each.points) for each in comparisons} - {0} or {_first_bit(left)}
        options = [_clause(comparisons, seed, left, false) for seed in sorted(seeds)]
        clauses.append(max(options, key=lambda each: (_held(each) & left).bit_count() / (1 + _cost(each))))
        left &= ~_held(clauses[-1])
    for clause in sorted(clauses, key=_cost, reverse=True):
        others = [each for each in clauses if each is not clause]
        if not true & ~functools.reduce(operator.or_, map(_held, others), 0):
            clauses = others
    return clauses


def _first_bit(points: int) -> int:
    return points & -points


def _cost(clause: Clause) -> int:
    return sum(each.cost for each in clause)


def _clause(comparisons: list[_Comparison], seed: int, left: int, false: int) -> Clause:
    """Return comparisons that hold together at `seed`, at many points that are `left`, and at no `false` one."""
    usable = [each for each in comparisons if each.points & seed]
    clause: Clause = []

    def gain(option: _Comparison) -> tuple[float, int, int]:
        """Quinlan's information gain (Learning logical definitions from relations, 1990)."""
        before, after = _held(clause), _held(clause) & option.points
        purity = [math.log((left & each).bit_count() / ((left | false) & each).bit_count()) for each in (before, after)]
        return (left & after).bit_count() * (purity[1] - purity[0]), -option.cost, -option.points.bit_count()

    while wrong := _held(clause) & false:
        clause.append(max((each for each in usable if wrong & ~each.points), key=gain))
    for option in sorted(clause, key=lambda each: -each.cost):
        if not _held(rest := [each for each in clause if each is not option]) & false:
            clause = rest
    return clause


def _nested(clauses: list[Clause], negated: bool) -> tuple[Condition, int]:
    """Return the condition that some clause holds, or that none does, and its cost. A shared comparison stands once."""
    both, either = (sympy.Or, sympy.And) if negated else (sympy.And, sympy.Or)
    if not clauses:
        return either(), 0
    if not all(clauses):
        return both(), 0
    ((shared, _),) = Counter(each for clause in clauses for each in clause).most_common(1)
    inner, inner_cost = _nested([[c for c in each if c != shared] for each in clauses if shared in each], negated)
    rest, rest_cost = _nested([each for each in clauses if shared not in each], negated)
    return either(both(shared.condition(negated), inner), rest), shared.cost + inner_cost + rest_cost
