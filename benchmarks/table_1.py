"""Recompute the errors of the paper's Table 1 in plain NumPy, sharing no code with lbmverify. Prints them as JSON."""

import json

import numpy as np

C = -0.5
MESHES = [50, 80, 128, 204, 326, 521, 833, 1332, 2131, 3409]


def first_sources(column: str, omega: float, u: np.ndarray) -> list[float]:
    if column == "e1-sources":
        return [(1 + C) / 2 * (u[0] - u[1])]
    if column != "f-sources":
        return [0.0]
    first = ((-(C**2) + 2 * C + 3) * u[0] - (2 * C + 2) * u[1] + (C**2 - 1) * u[2]) / 4
    cubic = omega * (-1 - C + C**2 + C**3)
    second = (
        (1 / 2 + C + C**2 / 2 + omega * C / 4 * (1 - C**2)) * u[0]
        + (2 - 12 * C - 14 * C**2 + 3 * cubic) / 8 * u[1]
        - (2 - 2 * C - 4 * C**2 + omega * (C**2 - 1)) / 4 * u[2]
        - (2 - 2 * C**2 + cubic) / 8 * u[3]
    )
    return [first, second]


def error(column: str, omega: float, points: int) -> float:
    x, dx = np.linspace(0, 1, points, retstep=True)
    u = np.sin(x)
    sources = first_sources(column, omega, u)
    fp, fm = (1 + C) / 2 * u, (1 - C) / 2 * u
    for n in range(points - 1):
        u = fp + fm
        plus = (1 - omega) * fp + omega * (1 + C) / 2 * u
        minus = (1 - omega) * fm + omega * (1 - C) / 2 * u
        fp[1:], fm[:-1] = plus[:-1], minus[1:]
        if column.startswith("f"):
            fp[0] = (1 + C) / 2 * (plus[0] + minus[2]) + sources[n % len(sources)]
        else:
            fp[0] = 2 * plus[0] - plus[1] if column == "e2" else plus[0] + sources[0] * (omega - 1) ** n
        fm[-1] = -plus[-2] + np.sin(1 - C * (n + 1) * dx)
    return float(np.sqrt(dx * np.sum((fp + fm - np.sin(x - C)) ** 2)))


if __name__ == "__main__":
    columns = ["e1", "e1-sources", "e2", "f", "f-sources"]
    table = {f"omega-{w}.{name}": [error(name, w, points) for points in MESHES] for w in (2, 1.98) for name in columns}
    print(json.dumps(table))
