"""What the sections on stability say of schemes that are not for transport, against plain runs."""

import numpy as np

import lbmverify

WAVE = "u[n+1, j] = 2*u[n, j] - u[n-1, j] + C^2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
MUR = "u[n+1, 0] = u[n, 1] + (C - 1)/(C + 1)*(u[n+1, 1] - u[n, 0])"
HEAT = "u[n+1, j] = u[n, j] + (u[n, j+1] - 2*u[n, j] + u[n, j-1])/4"


def analysis(only, **keys):
    found = lbmverify.analyze(lbmverify.load_scheme({"right": ["u[n+1, J-1] = g"], **keys}), only=only)
    return found, " ".join(str(found).split())


def test_the_wave_equation_gets_its_modes_and_no_blame():
    found, text = analysis(["periodic", "gks"], parameters={"C": "1/2"}, bulk=WAVE, left=[MUR])
    assert "the wave equation's own solution u = t" in text
    assert "No boundary rule can mend" not in text
    # Mur's rule admits every constant, and a given value admits none.
    assert [(mode["z"], mode["order"]) for mode in found["gks"]["left"]["modes"]] == [([1, 0], 1)]
    assert found["gks"]["right"] == {"verdict": None, "modes": []}


def test_a_wave_scheme_beyond_its_courant_limit_is_still_unstable():
    found, text = analysis(["periodic", "gks"], parameters={"C": "3/2"}, bulk=WAVE, left=[MUR])
    assert ("No boundary rule can mend" in text, found["gks"]["status"]) == (True, "not applicable")


def test_the_steady_mode_of_an_insulated_wall_is_called_harmless():
    assert "For diffusion that is harmless" in analysis("gks", bulk=HEAT, left=["u[n, -1] = u[n, 1]"])[1]
    u = np.eye(400)[0]
    for _ in range(1000):
        u[:-1] += np.diff(np.concatenate([u[1:2], u]), 2) / 4
    assert abs(u).max() < 0.02
    assert "harmless" not in analysis("gks", bulk=HEAT, left=["u[n+1, 0] = u[n, 0] + u[n, 1]"])[1]


def test_a_rigid_wall_sends_back_the_wave_whatever_its_layers_do():
    def lax_wendroff(own, other):
        curvature = f"{own}[n, j+1] - 2*{own}[n, j] + {own}[n, j-1]"
        return f"{own}[n+1, j] = {own}[n, j] - ({other}[n, j+1] - {other}[n, j-1])/4 + ({curvature})/8"

    walls = {
        "left": ["v[n+1, 0] = 0", "p[n+1, 0] = 2*p[n+1, 1] - p[n+1, 2]"],
        "right": ["v[n+1, J-1] = 0", "p[n+1, J-1] = 2*p[n+1, J-2] - p[n+1, J-3]"],
    }
    _, text = analysis("reflection", bulk=[lax_wendroff("p", "v"), lax_wendroff("v", "p")], **walls)
    assert "At z = 1 the left boundary sends back 1 times the wave; the other" in text
    assert "At z = -1 the left boundary sends back no wave that travels" in text
