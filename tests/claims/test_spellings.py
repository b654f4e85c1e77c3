"""Each spelling of release 0.1.0 means what its newer form does, and still refutes a false claim."""

import json

import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from lbmverify.claims.schemas import json_schema
from lbmverify.claims.spellings import KEYS

OUTFLOW = "scheme: d1q2-extrapolation\nfor: {sigma: 2, omega: 2, J: 6}\n"
INFLOW = "scheme: d1q2-extrapolation\nfor: {sigma: 2, omega: 8/5, C: 1/2}\n"
UPWIND = "scheme: {bulk: 'u[n+1, j] = (u[n, j] + u[n, j-1])/2', left: ['u[n+1, 0] = u[n, 0]/3']}\n"
MODE = "kind: gks\nscheme: d1q2-extrapolation\nfor: {sigma: 2, omega: 2}\nexpect: {modes: [{z: -1, %s}]}"
REFLECTION = "kind: reflection\nscheme: d1q2\nfor: {omega: 3/2, J: 4}\ngiven: {side: right, origin: left}\n"
DOUBLE_ZERO = f"kind: counting\n{INFLOW}given: {{z: 1, function: (z - 1)^2}}\n"

# The released form, the newer one, and a true and a false value for the ? in them.
CLAIMS = [
    (MODE % "order: ?", MODE % "pole_order: ?", "1", "2"),
    (MODE % "orders: {u: ?}", MODE % "pole_orders: {u: ?}", "1", "2"),
    (MODE % "raw_order: ?", MODE % "raw_pole_order: ?", "2", "1"),
    (DOUBLE_ZERO + "expect: {pole: ?}", DOUBLE_ZERO + "expect: {pole_order: ?}", "2", "1"),
    (DOUBLE_ZERO + "expect: {zero: ?}", DOUBLE_ZERO + "expect: {zero_order: ?}", "2", "1"),
    (
        f"kind: characteristic-polynomial\n{OUTFLOW}given: {{matrix: fd}}\nexpect: {{identities: {{chi(z): ?}}}}",
        f"kind: characteristic-polynomial\n{OUTFLOW}given: {{route: fd}}\nexpect: {{equal: {{chi(z): ?}}}}",
        "chi_fd(z)",
        "z*chi_fd(z)",
    ),
    (
        "kind: linear-system\ngiven: {unknowns: 1, matrix: 2, right: 6}\nexpect: {identities: {x(0): ?}}",
        "kind: linear-system\ngiven: {unknowns: 1, matrix: 2, right: 6}\nexpect: {equal: {x(0): ?}}",
        "3",
        "6",
    ),
    (
        f"kind: spectrum\n{UPWIND}for: {{J: 3}}\ngiven: {{figure: [own, circulant]}}\nexpect: {{outside: ?}}",
        f"kind: spectrum\n{UPWIND}for: {{J: 3}}\ngiven: {{figure_matrices: [own, circulant]}}\nexpect: {{outside: ?}}",
        "0",
        "1",
    ),
    (
        f"kind: resolvent\n{UPWIND}for: {{J: 3, z: 1}}\nexpect: {{equal: {{'E[1, 1] + R[1, 1]': ?}}}}",
        f"kind: resolvent\n{UPWIND}for: {{J: 3}}\ngiven: {{z: 1}}\n"
        "expect: {equal: {'matrix[0, 0] + resolvent[0, 0]': ?}}",
        "1/3 + 3/2",
        "1/2 + 2",
    ),
    (
        REFLECTION + "expect: {formula: -(kappa_minus/kappa_plus)^?}",
        REFLECTION + "expect: {formula: -(kappa_reflected/kappa_incident)^?}",
        "3",
        "(-3)",
    ),
]


@pytest.mark.parametrize(("released", "newer", "true", "false"), CLAIMS)
def test_both_spellings_have_one_meaning(verified, released, newer, true, false):
    for value, status in ((true, "pass"), (false, "fail")):
        outcomes = [verified("id: a\n" + text.replace("?", value)) for text in (released, newer)]
        assert [outcome.status for outcome in outcomes] == [status, status], outcomes[0].explanation()
        assert len(outcomes[0].figures) == len(outcomes[1].figures)


def test_an_editor_accepts_both_spellings():
    validator = Draft202012Validator(json_schema("claim"))
    for released, newer, true, _ in CLAIMS:
        for text in (released, newer):
            document = YAML(typ="safe").load("id: a\n" + text.replace("?", true))
            assert validator.is_valid(json.loads(json.dumps(document))), text


def test_every_renamed_key_is_tried():
    assert [key.old for key in KEYS if not any(f"{key.old}:" in released for released, *_ in CLAIMS)] == []


def test_a_key_cannot_be_given_in_both_spellings(verified):
    outcome = verified("id: a\n" + MODE % "order: 1, pole_order: 2")
    assert outcome.bad_input
    assert outcome.location.endswith(":5")
