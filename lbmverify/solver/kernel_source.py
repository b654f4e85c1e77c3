"""Write the Python source of a kernel for one step.

Every name in the source is made here, and every coefficient is an argument. So no text of a user's reaches it, and
schemes of the same shape share a kernel.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.errors import InputError
from lbmverify.scheme.linearisation import is_affine, jet
from lbmverify.scheme.program import Datum, Memory, Program, Side, Step, Value
from lbmverify.solver.numeric import NUMPY_NAMES

_HEADER = """import numpy as np


def advance(work, memory, data, constants, points, margin, steps):
"""


@dataclass(frozen=True)
class KernelSource:
    """The text of `advance`, and what its arguments must hold.

    `work` has a row for each component, with `margin` spare entries before node 0 and after the last one.
    A lattice kernel collides in place, and streams by moving the start of each row, so that a step reads and
    writes each population once: after s steps, population i starts at `margin - s * velocity`.
    A finite-difference kernel has two sets of rows, and uses them in turn.
    """

    text: str
    constants: tuple[Expr, ...]
    memory: tuple[tuple[Side, Memory], ...]
    data: tuple[tuple[Side, Datum], ...]
    """`data[k, s]` is the value of the k-th of these in the s-th step."""


def kernel_source(program: Program, step: Step) -> KernelSource:
    """Return the kernel that repeats `step`."""
    writer = _Writer(program, step)
    body = writer.lattice_step() if program.is_lattice else writer.difference_step()
    setup = [f"k{i} = constants[{i}]" for i in range(len(writer.constants))]
    lines = [*setup, "for step in range(steps):", *_indented(body)]
    text = _HEADER + "\n".join(_indented(lines)) + "\n"
    return KernelSource(text, tuple(writer.constants), tuple(writer.memory), tuple(writer.data))


def _indented(lines: list[str]) -> list[str]:
    return ["    " + line for line in lines]


def _node(distance: int, side: Side) -> str:
    return str(distance) if side == "left" else f"points - {distance + 1}"


class _Writer:
    def __init__(self, program: Program, step: Step) -> None:
        self.program = program
        self.step = step
        self.constants: list[Expr] = []
        self.memory = [(side, Memory(name)) for side, rules in step.boundaries.items() for name in rules.memory]
        self.data: list[tuple[Side, Datum]] = []
        self.count = 0

    def lattice_step(self) -> list[str]:
        program = self.program
        speeds = [across for across, _ in program.velocities]
        lines = [f"old{i} = work[{i}, margin - step * {speed} :]" for i, speed in enumerate(speeds)]
        lines += [f"new{i} = work[{i}, margin - (step + 1) * {speed} :]" for i, speed in enumerate(speeds)]
        names: dict[Side, dict[Any, str]] = {side: {} for side in self.step.boundaries}
        lines += self.reads(names, post=False)
        node: list[str] = []
        populations = {name: self.store(f"old{i}[j]", node) for i, name in enumerate(program.components)}
        post = self.formulas([formula.xreplace(program.conserved) for formula in program.collision], populations, node)
        lines += ["for j in range(points):", *_indented(node + [f"old{i}[j] = {code}" for i, code in enumerate(post)])]
        lines += self.reads(names, post=True)
        for i, speed in enumerate([] if self.step.boundaries else speeds):
            for k in range(abs(speed)):
                target, origin = (k, f"points - {speed - k}") if speed > 0 else (f"points - {-speed - k}", k)
                lines.append(f"new{i}[{target}] = old{i}[{origin}]")
        return lines + self.writes(names)

    def difference_step(self) -> list[str]:
        size, bulk = len(self.program.components), self.step.bulk
        lines = [f"before = {size} * (step % 2)"]
        lines += [f"old{i} = work[before + {i}, margin:]" for i in range(size)]
        lines += [f"new{i} = work[{size} - before + {i}, margin:]" for i in range(size)]
        node: list[str] = []
        values = {}
        for k, (label, read) in enumerate(bulk.reads.items()):
            assert isinstance(read, Value)
            row = f"work[before + {read.component}"
            lines.append(f"read{k} = {row}, margin + {read.node} :]")
            for ghost in [] if self.step.boundaries else [*range(read.node, 0), *range(read.node)]:
                outside, inside = (ghost, f"points + {ghost}") if ghost < 0 else (f"points + {ghost}", ghost)
                lines.append(f"{row}, margin + {outside}] = {row}, margin + {inside}]")
            values[label] = self.store(f"read{k}[j]", node)
        codes = self.formulas(list(bulk.writes.values()), values, node)
        targets = [target.component for target in bulk.writes if isinstance(target, Value)]
        node += [f"new{i}[j] = {code}" for i, code in zip(targets, codes, strict=True)]
        names: dict[Side, dict[Any, str]] = {side: {} for side in self.step.boundaries}
        return [
            *lines,
            "for j in range(points):",
            *_indented(node),
            *self.reads(names, post=False),
            *self.writes(names),
        ]

    def reads(self, names: dict[Side, dict[Any, str]], post: bool) -> list[str]:
        lines: list[str] = []
        for side, boundary in self.step.boundaries.items():
            for label, read in boundary.reads.items():
                if getattr(read, "post", False) != post:
                    continue
                if isinstance(read, Datum):
                    self.data.append((side, read))
                    code = f"data[{len(self.data) - 1}, step]"
                else:
                    code = self.place("old", read, side)
                names[side][label] = self.store(code, lines)
        return lines

    def writes(self, names: dict[Side, dict[Any, str]]) -> list[str]:
        lines: list[str] = []
        for side, boundary in self.step.boundaries.items():
            codes = self.formulas(list(boundary.writes.values()), names[side], lines)
            targets = (self.place("new", target, side) for target in boundary.writes)
            lines += [f"{target} = {code}" for target, code in zip(targets, codes, strict=True)]
        return lines

    def place(self, rows: str, place: Value | Memory, side: Side) -> str:
        if isinstance(place, Memory):
            return f"memory[{self.memory.index((side, place))}]"
        return f"{rows}{place.component}[{_node(place.node, side)}]"

    def store(self, code: str, lines: list[str]) -> str:
        self.count += 1
        lines.append(f"v{self.count} = {code}")
        return f"v{self.count}"

    def constant(self, value: Expr) -> str:
        self.constants.append(value)
        return f"k{len(self.constants) - 1}"

    def formulas(self, formulas: list[Expr], variables: Mapping[Symbol, str], lines: list[str]) -> list[str]:
        """Append the lines that compute `formulas`, sharing their common parts, and return the results' names."""
        known: dict[Any, str] = dict(variables)
        varying = set(variables)

        def code(part: Any) -> str:
            if part not in known:
                if part.free_symbols & varying:
                    known[part] = self.store(operation(part), lines)
                else:
                    known[part] = self.constant(
                        part if isinstance(part, Expr) else sympy.Piecewise((1, part), (0, True))
                    )
            return known[part]

        def operation(part: Any) -> str:
            if is_affine(part, varying):
                offset, slopes = jet(part, {name: (sympy.S.Zero, {name: sympy.S.One}) for name in varying})
                terms = [
                    f"{self.constant(slopes[name])} * {text}" for name, text in variables.items() if name in slopes
                ]
                return " + ".join(terms + [self.constant(offset)] * (offset != 0))
            if part.is_Add or part.is_Mul:
                fixed = [arg for arg in part.args if not arg.free_symbols & varying]
                args = [part.func(*fixed)] * bool(fixed) + [arg for arg in part.args if arg not in fixed]
                return (" + " if part.is_Add else " * ").join(map(code, args))
            if part.is_Pow and part.exp.is_Integer:
                product = " * ".join([code(part.base)] * abs(int(part.exp)))
                return product if part.exp > 0 else f"1.0 / ({product})"
            if isinstance(part, sympy.Piecewise):
                return "".join(f"{code(value)} if {code(condition)} else " for value, condition in part.args) + "np.nan"
            if (name := NUMPY_NAMES.get(type(part).__name__)) is None:
                raise InputError(f"{part} cannot be evaluated in floating point")
            first, *others = map(code, part.args)
            return reduce(lambda a, b: f"np.{name}({a}, {b})", others, first) if others else f"np.{name}({first})"

        return [code(formula) for formula in formulas]
