"""Give a formula its exact value, as a SymPy expression built operation by operation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import RELATIONS, compared, power, product, rational, total
from lbmverify.algebra.symbols import is_undefined
from lbmverify.errors import InputError, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.syntax import Formula, Node, parse

_UNARY = {
    **{name: getattr(sympy, name) for name in ("sqrt", "exp", "log", "sign", "floor", "re", "im")},
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")},
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "conj": sympy.conjugate,
}
_LOGIC = {"and": sympy.And, "or": sympy.Or, "not": sympy.Not}
_ARITY = {**dict.fromkeys(_UNARY, 1), "factorial": 1, "binomial": 2, "mod": 2, "if": 3, "sum": 4, "product": 4}
BUILT_IN = frozenset({*_ARITY, "min", "max", "pi"})
_LARGEST_FACTORIAL = 5000
_LARGEST_EXPONENTIAL = 10_000
_RADICAND_BITS = 2000  # SymPy looks for the factors of a number under a root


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
        macros[head.text] = Macro(tuple(arg.text for arg in head.args), body)
    return macros


def _unchanged(value: Expr) -> Expr:
    return value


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

    def including(self, names: Mapping[str, Expr]) -> "Scope":
        return replace(self, names={**self.names, **names})

    def value(self, formula: Formula) -> Expr:
        """Return the value of an expression."""
        return self._run(formula, lambda evaluation: evaluation.value(formula.tree, {}))

    def condition(self, formula: Formula) -> Any:
        """Return the truth value of a condition, as a SymPy boolean."""
        return self._run(formula, lambda evaluation: evaluation.condition(formula.tree, {}))

    def integer(self, formula: Formula) -> int:
        """Return the value of an expression that must be a whole number."""
        return int(self._run(formula, lambda evaluation: evaluation.integer(formula.tree, {})))

    def indices(self, formula: Formula) -> list[Expr]:
        """Return the indices of `name[...]`, evaluated."""
        return [self.value(replace(formula, tree=index)) for index in formula.tree.args]

    def _run(self, formula: Formula, action: Callable[["_Evaluation"], Any]) -> Any:
        try:
            return action(_Evaluation(self))
        except InputError as error:
            raise InputError(error.message, error.location or formula.location) from None
        except RecursionError:
            raise InputError("the formula is nested too deeply", formula.location) from None


class _Evaluation:
    """One evaluation, with its budget. `bound` holds the variables of sums and the arguments of macros."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.steps = 0
        self.open_macros: list[str] = []
        self.expanded: dict[tuple[Any, ...], tuple[Expr, int]] = {}
        """The value of each use of a macro, and the steps that it takes."""

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > limits.FORMULA_STEPS:
            raise InputError(f"the formula takes more than {limits.FORMULA_STEPS} operations to write out")

    def value(self, node: Node, bound: Mapping[str, Expr]) -> Expr:
        self.spend(1)
        if node.op == "number":
            return _number(node.text)
        if node.op == "name":
            return self.name(node.text, bound)
        if node.op == "call":
            return _defined(self.call(node.text, node.args, bound), node.text)
        if node.op in RELATIONS or node.op in _LOGIC:
            raise InputError("a condition stands where a value should; write if(condition, a, b)")
        args = [self.value(arg, bound) for arg in node.args]
        if node.op == "index":
            if self.scope.indexed is None:
                raise InputError(f"'{node.text}' cannot be indexed here")
            return self.scope.indexed(node.text, args)
        if node.op == "neg":
            return rational(-args[0].p, args[0].q) if args[0].is_Rational else -args[0]
        if node.op in ("inv", "^"):
            return _power(args[0], args[1] if node.op == "^" else sympy.S.NegativeOne)
        return total(args) if node.op == "+" else _product(args)

    def condition(self, node: Node, bound: Mapping[str, Expr]) -> Any:
        if node.op in _LOGIC:
            return _LOGIC[node.op](*(self.condition(arg, bound) for arg in node.args))
        if node.op not in RELATIONS:
            raise InputError("expected a condition, such as 'omega < 2'")
        try:
            return compared(self.value(node.args[0], bound), node.op, self.value(node.args[1], bound))
        except TypeError:
            raise InputError("only real numbers can be compared") from None

    def integer(self, node: Node, bound: Mapping[str, Expr]) -> int:
        value = self.scope.pin(self.value(node, bound))
        if not value.is_Integer:
            raise InputError(f"a whole number is needed here, not {value}")
        return int(value)

    def name(self, name: str, bound: Mapping[str, Expr]) -> Expr:
        scope = self.scope
        for names in (bound, scope.names):
            if name in names:
                return names[name]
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
                value, steps = self.expanded[use]
                self.spend(steps)
            else:
                before = self.steps
                value = self.value(macro.body.tree, dict(zip(macro.arguments, args, strict=True)))
                self.expanded[use] = value, self.steps - before
            return value
        except InputError as error:
            raise InputError(error.message, error.location or macro.body.location) from None
        finally:
            self.open_macros.pop()

    def call(self, name: str, nodes: Sequence[Node], bound: Mapping[str, Expr]) -> Expr:
        scope = self.scope
        if name in scope.macros:
            return self.macro(name, [self.value(node, bound) for node in nodes])
        if name in scope.functions:
            _check_arity(name, scope.functions[name].arity, len(nodes))
            return scope.functions[name].apply(*(self.value(node, bound) for node in nodes))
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
                raise InputError(f"{name} takes numbers up to {_LARGEST_FACTORIAL}")
            return getattr(sympy, name)(*whole)
        args = [self.value(node, bound) for node in nodes]
        if name in ("exp", "sinh", "cosh") and args[0].is_number and abs(args[0].evalf()) > _LARGEST_EXPONENTIAL:
            raise InputError(f"{name} takes numbers up to {_LARGEST_EXPONENTIAL}")
        if name == "sqrt":
            return _power(args[0], sympy.S.Half)
        try:
            return {**_UNARY, "min": sympy.Min, "max": sympy.Max, "mod": sympy.Mod}[name](*args)
        except (ValueError, TypeError, ArithmeticError):
            raise InputError(f"{name} is not defined at {', '.join(map(str, args))}") from None

    def series(self, name: str, nodes: Sequence[Node], bound: Mapping[str, Expr]) -> Expr:
        term, variable, first, last = nodes
        if variable.op != "name":
            raise InputError(f"write {name}(term, k, first, last)")
        values = range(self.integer(first, bound), self.integer(last, bound) + 1)
        terms = [self.value(term, {**bound, variable.text: rational(k)}) for k in values]
        return total(terms) if name == "sum" else _product(terms)

    def choice(self, nodes: Sequence[Node], bound: Mapping[str, Expr]) -> Expr:
        condition = self.condition(nodes[0], bound)
        if condition is sympy.true or condition is sympy.false:
            return self.value(nodes[1] if condition else nodes[2], bound)
        return sympy.Piecewise((self.value(nodes[1], bound), condition), (self.value(nodes[2], bound), True))


