"""Measure a reflection coefficient in a run of the scheme itself."""

from functools import lru_cache
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.waves.branches import Wave
from lbmverify.analysis.stability.scan.waves.reflections import Reflections, reflections
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.strip import Strip

_SMALL = 1e-7  # the size of the pulse, which leaves its square and rounding both negligible
_BLOWN_UP = 1e3 * _SMALL
_NODES = 12  # on which the waves are fitted
_SETTLED, _ROUNDING = 1e-3, 1e-7  # the change in R between two lengths of the run: as a share of it, and as it is
_STEEPEST = 1e4  # a root that changes by more than this factor from node to node is gone before the fitted nodes
_STRAY = 0.1  # the share of the reflected wave that may come of other incident waves
_LENGTHS = (256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144)


@lru_cache(maxsize=64)
def simulated(scheme: Scheme, side: Side, incident: Wave, reflected: Wave, frequency: float) -> complex:
    """Return R as a run shows it, from a small pulse of the incident wave.

    Between the pulse and the boundary, the run's Fourier transform in time is a sum of the bulk's waves. Their
    amplitudes are fitted there, which uses the bulk alone. The run goes on until the quotient has settled.
    """
    if any(scheme.wave_vector.values()):
        raise NotApplicable("a reflection is simulated at normal incidence only")
    found = reflections(scheme, side)
    line = found.branches.line
    seen = line.reach + _NODES
    pulse = np.zeros((line.size, seen + 2 * max(map(abs, line.stencil)) + 2, 1))
    shape = found.branches.modes(frequency).shape(found.branches.root(incident, frequency))
    pulse[:, -1, 0] = _SMALL * (shape / shape[abs(shape).argmax()]).real
    run, last = Strip(scheme, side, pulse), complex("nan")
    history: list[Any] = []
    for length in _LENGTHS:
        with np.errstate(all="ignore"):
            while len(history) <= length:
                history.append(run.perturbation[:, line.reach : seen, 0])
                run.step()
        if not abs(history[-1]).max() < _BLOWN_UP:
            raise Inconclusive("the run grows, so it shows no reflection")
        # 1 for the first third of the run, and then smoothly down to 0
        taper = np.sin(np.pi / 2 * np.minimum(np.linspace(1.5, 0, length), 1)) ** 4
        kernel = taper * np.exp(-1j * frequency * np.arange(length))
        transform = np.tensordot(kernel, np.diff(history, axis=0), 1)  # the difference removes a steady remainder
        value = _quotient(found, incident, reflected, frequency, transform)
        if abs(value - last) < _SETTLED * abs(value) + _ROUNDING:
            return value
        last = value
    raise Inconclusive(f"the run has not settled at frequency {frequency:.4g} after {_LENGTHS[-1]} steps")


def _quotient(found: Reflections, incident: Wave, reflected: Wave, frequency: float, transform: Any) -> complex:
    branches = found.branches
    modes, nodes = branches.modes(frequency), branches.line.reach + np.arange(_NODES)
    roots = modes.roots[(abs(modes.roots) > 1 / _STEEPEST) & (abs(modes.roots) < _STEEPEST)]
    shapes = [modes.shape(kappa) for kappa in roots]
    terms = np.array([np.outer(shape, kappa**nodes).ravel() for shape, kappa in zip(shapes, roots, strict=True)])
    sizes = np.linalg.norm(terms, axis=1)
    weights = np.linalg.lstsq(terms.T / sizes, transform.ravel(), rcond=None)[0] / sizes

    def amplitude(wave: Wave) -> complex:
        term = abs(roots - branches.root(wave, frequency)).argmin()
        return complex(weights[term] * branches.moments[wave.moment] @ shapes[term])

    others = [wave for wave in found.waves if wave.incident and wave != incident]
    stray = sum(found.coefficient(wave, reflected, frequency) * amplitude(wave) for wave in others)
    if abs(stray) > _STRAY * abs(amplitude(reflected)) + _ROUNDING * abs(amplitude(incident)):
        return complex("nan")  # the run would show little but what is predicted of another wave
    return (amplitude(reflected) - stray) / amplitude(incident)
