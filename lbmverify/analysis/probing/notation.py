"""Write a rule that was found by probing, as a scheme file would."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import mpmath
import numpy as np
import sympy
from sympy import Expr

from lbmverify.analysis.probing.responses import Responses, Rule, Stored
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.linearisation import harmonics, linear_form
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Datum, Offset, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.vocabulary import node_label, shifted
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.numeric import Array

_COINCIDENCE = 1e-3  # the chance that we accept of taking an arbitrary number for a simple one
_LONG_DENOMINATOR = 1000  # beyond it a decimal is easier to read than a fraction
_ALL_DIGITS = 17


class Numbers:
    """Recognises the exact numbers behind measured ones, and remembers whether it always could.

    One that it doesn't recognise is rounded, to `digits` significant digits at most.
    """

    def __init__(self, accuracy: float, known: Iterable[Expr] = (), digits: int = _ALL_DIGITS) -> None:
        self.accuracy, self.digits = accuracy, digits
        self.known = {number: float(number) for each in known if each.is_real for number in (each, -each)}
        roots = {root for number in self.known for root in number.atoms(sympy.Pow) if root.exp == sympy.S.Half}
        self.roots = sorted(roots, key=float)
        self.all_exact = True

    def exact(self, value: float) -> Expr:
        """Return a simple fraction, a known number, or a fraction plus one of a known root; or else `value` rounded.

        About q^2 fractions in a unit have a denominator up to q, and about h^3 relations have coefficients up to h.
        That bounds q and h, so that a number is within the error of one by `_COINCIDENCE` only.
        """
        error = self.accuracy * max(1.0, abs(value))
        simple = Fraction(value).limit_denominator(max(int(math.sqrt(_COINCIDENCE / error)), 1))
        if abs(simple - Fraction(value)) <= error:
            return sympy.Rational(simple)
        for number, approximation in self.known.items():
            if abs(approximation - value) <= error:
                return number
        for root in self.roots:
            bound = int((_COINCIDENCE / error) ** (1 / 3)) + 1
            relation = mpmath.pslq([value, 1, float(root)], tol=error, maxcoeff=bound, maxsteps=1000)
            if relation and relation[0]:
                return -(relation[1] + relation[2] * root) / sympy.Integer(relation[0])
        self.all_exact = False
        for digits in range(1, self.digits + 1):
            rounded = f"{value:.{digits}g}"
            if abs(float(rounded) - value) <= error / 8:
                break
        return sympy.Rational(rounded)


def uniform(scheme: Scheme) -> Scheme:
    """Return the scheme for states that don't vary along the boundary."""
    return scheme.at({name: 0 for name, value in scheme.wave_vector.items() if value != 0})


def known_numbers(scheme: Scheme) -> list[Expr]:
    """Return the coefficients of the scheme, which are likely to be among those of its solver."""
    try:
        forms = [linear_form(uniform(scheme))]
        if scheme.program.wave_numbers:
            forms += harmonics(uniform(scheme)).values()
    except (NotApplicable, InputError):
        return []
    blocks = []
    for form in forms:
        blocks += [*form.stencil.values(), form.equilibrium]
        blocks += [block for rows in form.boundaries.values() for block in (rows.matrix, *rows.data.values())]
    return list(dict.fromkeys(entry for block in blocks for entry in block))


def exact_collision(scheme: Scheme) -> sympy.Matrix | None:
    """Return the derivative of a lattice scheme's collision at its base state, if it has one."""
    if not scheme.program.is_lattice:
        return None
    try:
        stencil = linear_form(uniform(scheme.periodic())).stencil
    except (NotApplicable, InputError):
        return None
    return sum(stencil.values(), sympy.zeros(len(scheme.program.components)))


def collision_matrix(scheme: Scheme) -> Array | None:
    """Return `exact_collision` in floating point."""
    exact = exact_collision(scheme)
    return None if exact is None else CompiledSimulation.array(exact.tolist())


def combination(terms: Iterable[tuple[Expr, str]]) -> str:
    """Return a weighted sum of names. The weight of the name "" is a constant."""
    text = ""
    for weight, name in terms:
        if weight == 0:
            continue
        negative = weight.could_extract_minus_sign() and not weight.is_Add
        if text:
            text += " - " if negative else " + "
        elif negative:
            text = "-"
        text += _product(-weight if negative else weight, name)
    return text or "0"


