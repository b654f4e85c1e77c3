"""Each kind on a matrix whose answers are known by hand: the true claim passes, and its nearest false ones fail."""

import pytest

# With the ghost value g u[0], the limit is [-1/4, 3/4], and for g = 4 also z = 7/8, where kappa = 1/4.
SCHEME = """
scheme:
  parameters: {ghost: 0}
  bulk: u[n+1, j] = u[n, j-1]/8 + u[n, j]/4 + u[n, j+1]/2
  left: ["u[n, -1] = ghost*u[n, 0]"]
  right: ["u[n, J] = 0"]
"""
BOUND, COUNTED = "{ghost: 4, J: 30}", "{z: 7/8, radius: 1/20, function: (1 - ghost*kappa)}"
SQUARES = "sum(eigenvalues[k]^2, k, 0, 2)"
CLAIMS = [
    (
        "limit-spectrum",
        "{ghost: 0}",
        "{}",
        "{segments: [[-1/4, ?]]}",
        "3/4",
        ["0.74999", "0.75001", "3/4 + sqrt(-1e-9)"],
    ),
    ("limit-spectrum", "{ghost: 0}", "{}", "{curves: [{z: 1/4 + cos(theta)/2, from: 0, to: ?}]}", "pi", ["3.13"]),
    ("limit-spectrum", "{ghost: 0}", "{}", "{segments: [[-1/4, 1/4], [?, 3/4]]}", "1/4", ["0.3"]),
    ("limit-spectrum", "{ghost: 0}", "{}", "{segments: [[-1/4, 3/4]], points: [?]}", "0", ["1"]),
    ("limit-spectrum", "{ghost: 0}", "{}", "{symmetric: ?}", "false", ["true"]),
    ("limit-spectrum", "{ghost: 0}", "{}", "{in_unit_disk: ?}", "true", ["false"]),
    ("limit-spectrum", "{ghost: 0}", "{}", "{enclosed: ?}", "true", ["false"]),
    ("limit-spectrum", "{ghost: 0}", "{}", "{periodic: ?}", "false", ["true"]),
    ("limit-spectrum", "{ghost: 0}", "{}", "{order: ?}", "1", ["2", "1/2"]),
    ("limit-spectrum", "{J: 5}", "{}", "{eigenvalues: [1/4 + cos(?*pi/6)/2]}", "(k + 1)", ["k", "1", "1/(k - 2)"]),
    ("limit-spectrum", BOUND, "{figure: true}", "{adds: [?]}", "7/8", ["", "7/8 + 1e-30", "7/8, 1/2, 1"]),
    ("limit-spectrum", BOUND, "{}", "{adds_at_least: [?]}", "7/8", ["1/2"]),
    (
        "limit-spectrum",
        BOUND,
        "{}",
        "{isolated: [?]}",
        "{z: 7/8}",
        ["", "{z: 7/8, multiplicity: 2}", "{z: 7/8}, {z: 7/8}"],
    ),
    (
        "limit-spectrum",
        BOUND,
        "{}",
        "{isolated: [?]}",
        "{re: 0.875, root_of: 8*z - 7}",
        ["{re: 0.876}", "{root_of: z}"],
    ),
    ("limit-spectrum", '{ghost: "[?, 2]"}', "{}", "{adds: []}", "-2", ["-2.001"]),
    ("counting", BOUND, COUNTED, "{zero_order: ?}", "1", ["0", "2"]),
    ("counting", BOUND, COUNTED, "{pole_order: ?}", "1", ["0", "2"]),
    ("counting", BOUND, COUNTED, "{eigenvalues: ?}", "1", ["0", "2"]),
    ("counting", BOUND, COUNTED, "{limit: ?}", "1", ["0", "2"]),
    # On two nodes the determinant is (z - 1/4)(z - 1/4 - g/8) - 1/16.
    ("newton", "{J: 2}", "{z: 1}", "{estimate: ?}", "-1/3", ["-1/3 + 1e-40", "1/0"]),
    ("newton", "{J: 2}", "{z: 1}", "{digits: ?, determinant: 0.500}", "-0.333", ["-0.334", "0.333"]),
    ("newton", '{J: 2, ghost: "[0, ?)"}', "{z: 1}", "{estimate: (3*ghost - 16)/(48 - 4*ghost)}", "12", ["13"]),
    ("newton", "{ghost: 0}", "{z: 1, up_to: 9, level: -1/4, threshold: true}", "{last_below: ?}", "2", ["0", "3"]),
    ("newton", "{ghost: 4}", "{z: 7/8, up_to: 40, scale: log}", "{rate: ?}", "0.250", ["0.251"]),
    ("resolvent", "{J: 2}", "{z: 1}", '{equal: {"resolvent[0, 1]": ?}}', "1", ["1/4"]),
    ("resolvent", "{J: 2, ghost: 4}", "{z: 1}", '{equal: {"matrix?[0, 0]": 1/4}}', "_right", ["_left", ""]),
    ("resolvent", "{J: 2}", "{z: 1}", '{close: {"eigenvalues[0] + eigenvalues[1]": ?}}', "1/2", ["0.50000001"]),
    # On two nodes the eigenvalues are 0 and 1/2.
    ("pseudospectrum", "{J: 2}", "{epsilon: 1e-6, figure_epsilons: [0.1]}", "{radius: ?}", "0.5000", ["0.5001"]),
    ("pseudospectrum", "{J: 30, ghost: 6}", "{epsilon: 0.01}", "{bulge: ?}", "true", ["false"]),
    ("pseudospectrum", "{J: 30, ghost: 6}", "{epsilon: 0.01}", "{near: ?}", "1", ["-1", "sqrt(-1)", "0"]),
    ("pseudospectrum", "{J: 30}", "{epsilon: 0.01, against: {J: 5}}", "{larger: ?}", "true", ["false"]),
]


