"""Give a formula its exact value, as a SymPy expression built operation by operation (docs/reference/formulas.md)."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, TypeAlias

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from lbmverify.algebra.arithmetic import chosen, compared, power, product, rational, total
from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.decide.logic import RELATIONS, Condition, negation
from lbmverify.algebra.decide.numbers import floor_of, is_real_number, is_zero_number
from lbmverify.algebra.decide.operations import applied, domain, realness
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import InputError, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.syntax import Formula, Node, parse

Bound: TypeAlias = Mapping[str, Expr]

_UNARY = {
    **{name: getattr(sympy, name) for name in ("sqrt", "exp", "log", "sign", "floor", "re", "im")},
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")},
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "conj": sympy.conjugate,
}
_FUNCTIONS = {**_UNARY, "min": sympy.Min, "max": sympy.Max, "mod": sympy.Mod}
_ARITY = {**dict.fromkeys(_UNARY, 1), "factorial": 1, "binomial": 2, "mod": 2, "if": 3, "sum": 4, "product": 4}
BUILT_IN = frozenset({*_ARITY, "min", "max", "pi"})
_LARGEST_FACTORIAL = 5000
_LARGEST_EXPONENTIAL = 10_000
_RADICAND_BITS = 2000  # SymPy looks for the factors of a number under a root
_NOT_REAL = "only real numbers can be compared"


class Undefined(InputError):
    """A formula has no value, as 1/0, log(0) and the condition sqrt(-1) < 1 have none."""


class TooLarge(InputError):
    """A formula has a value, but it is past a limit on the size of numbers, as 2^x is at x = 10^30."""


@dataclass(frozen=True)
class Macro:
    """An entry of `let`: a named formula, with or without arguments. It is evaluated where it is used."""

    arguments: tuple[str, ...]
    body: Formula


@dataclass(frozen=True)
class Function:
    """A function that the context supplies, such as `flux`."""

    arity: int
    apply: Callable[..., Expr]


def macros_of(entries: Mapping[str, Formula]) -> dict[str, Macro]:
    """Return the macros of a `let` mapping, whose keys are `name` or `name(a, b)`."""
    macros: dict[str, Macro] = {}
    for key, body in entries.items():
        head = parse(key, body.location).tree
        if head.op not in ("name", "call") or any(arg.op != "name" for arg in head.args):
            raise InputError(f"'{key}' should be a name, or a function such as 'f(a, b)'", body.location)
        if len(set(head.args)) < len(head.args):
            raise InputError(f"'{key}' names one of its arguments twice", body.location)
        macros[head.text] = Macro(tuple(arg.text for arg in head.args), body)
    return macros


def _unchanged(value: Expr) -> Expr:
    return value


def _ignored(_: object) -> None:
    pass


@dataclass(frozen=True)
class Scope:
    """What the names in a formula mean."""

    names: Mapping[str, Expr] = field(default_factory=dict)
    macros: Mapping[str, Macro] = field(default_factory=dict)
    functions: Mapping[str, Function] = field(default_factory=dict)
    indexed: Callable[[str, Sequence[Expr]], Expr] | None = None
    """Gives the value of `name[indices]`, or raises InputError."""
    pin: Callable[[Expr], Expr] = _unchanged
    """Puts in the parameters' values, where a formula needs a whole number."""
    advice: Mapping[str, str] = field(default_factory=dict)
    """For names that exist but cannot be used here, what to tell the user."""
    demand: Callable[[Condition], None] = _ignored
    """Is told each condition that must hold for a formula to be defined as it is written, inner parts first."""
    hidden: Callable[[str], None] = _ignored
    """Is told each name that a formula reads and that has two meanings here."""
    covered: frozenset[str] = frozenset()
    """The names whose earlier values `including` has replaced."""

    def including(self, names: Mapping[str, Expr]) -> "Scope":
        covered = {name for name, value in names.items() if self.names.get(name, value) != value}
        return replace(self, names={**self.names, **names}, covered=self.covered | covered)

    def value(self, formula: Formula) -> Expr:
        """Return the value of an expression."""
        return self._run(formula, lambda evaluation: evaluation.value(formula.tree, {}))

    def condition(self, formula: Formula) -> Condition:
        """Return a SymPy boolean that has the truth value of a condition wherever that is defined."""
        return self._run(formula, lambda evaluation: evaluation.condition(formula.tree, {}))

    def integer(self, formula: Formula) -> int:
        """Return the value of an expression that must be a whole number."""
        return int(self._run(formula, lambda evaluation: evaluation.integer(formula.tree, {})))

    def indices(self, formula: Formula) -> list[Expr]:
        """Return the indices of `name[...]`, evaluated."""
        return [self.value(replace(formula, tree=index)) for index in formula.tree.args]

    def _run(self, formula: Formula, action: Callable[["_Evaluation"], Any]) -> Any:
        evaluation = _Evaluation(self)
        try:
            result = action(evaluation)
        except InputError as error:
            raise _located(error, formula) from None
        except RecursionError:
            raise InputError("the formula is nested too deeply", formula.location) from None
        for condition in dict.fromkeys(evaluation.demands):
            self.demand(condition)
        return result


