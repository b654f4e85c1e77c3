"""Where a wall is and how much it slips, from the steady solutions of the linear form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import sympy
from sympy import Expr, ImmutableMatrix, Matrix

from lbmverify.algebra.arithmetic import chosen, compared, substituted
from lbmverify.algebra.decide.logic import Condition, negation
from lbmverify.algebra.dependence import solved
from lbmverify.algebra.identities import is_true, is_zero, singular
from lbmverify.algebra.points import Point
from lbmverify.algebra.region import Region
from lbmverify.algebra.switches import SWITCHES, choices
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.walls.layers import Layer, decaying_layers, with_roots
from lbmverify.analysis.consistency.walls.sector import Sector
from lbmverify.analysis.consistency.walls.strip import BoundaryStrip
from lbmverify.analysis.runs.equation import at_rest, shear_moment
from lbmverify.analysis.runs.long_waves import LongWaves
from lbmverify.analysis.runs.wave_operator import is_wave_equation
from lbmverify.errors import Inconclusive, InputError, NotApplicable, suggestion
from lbmverify.scheme.document import location_of
from lbmverify.scheme.forces import force_name, with_force_parameters
from lbmverify.scheme.linear import HalfLine, LinearForm
from lbmverify.scheme.linearisation import forced_form, is_linear
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Datum, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import parse

SPEED = "speed"
"""The parameter by which a scheme file says how fast the fluid moves."""

_EVERYWHERE = Region()


class NoWall(NotApplicable):
    """The boundary has a steady uniform state of any value, as an outlet or an insulated side has."""


@dataclass(frozen=True)
class SteadyWall:
    """What a wall does to steady profiles. Lengths are in nodes, and times in steps."""

    moment: str
    """The momentum along the wall, or the one conserved quantity."""
    position: Expr
    """The distance beyond the last node at which a linear profile u takes the wall's value."""
    slip: Expr
    """-8 u/u'' at that position, for the parabola u that a uniform force drives."""
    viscosity: Expr
    """For a scalar, its diffusivity."""
    valid: Condition
    """The values of the symbols for which this was derived."""


def steady_wall(
    scheme: Scheme, side: Side, moment: str | None = None, region: Region = _EVERYWHERE, near: Point | None = None
) -> SteadyWall:
    """Return the wall on one side, for a fluid at rest. Parameters may be symbols, which stay inside `region`.

    Away from the wall, the steady profiles are 1, j and, under a force F, j²/2. Their populations are the first three
    terms of the Chapman-Enskog series. The boundary rows, with data of zero, then fix the constants in

        u = j + a + layers,   u = j²/2 + b + F/2 + layers.

    So the position is a, and the slip is -8 (a²/2 + b + F/2). A lattice scheme counts half of the force in u, and a
    finite-difference scheme none. The solutions are exhibited, and a left null vector shows that a and b are unique.
    Which layers decay is decided at the values `near`, and `valid` says how far that choice holds.
    """
    near = near or typical_point(scheme, region)
    branches = _profiles_by_branch(*resting(scheme, moment), side, region)
    walls = [(profiles.wall(near), condition) for profiles, condition in branches]
    if len(walls) == 1:
        return walls[0][0]

    def joined(key: str) -> Expr:
        *first, (last, _) = [(getattr(wall, key), condition) for wall, condition in walls]
        return chosen([*first, (last, sympy.true)])

    valid = sympy.Or(*(sympy.And(condition, wall.valid) for wall, condition in walls))
    return SteadyWall(walls[0][0].moment, joined("position"), joined("slip"), joined("viscosity"), valid)


@lru_cache(maxsize=64)
def resting(scheme: Scheme, name: str | None = None) -> tuple[Scheme, int]:
    """Return the scheme at rest, with a parameter for a force that is zero, and which moment has the profile."""
    moments = [each.name for each in scheme.program.conserved]
    if name is not None and name not in moments:
        raise InputError(f"'{name}' is not a conserved moment{suggestion(name, moments)}", location_of(name))
    if scheme.definition.periodic:
        raise NotApplicable("the scheme is periodic, so it has no wall")
    if is_wave_equation(scheme):
        raise NotApplicable("nothing diffuses in a wave equation, so it settles on no profile")
    still = [parameter for parameter in (SPEED, *scheme.wave_vector) if parameter in scheme.defaults]
    still = [parameter for parameter in still if not scheme.program.lattice_velocity.has(symbol(parameter))]
    scheme = scheme.unforced().at(dict.fromkeys(still, 0))
    if len(moments) > 1 and not scheme.program.about and is_linear(scheme, by_branches=True):
        scheme = scheme.changed(about=dict.fromkeys(moments, parse("0")))
    shear = shear_moment(scheme) if len(moments) > 1 else None
    if shear is not None:
        scheme = at_rest(scheme)
    elif len(moments) > 1 and name is None:
        raise NotApplicable("a wall is derived for one conserved quantity, or for a flow's momentum along it")
    moment = (shear or 0) if name is None else moments.index(name)
    return _ready_for_force(scheme, moments[moment]), moment