@lru_cache(maxsize=1 << 10)
def _number(text: str) -> Expr:
    return rational(*map(int, text.split("/")))


def _check_arity(name: str, wanted: int, given: int) -> None:
    if wanted != given:
        raise InputError(f"'{name}' takes {wanted} argument{'s' * (wanted != 1)}, not {given}")


def _defined(value: Expr, function: str) -> Expr:
    if value.is_number and is_undefined(value):
        raise InputError(f"{function} is not defined there")
    return value


def _bits(value: Expr) -> int:
    """Return roughly how long the numbers in `value` are."""
    if value.is_Rational:
        return int(max(value.p.bit_length(), value.q.bit_length())) - 1
    return sum(map(_bits, value.args)) + 1 if value.is_number else _bits(value.as_coeff_Mul()[0])


def _product(args: list[Expr]) -> Expr:
    if sum(map(_bits, args)) > limits.NUMBER_BITS:
        raise InputError(f"a number here is longer than the limit of {limits.NUMBER_BITS} bits")
    return product(args)


@lru_cache(maxsize=1 << 14)
def _power(base: Expr, exponent: Expr) -> Expr:
    size = abs(exponent.p) // exponent.q if exponent.is_Rational else abs(exponent.evalf()) if exponent.is_number else 0
    if size and _bits(base) * size > limits.NUMBER_BITS:
        raise InputError(f"the power is longer than the limit of {limits.NUMBER_BITS} bits")
    if exponent.is_number and not exponent.is_Integer and _bits(base) > _RADICAND_BITS:
        raise InputError(f"a number under a root is longer than the limit of {_RADICAND_BITS} bits")
    value = power(base, exponent)
    if base == 0 and is_undefined(value):
        raise InputError("division by zero")
    for factor in sympy.Mul.make_args(value):
        if factor.is_Pow and factor.exp.is_Rational and abs(factor.exp) > limits.SYMBOLIC_EXPONENT:
            raise InputError(f"an exponent may be at most {limits.SYMBOLIC_EXPONENT}")
    return value
