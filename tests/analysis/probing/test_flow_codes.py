"""A D2Q9 code in NumPy, with a planted slip or in another convention: `check` must say which."""

import json

import pytest

from lbmverify.analysis.probing.solver_check import check_solver
from lbmverify.errors import InputError
from lbmverify.scheme.scheme import load_scheme

pytestmark = pytest.mark.usefixtures("fewer_trials")

D2Q9 = load_scheme("d2q9-isothermal", omega=1.9)
LOOP, END = "    for n in range(steps):\n", "    return f\n"
STREAM = "f = np.array([np.roll(post[i], C[i], axis=(0, 1)) for i in range(9)])"
INLET = "post[OPPOSITE[i], 0] + 6 * W[i] * rho[0] * (C[i, 0] * u_left[n] + C[i, 1] * v_left[n])"
OUTLET = "equilibrium(i, *wall) + equilibrium(OPPOSITE[i], *wall) - post[OPPOSITE[i], -1]"
COLLIDE = "np.array([f[i] + omega * (equilibrium(i, rho, ux, uy) - f[i]) for i in range(9)])"
WRONG_ROW = ("- post[OPPOSITE[i], -1]", "- np.roll(post[OPPOSITE[i], -1], -C[i, 1])")

OTHER_ORDER = [
    (LOOP, "    f = f[[0, 3, 1, 6, 2, 7, 4, 8, 5]]\n" + LOOP),
    (END, "    return f[[0, 2, 4, 1, 6, 8, 3, 5, 7]]\n"),
]
MINUS_WEIGHTS = [(LOOP, "    f = f + W[:, None, None]\n" + LOOP), (END, "    return f - W[:, None, None]\n")]
AFTER_COLLISION = [
    (f"post = {COLLIDE}", "post = f"),
    (END, f"        rho = f.sum(axis=0); ux, uy = np.tensordot(C.T, f, axes=1) / rho; f = {COLLIDE}\n{END}"),
]
CONSTANT_DATA = [("* u_left[n]", "* u_left[0]"), ("* v_left[n]", "* 0"), ("= rho_right[n]", "= 1.0")]
OUTFLOW = [  # as lbmpy has it, which starts both of its memories from the populations after collision
    ("    omega =", "    old, ghost = {}, {}\n    omega ="),
    ("wall = rho_right[n], ux[-1], uy[-1]", "now = np.roll(post[i, -1], C[i, 1])"),
    (OUTLET, "ghost[i] = old.get(i, now) / 3**0.5 + (1 - 1 / 3**0.5) * ghost.get(i, now); old[i] = now"),
    ("v_left, rho_right)", "v_left, **others)"),
]

# name: edits, (node, population), words of the cause
SLIPS = {
    "wrong row": ([WRONG_ROW], (23, "fnw"), "fse_post[n, J-1] is read at the offset +1 in y"),
    "far wall": ([("rho[0]", "rho[-1]")], (0, "fe"), "density or velocity at node 0 is read at the far boundary"),
    "never updated": ([("* u_left[n]", "* u_left[0]")], (0, "fe"), "u_left is never updated"),
    "built in": ([("* u_left[n]", "* 0.06")], (0, "fe"), "u_left = 0.06 built in, where the scheme has 0.05"),
    "late": ([("* u_left[n]", "* u_left[max(n - 1, 0)]")], (0, "fe"), "u_left comes one step late"),
    "sign of v": ([("+ C[i, 1] * v_left", "- C[i, 1] * v_left")], (0, "fne"), "v_left has the wrong sign"),
    "diagonals swapped": (
        [("post[OPPOSITE[i], 0]", "post[{1: 3, 5: 6, 8: 7}[i], 0]")],
        (0, "fne"),
        "wrong population, fnw",
    ),
    "one roll": ([(STREAM, STREAM + "; f[8] = np.roll(post[8], 1, 0)")], (1, "fse"), "the offset 0 in y"),
    "not periodic": ([(STREAM, STREAM + "; f[2, :, 0] = post[4, :, 0]")], (0, "fn"), "ends of the y axis"),
    "one row": ([(END, "        f[1, 0, 2] = post[3, 0, 2]\n" + END)], (0, "fe"), "right except at y = 2"),
    "a last row": ([(END, "        f[1, 0, -1] = post[3, 0, -1]\n" + END)], (0, "fe"), "right except at y = 4"),
    "no outlet": ([("in (3, 6, 7)", "in (3, 6)")], (23, "fsw"), "other end of the mesh"),
    "tau for omega": ([('= parameters["omega"]', '= 1 / parameters["omega"]')], (0, "f0"), "omega = 0.5263158"),
    "streamed": ([("post[OPPOSITE[i], 0]", "f[OPPOSITE[i], 0]")], (0, "fe"), "read after streaming, not before it"),
    "a whole node": ([(END, "        f[0, -1] = f[0, -2]\n" + END)], (23, "f0"), "that the scheme leaves to streaming"),
    "equilibrium": ([("4.5 * cu", "4 * cu")], (0, "fn"), "the equilibrium differs"),
    "relaxation": ([("+ omega * (", "+ (omega if i else 1.8) * (")], (0, "f0"), "the relaxation towards"),
    "a weight": ([("6 * W[i]", "3 * W[i]")], (0, "fe"), ""),
    "stale, and then late": ([("* u_left[n]", "* u_left[0 if n < 3 else n - 1]")], (0, "fe"), ""),
}


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_located_and_named_in_short_lines(name, channel):
    edits, place, cause = SLIPS[name]
    found = check_solver(D2Q9, channel(*edits))
    first = found.mismatch.differences[0]
    assert (first.node, first.population) == place
    assert cause in first.cause if cause else not first.cause
    assert max(map(len, str(found).splitlines())) < 200


