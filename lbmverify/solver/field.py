"""Run a scheme in its own dimension: between its two sides, and periodic along them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from sympy import Expr, Symbol

from lbmverify.errors import NotApplicable
from lbmverify.scheme.program import Step
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.compiled import FloatingSimulation
from lbmverify.solver.numeric import NumericFormulas


class FieldSimulation(FloatingSimulation):
    """A run in floating point on `state[i, x, y]` or `state[i, x, y, z]`, by NumPy.

    It takes `state[i, j]` too, which is uniform along the sides. Data are uniform along them in either case.
    """

    TAKES_FIELDS = True

    def run(self, step: Step, steps: int) -> int:
        self.interpret(step)
        return 1

    def evaluate_all(self, formulas: Iterable[Expr], values: Mapping[Symbol, Any]) -> list[Any]:
        return _together(self.scheme, tuple(formulas), self.state.ndim > 2)(values)

    def evaluate(self, formula: Expr, values: Mapping[Symbol, Any]) -> Any:
        return values[formula] if formula in values else self.evaluate_all([formula], values)[0]


@lru_cache(maxsize=256)
def _together(scheme: Scheme, formulas: tuple[Expr, ...], in_space: bool) -> NumericFormulas:
    for name in scheme.program.wave_numbers if in_space else ():
        if any(formula.has(name) for formula in formulas):
            raise NotApplicable(f"a formula uses {name} itself, so the scheme cannot be run in space")
    return NumericFormulas(map(scheme.substituted, formulas))
