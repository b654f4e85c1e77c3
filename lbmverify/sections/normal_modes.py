"""What the sections on stability share: how they write numbers, and what limits a verdict."""

from fractions import Fraction

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.analysis.runs.equation import equation_of
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import linear_form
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


def wave_vector_text(scheme: Scheme) -> str:
    """Return such as "ky = 0, kz = 0", or "" in one dimension."""
    return ", ".join(f"{name} = {written(value)}" for name, value in scheme.wave_vector.items())


def one_wave_number(scheme: Scheme) -> tuple[str, list[str]]:
    """Return the words that limit a verdict to one wave along the wall, and the warning that goes with them."""
    if not scheme.wave_vector:
        return "", []
    where = f"at {wave_vector_text(scheme)} only"
    names = " and ".join(map(str, scheme.wave_vector))
    return f" {where}", [f"This holds {where}. The section 'tangential' scans every {names}."]


def solves(scheme: Scheme, kind: str) -> bool:
    """Return whether the scheme is known to solve this kind of equation."""
    try:
        return equation_of(scheme).kind == kind
    except (Inconclusive, NotApplicable):
        return False


def has_the_wave_equations_block(scheme: Scheme) -> bool:
    """Return whether the Jordan block that denies the bulk a GKS verdict is the wave equation's solution u = t."""
    bulk = von_neumann(linear_form(scheme))
    if bulk.cause != "jordan-block" or not bulk.witness:
        return False
    return bulk.witness.z.rational == 1 and bulk.witness.kappa.rational == 1 and solves(scheme, "wave")