def spec(kind, values, given, expect):
    return f"id: test\nkind: {kind}{SCHEME}for: {values}\ngiven: {given}\nexpect: {expect}\n"


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: f"{claim[0]} {claim[3]}")
def test_the_true_claim_passes_and_the_false_ones_fail(verified, claim):
    *parts, true, false = claim
    statuses = [verified(spec(*parts).replace("?", each)).status for each in (true, *false)]
    assert statuses == ["pass"] + ["fail"] * len(false)


def test_a_closed_form_of_the_estimate_is_proved(verified):
    text = spec("newton", '{J: 2, ghost: "[0, 12)"}', "{z: 1}", "{estimate: (3*ghost - 16)/(48 - 4*ghost)}")
    assert verified(text).evidence == "proved"


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        (("counting", "{J: 9}", "{z: 1/2}", "{limit: 0}"), "not isolated"),
        (("resolvent", "{J: 3}", "{z: 1, tolerance: 1e-60}", f"{{close: {{'{SQUARES}': 7/16}}}}"), "not known"),
        (("pseudospectrum", "{J: 9}", "{epsilon: 0.01, against: {J: 9}}", "{larger: false}"), "too close"),
        (("resolvent", "{J: 2}", "{z: 1/2}", '{equal: {"resolvent[0, 0]": 0}}'), "eigenvalue"),
    ],
)
def test_a_question_with_no_answer_is_inconclusive(verified, claim, words):
    outcome = verified(spec(*claim))
    assert outcome.status == "inconclusive" and words in outcome.reason


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        (("counting", "{J: 9}", "{z: 1}", "{zero_order: 0}"), "needs 'function'"),
        (("counting", "{J: 9}", '{z: 1, function: "resolvent[0, 0]"}', "{zero_order: 0}"), "cannot be indexed"),
        (("limit-spectrum", "{J: 9}", "{}", "{adds_at_least: []}"), "could not fail"),
        (("limit-spectrum", "{J: 9}", "{}", "{isolated: [{multiplicity: 1}]}"), "needs 'z'"),
        (("limit-spectrum", "{J: 9}", "{meshes: [9]}", "{order: 1}"), "two meshes"),
        (
            ("pseudospectrum", "{J: 9, a: 1, ghost: a}", "{epsilon: 0.1, against: {a: 2}}", "{larger: true}"),
            "neither J",
        ),
        (("newton", "{J: 9}", "{z: 1}", "{rate: 0.5}"), "up_to"),
        (("pseudospectrum", "{J: 9}", "{epsilon: -1}", "{bulge: false}"), "positive"),
        (("resolvent", "{J: 2}", "{z: 1}", '{equal: {"resolvent[2, 1]": 0}}'), "from 0 to 1"),
        (("resolvent", "{J: 2}", "{z: 1}", '{equal: {"eigenvalues[0]": 0}}'), "rounded"),
    ],
)
def test_a_bad_claim_says_what_is_wrong(verified, claim, words):
    outcome = verified(spec(*claim))
    assert outcome.status == "error" and words in outcome.reason
