"""The optimiser that proposes a point where cutting into boxes has stalled."""

import sympy
from flint import fmpq

from lbmverify.algebra.inequalities.boxes import ClosedRange
from lbmverify.algebra.inequalities.optimiser import likeliest_solution
from lbmverify.algebra.inequalities.question import Question
from lbmverify.algebra.symbols import symbol

x, y, w = map(symbol, "xyw")
UNIT = ClosedRange(fmpq(0), fmpq(1))
# sin(1) + 1 is 1.8415, so this fails only within about 0.003 of (1, 1, 0.3).
BELOW = Question(sympy.true, sympy.sin(x * y) + sympy.exp(-((10 * w - 3) ** 2) * 10) < sympy.Rational(46, 25))


def test_it_finds_a_small_set_in_a_corner():
    assert BELOW.is_answered_by(likeliest_solution(BELOW, {x: UNIT, y: UNIT, w: UNIT}))


def test_it_leaves_an_unbounded_box_alone():
    assert likeliest_solution(BELOW, {x: UNIT, y: UNIT, w: ClosedRange(fmpq(0), None)}) is None
