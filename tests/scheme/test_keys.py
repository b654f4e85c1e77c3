import pytest
import sympy

from lbmverify.errors import InputError
from lbmverify.scheme.document import parse_document
from lbmverify.scheme.keys import check_distinct
from lbmverify.scheme.scheme import load_scheme


@pytest.mark.parametrize(
    ("key", "first", "second"),
    [
        ("for", "omega: 1", "ω: 2"),
        ("let", "half(a): a/2", "half(b): b"),
        ("let", "κ: 1", "kappa: 2"),
        ("equal", "1 + 1: 2", "1+1: 3"),
        ("equal", "3^2 - 1: 8", "3² − 1: 8"),
        ("equal", "3^2: 9", "3**2: 9"),
    ],
)
def test_a_key_of_a_claim_is_given_once(verified, key, first, second):
    entries = f"\n    {first}\n    {second}\n"
    body = f"expect:\n  equal:{entries}" if key == "equal" else f"expect: {{equal: {{1: 1}}}}\n{key}:{entries}"
    outcome = verified(f"id: a\nkind: formula\n{body}")
    assert outcome.status == "error"
    assert outcome.location.endswith("test.claim.yaml:6")
    assert "given twice" in outcome.reason


def test_headings_and_calls_that_only_look_alike_are_different_keys():
    check_distinct(["3.1", "3.10", "f(a)", "f(b)", "a - b", "b - a", "The bulk", "The  wall"], under="equal")


def test_a_merge_overrides_by_meaning():
    source = "a: &a {ω: 1, C: 2}\nb: &b {omega: 3, κ: 4}\nc: {<<: [*a, *b], kappa: 5}\nlet: {<<: {f(x): 1}, f(y): 2}"
    document = parse_document(source, "merged.yaml")
    assert document["c"] == {"ω": "1", "C": "2", "kappa": "5"}
    assert document["let"] == {"f(y)": "2"}


def test_the_last_file_gives_a_function_whatever_it_calls_the_argument(tmp_path):
    (tmp_path / "a.yaml").write_text("extends: d1q2\nlet: {rate(x): x}\nparameters: {omega: rate(1)}")
    (tmp_path / "b.yaml").write_text("extends: a.yaml\nlet: {rate(y): y/2}")
    (tmp_path / "c.yaml").write_text("extends: b.yaml\nlet: {rate(x): x/3}")
    assert load_scheme(tmp_path / "c.yaml").parameters["omega"] == sympy.Rational(1, 3)


def test_a_parameter_is_set_once():
    with pytest.raises(InputError, match="given twice"):
        load_scheme("d1q2").at({"omega": 1, "ω": 2})
