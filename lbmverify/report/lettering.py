"""Labels as a reader would write them, from the way that a spec spells them."""

import re
import unicodedata
from decimal import Decimal

from lbmverify.report.blocks import one_line

_GREEK = re.compile(r"\b(alpha|beta|gamma|delta|epsilon|theta|kappa|lambda|mu|nu|rho|sigma|tau|omega)\b")
_FEW_NUMBERS = 3
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠", "==": "=", " - ": " − "}


def lettered(label: str) -> str:
    """Return a label with Greek letters for their names, true minus signs, and ω = 1.98 for omega = 99/50."""

    def letter(name: re.Match[str]) -> str:
        return unicodedata.lookup("greek small letter " + name[0].replace("lambda", "lamda"))  # Unicode's spelling

    label = re.sub(r"(?<== )(-?\d{1,6})/([1-9]\d{0,4})(?=[,;:]|$)", _as_decimal, label)
    return re.sub(r"(?<![\w)])-(?=\d)", "−", one_line(_GREEK.sub(letter, label)))


def _as_decimal(fraction: re.Match[str]) -> str:
    """Return a fraction that was typed as a short decimal in that form. Halves, quarters and eighths stay."""
    numerator, denominator = int(fraction[1]), int(fraction[2])
    is_short_decimal = denominator % 5 == 0 and 10_000 % denominator == 0
    return str(Decimal(numerator) / denominator) if is_short_decimal else fraction[0]


def range_and_conditions(description: str) -> tuple[str, str]:
    """Return the two parts of "sigma = 1..; C in [-1, 0); where abs(C) < 1", as a paper would write them."""
    ranges, *conditions = (_in_symbols(part) for part in description.split("; where "))
    ranges = re.sub(r"(−?\d+)\.\.(?: by (\d+))?(?=[,;]|$)", _endless, ranges)
    ranges = re.sub(r"(?<== )(\d+)\.\.(\d+)(?=[,;]|$)", _few, ranges)
    ranges = ranges.replace("..", ", …, ").replace(" by ", " in steps of ")
    if len(conditions) > 1:
        conditions = [f"({each})" if " or " in each else each for each in conditions]
    return ranges, " and ".join(conditions)


def _in_symbols(text: str) -> str:
    for typed, sign in _SIGNS.items():
        text = text.replace(typed, sign)
    text = re.sub(r"\babs\(([^()]*)\)", r"|\1|", text)
    text = re.sub(r"\binf\b", "∞", text.replace("-inf", "−inf"))
    return lettered(re.sub(r" in (?=[\[(])", " ∈ ", text))


def _few(steps: re.Match[str]) -> str:
    numbers = range(int(steps[1]), int(steps[2]) + 1)
    return ", ".join(map(str, numbers)) if 0 < len(numbers) <= _FEW_NUMBERS else steps[0]


def _endless(steps: re.Match[str]) -> str:
    first, step = int(steps[1].replace("−", "-")), int(steps[2] or 1)
    return lettered(f"{first}, {first + step}, {first + 2 * step}, …")
