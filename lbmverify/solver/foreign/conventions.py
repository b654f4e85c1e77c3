"""The ways in which correct code may depart from what a solver is asked for by default."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np
import sympy

from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.document import location_of
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.numeric import Array, real

_ORDER = "order="


@dataclass(frozen=True)
class Conventions:
    """What a solver's author declares about it. Each is a word of `--convention`, with hyphens for underscores."""

    order: tuple[str, ...] = ()
    """The scheme's populations in the order in which the code holds them. Empty for the scheme's own order."""
    minus_weights: bool = False
    """It stores each population less its weight, which is its equilibrium at rest with density 1."""
    after_collision: bool = False
    """It takes and returns the populations after collision, so that its step streams and then collides."""
    constant_data: bool = False
    """Its boundary data don't change with time. It reads the first value of each, or has the base value built in."""
    own_memory: bool = False
    """It starts the memory of its boundary rules in its own way."""
    single_precision: bool = False

    @property
    def words(self) -> list[str]:
        """The words that declare these conventions."""
        flags = [word for word, name in _FLAGS.items() if getattr(self, name)]
        return [_ORDER + ",".join(self.order), *flags] if self.order else flags

    def check(self, scheme: Scheme) -> None:
        """Raise InputError unless they have a meaning for `scheme`."""
        names = list(map(str, scheme.program.components))
        if (self.order or self.minus_weights or self.after_collision) and not scheme.program.is_lattice:
            raise InputError(f"the convention '{self.words[0]}' is about populations, and this scheme has none")
        for name in self.order:
            if name not in names:
                raise InputError(f"'{name}' in '{_ORDER}' is no population{suggestion(name, names)}")
        if self.order and sorted(self.order) != sorted(names):
            raise InputError(f"'{_ORDER}' needs each population once: {','.join(names)}, in the code's order")

    def encoded(self, scheme: Scheme, state: Array) -> Array:
        """Return a new array of the populations, in the code's order and less the weights if it takes them so."""
        if self.minus_weights:
            state = state - _weights(scheme, state.ndim)
        return np.array(state[self._places(scheme)], order="C")

    def decoded(self, scheme: Scheme, stored: Array) -> Array:
        """Return the populations that `encoded` turns into `stored`."""
        state = stored[np.argsort(self._places(scheme))]
        return state + _weights(scheme, state.ndim) if self.minus_weights else state

    def _places(self, scheme: Scheme) -> list[int]:
        names = list(map(str, scheme.program.components))
        return [names.index(name) for name in self.order or names]


_FLAGS = {field.name.replace("_", "-"): field.name for field in fields(Conventions) if field.name != "order"}


def read_conventions(words: str | Iterable[str]) -> Conventions:
    """Return the conventions that words such as "after-collision" and "order=f0,fm,fp" declare."""
    flags: dict[str, bool] = {}
    order: tuple[str, ...] = ()
    for word in [words] if isinstance(words, str) else words:
        if word in _FLAGS:
            flags[_FLAGS[word]] = True
        elif not str(word).startswith(_ORDER):
            advice = suggestion(str(word), [*_FLAGS, _ORDER + "NAME,NAME,..."])
            raise InputError(f"there is no convention '{word}'{advice}", location_of(word))
        elif order:
            raise InputError(f"'{_ORDER}' is given twice", location_of(word))
        else:
            order = tuple(name.strip() for name in word.removeprefix(_ORDER).split(","))
    return Conventions(order, **flags)


@lru_cache(maxsize=16)
def _weights(scheme: Scheme, dimensions: int) -> Array:
    """Return the equilibrium whose first moment is 1 and whose others are 0, with axes of length 1 for the mesh."""
    density, *others = scheme.program.conserved
    at_rest = {density: sympy.S.One} | dict.fromkeys(others, sympy.S.Zero)
    weights = [real(scheme.substituted(formula.xreplace(at_rest))) for formula in scheme.program.equilibrium]
    return np.expand_dims(weights, tuple(range(1, dimensions)))
