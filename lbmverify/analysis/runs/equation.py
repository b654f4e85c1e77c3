"""Which equation a scheme solves, and so how its time step must shrink with the space step."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

import sympy
from sympy import Expr, Matrix

from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.runs.conservation_law import flux
from lbmverify.analysis.runs.long_waves import LongWaves, diffusion_matrix
from lbmverify.analysis.runs.wave_operator import is_wave_equation, wave_terms
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import parse

Scaling: TypeAlias = Literal["acoustic", "diffusive"]
TIME_POWERS: dict[Scaling, int] = {"acoustic": 1, "diffusive": 2}
"""Δt is Δx to this power, over the lattice velocity."""
TIME_STEPS: dict[Scaling, str] = {"acoustic": "Δt ∝ Δx", "diffusive": "Δt ∝ Δx²"}


@dataclass(frozen=True)
class TargetEquation:
    """What the long waves of a scheme obey."""

    kind: Literal["transport", "diffusion", "wave", "flow"]
    """A flow carries sound, and its momentum along the boundary diffuses. A wave equation has u_tt."""
    sides: tuple[tuple[Expr, Expr], ...]
    """The left and the right side of each equation, in symbols such as u_t and u_xx. For a flow, that of the shear."""


@lru_cache(maxsize=64)
def equation_of(scheme: Scheme) -> TargetEquation:
    """Return the equation, from the branch of the dispersion relation through z = kappa = 1.

    With z = exp(τ) and kappa = exp(ε), that branch is τ = a ε + D ε² + ... The scheme transports if a is not zero, and
    otherwise diffuses if D is not. If two branches meet there in a Jordan block, the equation has two time derivatives.
    """
    program = scheme.program
    if any(value != 0 for value in scheme.wave_vector.values()):
        raise NotApplicable("the equation is derived for solutions that are uniform along the boundary")
    moments = list(program.conserved)
    if is_wave_equation(scheme):
        return TargetEquation("wave", (_wave_equation(scheme),))
    shear = shear_moment(scheme)
    if shear is not None:
        return TargetEquation("flow", (_shear_equation(at_rest(scheme), shear),))
    slopes = Matrix(flux(scheme)).jacobian(moments) * Matrix([symbol(f"{name}_x") for name in moments])
    if all(map(is_zero, slopes)) and (is_linear(scheme) or program.about):
        form = linear_form(scheme)
        diffusivities = (form.lattice_velocity * diffusion_matrix(form)).applyfunc(sympy.factor)
        if any(each != 0 for each in diffusivities):
            rates = [symbol(f"{name}_t") for name in moments]
            spreading = diffusivities * Matrix([symbol(f"{name}_xx") for name in moments])
            return TargetEquation("diffusion", tuple(zip(rates, spreading, strict=True)))
    sides = ((symbol(f"{name}_t") + slope, sympy.S.Zero) for name, slope in zip(moments, slopes, strict=True))
    return TargetEquation("transport", tuple(sides))


def declared_scaling(scheme: Scheme) -> Scaling:
    """Return the scaling of a claim that gives none: that of the scheme's file, or else the acoustic one."""
    return scheme.definition.scaling or "acoustic"


def natural_scaling(scheme: Scheme) -> Scaling:
    """Return the scaling of the scheme's file, or else that of its equation."""
    return scheme.definition.scaling or ("diffusive" if kind_of(scheme) in ("diffusion", "flow") else "acoustic")


def diffuses(scheme: Scheme) -> bool:
    """Return whether one quantity was found to diffuse by itself: a scalar, or the shear of a flow lattice."""
    kind = kind_of(scheme)
    return kind == "flow" or (kind == "diffusion" and len(scheme.program.conserved) == 1)


def kind_of(scheme: Scheme) -> str | None:
    """Return the kind of the scheme's equation, if one was found."""
    try:
        return equation_of(scheme).kind
    except NotApplicable:
        return None


def shear_moment(scheme: Scheme) -> int | None:
    """Return which conserved moment is a momentum along the boundary, if the scheme is a flow lattice."""
    program = scheme.program
    if not program.is_lattice or not program.about:
        return None
    along = [velocity.along[0] for velocity in program.velocities]
    momentum = sum(speed * name for speed, name in zip(along, program.components, strict=True))
    for index, moment in enumerate(program.conserved.values()):
        if momentum != 0 and not (scheme.substituted(moment) / momentum).cancel().has(*program.components):
            return index
    return None


def at_rest(scheme: Scheme) -> Scheme:
    """Return a flow lattice whose base state has no momentum: no moment that changes sign with the velocities."""
    program, about = scheme.program, dict(scheme.definition.about)
    uniform = dict.fromkeys(program.components, sympy.S.One)
    momenta = [name for name, each in program.conserved.items() if is_zero(scheme.substituted(each).xreplace(uniform))]
    kept = sympy.Tuple(program.lattice_velocity, *(each for name, each in program.about.items() if name not in momenta))
    for name in momenta:
        speeds = [factor for factor in sympy.Mul.make_args(program.about[name]) if factor.is_Symbol]
        speeds = [speed for speed in speeds if not kept.has(speed)]
        if len(speeds) == 1:  # a parameter, as in rho0*U, which the rules may read too
            scheme = scheme.at({speeds[0].name: 0})
        about[name.name] = parse("0")
    resting = scheme.changed(about=about)
    try:
        linear_form(resting)
    except InputError:
        advice = "Set the speed of each side to 0, or let its rule read that as a datum"
        raise NotApplicable(f"the scheme's rules do not keep a fluid at rest. {advice}") from None
    return resting


def _shear_equation(scheme: Scheme, moment: int) -> tuple[Expr, Expr]:
    form = linear_form(scheme)
    name = form.moment_names[moment]
    diffusivity = sympy.factor(form.lattice_velocity * LongWaves(form.stencil, form, moment).rate(2))
    return symbol(f"{name}_t"), diffusivity * symbol(f"{name}_xx")


def _wave_equation(scheme: Scheme) -> tuple[Expr, Expr]:
    (terms,), (name,) = wave_terms(scheme, 0), scheme.program.conserved
    whole = sympy.Add(*(weight * derivative for weight, derivative in terms))
    across, left = whole.as_independent(symbol(f"{name}_tt"), symbol(f"{name}_tx"), as_Add=True)
    return left, -across
