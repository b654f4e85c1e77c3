"""Measure a reflection coefficient in a run of the scheme itself."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes
from lbmverify.analysis.stability.scan.waves.branches import COINCIDENT, gentle_roots
from lbmverify.analysis.stability.scan.waves.incidence import Incidence
from lbmverify.analysis.stability.scan.waves.reflections import Pair, reflections
from lbmverify.analysis.stability.scan.waves.scattering import Scattering, incident_shape
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.strip import Strip

TOLERANCE = 0.01

_FAINTEST = 1e-6  # the least |R| that a run can show
_SMALL = 1e-7  # the size of the pulse, which leaves its square and rounding both negligible
_BLOWN_UP = 1e3 * _SMALL
_FEWEST_NODES, _MOST_NODES = 3, 12  # on which the waves are fitted
_FADING = 1e3  # the factor by which a damped wave may shrink over those nodes
_SETTLED, _ROUNDING = 1e-3, 1e-7  # the change in R between two lengths of the run: as a share of it, and as it is
_STRAY = 0.1  # the share of the reflected wave that may come of other incident waves
_SPONGE = np.linspace(0.95, 0.5, 6)  # the share that the last nodes keep in each step, so that the pulse dies away
_TAPER = (-6, 3.5)  # the run is weighted by erfc/2 between these, so that other frequencies hardly leak in
_LENGTHS = (256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144)
_SHORT_RING, _LONGEST_RING = 48, 1024  # nodes along the boundary: enough for a short wave, and the most for a long one


@dataclass(frozen=True)
class Echo:
    """R in a run and as predicted, at an angle whose wave fits the strip."""

    measured: complex
    predicted: complex
    angle: float

    @property
    def distance(self) -> float:
        return abs(self.measured - self.predicted)

    def allowance(self, tolerance: float = TOLERANCE) -> float:
        """Return the distance up to which the two agree. `tolerance` is a share of |R|."""
        return tolerance * abs(self.predicted) + _FAINTEST


@lru_cache(maxsize=64)
def simulated(
    scheme: Scheme, side: Side, pair: Pair, frequency: float, angle: float = 0, steps: int = _LENGTHS[-1]
) -> Echo:
    """Return R as a run shows it, from a small pulse of the incident wave.

    Between the pulse and the boundary, the run's Fourier transform in time and along the boundary is a sum of the
    bulk's waves. Their amplitudes are fitted there, which uses the bulk alone. The run goes on until the quotient has
    settled, for at most `steps`.
    """
    if any(scheme.wave_vector.values()):
        raise NotApplicable("a run cannot keep to one wave number; give an angle of incidence instead")
    found = reflections(scheme, side)
    incidence, along = found.incidences[pair].at(frequency, angle), np.ones(1, dtype=complex)
    if angle:
        turns = _fitting(incidence.wave_vector[0])
        along = np.exp(2j * np.pi * float(turns) * np.arange(turns.denominator))
        if (fitted := found.incidences[pair].shifted(incidence, frequency, 2 * math.pi * turns)) is None:
            raise Inconclusive(f"at {angle:g}°, no wave of that kind fits the strip of a run")
        incidence, angle = fitted, math.degrees(fitted.angle)
    fit = _Fit(incidence, *map(found.branches.weights, pair))
    run, last = Strip(scheme, side, fit.pulse(along)), complex("nan")
    history: list[Any] = []
    for length in (each for each in _LENGTHS if each <= steps):
        with np.errstate(all="ignore"):
            while len(history) <= length:
                history.append(run.perturbation[:, fit.nodes] @ along.conj())
                run.step()
                run.absorb(_SPONGE)
        if not abs(run.perturbation).max() < _BLOWN_UP:
            raise Inconclusive("the run grows, so it shows no reflection")
        taper = np.array([math.erfc(x) / 2 for x in np.linspace(*_TAPER, length)])
        kernel = taper * np.exp(-1j * frequency * np.arange(length))
        value = fit.quotient(np.tensordot(kernel, np.diff(history, axis=0), 1))  # the difference removes what is steady
        if abs(value - last) < _SETTLED * abs(value) + _ROUNDING:
            return Echo(value, fit.predicted, angle)
        last = value
    raise Inconclusive(f"the run has not settled at frequency {frequency:.4g} after {steps} steps")


def _fitting(ky: float) -> Fraction:
    """Return the turns per node of the wave nearest to ky that fits on a ring."""
    turns = ky / (2 * math.pi)
    if abs(turns) * _LONGEST_RING < 1:
        raise Inconclusive(f"along the boundary the wave is {1 / abs(turns):.0f} nodes long, too long for a run")
    return Fraction(turns).limit_denominator(max(math.ceil(1 / abs(turns)), _SHORT_RING))


class _Fit:
    """The bulk's waves on the first nodes beyond the boundary's reach. The moments are rows, as in `Scattering.of`."""

    def __init__(self, incidence: Incidence, incident_moments: Complexes, reflected_moments: Complexes) -> None:
        self._line = line = incidence.modes.line
        damping = math.log(abs(incidence.incident / incidence.reflected))
        self.nodes = line.reach + np.arange(min(max(round(math.log(_FADING) / damping), _FEWEST_NODES), _MOST_NODES))
        waves = [(kappa, shape) for kappa, shapes in gentle_roots(incidence.modes) for shape in shapes]
        roots, shapes = np.array([kappa for kappa, _ in waves]), np.array([shape for _, shape in waves])
        self._terms = np.array([np.outer(shape, kappa**self.nodes).ravel() for kappa, shape in waves])

        def coefficient(kappa: complex, shape: Complexes) -> complex:
            scattering = Scattering.of(replace(incidence, incident=kappa), shape, reflected_moments)
            return complex(scattering.coefficient(line.rows))

        self._shape = incident_shape(incidence, incident_moments)
        self.predicted = coefficient(incidence.incident, self._shape)
        # What each term adds to the two amplitudes, and to the reflected one if it is another incident wave
        is_incident = (abs(roots - incidence.incident) < COINCIDENT) & (abs(roots) > 1)
        self._incident = np.where(is_incident, shapes @ incident_moments[0], 0)
        is_reflected = abs(roots - incidence.reflected).argsort().argsort() < len(reflected_moments)
        self._reflected = np.where(is_reflected, shapes @ reflected_moments[0], 0)
        echoes = np.array([coefficient(kappa, shape) if abs(kappa) > 1 else 0 for kappa, shape in waves])
        self._stray = echoes - self.predicted * self._incident

    def pulse(self, along: Complexes) -> Any:
        """Return a perturbation in the incident wave's shape, just beyond the fitted nodes. A sponge follows."""
        node = self.nodes[-1] + 2 * max(map(abs, self._line.stencil)) + 2
        pulse = np.zeros((self._line.size, node + len(_SPONGE), len(along)))
        pulse[:, node] = _SMALL * np.outer(self._shape / self._shape[abs(self._shape).argmax()], along).real
        return pulse

    def quotient(self, transform: Complexes) -> complex:
        """Return R from the run's transform, or NaN if other incident waves make much of the reflected one."""
        sizes = np.linalg.norm(self._terms, axis=1)
        weights = np.linalg.lstsq(self._terms.T / sizes, transform.ravel(), rcond=None)[0] / sizes
        incident, reflected, stray = weights @ self._incident, weights @ self._reflected, weights @ self._stray
        if abs(stray) > _STRAY * abs(reflected) + _ROUNDING * abs(incident):
            return complex("nan")  # the run would show little but what is predicted of another wave
        return complex((reflected - stray) / incident)
