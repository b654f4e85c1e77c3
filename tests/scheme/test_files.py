import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify.errors import InputError
from lbmverify.scheme.definition import builtin_files
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme

CLEAN = "extends: d1q2\nparameters: {omega: 1.5, C: -0.5, lambda: 1}\nleft:\n  fp: 2*fp[0] - fp[1]/1000 + omega^2*S\n"
LEAP_FROG = "parameters: {C: -1/2}\nbulk: u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def scheme(content, **parameters):
        (tmp_path / "s.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_scheme("s.yaml", **parameters)

    return scheme


@pytest.mark.parametrize(
    "typed",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("-0.5", "-.5").replace("/1000", "*1e-3").replace("^", "**"),
        CLEAN.replace("-", "−").replace("omega", "ω").replace("lambda", "λ").replace("^2", "²"),
        CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
        CLEAN.replace(": ", ":\t").replace(" + ", "\t+\t"),
        f"---\n# mine\n{CLEAN}\n\n...\n",
        CLEAN.replace("\n", "\n\t\n \t # a tab\n"),
        CLEAN.replace("d1q2", '"d1q2"').rstrip(),
    ],
)
def test_a_file_as_people_type_it_reads_like_the_clean_one(load, typed):
    assert linear_form(load(typed)) == linear_form(load(CLEAN))


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("extends: d1q2\nlefft:\n  fp: fp[0]", 2, "did you mean 'left'"),
        ("extends: d1q2\nleft:\n  fp: fp[0]\n  fp: fp[1]", 4, "given twice"),
        ("extends: d1q2\nparameters:\n  omega: 1\n  ω: 2", 4, "given twice"),
        ("extends: d1q2\nlet:\n  half(a): a/2\n  half( b ): b/3", 4, "first as 'half(a)'"),
        ("extends: d1q2\nleft:\n  fp: if(fp[0] > 0, 1/0, 1)", 1, "no value unless"),
        ("%YAML 1.3\n---\nextends: d1q2", 1, "remove the %YAML line"),
        ("extends: d1q2\nleft: C:\\rules\\mine.yaml", 2, "nor a file"),
        ('extends: d1q2\nleft: "C:\\rules\\mine.yaml"', 2, "single quotes"),
        ('extends: d1q2\nleft: "C:\\rules\\new.yaml"', 2, "single quotes"),
        ("extends: d1q2\nparameters:\n  omega: [1.2, 1.5]", 3, "a formula, not a list"),
        ("periodic: true\nbulk: u[n+1, j] = if(j < J/2, u[n, j], u[n, j-1])", 2, "the same at every node"),
        ("extends: d2q9-isothermal\ntangential: [ky, ky]", 2, "two different"),
        ("extends: d1q2\nleft:\n  fp: 2 fp[0]", 3, "write 2*fp"),
        ("extends: d1q2\nleft:\n  fp: fpp[0]", 3, "did you mean 'fp'"),
        ("extends: d1q2\nleft:\n  fp: fp", 3, "needs an index"),
        ("extends: d1q2\nleft:\n  fp:", 3, "has no value"),
        ("extends: d1q2\nleft:\n  fm: fm[0]", 3, "not a population that streams in"),
        ("extends: d1q2\nleft:\n  fp: fp[J-1]", 3, "a node of the left side"),
        ("extends: d1q2\nleft:\n  fp: fp[-1]", 3, "outside the mesh"),
        ("extends: d1q2\nleft:\n  fp: fp[1/2]", 3, "a node of the left side"),
        ("extends: d1q2\nleft:\n  fp: fp[100000]", 3, "limit"),
        ("extends: d1q2\nleft: {fp: fp[0]}", 2, "in quotes"),
        ("extends: d1q2\nleft:\n  - a = 1", 3, "a boundary rule is missing"),
        ("extends: d1q2\nleft:\n  - fp[n+1, 0] = u[n+1, 0]", 3, "read before a rule sets it"),
        ("extends: d1q2\nleft:\n  - fp[n, 0] = 1", 3, "at the new time"),
        ("extends: d1q2\nleft:\n  - fp[n+1, 0] = old[n]\n  - old[n+1] = 1", 4, "needs a first value"),
        ("extends: d1q2\nparameters: {omega: 1,98}", 2, "with a point"),
        ("extends: d1q2\nparameters:\n  omega: 1,98", 3, "with a point"),
        ("extends: d1q2\nparameters:\n  omega: C\n  C: omega", 1, "depend on each other"),
        ("extends: d1q2\nparameters:\n  omgea: 1", 3, "did you mean 'omega'"),
        ("extends: d1q2\ncollision:\n  fp: fp/2", 3, "doesn't conserve u"),
        ("extends: d1q2\nsources:\n  - S[1] = u[1, 0]", 3, "earlier times"),
        ("extends: d1q2\nsources:\n  - S[n+1] = u[n, 0]", 3, "part of the boundary rule"),
        ("extends: d1q2\nsources:\n  - S[1] = 1\n  - S[1] = 2", 4, "given twice"),
        ("extends: d1q2\nright:\n  fm: - fp[J-2] + g", 3, "no space after it: -fp[J-2]"),
        ("extends: d1q2\nleft:\n  fp:fp[0]", 3, "write 'fp: fp[0]'"),
        ("extends: d1q2\nleft:\n  fp = fp[0]", 3, "write 'fp: fp[0]'"),
        ("extends: d1q2\nparameters: {lambda: 0}", 2, "lambda must be positive"),
        ("extends: d1q2.yaml", 1, "did you mean 'd1q2'"),
        ("extends: d1q2\nparameters:\n  omega: sqrt(3^20000 + 2)", 3, "under a root"),
        ("id: mine\nkind: gks\nscheme: d1q2", 1, "this is a claim"),
        ("extends: d1q", 1, "did you mean 'd1q2'"),
        ("# round and round\nextends: s.yaml", 2, "circular"),
        ("extends: !!python/object/apply:os.getcwd []", 1, "tags"),
        ("extends: d1q2\nleft:\n\tfp: fp[0]", 3, "tabs"),
        ("extends: d1q2\n---\nextends: d1q2", 2, "one YAML document"),
        ("", 1, "a scheme is a mapping"),
        ("description: " + "[" * 100 + "]" * 100, 1, "nested deeper"),
        ("a: &a [*a]", 1, "no anchor"),
        ("\n".join(f"a{i}: &a{i} [{', '.join([f'*a{i - 1}' if i else 'x'] * 9)}]" for i in range(9)), 6, "aliases"),
        ("#" * 2_000_000, 1, "larger than the limit"),
        (LEAP_FROG + "right:\n  - u[n+1, J-1] = g", 1, "a boundary rule is missing"),
        (LEAP_FROG.replace("u[n, j+1]", "u[n+1, j+1]"), 2, "explicit"),
        (LEAP_FROG + "left:\n  - u[n, -1] = u[n-1, -1]", 4, "depends on itself"),
        (LEAP_FROG + "periodic: true\nstart:\n  - u[2, j] = u[1, j]", 5, "before time 0"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_faulty_file_is_refused_at_its_line(load, text, line, message):
    with pytest.raises(InputError) as fault:
        load(text)
    assert str(fault.value).startswith(f"s.yaml:{line}: ")
    assert message in str(fault.value)


def test_a_ghost_rule_means_the_same_at_any_time(load):
    rest = "\nright:\n  - u[n+1, J-1] = g"
    old, new = (load(f"{LEAP_FROG}left:\n  - u[{n}, -1] = 2*u[{n}, 0] - u[{n}, 1]{rest}") for n in ("n", "n+1"))
    assert new.program.step.boundaries["left"].writes == old.program.step.boundaries["left"].writes


def test_a_stencil_wider_than_the_mesh_is_refused_at_its_rule(load):
    scheme = load("extends: d1q2\nleft:\n  fp: fp[7]")
    scheme.check_points(8)
    with pytest.raises(InputError, match=r"s\.yaml:3: the stencil is wider than the mesh.* J >= 8"):
        scheme.check_points(7)
    with pytest.raises(InputError, match="limit"):
        scheme.check_points(10**12)


def test_extends_merges_by_key_and_is_relative_to_the_file(load, tmp_path):
    (tmp_path / "bases").mkdir()
    (tmp_path / "bases" / "slow.yml").write_text("extends: d1q2-extrapolation\nparameters: {omega: 2/(1 - C)}")
    (tmp_path / "bases" / "second.yaml").write_text("extends: slow.yml\nparameters: {sigma: 2}")
    scheme = load("extends: bases/second.yaml\nparameters: {C: -1/4}")
    assert {name: str(value) for name, value in scheme.parameters.items()} == {
        "omega": "8/5",
        "C": "-1/4",
        "lambda": "1",
        "sigma": "2",
    }
    written_out = load("extends: d1q2\nleft:\n  fp: 2*fp[0] - fp[1] + S", omega=1.6, C="-1/4")
    assert linear_form(scheme) == linear_form(written_out)


def test_setting_a_parameter_checks_its_name_and_value():
    with pytest.raises(InputError, match="did you mean 'omega'"):
        load_scheme("d1q2", omgea=1)
    with pytest.raises(InputError, match=r"omega=\[1\]"):
        load_scheme("d1q2", omega=[1])
    with pytest.raises(InputError, match="whole number"):
        load_scheme("d1q2-extrapolation", sigma=1.5)
    with pytest.raises(InputError, match="positive"):
        load_scheme("d1q2", **{"lambda": -1})


SOURCES = [builtin_files()[name].read_text(encoding="utf-8") for name in ("d1q2", "d1q2-acoustics")]
SOURCES += [
    LEAP_FROG + "left:\n  - u[n, -1] = a[n]\n  - a[n+1] = u[n, 0]\nright:\n  - u[n+1, J-1] = g\nstart:\n  - a[0] = 0"
]
PIECES = [*":-[]{},#&*!|>'\"\n\t 01n=(", "", "J", "fp", "u", "~", "<<: ", "\0", "\ud7ff"]


@settings(max_examples=250)
@given(
    st.sampled_from(SOURCES),
    st.lists(st.tuples(st.floats(0.2, 1), st.integers(0, 6), st.sampled_from(PIECES)), max_size=2),
)
def test_a_damaged_file_gives_a_scheme_or_an_input_error(tmp_path_factory, text, edits):
    for fraction, length, piece in edits:
        start = int(fraction * len(text))
        text = text[:start] + piece + text[start + length :]
    path = tmp_path_factory.getbasetemp() / "damaged.yaml"
    path.write_text(text, encoding="utf-8")
    with contextlib.suppress(InputError):
        assert load_scheme(path).program.components


UPWIND = {"bulk": "u[n+1, j] = (u[n, j] + u[n, j-1])/2"}


@pytest.mark.parametrize(
    "keys",
    [
        {"parameters": {"a": 1}, "left": ["u[n+1, 0] = a/a*u[n, 0]/2"]},
        {"parameters": {"a": 1}, "let": {"r": "a/(2*a)"}, "left": ["u[n+1, 0] = r*u[n, 0]"]},
        {"parameters": {"a": 1, "r": "1 + 0/a"}, "left": ["u[n+1, 0] = r*u[n, 0]"]},
    ],
)
def test_a_divisor_that_cancels_must_still_not_vanish(keys):
    load_scheme(UPWIND | keys)
    with pytest.raises(InputError, match=r"divides by zero.* a = 0"):
        load_scheme(UPWIND | keys, a=0)


@pytest.mark.parametrize(("weight", "value"), [("2*im(r)", 2), ("abs(r)^2 - r^2", 2), ("(r^2)^(1/2)/r", 1), ("s", 1)])
def test_a_complex_parameter_is_not_taken_for_real(weight, value):
    scheme = load_scheme(UPWIND | {"parameters": {"r": 1, "s": "im(r)"}, "left": [f"u[n+1, 0] = ({weight})*u[n, 0]"]})
    assert linear_form(scheme.at(r="sqrt(-1)")).boundaries["left"].matrix[0, 0] == value
