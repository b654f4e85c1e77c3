"""What the gate makes of an edit to a spec. No claim is run here."""

import itertools
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify.claims.claim import claim_of, spec_of
from lbmverify.claims.says import Statement
from lbmverify.claims.spec import read_entries
from lbmverify.claims.statement import statement_of
from lbmverify.report.gate.changes import changes_between
from lbmverify.report.gate.regions import implies

SCHEME = """\
extends: d1q2
description: Mine.
parameters: {a: 2, lambda: 1}
let: {b: a - 1}
left: {fp: "a*fp[0] - b*fp[1]"}
"""
GKS = """\
id: a
kind: gks
statement: It is stable.
scheme: mine.yaml
let: {top: 2, unused: 5}
for: {omega: "(0, top)", C: {values: [-1/2, -1/4]}}
given: {side: left}
expect: {verdict: stable, raw_verdict: stable}
"""
DENIED = GKS + "holds: false\n"
MODES = GKS.replace("raw_verdict: stable", "modes: [{z: 1, pole_order: top}, {z: -1}]")
ORDER = """\
id: a
kind: convergence
scheme: d1q2-extrapolation
for: {sigma: 2..4}
given: {tolerance: 0.1, meshes: [51, 101, 201]}
expect: {order: 2, errors: [1.50E-3, 2.0E-4, 3E-5]}
"""
SPECTRUM = "id: a\nkind: spectrum\nscheme: d1q2\nfor: {J: 9}\nexpect: {outside: 0}\n"
LIMIT = "id: a\nkind: limit-spectrum\nscheme: d1q2\nexpect: {points: [0]}\n"
RESOLVENT = "id: a\nkind: resolvent\nscheme: d1q2\nfor: {z: 2, J: 9}\nexpect: {equal: {z: 1 + 1}}\n"
ERRATUM = ORDER + "printed: {expect: {order: 3}, statement: Third order.}\n"


@pytest.fixture
def edited(tmp_path):
    """Return a function that replaces text in a spec or in its scheme file, and gives the gate's view of that."""

    def statement(directory, spec, scheme):
        directory.mkdir()
        (directory / "mine.yaml").write_text(scheme, encoding="utf-8")
        (directory / "a.claim.yaml").write_text(spec, encoding="utf-8")
        (entry,) = read_entries(directory / "a.claim.yaml")
        spec = spec_of(entry)
        printed = claim_of(spec, directory, entry.location, printed=True) if spec.printed else None
        says = statement_of(spec, claim_of(spec, directory, entry.location), printed)
        return Statement.model_validate_json(says.model_dump_json(exclude_defaults=True))

    def changes(spec, old, new):
        assert (spec + SCHEME).count(old) == 1
        before = statement(tmp_path / "before", spec, SCHEME)
        return changes_between(before, statement(tmp_path / "after", spec.replace(old, new), SCHEME.replace(old, new)))

    return changes


