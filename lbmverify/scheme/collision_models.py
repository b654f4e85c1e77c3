"""Write out the regularized, recursive regularized, central-moment and cumulant collisions for a flow lattice."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import cache
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol
from sympy.utilities.iterables import multiset_partitions

from lbmverify.algebra.symbols import symbol
from lbmverify.errors import InputError
from lbmverify.scheme.definition import CollisionModel, Definition
from lbmverify.scheme.printing import written
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.velocity_set import VelocitySet, declared_names

Indices: TypeAlias = tuple[int, ...]
"""The axes of a moment, in order: (0, 0, 1) stands for x x y."""

_SOUND_SPEED_SQUARED = sympy.Rational(1, 3)  # of a lattice whose speeds are 0 and ±1


def with_collision_model(definition: Definition, model: CollisionModel) -> Definition:
    """Return the definition with `collision_model` written out as `equilibrium`, `collision` and entries of `let`.

    Each model relaxes the stress P towards its equilibrium, the trace at the rate `bulk` and the rest at `shear`. They
    differ in the higher moments that they give the populations after collision (Coreixas, Chopard and Latt, Phys. Rev.
    E 100 (2019) 033305, compare them).
    """
    writer = _Writer(definition, model)
    if model.higher and model.name not in ("central-moment", "cumulant"):
        raise InputError(f"a {model.name} collision has no rate for the higher moments", model.higher.location)
    if model.name == "regularized":
        equilibrium, collision = definition.equilibrium, _regularized(writer)
    else:
        central = _CentralMoments(writer)
        equilibrium = writer.formulas(central.populations(_at_equilibrium))
        collision = central.populations(central.after_collision)
    update = {"equilibrium": equilibrium, "collision": writer.formulas(collision) | definition.collision}
    return definition.model_copy(update={**update, "let": definition.let | writer.let, "collision_model": None})


class _Writer:
    """The lattice's moments as SymPy formulas. What several formulas share gets a name in `let`."""

    def __init__(self, definition: Definition, model: CollisionModel) -> None:
        self.definition, self.model = definition, model
        self.location = model.shear.location
        self.lattice = VelocitySet(definition)
        if not self.lattice.is_flow:
            problem = "this collision needs a lattice that conserves just density and momentum, in lattice units"
            raise InputError(problem, self.location)
        self.axes = list(self.lattice.momenta)
        self.density = symbol(str(self.lattice.density))
        self.let: dict[str, Formula] = {}
        self._prefix = "collision_"
        while any(name.startswith(self._prefix) for name in declared_names(definition)):
            self._prefix += "_"

    def named(self, stem: str, indices: Indices, value: Expr | Formula) -> Symbol:
        """Return a name that stands for `value`."""
        name = self._prefix + stem + "".join("xyz"[axis] for axis in indices)
        if name not in self.let:
            self.let[name] = value if isinstance(value, Formula) else parse(written(value), self.location)
        return symbol(name)

    def formulas(self, values: list[Expr]) -> dict[str, Formula]:
        return {f: parse(written(value), self.location) for f, value in zip(self.lattice.names, values, strict=True)}

    def monomial(self, indices: Indices) -> list[int]:
        """Return each population's product of speeds along these axes."""
        return [math.prod(each.components[axis] for axis in indices) for each in self.lattice.velocities.values()]

    def moment(self, indices: Indices, values: list[Expr] | None = None) -> Expr:
        """Return a moment of the populations, or of `values` in their place."""
        values = list(map(symbol, self.lattice.names)) if values is None else values
        return sympy.Add(*(weight * value for weight, value in zip(self.monomial(indices), values, strict=True)))

    def relaxed_stress(self, excess: Callable[[Indices], Expr]) -> dict[Indices, Expr]:
        """Return what is left after collision of the stress's `excess` over its equilibrium."""
        shear = self.named("shear", (), self.model.shear)
        left: dict[Indices, Expr] = {}
        for a, b in itertools.combinations_with_replacement(self.axes, 2):
            value = (1 - shear) * self.named("excess_", (a, b), excess((a, b)))
            if a == b and self.model.bulk:
                mean = self.named("mean_excess", (), sum(excess((c, c)) for c in self.axes) / len(self.axes))
                value += (shear - self.named("bulk", (), self.model.bulk)) * mean
            left[a, b] = self.named("left_", (a, b), value)
        return left


