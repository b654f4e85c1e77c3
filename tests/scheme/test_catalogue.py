import textwrap

import numpy as np
import pytest
import sympy

from lbmverify.errors import InputError
from lbmverify.scheme.definition import builtin_files, rule_names
from lbmverify.scheme.document import read_document
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.field import FieldSimulation
from lbmverify.solver.strip import Strip

WITH_MEMORY = """
    extends: d1q3-isothermal
    about: {rho: 1, q: 1/20}
    data: {rho_in: 1}
    let: {cs: sqrt(1/3)}
    left:
      - r = rho_in - f0[n+1, 0] - fm[n+1, 0]
      - fp[n+1, 0] = r
    right:
      - fm[n+1, J-1] = cs*old[n] + (1 - cs)*fm[n, J-1]
      - old[n+1] = fm_post[n, J-1]
    start:
      - old[0] = fm[0, J-1]
"""


@pytest.fixture
def written(tmp_path):
    def write(text, name="scheme.yaml"):
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    return write


def rows(scheme, side):
    return linear_form(scheme).boundaries[side].matrix


def test_list_shows_every_file_with_its_source(cli):
    out = cli("list").out
    for name, path in builtin_files().items():
        document = read_document(path)
        assert all(text in out for text in (name, document["description"], document["reference"]))
        if not name.startswith("d3"):  # which are slower, and have tests of their own
            assert load_scheme(name).definition.reference == document["reference"]
    assert "missing[n+1, j]" in cli("list", "copy").out
    assert (found := cli("list", "zou-he-velocty")).status == 2
    assert "did you mean" in found.err


@pytest.mark.parametrize("rule", rule_names())
def test_the_right_side_mirrors_the_left(rule):
    start = 0.01 * np.random.default_rng(0).normal(size=(3, 5, 1))
    scheme = load_scheme({"extends": "d1q3-isothermal", "left": rule, "right": rule})
    left, right = Strip(scheme, "left", start), Strip(scheme.at(speed="-1/20"), "right", start[[0, 2, 1]])
    for _ in range(3):
        left.step()
        right.step()
    assert left.perturbation == pytest.approx(right.perturbation[[0, 2, 1]], abs=1e-14)


def test_written_rules_with_memory_are_the_catalogues(written):
    own = load_scheme(written(WITH_MEMORY))
    theirs = load_scheme({"extends": "d1q3-isothermal", "left": "zou-he-pressure", "right": "interpolated-outflow"})
    assert rows(own, "left") == rows(theirs, "left")
    assert rows(own, "right") == rows(theirs, "right")
    assert rows(own, "right").has(sympy.sqrt(3))


def test_memory_is_linearised_where_it_rests(written):
    text = WITH_MEMORY.replace("cs*old[n]", "cs*old[n]^2/fm[n, J-1]")
    unrested = load_scheme(written(text.replace("old[0] = fm[0, J-1]", "old[0] = 0"), "other.yaml"))
    assert rows(unrested, "right") == rows(load_scheme(written(text)), "right")


@pytest.mark.parametrize(
    ("old", "new", "line", "side"),
    [("rho_in: 1}", "rho_in: 1.001}", 7, "left"), ("(1 - cs)*fm", "(1 - cs)*fp", 9, "right")],
)
def test_a_base_state_that_a_boundary_moves_is_refused(written, cli, old, new, line, side):
    found = cli("analyze", written(WITH_MEMORY.replace(old, new)), "--only", "gks")
    assert found.status == 2
    assert f"scheme.yaml:{line}: the base state (rho = 1, q = 1/20) is not steady at the {side}" in found.err


def test_the_fault_of_a_catalogue_rule_is_shown_where_it_is_named(written):
    with pytest.raises(InputError, match=r"scheme\.yaml:3: .*not steady at the left"):
        linear_form(load_scheme(written("extends: d1q3-isothermal\ndata: {u_left: 0.1}\nleft: guo-velocity")))


def test_a_base_state_that_the_bulk_moves_is_refused():
    with pytest.raises(InputError, match="not steady in the bulk"):
        linear_form(load_scheme({"bulk": "u[n+1, j] = u[n, j]^2", "about": {"u": 2}, "periodic": True}))


def test_three_ways_to_write_one_collision():
    plain = linear_form(load_scheme("d2q9-isothermal", omega=1.2))
    assert linear_form(load_scheme("d2q9-trt", omega=1.2, magic="1/9")).stencil == plain.stencil
    rates = dict.fromkeys(["omega", "omega_e", "omega_epsilon", "omega_q"], 1.2)
    assert linear_form(load_scheme("d2q9-mrt", **rates)).stencil == plain.stencil


def test_each_moment_relaxes_at_its_own_rate():
    moments = {"e": {"moment": "fp + fm + 4*fpp + 4*fmm", "rate": "1/2"}, "h": {"moment": "fp - fm", "rate": "5/4"}}
    moments["k"] = {"moment": "f0", "rate": "7/4", "equilibrium": "rho/2"}
    form = linear_form(load_scheme({"extends": "d1q5-isothermal", "moments": moments}))
    collision = sum(form.stencil.values(), sympy.zeros(5))
    assert collision.eigenvals() == {1: 2, **{sympy.Rational(k, 4): 1 for k in (2, -1, -3)}}
    assert list(form.equilibrium[0, :]) == [sympy.Rational(1, 2), 0]


