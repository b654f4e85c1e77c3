"""How much of an error at a boundary stays in the domain, for a scalar finite-difference scheme, in ball arithmetic."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

import sympy
from flint import acb, acb_poly, arb
from sympy import Expr

from lbmverify.algebra.algebraic.balls import TooCoarse, disc, enclosed_roots
from lbmverify.algebra.conversion import atoms_of
from lbmverify.algebra.decide.enclosure import UNKNOWN, enclosure
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import is_zero
from lbmverify.errors import Inconclusive, NotApplicable

Stencil: TypeAlias = Mapping[tuple[int, int], Expr]
"""The weight of each e[n+time, node] in a residual, by (time, node). Nodes are counted into the domain."""

_Z, _KAPPA = sympy.symbols("z kappa")
_EVALUATIONS_PER_BIT = 2000
_FINEST_BISECTION = 14
_MIDPOINTS = (48, 96, 192, 384, 768)
_AGREEMENT = 2e-5
"""Two midpoint rules that differ by less, relative to the integral, give it to five digits."""


@dataclass(frozen=True)
class Forcing:
    """The residuals at one node: `first[n - 1]` at the times n = 1, 2, ..., and `later` at every time after those."""

    first: Sequence[Expr]
    later: Expr

    @property
    def transform(self) -> Expr:
        """A residual at time n + 1 belongs to the equation for n, and so has the factor z^-n."""
        early = sympy.Add(*(value / _Z**n for n, value in enumerate(self.first)))
        return early + self.later / (_Z ** (len(self.first) - 1) * (_Z - 1))


class _Enclosed:
    """A polynomial in z and kappa, to be evaluated on balls."""

    def __init__(self, polynomial: Expr | sympy.Poly) -> None:
        terms = sympy.Poly(polynomial, _Z, _KAPPA).terms()
        self._coefficients = [acb_poly() for _ in range(1 + max(in_z for (in_z, _), _ in terms))]
        for (in_z, in_kappa), coefficient in terms:
            self._coefficients[in_z][in_kappa] = enclosure(coefficient)

    def in_z(self, kappa: acb) -> list[acb]:
        return [coefficient(kappa) for coefficient in self._coefficients]

    def __call__(self, z: acb, kappa: acb) -> acb:
        return acb_poly(self.in_z(kappa))(z)


class _Ratio:
    """A rational function of z and kappa. Small factors keep a denominator's ball away from zero."""

    def __init__(self, function: Expr) -> None:
        if atoms_of([function]) <= {_Z, _KAPPA}:  # FLINT is far quicker, but has no extension fields
            numerator, denominator = sympy.fraction(factored(function))
            factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(denominator)]
        else:
            numerator, denominator = sympy.cancel(sympy.together(function), extension=True).as_numer_denom()
            constant, factors = sympy.factor_list(denominator, _Z, _KAPPA, extension=True)
            numerator /= constant
        self._numerator = _Enclosed(numerator)
        self._factors = [(_Enclosed(factor), int(times)) for factor, times in factors]

    def __call__(self, z: acb, kappa: acb) -> acb:
        value = self._numerator(z, kappa)
        for factor, times in self._factors:
            value /= factor(z, kappa) ** times
        return value


class _Branches:
    """The waves z^n kappa^j of one factor P(z, kappa) of the dispersion relation."""

    def __init__(self, factor: Expr) -> None:
        relation = sympy.Poly(factor, _Z, _KAPPA)
        by_z, by_kappa = relation.diff(_Z), relation.diff(_KAPPA)
        self._relation, self._by_z, self._by_kappa = map(_Enclosed, (relation, by_z, by_kappa))
        self._velocity = _Ratio(_KAPPA * by_kappa.as_expr() / (_Z * by_z.as_expr()))

    def waves(self, kappa: acb) -> Iterator[tuple[acb, acb]]:
        """Yield each z with its group velocity, kappa P_kappa / (z P_z), in nodes per step."""
        centres = enclosed_roots(self._relation.in_z(kappa.mid()))
        roots = [self._followed(centre.mid(), kappa) for centre in centres]
        if not all(root.is_finite() for root in roots) or any(a.overlaps(b) for a, b in combinations(roots, 2)):
            roots = enclosed_roots(self._relation.in_z(kappa))
        for z in roots:
            yield z, self._velocity(z, kappa)

    def _followed(self, centre: acb, kappa: acb) -> acb:
        """Return a narrow ball that holds a root for each kappa: one that Newton's step on a ball maps into itself."""
        defect = self._relation(centre, kappa.mid()) + self._by_kappa(centre, kappa) * (kappa - kappa.mid())
        trial = disc(centre, 2 * abs(defect / self._by_z(centre, kappa.mid())))
        root = centre - defect / self._by_z(trial, kappa)
        return root if trial.contains(root) else UNKNOWN


