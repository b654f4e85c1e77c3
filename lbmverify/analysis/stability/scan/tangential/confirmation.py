"""Hold a growing mode against a run of the scheme itself, in two dimensions."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, NormalModes
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.modes import growing_modes
from lbmverify.errors import Inconclusive
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.strip import Strip

_SMALL = 1e-7
_FOLDS = 12  # by how many factors of e the mode outgrows the rest, if there is time
_MOST_STEPS = 5000
_WINDOW = 60


@dataclass(frozen=True)
class Confirmation:
    """The growth rate log|z| at a wave number that fits the strip."""

    wave_number: float
    predicted: float
    measured: float
    nodes: tuple[int, int]
    """Across and along the boundary."""
    steps: int


@lru_cache(maxsize=64)
def confirmation(scheme: Scheme, side: Side, wave_number: float) -> Confirmation:
    """Return the growth of a small random perturbation near `wave_number`, beside the growth that is predicted.

    The prediction sets the size and the length of the run, and has no part in what is measured.
    """
    for longest in (12, 24, 64):
        turns = Fraction(wave_number / (2 * math.pi)).limit_denominator(longest)
        fitted = 2 * math.pi * float(turns)
        lines = family(scheme).lines(side, [fitted])
        if abs(fitted - wave_number) < 0.1 and (modes := growing_modes(lines)[0].growing):
            break
    else:
        raise Inconclusive("the mode grows on too narrow a band of wave numbers to be simulated")
    rate, sizes = math.log(abs(modes[0])), abs(NormalModes(lines[0], modes[0]).roots)
    if rate * _MOST_STEPS < _FOLDS / 3:
        raise Inconclusive(f"the mode grows too slowly to be simulated: log|z| = {rate:.2g}")
    decay = math.log(sizes[sizes > 1].min(initial=1e3) / sizes[sizes < 1].max(initial=1e-3))
    nodes = (2 * lines.reach + min(max(round(9 / decay), 12), 300), turns.denominator)
    steps = min(round(_FOLDS / rate), _MOST_STEPS) + 2 * _WINDOW
    wave = np.exp(1j * fitted * np.arange(nodes[1]))
    shape = np.random.default_rng(0).normal(size=(lines.size, nodes[0], 2)) @ [1, 1j] * 0.5 ** np.arange(nodes[0])
    measured = _growth_rate(Strip(scheme, side, _SMALL * (shape[..., None] * wave).real), wave, steps)
    return Confirmation(fitted, rate, measured, nodes, steps)


def _growth_rate(run: Strip, wave: Complexes, steps: int) -> float:
    """Return log|z| for the strongest term z^n at the end of a run. A fit of several terms sees through their beats."""
    before, after = [], []
    for step in range(steps):
        if not 0 < (size := abs(run.perturbation).max()) < math.inf:
            raise Inconclusive(f"the perturbation is lost at step {step}")
        if size > 4 * _SMALL:
            run.rescale(_SMALL / size)
        before += [(run.perturbation @ wave.conj()).ravel()] if step >= steps - _WINDOW else []
        run.step()
        after += [(run.perturbation @ wave.conj()).ravel()] if before else []
    basis, singular, times = np.linalg.svd(np.transpose(before), full_matrices=False)
    rank = np.count_nonzero(singular > 1e-5 * singular[0])
    project = basis[:, :rank].conj().T
    factors, shapes = np.linalg.eig(project @ np.transpose(after) @ times[:rank].conj().T / singular[:rank])
    return math.log(abs(factors[abs(np.linalg.solve(shapes, project @ after[-1])).argmax()]))
