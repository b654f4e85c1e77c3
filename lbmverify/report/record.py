"""The record of a run: what `verification.json` holds, and all that a report is made from."""

from collections import Counter
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from lbmverify.claims.exhibits import Plain
from lbmverify.claims.outcome import Outcome, Status
from lbmverify.errors import InputError, Location


class Record(Plain):
    format: Literal[1] = 1
    complete: bool
    """Whether every claim under the given paths ran: nothing was filtered out, and the run was not cut short."""
    whole_suite: bool = False
    """Whether, moreover, those paths were a whole suite."""
    title: str = ""
    reference: str = ""
    claims: list[Outcome]

    @property
    def green(self) -> bool:
        return self.complete and bool(self.claims) and all(claim.status.green for claim in self.claims)

    @property
    def totals(self) -> str:
        """Such as "40 pass, 2 erratum"."""
        counts = Counter(claim.status for claim in self.claims)
        return ", ".join(f"{counts[status]} {status}" for status in Status if counts[status]) or "no claims"


def read_record(path: Path) -> Record:
    """Return the record in a `verification.json`."""
    try:
        return Record.model_validate_json(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", Location(str(path))) from None
    except ValidationError as error:
        first = error.errors()[0]
        problem = f"{'.'.join(map(str, first['loc']))}: {first['msg']}".removeprefix(": ")
        raise InputError(f"not a verification.json of this release ({problem})", Location(str(path))) from None
