"""Take the sums that grow with the order out of a scheme's rules, and out of a stated equation."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.exponentials import by_base, generating_function, latest, least_nonnegative, term_at
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding.recurrence import inward
from lbmverify.analysis.consistency.every_order.weights import Weights, weights_of
from lbmverify.errors import Inconclusive, InputError
from lbmverify.scheme.definition import SideRules
from lbmverify.scheme.every_order import OpenSum, WeightedRead, open_sums
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, TIME, Side, Update, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Function, Scope, macros_of
from lbmverify.scheme.syntax import Formula, Node, parse
from lbmverify.scheme.vocabulary import NODE, POINTS

Summed = sympy.Function("Summed")
"""Summed(m, q) is the sum of c[i] times q moved i nodes inwards, where c are the weights `OpenScheme.sums[m]`."""

_FLUX_OF = "flux_of__"
_SUMMED = "summed__"


class OpenScheme:
    """A scheme with the order as a symbol. Raises Inconclusive unless each sum has a closed form.

    A rule's sum is written as its first few terms, and a placeholder times the next value. The placeholder stands for
    the sum of all the remaining terms, whose values no rule sets, so that each is the first of them moved inwards.
    """

    def __init__(self, scheme: Scheme, order: Symbol) -> None:
        self.order = order
        self.sums: list[Weights] = []
        self.least: int | None = None
        """The order from which all the closed forms hold."""
        self._placeholders: dict[Symbol, int] = {}
        self._with_placeholders = self._rewritten(scheme, depth=1)
        if (rows := self._rows()) > 1:
            self.sums, self._placeholders = [], {}
            self._with_placeholders = self._rewritten(scheme, depth=rows)
        self.scheme = self._with_placeholders.at({name.name: 0 for name in self._placeholders})
        """The scheme without the terms that the placeholders stand for."""

    def summed_reads(self, update: Update, formula: Expr) -> Iterator[tuple[Weights, Expr, Value]]:
        """Yield what the placeholders add to a formula of the program: a sum, its factor, and its first value."""
        for placeholder in sorted(formula.free_symbols & set(self._placeholders), key=str):
            operand = self._with_placeholders.substituted(formula).diff(placeholder)
            factors = {label: operand.diff(label) for label in update.reads if operand.has(label)}
            constant = operand.xreplace(dict.fromkeys(factors, sympy.S.Zero))
            if constant != 0 or any(each.has(*update.reads, *self._placeholders) for each in factors.values()):
                raise Inconclusive("a rule is not linear in a sum that grows with the order, or in its terms")
            for label, factor in factors.items():
                if not isinstance(read := update.reads[label], Value):
                    raise Inconclusive("a sum that grows with the order reads an earlier time")
                yield self.sums[self._placeholders[placeholder]], factor, read

    def stated(self, formula: Formula, scope: Scope, side: Side | None) -> Expr:
        """Return the value of a claim's formula, with `Summed` for each sum over moments or over their fluxes."""

        def summed(whole: OpenSum, read: WeightedRead) -> str:
            if side is None:
                raise Inconclusive("in the bulk, a sum that grows with the order has no closed form")
            _first_node(whole, read, side)
            return f"{_SUMMED}({self._kept(whole, read, 0)}, {_value(whole, read, 0)})"

        macros = {
            name: replace(macro, body=_changed(macro.body, _flux_as_read)) for name, macro in scope.macros.items()
        }
        closed = self._closed(_changed(formula, _flux_as_read), replace(scope, macros=macros), summed)
        functions = {**scope.functions, _SUMMED: Function(2, Summed)}
        return replace(scope, functions=functions).value(_changed(closed, _read_as_flux))

    def _rewritten(self, scheme: Scheme, depth: int) -> Scheme:
        definition = scheme.definition
        scope = Scope({**scheme.parameters, "n": TIME, "j": NODE, "J": POINTS}, macros_of(definition.let))

        def rules(side: Side) -> SideRules:
            def rewritten(formula: Formula) -> Formula:
                return self._closed(
                    formula, scope, lambda whole, read: self._with_placeholder(whole, read, side, depth)
                )

            own = getattr(definition, side)
            if isinstance(own, list):
                return [replace(rule, value=rewritten(rule.value)) for rule in own]
            return {
                name: rewritten(entry) if isinstance(entry, Formula) else list(map(rewritten, entry))
                for name, entry in own.items()
            }

        sides = {side: rules(side) for side in SIDES}
        names = [name.name for name in self._placeholders]
        parameters = {**definition.parameters, **dict.fromkeys(names, parse("0"))}
        return scheme.changed(parameters=parameters, **sides).symbolic(*names)

    def _rows(self) -> int:
        """Return at how many nodes the rules set values."""
        try:
            program = self._with_placeholders.program
        except InputError as error:
            raise Inconclusive(f"the scheme has no closed form for every order ({error.message})") from None
        steps = (program.step, *program.first_steps)
        return max((side.rows for step in steps for side in step.boundaries.values()), default=0)

    def _closed(self, formula: Formula, scope: Scope, summed: Callable[[OpenSum, WeightedRead], str]) -> Formula:
        def replacement(whole: OpenSum) -> str:
            terms = [summed(whole, read) if read.name else self._number(whole, read) for read in whole.reads]
            return f"({' + '.join(terms) or 0})"

        return open_sums(formula, scope, self.order, replacement)

    def _number(self, whole: OpenSum, read: WeightedRead) -> str:
        """Return the value of a sum that reads nothing."""
        closed = generating_function(read.weight, whole.k, whole.first, whole.last, sympy.S.One, self.order)
        self.least = latest(self.least, closed.least)
        terms = (weight * base**self.order for base, weight in by_base(closed.value, self.order).items())
        return f"({written(sympy.Add(*terms))})"

    def _with_placeholder(self, whole: OpenSum, read: WeightedRead, side: Side, depth: int) -> str:
        written_out, terms = max(0, depth - _first_node(whole, read, side)), []
        for i in range(written_out):
            weight = term_at(read.weight, whole.k, whole.first + i, self.order)
            self.least = latest(self.least, weight.least, least_nonnegative(whole.last - whole.first - i, self.order))
            terms.append(f"({written(weight.value)})*{_value(whole, read, i)}")
        index = self._kept(whole, read, written_out)
        placeholder = symbol(f"remaining_sum__{index}")
        self._placeholders[placeholder] = index
        return " + ".join([*terms, f"{placeholder}*{_value(whole, read, written_out)}"])

    def _kept(self, whole: OpenSum, read: WeightedRead, skipped: int) -> int:
        """Keep the weights of a sum after its first few terms, and return their place in `sums`."""
        if read.weight.has(TIME, NODE, POINTS):
            raise Inconclusive("n, j and J may stand in indices only")
        self.sums.append(weights_of(read.weight, whole.k, whole.first + skipped, whole.last, self.order))
        self.least = latest(self.least, self.sums[-1].least)
        return len(self.sums) - 1


