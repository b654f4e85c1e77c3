"""How the sections on stability write numbers: in JSON, and in the claims that they save."""

from fractions import Fraction

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme


def pair(value: complex) -> list[float]:
    return [value.real + 0.0, value.imag + 0.0]


def json_order(order: Fraction) -> int | float:
    return int(order) if order.denominator == 1 else float(order)


def in_spec(number: Algebraic) -> str | dict[str, str]:
    """Return a number as a spec gives it: exactly if it is rational, and otherwise to eight digits."""
    if number.degree == 1:
        return written(number.expr)
    value = complex(number)
    return {"re": f"{value.real:.7E}", "im": f"{value.imag:.7E}"}


def one_wave_number(scheme: Scheme) -> tuple[str, list[str]]:
    """Return the words that limit a verdict on a 2D scheme to its wave number, and the warning that goes with them."""
    if (name := scheme.program.tangential) is None:
        return "", []
    where = f"at {name} = {written(scheme.values[name])} only"
    return f" {where}", [f"This holds {where}. The section 'tangential' scans every {name}."]
