"""Read what claims on a scheme's recurrences have in common: the flux, places such as u[1, 0], and derivatives."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

import sympy
from sympy import Expr

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.modified.derivatives import DX, derivative_symbol, space_derivative
from lbmverify.analysis.consistency.modified.equations import HIGHEST_ORDER
from lbmverify.analysis.runs.equation import Scaling, declared_scaling
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Given
from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.program import TIME
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Function, Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.vocabulary import NODE, POINTS, Vocabulary, side_of


class WhichFlux(Given):
    flux: Literal["own", "any"] = "own"
    """With `any`, the claim is for every flux: `flux` is an unknown function, in the scheme too."""


class Linearisable(WhichFlux):
    linearised: bool = False
    """Whether the claim is on a small perturbation of the state in `about`."""
    scaling: Scaling | None = None
    """Whether Δt is Δx or Δx², over the lattice velocity. By default that of the scheme's file, or else `acoustic`."""


def scaling_of(case: Case[Any, Any]) -> Scaling:
    """Return the scaling of a case whose `given` is a `Linearisable`."""
    given: Linearisable = case.given
    return given.scaling or declared_scaling(case.scheme)


def chosen_scheme(case: Case[Any, Any]) -> Scheme:
    """Return the scheme of a case whose `given` is a `WhichFlux`."""
    if case.given.flux == "own":
        return case.scheme
    if not case.scheme.program.flux:
        raise InputError("'flux: any' needs a scheme that declares its 'flux'", case.scheme.location)
    return case.scheme.with_unknown_flux()


class Reader:
    """Gives the formulas of a case their meaning for one scheme."""

    def __init__(self, case: Case[Any, Any], scheme: Scheme) -> None:
        self.program = program = scheme.program
        self.vocabulary = Vocabulary(scheme.definition, scheme.location, scheme.values, scheme.unknown_flux)
        self.moments = list(map(str, program.conserved))
        fluxes = (self.vocabulary.function(sympy.expand(scheme.substituted(flux))) for flux in program.flux)
        functions = dict(zip(self.vocabulary.constants.functions, fluxes, strict=True))
        self.scope = replace(case.scope, functions=functions)

    def place(self, target: Formula) -> Place:
        """Return the place that a value such as u[n+1, j], u[n+1, J-1] or u[2, 0] stands for."""
        try:
            if target.tree.op != "index" or len(target.tree.args) != 2:
                raise InputError(f"write a value with its time and node, such as {self.moments[0]}[n+1, 0]")
            time, node = self.indexed_scope().indices(target)
            step = None if time.has(TIME) else self.vocabulary.absolute_time(time)
            if (step is None and time != TIME + 1) or (step is not None and step < 1):
                raise InputError(f"the time of {target} should be n+1, or a step from 1 on")
            if node.has(NODE) and node != NODE:
                raise InputError(f"the node of {target} should be j, or one near a boundary such as 0 or J-1")
            place = Place(self.moment(target.tree.text), None if node == NODE else side_of(node), step=step)
            if place.side and not self.program.step.boundaries:
                raise InputError(f"the scheme is periodic, so {target} is at no boundary")
            return replace(place, node=self.node(node, place))
        except InputError as error:
            raise InputError(error.message, error.location or target.location) from None

    def moment(self, name: str) -> str:
        if name not in self.moments:
            raise InputError(f"'{name}' is not a conserved moment{suggestion(name, self.moments)}")
        return str(name)

    def node(self, index: Expr, place: Place) -> int:
        """Return a node's offset from j, or its distance from the side of `place`."""
        if place.side is None:
            return self.vocabulary.offset(index, NODE, "a node such as j-1, j or j+1")
        if (distance := self.vocabulary.distance(index, place.side)) < 0:
            raise InputError(f"the node {index} is outside the mesh")
        return distance

    def indexed_scope(self) -> Scope:
        return self.scope.including({"n": TIME, "j": NODE, "J": POINTS})

    def differential(self, formula: Formula) -> Expr:
        """Return a formula in dx, the moments and the data, their derivatives such as u_t and u_xx, and ddx(...)."""
        names = [DX, *(symbol(f"{moment}_t") for moment in self.moments)]
        names += [*_derivatives(self.moments, "x"), *_derivatives(self.program.data, "t")]
        of_waves = ["tt", *("t" + "x" * order for order in range(1, HIGHEST_ORDER + 2))]
        further = (f"{moment}_{variables}" for moment in self.moments for variables in of_waves)
        names += [symbol(name) for name in further if name not in self.scope.names and name not in self.scope.macros]
        functions = {**self.scope.functions, "ddx": Function(1, lambda part: space_derivative(part, self.moments))}
        return replace(self.scope.including({name.name: name for name in names}), functions=functions).value(formula)


def _derivatives(names: Iterable[str], variable: str) -> list[Expr]:
    return [derivative_symbol(name, variable, order) for name in names for order in range(HIGHEST_ORDER + 2)]
