"""Rules are compared by what they do."""

import pytest


def status(verified, own, stated, scheme="extends: d1q2", ranges="omega: '(0, 2]'", side="left"):
    outcome = verified(
        f"id: a\nkind: rule\nscheme: {{{scheme}, {side}: {own}}}\nfor: {{{ranges}}}\ngiven: {{side: {side}}}\n"
        f"expect: {{equals: {stated}}}"
    )
    assert not outcome.sampled
    return outcome.status


@pytest.mark.parametrize(
    ("own", "stated", "expected"),
    [
        ("{fp: 'u[0] - fm[0]'}", "{fp: 'fp[0]'}", "pass"),
        ("{fp: 'u[0] - fm[0]'}", "{fp: 'fp[1]'}", "fail"),
        ("{fp: 'max(fp[0], 0)'}", "{fp: '(fp[0] + abs(fp[0]))/2'}", "pass"),
        ("{fp: 'min(fp[0], 10^9)'}", "{fp: 'fp[0]'}", "fail"),
        ("{fp: 'fp[0] + g'}", "{fp: 'fp[0]'}", "fail"),
        ("{fp: 'fp[n-1, 0]'}", "{fp: 'u[n-1, 0] - fm[n-1, 0]'}", "inconclusive"),
        ("{fp: 'fp[n-1, 1]'}", "{fp: 'fp[n-2, 1]'}", "fail"),
        ("{fp: 'fp[n-1, 0]'}", "{fp: 'fp[n-1, 0]'}", "pass"),
        ("{fp: 'fm[1]'}", "['fp[n+1, 0] = fm[n+1, 0]']", "pass"),
        ("{fp: 'fp[0]'}", "{fp: 'if(omega == 0.3141, 2, 1)*fp[0]'}", "fail"),
    ],
)
def test_rules_are_the_same_if_they_do_the_same(verified, own, stated, expected):
    assert status(verified, own, stated) == expected


def test_the_right_side_is_compared_too(verified):
    assert status(verified, "{fm: 'u[J-1] - fp[J-1]'}", "{fm: 'fm[J-1]'}", side="right") == "pass"
    assert status(verified, "{fm: 'fm[J-2]'}", "{fm: 'fm[J-1]'}", side="right") == "fail"


@pytest.mark.parametrize(("values", "expected"), [("(-9, 1)", "pass"), ("(-9, 9)", "fail")])
def test_a_degree_must_not_rise_anywhere(verified, values, expected):
    outcome = verified(
        "id: a\nkind: rule\nscheme: {extends: d1q2, parameters: {w: 0}, left: {fp: '(1 + w)*fp[0] - w*fp[1]'}}\n"
        f"for: {{w: '{values}'}}\nexpect: {{degree: 0}}"
    )
    assert (outcome.status, outcome.sampled) == (expected, False)


@pytest.mark.parametrize(
    ("ranges", "matrix", "solution", "expected"),
    [
        ("", "cos(i - k)", "0", "fail"),
        ("", "cos(i*k)", "0", "pass"),
        ("a: '(1, 2)'", "if(i == k, a, 1)", "0", "pass"),
        ("a: '(-3, 0)'", "if(i == k, a, 1)", "0", "fail"),
    ],
)
def test_a_solution_must_be_the_only_one(verified, ranges, matrix, solution, expected):
    outcome = verified(
        f"id: a\nkind: linear-system\nfor: {{{ranges}}}\ngiven: {{unknowns: 3, matrix: '{matrix}'}}\n"
        f"expect: {{solution: {solution}}}"
    )
    assert (outcome.status, outcome.sampled) == (expected, False)
