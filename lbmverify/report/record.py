"""The record of a run: what `verification.json` holds, and all that a report is made from."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import Any, Literal, TypeVar

from pydantic import ValidationError, field_validator

from lbmverify.claims.exhibits import Plain
from lbmverify.claims.outcome import Outcome, Status
from lbmverify.errors import InputError, Location

PlainT = TypeVar("PlainT", bound=Plain)


class Description(Plain):
    """What a suite's `suite.yaml` says."""

    title: str = "Verification report"
    reference: str = ""
    statements: list[str] = []
    outline: dict[str, list[str]] = {}
    findings: dict[str, list[str]] = {}
    notation: dict[str, str] = {}
    waivers: dict[str, str] = {}


class Record(Description):
    format: Literal[1] = 1
    complete: bool
    """Whether every claim under the given paths ran: nothing was filtered out, and the run was not cut short."""
    whole_suite: bool = False
    """Whether, moreover, those paths were a whole suite."""
    objections: list[str] = []
    """Why the run is not green, whatever its claims say."""
    regressions: dict[str, str] = {}
    """For each claim that fails the gate, why."""
    changes: dict[str, str] = {}
    """For each claim that passes the gate but differs from its baseline, how."""
    suites: dict[str, Description] = {}
    """The nested suites, by their directories below this one."""
    claims: list[Outcome]
    """Every claim that ran, those of nested suites too."""

    @field_validator("suites")
    @classmethod
    def _stay_inside(cls, suites: dict[str, Description]) -> dict[str, Description]:
        for name in suites:
            if not (path := PurePosixPath(name)).parts or path.is_absolute() or ".." in path.parts or "\\" in name:
                raise ValueError(f"'{name}' is not the name of a subdirectory")
        return suites

    @property
    def green(self) -> bool:
        sound = self.complete and not self.objections and not self.regressions
        return sound and bool(self.claims) and all(claim.status.green for claim in self.claims)

    @property
    def own(self) -> list[Outcome]:
        """The claims that belong to no nested suite."""
        return [claim for claim in self.claims if claim.suite not in self.suites]

    def nested(self, name: str) -> "Record":
        """Return the record of one nested suite, as a run of it alone would make it."""
        inner = {
            path.removeprefix(f"{name}/"): each for path, each in self.suites.items() if path.startswith(f"{name}/")
        }
        claims = [
            claim.model_copy(update={"suite": claim.suite[len(name) + 1 :]})
            for claim in self.claims
            if f"{claim.suite}/".startswith(f"{name}/")
        ]
        return Record(
            **self.suites[name].model_dump(),
            complete=self.whole_suite,
            whole_suite=self.whole_suite,
            regressions={each.id: self.regressions[each.id] for each in claims if each.id in self.regressions},
            changes={each.id: self.changes[each.id] for each in claims if each.id in self.changes},
            objections=self.objections,
            suites=inner,
            claims=claims,
        )

    def json_text(self) -> str:
        """Return `verification.json`. Defaults are left out, and a scheme, a table or a figure takes one line."""
        head = {"format": self.format, "complete": self.complete, "green": self.green}
        head |= self.model_dump(mode="json", exclude_defaults=True, exclude={"claims"})
        lines = [f" {_compact(key)}: {_compact(value)}," for key, value in head.items()]
        schemes = [claim.says.scheme for claim in self.claims if claim.says and claim.says.scheme]
        if entries := {f'  "{scheme_key(scheme)}": {_compact(scheme)}': None for scheme in schemes}:
            lines += [' "schemes": {', ",\n".join(entries), " },"]
        return "\n".join(["{", *lines, ' "claims": [', ",\n".join(map(_claim_text, self.claims)), " ]", "}\n"])


def totals(claims: Iterable[Outcome]) -> str:
    """Return such as "40 pass, 3 pass (sampled), 2 erratum"."""
    counts = Counter((claim.status, claim.sampled) for claim in claims)
    parts = [
        f"{counts[status, sampled]} {status}{remark}"
        for status in Status
        for sampled, remark in ((False, ""), (True, " (sampled)"))
        if counts[status, sampled]
    ]
    return ", ".join(parts) or "no claims"


def run_totals(claims: Iterable[Outcome], complete: bool) -> str:
    return totals(claims) if complete else f"{totals(claims)} (incomplete run)"


def scheme_key(scheme: dict[str, Any]) -> str:
    """Return the name under which the file keeps a scheme once, for all the claims about it."""
    return hashlib.sha256(json.dumps(scheme).encode()).hexdigest()[:16]


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def _claim_text(claim: Outcome) -> str:
    verdict = {"id": claim.id, "status": claim.status, "evidence": claim.evidence}
    rest = claim.model_dump(mode="json", exclude_defaults=True, exclude=set(verdict))
    says = rest.pop("says", {})
    if "scheme" in says:
        says["scheme"] = scheme_key(says["scheme"])
    exhibits = {key: rest.pop(key) for key in ("tables", "figures") if key in rest}
    parts = [json.dumps(verdict)[1:-1], _compact(rest)[1:-1], f'"says":{_compact(says)}' if says else ""]
    parts += [f'"{key}":[' + ",\n    ".join(map(_compact, each)) + "]" for key, each in exhibits.items()]
    return "  {" + ",\n   ".join(filter(None, parts)) + "}"


def _with_schemes_in_place(document: Any) -> Any:
    """Return a file's JSON with each claim's scheme for its key. What is malformed is left for validation to report."""
    match document:
        case {"schemes": dict(schemes), "claims": list(claims)}:
            for claim in claims:
                match claim:
                    case {"says": {"scheme": str(key)} as says} if key in schemes:
                        says["scheme"] = schemes[key]
    return document


def read_json(model: type[PlainT], path: Path) -> PlainT:
    """Return what `model` reads of a `verification.json`, or raise InputError."""
    try:
        return model.model_validate(_with_schemes_in_place(json.loads(path.read_bytes())))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", Location(str(path))) from None
    except ValidationError as error:
        first = error.errors()[0]
        problem = f"{'.'.join(map(str, first['loc']))}: {first['msg']}".removeprefix(": ")
        raise InputError(f"not a verification.json of format 1 ({problem})", Location(str(path))) from None
    except (ValueError, RecursionError) as error:
        place = Location(str(path), getattr(error, "lineno", 0))
        raise InputError(f"not valid JSON ({getattr(error, 'msg', 'unreadable')})", place) from None
