import pytest

# A boundary with the one mode z = a + b cos(ky) + c cos(kz), and nothing to reflect it.
SHEET = """
    scheme:
      parameters: {a: 1, b: 1/10, c: 0}
      tangential: [ky, kz]
      velocities: {f: [1, 0, 0]}
      conserved: {u: f}
      equilibrium: {f: u}
      relaxation: 1
      left: ["f[n+1, 0] = a*f[n, 0] + b*(f[n, 0, 1] + f[n, 0, -1])/2 + c*(f[n, 0, 0, 1] + f[n, 0, 0, -1])/2"]
"""


@pytest.mark.parametrize(
    ("expect", "status"),
    [
        ("{verdict: growing, modulus: 1.026, wave_number: 3.14, confirmed: true}", "pass"),
        ("{verdict: no growing mode}", "fail"),
        ("{verdict: unstable bulk}", "fail"),
        ("{modulus: 1.027}", "fail"),
        ("{wave_number: 3.13}", "fail"),
        ("{confirmed: false}", "fail"),
        ("{wave_number: [3.14, 0]}", "error"),
    ],
)
def test_claims(verified, expect, status):
    text = f"""
        id: outlet
        kind: tangential
        scheme: {{extends: d2q9-isothermal, right: bounce-back}}
        for: {{omega: 1.9, ky: pi}}
        given: {{side: right}}
        expect: {expect}
    """
    assert verified(text).status == status


def test_nothing_is_confirmed_where_nothing_grows(verified):
    outcome = verified("{id: a, kind: tangential, scheme: copy, expect: {verdict: no growing mode, confirmed: true}}")
    assert outcome.status == "inconclusive"


@pytest.mark.parametrize("kind", ["tangential", "channel"])
@pytest.mark.parametrize(
    ("ranges", "expect", "status"),
    [
        ('ky: "[1.58, pi]"', "verdict: no growing mode", "pass"),
        ('ky: "[1.56, pi]"', "verdict: no growing mode", "fail"),
        ('ky: "(0, 1.56)"', "verdict: growing", "pass"),
        ('ky: "(0, 1.58)"', "verdict: growing", "fail"),
        ('ky: "(2, inf)"', "verdict: no growing mode", "fail"),
        ('ky: "[2, 4]", a: 1.0999, b: 1/10', "verdict: growing", "fail"),
        ('ky: "[-0.05, 0.06]"', "SIZE: 1.100", "pass"),
        ('ky: "[-0.05, 0.2]"', "SIZE: 1.100", "fail"),
        ('ky: "[0.9, 1.1]"', "wave_number: [0.9, 0]", "fail"),
        ('ky: "[-1, 0.3]", a: "[0.8, 0.9001]"', "verdict: no growing mode", "fail"),
    ],
)
def test_an_interval_of_a_wave_number_is_scanned(verified, kind, ranges, expect, status):
    mesh, size = (", J: 4", "radius") if kind == "channel" else ("", "modulus")
    text = f"{SHEET}    id: a\n    kind: {kind}\n    for: {{{ranges}, kz: 0{mesh}}}\n    expect: {{{expect}}}"
    outcome = verified(text.replace("SIZE", size))
    assert (outcome.status, outcome.sampled) == (status, False)


@pytest.mark.parametrize(("least", "status"), [(1.04, "fail"), (1.05, "pass")])
def test_a_band_is_followed_to_the_end_of_what_where_allows(verified, least, status):
    """The mode grows up to ky = π/3."""
    claim = f"""
    id: a
    kind: tangential
    for: {{a: 0.95, kz: 0, ky: "[0, pi]"}}
    where: ky > {least}
    expect: {{verdict: no growing mode}}
    """
    assert verified(SHEET + claim).status == status


def test_a_band_that_samples_would_miss_refutes_a_claim_on_an_interval(verified):
    outcome = verified("""
        id: a
        kind: tangential
        scheme: {extends: d2q9-isothermal, parameters: {omega: 1.868}, left: zou-he-velocity, right: copy}
        for: {ky: "[0, pi]"}
        expect: {verdict: no growing mode}
    """)
    assert outcome.status == "fail"
    assert "1.003951 at ky = 1.894" in outcome.counterexample.found


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "ranges", "expect", "status"),
    [
        ("tangential", "c: -1/20", "modulus: 1.1500, wave_number: [0.00, -3.14], confirmed: true", "pass"),
        ("tangential", "c: -1/20", "wave_number: [3.14, 0.00]", "fail"),
        ("tangential", "c: -1/20", "wave_number: 0.00", "error"),
        ("tangential", "a: 0.92", "noise: grows", "pass"),
        ("tangential", "a: 0.92", "noise: stays small", "fail"),
        ("tangential", "a: 0.9", "noise: grows", "fail"),
        ("tangential", "a: 0.92, ky: pi", "noise: grows", "inconclusive"),
        ("channel", "J: 4, c: -1/20", "verdict: growing, radius: 1.1500, wave_number: [0.00, 3.14]", "pass"),
        ("channel", "J: 4, c: -1/20", "verdict: no growing mode", "fail"),
        ("channel", "J: 4, c: -1/20", "radius: 1.1501", "fail"),
        ("channel", "J: 4, c: -1/20", "wave_number: [0.01, 3.14]", "fail"),
        ("channel", "c: 0", "verdict: growing", "error"),
        ("channel", "J: 10^6", "verdict: growing", "inconclusive"),
    ],
)
def test_claims_in_three_dimensions(verified, kind, ranges, expect, status):
    text = f"{SHEET}    id: a\n    kind: {kind}\n    for: {{{ranges}}}\n    expect: {{{expect}}}"
    assert verified(text).status == status


@pytest.mark.parametrize("tolerance", ["0", "-0.01"])
def test_an_impossible_tolerance_is_an_error(verified, tolerance):
    text = f"{SHEET}    id: a\n    kind: tangential\n    given: {{tolerance: {tolerance}}}\n"
    text += "    expect: {confirmed: false}"
    assert verified(text).status == "error"


def test_a_slow_mode_that_lives_in_a_rules_memory_is_confirmed(verified):
    # Two steps multiply by a, so z = ±sqrt(a).
    left = '["f[n+1, 0] = a*f[n-1, 0]"]'
    text = SHEET[: SHEET.index("left:")] + f"left: {left}\n    id: a\n    kind: tangential\n"
    text += "    for: {a: 1.0002, ky: 1, kz: 2}\n    expect: {modulus: 1.000100, confirmed: true}"
    assert verified(text).status == "pass"
