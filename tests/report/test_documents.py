"""Reports made from records: their order, their links, and that a spec's text stays text."""

import csv
import io
import json
import re
import shutil
import subprocess
from html.parser import HTMLParser
from urllib.parse import unquote

import matplotlib
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from PIL import Image

from lbmverify.claims.exhibits import Area, Contours, Figure, Panel, Series, Table
from lbmverify.claims.outcome import Counterexample, Erratum, Outcome
from lbmverify.claims.says import Statement
from lbmverify.claims.suite import covers
from lbmverify.report import blocks as b
from lbmverify.report.analysis import publish_analysis
from lbmverify.report.formulas import mathml
from lbmverify.report.latex.mathematics import safe_formula
from lbmverify.report.lettering import range_and_conditions
from lbmverify.report.markdown import markdown
from lbmverify.report.parameter_map import Axis, ParameterMap, map_csv, map_png
from lbmverify.report.plots import draw_panel, drawn
from lbmverify.report.publish import publish
from lbmverify.report.record import Record
from lbmverify.report.webpage import webpage
from lbmverify.sections.section import Equation, Section

LINE = Figure(title="A line", panels=[Panel(series=[Series(label="a", x=[1, 2], y=[1, 4])])])
MARKUP = "<script>alert(1)</script> [a](b) ![c](d) *e* `f` | $ g$ &amp; </details>\n# h\n```"