def _ready_for_force(scheme: Scheme, moment: str) -> Scheme:
    definition = scheme.definition
    if moment in definition.force:
        return scheme
    try:
        forced = with_force_parameters(definition.model_copy(update={"force": definition.force | {moment: parse("0")}}))
        scheme = scheme.changed(parameters=forced.parameters, force=forced.force, bulk=forced.bulk)
        _ = scheme.program
    except InputError as fault:
        raise NotApplicable(f"the scheme has no force on {moment}, and can't be given one: {fault.message}") from None
    return scheme


def typical_point(scheme: Scheme, region: Region) -> Point:
    """Return values for the symbols: a point of the region, or else those of the scheme's file, or else 1/2."""
    point = {name: sympy.S.Half for value in scheme.parameters.values() for name in value.free_symbols}
    point |= {symbol(name): value for name, value in replace(scheme, settings={}).parameters.items()}
    for inner in region.inner_points(1) if region.variables else ():
        point |= inner
    return point


def bulk_response(scheme: Scheme, moment: int, side: Side) -> tuple[Expr, Expr]:
    """Return the viscosity of a scheme at rest, and the u'' of the parabola under a force of 1.

    That is -1/viscosity on a lattice. A recurrence with several time levels may add up its source otherwise.
    """
    ((profiles, _),) = _profiles_by_branch(scheme, moment, side, _EVERYWHERE)
    return profiles.viscosity, 1 / profiles.force


@lru_cache(maxsize=64)
def _profiles_by_branch(scheme: Scheme, moment: int, side: Side, region: Region) -> list[tuple["_Profiles", Condition]]:
    force = force_name(list(scheme.program.conserved)[moment])
    form, push = forced_form(scheme, force)
    counted = sympy.S.Half if scheme.program.is_lattice else sympy.S.Zero
    return [
        (_Profiles(line, own_form, moment, own_push, Datum(force), counted), condition)
        for condition, line, own_form, own_push in _branches(form, side, push, region)
    ]


def _branches(
    form: LinearForm, side: Side, push: ImmutableMatrix, region: Region
) -> Iterator[tuple[Condition, HalfLine, LinearForm, ImmutableMatrix]]:
    """Yield the problem for each way in which the parameters can decide an `if` or an `abs`, after its condition."""
    line = form.half_line(side)
    rows = line.boundary
    matrices = [push, form.equilibrium, rows.matrix, *rows.data.values(), *line.stencil.values()]
    switches = {switch for matrix in matrices for switch in matrix.atoms(*SWITCHES) if switch.free_symbols}
    # All entries switch on the same few conditions, so it is those that are tried, and not the entries.
    ways: list[tuple[Condition, dict[Expr, Expr]]] = [(sympy.true, {})]
    for switch in sorted(switches, key=sympy.default_sort_key):
        ways = [(part, taken | more) for where, taken in ways for part, more in choices([switch], where)]
        ways = [(part, taken) for part, taken in ways if region.find(part) is not None]
    for condition, taken in ways:
        data = {datum: _taking(column, taken) for datum, column in rows.data.items()}
        boundary = replace(rows, matrix=_taking(rows.matrix, taken), data=data)
        stencil = {offset: _taking(block, taken) for offset, block in line.stencil.items()}
        own_form = replace(form, equilibrium=_taking(form.equilibrium, taken))
        yield condition, replace(line, stencil=stencil, boundary=boundary), own_form, _taking(push, taken)


def _taking(matrix: ImmutableMatrix, branches: dict[Expr, Expr]) -> ImmutableMatrix:
    """Return a matrix with one branch of each switch. A branch may hold further switches."""
    while matrix.has(*branches):
        matrix = matrix.xreplace(branches)
    return matrix


