"""A wall's position and slip, against channels that are written out in NumPy and know nothing of lbmverify."""

import numpy as np
import pytest
import sympy

from lbmverify import Inconclusive, InputError, NotApplicable, analyze, load_scheme, wall
from lbmverify.algebra.symbols import symbol

CX, CY = np.array([[0, 1, 0, -1, 0, 1, -1, -1, 1], [0, 0, 1, 0, -1, 1, 1, -1, -1]])
W = np.array([16, 4, 4, 4, 4, 1, 1, 1, 1]) / 36
BACK, MIRRORED = [0, 3, 4, 1, 2, 7, 8, 5, 6], [0, 3, 2, 1, 4, 6, 5, 8, 7]
IN, OUT, SPECULAR = [1, 5, 8], [3, 7, 6], [3, 6, 7]
OMEGA, MAGIC, Q = 1.25, 0.3, 0.2
EVEN = 1 / OMEGA - 1 / 2
ODD = MAGIC / EVEN


def steady(step, size):
    """Return the fixed point of an affine map. Least squares leave a mass that is free at zero."""
    push = step(np.zeros(size))
    matrix = np.array([step(unit) - push for unit in np.eye(size)]).T
    return np.linalg.lstsq(np.eye(size) - matrix, push, rcond=1e-11)[0]


def poiseuille(rule, points):
    """Return the velocity of a Stokes flow under a force of 1, with `rule` on both sides. It may remember 3 values."""

    def step(state):
        f, memory = state[6:].reshape(9, points), state[:6].reshape(2, 3).copy()
        off = W[:, None] * (f.sum(0) + 3 * np.outer(CX, CX @ f) + 3 * np.outer(CY, CY @ f + 1 / 2)) - f
        odd_rate = 1 / (ODD + 1 / 2)
        post = f + OMEGA * (off + off[BACK]) / 2 + odd_rate * (off - off[BACK]) / 2
        post += (1 - odd_rate / 2) * 3 * (W * CY)[:, None]
        new = np.array([np.roll(row, shift) for row, shift in zip(post, CX, strict=True)])
        for kept in memory:
            kept[:] = rule(new, f, post, kept)
            new, f, post = (each[MIRRORED, ::-1] for each in (new, f, post))
        return np.concatenate([memory.ravel(), new.ravel()])

    return CY @ steady(step, 6 + 9 * points)[6:].reshape(9, points) + 1 / 2


def assert_describes(found, profile, viscosity, points):
    """In the middle of channels of two widths, a position and a slip leave no freedom."""
    position, slip = float(found.position), float(found.slip)
    for each in (points, points + 6):
        width = each - 1 + 2 * position
        assert profile(each)[each // 2] * 8 * viscosity == pytest.approx(width**2 + slip, abs=1e-6)


def quadratic_bouzidi(new, f, post, memory):
    new[IN, 0] = post[OUT, :3] @ [Q * (1 + 2 * Q), 1 - 4 * Q**2, -Q * (1 - 2 * Q)]
    return 0


def multi_reflection(new, f, post, memory):
    change = (post - f)[:, 0] - 3 * W * CY
    odd = (change[OUT] - change[IN]) / 2
    near, far = (1 - 2 * Q - 2 * Q**2) * (post[OUT, 1] - post[IN, 0]), Q**2 * (post[OUT, 2] - post[IN, 1])
    new[IN, 0] = post[OUT, 0] + (near + far + 4 * ODD * odd) / (1 + Q) ** 2
    return 0


def counter_slip(new, f, post, memory):
    new[IN, 0] = 0
    new[IN, 0] = 6 * W[IN] * new[OUT, 0].sum() - CY[IN] * (CY @ new[:, 0]) / 2
    return 0


def leaky_memory(new, f, post, memory):
    new[IN, 0] = memory
    return (memory + post[OUT, 0]) / 3


def partly_specular(new, f, post, memory):
    new[IN, 0] = Q * post[OUT, 0] + (1 - Q) * post[SPECULAR, 0]
    return 0


def central_linear(new, f, post, memory):
    new[IN, 0] = post[OUT, 0] + (1 - 2 * Q) / (1 + 2 * Q) * (post[OUT, 1] - post[IN, 0])
    return 0


RULES = {
    quadratic_bouzidi: [
        "missing[n+1, 0] = q*(1 + 2*q)*opposite_post[n, 0] + (1 - 4*q^2)*opposite_post[n, 1, ct]"
        " - q*(1 - 2*q)*opposite_post[n, 2, 2*ct]"
    ],
    multi_reflection: [
        "odd = (opposite_post[n, 0] - opposite[n, 0] - f_post[n, 0] + f[n, 0])/2 + 3*f_eq(1, 0, 0)*ct*force_qy",
        "near = (1 - 2*q - 2*q^2)*(opposite_post[n, 1, ct] - f_post[n, 0])",
        "far = q^2*(opposite_post[n, 2, 2*ct] - f_post[n, 1, ct])",
        "missing[n+1, 0] = opposite_post[n, 0] + (near + far + 4*magic/(1/omega - 1/2)*odd)/(1 + q)^2",
    ],
    counter_slip: [
        "r = 6*total(if(cn < 0, f[n+1, 0], 0))",
        "missing[n+1, 0] = f_eq(r, 0, -6*total(if(cn > 0, 0, ct*f[n+1, 0]))/r)",
    ],
    leaky_memory: ["missing[n+1, 0] = old[n]", "old[n+1] = (old[n] + opposite_post[n, 0] + f_eq(1, 0, 0))/3"],
}


def flow(rule, **keys):
    parameters = {"omega": OMEGA, "magic": MAGIC, "q": Q, "speed": 0}
    return load_scheme({"extends": "d2q9-trt", "parameters": parameters, "force": {"qy": 0}, **rule, **keys})


def own_rule(rule):
    lines = {"boundary": RULES[rule]} | ({"start": ["old[0] = f[0, 0]"]} if rule is leaky_memory else {})
    return flow(lines)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.__name__)
