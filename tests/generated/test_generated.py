"""The quick part of the generated claims: each key of each kind both ways, and the first few seeds."""

import typing
from random import Random

import pytest
from pydantic import BaseModel

from lbmverify.claims.kind import find_kind, kind_names
from lbmverify.claims.outcome import Outcome, Status

from .drafts import Claim, Draft, as_yaml
from .facts import parts_of
from .generator import claim_of, falsified
from .subjects import FACTS
from .trial import Trial
from .verifier import Verifier

SEEDS = 100
OWN_KINDS = [name for name in kind_names() if find_kind(name).expect.__module__.startswith("lbmverify.")]


@pytest.fixture(scope="module")
def verifier():
    verifier = Verifier(seconds=30)
    yield verifier
    verifier.close()


def _keys(annotation, above=()):
    """Yield the path to each key of a model, and of the models inside it."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield (path := (*above, field.alias or name))
            yield from _keys(field.annotation, path)
    else:
        for argument in typing.get_args(annotation):
            yield from _keys(argument, above)


@pytest.mark.parametrize("kind", OWN_KINDS)
def test_each_key_has_a_fact_that_can_be_made_false(kind):
    facts = [fact for make_fact in FACTS if (fact := make_fact(Random(0))).kind == kind]
    paths = [path for fact in facts for path, _ in parts_of(fact.expect)]
    covered = {path[:length] for path in paths for length in range(1, len(path) + 1)}
    missing = sorted(".".join(path) for path in set(_keys(find_kind(kind).expect)) - covered)
    assert not missing, f"add a fact with these keys of '{kind}' to tests/generated/subjects"


@pytest.mark.parametrize("make_fact", FACTS, ids=lambda make_fact: make_fact.__name__)
def test_a_fact_passes_and_fails_with_any_part_false(verifier, make_fact):
    random = Random(0)
    draft = Draft(random, make_fact(random))

    def status_is(status):
        text = as_yaml({"id": make_fact.__name__, **draft.document()})
        outcome = verifier.outcome(text)
        assert outcome.status is status, f"{text}{outcome.explanation()}"

    status_is(Status.PASS)
    for (key, *_), part in parts_of(draft.fact.expect):
        draft.keys, draft.changes = [key], {part: falsified(random, part)}
        status_is(Status.FAIL)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_generated_claim_is_not_misjudged(verifier, seed):
    trial = Trial(claim_of(seed), verifier).run()
    assert not trial.faults, "\n\n".join(trial.faults)


def test_a_seed_gives_the_same_claim_each_time():
    assert [str(claim_of(seed)) for seed in range(20)] == [str(claim_of(seed)) for seed in range(20)]


class _OneAnswer:
    def __init__(self, **fields):
        self.fields = fields

    def outcome(self, text, strict=False):
        return Outcome(id="", **self.fields)


@pytest.mark.parametrize(
    ("true", "answer", "fault"),
    [
        (True, {"status": Status.FAIL}, "a true claim fails"),
        (True, {"status": Status.PASS}, "both green"),
        (False, {"status": Status.PASS}, "a false claim is green"),
        (False, {"status": Status.PASS, "sampled": True}, "a false claim is green"),
        (False, {"status": Status.ERROR}, "a crash"),
    ],
)
def test_a_verifier_with_one_answer_is_found_out(true, answer, fault):
    claim = Claim({"id": "a", "for": {"x": "(0, 1)"}}, true, point={})
    assert fault in "".join(Trial(claim, _OneAnswer(**answer)).run().faults)
