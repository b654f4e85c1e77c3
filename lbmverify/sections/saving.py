"""Save the findings of an analysis as a spec, so that they become a regression gate."""

import io
import os
import re
import shlex
import sys
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq

from lbmverify.errors import InputError, Location
from lbmverify.files import write_atomically
from lbmverify.scheme.definition import builtin_files
from lbmverify.scheme.document import display_name
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Section
from lbmverify.sections.subject import Subject
from lbmverify.sections.survey import Findings
from lbmverify.solver.binding import Binding

_SUFFIX = re.compile(r"\.claim\.ya?ml$")


def check_destination(path: Path) -> None:
    """Raise InputError unless a new spec can be saved at `path`."""
    if not _SUFFIX.search(path.name):
        raise InputError("the name of a spec ends in .claim.yaml", Location(str(path)))
    if path.exists():
        raise InputError("already exists; remove it, or choose another name", Location(str(path)))


def save_findings(path: Path, subject: Subject, findings: Findings) -> int:
    """Write the sections' claims to `path`, and return their number."""
    meant = subject.meant
    reference = reference_to(meant, path)
    values = {name: written(meant.parameters[name]) for name in meant.settings}
    analysed = _analysed(subject, reference)
    own_values = {name: value for name, value in values.items() if name in subject.scheme.defaults}
    claims = [
        {**claim, "scheme": analysed, "for": own_values | claim.get("for", {})}
        for found in findings.values()
        if isinstance(found, Section)
        for claim in found.claims
    ]
    if subject.solver and subject.solver.conventions.constant_data:  # it cannot follow an exact solution's data
        claims = [claim for claim in claims if claim["kind"] != "convergence"]
    if subject.is_gated:
        claims.insert(0, {**_code_claim(subject, analysed), "scheme": reference, "for": values})
    if not claims:
        raise InputError("the analysis found nothing that a claim can state, so nothing was saved", Location(str(path)))
    command = gate_command(Path(path.name), subject) if subject.is_gated else "lbmverify run"
    heading = f"# The findings of `lbmverify analyze`. Check them with `{command}`.\n"
    write_atomically({path: heading + spec_text(claims, path)})
    return len(claims)


def reference_to(scheme: Scheme, path: Path) -> str:
    """Return how the file at `path` names a scheme: by its built-in name, or by a relative path."""
    if not scheme.name or scheme.name in builtin_files():
        return scheme.name
    return Path(os.path.relpath(Path(scheme.name).resolve(), path.resolve().parent)).as_posix()


def gate_command(path: Path, subject: Subject) -> str:
    """Return the command that runs saved findings on the code that they are about."""
    assert subject.solver is not None
    return shlex.join(["lbmverify", "run", display_name(path), *Binding(subject.meant, subject.solver).options])


def _analysed(subject: Subject, reference: str) -> str | dict[str, Any]:
    """Return the scheme that the findings are about, as a claim gives it."""
    recovered = subject.recovered
    if recovered and recovered.rules:
        return {"extends": reference, **{str(side): name for side, name in recovered.rules.items()}}
    return _once(recovered.document) if recovered and recovered.document else reference


def _code_claim(subject: Subject, analysed: str | dict[str, Any]) -> dict[str, Any]:
    """Return the claim that ties the other ones to the code: that it still does what it was found to do."""
    recovered, solver = subject.recovered, subject.solver
    assert recovered is not None and solver is not None
    expect: dict[str, Any] = {"agrees": True}
    statement = "The code takes the steps of the scheme that the other claims are about."
    if recovered.rules:
        expect = {"rules": recovered.rules}
    elif recovered.document:
        expect = {"linearised": analysed}
        statement = "Near the base state, the code follows the linear scheme that the other claims are about."
    return {
        "id": "code",
        "statement": statement,
        "kind": "solver",
        "given": {"width": solver.width} if solver.width else {},
        "expect": expect,
    }


def spec_text(claims: list[dict[str, Any]], path: Path) -> str:
    """Return the claims as YAML, with a blank line before each. Their ids begin with the name of the file."""
    stem = re.sub(r"[^A-Za-z0-9._+-]+", "-", _SUFFIX.sub("", path.name)).lstrip("._+-") or "scheme"
    entries = []
    for claim in claims:
        keys = claim | {"id": f"{stem}.{claim['id']}"}
        order = dict.fromkeys(["id", "statement", "kind", "scheme", "for", "given", "expect", *keys])
        entries.append({key: keys[key] for key in order if keys.get(key, {}) != {}})
    return re.sub(r"(?m)^- id:", "\n- id:", yaml_text([_plain(entry) for entry in entries]))


def yaml_text(document: Any) -> str:
    yaml, stream = YAML(), io.StringIO()
    yaml.width = sys.maxsize  # a formula stays on one line
    yaml.dump(document, stream)
    return stream.getvalue()


def _plain(value: Any) -> Any:
    """Return a copy made of the types that YAML writes without tags. A scheme that `_once` has marked stays itself."""
    if isinstance(value, CommentedMap | bool | int):
        return value
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        items = CommentedSeq(map(_plain, value))
        if all(isinstance(item, int) for item in items):
            items.fa.set_flow_style()
        return items
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]*", text := str(value)) else text


def _once(document: dict[str, Any]) -> CommentedMap:
    """Return a scheme that is written out where it first stands, and is named by an anchor after that."""
    shared = CommentedMap(_plain(document))
    shared.yaml_set_anchor("code")
    return shared
