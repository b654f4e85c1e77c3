"""`lbmverify map`: a picture and a CSV of a result over one or two parameters."""

from collections import Counter
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lbmverify.cli.options import SchemeName, Settings, WorkerCount, assignments, chosen_scheme, placed
from lbmverify.errors import InputError, Location, NotApplicable

if TYPE_CHECKING:
    from lbmverify.scheme.scheme import Scheme


class Quantity(StrEnum):
    GKS = "gks"
    RADIUS = "radius"
    CHANNEL = "channel"
    THRESHOLD = "threshold"
    LARGEST_OMEGA = "largest-omega"
    REFLECTION = "reflection"
    ORDER = "order"


class Sides(StrEnum):
    BOTH = "both"
    LEFT = "left"
    RIGHT = "right"


# The default number of values on an axis, which is smaller where a point costs more
_SIZES = {Quantity.GKS: 100, Quantity.RADIUS: 30, Quantity.THRESHOLD: 12, Quantity.REFLECTION: 20, Quantity.ORDER: 12}
_SCANNED_SIZES = {
    Quantity.GKS: 12,
    Quantity.CHANNEL: 12,
    Quantity.LARGEST_OMEGA: 8,
    Quantity.REFLECTION: 8,
    Quantity.ORDER: 8,
}
_POINTS, _FINEST_MESH = 30, 200


def command(
    scheme: SchemeName,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="NAME=RANGE", help='Once or twice: omega=0.5:2, omega=0.5:2:40, "C=(-1, 0)" or sigma=1..6.'
        ),
    ],
    quantity: Annotated[
        Quantity,
        typer.Option(
            "--of",
            help="The GKS verdict, the spectral radius, the smallest safe mesh, the largest reflection or the order "
            "of convergence. In 2D and 3D, also the radius of the channel over "
            "all wave numbers, or the largest stable omega.",
        ),
    ] = Quantity.GKS,
    settings: Settings = None,
    side: Annotated[Sides, typer.Option(help="The boundary, for gks, reflection and largest-omega.")] = Sides.BOTH,
    raw: Annotated[bool, typer.Option("--raw", help="Count modes that show in no conserved moment.")] = False,
    points: Annotated[
        int | None,
        typer.Option(
            metavar="J", min=2, help="The mesh for radius and channel (30), or the finest for threshold (200)."
        ),
    ] = None,
    band: Annotated[
        str | None,
        typer.Option(metavar="LOW:HIGH", help="The frequencies for reflection, in radians per step (0:0.2)."),
    ] = None,
    angles: Annotated[
        str | None, typer.Option(metavar="LOW:HIGH", help="The angles of incidence for reflection, in degrees (0).")
    ] = None,
    size: Annotated[int | None, typer.Option(metavar="N", help="Values on an axis that gives no count.")] = None,
    out: Annotated[Path, typer.Option(metavar="NAME", help="Write NAME.png and NAME.csv.")] = Path("map"),
    workers: WorkerCount = None,
) -> None:
    """Draw for which parameters a scheme is stable, how much it reflects, or which order it has."""
    from lbmverify.cli.progress import progress
    from lbmverify.process.parallel import Workers, cores
    from lbmverify.report.terminal import title_of
    from lbmverify.sections.intervals import DEFAULT_BAND, waves_of
    from lbmverify.sections.sweep import Sweep, reflection_title

    picture, table = _files(out)
    subject, ranges = chosen_scheme(scheme, settings), assignments("--vary", vary)
    scanned = [name for name in subject.wave_vector if name not in ranges and name not in subject.settings]
    if quantity is Quantity.RADIUS and scanned:
        quantity = Quantity.CHANNEL
    _check(subject, ranges, quantity, scanned)
    if quantity is not Quantity.REFLECTION and (band or angles):
        raise InputError("--band and --angles are for --of reflection")
    if quantity is Quantity.ORDER and side is not Sides.BOTH:
        raise InputError("the order is that of the whole scheme, so it takes no --side")
    waves = waves_of(subject, placed("--band", band) or DEFAULT_BAND, placed("--angles", angles))
    axes = _axes(subject, ranges, size or (_SCANNED_SIZES if scanned else _SIZES)[quantity])
    sides: Any = ("left", "right") if side is Sides.BOTH else (side.value,)
    with progress() as show:
        sweep = Sweep(subject, axes, Workers(workers or cores(), show))
        if quantity is Quantity.GKS:
            columns = sweep.scans(sides) if scanned else sweep.verdicts(sides, raw)
        elif quantity is Quantity.RADIUS:
            columns = sweep.radii(points or _POINTS)
        elif quantity is Quantity.CHANNEL:
            columns = sweep.channels(points or _POINTS)
        elif quantity is Quantity.THRESHOLD:
            columns = sweep.thresholds(points or _FINEST_MESH)
        elif quantity is Quantity.REFLECTION:
            columns = sweep.reflections(sides, *waves)
        elif quantity is Quantity.ORDER:
            columns = sweep.orders()
        else:
            columns = sweep.largest_omegas(sides)

    sought = ["omega"] if quantity is Quantity.LARGEST_OMEGA else []
    title = title_of(subject, [*axes, *scanned, *sought])
    if quantity is Quantity.REFLECTION:
        title += f", {reflection_title(sides, *waves)}"
    is_radius = quantity in (Quantity.RADIUS, Quantity.CHANNEL)
    if is_radius and "J" not in axes:
        title += f", J = {points or _POINTS}"
    shown = _write((picture, table), title, axes, columns, level=1.0 if is_radius else None)
    print(f"{title}: {next(iter(columns))} at {len(shown)} points ({_how(quantity, scanned)})")
    print(_summary(shown))
    if quantity is Quantity.REFLECTION and side is Sides.BOTH:
        for worst, other in (sides, reversed(sides)):
            if columns[worst] == shown != columns[other]:
                print(f"  The {worst} boundary reflects most at every point. --side {other} draws the other.")
    print(f"Wrote {picture} and {table}")


