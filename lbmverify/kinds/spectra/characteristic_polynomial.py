"""Exact facts about det(zI - E): its values, the multiplicities of its roots, and equations that they solve."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.quotient_ring import KAPPA, Z
from lbmverify.analysis.spectra.mesh.characteristic import characteristic_formula
from lbmverify.analysis.spectra.mesh.equations import eigenvalues_solve, multiplicity, pencil_determinant, vanishes
from lbmverify.claims.fields import Expect, Printed
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.claims.proofs import by_identity
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, mesh_of
from lbmverify.scheme.matrices import step_matrix
from lbmverify.scheme.scope import Function, Scope
from lbmverify.scheme.validation import Expression


class Facts(Expect):
    equal: dict[Expression, Expression] = {}
    """Formulas in z that are equal. They may use the polynomials chi(z), chi_own(z), chi_fd(z) and pencil(z)."""
    values: dict[Expression, Printed] = {}
    """det(zI - E) at each z, to the digits written."""
    multiplicities: dict[Expression, Expression] = {}
    """The exact multiplicity of each eigenvalue, which is 0 for a number that is none."""
    solves: dict[Expression, Expression] = {}
    """Formulas in z and kappa that are equal at each eigenvalue but 0, with each root kappa of the bulk there."""


Check = tuple[Finding, list[Expr]]
"""A finding, and formulas that must be defined for it to hold at particular values of the parameters."""


def _scope(case: Case[MatrixChoice, Facts]) -> Scope:
    points = mesh_of(case)

    def function(polynomial: Callable[[], Any]) -> Function:
        formula = cache(polynomial)
        return Function(1, lambda z: substituted(formula(), {Z: z}))

    functions = {
        "chi": function(lambda: characteristic_formula(chosen_form(case), points)),
        "chi_own": function(lambda: characteristic_formula(chosen_form(case, "own"), points)),
        "chi_fd": function(lambda: characteristic_formula(chosen_form(case, "fd"), points)),
        "pencil": function(lambda: pencil_determinant(chosen_form(case), points)),
    }
    return replace(case.scope, functions=functions).including({"z": Z, "kappa": KAPPA})


def _checks(case: Case[MatrixChoice, Facts]) -> Iterator[Check]:
    scope, expect, form, points = _scope(case), case.expect, chosen_form(case), mesh_of(case)
    for left, right in expect.equal.items():
        sides = [scope.value(left), scope.value(right)]
        holds = vanishes(sides[0] - sides[1])
        found = "identical" if holds else "they differ"
        yield Finding(holds, Evidence.CERTIFIED, f"{left} = {right}", found, right.location), sides
    for point, digits in expect.values.items():
        value = sympy.expand(scope.functions["chi"].apply(case.scope.value(point)))
        if not (value.is_number and value.is_real):
            raise Inconclusive(f"det(zI - E) at z = {point} is not one real number")
        rounded = Fraction(*sympy.Rational(value if value.is_Rational else value.evalf(60)).as_numer_denom())
        found = str(value.evalf(digits.width + 2))
        yield Finding(digits.matches(rounded), Evidence.CERTIFIED, f"χ({point}) = {digits}", found, digits.location), []
    for point, count in expect.multiplicities.items():
        root, expected = case.scope.value(point), case.scope.integer(count)
        times, factors = multiplicity(form, points, root)
        words = f"multiplicity {expected} at z = {point}", f"multiplicity {times}"
        yield Finding(times == expected, Evidence.CERTIFIED, *words, count.location), [root, *map(_reciprocal, factors)]
    for left, right in expect.solves.items():
        difference = scope.value(left) - scope.value(right)
        holds, leading = eigenvalues_solve(form, points, difference)
        words = f"the eigenvalues solve {left} = {right}", "they do" if holds else "one does not"
        yield Finding(holds, Evidence.CERTIFIED, *words, right.location), [difference, *map(_reciprocal, leading)]


def _reciprocal(value: Expr) -> Expr:
    return 1 / factored(value) if value.free_symbols else sympy.S.One


def check(case: Case[MatrixChoice, Facts]) -> Finding:
    return all_of(finding for finding, _ in _checks(case))


def _formulas(case: Case[MatrixChoice, Facts], checks: list[Check]) -> list[Expr]:
    uses_fd = any("chi_fd" in str(text) for text in (case.expect.equal, case.expect.solves, case.macros))
    forms = [chosen_form(case), *([chosen_form(case, "fd")] if uses_fd else [])]
    entries = {entry for form in forms for entry in step_matrix(form, mesh_of(case)).entries.values()}
    return [*entries, *(formula for _, formulas in checks for formula in formulas)]


def prove(case: Case[MatrixChoice, Facts]) -> Finding | Unproved:
    checks = list(_checks(case))
    return by_identity(lambda _: all_of(finding for finding, _ in checks), lambda _: _formulas(case, checks))(case)


KIND = Kind(MatrixChoice, Facts, check, prove, variables=("J",), searches=5)