def _first_node(whole: OpenSum, read: WeightedRead, side: Side) -> int:
    """Return how far from the side a sum starts. It must go inwards from there, one node at a time."""
    time, node, *along = [TIME, *read.indices] if len(read.indices) == 1 else read.indices
    end = sympy.S.Zero if side == "left" else POINTS - 1
    start = sympy.expand(inward(side) * (node.xreplace({NODE: end}) - end) - (whole.k - whole.first))
    if not start.is_Integer or any(index.has(whole.k) for index in (time, *along)):
        raise Inconclusive("a sum that grows with the order must read one node after another, into the domain")
    return int(start)


def _value(whole: OpenSum, read: WeightedRead, term: int) -> str:
    indices = (sympy.expand(index.xreplace({whole.k: whole.first + term})) for index in read.indices)
    return f"{read.name}[{', '.join(map(written, indices))}]"


def _changed(formula: Formula, rule: Callable[[Node], Node | None]) -> Formula:
    return replace(formula, tree=formula.tree.rewritten(rule))


def _flux_as_read(node: Node) -> Node | None:
    """Write flux(u[n, k]) as a value at a node, in which a sum is linear."""
    if node.op == "call" and node.text == "flux" and [arg.op for arg in node.args] == ["index"]:
        return replace(node.args[0], text=_FLUX_OF + node.args[0].text)
    return None


def _read_as_flux(node: Node) -> Node | None:
    if node.op == "index" and node.text.startswith(_FLUX_OF):
        return Node("call", "flux", (replace(node, text=node.text.removeprefix(_FLUX_OF)),))
    return None
