"""Keep output readable where the encoding has no Greek letters, and fit to be pasted or saved."""

import codecs
import io
import shlex
import sys
import unicodedata
from pathlib import Path
from typing import TextIO

_HANDLER = "lbmverify.spelt-out"
_SPELLINGS = {"≈": "~", "∓": "-/+", "±": "+/-", "√": "sqrt", "→": "->", "∈": "in", "∂": "d", "‖": "||", "…": "..."}
_SPELLINGS |= {"∝": "~", "∼": "~", "′": "'", "°": " deg", "⟹": "=>", "⟸": "<=", "⟺": "<=>", "⌊": "floor(", "⌋": ")"}


def spell_out_what_cannot_be_encoded() -> None:
    codecs.register_error(_HANDLER, _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and (stream.errors == "strict" or not _is_unicode(stream)):
            stream.reconfigure(errors=_HANDLER)  # even UTF-8 cannot encode every file's name


def print_file(text: str) -> None:
    """Print text that may be saved, to be read later as UTF-8. In another encoding, only ASCII is safe for that."""
    print(text if _is_unicode(sys.stdout) else text.encode("ascii", _HANDLER).decode(), end="")


def command_line(*words: str | Path) -> str:
    """Return an `lbmverify` command that a shell reads as these words. No path is taken for an option."""
    texts = (f"./{word}" if isinstance(word, Path) and str(word).startswith("-") else str(word) for word in words)
    return shlex.join(["lbmverify", *texts])


def _is_unicode(stream: TextIO) -> bool:
    return codecs.lookup(stream.encoding or "utf-8").name.startswith("utf")


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    from lbmverify.scheme.syntax import plain

    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = unicodedata.normalize("NFKD", plain(error.object[error.start : error.end]))
    return "".join(map(_in_ascii, text)), error.end


def _in_ascii(character: str) -> str:
    if character.isascii():
        return character
    if unicodedata.combining(character):
        return ""
    name = unicodedata.name(character, "")
    if name.startswith("GREEK CAPITAL LETTER "):
        return name.split()[-1].capitalize()
    return _SPELLINGS.get(character, f"<{name.lower()}>" if name else "?")