def test_each_of_several_slips_gets_its_own_cause(channel):
    found = check_solver(D2Q9, channel(WRONG_ROW, ("rho[0]", "rho[1]")))
    causes = {each.population: each.cause for each in found.mismatch.differences}
    assert "one node too far from the left" in causes["fe"]
    assert "-1 in y" in causes["fsw"]


@pytest.mark.parametrize(("width", "text"), [(3, "+1 in y along"), (3, "-2 looks like +1"), (7, "-2 in y along")])
def test_an_offset_is_named_as_far_as_the_width_tells_it(width, text, channel):
    slip = (WRONG_ROW[0], "- np.roll(post[OPPOSITE[i], -1], 2)")
    assert text in check_solver(D2Q9, channel(slip, width=width)).mismatch.differences[0].cause


def test_a_constant_that_is_added_shows_in_the_rule(channel):
    first = check_solver(D2Q9, channel((INLET, INLET + " + 1e-4"))).mismatch.differences[0]
    assert "the scheme's value + 0.0001" in first.code_rule


def test_a_wrong_row_is_invisible_without_a_width_and_the_result_says_so(solver_of):
    wrong = ["missing[n+1, j] = opposite_post[n, 0, ct]"]
    meant = load_scheme({"extends": "d2q9-isothermal", "boundary": ["missing[n+1, j] = opposite_post[n, 0]"]})
    real = load_scheme({"extends": "d2q9-isothermal", "boundary": wrong})
    uniform = check_solver(meant, solver_of(real))
    assert uniform and "uniform along the boundary" in str(uniform)
    assert not check_solver(meant, solver_of(real, width=3))


@pytest.mark.slow
def test_an_offset_in_z_is_named_in_3d(solver_of):
    base = {"extends": "d3q19-isothermal"}
    meant = load_scheme(base | {"boundary": ["missing[n+1, j] = opposite_post[n, 0]"]})
    real = load_scheme(base | {"boundary": ["missing[n+1, j] = opposite_post[n, 0, 0, 1]"]})
    first = check_solver(meant, solver_of(real, width=3)).mismatch.differences[0]
    assert (first.scheme_offset, first.code_offset, first.code_rule) == (
        (0, 0),
        (0, 1),
        "fe[n+1, 0] = fw_post[n, 0, 0, 1] (to first order)",
    )


