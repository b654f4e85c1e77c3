"""What the paper's report says around its claims."""

from fnmatch import filter as matching

import pytest

from lbmverify.claims.spec import read_entries
from lbmverify.claims.suite import packaged_suite, read_suite, spec_files
from lbmverify.report.formulas import mathml


@pytest.fixture(scope="module")
def entries():
    return [entry for path in spec_files([packaged_suite()]) for entry in read_entries(path)]


def test_each_finding_rests_on_claims_that_exist(entries):
    patterns = [pattern for listed in read_suite(packaged_suite()).findings.values() for pattern in listed]
    assert patterns
    assert [pattern for pattern in patterns if not matching([entry.id for entry in entries], pattern)] == []


def test_every_formula_can_be_typeset(entries):
    formulas = {entry.id: entry.document["formula"] for entry in entries if entry.document.get("formula")}
    assert formulas
    assert [name for name, formula in formulas.items() if not mathml(formula)] == []
