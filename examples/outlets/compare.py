"""Let a pressure pulse and a vortex leave a D2Q9 domain through five outlets, and draw the error that each leaves.

    python examples/outlets/compare.py outlets.png

The runs are nonlinear. The error is the difference from a run on a domain so long that no echo returns in time.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import SymLogNorm

import lbmverify

OMEGA, SPEED, SOUND = 1.9, 0.05, 3**-0.5
OUTLETS = {
    "anti-bounce-back": ("anti-bounce-back", {}),
    "characteristic (LODI)": ("characteristic-outflow", {}),
    "characteristic,\ntransverse = Mach": ("characteristic-outflow", {"transverse": round(SPEED / SOUND, 3)}),
    "interpolated-outflow": ("interpolated-outflow", {}),
    "matched-outflow": ("matched-outflow", {}),
}


def pulse(x, y):
    """Return the density and the velocity of a bump of 10%, which is 4 nodes in radius."""
    return 1 + 0.1 * np.exp(-(x**2 + y**2) / (2 * 4**2)), SPEED + 0 * x, 0 * x


def vortex(x, y):
    """Return those of a vortex in balance. It turns fastest 6 nodes from its centre, at a fifth of the flow's speed."""
    radius, fastest = 6, SPEED / 5
    swirl = fastest * np.exp((1 - (x**2 + y**2) / radius**2) / 2)
    return np.exp(-((swirl / SOUND) ** 2) / 2), SPEED - swirl * y / radius, swirl * x / radius


@dataclass
class Problem:
    start: Callable
    length: int
    width: int
    distance: int
    """From the centre of the disturbance to the outlet."""
    steps: int
    drawn: int
    """The step that the picture shows."""

    def densities(self, rule, parameters, more_nodes=0):
        """Return the density as [step, x, y], on the first `length` nodes."""
        x, y = np.indices((self.length + more_nodes, self.width), dtype=float)
        density, u, v = self.start(x - (self.length - 1 - self.distance), y - self.width // 2)
        document = {"extends": "d2q9-isothermal", "left": "equilibrium", "right": rule}
        scheme = lbmverify.load_scheme(document, omega=OMEGA, speed=SPEED, **parameters)
        moments = lbmverify.simulate(scheme, [density, density * u, density * v], self.steps, history=True)
        return moments[:, 0, : self.length].copy()


PROBLEMS = {
    "pulse": Problem(pulse, length=104, width=128, distance=40, steps=110, drawn=110),
    "vortex": Problem(vortex, length=64, width=48, distance=26, steps=1000, drawn=520),
}


def main(path):
    figure, axes = plt.subplots(2, len(OUTLETS) + 1, figsize=(11.5, 4.3), layout="constrained", height_ratios=[5, 3])
    for row, (name, problem) in zip(axes, PROBLEMS.items(), strict=True):
        free = problem.densities("equilibrium", {}, more_nodes=round(problem.steps * SOUND / 2) + 20)
        scale = abs(free[:, -1] - 1).max()  # of the disturbance as it crosses the outlet
        draw(row[0], (free[problem.drawn] - 1) / scale, "no outlet:\nthe disturbance")
        row[0].set_ylabel(f"{name}, step {problem.drawn}")
        for ax, (label, outlet) in zip(row[1:], OUTLETS.items(), strict=True):
            error = (problem.densities(*outlet) - free) / scale
            image = draw(ax, error[problem.drawn], label)
            ax.set_xlabel(f"largest error {abs(error).max():.2g}")
            on_axis = abs(error[:, :, problem.width // 2]).max()
            print(f"{name:7} {' '.join(label.split()):35} {abs(error).max():<6.2g} on the axis {on_axis:.2g}")
    for ax in axes[1]:
        ax.set_title("")
    figure.colorbar(image, ax=axes, label="density, over the disturbance at the outlet")
    figure.savefig(path, dpi=100)


def draw(ax, values, title):
    norm = SymLogNorm(linthresh=0.01, vmin=-1, vmax=1)
    ax.set(xticks=[], yticks=[])
    ax.set_title(title, fontsize=10)
    return ax.imshow(values.T, origin="lower", cmap="RdBu_r", norm=norm)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "outlets.png")
