"""How the response of a boundary changes from one order of its rule to the next, for all orders at once."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.exponentials import by_base
from lbmverify.algebra.polynomials import Polynomial, degree, remainder
from lbmverify.algebra.region import Region
from lbmverify.algebra.stratum import KAPPA, Stratum, Z, strata
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT, with_variables, without_zero_terms
from lbmverify.analysis.stability.region.critical_curves import coefficients_of
from lbmverify.analysis.stability.region.response import SymbolicResponse
from lbmverify.errors import Inconclusive
from lbmverify.scheme.every_order import finite_scheme
from lbmverify.scheme.linear import HalfLine
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import parse


@dataclass(frozen=True)
class OrderRatio:
    """From the order `least` on, each further order divides the response to boundary data by `base`."""

    base: Expr
    """A polynomial in 1/z and the stable root kappa."""
    least: int | None
    for_every_root: bool
    """Whether the dispersion relation is irreducible and has the stable root, so that the ratio holds for all roots."""


def order_ratio(scheme: Scheme, side: Side, order: Symbol, parameters: tuple[Symbol, ...]) -> OrderRatio:
    """Return b(z, kappa) such that the response U of every value to every datum obeys

        U[order + 1](z) = U[order](z) / b(z, kappa(z)).

    For extrapolation b = 1 - kappa. With one stable root, U is a single wave beyond the first nodes. So each sum in a
    rule acts on it by its generating function, a polynomial in the order and in some powers Y = base^order. With the
    order and each Y as indeterminates, U = N/D is solved for once. The next order is the same with order + 1 and
    base Y put in, and the claim is an identity of polynomials modulo the dispersion relation.

    For large z, both U and kappa are continuous in the scheme's coefficients. So the identity holds wherever the scheme
    and b are defined, also where N and D degenerate. Raises Inconclusive if no base fits.
    """
    scheme, depth = _without_sources(scheme), 1
    while True:
        finite = finite_scheme(scheme, order, FREQUENCY, ROOT, depth)
        half_line = linear_form(finite.scheme).half_line(side)
        if any(matrix.has(order) for matrix in (*half_line.stencil.values(), half_line.moments)):
            raise Inconclusive(f"the bulk scheme depends on {order}")
        family = _RuleFamily(half_line, finite.tails, order, parameters)
        if family.first_wave_node <= depth:
            return OrderRatio(family.base(), finite.least, family.is_irreducible)
        depth = family.first_wave_node


def _without_sources(scheme: Scheme) -> Scheme:
    """A source is boundary data, whatever its formula. But its name stays, since a rule may read it."""
    if not scheme.definition.sources:
        return scheme
    own_data = {rule.name: parse("0") for rule in scheme.definition.sources}
    return scheme.changed(sources=[], data=own_data | scheme.definition.data)


class _RuleFamily:
    """The responses at one order and at the next, with the order and its powers as indeterminates."""

    def __init__(
        self, half_line: HalfLine, tails: Mapping[Symbol, Expr], order: Symbol, parameters: tuple[Symbol, ...]
    ) -> None:
        self.powers: dict[Expr, Symbol] = {}
        matrix = half_line.boundary.matrix.applyfunc(lambda entry: self._in_powers(entry.xreplace(tails), order))
        advance = {order: order + 1} | {power: base * power for base, power in self.powers.items()}
        this, following = (
            replace(half_line, boundary=replace(half_line.boundary, matrix=each))
            for each in (matrix, matrix.xreplace(advance))
        )
        names = (*parameters, order, *self.powers.values())
        everywhere = Region.everywhere(names)
        self.responses = []
        for part in strata(everywhere, [*coefficients_of(this), *self.powers]):
            stratum = with_variables(part, {FREQUENCY: Z, ROOT: KAPPA})
            bulk = Bulk.of(half_line.stencil, stratum)
            if bulk.stable_roots > 1:
                raise Inconclusive("a proof for every order takes at most one stable root")
            self.responses.append((SymbolicResponse(this, stratum, bulk), SymbolicResponse(following, stratum, bulk)))
        self.first_wave_node = max(response.first_wave_node for response, _ in self.responses)
        bulks = [response.bulk for response, _ in self.responses]
        self.is_irreducible = all(len(bulk.branches) == bulk.stable_roots == 1 for bulk in bulks)

    def _in_powers(self, entry: Expr, order: Symbol) -> Expr:
        total = sympy.S.Zero
        for base, coefficient in by_base(entry, order).items():
            total += coefficient if base == 1 else coefficient * self.powers.setdefault(base, sympy.Dummy(real=True))
        return total

    def base(self) -> Expr:
        for base in (*self.powers, sympy.S.One):
            if all(_divides_by(base, this, following) for this, following in self.responses):
                return base
        raise Inconclusive("the boundary's determinant is not a power times a factor that is the same at every order")


def _divides_by(base: Expr, this: SymbolicResponse, following: SymbolicResponse) -> bool:
    """Return whether each value of one response is that of another, divided by a polynomial in kappa and 1/z."""
    numerator, denominator = this.stratum.ratio(base)
    if degree(denominator, KAPPA) > 0 or degree(denominator, Z) != degree(denominator.term_content(), Z):
        return False
    for old, new in zip(this.numerators, following.numerators, strict=True):
        difference = new * numerator * this.determinant - old * denominator * following.determinant
        if not _vanishes_at_stable_root(difference, this.bulk, this.stratum):
            return False
    return True


def _vanishes_at_stable_root(polynomial: Polynomial, bulk: Bulk, stratum: Stratum) -> bool:
    for branch, _ in bulk.stable_branches:
        polynomial = remainder(polynomial, branch, KAPPA)
    return not without_zero_terms(polynomial, stratum)
