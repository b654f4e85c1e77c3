"""Hold a scan's verdict against a run of the scheme itself, nonlinear and in its own dimension."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, NormalModes
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.modes import growing_modes
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.errors import Inconclusive
from lbmverify.scheme.program import Offset, Side, as_offset
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.strip import Strip

_SMALL = 1e-7  # the size of a perturbation, which leaves its square and rounding both negligible
_RINGS = (12, 24, 64)  # the most nodes along the boundary, at each attempt to fit the wave
_NEARBY = 0.1  # radians by which the wave that fits may differ from the worst
_FOLDS = 12  # by how many factors of e the mode outgrows the rest, if there is time
_MOST_STEPS = 5000
_ECHO_FOLDS = 9  # by how many factors of e the mode's echo from the far end is weaker than itself
_NODES = (12, 300)  # the fewest and the most across, besides those that the rule reads
_WINDOW = 60  # the last steps, to which the growth is fitted
_NOISE_FLOOR = 1e-5  # terms of that fit that are weaker than this are rounding

NOISE_STEPS = 1000
_NOISE_NODES = 16
_NOISE_RINGS: dict[int, tuple[int, Offset]] = {0: (1, (0, 0)), 1: (32, (1, 0)), 2: (89, (1, 34))}
"""The length and the strides by the number of axes. Fibonacci numbers spread the wave vectors evenly in 3D."""


@dataclass(frozen=True)
class Confirmation:
    """The growth rate log|z| at a wave vector that fits the strip."""

    wave_vector: WaveVector
    predicted: float
    measured: float
    nodes: tuple[int, int]
    """Across and along the boundary."""
    steps: int


@lru_cache(maxsize=64)
def confirmation(scheme: Scheme, side: Side, wave_vector: WaveVector) -> Confirmation:
    """Return the growth of a small perturbation near `wave_vector`, beside the growth that is predicted.

    The perturbation is random, and the prediction sets only the size and the length of the run. A mode that is too
    slow to emerge in time starts from its predicted shape instead, which the run would not keep if it were wrong.
    """
    for longest in _RINGS:
        ring, periods = _fitting_ring(wave_vector, longest)
        fitted = tuple(2 * math.pi * count / ring for count in periods)
        lines = family(scheme).lines(side, [fitted])
        if math.dist(fitted, wave_vector) < _NEARBY and (modes := growing_modes(lines)[0].growing):
            break
    else:
        raise Inconclusive("the mode grows on too narrow a band of wave numbers to be simulated")
    rate = math.log(abs(modes[0]))
    normal_modes, wave = NormalModes(lines[0], modes[0]), np.exp(2j * np.pi * np.arange(ring) / ring)
    if rate * _MOST_STEPS >= _FOLDS / 3:
        steps = min(round(_FOLDS / rate), _MOST_STEPS) + 2 * _WINDOW
        across = seen = 2 * lines.reach + _nodes_without_echo(normal_modes)
        shape = np.random.default_rng(0).normal(size=(lines.size, across, 2)) @ [1, 1j] * 0.5 ** np.arange(across)
        memory = np.zeros(lines.memory, dtype=complex)
    else:
        steps, seen = 2 * _WINDOW, lines.reach + _NODES[0]
        across = seen + steps * max(map(abs, lines.stencil))  # so that nothing from the far end is seen
        memory, by_node = normal_modes.mode(across)
        shape = by_node.T
    run = Strip(scheme, side, _SMALL * (shape[..., None] * wave).real, as_offset(periods))
    run.perturb_memory(_SMALL * np.outer(memory, wave).real)
    return Confirmation(fitted, rate, _growth_rate(run, wave, steps, seen), (across, ring), steps)


@lru_cache(maxsize=64)
def growth_of_noise(scheme: Scheme, side: Side) -> float:
    """Return the factor by which noise in all of a strip's wave vectors grows in the second half of a run.

    This uses nothing of the linear analysis.
    """
    program = scheme.program
    ring, strides = _NOISE_RINGS[len(program.wave_numbers)]
    shape = (len(program.components), program.step.boundaries[side].reach + _NOISE_NODES, ring)
    run = Strip(scheme, side, _SMALL * np.random.default_rng(0).normal(size=shape), strides)
    logarithms, removed = [], 0.0
    for _ in range(NOISE_STEPS):
        run.step()
        size = float(np.sqrt(np.mean(run.perturbation**2)))
        if not math.isfinite(size):
            return math.inf
        if size == 0:
            return 0.0
        logarithms.append(removed + math.log(size))
        if not _SMALL / 4 < size < 4 * _SMALL:
            run.rescale(_SMALL / size)
            removed += math.log(size / _SMALL)
    half = NOISE_STEPS // 2
    with np.errstate(over="ignore"):
        return float(np.exp(max(logarithms[-_WINDOW:]) - max(logarithms[half - _WINDOW : half])))


def _fitting_ring(wave_vector: WaveVector, longest: int) -> tuple[int, tuple[int, ...]]:
    """Return the length of the ring on which a wave comes nearest to fitting, and its periods on each axis."""
    turns = np.array(wave_vector) / (2 * math.pi)

    def misfit(ring: int) -> float:
        return round(float(np.linalg.norm(np.round(turns * ring) / ring - turns)), 12)

    ring = min(range(1, longest + 1), key=misfit)
    return ring, tuple(round(each * ring) for each in turns.tolist())


def _nodes_without_echo(modes: NormalModes) -> int:
    sizes = abs(modes.roots)
    there_and_back = math.log(sizes[sizes > 1].min(initial=1e3) / sizes[sizes < 1].max(initial=1e-3))
    fewest, most = _NODES
    return min(max(round(_ECHO_FOLDS / there_and_back), fewest), most)


def _growth_rate(run: Strip, wave: Complexes, steps: int, seen: int) -> float:
    """Return log|z| for the strongest term z^n at the end of a run. A fit of several terms sees through their beats.

    The fit is the dynamic mode decomposition (Schmid, J. Fluid Mech. 656 (2010) 5) of the wave's amplitudes on
    the first `seen` nodes.
    """
    before, after = [], []
    for step in range(steps):
        size = abs(run.perturbation).max()
        if not 0 < size < math.inf:
            raise Inconclusive(f"the perturbation is lost at step {step}")
        if size > 4 * _SMALL:
            run.rescale(_SMALL / size)
        if step < steps - _WINDOW:
            run.step()
            continue
        before.append((run.perturbation[:, :seen] @ wave.conj()).ravel())
        run.step()
        after.append((run.perturbation[:, :seen] @ wave.conj()).ravel())
    basis, singular, times = np.linalg.svd(np.transpose(before), full_matrices=False)
    rank = np.count_nonzero(singular > _NOISE_FLOOR * singular[0])
    project = basis[:, :rank].conj().T
    factors, shapes = np.linalg.eig(project @ np.transpose(after) @ times[:rank].conj().T / singular[:rank])
    strengths = abs(np.linalg.solve(shapes, project @ after[-1]))
    return math.log(abs(factors[strengths.argmax()]))
