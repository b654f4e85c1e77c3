"""Whether a formula is zero, with three answers, and where one is undefined."""

import random
from collections.abc import Iterable, Iterator
from functools import lru_cache

import sympy
from flint import ctx
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.decide.enclosure import Balls, enclosure
from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.decide.numbers import is_zero_number
from lbmverify.algebra.decide.numbers import sign_of as sign_of
from lbmverify.algebra.decide.operations import FUNCTIONS, domain, has_delicate_number, realness
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.function_field import as_ratio
from lbmverify.algebra.points import Point
from lbmverify.algebra.points import is_true as is_true
from lbmverify.algebra.points import truth as truth
from lbmverify.algebra.switches import branches_of
from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import Inconclusive

_CIRCULAR = [sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth]
_FIRST_TRIALS = 4
"""Points that are tried before a proof, which they also check."""
_ALL_TRIALS = 60
_TRIAL_BITS = 256
_DELICATE_BITS = 8192
"""For a formula with a number such as log(cos(10^-100)), which SymPy's rewriting may take for zero."""
_WITH_JUMPS = (sympy.Piecewise, sympy.sign, sympy.floor, sympy.ceiling, sympy.Mod)
"""SymPy's `simplify` is not trusted with these, which may differ from zero at single points."""


def is_zero(value: Expr) -> bool:
    """Return True if `value` is proved to be zero wherever it is defined, and False if it is shown not to be.

    Raises Inconclusive if neither is. That never happens for a rational function with square roots of rationals.

    >>> u = sympy.Symbol("u", real=True)
    >>> is_zero(sympy.Max(u, 0) - (u + abs(u))/2), is_zero(sympy.Max(u, 1000) - 1000)
    (True, False)
    """
    if value.is_Rational:
        return not value.p
    if (ratio := as_ratio(value)) is not None:
        return not ratio
    return nonzero_at(value) is None


def nonzero_at(value: Expr) -> Point | None:
    """Return a point where `value` is not zero, or None if it is proved to be zero wherever it is defined.

    The point is confirmed by evaluating `value` there as it stands, and is empty for a number. Where `value` has
    unknown functions, such as flux(u), it is nonzero there for some choice of them. Raises Inconclusive.
    """
    found = _nonzero_at(value)
    return None if found is None else dict(found)


@lru_cache(maxsize=1024)
def _nonzero_at(value: Expr) -> Point | None:
    if value.is_number and not value.has(AppliedUndef):
        return None if is_zero_number(value) else {}
    ratio = as_ratio(value)
    if ratio is not None and not ratio:
        return None
    if (point := _nonzero_trial(value, range(_FIRST_TRIALS))) is not None:
        return point
    if ratio is None and _is_zero_when_rewritten(value):
        return None
    if (point := _nonzero_trial(value, range(_FIRST_TRIALS, _ALL_TRIALS))) is not None:
        return point
    if is_undefined(value):
        return next(_trial_points(value, range(1)))
    from lbmverify.algebra.inequalities import solution

    try:
        return solution(sympy.Ne(value, 0, evaluate=False))
    except Inconclusive:
        if not value.has(*_WITH_JUMPS) and sympy.simplify(value) == 0:
            return None
        raise Inconclusive(f"{written(value)} was neither shown to be zero, nor found to be nonzero anywhere") from None


def reduces_to_zero(value: Expr) -> bool:
    """Return whether `value` is zero once it is multiplied out. True is a proof, but False says nothing."""
    if value.is_Rational:
        return not value.p
    if (ratio := as_ratio(value)) is not None:
        return not ratio
    numerator = value if value.is_number else sympy.expand(sympy.together(value).as_numer_denom()[0])
    weights: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(numerator):
        number, rest = term.as_independent(*numerator.free_symbols, AppliedUndef, as_Add=False)
        weights[rest] = weights.get(rest, 0) + number
    try:
        return all(weight.is_number and is_zero_number(weight) for weight in weights.values())
    except Inconclusive:
        return False


