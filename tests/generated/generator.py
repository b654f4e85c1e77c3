"""Make a claim from a seed. Whether it is true is known from how it is made."""

from dataclasses import replace
from random import Random

from .drafts import Claim, Draft, is_interval
from .facts import Span, Value, parts_of
from .places import PLACES, Place, interval, punctured, switched
from .rewriting import rewritten
from .subjects import FACTS


def claim_of(seed):
    """Return the claim with this seed. Its id says how it was made."""
    random = Random(seed)
    (make_fact,) = random.choices(list(FACTS), list(FACTS.values()))
    fact = make_fact(random)
    claim = None
    while claim is None:  # not every fact has a formula to rewrite, or a knob to turn
        (recipe,) = random.choices(list(RECIPES), list(RECIPES.values()))
        draft = Draft(random, fact)
        draft.old_spelling = random.random() < 1 / 5
        claim = recipe(random, draft)
    name = ".".join(["true" if claim.true else "false", str(seed), make_fact.__name__, recipe.__name__])
    return replace(claim, document={"id": name, **claim.document})


def _finished(draft, true, defined=True):
    """The point of a true claim need not lie in its region: a fact holds on closed intervals."""
    if any(map(is_interval, draft.fact.values.values())) or draft.where:
        return Claim(draft.document(), true, {}, defined)
    return Claim(draft.document(), true, draft.point, defined)


def _a_part(random, draft, sort=object):
    """Return a part of the expectation, whose key the draft then keeps, or None if there is none of this sort."""
    parts = [(keys[0], part) for keys, part in parts_of(draft.fact.expect) if isinstance(part, sort)]
    if not parts:
        return None
    key, part = random.choice(parts)
    draft.keep(key)
    return part


def falsified(random, part):
    """Return what is false in the place of a part of an expectation."""
    if isinstance(part, Value):
        return f"{part.formula} + ({random.choice(part.errors)})"
    return random.choice(part.wrong)


def _rewrite(random, draft, part):
    name, *_ = [*draft.own(Span), "(2/3)"]
    draft.changes[part], let = rewritten(random, draft.changes.get(part, part.formula), name)
    draft.let |= let


def as_it_is(random, draft):
    _a_part(random, draft)
    draft.widen()
    return _finished(draft, true=True)


def false_everywhere(random, draft):
    part = _a_part(random, draft)
    draft.widen()
    draft.changes[part] = falsified(random, part)
    if isinstance(part, Value) and random.random() < 1 / 3:
        _rewrite(random, draft, part)
    return _finished(draft, true=False)


def in_other_words(random, draft):
    if (part := _a_part(random, draft, Value)) is None:
        return None
    draft.widen()
    _rewrite(random, draft, part)
    return _finished(draft, true=True)


def erratum(random, draft):
    """It is one only if the correction is true and the printed form is false."""
    part = _a_part(random, draft)
    draft.widen()
    correction_is_true, printed_is_true = random.choice([(True, False), (True, False), (True, True), (False, False)])
    if not printed_is_true:
        draft.changes[part] = falsified(random, part)
    elif isinstance(part, Value):
        _rewrite(random, draft, part)
    printed = {"expect": draft.expectation()}
    if "for" in (as_printed := draft.document()):  # without a scheme, it has only the names that are used
        printed["for"] = as_printed["for"]
    draft.changes = {} if correction_is_true else {part: falsified(random, part)}
    claim = _finished(draft, true=correction_is_true and not printed_is_true)
    return replace(claim, document={**claim.document, "printed": printed})


def _planted(random, place, usual, there):
    """Return a formula that is wrong or undefined on the place, and whether it is defined there."""
    if random.random() < 1 / 5:
        return punctured(random, place, usual), False
    return switched(random, place, usual, there), True


def _place(random, draft):
    """Return a place, and whether it meets the region. Two in three do."""
    hit = random.random() < 2 / 3
    return random.choice(PLACES)(random, draft.axes(), hit), hit


def _with_place(draft, hit, defined):
    claim = _finished(draft, true=not hit, defined=defined or not hit)
    return claim if hit else replace(claim, point={})


def planted_in_expect(random, draft):
    if (part := _a_part(random, draft, Value)) is None:
        return None
    place, hit = _place(random, draft)
    draft.vary(place, as_parameters=True)
    draft.changes[part], defined = _planted(random, place, part.formula, falsified(random, part))
    return _with_place(draft, hit, defined)


def _a_knob(random, draft, knobs):
    knob = random.choice(knobs)
    draft.keep(random.choice(knob.keys), knob.keys)
    return knob, str(draft.fact.values[knob.name])


def planted_in_for(random, draft):
    if not draft.fact.knobs:
        return None
    knob, usual = _a_knob(random, draft, draft.fact.knobs)
    place, hit = _place(random, draft)
    draft.vary(place, as_parameters=False)
    draft.ranges[knob.name], defined = _planted(random, place, usual, knob.bad)
    return _with_place(draft, hit, defined)


def planted_in_the_scheme(random, draft):
    """The claim leaves the knob at its default, which is a formula in the other parameters."""
    if not draft.fact.knobs:
        return None
    knob, usual = _a_knob(random, draft, draft.fact.knobs)
    place, hit = _place(random, draft)
    if any(name in place.ranges for name in ("J", *knob.varied)):
        return None
    draft.vary(place, as_parameters=True)
    del draft.ranges[knob.name]
    draft.defaults[knob.name], defined = _planted(random, place, usual, knob.bad)
    return _with_place(draft, hit, defined)


def peak_at_the_edge(random, draft):
    """A parameter rises smoothly to a peak, which is just beyond the edge of the true values, or just short of it."""
    knobs = [knob for knob in draft.fact.knobs if knob.edge]
    if not knobs:
        return None
    knob, usual = _a_knob(random, draft, knobs)
    hit = random.random() < 1 / 2
    spans = {name: Span(0, 1) for name in ["idle", "spare", "third"][: random.randint(1, 3)]}
    top = {name: span.draw(random) for name, span in spans.items()}
    distance = " + ".join(f"({name} - {value})^2" for name, value in top.items())
    height = f"1 {'+' if hit else '-'} 1/10^{random.randint(2, 12)}"
    draft.vary(Place("", distance, {name: interval(random, span) for name, span in spans.items()}, top), False)
    draft.ranges[knob.name] = f"{usual} + ({knob.edge} - {usual})*({height})/(1 + {distance})"
    return _finished(draft, true=not hit)


RECIPES = {
    as_it_is: 3,
    false_everywhere: 4,
    in_other_words: 3,
    erratum: 2,
    planted_in_expect: 4,
    planted_in_for: 2,
    planted_in_the_scheme: 2,
    peak_at_the_edge: 2,
}
"""The ways to make a claim from a fact, each with its share."""
