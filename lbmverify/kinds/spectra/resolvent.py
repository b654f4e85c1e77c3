"""Identities in the entries of the one-step matrix and of its resolvent at a point z.

The matrix E may have up to 200 rows, and `for` gives the number of nodes, J. Formulas may use these names:

- `matrix[i, j]`, `resolvent[i, j]` and `adjugate[i, j]`: the entries of E, and of the inverse and the adjugate of
  zI - E. They count from 0, component by component.
- The same with the ending `_toeplitz`, `_left` or `_right`: with neither boundary, or with only that one.
- `det(z)`, by dense elimination; its derivative `slope(z)` and the Newton estimate `epsilon(z)`, by the transfer
  matrix.
- `kappa(z)`: the root of least modulus.
- `eigenvalues[k]`, in no particular order, and under `close` only. A miss that their own error could explain is
  inconclusive.
"""

import sympy
from flint import ctx

from lbmverify.algebra.algebraic.numbers import decimal
from lbmverify.algebra.decide.enclosure import Balls
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.spellings import counted_from_zero
from lbmverify.claims.witnesses import no_value, outside
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.formulas.conditions import equal_at
from lbmverify.kinds.spectra.crossings import singular_points
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, unread_keys
from lbmverify.kinds.spectra.matrix_scope import eigenvalue_balls, matrix_scope
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression

_BITS = 512
"""Enough that two sides may be far larger than their difference."""


class ResolventSetting(MatrixChoice):
    z: Expression
    """The point at which the resolvent is taken. Formulas call it z."""
    tolerance: Expression = parse("1e-10")
    """How far apart the two sides in `close` may be."""


class Identities(Expect):
    equal: dict[Expression, Expression] = {}
    """Each key has exactly the value of its formula."""
    close: dict[Expression, Expression] = {}
    """Each key is within `tolerance` of its formula. It serves for a limit in J, and for sums over eigenvalues."""


def check(case: Case[ResolventSetting, Identities]) -> Judgement:
    scope, expect = matrix_scope(case, case.scope.value(case.given.z)), case.expect
    for formula in (side for pair in expect.equal.items() for side in pair):
        if _reads_eigenvalues(scope, formula):
            raise InputError("eigenvalues are rounded, so compare them under 'close'", formula.location)
    equal = [equal_at(scope, left, right) for left, right in expect.equal.items()]
    close = [_close(case, scope, left, right) for left, right in expect.close.items()]
    return all_of([*equal, *close], notes=unread_keys(case, {"tolerance": "close"}))


def _reads_eigenvalues(scope: Scope, formula: Formula) -> bool:
    formulas = [formula, *(macro.body for macro in scope.macros.values())]
    indexed = {node.text for each in formulas for node in each.tree.walk() if node.op == "index"}
    return any(counted_from_zero(name, [])[0] == "eigenvalues" for name in indexed)


def _close(case: Case[ResolventSetting, Identities], scope: Scope, left: Formula, right: Formula) -> Judgement:
    expected = f"{left} ≈ {right}"
    undefined = no_value(scope, left) or no_value(scope, right)
    if undefined is not None:
        return certified(undefined, expected, "undefined", right.location)
    tolerance = float(case.scope.value(case.given.tolerance))
    sides = scope.value(left), scope.value(right)
    with ctx.workprec(_BITS):
        balls = eigenvalue_balls(case) if sympy.Tuple(*sides).free_symbols else {}
        first, second = map(Balls({name: ball.mid() for name, ball in balls.items()}).of, sides)
        distance = abs(first - second)
        is_surely_far = abs(Balls(balls).of(sides[0] - sides[1])) > tolerance
    if not (distance <= tolerance or is_surely_far):
        raise Inconclusive(f"the two sides of {expected} are not known to within {tolerance:g}")
    witness = outside(float(distance), high=tolerance)
    found = f"{decimal(complex(first))} against {decimal(complex(second))}" if witness else f"within {tolerance:g}"
    return measured(witness, expected, found, right.location)


def prove(case: Case[ResolventSetting, Identities]) -> Unproved:
    """There is no proof over a region. But a point where the resolvent does not exist is checked."""
    return Unproved(
        "a resolvent is found at one point at a time", singular_points(case, case.scope.value(case.given.z))
    )


KIND = OwnKind(ResolventSetting, Identities, check, prove, variables=("J",), searches=5)
