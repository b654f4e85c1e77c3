import pytest

ZOU_HE = "{extends: d2q9-isothermal, left: zou-he-velocity, right: zou-he-velocity-uncorrected}"
SHORTHAND = "{extends: d1q2, left: {fp: 'a*fp[0]'}, parameters: {a: 1}}"


@pytest.mark.parametrize(
    ("scheme", "keys", "expect", "status"),
    [
        (ZOU_HE, "given: {side: left}", "equal: {'ut[n+1, 0]': ut_wall, 'qx[n+1, 0]': 'rho[n+1, 0]*u_left'}", "pass"),
        (ZOU_HE, "given: {side: both}", "equal: {'ut[n+1, 0]': ut_wall}", "fail"),
        (ZOU_HE, "given: {side: left}", "equal: {'un[n+1, 1]': un_wall}", "fail"),
        (ZOU_HE, "given: {side: left}", "equal: {'density[n+1, 0]': density_wall}", "fail"),
        (ZOU_HE, "given: {side: left}", "equal: {known: 1}", "error"),
        ("copy", "", "missing: {'f[n+1, 0]': 'f[n+1, 1]'}", "pass"),
        ("copy", "", "equal: {'f[n+1, 0]': 'f[n+1, 1]'}", "fail"),
        ("copy", "", "missing: {'f[n+1, 0]': 'f[n+1, 2]'}", "fail"),
        ("{extends: d1q5-isothermal, left: copy, right: copy}", "", "missing: {'f[n+1, j]': 'f[n+1, 1]'}", "pass"),
        ("{extends: d1q5-isothermal, left: copy, right: copy}", "", "missing: {'f[n+1, j]': 'f[n+1, j+2]'}", "fail"),
        ("copy", "let: {at(k): 'f[n+1, k]', k: 1}", "missing: {at(0): at(k)}", "pass"),
        ("copy", "let: {at(k): 'f[n+1, k] - next', next: 'f[n+1, k]', k: 2}", "missing: {at(1): 0}", "fail"),
        ("copy", "let: {un: 0}", "equal: {un: 0}", "error"),
        ("copy", "let: {a: a}", "equal: {a: 0}", "error"),
        (SHORTHAND, "given: {side: left}\nfor: {a: '(0, 2)'}", "missing: {'f[n+1, 0]': 'a*f_post[n, 0]'}", "pass"),
        (SHORTHAND, "given: {side: left}\nfor: {a: '(0, 2)'}", "missing: {'f[n+1, 0]': 'f_post[n, 0]'}", "fail"),
        (
            SHORTHAND,
            "given: {side: left}\nfor: {a: '(0, 2)'}",
            "missing: {'f[n+1, 0]': 'a*f_post[n, 0]*(3*a - 1)/(3*a - 1)'}",
            "inconclusive",
        ),
    ],
)
def test_claims(verified, scheme, keys, expect, status):
    assert verified(f"id: a\nkind: imposes\nscheme: {scheme}\n{keys}\nexpect: {{{expect}}}").status == status


def test_a_vector_is_checked_along_both_axes(verified, tmp_path):
    (tmp_path / "rule.yaml").write_text("boundary:\n  - f[n+1, 0] = f_eq(1, un_wall, dot(ut_wall, 1))")
    outcome = verified("""
        id: a
        kind: imposes
        scheme: {extends: d3q19-isothermal, left: zou-he-velocity, right: rule.yaml}
        expect: {equal: {'ut[n+1, 0]': ut_wall}}
    """)
    assert outcome.status == "fail"
    assert "at node J-1" in outcome.counterexample.found
