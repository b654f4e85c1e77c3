"""The keys of a scheme file, and where to find one by its name."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import PositiveInt, field_validator

from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.document import BACKSLASH_ADVICE, location_of
from lbmverify.scheme.validation import Expression, Model, Name, Rule, Verbatim

BUILTIN_DIRECTORY = Path(__file__).parent / "builtin"

SideRules = dict[Name, Expression | list[Expression]] | list[Rule]


class TwoRates(Model):
    """The rates of a collision with two relaxation times."""

    even: Expression
    """For the part that a population shares with its opposite."""
    odd: Expression


class Moment(Model):
    """A moment that the collision doesn't conserve."""

    moment: Expression
    """A linear combination of the populations."""
    equilibrium: Expression | None = None
    """A formula in the conserved moments. The default is this moment of the scheme's `equilibrium`."""
    rate: Expression | None = None


class CollisionModel(Model):
    """A collision for a lattice that conserves density and momentum."""

    name: Literal["regularized", "recursive-regularized", "central-moment", "cumulant"]
    shear: Expression
    """The rate of the stress, which sets the viscosity."""
    bulk: Expression | None = None
    """The rate of its trace. The default is `shear`."""
    higher: Expression | None = None
    """The rate of all higher central moments or cumulants. The default is 1."""


class Definition(Model):
    """A lattice scheme (with `velocities`) or a finite-difference scheme (with `bulk`)."""

    format: Literal["1"] = "1"
    """The version of this file format."""
    extends: Verbatim | list[Verbatim] = []
    """Built-in names or relative paths. Later ones, and then this file, replace entries by key."""
    description: str = ""
    reference: str = ""
    """Where the scheme was published."""
    parameters: dict[Name, Expression] = {}
    """Default values. One may depend on others."""
    let: dict[Verbatim, Expression] = {}
    """Named formulas, with or without arguments."""
    lattice_velocity: Expression | None = None
    """The space step over the time step. The default is 1."""
    scaling: Literal["acoustic", "diffusive"] | None = None
    """Whether the time step goes like the space step or like its square. By default `analyze` derives that."""
    velocities: dict[Name, Expression | list[Expression]] = {}
    """Nodes per step of each population: a whole number, or in 2D and 3D a list that starts across the boundary."""
    tangential: Name | list[Name] | None = None
    """The name of the wave number along a flat boundary, or in 3D a list of two."""
    conserved: dict[Name, Expression] = {}
    incompressible: bool = False
    """Tells a rule for any lattice that the velocity is the momentum itself, not the momentum over the density."""
    components: list[Name] = []
    """Makes a system of a scalar lattice scheme, with one copy of it for each of these conserved quantities."""
    flux: Expression | dict[Name, Expression] | list[Expression] | None = None
    equilibrium: dict[Name, Expression] = {}
    collision: dict[Name, Expression] = {}
    relaxation: Expression | TwoRates | None = None
    """In place of `collision`: one rate (BGK), or an even and an odd one (TRT)."""
    moments: dict[Name, Moment] = {}
    """In place of `collision`: the moments that relax, each with its equilibrium and rate."""
    collision_model: CollisionModel | None = None
    """In place of `collision`: a regularized, central-moment or cumulant collision, by name."""
    force: dict[Name, Expression] = {}
    """What each step adds to a conserved moment at every node: a body force, or a scalar's source."""
    forcing: dict[Name, Expression] = {}
    """In place of Guo's scheme: what the force adds to each population, after the collision without it."""
    bulk: Rule | list[Rule] = []
    """The recurrence of a finite-difference scheme, one for each unknown."""
    periodic: bool = False
    left: SideRules | Verbatim = []
    """Rules, or the built-in name or relative path of a file that has a `boundary`."""
    right: SideRules | Verbatim = []
    wall_offset: dict[Literal["left", "right"], Expression] = {}
    """How many nodes beyond its last one a side's condition is meant to hold. Exact data are taken there."""
    boundary: list[Rule] = []
    """A rule for any lattice and either side. A side that this file doesn't give takes it."""
    max_speed: PositiveInt | None = None
    """The largest speed across the boundary for which `boundary` is right."""
    start: list[Rule] = []
    """First values of the boundaries' memory, or first steps of a finite-difference scheme."""
    sources: list[Rule] = []
    about: dict[Name, Expression] = {}
    """The state about which a nonlinear scheme is linearised."""
    data: dict[Name, Expression] = {}
    """Boundary data by name, with their values at that state."""

    @field_validator("tangential")
    @classmethod
    def _check_wave_numbers(cls, names: str | list[str]) -> str | list[str]:
        if isinstance(names, list) and (len(names) not in (1, 2) or len(set(names)) < len(names)):
            raise ValueError("should be one name, or two different ones")
        return names

    @property
    def wave_numbers(self) -> list[str]:
        """The names in `tangential`, one for each axis along the boundary."""
        if self.tangential is None:
            return []
        return self.tangential if isinstance(self.tangential, list) else [self.tangential]

    @property
    def bulk_rules(self) -> list[Rule]:
        return self.bulk if isinstance(self.bulk, list) else [self.bulk]


@cache
def builtin_files() -> Mapping[str, Path]:
    """Return the built-in scheme files by name."""
    return {path.stem: path for path in sorted(BUILTIN_DIRECTORY.rglob("*.yaml"))}


def rule_names() -> list[str]:
    """Return the names of the built-in boundary rules for any lattice."""
    return sorted(name for name, path in builtin_files().items() if path.parent.name == "rules")


def find_scheme(name: str, directory: Path) -> Path:
    """Return the file that a built-in name, or a path relative to `directory`, stands for."""
    builtins = builtin_files()
    if name in builtins:
        return builtins[name]
    path = directory / name.replace("\\", "/")
    try:
        if path.is_file():
            return path.resolve()
        nearby = [str(Path(name).with_name(other.name)) for other in path.parent.glob("*.y*ml")]
    except (OSError, ValueError):
        nearby = []
    if re.search(r"[\0-\x1f]", name):
        raise InputError(f"{str(name)!r} is not a file; {BACKSLASH_ADVICE}", location_of(name))
    stem, _, _ = name.rpartition(".")
    advice = suggestion(stem, builtins) if stem in builtins else suggestion(name, [*builtins, *nearby])
    raise InputError(f"'{name}' is neither a built-in scheme nor a file{advice}", location_of(name))
