"""A scheme whose boundary rules grow with a whole number, the order, written for all orders at once."""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import count

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from lbmverify.algebra.exponentials import (
    generating_function,
    latest,
    least_nonnegative,
    slope_and_intercept,
    term_at,
)
from lbmverify.algebra.symbols import symbol
from lbmverify.errors import Inconclusive, InputError
from lbmverify.scheme.definition import SideRules
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, TIME, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Function, Macro, Scope, macros_of
from lbmverify.scheme.syntax import Formula, Node, parse, unparsed
from lbmverify.scheme.vocabulary import NODE, POINTS


@dataclass(frozen=True)
class WeightedRead:
    """The term weight(k) name[indices(k)]. The part of a term that reads nothing has no name."""

    name: str
    indices: tuple[Expr, ...]
    weight: Expr


@dataclass(frozen=True)
class OpenSum:
    """A sum that depends on the order, and so cannot be written out term by term."""

    k: Symbol
    first: Expr
    last: Expr
    reads: Sequence[WeightedRead]

    def backwards(self) -> "OpenSum":
        """Return the same sum, with its last term first."""
        turn = {self.k: self.first + self.last - self.k}
        reads = [
            WeightedRead(read.name, tuple(index.xreplace(turn) for index in read.indices), read.weight.xreplace(turn))
            for read in self.reads
        ]
        return replace(self, reads=reads)


def open_sums(formula: Formula, scope: Scope, order: Symbol, replacement: Callable[[OpenSum], str]) -> Formula:
    """Return a formula with the text `replacement(sum)` for each sum that depends on the order, also within `let`.

    A binomial coefficient on its own counts as a sum of one term. Raises Inconclusive if a term is not linear in what
    it reads, or if the formula might be undefined at some order.
    """
    varying = {name for name, value in scope.names.items() if value.has(order)}
    tree = _inlined(formula.tree, scope.macros, {}, ())
    if not _mentions(tree, varying):
        return formula
    _require_defined(tree, varying)

    def rule(node: Node) -> Node | None:
        if node.op != "call" or node.text not in ("sum", "binomial") or not _mentions(node, varying):
            return None
        if node.text == "binomial":
            zero = Node("number", "0")
            node = Node("call", "sum", (node, Node("name", "k'"), zero, zero))
        return parse(replacement(_read_sum(replace(formula, tree=node), scope))).tree

    tree = tree.rewritten(rule)
    return Formula(unparsed(tree), tree, formula.location)


def _inlined(node: Node, macros: Mapping[str, Macro], bound: Mapping[str, Node], inside: tuple[str, ...]) -> Node:
    """Return a tree without macros. Each variable of a sum gets a name that nothing around it has."""
    if node.op == "name" and node.text in bound:
        return bound[node.text]
    if node.op == "call" and node.text in ("sum", "product") and len(node.args) == 4:
        term, variable, *limits = node.args
        fresh = Node("name", f"{variable.text}'{len(inside)}")
        term = _inlined(term, macros, {**bound, variable.text: fresh}, (*inside, node.text))
        return replace(node, args=(term, fresh, *(_inlined(limit, macros, bound, inside) for limit in limits)))
    args = tuple(_inlined(arg, macros, bound, inside) for arg in node.args)
    macro = macros.get(node.text) if node.op in ("name", "call") else None
    if macro is None or node.text in inside or len(args) != len(macro.arguments):
        return replace(node, args=args)
    return _inlined(macro.body.tree, macros, dict(zip(macro.arguments, args, strict=True)), (*inside, node.text))


def _mentions(node: Node, names: Set[str]) -> bool:
    return any(part.op == "name" and part.text in names for part in node.walk())


def _require_defined(node: Node, varying: Set[str]) -> None:
    """Refuse a divisor or a function that has the order, since it could fail at one order that is never tried."""
    if node.op == "call" and node.text == "sum" and len(node.args) == 4 and _mentions(node, varying):
        varying = {*varying, node.args[1].text}
    is_whole_power = node.op == "^" and node.args[1].op == "number" and node.args[1].text.isdigit()
    is_divisor = node.op == "inv" or (node.op == "^" and not is_whole_power)
    is_function = node.op == "call" and node.text not in ("sum", "binomial")
    if (is_divisor and _varies(node.args[0], varying)) or (is_function and _varies(node, varying)):
        raise Inconclusive("the order, or the index of a sum, stands in a divisor, a base or a function")
    for arg in node.args:
        _require_defined(arg, varying)


