"""A pseudospectrum on a grid against a dense SVD at each point, and how its time grows with J."""

from functools import partial

from job import Contest, Job, internal

_SIDE = 100
_SAMPLE = 60


def _problem():
    import numpy as np

    from lbmverify.scheme.linearisation import linear_form
    from lbmverify.scheme.scheme import load_scheme

    form = linear_form(load_scheme("d1q2-extrapolation", sigma=2, omega="8/5", C="-1/2"))
    return form, np.linspace(-1.2, 1.2, _SIDE)


def against_svd(points: int) -> Contest:
    import numpy as np

    pseudospectrum, step_matrix = internal("pseudospectrum"), internal("step_matrix")
    form, axis = _problem()
    matrix = step_matrix(form, points).rounded().toarray()
    ours = partial(pseudospectrum, form, points, axis, axis)
    # The sample spreads over all the magnitudes of σ_min above 1e-10, since each has its own way to go wrong.
    values = ours().ravel()
    sample = [abs(np.log(values + 1e-300) - np.log(level)).argmin() for level in np.geomspace(2e-10, 1, _SAMPLE)]
    z = (axis + 1j * axis[:, None]).ravel()[sample]

    def dense():
        return np.array([np.linalg.svd(each * np.eye(len(matrix)) - matrix, compute_uv=False)[-1] for each in z])

    def compare(found, exact) -> str:
        error = abs(found.ravel()[sample] / exact - 1).max()
        assert error < 1e-6
        return f"relative error below 1e-6 at {_SAMPLE} points, with σ_min down to {exact.min():.0e}"

    return Contest(ours, dense, compare, baseline_scale=_SIDE**2 / _SAMPLE)


def growth(large: int, usual: int) -> Contest:
    pseudospectrum = internal("pseudospectrum")
    form, axis = _problem()

    def compare(fine, coarse) -> str:
        far = coarse > 0.1
        assert abs(fine[far] / coarse[far] - 1).max() < 0.05
        return "σ_min agrees to 5% away from the spectrum"

    ours, baseline = (partial(pseudospectrum, form, points, axis, axis) for points in (large, usual))
    return Contest(ours, baseline, compare)


JOBS = [
    Job("pseudospectrum, 100 × 100 points, J = 200", "dense SVD at each point", partial(against_svd, 200), faster=80),
    Job("pseudospectrum, 100 × 100 points, J = 2000", "the same at J = 200", partial(growth, 2000, 200), within=15),
]