class Page(HTMLParser):
    """The tags, attributes and text of a page."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data


def rendered(text):
    return Page(MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text))


def claim(name, source="", **fields):
    return Outcome(**{"id": name, "status": "pass", "evidence": "proved", "source": source} | fields)


def erratum(name, nature, words="words", **fields):
    texts = dict.fromkeys(("location", "parameters", "expected", "found", "repeat"), words)
    example = Counterexample(**texts, evidence="certified")
    found = Erratum(printed=words, correction=words, consequence=words, nature=nature, counterexample=example)
    return claim(name, **{"status": "erratum", "erratum": found, "counterexample": None} | fields)


def record(*claims, **fields):
    return Record(complete=True, whole_suite=True, claims=list(claims), **fields)


def files(directory):
    return {str(path.relative_to(directory)): path.read_bytes() for path in directory.rglob("*") if path.is_file()}


@settings(max_examples=150)
@given(st.lists(st.sampled_from([*"\\`*_[]()<>|&$~#!-+=.:1a \n", "&lt;", "<b>", "1. ", "    ", "---"])).map("".join))
@example(MARKUP)
def test_any_text_is_shown_as_it_is(text):
    text = text if text.strip() else "a"
    assert rendered(markdown([b.Code([text])])).tags == ["pre", "code"]
    blocks = [b.Heading(2, text), b.Paragraph(text), b.Bullets([text]), b.Grid([text], [[text]])]
    blocks += [b.Paragraph([text, b.Jump("", "absent")], "notice")]
    page = rendered(markdown(blocks))
    assert page.tags == ["h2", "p", "ul", "li", "table", "thead", "tr", "th", "tbody", "tr", "td", "blockquote", "p"]
    assert page.text.split() == text.split() * 6
    assert "".join(Page(webpage(blocks).partition("<main>")[2]).text.split()) == "".join(text.split()) * 6


def test_markup_in_any_key_of_a_spec_changes_no_tag(tmp_path):
    def pages(words):
        keys = dict.fromkeys(("statement", "source", "scheme", "ranges", "reason", "kind", "formula"), words)
        tables = [Table(title=words, headers=[words], rows=[[words]] * 20)]
        exhibits = {"tables": tables, "figures": [LINE.model_copy(update={"title": words})], "notes": [words]}
        keys["says"] = Statement(kind=words, scheme={"left": {words: words}}, expect={words: words})
        each = erratum("a", "slip", words, **keys, **exhibits, waivers={words: words}, beyond=True)
        report = publish(record(each, title=words, reference=words, waivers={words: words}), tmp_path)
        return rendered(report.read_text()), Page(report.with_suffix(".html").read_text())

    for marked, plain in zip(pages(MARKUP), pages(r"\unknown"), strict=True):
        assert marked.tags == plain.tags
        assert "<script>alert(1)</script> [a](b)" in marked.text


@pytest.mark.parametrize(
    "latex", [r"\href{javascript:x}{y}", r"\def\a{\a}\a", r"\style{color:red}{x}", r"\frac{1", "x```", r"\nosuch x"]
)
def test_a_formula_that_is_faulty_or_active_is_shown_as_text(latex):
    assert mathml(latex) is None
    page = rendered(markdown([b.Display(latex)]))
    assert (page.tags, page.text.strip()) == (["p"], latex)


def test_formulas_are_typeset():
    page = Page(mathml(r"\begin{aligned} \frac{\omega}{2} &< 1 \\ x &= \text{<b>} \end{aligned}"))
    assert [page.tags.count(tag) for tag in ("mfrac", "mtr", "mtd", "b")] == [1, 2, 4, 0]
    assert page.text == "ω2<1x=<b>"
    assert markdown([b.Display("a^2\n+ b")]) == "```math\na^2 + b\n```\n"


@pytest.mark.parametrize(
    ("source", "statement", "named"),
    [
        ("Lemma 2, proof of Proposition 1", "Prop. 1", True),
        ("Prop. 12", "Prop. 1", False),
        ("Section 4.3", "Section 4", False),
        ("", "Lemma 1", False),
    ],
)
def test_a_source_names_a_statement(source, statement, named):
    assert covers(source, statement) == named


@pytest.fixture
def paper():
    return record(
        claim("new", "Lemma 1", beyond=True, statement="Something new."),
        claim("stray", "Elsewhere"),
        erratum("slip", "slip", source="Lemma 10", figures=[LINE]),
        claim("inner", "Section 1.2", formula="x^2"),
        erratum("wrong", "result", source="Lemma 2, Lemma 10"),
        claim("first", "Lemma 1", evidence="measured", sampled=True, ranges="omega in (0, 2]; where omega != 1"),
        statements=["Lemma 1", "Lemma 2", "Lemma 3", "Lemma 10"],
        outline={"One": ["Lemma 1", "Section 1"], "Two": ["Lemma 2", "Lemma 10"]},
    )


def test_claims_follow_the_paper_on_a_page_for_each_chapter(paper, tmp_path):
    front = publish(paper, tmp_path).read_text()
    pages = dict.fromkeys(re.findall(r"^\| \[.*\(verification.pages/(.*)\.md#", front, re.M))
    assert list(pages) == ["errata", "index", "one", "two", "further-claims", "beyond-the-paper"]
    pages = {name: (tmp_path / f"verification.pages/{name}.md").read_text() for name in pages}
    claims = [re.findall(r"^### (.*)", text, re.M) for text in list(pages.values())[2:]]
    assert claims == [["first", "inner"], ["wrong", "slip"], ["stray"], ["new"]]
    assert pages["errata"].index("## False statements") < pages["errata"].index("## Slips of the pen")
    rows = [" ".join(row.split()) for row in (front + pages["index"]).splitlines()]
    assert "| **pass** | 2 | 0 | 0 | 2 |" in rows
    assert "| **pass** (sampled) | 0 | 0 | 1 | 1 |" in rows
    assert "| **pass** beyond the paper | 1 | 0 | 0 | 1 |" in rows
    assert "| [Lemma 1](verification.pages/index.md#lemma-1) | 1 pass (sampled) | 1 measured, sampled |" in rows
    assert "| [Lemma 3](verification.pages/index.md#lemma-3) | no claims | |" in rows
    assert r"| [first](one.md#first) | **pass**<br>measured, sampled | ω ∈ (0, 2\] | ω ≠ 1 |" in rows


def test_every_link_leads_to_a_file_and_a_heading(paper, tmp_path):
    many = [claim(f"c{k}", location=f"{k % 2}.claim.yaml:1", suite="in side", figures=[LINE]) for k in range(31)]
    run = Record(**{**dict(paper), "claims": paper.claims + many, "suites": {"in side": {}}})
    publish(run, tmp_path)
    assert sorted(path.name for path in tmp_path.glob("in side/*.pages/*")) == ["0.md", "1.md"]
    links = [
        (page, unquote(value))
        for page in tmp_path.rglob("*.md")
        for name, value in rendered(page.read_text()).attributes
        if name in ("href", "src")
    ]
    assert len(links) > 80
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


@pytest.mark.parametrize(
    ("description", "parts"),
    [
        ("omega = 99/50; C = -1/2; a = 1/15; b = 1/5*a", ("ω = 1.98; C = −1/2; a = 1/15; b = 1/5*a", "")),
        ("sigma = 1..; J = 4.. by 2", ("σ = 1, 2, 3, …; J = 4, 6, 8, …", "")),
        ("sigma = 1..2; J = 10..90 by 10", ("σ = 1, 2; J = 10, …, 90 in steps of 10", "")),
        (
            "C in (-inf, -1]; where abs(C) > 2 or C == -1; where C != -3",
            ("C ∈ (−∞, −1]", "(|C| > 2 or C = −1) and C ≠ −3"),
        ),
    ],
)
def test_a_range_is_written_as_in_a_paper(description, parts):
    assert range_and_conditions(description) == parts


def test_formulas_in_prose_are_typeset_and_prices_are_not(tmp_path):
    statement = r"For $|z| < 1$ it costs $5 or $6, and $\href{a}{b}$ is refused: $$z^2$$"
    table = Table(title="Curves", headers=["$x$"], rows=[[r"$\|x\|$"]])
    report = publish(record(claim("a", statement=statement, tables=[table])), tmp_path)
    page = rendered(report.read_text())
    assert r"For $\vert z\vert  \lt  1$ it costs $5 or $6, and $\href{a}{b}$ is refused:" in page.text
    assert [page.tags.count(tag) for tag in ("pre", "td")] == [1, 6]
    page = Page(report.with_suffix(".html").read_text())
    assert [value for name, value in page.attributes if name == "display"] == ["inline", "block", "inline", "inline"]


def test_a_proof_shows_its_scheme_and_what_was_checked(tmp_path):
    says = Statement(kind="gks", scheme={"flux": "C*u", "left": {"fp": "fp[3]"}}, expect={"verdict": "stable"})
    cases = Table(headers=["case", "expected", "found"], rows=[["C in (0, 1)", "stable", "as expected throughout"]])
    text = publish(record(claim("a", scheme="mine.yaml", says=says, tables=[cases])), tmp_path).read_text()
    assert "[mine.yaml](#mineyaml)\n\n```yaml\nleft: {fp: fp[3]}\n```" in text
    assert "expect: {verdict: stable}" in text
    assert "flux: C*u" in text.partition("### mine.yaml")[2]
    assert "as expected" not in text


HOSTILE = [
    *(r"\input{/absent}", r"\write18{x}", r"^^5cinput x", r"\text{\input{x}}", r"\csname input\endcsname", r"a % b"),
    *(
        r"a & b",
        r"\frac{a}",
        r"\left(a",
        r"{\left(a}\right)",
        r"\begin{document}x\end{document}",
        r"x^",
        r"\mathscr{A}",
    ),
]


@pytest.mark.parametrize("latex", HOSTILE)
def test_tex_never_sees_a_formula_that_is_faulty_or_active(latex):
    assert safe_formula(latex) is None


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
def test_the_appendix_compiles_alone_and_in_a_paper(paper, tmp_path, cli):
    words = MARKUP + r" \input{x} 50% #1 a_b ^ ~ {} [2] σ̄ κ₋² é 漢 ≤ ⌊x⌋ $\frac{ω}{2} \text{ a_b}$"
    formulas = [*HOSTILE, r"\begin{align*} a &= 1 \\ b &\lt 2 \end{align*}", r"\left\|\sqrt[3]{x}\right\|_2^{\prime}"]
    table = Table(title=words, headers=[words, ""], rows=[[words * 20, "[1]", "extra"], ["*"]])
    claims = [claim(f"f_{k}", formula=each, statement=f"${each}$") for k, each in enumerate(formulas)]
    claims += [erratum("text", "slip", words, source=words, notes=[words], tables=[table], figures=[LINE])]
    run = paper.model_copy(update={"title": words, "claims": paper.claims + claims})
    (tmp_path / "run.json").write_text(run.json_text(), encoding="utf-8")
    assert cli("report", "run.json", "--latex").status == 0
    assert (tmp_path / "verification.figures/text.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "verification.tex").read_text().count(r"\displaystyle") == 3
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{amsmath,amssymb,array,booktabs,graphicx,longtable}"
        r"\begin{document}Before.\appendix\input{verification}\typeout{went on}\end{document}"
    )
    for name in ("verification", "paper"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
        result = subprocess.run(command, capture_output=True, timeout=120)
        assert result.returncode == 0, result.stdout[-1500:]
    assert b"went on" in result.stdout


def test_a_finding_is_announced_only_on_green_claims(tmp_path):
    findings = {"True.": ["a*"], "False.": ["a", "b"], "Unfounded.": ["a", "absent"], "Bare.": []}
    run = record(claim("a"), claim("a2", evidence="measured"), claim("b", status="fail"), findings=findings)
    text = publish(run, tmp_path).read_text()
    assert "- True. ([measured](#a))" in text
    assert re.findall(r"Not established by this run:\*\* (.*)", text) == ["False.", "Unfounded.", "Bare."]


def test_a_fault_is_counted_once_and_called_harmless_only_if_its_spec_says_so(tmp_path):
    twins = [erratum(name, "slip", "None.", source="Lemma 1") for name in "ab"]
    assert "**1 erratum, met by 2 claims.**" in (text := publish(record(*twins), tmp_path).read_text())
    assert "In our judgement, no conclusion changes" in text
    text = publish(record(*twins, erratum("c", "result", "", source="Lemma 2")), tmp_path).read_text()
    assert "no conclusion changes" not in text
    assert "the others change no conclusion.\n\n- [Lemma 2](#c): The consequence is not stated." in text


def test_corners_are_one_table_and_slips_in_proofs_stand_apart(tmp_path):
    natures = {"a": "proof", "b": "corner", "c": "corner", "d": "code", "e": "slip"}
    run = record(*(erratum(name, nature, f"None {name}", source="Lemma 1") for name, nature in natures.items()))
    text = publish(run, tmp_path).read_text()
    groups = ["Mismatches of code and text", "Corner cases", "Slips of the pen", "Slips inside proofs", "Lemma 1"]
    assert re.findall(r"^### (.*)", text, re.M) == groups
    assert re.findall(r"^\| \[Lemma 1\]\(#(.)\)", text, re.M) == ["b", "c"]
    assert "our paraphrase" in text


def test_the_page_needs_nothing_outside_itself(paper, tmp_path):
    page = Page(publish(paper, tmp_path).with_suffix(".html").read_text())
    ids = {f"#{value}" for name, value in page.attributes if name == "id"}
    targets = [value for name, value in page.attributes if name in ("href", "src")]
    assert {target[:22] for target in targets if target not in ids} == {"data:image/png;base64,"}
    assert "msup" in page.tags
    assert not {"script", "link"} & set(page.tags)


def test_the_json_alone_rebuilds_the_same_files(paper, tmp_path, cli, monkeypatch):
    publish(paper, tmp_path / "first")
    (tmp_path / "alone.json").write_bytes((tmp_path / "first/verification.json").read_bytes())
    monkeypatch.setenv("LBMVERIFY_CACHE", str(tmp_path / "empty"))
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "red"}):
        assert cli("report", "alone.json", "--report", "second").status == 0
    assert files(tmp_path / "second") == files(tmp_path / "first")
    assert Image.open(tmp_path / "first/verification.figures/slip.png").info == {}


def test_a_record_cannot_write_outside_its_directory(tmp_path, cli):
    (tmp_path / "r.json").write_text(json.dumps({"complete": True, "suites": {"../up": {}}, "claims": []}))
    assert cli("report", "r.json", "--report", "out").status == 2
    publish(record(claim("../../up", figures=[LINE])), tmp_path / "out")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "r.json"]


def test_stale_figures_go_and_other_files_stay(tmp_path):
    (tmp_path / "mine.png").write_text("mine")
    publish(record(claim("a", figures=[LINE, LINE]), claim("A", figures=[LINE])), tmp_path)
    assert len(list(tmp_path.glob("verification.figures/*.png"))) == 3
    publish(record(claim("a")), tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "mine.png",
        *(f"verification.{end}" for end in ("html", "json", "md")),
    ]


@pytest.mark.parametrize("name", ["verification.figures/photo.png", "verification.pages/notes.md", "verification.tex"])
def test_a_users_file_among_ours_is_not_removed(paper, tmp_path, name):
    publish(paper, tmp_path)
    (tmp_path / name).write_text("mine")
    publish(record(claim("a")), tmp_path)
    assert set(files(tmp_path)) == {name, "verification.html", "verification.json", "verification.md"}


@pytest.mark.parametrize("name", [".md", ".html", ".json", ".tex", ".figures/slip.png", ".pages/index.md"])
def test_a_users_file_is_not_overwritten(paper, tmp_path, cli, name):
    (tmp_path / "run.json").write_text(paper.json_text())
    mine = tmp_path / f"out/verification{name}"
    mine.parent.mkdir(parents=True)
    mine.write_text("# My own verification")
    result = cli("report", "run.json", "--report", "out", "--latex")
    assert (result.status, f"out/verification{name}: lbmverify did not write this" in result.err) == (2, True)
    assert files(tmp_path / "out") == {f"verification{name}": b"# My own verification"}


@pytest.mark.parametrize("scale", ["linear", "log", "symlog"])
def test_awkward_data_are_drawn(scale):
    values = [0, -1, 1e-320, 1.7e308, float("nan"), 1]
    series = [Series(label=r"$\nosuch$", x=values, y=values[::-1]), Series(label="_empty", x=[], y=[])]
    flat = Contours(x=[1, 2], y=[1, 2], values=[[1, 1], [1, None]], levels=[2, 1, 1])
    panels = [Panel(series=series, x_scale=scale, y_scale=scale), Panel(contours=flat, y_scale=scale, equal_axes=True)]
    assert Image.open(io.BytesIO(drawn(Figure(title="", panels=panels)))).width > 600


def test_a_panel_on_other_axes_is_in_the_coordinates_of_its_data():
    axes = matplotlib.figure.Figure().add_subplot()
    draw_panel(axes, Panel(title="omega", y_scale="log", series=[Series(label="error", x=[1, 2], y=[10, 1000])]))
    assert (axes.get_title(), axes.get_yscale(), list(axes.lines[0].get_ydata())) == ("ω", "log", [10, 1000])
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["error"]


def test_areas_with_one_label_have_one_colour():
    areas = [Area(label=label, x=[x, x + 1, x + 1, x], y=[0, 0, 1, 1]) for x, label in enumerate("aba")]
    image = Image.open(io.BytesIO(drawn(Figure(title="", panels=[Panel(areas=areas)])))).convert("RGB")
    first, second, third = (image.getpixel((image.width * x, image.height * 0.4)) for x in (0.3, 0.55, 0.8))
    assert (255, 255, 255) != first == third != second


def test_an_analysis_lists_its_answers_and_what_did_not_apply(tmp_path):
    equations = [Equation(text="u = 1", latex=r"\nosuch"), Equation(text="", latex="z^2")]
    section = Section(
        title="GKS", evidence="certified", answers={"left": "stable"}, data={}, equations=equations, figures=[LINE]
    )
    text = publish_analysis("Mine", [section], {"spectrum": "too large"}, tmp_path).read_text()
    for part in ("[left](#gks)", "u = 1", "```math\nz^2", "**spectrum**: too large", "(analysis.figures/gks.png)"):
        assert part in text
    assert sorted(files(tmp_path)) == ["analysis.figures/gks.png", "analysis.html", "analysis.md"]


def test_a_map_keeps_text_from_being_a_spreadsheet_formula():
    cells = [["=1+1", "-x"], [" @a,b", "+c"]]
    grid = ParameterMap("", "@q", Axis("C", [-0.5, 1]), Axis("omega", [1, 2]), cells, {"r": [[-1.5, None], [1, "-2"]]})
    assert list(csv.reader(io.StringIO(map_csv(grid)))) == [
        ["C", "omega", "'@q", "r"],
        ["-0.5", "1", "'=1+1", "-1.5"],
        ["1", "1", "'-x", ""],
        ["-0.5", "2", "'@a,b", "1"],
        ["1", "2", "'+c", "-2"],
    ]


def test_a_map_puts_each_cell_in_its_place():
    cells = [["stable", "stable"], ["unstable", "stable"]]
    image = Image.open(io.BytesIO(map_png(ParameterMap("", "verdict", Axis("x", [0, 1]), Axis("y", [0, 1]), cells))))
    red = {
        (x, y): image.convert("RGB").getpixel((image.width * x, image.height * y))[2] < 100
        for x in (0.25, 0.65)
        for y in (0.25, 0.75)
    }
    assert [place for place, is_red in red.items() if is_red] == [(0.25, 0.25)]
