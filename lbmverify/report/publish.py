"""Write the report of a run, without ever putting a lesser one in the place of a full one."""

from pathlib import Path

from lbmverify.errors import InputError
from lbmverify.files import write_atomically
from lbmverify.report.markdown import markdown
from lbmverify.report.record import Record, read_record


def publish(record: Record, directory: Path) -> Path:
    """Write `verification.md` and `.json`, and return the path of the former.

    If the directory has the report of a fuller run, this one goes beside it, as `verification.partial.*`.
    """
    stem = "verification.partial" if _is_lesser(record, directory / "verification.json") else "verification"
    report = directory / f"{stem}.md"
    write_atomically({report: markdown(record), directory / f"{stem}.json": record.model_dump_json(indent=1) + "\n"})
    return report


def _is_lesser(record: Record, path: Path) -> bool:
    try:
        earlier = read_record(path)
    except InputError:
        return False
    return (earlier.complete and not record.complete) or (earlier.whole_suite and not record.whole_suite)
