"""The `lbmverify` command. Each subcommand is the function `command` of a module here, imported when it is called."""

import atexit
import gc
import importlib
import pkgutil
import sys
from collections.abc import Sequence

from lbmverify.errors import Inconclusive, InputError, NotApplicable

GREEN, NOT_GREEN, BAD_INPUT = 0, 1, 2


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"lbmverify {version('lbmverify')}")
        raise SystemExit(GREEN)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status: 0 green, 1 not green, 2 bad input."""
    if arguments is None:  # The process is ours. Imports make many objects that last, and little garbage.
        gc.set_threshold(100_000, 50, 4)
        atexit.register(gc.freeze)
    import typer

    from lbmverify.cli import commands
    from lbmverify.cli.output import spell_out_what_cannot_be_encoded

    spell_out_what_cannot_be_encoded()
    sys.set_int_max_str_digits(0)  # files have a limit of their own, and exact results can be long
    words = list(sys.argv[1:] if arguments is None else arguments)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    # Help is plain text, as Rich would take the brackets of f[i, x, y] for markup.
    app = typer.Typer(rich_markup_mode=None, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    version = typer.Option(False, "--version", help="Print the version.", is_eager=True, callback=_print_version)

    @app.callback()
    def common_options(_: bool = version) -> None:
        """Verify boundary conditions of lattice Boltzmann and finite-difference schemes."""

    if words and words[0] in names:
        names = [words[0]]
    for name in names:
        command = importlib.import_module(f"{commands.__name__}.{name}").command
        app.command(name, short_help=command.__doc__)(command)
    try:
        app(words, prog_name="lbmverify")
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"{error.filename or 'lbmverify'}: {error.strerror or error}", file=sys.stderr)
        return BAD_INPUT
    except Inconclusive as reason:
        print(f"inconclusive: {reason}", file=sys.stderr)
        return NOT_GREEN
    except NotApplicable as reason:
        print(f"not applicable: {reason}", file=sys.stderr)
        return BAD_INPUT
    except SystemExit as stop:
        return int(stop.code or GREEN)
    return GREEN
