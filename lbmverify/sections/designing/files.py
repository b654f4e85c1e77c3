"""Save a design as a scheme file and its spec."""

import zlib
from pathlib import Path

from lbmverify.errors import InputError, Location
from lbmverify.files import check_writable, write_atomically
from lbmverify.scheme.definition import find_scheme
from lbmverify.scheme.document import read_document
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme, scheme_from
from lbmverify.sections.designing.verifying import Design
from lbmverify.sections.designing.wording import answers, notes
from lbmverify.sections.saving import reference_to, spec_text, yaml_text


def spec_path(path: Path) -> Path:
    return path.with_suffix(".claim.yaml")


def check_destination(path: Path, scheme: Scheme) -> None:
    """Raise InputError unless a design of `scheme` can be saved at `path`. Only an unchanged design is replaced."""
    if path.suffix not in (".yaml", ".yml") or path.stem.endswith(".claim"):
        raise InputError("name the scheme's file, such as best.yaml; its spec goes beside it", Location(str(path)))
    if not scheme.name or scheme_from(scheme.name, Path.cwd()).at(scheme.settings) != scheme:
        raise InputError("the scheme is not that of a file, which the design's file could extend", Location(str(path)))
    if path.resolve() in _ancestry(scheme.name):
        raise InputError("the scheme is read from this file; choose another name", Location(str(path)))
    for each in (path, spec_path(path)):
        check_writable(each)
        if each.exists() and not _is_as_written(each):
            problem = "already exists, and is no design or has been edited; remove it, or choose another name"
            raise InputError(problem, Location(str(each)))


def save_design(path: Path, design: Design) -> None:
    """Write the scheme to `path`, and its claims beside it."""
    check_destination(path, design.problem.scheme)
    scheme = {
        "description": f"A {design.problem.side} boundary that is designed for the least reflection",
        "extends": reference_to(design.scheme, path),
        "parameters": {str(name): written(value) for name, value in design.scheme.settings.items()},
    }
    remarks = [*(f"{subject}: {answer}" for subject, answer in answers(design).items()), *notes(design)]
    comments = "".join(f"# {remark}\n" for remark in remarks)
    claims = [claim | {"scheme": path.name} for claim in design.claims]
    spec = spec_path(path)
    write_atomically({path: _headed(comments + yaml_text(scheme)), spec: _headed(spec_text(claims, spec))})


def _headed(text: str) -> str:
    checksum = zlib.crc32(text.encode())
    return f"# Written by `lbmverify design`, which may replace this file until you edit it ({checksum:08x}).\n{text}"


def _is_as_written(path: Path) -> bool:
    text = path.read_text(encoding="utf-8", errors="replace")
    return text == _headed(text.partition("\n")[2])


def _ancestry(name: str) -> set[Path]:
    """Return a scheme's file, and all that it extends or takes a rule from."""
    found: set[Path] = set()
    waiting = {find_scheme(name, Path.cwd())}
    while waiting:
        found.add(path := waiting.pop())
        document = read_document(path)
        assert isinstance(document, dict)
        parents = document.get("extends", [])
        named = [*(parents if isinstance(parents, list) else [parents]), document.get("left"), document.get("right")]
        waiting |= {find_scheme(each, path.parent) for each in named if isinstance(each, str)} - found
    return found
