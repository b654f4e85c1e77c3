import sympy
from sympy import Eq, Ne, Rational, S, sqrt

from lbmverify.algebra.identities import is_true, is_zero, sign_of
from lbmverify.algebra.inequalities import solution
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Finding, Unproved
from lbmverify.claims.kind import Kind
from lbmverify.claims.onward import decide
from lbmverify.evidence import Evidence
from lbmverify.process.deadline import time_limit

x, y = symbol("x"), symbol("y")
ROOT = sympy.CRootOf(sympy.Symbol("t") ** 3 + sympy.Symbol("t") - 1, 0)
HALF_OPEN = Region((Interval(x, S(0), S(1), False, True),))


def test_hidden_zeros_are_recognised():
    assert is_zero(sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3))
    assert is_zero(x * (ROOT**3 + ROOT) - x)
    assert is_zero(sympy.sin(1) ** 2 + sympy.cos(1) ** 2 - 1)
    assert not is_zero(ROOT**3 + ROOT - 1 + Rational(1, 10**400))
    assert sign_of(sqrt(2) - Rational(sympy.floor(sqrt(2) * 10**80), 10**80)) == 1


def test_a_comparison_of_undefined_values_is_false():
    assert is_true(Eq(x**3 + x, 1), {x: ROOT})
    assert not is_true(Ne(1 / (x**3 + x - 1), 0, evaluate=False), {x: ROOT})
    assert not is_true(sqrt(x) <= 1, {x: S(-1)})
    assert solution(Eq(x, 0) & (1 / x < 1)) is None
    assert HALF_OPEN.counterexample(1 / (2 * x - 1) ** 2 > 0) == {x: S.Half}


def test_solutions_are_exact():
    assert solution(Eq(x**3 + x, 1), [x]) == {x: ROOT.subs(sympy.Symbol("t"), sympy.Symbol("x"))}
    assert solution(Eq(x, ROOT) & (x > Rational(7, 10))) is None
    assert solution((abs(x) + sympy.Max(y, 0) < 1) & (x * y > Rational(1, 4))) is not None
    assert solution((abs(x) + abs(y) < 1) & (x * y >= Rational(1, 4))) is None
    assert solution(sympy.sin(x) > 1) is None


def test_samples_reach_each_end():
    values = [point[x] for point in HALF_OPEN.samples()]
    assert max(values) == 1
    assert 0 < min(values) <= Rational(1, 10**6)


def decided(is_false, prove=None):
    def check(case):
        return Finding(not is_false(case.values["x"]), Evidence.CERTIFIED, "", "")

    return decide(Kind(None, None, check, prove), Case(None, None, {"x": x}, ("x",), HALF_OPEN, {}, None))


def test_a_wrong_proof_is_caught_at_a_closed_end():
    decision = decided(lambda value: value == 1, lambda case: Finding(True, Evidence.PROVED, "", ""))
    assert decision.refuted
    assert decision.case.label == "x = 1"


def test_the_points_of_a_failed_proof_are_checked():
    place = Rational(1234, 4321)
    assert decided(lambda value: value == place, lambda case: Unproved("", [{x: place}])).refuted
    missed = decided(lambda value: value == place)
    assert missed.sampled
    assert missed.finding.evidence is Evidence.CERTIFIED


def test_the_search_finds_what_the_grid_misses():
    assert decided(lambda value: Rational(1, 20) < value < Rational(2, 5)).refuted


def test_a_wrong_proof_is_caught_inside_the_region():
    assert decided(lambda value: value < 1, lambda case: Finding(True, Evidence.PROVED, "", "")).refuted


def test_a_counterexample_of_a_prover_must_be_confirmed():
    def prove(case):
        return Finding(False, Evidence.CERTIFIED, "", "", point={x: Rational(1234, 4321)})

    assert decided(lambda value: value == Rational(1234, 4321), prove).refuted
    assert decided(lambda value: False, prove).finding is None


def test_the_prover_of_another_package_need_not_name_a_point():
    assert decided(lambda value: False, lambda case: Finding(False, Evidence.PROVED, "", "")).refuted


def test_samples_cannot_pass_a_claim_that_a_prover_doubts():
    assert decided(lambda value: False, lambda case: Unproved("it is not an identity", doubtful=True)).finding is None


def test_samples_do_not_pass_once_the_time_for_the_search_has_run_out():
    with time_limit(0):
        decision = decided(lambda value: False)
    assert decision.finding is None
    assert "time ran out" in decision.reason
