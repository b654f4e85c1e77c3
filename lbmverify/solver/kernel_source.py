"""Write the Python source of a kernel for one step.

Every name in the source is made here, and every coefficient is an argument. So no text of a user's reaches it, and
schemes whose bulk has the same shape share a kernel, whatever their linear boundary rules.
"""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.symbols import symbols_in
from lbmverify.errors import InputError
from lbmverify.scheme.jets import jet
from lbmverify.scheme.linearisation import is_affine
from lbmverify.scheme.program import Program, Step, Value
from lbmverify.solver.kernel_rows import Rows
from lbmverify.solver.numeric import NUMPY_NAMES

_KERNEL = """\
def advance(work, constants, slots, weights, start, drift, flip, groups, ends, terms, edges, width, margin, steps):
{constants}
    for tile in range(len(edges) - 1):
        first = 0 if tile == 0 else 1
        last = 2 if tile == len(edges) - 2 else 1
        for step in range(steps):
            odd = step % 2
            low = edges[tile] - first * step * {speed}
            high = edges[tile + 1] - (2 - last) * step * {speed}
            for k in range(groups[first], groups[last]):
                slots[k] = work[start[k] + step * drift[k] + odd * flip[k]]
{rows}
            for j in nodes(high - low):
{node}
            for k in range(groups[2 + first], groups[2 + last]):
                slots[k] = work[start[k] + step * drift[k] + odd * flip[k]]
{formulas}
            for k in range(groups[4 + first], groups[4 + last]):
                total = 0.0
                for term in range(ends[k], ends[k + 1]):
                    total += weights[term] * slots[terms[term]]
                work[start[k] + step * drift[k] + odd * flip[k]] = total
"""


@dataclass(frozen=True)
class KernelSource:
    """The text of `advance`, and the constants that it takes.

    `work` begins with a row of `width` entries for each component, whose node 0 is `margin` entries in.
    A lattice kernel collides in place, and streams by moving the start of each row, so that a step reads and
    writes each population once: after s steps, population i starts at `margin - s * velocity`.
    A finite-difference kernel has two sets of rows, and uses them in turn.

    The mesh is cut at `edges` into tiles, and each takes all its steps while it is in the processor's cache. The cuts
    move left as fast as any value travels, so a tile needs nothing from those on its right.
    """

    text: str
    constants: tuple[Expr, ...]


def kernel_source(program: Program, step: Step, rows: Rows) -> KernelSource:
    """Return the kernel that repeats `step`, whose boundaries are `rows`."""
    writer = _Writer()
    views, node = writer.collision(program) if program.is_lattice else writer.recurrence(program, step)
    formulas: list[str] = []
    for slot, (formula, slots) in enumerate(rows.formulas, rows.one + 1):
        (code,) = writer.formulas([formula], {name: f"slots[{k}]" for name, k in slots.items()}, formulas)
        formulas.append(f"slots[{slot}] = {code}")
    text = _KERNEL.format(
        speed=speed(step),
        constants=_indented([f"k{i} = constants[{i}]" for i in range(len(writer.constants))], 1),
        rows=_indented(views, 3),
        node=_indented(node, 4),
        formulas=_indented(formulas, 3),
    )
    return KernelSource(text, tuple(writer.constants))


def speed(step: Step) -> int:
    """Return how many nodes a value can travel in a step."""
    return max(map(abs, step.bulk.nodes_read), default=0)


def _indented(lines: list[str], depth: int) -> str:
    return textwrap.indent("\n".join(lines), "    " * depth)


