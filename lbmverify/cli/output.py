"""Keep output readable on a terminal or in a pipe whose encoding has no Greek letters."""

import codecs
import io
import sys
import unicodedata

_HANDLER = "lbmverify.spelt-out"
_SPELLINGS = {"≈": "~", "∓": "-/+", "±": "+/-", "√": "sqrt", "→": "->", "∈": "in", "∂": "d", "‖": "||", "…": "..."}


def spell_out_what_cannot_be_encoded() -> None:
    codecs.register_error(_HANDLER, _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not codecs.lookup(stream.encoding).name.startswith("utf"):
            stream.reconfigure(errors=_HANDLER)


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
    return _SPELLINGS.get(character, "?")