def _varies(node: Node, varying: Set[str]) -> bool:
    """Return whether one of the names stands outside all exponents, and outside all sums of values on the mesh."""
    if node.op == "name":
        return node.text in varying
    if node.op == "call" and node.text == "sum" and any(part.op == "index" for part in node.walk()):
        return False
    return any(_varies(arg, varying) for arg in (node.args[:1] if node.op == "^" else node.args))


def _read_sum(formula: Formula, scope: Scope) -> OpenSum:
    if len(formula.tree.args) != 4:
        raise InputError("write sum(term, k, first, last)", formula.location)
    term, variable, first, last = formula.tree.args
    k = sympy.Dummy("k", real=True)
    inner = Scope(
        {**scope.names, variable.text: k},
        functions={"binomial": Function(2, lambda upper, lower: sympy.binomial(upper, lower, evaluate=False))},
        indexed=lambda name, indices: sympy.Function(name)(*indices),
    )
    try:
        value, low, high = (inner.value(replace(formula, tree=part)) for part in (term, first, last))
    except InputError as error:
        raise Inconclusive(f"a sum has no closed form for every order ({error.message})") from None
    unknowns = {read: sympy.Dummy() for read in sorted(value.atoms(AppliedUndef), key=str)}
    value = value.xreplace(unknowns)
    reads = [WeightedRead(read.name, read.args, value.diff(unknown)) for read, unknown in unknowns.items()]
    if any(read.weight.has(*unknowns.values()) for read in reads):
        raise Inconclusive("a sum that depends on the order is not linear")
    if (rest := value.xreplace(dict.fromkeys(unknowns.values(), sympy.S.Zero))) != 0:
        reads.append(WeightedRead("", (), rest))
    return OpenSum(k, low, high, reads)


@dataclass(frozen=True)
class FiniteScheme:
    """A scheme with a few reads in place of each open sum. On a wave, it does what the scheme of any order does."""

    scheme: Scheme
    tails: Mapping[Symbol, Expr]
    """Each of its new parameters that is left as a symbol, with its value in the order, z and kappa."""
    least: int | None
    """The order from which that holds."""


def finite_scheme(scheme: Scheme, order: Symbol, z: Symbol, kappa: Symbol, depth: int) -> FiniteScheme:
    """Return the closed form of a scheme's rules, for values that are a wave z^n kappa^j from the node `depth` on.

    Let a sum read q[0], q[1], ..., each of which is x = kappa^a/z^b times the one before on the wave, with the weights
    c[i]. If W(x) is the sum of c[i] x^i, and v[i] = W(1) - c[0] - ... - c[i], then summation by parts gives

        sum of c[i] q[i] = W(1) q[0] + sum over i < m of v[i] (q[i+1] - q[i]) + T(x) (q[m+1] - q[m]),
        T(x) = ((W(x) - W(1))/(x - 1) - sum over i < m of v[i] x^i) / x^m.

    Here q[m] is the first read within the wave, and the tail T stands for all further ones. It multiplies a difference,
    so a nonlinear scheme keeps its uniform state. Kappa counts nodes into the domain. Raises Inconclusive.
    """
    writer = _Writer(scheme, order, z, kappa, depth)
    sides = {side: writer.rules(side) for side in SIDES}
    parameters = {**scheme.definition.parameters, **dict.fromkeys(writer.weights, parse("0"))}
    finite = scheme.changed(parameters=parameters, **sides).at(writer.weights)
    try:
        finite.program  # noqa: B018
    except InputError as error:
        raise Inconclusive(f"the scheme has no closed form for every order ({error.message})") from None
    return FiniteScheme(finite, writer.tails, writer.least)


