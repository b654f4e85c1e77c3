"""Gather the notes, tables and figures of a claim's cases."""

from collections.abc import Iterable, Sequence
from typing import Any

from lbmverify.claims.decision import Decision
from lbmverify.claims.exhibits import Figure, Panel, Table

_MOST_ROWS = 40
_MOST_PANELS = 24


def exhibits_of(decisions: Sequence[Decision], holds: bool) -> dict[str, Any]:
    """Return the `notes`, `tables` and `figures` of an outcome. The first table has a row for each case."""
    findings = [each.finding for each in decisions if each.finding]
    rows = [
        [each.case.label or "defaults", each.finding.expected, each.finding.found] for each in decisions if each.finding
    ]
    if len(rows) > _MOST_ROWS:
        rows = [*rows[: _MOST_ROWS - 2], [f"{len(rows) - _MOST_ROWS + 1} more cases", "", ""], rows[-1]]
    tables = [table for finding in findings for table in finding.tables]
    if rows:
        tables.insert(0, Table(headers=["case", "expected" if holds else "denied", "found"], rows=rows))
    notes = [note for finding in findings for note in finding.notes]
    notes += [note for each in decisions for note in each.case.notes]
    return {
        "notes": list(dict.fromkeys(notes)),
        "tables": _joined_tables(tables),
        "figures": _joined_figures(figure for finding in findings for figure in finding.figures),
    }


def _joined_tables(tables: Iterable[Table]) -> list[Table]:
    rows: dict[tuple[str, tuple[str, ...]], list[list[str]]] = {}
    for table in tables:
        rows.setdefault((table.title, tuple(table.headers)), []).extend(table.rows)
    return [Table(title=title, headers=list(headers), rows=joined) for (title, headers), joined in rows.items()]


def _joined_figures(figures: Iterable[Figure]) -> list[Figure]:
    by_title: dict[str, list[Panel]] = {}
    for figure in figures:
        by_title.setdefault(figure.title, []).extend(figure.panels)
    joined = []
    for title, panels in by_title.items():
        if len(panels) > _MOST_PANELS:
            title += f" (the first {_MOST_PANELS} of {len(panels)} panels)"
        joined.append(Figure(title=title, panels=panels[:_MOST_PANELS]))
    return joined