def _regularized(writer: _Writer) -> list[Expr]:
    """Return the scheme's own equilibrium, plus the second Hermite term of the stress P that is left:

        f_i = f_i^eq + w_i (c_i c_i - cs^2 I) : P / (2 cs^4)

    (Latt and Chopard, Math. Comput. Simul. 72 (2006) 165). The weights w are the equilibrium at rest.
    """
    lattice, given = writer.lattice, writer.definition.equilibrium
    if given.keys() != set(lattice.names):
        raise InputError("a regularized collision needs an 'equilibrium' for each population", writer.location)
    moments = {str(name): symbol(name) for name in writer.definition.conserved}
    equilibrium = [lattice.constants.including(moments).value(given[name]) for name in lattice.names]
    at_rest = dict.fromkeys(moments.values(), sympy.S.Zero) | {writer.density: sympy.S.One}
    weights = [value.xreplace(at_rest) for value in equilibrium]
    cs2 = writer.moment((writer.axes[0], writer.axes[0]), weights)
    left = writer.relaxed_stress(lambda pair: writer.moment(pair) - sympy.expand(writer.moment(pair, equilibrium)))
    populations = []
    for i, name in enumerate(lattice.names):
        value = symbol(f"{name}_eq")
        for (a, b), stress in left.items():
            product = writer.monomial((a, b))[i]
            hermite = product - cs2 if a == b else 2 * product
            value += weights[i] * hermite / (2 * cs2**2) * stress
        populations.append(value)
    return populations