def test_rules_that_the_catalogue_lacks(rule):
    assert_describes(wall(own_rule(rule), "right"), lambda points: poiseuille(rule, points), EVEN / 3, 9)


@pytest.mark.slow
def test_multi_reflection_is_exact():
    found = wall(own_rule(multi_reflection).symbolic("magic", "q"))
    assert (found.position, found.slip, found.exact_when) == (symbol("q"), 0, True)


def test_a_slippery_wall_lies_further_out():
    scheme = flow({"left": {"fe": "fw[0]", "fne": "q*fsw[0] + (1 - q)*fnw[0]", "fse": "q*fnw[0] + (1 - q)*fsw[0]"}})
    assert_describes(wall(scheme), lambda points: poiseuille(partly_specular, points), EVEN / 3, 9)
    with pytest.raises(NotApplicable, match="no wall"):
        wall(scheme.at(q=0))


def test_central_linear_interpolation():
    scheme = load_scheme({"extends": "d2q9-trt", "left": "central-linear"}, omega=OMEGA, magic=MAGIC, wall_distance=Q)
    assert_describes(wall(scheme), lambda points: poiseuille(central_linear, points), EVEN / 3, 9)


@pytest.mark.slow
def test_a_lattice_with_layers():
    speeds, weights = np.array([0, 1, -1, 2, -2]), np.array([6, 2, 2, 1, 1]) / 12

    def profile(points):
        def step(state):
            f = state.reshape(5, points)
            post = f + OMEGA * (np.outer(weights, f.sum(0) + 1 / 2) - f) + (1 - OMEGA / 2) * weights[:, None]
            ghosted = np.hstack([-post[[0, 2, 1, 4, 3], 1::-1], post, -post[[0, 2, 1, 4, 3], :-3:-1]])
            return np.concatenate([np.roll(row, shift)[2:-2] for row, shift in zip(ghosted, speeds, strict=True)])

        return steady(step, 5 * points).reshape(5, points).sum(0) + 1 / 2

    names = ["f0", "fp", "fm", "fpp", "fmm"]
    document = {
        "parameters": {"omega": OMEGA},
        "velocities": dict(zip(names, speeds.tolist(), strict=True)),
        "conserved": {"T": " + ".join(names)},
        "equilibrium": dict(zip(names, ["T/2", "T/6", "T/6", "T/12", "T/12"], strict=True)),
        "relaxation": "omega",
    }
    found = wall(load_scheme(document | {"left": "anti-bounce-back", "right": "anti-bounce-back"}))
    assert_describes(found, profile, EVEN, 61)
    assert found.slip.is_Rational


FOURTH_ORDER = "u[n+1, j] = u[n, j] + (16*(u[n, j+1] + u[n, j-1]) - u[n, j+2] - u[n, j-2] - 30*u[n, j])/48"


def wide(left):
    return load_scheme({"bulk": FOURTH_ORDER, "left": left, "right": ["u[n+1, J-1] = 0", "u[n+1, J-2] = 0"]})


def test_two_nodes_that_are_held_at_zero():
    """By hand: j + a + c kappa^j vanishes at 0 and 1, where kappa = 7 - 4 sqrt(3)."""
    found = wall(wide(["u[n+1, 0] = 0", "u[n+1, 1] = 0"]))
    assert sympy.simplify(found.position + 1 / (4 * sympy.sqrt(3) - 6)) == 0
    assert found.measured.position == pytest.approx(float(found.position), abs=1e-4)


def test_a_value_that_is_free_only_with_a_layer_is_no_wall():
    """Node 1 keeps its first value for ever, and the profile follows it."""
    with pytest.raises(NotApplicable, match="no wall"):
        wall(wide(["u[n+1, 0] = 0", "u[n+1, 1] = u[n, 1]"]))


