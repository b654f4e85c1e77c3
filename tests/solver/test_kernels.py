"""The two ways of running a generated kernel, against each other and against the exact run."""

import numpy as np
import pytest

from lbmverify.errors import InputError
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver import compiled, kernel_cache
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.exact import ExactSimulation
from lbmverify.solver.simulate import simulate

LEAP_FROG = {
    "bulk": "u[n+1, j] = u[n-1, j] + (u[n, j+1] - u[n, j-1])/2",
    "left": ["u[n+1, 0] = (u[n, 0] + u[n, 1])/2"],
    "right": ["u[n+1, J-1] = g + g[n]/3"],
}
SCHEMES = {
    "lattice": {"extends": "d1q2-extrapolation", "parameters": {"sigma": "3", "omega": "3/2"}},
    "periodic lattice": {"extends": "d1q2", "periodic": "true"},
    "memory": {
        "extends": "d1q2",
        "left": ["fp[n+1, 0] = old[n]/2 + u[n-1, 2]/5 + 1/7", "old[n+1] = fp_post[n, 1]"],
        "start": ["old[0] = fm[0, 0]"],
    },
    "nonlinear": {
        "extends": "d1q2-neumann-equilibrium",
        "parameters": {"omega": "1"},
        "flux": "if(u > 1/2, -u/2, -u^2)",
    },
    "swap": {"extends": "d1q2", "collision": {"fp": "fm", "fm": "fp"}},
    "differences": LEAP_FROG,
    "periodic differences": {"bulk": "u[n+1, j] = (u[n, j+2] + u[n-1, j-1])/2", "periodic": "true"},
}


def run(kind, name, points, steps):
    scheme, generator = load_scheme(SCHEMES[name]), np.random.default_rng(0)
    state = generator.integers(0, 8, (len(scheme.program.components), points)) / 16
    simulation = kind(scheme, state, {"g": generator.integers(0, 8, steps + 1) / 8})
    simulation.advance(steps)
    return simulation.state


def use(monkeypatch, way):
    monkeypatch.setattr(compiled, "kernel", lambda source, *_: way(source))


@pytest.mark.parametrize("name", SCHEMES)
def test_numpy_agrees_with_the_exact_run(name, monkeypatch):
    use(monkeypatch, kernel_cache.vectorised)
    exact = run(ExactSimulation, name, 7, 5).astype(float)
    np.testing.assert_allclose(run(CompiledSimulation, name, 7, 5), exact, rtol=0, atol=1e-13)


@pytest.mark.parametrize("name", SCHEMES)
def test_numba_in_tiles_agrees_with_numpy_to_the_last_bit(name, monkeypatch):
    sizes = [(7, 5), (1540, 3), (3075, 40), (5000, 1101)]
    use(monkeypatch, kernel_cache.vectorised)
    expected = [run(CompiledSimulation, name, *size) for size in sizes]
    use(monkeypatch, kernel_cache.compiled)
    for size, state in zip(sizes, expected, strict=True):
        assert np.isfinite(state).all()
        np.testing.assert_array_equal(run(CompiledSimulation, name, *size), state)


def test_linear_boundary_rules_share_a_kernel(monkeypatch):
    sources = set()
    monkeypatch.setattr(compiled, "kernel", lambda source, *_: sources.add(source) or kernel_cache.vectorised(source))
    for name in ("lattice", "periodic lattice", "memory"):
        run(CompiledSimulation, name, 7, 1)
    assert len(sources) == 1


def test_only_a_long_run_is_compiled(monkeypatch):
    monkeypatch.setattr(kernel_cache, "vectorised", lambda source: "NumPy")
    monkeypatch.setattr(kernel_cache, "compiled", kernel_cache.cache(lambda source: "Numba"))
    source = "a * b\n" * 30
    assert kernel_cache.kernel(source, 1000, 100, 100) == "NumPy"
    assert kernel_cache.kernel(source, 10**6, 100, 10**4) == "Numba"
    assert kernel_cache.kernel(source, 1000, 100, 100) == "Numba"


def doubled(value):
    return 2 * value


@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 0), ("nbc", 200)])
def test_a_corrupt_cache_is_compiled_again_and_mended(suffix, kept, tmp_path, monkeypatch):
    monkeypatch.setenv("LBMVERIFY_CACHE", str(tmp_path))
    assert kernel_cache.jitted(doubled)(1.5) == 3
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:kept])
    assert [kernel_cache.jitted(doubled)(1.5) for _ in range(2)] == [3, 3]
    assert file.stat().st_size > kept


def test_a_full_cache_is_done_without(tmp_path, monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setenv("LBMVERIFY_CACHE", str(tmp_path))
    function, limits = kernel_cache.jitted(doubled), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        result = function(1.5)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (result, list(tmp_path.rglob("*.nbc"))) == (3, [])


@pytest.mark.parametrize(
    "given", [{"initial": [1j, 0, 0, 0]}, {"data": {"g": np.array([0, 1j, 0])}}, {"data": {"g": 1j}}]
)
def test_complex_numbers_are_refused_and_not_cut(given):
    with pytest.raises(InputError, match="needs real numbers"):
        simulate(load_scheme("d1q2"), **({"initial": np.ones(4, dtype=complex)} | given), steps=2)
