"""Identities in the entries of the one-step matrix and of its resolvent at a point z."""

import sympy

from lbmverify.algebra.algebraic.numbers import decimal
from lbmverify.claims.fields import Expect
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.claims.spellings import counted_from_zero
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.formulas.conditions import defined_value, equal_at
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice
from lbmverify.kinds.spectra.matrix_scope import matrix_scope
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression


class Setting(MatrixChoice):
    z: Expression
    """The point at which the resolvent is taken. Formulas call it z."""
    tolerance: Expression = parse("1e-10")
    """How far apart the two sides in `close` may be."""


class Identities(Expect):
    equal: dict[Expression, Expression] = {}
    """Each key has exactly the value of its formula."""
    close: dict[Expression, Expression] = {}
    """Each key is within `tolerance` of its formula. It serves for a limit in J, and for sums over eigenvalues."""


def check(case: Case[Setting, Identities]) -> Finding:
    scope, expect = matrix_scope(case, case.scope.value(case.given.z)), case.expect
    for formula in (side for pair in expect.equal.items() for side in pair):
        if _reads_eigenvalues(scope, formula):
            raise InputError("eigenvalues are rounded, so compare them under 'close'", formula.location)
    equal = [equal_at(scope, left, right) for left, right in expect.equal.items()]
    return all_of([*equal, *(_close(case, scope, left, right) for left, right in expect.close.items())])


def _reads_eigenvalues(scope: Scope, formula: Formula) -> bool:
    formulas = [formula, *(macro.body for macro in scope.macros.values())]
    indexed = {node.text for each in formulas for node in each.tree.walk() if node.op == "index"}
    return any(counted_from_zero(name, [])[0] == "eigenvalues" for name in indexed)


def _close(case: Case[Setting, Identities], scope: Scope, left: Formula, right: Formula) -> Finding:
    values = [defined_value(scope, formula) for formula in (left, right)]
    tolerance, expected = float(case.scope.value(case.given.tolerance)), f"{left} ≈ {right}"
    if None in values:
        return Finding(False, Evidence.MEASURED, expected, "undefined", right.location)
    first, second = (complex(sympy.N(value, 30)) for value in values)
    holds = abs(first - second) <= tolerance
    found = f"within {tolerance:g}" if holds else " against ".join(map(decimal, (first, second)))
    return Finding(holds, Evidence.MEASURED, expected, found, right.location)


KIND = Kind(Setting, Identities, check, variables=("J",), searches=5)
