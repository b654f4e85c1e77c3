"""What an outcome tells the report."""

DENIED = """
id: remark
kind: moments
scheme: d1q2
for: {omega: "(0, 2]"}
expect: {collision: {fp + fm: %s}}
holds: %s
printed: {holds: %s}
"""


def test_a_text_that_denies_a_true_statement_is_an_erratum(verified):
    outcome = verified(DENIED % ("u", "true", "false"))
    assert (outcome.status, outcome.erratum.counterexample.evidence) == ("erratum", "proved")
    assert verified(DENIED % ("2*u", "false", "true")).status == "erratum"
    assert verified(DENIED % ("2*u", "true", "false")).status == "fail"
    assert verified(DENIED % ("u", "true", "true")).status == "fail"