@pytest.mark.parametrize(
    ("spec", "old", "new"),
    [
        (GKS, "It is stable.", "Nothing grows.\nsource: Lemma 1\ntime_limit: 5"),
        (GKS, "Mine.", "Yours."),
        (GKS, "a*fp[0] - b*fp[1]", "-(fp[1] * b) + fp[0]*a"),
        (GKS, "{a: 2, lambda: 1}", "{lambda: 1.0, a: 4/2}"),
        (GKS, "{a: 2, lambda: 1}", "{a: 2, lambda: 1, omega: 1.5}"),  # a default that the claim replaces
        (GKS, "unused: 5", "unused: 6"),
        (GKS, 'omega: "(0, top)", C: {values: [-1/2, -1/4]}', 'C: {values: [-0.25, -0.5]}, ω: "]0;2["'),
        (GKS, '"(0, top)", C: {values: [-1/2, -1/4]}}', '"(0, 3)", C: {values: [-1/2, -1/4]}}\nwhere: omega < top'),
        (GKS, "C: {values", "a: 2, C: {values"),
        (GKS, "given: {side: left}\n", ""),
        (GKS, "verdict: stable, raw_verdict: stable", "raw_verdict: stable, verdict: stable"),
        (MODES, "pole_order", "order"),
        (MODES, "{z: 1, pole_order: top}, {z: -1}", "{z: -1}, {pole_order: top, z: 1}"),
        (ORDER, "2..4", "[4, 2, 3]"),
        (ORDER, "0.1,", "1e-1,"),
        (SPECTRUM, "J: 9}", "J: 9}\ngiven: {figure: true}"),
        (SPECTRUM + "given: {matrix: fd}", "matrix", "route"),
        (RESOLVENT, "z: 2, J: 9}", "J: 9}\ngiven: {z: 2}"),
        (ORDER, "1.50E-3", "0.00150"),
        (ERRATUM, "Third order.", "Order three."),
    ],
)
def test_another_way_to_say_the_same_is_no_change(edited, spec, old, new):
    assert edited(spec, old, new) == []


@pytest.mark.parametrize(
    ("spec", "old", "new"),
    [
        (GKS, "(0, top)", "(0, top]"),
        (GKS, "top: 2", "top: 3"),
        (GKS, "{values: [-1/2, -1/4]}", '"[-1, 0)"'),
        (GKS, "C: {values", "a: 1..3, C: {values"),
        (GKS + "where: omega > 1", "\nwhere: omega > 1", ""),
        (GKS, "raw_verdict: stable", "raw_verdict: stable, modes: []"),
        (ORDER, "2..4", "1..4"),
        (ORDER, "2..4", "2.."),
        (ORDER.replace("2..4", "4.. by 2"), "4.. by 2", "1.."),
        (ERRATUM, "2..4", "2..5"),
        (DENIED, "(0, top)", "(1, top)"),
        (DENIED, "-1/2, -1/4", "-1/2, -1/4, -1/8"),
    ],
)
def test_a_claim_that_says_more_has_only_widened(edited, spec, old, new):
    assert {change.widens for change in edited(spec, old, new)} == {True}


@pytest.mark.parametrize(
    ("spec", "old", "new", "message"),
    [
        (GKS, "(0, top)", "(1e-30, top]", "omega was (0, top), and is now (1e-30, top]"),
        (GKS, "top: 2", "top: 1.9", "let top was 2, and is now 19/10"),
        (GKS, "-1/2, -1/4", "-1/2, -1/8, -1/16", "C was"),
        (GKS, "given:", "where: omega^2 != 2\ngiven:", "where was not set"),
        (GKS, "given:", "where: (omega - 1)/(omega - 1) == 1\ngiven:", "where was not set"),
        (GKS, "given:", "where: 0*floor(sqrt(omega - 1)) == 0\ngiven:", "where was not set"),
        (LIMIT, "points: [0]", "points: [0], segments: [[0, 1]]", "the expected segments was empty"),
        (GKS, ", C: {values: [-1/2, -1/4]}", "", "C was -1/2, -1/4, and is now -1/2"),
        (GKS, "scheme: mine.yaml", "scheme: {extends: d1q2, parameters: {a: 2}}", "its scheme differs in let, left"),
        (GKS, "b*fp[1]", "b*fp[2]", "its scheme differs in left"),
        (GKS, "b: a - 1", "b: a - 2", "its scheme differs in let"),
        (GKS, "{a: 2,", "{a: 1,", "a was 2, and is now 1"),
        (GKS, "side: left", "side: right", "given side was not set, and is now right"),
        (GKS, ", raw_verdict: stable", "", "it no longer expects raw_verdict"),
        (GKS, "{verdict: stable", "{verdict: unstable", "the expected verdict was stable"),
        (GKS, "id: a", "id: a\nholds: false", "it has gained 'holds: false'"),
        (MODES, ", pole_order: top", "", "the expected modes was"),
        (
            RESOLVENT.replace("z: 1 + 1", "z + 1: 3*z/2, 1 + z: 3"),
            "z + 1: 3*z/2, ",
            "",
            "it no longer expects equal",
        ),
        (MODES, "top: 2", "top: 3", "let top was 2"),
        (ORDER, "tolerance: 0.1", "tolerance: 0.2", "given tolerance"),
        (ORDER, "51, 101, 201", "101, 51, 201", "given meshes"),
        (ORDER, "1.50E-3", "1.5E-3", "0.0015 ± 0.00005"),
        (ORDER, "2..4", "2.. by 2", "sigma was 2..4"),
        (ORDER.replace("2..4", "2.."), "2..", "2..1000", "sigma was 2.."),
        (ORDER.replace("2..4", "2.."), "2..", "1.. by 2", "sigma was 2.."),
        (ERRATUM, "order: 3", "order: 4", "its printed version differs"),
        (ERRATUM, "printed: {expect: {order: 3}, statement: Third order.}", "", "it has lost its printed version"),
        (DENIED, "(0, top)", "(0, top]", "omega was"),
        (DENIED, "{values: [-1/2, -1/4]}", '"[-1, 0)"', "C was"),
        (DENIED, "-1/2, -1/4", "-1/2", "C was"),
        (DENIED, "raw_verdict: stable", "raw_verdict: stable, modes: []", "it also expects modes"),
    ],
)
def test_a_claim_that_says_less_or_something_else_has_changed(edited, spec, old, new, message):
    assert message in "; ".join(change.text for change in edited(spec, old, new) if not change.widens)