class _Profiles:
    """What a step changes near the boundary in the uniform, the linear and the parabolic profile."""

    def __init__(
        self, line: HalfLine, form: LinearForm, moment: int, push: Matrix, force: Datum, counted: Expr
    ) -> None:
        """`counted` is the part of the force that counts in u."""
        self.name, self.counted = form.moment_names[moment], counted
        self._without_layers: SteadyWall | None = None
        sector = Sector(line, [form.equilibrium[:, moment], push], force)
        others = [form.equilibrium[:, other] for other in range(form.equilibrium.cols) if other != moment]
        uniform_states = [sector.coordinates * state for state in others if sector.holds(state)]
        line, push = sector.line, sector.coordinates * push
        form = replace(
            form,
            components=form.components[: line.size],
            moments=line.moments,
            equilibrium=sector.coordinates * form.equilibrium,
        )
        self.line, self.strip = line, BoundaryStrip(line)
        waves = LongWaves(line.stencil, form, moment)
        if not is_zero(waves.rate(1)):
            carried = f"{self.name} is carried across the boundary, by {written(-waves.rate(1))} nodes in a step"
            raise NotApplicable(f"{carried}, and a wall is derived where that speed is 0")
        self.viscosity, uniform = waves.rate(2), waves.shape(0)
        if is_zero(self.viscosity):
            raise NotApplicable(f"{self.name} does not diffuse, so a force drives no steady parabola")

        # The parabola grows by viscosity*uniform in a step. The force makes up for that, and shifts the populations.
        symbol_at_one = sum(line.stencil.values(), -sympy.eye(line.size))
        system = Matrix.vstack(symbol_at_one.row_join(push), form.moments.row_join(sympy.zeros(form.moments.rows, 1)))
        balance = solved(system, (-self.viscosity * uniform).col_join(sympy.zeros(form.moments.rows, 1)))
        if balance is None:
            raise NotApplicable(f"the force adds nothing to {self.name}")
        shift, self.force = balance[:-1, :], balance[-1]
        self.bulk_terms = [*waves.shape(1), *waves.shape(2), *balance]

        strip, rows = self.strip, line.boundary
        self.change = strip.step - strip.kept
        pushed = strip.state(lambda node: push)[: self.change.rows, :]
        pushed[: rows.matrix.rows, :] = rows.data[force]
        self.linear = self.change * strip.state(lambda node: waves.at_node(node, 1))
        self.parabola = self.change * strip.state(lambda node: waves.at_node(node, 2) + shift) + self.force * pushed
        self.constants = [self._uniform_change(state) for state in (*uniform_states, uniform)]

    def _uniform_change(self, state: Matrix) -> Matrix:
        return self.change * self.strip.state(lambda node: state)

    def wall(self, near: Point) -> SteadyWall:
        if self._without_layers:
            return self._without_layers
        layers, decaying = decaying_layers(self.line, near)
        wall = self._with_layers(layers, decaying)
        if not layers and decaying is sympy.true:  # so it is the same near any point
            self._without_layers = wall
        return wall

    def _with_layers(self, layers: Sequence[Layer], decaying: Condition) -> SteadyWall:
        solutions = self._solutions(layers)
        if solutions is None:
            raise Inconclusive(f"no steady profile was found that the {self.line.side} boundary keeps")
        linear, parabola, _ = solutions
        position = linear[-1]
        slip = -8 * (position**2 / 2 + parabola[-1] + self.counted * self.force)

        roots = {layer.kappa: layer.root for layer in layers}
        terms = [*self.bulk_terms, *(entry for solution in solutions for entry in solution)]
        powers = {power for term in terms for power in term.atoms(sympy.Pow) if power.exp.is_negative}
        divisors = {substituted(power.base, roots) for power in powers} | {sympy.numer(self.viscosity)}
        defined = [compared(divisor, "!=", sympy.S.Zero) for divisor in divisors]
        valid = sympy.And(decaying, negation(singular(roots.values())), *defined)
        if not valid.free_symbols and not is_true(valid, {}):
            raise Inconclusive(f"with its layers, the steady problem of the {self.line.side} boundary is singular")
        return SteadyWall(self.name, with_roots(position, roots), with_roots(slip, roots), self.viscosity, valid)

    def _solutions(self, layers: Sequence[Layer]) -> tuple[Matrix, Matrix, Matrix] | None:
        """Return what to add to the linear profile and to the parabola, and the weights that single out the constant.

        The unknowns are the first entries of the state, the layers, and the uniform states. This moment's is the last.
        """
        system = Matrix.hstack(self.change[:, : self.strip.finite], *map(self._layer_change, layers), *self.constants)
        weights = solved(system.T, sympy.eye(system.cols)[:, -1])
        if weights is None:
            raise NoWall(f"the {self.line.side} boundary is no wall: it leaves the value of {self.name} free")
        linear, parabola = solved(system, -self.linear), solved(system, -self.parabola)
        return None if linear is None or parabola is None else (linear, parabola, weights)

    def _layer_change(self, layer: Layer) -> Matrix:
        """The rows beyond the boundary's own are those of the bulk, which vanish once kappa is its root."""
        own = self.line.boundary.matrix.rows
        change = self.change[:own, :] * self.strip.state(layer.at_node)
        return change.col_join(sympy.zeros(self.change.rows - own, 1))
