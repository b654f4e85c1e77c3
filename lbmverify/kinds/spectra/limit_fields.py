"""What a claim about a limit spectrum gives and expects."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from lbmverify.claims.fields import Expect, Printed
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice
from lbmverify.kinds.spectra.plane_sets import Curve
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression, Model


class LimitSetting(MatrixChoice):
    meshes: list[int] = [20, 40, 80]
    """The meshes on which `order` is measured."""
    tolerance: Expression = parse("0.2")
    """How far the measured order may be from `order`."""
    figure: bool = False
    """Whether to draw the limit. With `J` in `for`, the eigenvalues and the periodic limit are drawn too. For a region,
    one point of it is drawn."""


class Isolated(Model):
    """A point, known by its value or by its digits."""

    z: Expression | None = None
    """Its exact value."""
    re: Printed | None = None
    """Its real part, to the digits written."""
    im: Printed | None = None
    """Its imaginary part, to the digits written."""
    root_of: Expression | None = None
    """A formula in `z` that is zero there."""
    multiplicity: Expression = parse("1")
    """How many eigenvalues tend to it. With 0, it is not an isolated point."""

    @model_validator(mode="after")
    def _is_named(self) -> Self:
        if not (self.z or self.re or self.root_of):
            raise ValueError("needs 'z', 're' or 'root_of'")
        return self

    def __str__(self) -> str:
        return str(self.z or (f"({self.re}, {self.im or '…'})" if self.re else f"where {self.root_of} = 0"))


class Limit(Expect):
    """`curves`, `segments` and `points` together are all of the limit but its isolated points."""

    joint_keys: ClassVar = ("curves", "segments", "points")

    curves: list[Curve] = []
    """Curves z(theta)."""
    segments: list[Annotated[list[Expression], Field(min_length=2, max_length=2)]] = []
    """Straight segments, each by its two ends."""
    points: list[Expression] = []
    """Points that a number of eigenvalues proportional to J tend to."""
    symmetric: bool | None = None
    """Whether that set is symmetric about the real axis and about the imaginary one."""
    in_unit_disk: bool | None = None
    """Whether it lies in the closed unit disk."""
    enclosed: bool | None = None
    """Whether the limit on a periodic mesh passes through, or winds about, each of its points."""
    periodic: bool | None = None
    """Whether it is the limit on a periodic mesh."""
    isolated: list[Isolated] | None = None
    """All the isolated points."""
    adds: list[Expression] | None = None
    """All the points of the limit, apart from 0, that the Toeplitz matrix's limit lacks."""
    adds_at_least: list[Expression] | None = None
    """Some of those points."""
    eigenvalues: list[Expression] | None = Field(None, min_length=1)
    """The spectrum on `J` nodes, with multiplicity, as formulas in k = 0, ..., J - 1."""
    order: Expression | None = None
    """The power of 1/J that the Hausdorff distance between the spectrum and its limit goes with."""

    @model_validator(mode="after")
    def _could_fail(self) -> Self:
        if self.adds_at_least == []:
            raise ValueError("has 'adds_at_least' with no point, which could not fail")
        return self
