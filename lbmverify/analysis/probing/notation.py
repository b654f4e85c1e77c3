"""Write a rule that was found by probing, as a scheme file would."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np
import sympy
from sympy import Expr

from lbmverify.analysis.probing.responses import Rule, Stored
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Datum, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.vocabulary import node_label, shifted
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.numeric import Array

_COINCIDENCE = 1e-3  # the chance that we accept of taking an arbitrary number for a simple one


class Numbers:
    """Recognises the exact numbers behind measured ones, and remembers whether it always could."""

    def __init__(self, accuracy: float, known: Iterable[Expr] = ()) -> None:
        self.accuracy = accuracy
        self.known = {number: float(number) for each in known if each.is_real for number in (each, -each)}
        roots = {root for number in self.known for root in number.atoms(sympy.Pow) if root.exp == sympy.S.Half}
        self.roots = sorted(roots, key=float)
        self.all_exact = True

    def exact(self, value: float) -> Expr:
        """Return a simple fraction, a known number, or a fraction plus one of a known root; or else `value` rounded."""
        error = self.accuracy * max(1.0, abs(value))
        simple = Fraction(value).limit_denominator(max(int(math.sqrt(_COINCIDENCE / error)), 1))
        if abs(simple - Fraction(value)) <= error:
            return sympy.Rational(simple)
        for number, approximation in self.known.items():
            if abs(approximation - value) <= error:
                return number
        for root in self.roots:
            import mpmath

            bound = int((_COINCIDENCE / error) ** (1 / 3)) + 1
            relation = mpmath.pslq([value, 1, float(root)], tol=error, maxcoeff=bound, maxsteps=1000)
            if relation and relation[0]:
                return -(relation[1] + relation[2] * root) / sympy.Integer(relation[0])
        self.all_exact = False
        roundings = (f"{value:.{digits}g}" for digits in range(1, 18))
        return sympy.Rational(next(text for text in roundings if abs(float(text) - value) <= error / 8))


def known_numbers(scheme: Scheme) -> list[Expr]:
    """Return the coefficients of the scheme, which are likely to be among those of its solver."""
    try:
        form = linear_form(scheme)
    except (NotApplicable, InputError):
        return []
    blocks = [*form.stencil.values(), form.equilibrium]
    blocks += [block for rows in form.boundaries.values() for block in (rows.matrix, *rows.data.values())]
    return list(dict.fromkeys(entry for block in blocks for entry in block))


def collision_matrix(scheme: Scheme) -> Array | None:
    """Return the derivative of a lattice scheme's collision at its base state, if it has one."""
    try:
        stencil = linear_form(scheme).stencil
    except (NotApplicable, InputError):
        return None
    return CompiledSimulation.array(sum(stencil.values(), sympy.zeros(len(scheme.program.components))).tolist())


def combination(terms: Iterable[tuple[Expr, str]]) -> str:
    """Return a weighted sum of names. The weight of the name "" is a constant."""
    text = ""
    for weight, name in terms:
        if weight != 0:
            negative = weight.could_extract_minus_sign() and not weight.is_Add
            size = -weight if negative else weight
            digits = f"({size})" if size.is_Add else _decimal(size)
            text += (" - " if negative else " + ") + (name if name and size == 1 else f"{digits}*{name}".rstrip("*"))
    return ("-" if text.startswith(" - ") else "") + text[3:] or "0"


def _decimal(number: Expr) -> str:
    """Return a number with a long denominator as a decimal, where that is exact."""
    if number.is_Rational and number.q > 1000 and sympy.Rational(digits := repr(float(number))) == number:
        return digits
    return str(number)


def written(
    scheme: Scheme, rule: Rule, numbers: Numbers, origin: Side | int, points: int, collision: Array | None
) -> str:
    """Return a rule's right-hand side, with its nodes counted from a side or from the node `origin`, which is j."""

    def index(node: int) -> str:
        if isinstance(origin, int):
            return shifted("j", (node - origin + points // 2) % points - points // 2)
        near = node < points * (2 if origin == "left" else 1) / 3
        return node_label(node, "left") if near else node_label(points - 1 - node, "right")

    program, terms = scheme.program, []
    stored = [read for read in rule if isinstance(read, Stored)]
    for age, node in sorted(
        {(read.age, read.node) for read in stored}, key=lambda at: (at[0], len(index(at[1])), index(at[1]))
    ):
        weights = np.array([rule.get(Stored(age, node, i), 0.0) for i in range(len(program.components))])
        for weight, name, older in _fewest_terms(scheme, weights, numbers.accuracy, collision):
            terms.append((numbers.exact(weight), f"{name}[{shifted('n', -age - older)}, {index(node)}]"))
    for datum in sorted(read for read in rule if isinstance(read, Datum)):
        name = f"{datum.name}[{shifted('n', 1 - datum.age)}]" if datum.age else datum.name
        terms.append((numbers.exact(rule[datum]), name))
    return combination(terms)


def _fewest_terms(
    scheme: Scheme, weights: Array, accuracy: float, collision: Array | None
) -> Sequence[tuple[float, str, int]]:
    """Return one node's part of a rule as (weight, name, age), after collision or in moments if that is shorter."""
    program, units = scheme.program, np.eye(len(weights))
    if not program.is_lattice:
        fields = list(map(str, program.conserved))
        return [(weight, fields[i % len(fields)], i // len(fields)) for i, weight in enumerate(weights) if weight]
    names = list(map(str, program.components))
    rows = {} if collision is None else {f"{name}_post": row for name, row in zip(names, collision, strict=True)}
    for name, moment in program.conserved.items():
        rows[str(name)] = CompiledSimulation.array(
            [scheme.substituted(moment).coeff(each) for each in program.components]
        )
    rows |= zip(names, units, strict=True)

    def fits(count: int) -> Iterator[list[tuple[float, str, int]]]:
        for some in itertools.combinations(rows, count):
            basis = np.array([rows[name] for name in some]).T
            found = np.linalg.lstsq(basis, weights)[0]
            if np.abs(basis @ found - weights).max() <= 4 * accuracy * max(1.0, np.abs(weights).max()):
                yield [(float(weight), name, 0) for weight, name in zip(found, some, strict=True)]

    def awkwardness(terms: Sequence[tuple[float, str, int]]) -> tuple[int, float]:
        return len(terms), sum(math.log(Numbers(accuracy).exact(weight).q) for weight, _, _ in terms)

    plain = [(float(weight), name, 0) for weight, name in zip(weights, names, strict=True) if weight]
    return min([*(list(fits(1)) or fits(2)), plain], key=awkwardness)