def is_plain_identity(value: Expr) -> bool:
    """Return whether rewriting alone shows that `value` is zero, with no search. False says nothing."""
    if (ratio := as_ratio(value)) is not None:
        return not ratio
    return _nonzero_trial(value, range(_FIRST_TRIALS)) is None and _is_zero_when_rewritten(value)


def _is_zero_when_rewritten(value: Expr) -> bool:
    if reduces_to_zero(value):
        return True
    return bool(value.has(*_CIRCULAR)) and reduces_to_zero(value.rewrite(_CIRCULAR, sympy.exp))


def _nonzero_trial(value: Expr, trials: range) -> Point | None:
    calls = value.atoms(AppliedUndef, sympy.Derivative, sympy.Subs)
    calls = {call for call in calls if call.free_symbols <= value.free_symbols}
    for trial, point in zip(trials, _trial_points(value, trials), strict=True):
        with ctx.workprec(_DELICATE_BITS if has_delicate_number(value) else _TRIAL_BITS):
            known = {name: enclosure(number) for name, number in point.items()}
            try:
                known |= {call: Balls(known).of(_with_known_functions(call, trial)) for call in calls}
                ball = Balls(known).of(value)
            except Inconclusive:
                return None
        if ball.is_finite() and not ball.contains(0):
            return point
    return None


def _trial_points(value: Expr, trials: range) -> Iterator[Point]:
    """Yield seeded points: positive and simple at first, and then of either sign and of growing size."""
    names = sorted(value.free_symbols, key=str)
    for trial in trials:
        generator = random.Random(trial)
        yield {name: _trial_value(name, generator, trial) for name in names}


def _trial_value(name: Symbol, generator: random.Random, trial: int) -> Expr:
    denominator = 1 if name.is_integer else generator.choice((3, 5, 7))
    number = rational(generator.randint(1, 2 + 2 * trial**2), denominator)
    if trial > 0 and not name.is_nonnegative and generator.random() < 0.5:
        number = -number
    if trial > 1 and not name.is_real:
        number += sympy.I * rational(generator.randint(-trial, trial), denominator)
    return number


def _with_known_functions(value: Expr, trial: int) -> Expr:
    """Return `value` with a function of its own in the place of each unknown one.

    A derivative that is written as another function, such as flux'(u), gets one too. That is sound at a single point,
    since a smooth function can have any derivatives at finitely many places (Hermite interpolation).
    """

    def known(call: Expr) -> Expr:
        generator = random.Random(f"{call.func.__name__} {trial}")
        phase, *slopes = (rational(generator.randint(1, 99), 37) for _ in range(1 + len(call.args)))
        angle = phase + sum(slope * arg for slope, arg in zip(slopes, call.args, strict=True))
        return generator.randint(-3, 3) + 2 * sympy.sin(angle) + angle**2 / 5

    chosen = value.replace(lambda part: isinstance(part, AppliedUndef), known)
    return chosen.doit() if chosen.has(sympy.Derivative, sympy.Subs) else chosen


def singular(values: Iterable[Expr]) -> Condition:
    """Return the condition under which one of `values` is undefined, as SymPy holds it, in a branch that is taken."""
    zeros, pending, seen = [], list(values), set()
    while pending:
        if (value := pending.pop()) in seen:
            continue
        seen.add(value)
        if isinstance(value, sympy.Piecewise):
            for branch, taken in branches_of(value):
                zeros += [taken & part for part in sympy.Or.make_args(singular([branch]))]
            pending += [condition for _, condition in value.args]
            continue
        if not value.args and is_undefined(value):  # SymPy divides by an `if` branch by branch, and one may be 0
            return sympy.true
        if value.func in FUNCTIONS:
            zeros += map(negation, domain(value.func, *value.args))
        if isinstance(value, sympy.Rel) and value.rel_op not in ("==", "!="):
            zeros += [negation(realness(side)) for side in value.args]
        if not isinstance(value, sympy.CRootOf):
            pending += value.args
    return sympy.Or(*zeros)
