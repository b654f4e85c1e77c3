"""Facts by subject. Each is a function from a random number generator to a `Fact`, and none asks lbmverify."""

from . import consistency, definitions, flow, formulas, limits, meshes, modes, roots, runs, solvers, walls

FACTS = {
    fact: share
    for subject in (formulas, definitions, consistency, runs, modes, roots, meshes, limits, flow, solvers, walls)
    for fact, share in subject.FACTS.items()
}
"""Each fact, with its share of the claims. One that is dear to verify has a small share."""
