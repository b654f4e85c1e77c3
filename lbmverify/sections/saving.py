"""Save the findings of an analysis as a spec, so that they become a regression gate."""

import io
import os
import re
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from lbmverify.errors import InputError, Location
from lbmverify.files import write_atomically
from lbmverify.scheme.definition import builtin_files
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Section
from lbmverify.sections.survey import Findings

_SUFFIX = re.compile(r"\.claim\.ya?ml$")


def check_destination(path: Path) -> None:
    """Raise InputError unless a new spec can be saved at `path`."""
    if not _SUFFIX.search(path.name):
        raise InputError("the name of a spec ends in .claim.yaml", Location(str(path)))
    if path.exists():
        raise InputError("already exists; remove it, or choose another name", Location(str(path)))


def save_findings(path: Path, scheme: Scheme, findings: Findings, inline: dict[str, Any] | None = None) -> int:
    """Write the sections' claims to `path`, and return their number. `inline` replaces the scheme's name."""
    stem = re.sub(r"[^A-Za-z0-9._+-]+", "-", _SUFFIX.sub("", path.name)).lstrip("._+-") or "scheme"
    reference = scheme.name
    if reference and reference not in builtin_files():
        reference = Path(os.path.relpath(Path(reference).resolve(), path.resolve().parent)).as_posix()
    values = {name: written(scheme.parameters[name]) for name in scheme.settings}
    claims = []
    for claim in (claim for found in findings.values() if isinstance(found, Section) for claim in found.claims):
        keys = {
            **claim,
            "id": f"{stem}.{claim['id']}",
            "scheme": inline or reference,
            "for": values | claim.get("for", {}),
        }
        order = dict.fromkeys(["id", "statement", "kind", "scheme", "for", "given", "expect", *keys])
        claims.append({key: _plain(keys[key]) for key in order if keys.get(key, {}) != {}})
    if not claims:
        raise InputError("the analysis found nothing that a claim can state, so nothing was saved", Location(str(path)))
    yaml = YAML()
    yaml.width = 10**6
    stream = io.StringIO()
    for claim in claims:
        stream.write("\n")
        yaml.dump([claim], stream)
    write_atomically(
        {path: "# The findings of `lbmverify analyze`. Check them with `lbmverify run`.\n" + stream.getvalue()}
    )
    return len(claims)


def _plain(value: Any) -> Any:
    """Return a copy made of the types that YAML writes without tags."""
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, bool | int):
        return value
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]*", text := str(value)) else text