class HalfLineError:
    """The solution e of a stable scheme on j = 0, 1, ... that is zero at first, and is forced near the boundary.

    `rows` are the equations of the first nodes, the last of which is followed by the bulk's. The bulk may read one
    node towards the boundary, so one root kappa(z) is stable. Beyond the rows the transform of e is then

        sum over n of e[n, j] z^-n = A(z) kappa(z)^(j - last row),

    and the rows are a small linear system for A(z). With one row it is A = s(z)/B(z, kappa).
    """

    def __init__(self, bulk: Stencil, rows: Sequence[Stencil], forcing: Sequence[Forcing]) -> None:
        if min(node for _, node in bulk) < -1:
            raise NotApplicable("it is derived for a bulk stencil that reaches at most one node towards the boundary")
        self._bulk = bulk
        self._branches = [_Branches(factor) for factor in _undamped_factors(bulk)]
        self._reach = max(abs(node) for _, node in bulk)
        self._later = sympy.Matrix([each.later for each in forcing])
        self._matrix = sympy.zeros(len(rows))
        last = len(rows) - 1
        for index, row in enumerate(rows):
            for (time, node), weight in row.items():
                self._matrix[index, min(node, last)] += weight * _Z**time * _KAPPA ** max(node - last, 0)
        amplitude = self._solved(sympy.Matrix([each.transform for each in forcing]), last)
        self._amplitude = _Ratio(amplitude)
        self._conjugate = _Ratio(amplitude.xreplace({_Z: 1 / _Z, _KAPPA: 1 / _KAPPA}))
        """The weights are real, so on the unit circles this is the conjugate of A. Unlike that, it is holomorphic."""

    def radiated(self, bits: int) -> arb:
        """Return the limit, for large n, of the sum of e[n, j]² over the waves that have left the boundary.

        By Parseval's identity, and as dθ = V dξ for z = exp(iθ), kappa = exp(iξ) and the group velocity V, it is

            1/(2π) ∫ V |A|² dθ = 1/(2π) ∫ V² |A|² dξ,

        over the undamped waves with V > 0. The second integrand has no singularity at the ends of that band. Arb's
        quadrature encloses it, and aims at `bits` right bits (Johansson, "Numerical integration in arbitrary-precision
        ball arithmetic", 2018).
        """
        if not self._branches:
            return arb(0)
        tolerance, most = 2.0**-bits, _EVALUATIONS_PER_BIT * bits
        integral = acb.integral(self._density, 0, arb.pi(), rel_tol=tolerance, abs_tol=tolerance**2, eval_limit=most)
        if not integral.is_finite():
            raise Inconclusive("the integral for the error's constant was not enclosed")
        return integral.real / arb.pi()

    def estimated(self, bits: int) -> arb:
        """Return the same integral by the midpoint rule, which is ten times as fast and encloses nothing.

        If two rules do not agree, as for a sharp peak, it is enclosed after all.
        """
        last = None
        for count in _MIDPOINTS if self._branches else ():
            densities = (self._density(acb(arb.pi() * (i + 0.5) / count), analytic=False) for i in range(count))
            mean = sum((density.real for density in densities), arb(0)) / count
            if last is not None and abs(mean - last) < _AGREEMENT * mean:
                return mean
            last = mean
        return self.radiated(bits)

    def layer(self) -> arb:
        """Return the sum of e[j]² for the steady solution that the later residuals keep up, and that decays."""
        if self._later.is_zero_matrix:
            return arb(0)
        at_one = sum(weight * _KAPPA ** (node + 1) for (_, node), weight in self._bulk.items())
        others = sympy.Poly(at_one, _KAPPA).quo(sympy.Poly(_KAPPA - 1, _KAPPA))  # a constant is always a solution
        coefficients = list(map(enclosure, reversed(others.all_coeffs())))
        try:
            (kappa,) = [root for root in enclosed_roots(coefficients) if abs(root) < 1]
        except (TooCoarse, ValueError):
            raise Inconclusive("the steady boundary layer was not shown to decay") from None
        nodes = range(self._matrix.rows)
        *near, last = (abs(_Ratio(self._solved(self._later, node))(acb(1), kappa)) for node in nodes)
        return sum((value * value for value in near), last * last / (1 - abs(kappa) * abs(kappa)))

    def is_slower_than(self, speed: Expr) -> bool:
        """Return True if no wave that leaves the boundary is faster than `speed` nodes per step. False says nothing."""
        limit = enclosure(speed).real
        if limit >= self._reach:
            return True

        def holds(low: arb, high: arb, depth: int) -> bool:
            try:
                if all(velocity.real < limit for _, _, velocity in self._waves(acb(low.union(high)))):
                    return True
            except TooCoarse:
                pass
            middle = (low + high) / 2
            return depth < _FINEST_BISECTION and holds(low, middle, depth + 1) and holds(middle, high, depth + 1)

        return holds(arb(0), arb.pi(), 0)

    def _waves(self, wave_number: acb) -> list[tuple[acb, acb, acb]]:
        kappa = (acb(0, 1) * wave_number).exp()
        return [(z, kappa, velocity) for each in self._branches for z, velocity in each.waves(kappa)]

    def _density(self, wave_number: acb, analytic: bool) -> acb:
        """Return the integrand. With `analytic` it is finite only if it is holomorphic on the ball, as Arb demands."""
        try:
            waves = self._waves(wave_number)
        except TooCoarse:
            return UNKNOWN
        density = acb(0)
        for z, kappa, velocity in waves:
            if velocity.is_finite() and velocity.real < 0:
                continue
            square = self._amplitude(z, kappa) * self._conjugate(z, kappa)
            if velocity.is_finite() and velocity.real > 0:
                density += velocity * velocity * square
            elif analytic:
                return UNKNOWN
            else:  # the band may end here, or two branches cross
                fastest = velocity.abs_upper() if velocity.is_finite() else arb(self._reach)
                density += arb(0).union(fastest * fastest * square.abs_upper())
        return density

    def _solved(self, right_side: sympy.Matrix, node: int) -> Expr:
        """Return the value at one of the rows' nodes, by Cramer's rule."""
        replaced = self._matrix.copy()
        replaced[:, node] = right_side
        return replaced.det(method="laplace") / self._matrix.det(method="laplace")


def _undamped_factors(bulk: Stencil) -> list[Expr]:
    """Return the factors of the dispersion relation whose roots z have modulus 1 whenever kappa has.

    An irreducible factor with infinitely many such roots is its own mirror image, z, kappa -> 1/z, 1/kappa. Then its
    roots come in pairs z and 1/conj(z), and as the scheme is stable none leaves the circle.
    """
    oldest, nearest = min(time for time, _ in bulk), min(node for _, node in bulk)
    relation = sum(weight * _Z ** (time - oldest) * _KAPPA ** (node - nearest) for (time, node), weight in bulk.items())
    if not all(weight.is_algebraic for weight in bulk.values()):
        raise Inconclusive("the dispersion relation is factored only if its weights are algebraic numbers")
    undamped = []
    for factor, _ in sympy.Poly(relation, _Z, _KAPPA, extension=True).factor_list()[1]:
        terms, (levels, width) = factor.as_dict(), factor.degree_list()
        mirrored = [(weight, terms.get((levels - time, width - node), 0)) for (time, node), weight in terms.items()]
        is_own_image = any(all(is_zero(weight - sign * image) for weight, image in mirrored) for sign in (1, -1))
        if is_own_image and levels and width:
            undamped.append(factor.as_expr())
    return undamped