def _how(quantity: Quantity, scanned: list[str]) -> str:
    if quantity is Quantity.ORDER:
        return "predicted, unless the CSV says measured"
    return "measured" if scanned or quantity is Quantity.REFLECTION else "certified"


def _files(out: Path) -> tuple[Path, Path]:
    """Return where the picture and the CSV go, which is not where someone else's files are."""
    from lbmverify.report.directory import check_replaceable, our_map

    stem = out.with_suffix("") if out.suffix in (".png", ".csv") else out
    if stem.name in ("", ".."):
        stem /= "map"
    files = Path(f"{stem}.png"), Path(f"{stem}.csv")
    check_replaceable(files, our_map(*files))
    return files


def _write(
    files: tuple[Path, Path], title: str, axes: dict[str, list[Any]], columns: dict[str, list[Any]], level: float | None
) -> list[Any]:
    """Write the picture of the first column and the CSV of all, and return what the picture shows at each point."""
    from lbmverify.files import write_atomically
    from lbmverify.report.parameter_map import Axis, ParameterMap, map_csv, map_png

    x, *y = (Axis(str(name), values) for name, values in axes.items())

    def grid(cells: list[Any]) -> list[list[Any]]:
        return [cells[i : i + len(x.values)] for i in range(0, len(cells), len(x.values))]

    (quantity, shown), *others = columns.items()
    more = {name: grid(cells) for name, cells in others}
    table = ParameterMap(title, quantity, x, y[0] if y else None, grid(shown), more, level)
    if "cause" in columns:
        shown = [f"{word}: {cause}" if cause else word for word, cause in zip(shown, columns["cause"], strict=True)]
    picture = replace(table, cells=grid(shown))
    write_atomically(dict(zip(files, [map_png(picture), map_csv(table).encode()], strict=True)))
    return shown


def _check(scheme: "Scheme", ranges: dict[str, str], quantity: Quantity, scanned: list[str]) -> None:
    from lbmverify.scheme.linearisation import linear_form

    place = Location("--vary")
    if len(ranges) > 2:
        raise InputError("a map has one or two parameters; give the others with --set", place)
    for name in ranges:
        if name in scheme.settings:
            raise InputError(f"'{name}' cannot both vary and be set", place)
        if name == "omega" and quantity is Quantity.LARGEST_OMEGA:
            raise InputError(f"'{name}' cannot both vary and be sought", place)
        if name == "J" and quantity not in (Quantity.RADIUS, Quantity.CHANNEL):
            raise InputError("only the radius depends on J; add --of radius", place)
    if not linear_form(scheme).boundaries and quantity is not Quantity.RADIUS:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    if quantity is Quantity.LARGEST_OMEGA and not (scanned and "omega" in scheme.parameters):
        raise NotApplicable("largest-omega is for a scheme with 'tangential' and omega; in 1D, vary omega")
    if quantity is Quantity.CHANNEL and not scanned:
        raise NotApplicable("channel scans the wave numbers in 'tangential'; with none left to scan, use --of radius")
    if scanned and quantity is Quantity.THRESHOLD:
        raise NotApplicable(f"the smallest safe mesh is for one wave number, so set or vary {' and '.join(scanned)}")


def _axes(scheme: "Scheme", ranges: dict[str, str], size: int) -> dict[str, list[Any]]:
    from lbmverify.scheme.document import location_of
    from lbmverify.sections.axes import axis_values

    axes = {name: axis_values(text, size) for name, text in ranges.items()}
    for name, values in axes.items():
        if name != "J":
            scheme.at({name: values[0]})  # refuses a name that is no parameter
        if name in ("J", *scheme.structural) and not all(value.is_Integer for value in values):
            raise InputError(f"{name} is a whole number; write a range such as {name}=2..8", location_of(name))
    return axes


def _summary(cells: list[Any]) -> str:
    numbers = [cell for cell in cells if isinstance(cell, int | float)]
    words = Counter(cell for cell in cells if isinstance(cell, str))
    lines = [f"  from {min(numbers):.10g} to {max(numbers):.10g}"] if numbers else []
    lines += [f"  {count} {word}" for word, count in words.most_common()]
    return "\n".join(lines)
