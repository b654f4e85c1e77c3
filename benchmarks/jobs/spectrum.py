"""All the eigenvalues, certified, against LAPACK's uncertified ones, and how the time grows with J."""

from functools import partial

from job import Contest, Job, internal


def _form(sigma: int = 2):
    from lbmverify.scheme.linearisation import linear_form
    from lbmverify.scheme.scheme import load_scheme

    return linear_form(load_scheme("d1q2-extrapolation", sigma=sigma, omega="8/5", C="-1/2"))


def _spectrum(form, points: int):
    return internal("spectrum")(form, points)


def _trace_error(form, found) -> float:
    """Return by how much the sums of the eigenvalues and of their squares miss the traces of E and E²."""
    matrix, values = internal("step_matrix")(form, found.points).rounded(), found.values()
    return max(abs(values.sum() - matrix.trace()), abs(values @ values - (matrix @ matrix).trace()))


def against_lapack(points: int) -> Contest:
    import numpy as np

    form = _form()
    matrix = internal("step_matrix")(form, points).rounded()

    def compare(found, values) -> str:
        # LAPACK's eigenvalues are those of a nearby matrix, so their sum is right even though they are not.
        assert found.size == len(values) and abs(found.values().sum() - values.sum()) < 1e-8
        assert _trace_error(form, found) < 1e-8
        return f"the traces agree; the radius is {found.radius:.6f}, and LAPACK's {abs(values).max():.3f}"

    return Contest(partial(_spectrum, form, points), lambda: np.linalg.eigvals(matrix.toarray()), compare)


def growth(large: tuple[int, int], usual: tuple[int, int]) -> Contest:
    """Each size is (sigma, J)."""
    forms = _form(large[0]), _form(usual[0])

    def compare(*spectra) -> str:
        assert all(_trace_error(form, found) < 1e-7 for form, found in zip(forms, spectra, strict=True))
        return "both agree with the traces of E and E²"

    ours, baseline = (partial(_spectrum, form, size[1]) for form, size in zip(forms, (large, usual), strict=True))
    return Contest(ours, baseline, compare)


JOBS = [
    Job("all eigenvalues, certified, J = 1000", "numpy.linalg.eigvals", partial(against_lapack, 1000), faster=10),
    Job("all eigenvalues, J = 10,000", "the same at J = 1000", partial(growth, (2, 10_000), (2, 1000)), within=15),
    Job("all eigenvalues, σ = 20, J = 1000", "the same at σ = 2", partial(growth, (20, 1000), (2, 1000)), within=15),
]
