"""How a wall's error depends on the parameters: whether the viscosity changes it, and where it vanishes."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import is_true, is_zero, reduces_to_zero
from lbmverify.algebra.points import Point
from lbmverify.algebra.region import Region
from lbmverify.algebra.switches import branches_of
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.walls.steady import SteadyWall, steady_wall, typical_point
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme, checked

_EVERYWHERE = Region()
_NEARBY = (sympy.Rational(9, 10), sympy.Rational(999, 1000))
"""The factors by which a parameter is moved, to see the error move with it."""


@dataclass(frozen=True)
class GeneralWall:
    """A wall as formulas in the scheme's parameters."""

    formulas: SteadyWall
    values: Point
    """The scheme's own values for them, which may be formulas too."""

    def depends_on_viscosity(self, region: Region = _EVERYWHERE) -> bool:
        """Return whether each parameter that sets the viscosity also moves the position or the slip.

        The other parameters are held. The answer is for every point of `region`, or else for general values.
        """
        if region.variables and region.counterexample(substituted(self.formulas.valid, self.values)) is not None:
            raise Inconclusive("the wall's formulas in all its parameters do not hold throughout the region")
        errors = (self.formulas.position, self.formulas.slip)
        if any(all(is_zero(self._change(error, name)) for error in errors) for name in self._setters()):
            return False
        moves = self.seen_to_depend()
        if region.counterexample(moves) is None if region.variables else region.find(moves) is not None:
            return True
        raise Inconclusive("the error was shown neither to depend on the viscosity throughout, nor to be free of it")

    def seen_to_depend(self) -> Condition:
        """Return where each parameter that sets the viscosity has a value nearby that gives another error."""
        return sympy.And(*map(self._moves_error, self._setters()))

    def _setters(self) -> list[Symbol]:
        setters = [name for name in self.values if not is_zero(self._change(self.formulas.viscosity, name))]
        if not setters:
            raise NotApplicable("no parameter of the scheme sets the viscosity")
        return setters

    def _change(self, formula: Expr, name: Symbol, other: Expr | None = None) -> Expr:
        """Return how a formula changes when one parameter takes another value, which by default is arbitrary."""
        moved = self.values | {name: sympy.Dummy(real=True) if other is None else other}
        return substituted(formula, moved) - substituted(formula, self.values)

    def _moves_error(self, name: Symbol) -> Condition:
        witnesses = []
        for other in (factor * self.values[name] for factor in _NEARBY):
            valid = substituted(self.formulas.valid, self.values | {name: other})
            for error in (self.formulas.position, self.formulas.slip):
                witnesses.append(valid & compared(self._change(error, name, other), "!=", sympy.S.Zero))
        return sympy.Or(*witnesses)

    def magic_pair(self) -> tuple[Symbol, Symbol] | None:
        """Return the viscosity's rate a and another rate b, if the error sees only (1/a - 1/2)(1/b - 1/2)."""
        scale, wall = sympy.Dummy(positive=True), self.formulas
        errors = sympy.Tuple(wall.position, wall.slip)
        for rate in sorted(wall.viscosity.free_symbols & errors.free_symbols, key=str):
            for other in sorted(errors.free_symbols - wall.viscosity.free_symbols, key=str):
                same_product = {rate: _scaled_rate(rate, scale), other: _scaled_rate(other, 1 / scale)}
                pieces = (piece for error in errors for piece, _ in _pieces(error))
                if all(reduces_to_zero(substituted(piece, same_product) - piece) for piece in pieces):
                    return rate, other
        return None


def _scaled_rate(rate: Symbol, scale: Expr) -> Expr:
    """Return the rate whose 1/rate - 1/2 is `scale` times that of `rate`."""
    return 2 * rate / (scale * (2 - rate) + rate)


@lru_cache(maxsize=64)
def general_wall(scheme: Scheme, side: Side, moment: str | None = None, region: Region = _EVERYWHERE) -> GeneralWall:
    """Return the wall with a symbol for each parameter that can be one.

    A parameter that the file ties to others stays tied. One keeps its value if it decides the shape of a rule, or if
    the scheme at other values is no wall at rest, as with a speed of advection.
    """
    steady_wall(scheme, side, moment, region)  # which says why, if there is none
    names = [name for name, value in scheme.defaults.items() if name in scheme.settings or not value.free_symbols]
    names = [name for name in names if name not in scheme.structural]
    typical = typical_point(scheme, region)

    def in_terms_of(free: Sequence[str]) -> GeneralWall:
        values = {symbol(name): scheme.parameters[name] for name in free}
        near = {name: substituted(value, typical) for name, value in values.items()}
        formulas = steady_wall(checked(scheme.symbolic(*free)), side, moment, near=near)
        if not is_true(formulas.valid, near):
            raise Inconclusive("the wall's formulas in all its parameters have no value at these ones")
        return GeneralWall(formulas, values)

    with contextlib.suppress(InputError, NotApplicable):
        return in_terms_of(names)
    free = [name for name in names if scheme.parameters[name].free_symbols]
    for name in (name for name in names if name not in free):
        with contextlib.suppress(InputError, NotApplicable):
            in_terms_of([*free, name])
            free.append(name)
    return in_terms_of(free)


def exact_when(wall: SteadyWall) -> Condition:
    """Return the condition for a slip of zero, among the parameters for which the wall is valid and viscous."""
    allowed = wall.valid & compared(wall.viscosity, ">", sympy.S.Zero)
    cases = []
    for slip, taken in _pieces(wall.slip):
        zeros = [sympy.true] if is_zero(slip) else _zeros(slip, allowed)
        cases += [taken & zero for zero in zeros if _is_possible(allowed & taken & zero)]
    return sympy.Or(*cases)


def _pieces(value: Expr) -> list[tuple[Expr, Condition]]:
    return branches_of(value) if isinstance(value, sympy.Piecewise) else [(value, sympy.true)]


def _zeros(value: Expr, allowed: Condition) -> Iterator[Condition]:
    """Yield equations of which one holds just where a formula is zero. They are solved where that loses no case."""
    for factor in sympy.Mul.make_args(sympy.numer(factored(value))):
        if factor.is_Pow and factor.exp.is_Integer:
            factor = factor.base
        names = sorted(factor.free_symbols, key=str)
        if not names:
            continue
        if not factor.is_polynomial():
            yield sympy.Eq(factor, 0, evaluate=False)
        elif len(names) == 1 and sympy.degree(factor) == 2:
            yield from (sympy.Eq(names[0], root) for root in sympy.roots(factor) if root.is_real)
        else:
            yield _solved(factor, names, allowed)


def _solved(polynomial: Expr, names: Sequence[Symbol], allowed: Condition) -> Condition:
    for name in names:
        if sympy.degree(polynomial, name) == 1:
            slope, rest = sympy.Poly(polynomial, name).all_coeffs()
            if not _is_possible(allowed & compared(slope, "==", sympy.S.Zero) & compared(rest, "==", sympy.S.Zero)):
                return sympy.Eq(name, factored(-rest / slope), evaluate=False)
    return sympy.Eq(polynomial, 0, evaluate=False)


def _is_possible(condition: Condition) -> bool:
    """Return False only if the condition is shown to hold nowhere."""
    with contextlib.suppress(Inconclusive):
        return _EVERYWHERE.find(condition) is not None
    return True