class _Writer:
    """Rewrites the rules of a scheme, and keeps the values of the new weights."""

    def __init__(self, scheme: Scheme, order: Symbol, z: Symbol, kappa: Symbol, depth: int) -> None:
        self.definition, self.order, self.z, self.kappa, self.depth = scheme.definition, order, z, kappa, depth
        self.scope = Scope({**scheme.parameters, "n": TIME, "j": NODE, "J": POINTS}, macros_of(self.definition.let))
        self.weights: dict[str, Expr] = {}
        self.tails: dict[Symbol, Expr] = {}
        self.least: int | None = None
        self._names = (name for i in count(1) if (name := f"sum_weight_{i}") not in scheme.parameters)

    def rules(self, side: Side) -> SideRules:
        def rewritten(formula: Formula) -> Formula:
            return open_sums(formula, self.scope, self.order, lambda whole: self._sum(whole, side))

        rules = getattr(self.definition, side)
        if isinstance(rules, list):
            return [replace(rule, value=rewritten(rule.value)) for rule in rules]
        return {
            name: rewritten(entry) if isinstance(entry, Formula) else [rewritten(formula) for formula in entry]
            for name, entry in rules.items()
        }

    def _sum(self, whole: OpenSum, side: Side) -> str:
        firsts = [
            sympy.expand(index.xreplace({whole.k: whole.first})) for read in whole.reads for index in read.indices
        ]
        if any(index.has(self.order) for index in firsts):
            whole = whole.backwards()
        return f"({' + '.join(self._terms(whole, read, side) for read in whole.reads) or 0})"

    def _terms(self, whole: OpenSum, read: WeightedRead, side: Side) -> str:
        k, order = whole.k, self.order
        weight, last = read.weight.xreplace({k: whole.first + k}), whole.last - whole.first
        indices = [sympy.expand(index.xreplace({k: whole.first + k})) for index in read.indices]
        if any(index.has(order) for index in indices):
            raise Inconclusive(f"a sum reads no value whose place is the same at every {order.name}")

        def closed(x: Expr) -> Expr:
            form = generating_function(weight, k, sympy.S.Zero, last, x, order)
            self.least = latest(self.least, form.least)
            return form.value

        def value(i: int) -> str:
            return f"{read.name}[{', '.join(written(index.xreplace({k: sympy.Integer(i)})) for index in indices)}]"

        remaining = total = closed(sympy.S.One)
        if not read.name:
            return self._weight(total)
        terms = [f"{self._weight(total)}*{value(0)}"]
        x, before_wave = self._step(indices, k, side)
        if x == 1:
            return terms[0]
        self.least = latest(self.least, least_nonnegative(last + 1 - before_wave, order))
        tail = (closed(x) - total) / (x - 1)
        for i in range(before_wave):
            term = term_at(weight, k, sympy.Integer(i), order)
            self.least = latest(self.least, term.least)
            remaining -= term.value
            terms.append(f"{self._weight(remaining)}*({value(i + 1)} - {value(i)})")
            tail -= remaining * x**i
        name = next(self._names)
        self.weights[name], self.tails[symbol(name)] = symbol(name), tail / x**before_wave
        terms.append(f"{name}*({value(before_wave + 1)} - {value(before_wave)})")
        return " + ".join(terms)

    def _weight(self, value: Expr) -> str:
        name = next(self._names)
        self.weights[name] = value
        return name

    def _step(self, indices: Sequence[Expr], k: Symbol, side: Side) -> tuple[Expr, int]:
        """Return the factor from one read to the next on the wave, and how many reads come before the wave."""
        if not any(index.has(k) for index in indices):
            return sympy.S.One, 0
        time, node, *along = [TIME, *indices] if len(indices) == 1 else indices
        end, inward = (sympy.S.Zero, 1) if side == "left" else (POINTS - 1, -1)
        distance = inward * (node.xreplace({NODE: end}) - end)
        stride, nearest = slope_and_intercept(distance, k)
        steps_back, _ = slope_and_intercept(-time, k)
        is_whole = all(number.is_Integer for number in (stride, nearest, steps_back))
        if not is_whole or stride < 0 or steps_back < 0 or any(index.has(k) for index in along):
            raise Inconclusive("a sum must read evenly spaced nodes, into the domain or back in time")
        before_wave = max(0, int(sympy.ceiling((self.depth - nearest) / stride))) if stride else 0
        return self.kappa**stride / self.z**steps_back, before_wave