def _product(size: Expr, name: str) -> str:
    if name and size == 1:
        return name
    number = f"({written(size)})" if size.is_Add else written(size)
    if size.is_Rational and size.q > _LONG_DENOMINATOR and sympy.Rational(decimal := repr(float(size))) == size:
        number = decimal
    return f"{number}*{name}" if name else number


def indexed(name: str, time: int, node: str, along: Offset) -> str:
    """Return a value such as `fe[n-1, J-1, 1]`. Offsets of 0 at the end are left out."""
    offsets = list(along)
    while offsets and offsets[-1] == 0:
        offsets.pop()
    return f"{name}[{', '.join([shifted('n', time), node, *map(str, offsets)])}]"


def rule_terms(
    responses: Responses, rule: Rule, numbers: Numbers, origin: Side | int, collision: Array | None
) -> list[tuple[Expr, str]]:
    """Return a rule's weights and names, with its nodes counted from a side or from the node `origin`, which is j."""
    points = responses.points

    def index(node: int) -> str:
        if isinstance(origin, int):
            return shifted("j", (node - origin + points // 2) % points - points // 2)
        is_left = node < (2 * points / 3 if origin == "left" else points / 3)
        return node_label(node, "left") if is_left else node_label(points - 1 - node, "right")

    sites = {(read.age, read.node, read.along) for read in rule if isinstance(read, Stored)}
    terms = []
    for age, node, along in sorted(sites, key=lambda site: (site[0], len(index(site[1])), index(site[1]), site[2])):
        weights = np.array([rule.get(Stored(age, node, i, along), 0.0) for i in range(responses.size)])
        for weight, name, older in _fewest_terms(responses, weights, collision):
            terms.append((numbers.exact(weight), indexed(name, -age - older, index(node), along)))
    for datum in sorted(read for read in rule if isinstance(read, Datum)):
        name = f"{datum.name}[{shifted('n', 1 - datum.age)}]" if datum.age else datum.name
        terms.append((numbers.exact(rule[datum]), name))
    return terms


class _Quantity(NamedTuple):
    """A weighted quantity at one node. A finite-difference scheme's state holds older ones too."""

    weight: float
    name: str
    older: int = 0


def _fewest_terms(responses: Responses, weights: Array, collision: Array | None) -> Sequence[_Quantity]:
    """Return one node's part of a rule, after collision or in moments if that is shorter."""
    program, accuracy = responses.scheme.program, responses.accuracy
    moments = list(map(str, program.conserved))
    if not program.is_lattice:
        count = len(moments)
        return [_Quantity(weight, moments[i % count], i // count) for i, weight in enumerate(weights) if weight]
    rows = _quantities(responses, collision)
    populations = [name for name in rows if name not in moments]
    error = responses.noise(weights)

    def fits(choices: Iterable[Sequence[str]]) -> Iterator[list[_Quantity]]:
        for names in choices:
            basis = np.array([rows[name] for name in names]).T
            found = np.linalg.lstsq(basis, weights, rcond=None)[0]
            if np.abs(basis @ found - weights).max() <= error:
                yield [_Quantity(float(w), name) for w, name in zip(found, names, strict=True) if abs(w) > error]

    def awkwardness(terms: Sequence[_Quantity]) -> tuple[int, float]:
        return len(terms), sum(math.log(Numbers(accuracy).exact(term.weight).q) for term in terms)

    short = list(fits(itertools.combinations(rows, 1))) or list(fits(itertools.combinations(rows, 2)))
    for count in range(3):
        short = short or list(fits((*some, *moments) for some in itertools.combinations(populations, count)))
    stored = populations[-responses.size :]
    plain = [_Quantity(float(weight), name) for weight, name in zip(weights, stored, strict=True) if weight]
    return min([*short, plain], key=awkwardness)


def _quantities(responses: Responses, collision: Array | None) -> dict[str, Array]:
    """Return what can be named at a node, as weights of the stored populations. Those themselves come last."""
    scheme, components = responses.scheme, responses.scheme.program.components
    before, after = list(map(str, components)), [f"{name}_post" for name in components]
    after_collision = responses.probe.conventions.after_collision
    rows = {} if collision is None or after_collision else dict(zip(after, collision, strict=True))
    for name, moment in scheme.program.conserved.items():
        rows[str(name)] = CompiledSimulation.array([scheme.substituted(moment).coeff(each) for each in components])
    return rows | dict(zip(after if after_collision else before, np.eye(responses.size), strict=True))
