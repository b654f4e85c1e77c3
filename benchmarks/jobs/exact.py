"""Exact analyses whose cost rises steeply with the scheme: rules that reach far, many roots, and wide stencils."""

from functools import partial

from job import CHECKOUT, Contest, Job, internal

CASES = CHECKOUT / "tests" / "cli" / "cases"


def modes(source: dict, side: str = "left", **parameters: object) -> Contest:
    from lbmverify.scheme.linearisation import linear_form
    from lbmverify.scheme.scheme import load_scheme

    gks = internal("gks")

    def described(verdict, _: None) -> str:
        largest = max((abs(complex(mode.z)) for mode in verdict.modes), default=None)
        return "no mode" if largest is None else f"{len(verdict.modes)} with |z| up to {largest:.6f}"

    return Contest(lambda: gks(linear_form(load_scheme(source, **parameters)), side), None, described)


def far_rule(node: int) -> Contest:
    return modes({"extends": "d1q2", "left": {"fp": f"fp[{node}]"}}, omega=2)


def d1q5(rule: str, side: str) -> Contest:
    return modes({"extends": "d1q5-isothermal", side: rule}, side, omega="19/10")


def section(case: str, name: str, described) -> Contest:
    import lbmverify

    lbmverify.analyze(lbmverify.load_scheme("d1q2"), only=[name])  # for the imports

    def ours() -> dict:
        return lbmverify.analyze(lbmverify.load_scheme(CASES / f"{case}.yaml"), only=[name])[name]

    return Contest(ours, None, described)


def safe_meshes(found: dict, _: None) -> str:
    meshes = found["threshold"]
    return f"radius {found['radius']:.6f}; stable from J = {meshes['safe']} to {meshes['checked']}"


def measured_verdicts(found: dict, _: None) -> str:
    return f"{found['left']['verdict']}, {found['evidence']}"


D1Q5_SIDES = [("bounce-back", "left"), ("equilibrium", "right"), ("anti-bounce-back", "right"), ("convective", "left")]

JOBS = [
    Job("exact GKS, `fp: fp[12]` at ω = 2", "", partial(far_rule, 12), gain=20),
    Job("exact GKS, `fp: fp[30]` at ω = 2", "", partial(far_rule, 30), gain=None, repeats=2),
    *(
        Job(f"exact GKS, D1Q5, {rule} on the {side}", "", partial(d1q5, rule, side), gain=10, repeats=3)
        for rule, side in D1Q5_SIDES
    ),
    Job(
        "exact GKS, D2Q9 at ky = π/2, equilibrium",
        "",
        partial(modes, {"extends": "d2q9-isothermal", "left": "equilibrium"}, omega=1, ky="pi/2"),
        repeats=3,
    ),
    Job(
        "`spectrum` with the safe mesh, summation by parts",
        "",
        partial(section, "summation-by-parts", "spectrum", safe_meshes),
        gain=20,
    ),
    Job("`gks` on a stencil of 17 nodes", "", partial(section, "wide-stencil", "gks", measured_verdicts), gain=None),
]
