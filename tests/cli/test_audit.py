import numpy as np
import pytest

UPWIND = """\
id: upwind
source: Prop. 1
kind: convergence
scheme:
  bulk: u[n+1, j] = u[n, j] + (u[n, j+1] - u[n, j])/2
  right:
    - u[n+1, J-1] = g
given: {meshes: [50, 100, 200]}
expect:
  order: 1
"""
WAIVER = 'waivers:\n  "*bulk: rate": A slower upwind scheme has order 1 too.\n'


@pytest.fixture
def audit(cli, tmp_path):
    def run(text, *options):
        (tmp_path / "a.claim.yaml").write_text(text)
        return cli("audit", ".", *(options or ("-n", "1")))

    return run


def test_a_scheme_mutant_that_no_claim_notices_survives_unless_it_is_waived(audit):
    found = audit(UPWIND)
    assert found.status == 1
    assert "a.claim.yaml:5: scheme: a.claim.yaml bulk: rate" in found.out
    assert "survivors: 1;" in found.out
    waived = audit(UPWIND + WAIVER, "-n", "2")
    assert waived.status == 0
    assert "A slower upwind scheme" in waived.out
    assert audit(UPWIND + 'waivers:\n  "*": ""').status == 2


def test_another_claim_can_kill_a_mutant_of_a_shared_scheme(audit):
    shared = "- &a\n" + "".join(f"  {line}\n" for line in UPWIND.splitlines())
    x = np.linspace(0, 1, 50)
    u = np.sin(x)
    for n in range(1, 50):
        u = np.append((u[:-1] + u[1:]) / 2, np.sin(1 + n / 98))
    error = np.sqrt(np.sum((u - np.sin(x + 1 / 2)) ** 2) / 49)
    second = f"- <<: *a\n  id: b\n  given: {{meshes: [50]}}\n  expect: {{errors: [{error:.4E}]}}"
    assert audit(shared + second).status == 0


def test_a_loose_tolerance_leaves_survivors(audit):
    found = audit(UPWIND.replace("given: {", "given: {tolerance: 9, "))
    assert found.status == 1
    assert "a.claim.yaml:10: upwind: expect.order: plus 1" in found.out
    assert "upwind: never failed" in found.out


def test_mutants_equal_to_the_original_are_dropped_and_printed_is_left_alone(audit):
    text = UPWIND.replace("order: 1", "order: 1 + (a - 2)") + WAIVER + "for: {a: 2}\nprinted:\n  expect: {order: 5}\n"
    assert audit(text).status == 0


def test_lints(audit, tmp_path):
    (tmp_path / "suite.yaml").write_text("statements:\n  - Prop. 1\n  - Prop. 12\n")
    (tmp_path / "b.claim.yaml").write_text(UPWIND.replace("order: 1", "order: a") + "for: {a: 2..1}\n")
    found = audit(UPWIND + WAIVER)
    assert found.status == 1
    assert "b.claim.yaml:1: upwind: duplicate id" in found.out
    assert "leave no case" in found.out
    assert "suite.yaml:3: suite: no claim covers Prop. 12" in found.out
    assert "covers Prop. 1\n" not in found.out


def test_a_false_claim_is_not_clean(audit):
    found = audit(UPWIND.replace("order: 1", "order: 2"))
    assert found.status == 1
    assert "not green to begin with" in found.out
