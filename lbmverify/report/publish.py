"""Write the report of a run, without ever putting a lesser one in the place of a full one."""

from pathlib import Path

from lbmverify.claims.exhibits import Plain
from lbmverify.errors import InputError
from lbmverify.report.directory import our_files, replace_files
from lbmverify.report.documents import document_files
from lbmverify.report.gate.baseline import Standing
from lbmverify.report.latex.document import appendix_files
from lbmverify.report.record import Record, read_json
from lbmverify.report.verification import report_pages

FULL, PARTIAL = "verification", "verification.partial"


class _Member(Standing):
    suite: str = ""


class _Earlier(Plain):
    """What matters of the report that is already there, whichever release wrote it."""

    complete: bool
    whole_suite: bool = False
    claims: list[_Member]


def publish(record: Record, directory: Path, baseline: Path | None = None, latex: bool = False) -> Path:
    """Write `verification.md`, `.html` and `.json` with their figures, and return the path of the first.

    With `latex` it writes `.tex` too, and without it leaves an earlier one alone, as a paper may need it.
    They go to `verification.partial.*` if the directory has the report of a fuller run, or holds the `baseline` that
    this run falls short of: else a second run would pass the gate.
    """
    target = directory / f"{FULL}.json"
    guarded = bool(record.regressions) and baseline is not None and target.resolve() == baseline.resolve()
    if guarded or _is_lesser(record, target):
        return _write(record, directory, PARTIAL, [PARTIAL], latex)
    return _write(record, directory, FULL, [FULL, PARTIAL], latex)


def _write(record: Record, directory: Path, stem: str, replaced: list[str], latex: bool) -> Path:
    """Write a record's files under `stem`, and remove what is left of the reports whose stems are `replaced`."""
    files: dict[Path, bytes] = {}
    # The top JSON file is moved into place last: whoever reads it finds the rest there.
    for name, part in [*((name, record.nested(name)) for name in record.suites), ("", record)]:
        pages = report_pages(part, stem)
        files |= document_files(pages, directory / name, stem)
        if latex:
            files |= appendix_files([block for page in pages for block in page], directory / name, stem)
        files[directory / name / f"{stem}.json"] = part.json_text().encode(errors="replace")
    suffixes = [".md", ".html", ".json", ".tex"] if latex else [".md", ".html", ".json"]
    earlier: set[Path] = set()
    for each in replaced:
        for name in {"", *record.suites, *_nested_names(directory / f"{each}.json")}:
            earlier |= our_files(directory / name, each, suffixes)
    replace_files(earlier, files, directory)
    return directory / f"{stem}.md"


def _nested_names(path: Path) -> list[str]:
    try:
        return list(read_json(Record, path).suites)
    except InputError:
        return []


def _is_lesser(record: Record, path: Path) -> bool:
    try:
        earlier = read_json(_Earlier, path)
    except InputError:
        return False
    if (earlier.complete and not record.complete) or (earlier.whole_suite and not record.whole_suite):
        return True
    own = {claim.id for claim in record.own}
    was_nested = {bool(claim.suite) for claim in earlier.claims if claim.id in own}
    return earlier.whole_suite and was_nested == {True}  # this is the run of one of its nested suites
