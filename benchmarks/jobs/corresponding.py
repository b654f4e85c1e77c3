"""Derive the corresponding finite-difference scheme of extrapolation, with omega and C as symbols."""

from functools import partial

from job import Contest, Job, internal


def derived(sigma):
    """Return the weights at the outflow node. The whole scheme is derived."""
    (outflow,) = internal("corresponding")(extrapolation(sigma)).sides["left"]
    return {(read.time, read.node): outflow.value[read] for read in outflow.reads}


def extrapolation(sigma):
    from lbmverify.scheme.scheme import load_scheme

    return load_scheme("d1q2-extrapolation", sigma=sigma).symbolic("omega", "C")


def by_sympy(sigma):
    """Return the same weights from two steps on SymPy symbols and `linsolve`, which is told the recurrence's size."""
    import sympy

    from lbmverify.solver.exact import ExactSimulation

    state = sympy.symarray("f", (2, sigma + 5))
    run, levels = ExactSimulation(extrapolation(sigma), state), []
    for _ in range(3):
        levels.append(run.conserved()[0])
        run.advance()
    weights = {(time, node): sympy.Dummy() for time in (-1, 0) for node in range(sigma + 1)}
    residual = levels[2][0] - sum(weight * levels[time + 1][node] for (time, node), weight in weights.items())
    (solution,) = sympy.linsolve(sympy.Poly(residual, *state.flat).coeffs(), list(weights.values()))
    return {place: value for place, value in zip(weights, solution, strict=True) if value != 0}


def same_weights(ours, theirs):
    assert ours.keys() == theirs.keys()
    assert all((ours[place] - theirs[place]).expand() == 0 for place in ours)
    return f"the same {len(ours)} weights"


def both_keep_constants(large, small):
    assert sum(large.values()).expand() == 1 == sum(small.values()).expand()
    return f"{len(large)} and {len(small)} weights, each adding up to 1"


JOBS = [
    Job(
        "finite-difference scheme, σ = 12, symbolic ω and C",
        "SymPy's linsolve, for the outflow node only",
        lambda: Contest(partial(derived, 12), partial(by_sympy, 12), same_weights),
        faster=1,
        repeats=3,
    ),
    Job(
        "finite-difference scheme, σ = 120",
        "σ = 12 (the linear system has 100 times the entries)",
        lambda: Contest(partial(derived, 120), partial(derived, 12), both_keep_constants),
        within=100,
    ),
]