INTERPOLATED = D2Q9.with_rule("right", "interpolated-outflow")
CONVENTIONS = {
    "order": (D2Q9, OTHER_ORDER, ("order=f0,fn,fs,fe,fnw,fse,fw,fne,fsw",)),
    "weights": (D2Q9, MINUS_WEIGHTS, ("minus-weights",)),
    "after collision, which forgets all but the moments": (D2Q9.at(omega=1), AFTER_COLLISION, ("after-collision",)),
    "constant": (D2Q9, CONSTANT_DATA, ("constant-data",)),
    "memory": (INTERPOLATED, OUTFLOW, ("own-memory",)),
    "all of lbmpy's": (
        INTERPOLATED,
        [*OUTFLOW, *AFTER_COLLISION, *MINUS_WEIGHTS, *CONSTANT_DATA[:2]],
        ("minus-weights", "after-collision", "constant-data", "own-memory"),
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CONVENTIONS)
def test_a_convention_is_suggested_then_passes_and_hides_no_slip(name, channel):
    scheme, edits, words = CONVENTIONS[name]
    mismatch = check_solver(scheme, channel(*edits)).mismatch
    assert (mismatch.conventions, mismatch.explained, mismatch.rules) == (words, True, {})
    assert check_solver(scheme, channel(*edits, conventions=words))
    slip = ("-1], C[i, 1])", "-1], -C[i, 1])") if scheme is INTERPOLATED else WRONG_ROW
    assert not check_solver(scheme, channel(*edits, slip, conventions=words))


@pytest.mark.slow
def test_a_slip_is_named_in_code_that_stores_after_collision(channel):
    first = check_solver(
        D2Q9, channel(*AFTER_COLLISION, WRONG_ROW, conventions="after-collision")
    ).mismatch.differences[0]
    assert (first.node, first.population, first.code_offset) == (23, "fnw", (1,))


@pytest.mark.parametrize("slip", [WRONG_ROW, ("4.5 * cu", "4 * cu")])
def test_a_convention_is_suggested_but_not_said_to_explain_a_slip_beside_it(slip, channel):
    mismatch = check_solver(
        D2Q9, channel(*OTHER_ORDER, ("return f[", "return (f - W[:, None, None])["), MINUS_WEIGHTS[0], slip)
    ).mismatch
    assert (mismatch.conventions, mismatch.explained) == ((*CONVENTIONS["order"][2], "minus-weights"), False)


def test_constant_data_still_catch_the_misuse_of_one_that_is_read(channel):
    slip = ("+ C[i, 1] * v_left[n]", "- C[i, 1] * v_left[0]")
    assert not check_solver(D2Q9, channel(slip, conventions="constant-data"))


@pytest.mark.parametrize(
    ("edit", "rules"),
    [
        ((INLET, "post[OPPOSITE[i], 0]"), {"left": "resting-wall"}),
        ((OUTLET, "f[i, -2]"), {"right": "copy"}),
        (
            ("ux[-1], uy[-1]", "*(rho[-1] * np.array([ux[-1], uy[-1]]) / rho_right[n])"),
            {"right": "anti-bounce-back-wall-density"},
        ),
    ],
)
def test_a_rule_of_the_catalogue_is_named(edit, rules, channel):
    mismatch = check_solver(D2Q9, channel(edit)).mismatch
    assert (mismatch.rules, mismatch.conventions, mismatch.explained) == (rules, (), True)


def test_a_lattice_of_the_catalogue_is_named(channel):
    incompressible = [("W[i] * rho * (1 + 3", "W[i] * (rho + 3"), ("axes=1) / rho", "axes=1)")]
    assert "d2q9-incompressible" in check_solver(D2Q9, channel(*incompressible)).mismatch.differences[0].cause


@pytest.mark.slow
def test_a_solid_layer_beyond_the_mesh_is_a_memory_and_must_not_collide(channel):
    def layer(reversed_):
        return [
            ("    omega =", "    solid = W[:, None] + 0 * f[:, 0]\n    omega ="),
            (STREAM, f"post = np.concatenate([({reversed_})[:, None], post], axis=1); {STREAM}"),
            ("        for i in (3, 6, 7)", "        solid, f = f[:, 0], f[:, 1:]\n        for i in (3, 6, 7)"),
            ("in (1, 5, 8)", "in ()"),
            ("u_left, v_left, rho_right):", "rho_right, **others):"),
        ]

    walls = D2Q9.at(speed=0).with_rule("left", "full-way-bounce-back")
    assert check_solver(walls, channel(*layer("solid[OPPOSITE]"), conventions="own-memory"))
    equilibria = "np.array([equilibrium(i, solid.sum(0), *(C.T @ solid / solid.sum(0))) for i in range(9)])"
    colliding = check_solver(walls, channel(*layer(f"(solid + omega * ({equilibria} - solid))[OPPOSITE]")))
    assert "solid nodes here, and they collide" in colliding.mismatch.differences[0].cause


@pytest.mark.slow
def test_solid_nodes_may_hold_anything_and_must_not_collide(channel):
    walls = load_scheme({"extends": "d2q9-isothermal", "parameters": {"speed": 0}}).with_rule(
        "left", "full-way-bounce-back-solid"
    )
    common = [("in (1, 5, 8)", "in ()"), ("u_left, v_left, rho_right):", "rho_right, **others):")]
    assert check_solver(walls, channel(*common, (STREAM, "post[:, 0] = f[OPPOSITE, 0]; " + STREAM)))
    colliding = check_solver(walls, channel(*common, (STREAM, "post[:, 0] = post[OPPOSITE, 0]; " + STREAM)))
    assert "solid nodes collide" in colliding.mismatch.differences[0].cause


@pytest.mark.parametrize(
    ("scheme", "options", "message"),
    [
        ("d1q2", {"width": 4}, "one-dimensional"),
        ("d2q9-isothermal", {"width": 2}, "at least 3"),
        ("d2q9-isothermal", {"width": 2.5}, "not a whole number"),
        ("d2q9-isothermal", {"conventions": "after-colision"}, "did you mean 'after-collision'"),
        ("d2q9-isothermal", {"conventions": "order=f0,fe"}, "each population once"),
        ("d1q2", {"conventions": "order=fp,fn"}, "'fn' in 'order=' is no population"),
    ],
)
def test_options_that_cannot_be_meant_are_refused(scheme, options, message):
    with pytest.raises(InputError, match=message):
        check_solver(load_scheme(scheme), print, **options)


def test_the_command_names_the_node_the_population_and_the_offset(cli, edited_source, tmp_path):
    (tmp_path / "mine.py").write_text(edited_source(WRONG_ROW, example="channel.py"))
    result = cli("check", "d2q9-isothermal", "--solver", "mine.py:advance", "--width", 4, "--json")
    first = json.loads(result.out)["mismatch"]["differences"][0]
    assert (result.status, first["node"], first["population"], first["code_offset"]) == (1, 23, "fnw", [1])
    assert "pass --width N" in cli("check", "d2q9-isothermal", "--solver", "mine.py:advance").err