class _Writer:
    def __init__(self) -> None:
        self.constants: list[Expr] = []
        self.count = 0

    def collision(self, program: Program) -> tuple[list[str], list[str]]:
        """Return the lines that find a tile's rows, and those that update its node j."""
        views = [
            f"row{i} = work[{i} * width + margin + low - step * {across} :]"
            for i, (across, _) in enumerate(program.velocities)
        ]
        node: list[str] = []
        populations = {name: self.store(f"row{i}[j]", node) for i, name in enumerate(program.components)}
        post = self.formulas([formula.xreplace(program.conserved) for formula in program.collision], populations, node)
        return views, node + [f"row{i}[j] = {code}" for i, code in enumerate(post)]

    def recurrence(self, program: Program, step: Step) -> tuple[list[str], list[str]]:
        """Return the same for a finite-difference step."""
        size, values = len(program.components), {}
        views = [f"row{i} = work[({i} + {size} * (1 - odd)) * width + margin + low :]" for i in range(size)]
        node: list[str] = []
        for k, (label, read) in enumerate(step.bulk.reads.items()):
            assert isinstance(read, Value)
            views.append(f"read{k} = work[({read.component} + {size} * odd) * width + margin + low + {read.node} :]")
            values[label] = self.store(f"read{k}[j]", node)
        codes = self.formulas([step.bulk.writes[Value(i, 0)] for i in range(size)], values, node)
        return views, node + [f"row{i}[j] = {code}" for i, code in enumerate(codes)]

    def store(self, code: str, lines: list[str]) -> str:
        self.count += 1
        lines.append(f"v{self.count} = {code}")
        return f"v{self.count}"

    def constant(self, value: Expr) -> str:
        self.constants.append(value)
        return f"k{len(self.constants) - 1}"

    def formulas(self, formulas: list[Expr], variables: Mapping[Symbol, str], lines: list[str]) -> list[str]:
        """Append the lines that compute `formulas`, sharing their common parts, and return the results' names."""
        block = _Block(self, variables, lines)
        return [block.result(formula) for formula in formulas]


class _Block:
    """Lines that compute formulas in `variables`. A part without variables becomes one of the kernel's constants."""

    def __init__(self, writer: _Writer, variables: Mapping[Symbol, str], lines: list[str]) -> None:
        self.writer, self.variables, self.lines = writer, variables, lines
        self.varying = set(variables)
        self.known: dict[Any, str] = dict(variables)

    def result(self, formula: Expr) -> str:
        if formula in self.varying:  # on arrays a bare name is a view of the row, which later writes would change
            return self.writer.store(self.operation(formula), self.lines)
        return self.name(formula)

    def name(self, part: Any) -> str:
        """Return the name that holds a part of a formula."""
        if part not in self.known:
            if symbols_in(part) & self.varying:
                self.known[part] = self.writer.store(self.operation(part), self.lines)
            elif isinstance(part, Expr):
                self.known[part] = self.writer.constant(part)
            else:  # a condition
                self.known[part] = self.writer.constant(sympy.Piecewise((1, part), (0, True)))
        return self.known[part]

    def operation(self, part: Any) -> str:
        """Return the code of a part's outermost operation."""
        if is_affine(part, self.varying):
            return self.weighted_sum(part)
        if part.is_Add or part.is_Mul:
            fixed = [arg for arg in part.args if not symbols_in(arg) & self.varying]
            args = [arg for arg in part.args if arg not in fixed]
            if fixed:
                args.insert(0, part.func(*fixed))
            return (" + " if part.is_Add else " * ").join(map(self.name, args))
        if part.is_Pow and part.exp.is_Integer:
            product = " * ".join([self.name(part.base)] * abs(int(part.exp)))
            return product if part.exp > 0 else f"1.0 / ({product})"
        if isinstance(part, sympy.Piecewise):
            branches = [f"choose({self.name(condition)}, {self.name(value)}, " for value, condition in part.args]
            return "".join(branches) + "np.nan" + ")" * len(branches)
        if (function := NUMPY_NAMES.get(type(part).__name__)) is None:
            raise InputError(f"{part} cannot be evaluated in floating point")
        names = [self.name(arg) for arg in part.args]
        if len(names) == 1:
            return f"np.{function}({names[0]})"
        return reduce(lambda first, second: f"np.{function}({first}, {second})", names)

    def weighted_sum(self, part: Expr) -> str:
        offset, slopes = jet(part, {name: (sympy.S.Zero, {name: sympy.S.One}) for name in self.varying})
        constant = self.writer.constant
        terms = [f"{constant(slopes[name])} * {text}" for name, text in self.variables.items() if name in slopes]
        if offset != 0:
            terms.append(constant(offset))
        return " + ".join(terms)