class _CentralMoments:
    """The moments about the flow's velocity u, per unit of density, on a lattice whose speeds are 0 and ±1.

    There the population i has one polynomial L_i that is 1 at c_i and 0 at the other velocities, so Taylor's formula
    gives it from the central moments k_a:

        f_i = rho  sum over a of  k_a (d/du)^a L_i(u) / a!.
    """

    def __init__(self, writer: _Writer) -> None:
        self.writer, self.model = writer, writer.model
        if writer.definition.equilibrium or writer.definition.incompressible:
            problem = f"a {self.model.name} collision has its own equilibrium, with the moments of the Maxwellian"
            given = [formula.location for formula in writer.definition.equilibrium.values()]
            raise InputError(
                f"{problem}, so it takes no 'equilibrium' or 'incompressible'", [*given, writer.location][0]
            )
        repeats = itertools.product(range(3), repeat=len(writer.axes))
        candidates = (
            tuple(axis for axis, n in zip(writer.axes, each, strict=True) for _ in range(n)) for each in repeats
        )
        self.basis = [indices for indices in candidates if any(writer.monomial(indices))]
        is_small = all(abs(speed) <= 1 for each in writer.lattice.velocities.values() for speed in each.components)
        has_stress = set(itertools.combinations_with_replacement(writer.axes, 2)) <= set(self.basis)
        matrix = sympy.Matrix([writer.monomial(indices) for indices in self.basis])
        if not (is_small and has_stress and matrix.is_square and matrix.to_DM().det()):
            problem = f"a {self.model.name} collision is for the lattices D1Q3, D2Q9, D3Q19 and D3Q27"
            raise InputError(problem, writer.location)
        self.inverse = matrix.to_DM().to_field().inv().to_Matrix()
        momenta = writer.lattice.momenta
        self.u = {axis: writer.named("u", (axis,), symbol(str(momenta[axis])) / writer.density) for axis in momenta}
        self.left = writer.relaxed_stress(lambda pair: self.before(pair) - _at_equilibrium(pair))

    def populations(self, central: Callable[[Indices], Expr]) -> list[Expr]:
        """Return the populations that have these central moments."""
        moments = {indices: value for indices in self.basis if (value := central(indices)) != 0}
        populations = []
        for i in range(len(self.basis)):
            slopes: dict[Indices, list[Expr]] = {indices: [] for indices in moments}
            for whole, weight in zip(self.basis, self.inverse.row(i), strict=True):
                for part, rest in _splits(whole) if weight else ():
                    if part in slopes:
                        slopes[part].append(weight * math.prod(self.u[axis] for axis in rest))
            terms = (moments[indices] * sympy.Add(*slope) for indices, slope in slopes.items())
            populations.append(self.writer.density * sympy.Add(*terms))
        return populations

    def before(self, indices: Indices) -> Expr:
        """Return a central moment before collision."""
        writer = self.writer

        def raw(part: Indices) -> Expr:
            if len(part) < 2:
                return self.u[part[0]] if part else sympy.S.One
            return writer.named("raw_", part, writer.moment(part) / writer.density)

        terms = (raw(part) * math.prod(-self.u[axis] for axis in rest) for part, rest in _splits(indices))
        return writer.named("central_", indices, sympy.Add(*terms))

    def after_collision(self, indices: Indices) -> Expr:
        """Return a central moment after collision. Beyond the stress, whose covariance is cs^2 I + P, it is

        - recursive regularized: that of the Gaussian, to first order in P (Malaspinas, arXiv:1505.06900);
        - central-moment: relaxed towards the Maxwellian's (Geier, Greiner and Korvink, Phys. Rev. E 73 (2006) 066705);
        - cumulant: what it comes to when the higher cumulants relax towards 0 (Geier, Schönherr, Pasquali and Krafczyk,
          Comput. Math. Appl. 70 (2015) 507). At the rate 1, that is the moment of the Gaussian.
        """
        if len(indices) < 2:
            return _at_equilibrium(indices)
        if len(indices) == 2 or self.model.name == "cumulant":
            value = _from_cumulants(indices, self._cumulant_after)
        elif self.model.name == "central-moment":
            value = _at_equilibrium(indices)
            if self.model.higher:
                value += self._kept() * (self.before(indices) - value)
        else:
            gaussian = _from_cumulants(indices, self._cumulant_after)
            no_stress = dict.fromkeys(self.left.values(), sympy.S.Zero)
            value = _at_equilibrium(indices) + sum(gaussian.diff(P).xreplace(no_stress) * P for P in no_stress)
        return value if value.is_number else self.writer.named("after_", indices, value)

    def _kept(self) -> Expr:
        assert self.model.higher is not None
        return 1 - self.writer.named("higher", (), self.model.higher)

    def _cumulant_after(self, indices: Indices) -> Expr:
        if len(indices) == 2:
            return _at_equilibrium(indices) + self.left[indices]
        return self._kept() * self._cumulant_before(indices) if self.model.higher else sympy.S.Zero

    def _cumulant_before(self, indices: Indices) -> Expr:
        lower = _from_cumulants(indices, lambda part: self._cumulant_before(part) if part != indices else sympy.S.Zero)
        return self.writer.named("cumulant_", indices, self.before(indices) - lower)


@cache
def _at_equilibrium(indices: Indices) -> Expr:
    """Return a central moment of the Maxwellian, per unit of density."""

    def cumulant(part: Indices) -> Expr:
        return _SOUND_SPEED_SQUARED if len(part) == 2 and part[0] == part[1] else sympy.S.Zero

    return _from_cumulants(indices, cumulant) if indices else sympy.S.One


def _from_cumulants(indices: Indices, cumulant: Callable[[Indices], Expr]) -> Expr:
    """Return a central moment: the sum, over the partitions of its indices, of the product of the parts' cumulants.

    The first cumulant of a central distribution is 0, so no part has just one index.
    """
    terms = []
    for partition in multiset_partitions(len(indices)):
        if min(map(len, partition)) > 1:
            terms.append(math.prod(cumulant(tuple(indices[place] for place in part)) for part in partition))
    return sympy.Add(*terms)


def _splits(indices: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Yield each way to choose some of the indices, with the others. Those are the terms of a product of sums."""
    for chosen in itertools.product((True, False), repeat=len(indices)):
        others = (not each for each in chosen)
        yield tuple(itertools.compress(indices, chosen)), tuple(itertools.compress(indices, others))