class _Evaluation:
    """One evaluation, with its budget. `bound` holds the variables of sums and the arguments of macros."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.steps = 0
        self.open_macros: list[str] = []
        self.expanded: dict[tuple[Any, ...], tuple[Expr, int, list[Condition]]] = {}
        """The value of each use of a macro, the steps that it takes, and its demands."""
        self.is_watched = scope.demand is not _ignored
        self.demands: list[Condition] = []
        """What the parts so far need in order to be defined. It stays empty unless someone watches."""

    def apart(self, evaluate: Callable[[Node, Bound], Any], node: Node, bound: Bound) -> tuple[Any, list[Condition]]:
        """Return the result of a part, and its demands, which are left for the caller to make."""
        outer, self.demands = self.demands, []
        try:
            return evaluate(node, bound), list(dict.fromkeys(self.demands))
        finally:
            self.demands = outer

    def require(self, conditions: Iterable[Condition], otherwise: str) -> None:
        for condition in conditions:
            if condition is sympy.false:
                raise Undefined(otherwise)
            if self.is_watched and condition is not sympy.true:
                self.demands.append(condition)

    def operation(self, function: Any, args: Sequence[Expr], otherwise: str) -> Expr:
        if self.is_watched and not all(arg.is_Rational for arg in args):
            self.require(domain(function, *args), otherwise)
        value = _power(*args) if function is sympy.Pow else applied(function, *args)
        if value is sympy.nan:
            raise Undefined(otherwise)
        return value

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > limits.FORMULA_STEPS:
            raise InputError(f"the formula takes more than {limits.FORMULA_STEPS} operations to write out")

    def value(self, node: Node, bound: Bound) -> Expr:
        self.spend(1)
        if node.op == "number":
            return _number(node.text)
        if node.op == "name":
            return self.name(node.text, bound)
        if node.op == "call":
            return _defined(self.call(node.text, node.args, bound), node.text)
        if node.op in RELATIONS or node.op in ("and", "or", "not"):
            raise InputError("a condition stands where a value should; write if(condition, a, b)")
        args = [self.value(arg, bound) for arg in node.args]
        if node.op == "index":
            if self.scope.indexed is None:
                raise InputError(f"'{node.text}' cannot be indexed here")
            return self.scope.indexed(node.text, args)
        if node.op == "neg":
            return rational(-args[0].p, args[0].q) if args[0].is_Rational else -args[0]
        if node.op in ("inv", "^"):
            exponent = args[1] if node.op == "^" else sympy.S.NegativeOne
            return self.operation(sympy.Pow, (args[0], exponent), "division by zero")
        return total(args) if node.op == "+" else _product(args)

    def condition(self, node: Node, bound: Bound) -> Condition:
        if node.op == "not":
            return negation(self.condition(node.args[0], bound))
        if node.op in ("and", "or"):
            return self.junction(node, bound)
        if node.op not in RELATIONS:
            raise InputError("expected a condition, such as 'omega < 2'")
        left, right = (self.value(side, bound) for side in node.args)
        if node.op not in ("==", "!="):
            self.require((realness(left), realness(right)), _NOT_REAL)
        try:
            return compared(left, node.op, right)
        except TypeError:  # SymPy finds that a side is real nowhere
            raise Undefined(_NOT_REAL) from None

    def junction(self, node: Node, bound: Bound) -> Condition:
        """An `or` is defined where all its parts are, or where one is true. An `and` is so where one is false."""
        parts, faults = [], []
        for arg in node.args:
            try:
                parts.append(self.apart(self.condition, arg, bound))
            except Undefined as fault:
                faults.append(fault)
        conditions = [condition for condition, _ in parts]
        if faults or any(demands for _, demands in parts):
            ways = [sympy.And(*demands, each if node.op == "or" else negation(each)) for each, demands in parts]
            if not faults:
                ways.append(sympy.And(*(demand for _, demands in parts for demand in demands)))
            self.require_despite(sympy.Or(*ways), faults)
        return sympy.Or(*conditions) if node.op == "or" else sympy.And(*conditions)

    def require_despite(self, condition: Condition, faults: Sequence[Undefined]) -> None:
        """Demand that the parts which are nowhere defined are not needed. If nobody watches, that must be plain."""
        if faults and (condition is sympy.false or not (self.is_watched or condition is sympy.true)):
            raise faults[0]
        self.require([condition], "the condition is defined nowhere")

    def integer(self, node: Node, bound: Bound) -> int:
        value = self.scope.pin(self.value(node, bound))
        if not value.is_Integer and value.is_number and not value.has(AppliedUndef) and is_real_number(value):
            whole = floor_of(value)
            if is_zero_number(value - whole):
                return whole
        if not value.is_Integer:
            raise InputError(f"a whole number is needed here, not {written(value)}")
        return int(value)

    def name(self, name: str, bound: Bound) -> Expr:
        scope = self.scope
        if name in bound:
            return bound[name]
        if name in scope.covered or [name in scope.names, name in scope.macros, name == "pi"].count(True) > 1:
            scope.hidden(name)
        if name in scope.names:
            if scope.names[name] is sympy.nan or scope.names[name] is sympy.zoo:
                raise Undefined(f"{name} is not defined there")
            return scope.names[name]
        if name in scope.macros:
            return self.macro(name, [])
        if name == "pi":
            return sympy.pi
        if name in scope.advice:
            raise InputError(scope.advice[name])
        raise InputError(f"unknown name '{name}'{suggestion(name, [*bound, *scope.names, *scope.macros])}")

    def macro(self, name: str, args: list[Expr]) -> Expr:
        macro = self.scope.macros[name]
        _check_arity(name, len(macro.arguments), len(args))
        if name in self.open_macros:
            raise InputError(f"'{name}' is defined in terms of itself", macro.body.location)
        self.open_macros.append(name)
        try:
            if (use := (name, *args)) in self.expanded:
                value, steps, demands = self.expanded[use]
                self.spend(steps)
            else:
                before = self.steps
                value, demands = self.apart(self.value, macro.body.tree, dict(zip(macro.arguments, args, strict=True)))
                self.expanded[use] = value, self.steps - before, demands
            self.demands += demands
            return value
        except InputError as error:
            raise _located(error, macro.body) from None
        finally:
            self.open_macros.pop()

    def call(self, name: str, nodes: Sequence[Node], bound: Bound) -> Expr:
        scope = self.scope
        if name in scope.macros or name in scope.functions:
            meanings = [name in each for each in (scope.macros, scope.functions, scope.names, BUILT_IN)]
            if meanings.count(True) > 1:
                scope.hidden(name)
        if name in scope.macros:
            return self.macro(name, [self.value(node, bound) for node in nodes])
        if name in scope.functions:
            _check_arity(name, scope.functions[name].arity, len(nodes))
            return scope.functions[name].apply(*(self.value(node, bound) for node in nodes))
        if name == "root" and name not in scope.names and name not in bound:
            return self.root(nodes, bound)
        if name not in _ARITY and name not in ("min", "max"):
            if name in scope.names or name in bound:
                raise InputError(f"'{name}' is not a function; to multiply, write {name}*(...)")
            known = [*_ARITY, "min", "max", *scope.functions, *scope.macros]
            raise InputError(scope.advice.get(name) or f"unknown function '{name}'{suggestion(name, known)}")
        _check_arity(name, _ARITY.get(name, len(nodes)), len(nodes))
        if name in ("sum", "product"):
            return self.series(name, nodes, bound)
        if name == "if":
            return self.choice(nodes, bound)
        if name in ("binomial", "factorial"):
            whole = [self.integer(node, bound) for node in nodes]
            if max(map(abs, whole)) > _LARGEST_FACTORIAL:
                raise TooLarge(f"{name} takes numbers up to {_LARGEST_FACTORIAL}")
            return getattr(sympy, name)(*whole)
        args = [self.value(node, bound) for node in nodes]
        if name in ("exp", "sinh", "cosh") and _magnitude(sympy.re(args[0], evaluate=False)) > _LARGEST_EXPONENTIAL:
            raise TooLarge(f"{name} takes numbers up to {_LARGEST_EXPONENTIAL}")
        if name == "sqrt":
            return _power(args[0], sympy.S.Half)
        return self.operation(_FUNCTIONS[name], args, f"{name} is not defined there")

    def series(self, name: str, nodes: Sequence[Node], bound: Bound) -> Expr:
        term, variable, first, last = nodes
        if variable.op != "name":
            raise InputError(f"write {name}(term, k, first, last)")
        values = range(self.integer(first, bound), self.integer(last, bound) + 1)
        terms = [self.value(term, {**bound, variable.text: rational(k)}) for k in values]
        return total(terms) if name == "sum" else _product(terms)

    def root(self, nodes: Sequence[Node], bound: Bound) -> Expr:
        """It is not in BUILT_IN, so that a file may use the name for something of its own."""
        _check_arity("root", 2, len(nodes))
        unknown, index = sympy.Symbol("x"), self.integer(nodes[1], bound)
        polynomial = self.scope.pin(self.value(nodes[0], {**bound, "x": unknown})).as_poly(unknown)
        if polynomial is None or polynomial.degree() < 1 or not all(each.is_Rational for each in polynomial.coeffs()):
            raise InputError("write root(polynomial in x, k), with rational coefficients; a cube root is a^(1/3)")
        if polynomial.degree() > limits.SYMBOLIC_EXPONENT:
            raise TooLarge(f"the degree may be at most {limits.SYMBOLIC_EXPONENT}")
        if not 1 <= index <= polynomial.degree():
            raise InputError(f"the roots of this polynomial are numbered from 1 to {polynomial.degree()}")
        return sympy.rootof(polynomial, index - 1)

    def choice(self, nodes: Sequence[Node], bound: Bound) -> Expr:
        condition = self.condition(nodes[0], bound)
        if condition is sympy.true or condition is sympy.false:
            return self.value(nodes[1] if condition else nodes[2], bound)
        branches, faults = [], []
        for node, elsewhere in ((nodes[1], negation(condition)), (nodes[2], condition)):
            try:
                value, demands = self.apart(self.value, node, bound)
            except Undefined as fault:
                faults.append(fault)
                self.require_despite(elsewhere if len(faults) == 1 else sympy.false, faults)
                continue
            branches.append(value)
            guarded = (sympy.Or(elsewhere, demand) for demand in demands)
            self.demands += [demand for demand in guarded if demand is not sympy.true]
        return branches[0] if faults else chosen([(branches[0], condition), (branches[1], sympy.true)])


def _located(error: InputError, formula: Formula) -> InputError:
    kind = type(error) if isinstance(error, Undefined | TooLarge) else InputError
    return kind(error.message, error.location or formula.location)


@lru_cache(maxsize=1 << 10)
def _number(text: str) -> Expr:
    return rational(*map(int, text.split("/")))


def _check_arity(name: str, wanted: int, given: int) -> None:
    if wanted != given:
        raise InputError(f"'{name}' takes {wanted} {'argument' if wanted == 1 else 'arguments'}, not {given}")


def _defined(value: Expr, function: str) -> Expr:
    if value.is_number and is_undefined(value):
        raise Undefined(f"{function} is not defined there")
    return value


def _magnitude(value: Expr) -> float:
    """Return a lower bound on the modulus of a number that is close unless digits cancel, or 0 for anything else."""
    if not value.is_number or value.has(AppliedUndef):
        return 0.0
    ball = enclosure(value, 256)
    return float(ball.abs_lower()) if ball.is_finite() else math.inf


def _bits(value: Expr) -> int:
    """Return roughly how long the numbers in `value` are."""
    if value.is_Rational:
        return int(max(value.p.bit_length(), value.q.bit_length())) - 1
    return sum(map(_bits, value.args)) + 1 if value.is_number else _bits(value.as_coeff_Mul()[0])


def _product(args: list[Expr]) -> Expr:
    if sum(map(_bits, args)) > limits.NUMBER_BITS:
        raise TooLarge(f"a number here is longer than the limit of {limits.NUMBER_BITS} bits")
    return product(args)


@lru_cache(maxsize=1 << 14)
def _power(base: Expr, exponent: Expr) -> Expr:
    size = abs(exponent.p) // exponent.q if exponent.is_Rational else _magnitude(exponent)
    if size and _bits(base) * size > limits.NUMBER_BITS:
        raise TooLarge(f"the power is longer than the limit of {limits.NUMBER_BITS} bits")
    if exponent.is_number and not exponent.is_Integer and _bits(base) > _RADICAND_BITS:
        raise TooLarge(f"a number under a root is longer than the limit of {_RADICAND_BITS} bits")
    value = power(base, exponent)
    for factor in sympy.Mul.make_args(value):
        if factor.is_Pow and factor.exp.is_Rational and abs(factor.exp) > limits.SYMBOLIC_EXPONENT:
            raise TooLarge(f"an exponent may be at most {limits.SYMBOLIC_EXPONENT}")
    return value
