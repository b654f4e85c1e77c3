"""The manual's examples run, and its links lead somewhere.

A block with `title="name"` is written to that file. Specs must be green, `pycon` blocks are doctests, and each
`$ lbmverify ...` line of a `console` block must exit 0 and print the lines below it, where `...` is any text.
"""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from lbmverify.claims.kind import kind_names
from lbmverify.claims.spec import read_entries
from lbmverify.claims.verification import verify
from lbmverify.scheme.scheme import load_scheme

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(ROOT.glob("examples/**/README.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def name(page):
    return page.relative_to(ROOT).as_posix()


RUNNABLE = [page for page in PAGES if any(title or kind in ("pycon", "console") for kind, title, _ in blocks(page))]


def marked(page):
    is_slow = page.parent.name == "methods" or page.name in ("flow-codes.md", "derive.md", "walls.md", "map.md")
    return pytest.param(page, id=name(page), marks=[pytest.mark.slow] if is_slow else [])


@pytest.mark.parametrize("page", [marked(page) for page in RUNNABLE])
def test_the_examples_of_a_page_run(page, cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    files = {tmp_path / title: body for _, title, body in blocks(page) if title}
    for path, body in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(body, encoding="utf-8")
    for path, body in files.items():
        if path.name.endswith(".claim.yaml"):
            for outcome in map(verify, read_entries(path)):
                assert outcome.status.green, outcome.explanation()
        elif re.search(r"^(extends|bulk|velocities):", body, re.MULTILINE):
            assert load_scheme(path).program.components
    console = "".join(body for kind, _, body in blocks(page) if kind == "console")
    for command, shown in re.findall(r"^\$ lbmverify (.*)\n((?:(?!\$ ).*\n)*)", console, re.MULTILINE):
        result = cli(*shlex.split(command, comments=True))
        assert result.status == 0, f"{command}\n{result.out}\n{result.err}"
        printed = " ".join(result.out.split())
        pieces = [" ".join(piece.split()) for piece in re.split(r"\n|\.\.\.", shown)]
        assert [piece for piece in pieces if piece not in printed] == [], f"{command}\n{result.out}"
    session = "\n".join(body for kind, _, body in blocks(page) if kind == "pycon")
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples).failed == 0


def headings(page):
    """Return the anchors that GitHub gives a page's headings."""
    titles = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files_and_headings(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for file, heading in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", prose):
        target = page.parent / file if file else page
        assert target.exists()
        assert not heading or heading in headings(target), f"{file}#{heading}"


def test_every_page_is_in_the_readme():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [name(page) for page in ROOT.glob("docs/**/*.md") if name(page) not in readme] == []


def test_the_reference_of_the_kinds_says_what_their_models_say():
    generator = runpy.run_path(str(ROOT / "docs/generate_kinds.py"))
    stored = generator["PAGE"].read_text(encoding="utf-8")
    assert stored == generator["page"](), "run: python docs/generate_kinds.py"
    assert [kind for kind in kind_names() if f"### `{kind}`" not in stored] == []


def test_the_manual_uses_the_public_api_only():
    assert [
        name(page) for page in PAGES if re.search(r"(from|import) lbmverify\.", page.read_text(encoding="utf-8"))
    ] == []