def test_another_kind_is_a_change():
    (change,) = changes_between(Statement(kind="gks"), Statement(kind="periodic"))
    assert (change.text, change.widens) == ("its kind was gks, and is now periodic", False)


def test_a_region_that_cannot_be_compared_is_not_taken_for_a_wider_one():
    def claim(where):
        return Statement(kind="formula", ranges={"x": "(0, 4)"}, where=[where])

    assert not implies(claim("sin(x) > 0"), claim("x < 3.2"))
    assert not implies(claim("unknown > 0"), claim("x < 1"))


ENDS = st.integers(0, 3)
LISTS = st.lists(ENDS.map(str), min_size=1, max_size=4, unique=True)
INTERVALS = st.builds("{}{}, {}{}".format, st.sampled_from("[("), ENDS, ENDS, st.sampled_from("])"))
REGIONS = st.tuples(LISTS | INTERVALS, LISTS | INTERVALS, st.sampled_from(["x < y", "x != 1", "x >= 0"]))


def pieces(x, y, where):
    """Return the points of each piece on a grid of thirds, which meets every cell that these regions can make."""

    def axis(values):
        if isinstance(values, list):
            return [[Fraction(value)] for value in values]
        low, high = int(values[1]), int(values[4])
        left_out = [end for end, bracket in ((low, values[0]), (high, values[5])) if bracket in "()"]
        return [[each for each in (Fraction(k, 3) for k in range(10)) if low <= each <= high and each not in left_out]]

    holds = {"x < y": lambda x, y: x < y, "x != 1": lambda x, y: x != 1, "x >= 0": lambda x, y: True}[where]
    found = [{point for point in itertools.product(xs, ys) if holds(*point)} for xs in axis(x) for ys in axis(y)]
    return list(filter(None, found))


@settings(max_examples=80)
@given(REGIONS, REGIONS, st.booleans())
def test_widening_agrees_with_counting_points(first, second, holds):
    claims = [
        Statement(kind="", holds=holds, ranges={"x": x, "y": y}, where=[where]) for x, y, where in (first, second)
    ]
    known, wanted = pieces(*first), pieces(*second)
    if holds:
        assert implies(*claims) == (set().union(*wanted) <= set().union(*known))
    else:
        assert implies(*claims) == all(any(each <= piece for each in known) for piece in wanted)
