"""What `derive` finds, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Expr

from lbmverify.algebra.decide.logic import Condition
from lbmverify.analysis.stability.region.conditions import ModeRegion


@dataclass(frozen=True)
class BoundaryRootList:
    """The pairs (z, κ), with z ≠ 0, that solve the finite-difference scheme and its boundary rule, stable κ or not."""

    where: Condition
    """Elsewhere a root may be lost, or another may appear."""
    roots: tuple[tuple[Expr, Expr], ...]
    """Those that are rational functions of the parameters."""
    others: Expr
    """The polynomial whose roots are the z of all the others. It is 1 if there are none."""


@dataclass(frozen=True)
class Derivation:
    """Whatever could not be derived is None, and `missing` says why."""

    characteristic: Expr | None = None
    determinant: Expr | None = None
    resultant: Expr | None = None
    reflection: Expr | None = None
    reflection_where: Condition | None = None
    roots: tuple[BoundaryRootList, ...] | None = None
    bulk_stable: Condition | None = None
    stable: Condition | None = None
    modes: tuple[ModeRegion, ...] | None = None
    missing: Mapping[str, str] = field(default_factory=dict)
