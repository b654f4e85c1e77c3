"""The section `tangential` of a 3D scheme (the bulk, both sides and the channel), against that of D2Q9."""

from functools import partial

from job import Contest, Job


def _section(lattice: str) -> dict:
    from lbmverify.scheme.scheme import load_scheme
    from lbmverify.sections.section import Request
    from lbmverify.sections.tangential import section

    scheme = load_scheme({"extends": f"{lattice}-isothermal", "left": "zou-he-velocity"}, omega=1.9)
    return section(Request(scheme, points=30)).data


def _compare(full: dict, flat: dict) -> str:
    """The 3D scheme has the modes of D2Q9 at kz = 0, so it grows at least as fast."""
    for part, key in (("left", "modulus"), ("channel", "radius")):
        assert full[part][key] >= flat[part][key] - 1e-6
    return f"|z| = {full['left']['modulus']:.4f} at the inlet, and {flat['left']['modulus']:.4f} in 2D"


def _prepare(lattice: str) -> Contest:
    _section("d2q9")  # for the imports
    return Contest(partial(_section, lattice), partial(_section, "d2q9"), _compare)


JOBS = [
    Job(f"{lattice.upper()} over all ky and kz", "D2Q9 over all ky", partial(_prepare, lattice), within=30, gain=None)
    for lattice in ("d3q19", "d3q27")
]