@pytest.mark.slow
def test_an_outlet_is_no_wall():
    found = analyze(load_scheme("d2q9-isothermal", omega=1), only="wall")["wall"]
    assert found["right"] == {
        "status": "not applicable",
        "reason": "the right boundary is no wall: it leaves the value of qy free",
    }
    left = found["left"]
    assert (left["position"], left["slip"], left["measured"]["slip"]) == pytest.approx((1 / 2, 1 / 3, 1 / 3), abs=1e-5)
    assert (left["depends_on_viscosity"], left["exact_when"]) == (True, "omega == 8 - 4*sqrt(3)")


@pytest.mark.slow
def test_a_files_own_forcing_changes_the_slip():
    """All of the force goes to the two populations that move along the wall."""
    forcing = dict.fromkeys(["f0", "fe", "fw", "fne", "fnw", "fsw", "fse"], 0) | {
        "fn": "force_qy/2",
        "fs": "-force_qy/2",
    }
    found = wall(flow({}, forcing=forcing))
    assert found.slip != wall(flow({})).slip
    assert found.measured.slip == pytest.approx(float(found.slip), abs=1e-5)


@pytest.mark.slow
def test_each_momentum_along_a_wall_in_three_dimensions(tmp_path):
    (rule := tmp_path / "rule.yaml").write_text("boundary: ['missing[n+1, 0] = opposite_post[n, cz^2]']")
    scheme = load_scheme({"extends": "d3q19-isothermal", "left": str(rule)}, omega=1)
    assert (wall(scheme).moment, wall(scheme).position) == ("qy", sympy.S.Half)
    assert wall(scheme, moment="qz").position != sympy.S.Half


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "values", "depends"),
    [
        ({"left": "bouzidi"}, {"wall_distance": 0.5}, False),
        ({"relaxation": {"even": "omega", "odd": "magic"}}, {}, True),
        ({"relaxation": {"even": "omega", "odd": "s"}, "parameters": {"s": "8*(2 - omega)/(8 - omega)"}}, {}, False),
    ],
)
def test_whether_the_viscosity_matters(keys, values, depends):
    assert wall(load_scheme({"extends": "d2q9-trt", **keys}, **values)).depends_on_viscosity == depends


@pytest.mark.slow
def test_two_free_rates_matter_through_their_product():
    found = analyze(load_scheme("d2q9-mrt").symbolic("omega_q"), only="wall")
    assert "unless (1/omega - 1/2)*(1/omega_q - 1/2) is kept the same" in " ".join(str(found).split())
    assert wall(load_scheme("d2q9-mrt", omega=1).symbolic("omega_q")).exact_when.rhs == sympy.Rational(8, 7)


@pytest.mark.slow
def test_a_speed_of_advection_stays_zero():
    scheme = load_scheme("d1q3-trt-anti-bounce-back")
    with pytest.raises(NotApplicable, match="carried across the boundary, by -1/2 nodes"):
        wall(scheme)
    found = wall(scheme.at(C=0))
    assert not found.depends_on_viscosity
    assert found.exact_when.subs({symbol("magic"): sympy.Rational(3, 16), symbol("theta"): sympy.Rational(1, 3)})


def test_a_recurrence_with_three_time_levels():
    """Du Fort and Frankel's steady profiles are those of the second difference. A source adds up more slowly."""
    bulk = "u[n+1, j] = (u[n-1, j] + 2*(u[n, j+1] + u[n, j-1]))/5"
    found = wall(load_scheme({"bulk": bulk, "left": ["u[n, -1] = -u[n, 0]"], "right": ["u[n+1, J-1] = 0"]}))
    for result in (found, found.measured):
        assert list(map(float, (result.position, result.slip, result.viscosity))) == pytest.approx([1 / 2, 1, 1 / 3])


def test_an_unstable_channel_is_not_confirmed():
    heat = "u[n+1, j] = u[n, j] + u[n, j+1] - 2*u[n, j] + u[n, j-1]"
    scheme = load_scheme({"bulk": heat, "left": ["u[n, -1] = 2 - u[n, 0]"], "right": ["u[n+1, J-1] = 1"]})
    found = analyze(scheme, only="wall")["wall"]
    assert (found["left"]["position"], found["left"]["slip"], found["left"]["measured"]) == (0.5, 1, None)
    assert "blows up" in found["warnings"][0]
    with pytest.raises(Inconclusive):
        _ = wall(scheme).measured


def test_the_result_shows_itself():
    found = wall(load_scheme("d2q5-scalar", omega=1))
    assert repr(found) == "<WallResult for T on the left: position 1/2, slip 1/3>"
    assert r"\frac{1}{3}" in found._repr_latex_()
    curve, run, _ = found.plot().lines
    assert np.interp(run.get_xdata(), *curve.get_data()) == pytest.approx(run.get_ydata(), abs=0.01)


@pytest.mark.parametrize("arguments", [{"side": "top"}, {"moment": "rho"}, {"moment": 0}])
def test_bad_arguments(arguments):
    with pytest.raises(InputError, match="cannot be"):
        wall(load_scheme("d2q5-scalar"), **arguments)
