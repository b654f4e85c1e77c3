"""`lbmverify schema`: a JSON Schema for an editor."""

import json
from enum import StrEnum
from typing import Annotated

import typer


class File(StrEnum):
    SCHEME = "scheme"
    CLAIM = "claim"
    SUITE = "suite"


def command(file: Annotated[File, typer.Argument(help="The type of file.")]) -> None:
    """Print the JSON Schema of a type of file, with every kind of claim that is installed."""
    from lbmverify.claims.schemas import json_schema

    print(json.dumps(json_schema(file), indent=1))
