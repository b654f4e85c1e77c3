"""`lbmverify list`: the built-in schemes and boundary rules."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from lbmverify.cli.output import print_file


def command(
    name: Annotated[str | None, typer.Argument(help="A built-in name, whose file is then printed.")] = None,
) -> None:
    """List the built-in schemes and boundary rules, with their sources, or print one's file."""
    from lbmverify.errors import InputError, suggestion
    from lbmverify.scheme.definition import builtin_files

    files = builtin_files()
    if name is None:
        print(_catalogue(files))
    elif name in files:
        print_file(files[name].read_text(encoding="utf-8"))
    else:
        advice = suggestion(name, files) or "; 'lbmverify list' shows what is"
        raise InputError(f"'{name}' is not built in{advice}")


def _catalogue(files: Mapping[str, Path]) -> str:
    from lbmverify.scheme.document import read_document

    schemes, rules = ["Schemes, for 'extends:'"], ["Boundary rules for any lattice, for 'left:' or 'right:'"]
    width = max(map(len, files))
    for name, path in sorted(files.items()):
        document = read_document(path)
        assert isinstance(document, dict)
        lines = rules if "boundary" in document else schemes
        lines.append(f"  {name:{width}}  {document.get('description', '')}")
        if "reference" in document:
            lines.append(f"      {document['reference']}")
    return "\n".join([*schemes, "", *rules, "", "'lbmverify list NAME' prints a file."])