def test_a_later_way_of_giving_the_collision_replaces_an_earlier_one():
    def stencil(document):
        return linear_form(load_scheme(document)).stencil

    assert stencil({"extends": "d1q2", "relaxation": "1/2"}) == stencil(
        {"extends": "d1q2", "parameters": {"omega": "1/2"}}
    )
    assert stencil({"extends": "d2q9-mrt", "relaxation": "omega"}) == stencil("d2q9-isothermal")


def test_a_rule_of_ones_own_with_memory_for_each_population(written):
    written(
        """
        parameters: {weight: sqrt(1/3)}
        boundary:
          - missing[n+1, 0] = weight*old[n] + (1 - weight)*f[n, 0]
          - old[n+1] = f_post[n, 0, -ct]
        start:
          - old[0] = f[0, 0]
        """,
        "rules/mine.yaml",
    )
    written("extends: d2q9-isothermal\nleft: mine.yaml\nright: mine.yaml", "rules/base.yaml")
    start = np.pad(0.01 * np.random.default_rng(0).normal(size=(9, 3, 3)), [(0, 0), (1, 0), (0, 0)])
    theirs = load_scheme({"extends": "d2q9-isothermal", "right": "interpolated-outflow"})
    runs = [Strip(scheme, "right", start) for scheme in (load_scheme(written("extends: rules/base.yaml")), theirs)]
    for run in runs * 5:
        run.step()
    assert runs[0].perturbation == pytest.approx(runs[1].perturbation, abs=1e-14)


def test_a_side_can_be_given_another_rule():
    scheme = load_scheme({"extends": "d1q3-isothermal", "left": "interpolated-outflow"}, omega=1.2)
    expected = load_scheme({"extends": "d1q3-isothermal", "left": "bouzidi"}, omega=1.2)
    assert linear_form(scheme.with_rule("left", "bouzidi")) == linear_form(expected)


def test_an_older_value_along_the_boundary_starts_from_its_own_row():
    scheme = load_scheme({"extends": "d2q9-isothermal", "left": "interpolated-outflow"})
    starts = scheme.program.step.boundaries["left"].start.reads.values()
    assert {read.along for read in starts} == {(-1, 0), (0, 0), (1, 0)}


def test_the_incompressible_equilibrium_has_the_momentum_for_its_velocity():
    program = load_scheme({"extends": "d2q9-incompressible", "about": {"rho": 2}}).program
    rho, qx, _ = program.conserved
    flux = sum(each.across**2 * f for each, f in zip(program.velocities, program.equilibrium, strict=True))
    assert sympy.expand(flux) == rho / 3 + qx**2
    assert str(program.data["u_left"]) == "speed"


def test_a_scalar_between_a_value_and_a_flux_settles_on_the_line_through_the_wall():
    scheme = load_scheme("d2q5-scalar", omega=1)
    run = FieldSimulation(scheme, np.zeros((5, 3, 1)), {"T_left": 2, "flux_right": -0.01})
    run.advance(600)
    assert run.state.sum(axis=0)[:, 0] == pytest.approx(2 + 0.01 / (1 / 6) * (np.arange(3) + 0.5))


def test_each_side_may_have_its_own_parameter():
    scheme = load_scheme({"extends": "bouzidi", "parameters": {"wall_distance_right": "1/2"}})
    assert rows(scheme, "left") == rows(load_scheme("bouzidi"), "left")
    assert rows(scheme, "right") == rows(load_scheme("bounce-back"), "right")


def test_a_choice_by_a_parameter_stays_in_the_linear_form():
    scheme = load_scheme("bouzidi")
    general = rows(scheme.symbolic("wall_distance"), "left")
    (name,) = general.free_symbols
    for value in map(sympy.Rational, ("1/4", "3/4")):
        assert general.subs(name, value) == rows(scheme.at(wall_distance=value), "left")


def test_the_names_in_a_rule_do_not_meet_the_schemes():
    scheme = load_scheme({"extends": "d1q3-isothermal", "parameters": {"r": 7, "u": 8}, "left": "zou-he-velocity"})
    assert rows(scheme, "left") == rows(load_scheme("zou-he-velocity"), "left")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("extends: d1q5-isothermal\nleft: zou-he-velocity", 2, "speeds up to 1"),
        ("extends: d1q2\nleft: zou-he-velocity", 2, "density and momentum"),
        ("extends: d1q3-isothermal\nleft: zou-he-velocty", 2, "did you mean 'zou-he-velocity'"),
        ("extends: d1q3-isothermal\nleft: d1q2", 2, "no 'boundary'"),
        ("extends: d1q3-isothermal\nleft: fp[n+1, 0] = 1", 2, "takes a list"),
        ("extends: [d2q9-isothermal, copy]", 1, "'left: copy'"),
        ("extends: d1q3-isothermal\nboundary:\n  - fp[n+1, 0] = cn", 3, "belongs to a population"),
        ("extends: d1q3-isothermal\nmoments:\n  e: {moment: fp - fm, rate: 1}", 3, "combination of those before"),
        ("extends: d1q3-isothermal\nmoments:\n  e: {moment: fp + fm}", 3, "needs a rate"),
        ("extends: d1q5-isothermal\nmoments:\n  e: {moment: f0, rate: 1}", 3, "as many moments"),
        ("extends: d1q3-isothermal\nrelaxation: 1\nmoments:\n  e: {moment: f0, rate: 1}", 2, "not in both"),
    ],
)
def test_faults(written, text, line, words):
    with pytest.raises(InputError) as fault:
        load_scheme(written(text))
    assert words in fault.value.message
    assert (fault.value.location.file.endswith("scheme.yaml"), fault.value.location.line) == (True, line)
