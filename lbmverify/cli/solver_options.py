"""The options that say how someone's code is called."""

from typing import Annotated

import typer

Width = Annotated[
    int | None,
    typer.Option(metavar="N", help="Hand the solver f[i, x, y] or f[i, x, y, z], with N nodes on each periodic axis."),
]
Timeout = Annotated[float, typer.Option(metavar="SECONDS", help="How long one small call of the solver may take.")]
ConventionWords = Annotated[
    list[str] | None,
    typer.Option(
        "--convention",
        metavar="WORD",
        help="How the solver departs from the default: order=NAME,NAME,..., minus-weights, after-collision, "
        "constant-data, own-memory or single-precision.",
    ),
]
