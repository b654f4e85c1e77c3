"""Small sets of parameter values on which a falsehood is planted.

Each function takes the names that it may vary, and `hit`. If that is false, the set just misses the claim's region. So
a true claim looks like its false twin.
"""

from dataclasses import dataclass, field
from fractions import Fraction

from .facts import Count, Span


@dataclass(frozen=True)
class Axes:
    """Two real names and a whole one, each with the values for which the fact holds."""

    first: tuple[str, Span]
    second: tuple[str, Span]
    count: tuple[str, Count]


@dataclass(frozen=True)
class Place:
    condition: str
    """It is true on the set."""
    distance: str
    """A real formula that is zero on the set, and nowhere else in the region."""
    ranges: dict
    """What `for` gives the names that it varies."""
    point: dict
    """Values of those names on the set."""
    where: list = field(default_factory=list)


def interval(random, span):
    return f"{random.choice('[(')}{span.low}, {span.high}{random.choice('])')}"


def _excluded_unless(hit, condition):
    return [] if hit else [f"not ({condition})"]


def at_a_point(random, axes, hit):
    name, span = axes.first
    value = span.draw(random)
    if random.random() < 1 / 3:
        value = f"{span.low} + ({value - Fraction(span.low)})/sqrt({random.choice([2, 3, 5])})"
    condition = f"{name} == {value}"
    ranges = {name: interval(random, span)}
    return Place(condition, f"{name} - ({value})", ranges, {name: value}, _excluded_unless(hit, condition))


def at_a_point_of_the_plane(random, axes, hit):
    spans = dict([axes.first, axes.second])
    point = {name: span.draw(random) for name, span in spans.items()}
    condition = " and ".join(f"{name} == {value}" for name, value in point.items())
    distance = " + ".join(f"({name} - ({value}))^2" for name, value in point.items())
    ranges = {name: interval(random, span) for name, span in spans.items()}
    return Place(condition, distance, ranges, point, _excluded_unless(hit, condition))


def on_a_curve(random, axes, hit):
    """It is a parabola, which touches the lowest edge of the region from inside or from outside."""
    (across, width), (up, height) = axes.first, axes.second
    apex, other = width.draw(random), width.draw(random) + Fraction(1, 10**6)
    bend = (Fraction(height.high) - Fraction(height.low)) / (Fraction(width.high) - Fraction(width.low)) ** 2
    curve = f"{height.low} {'+' if hit else '-'} {bend}*({across} - ({apex}))^2"
    ranges = {across: interval(random, width), up: f"({height.low}, {height.high}]"}
    point = {across: other, up: Fraction(height.low) + bend * (other - apex) ** 2}
    return Place(f"{up} == {curve}", f"{up} - ({curve})", ranges, point)


def in_a_sliver(random, axes, hit):
    name, span = axes.first
    width = Fraction(1, 10 ** random.randint(4, 20))
    middle = span.draw(random) if hit else Fraction(span.high) + 2 * width
    away = f"abs({name} - ({middle}))"
    return Place(f"{away} <= {width}", f"max(0, {away} - {width})", {name: interval(random, span)}, {name: middle})


def at_an_end(random, axes, hit):
    name, span = axes.first
    if random.random() < 1 / 2:
        end, text = span.low, f"{'[' if hit else '('}{span.low}, {span.high})"
    else:
        end, text = span.high, f"({span.low}, {span.high}{']' if hit else ')'}"
    return Place(f"{name} == {end}", f"{name} - ({end})", {name: text}, {name: end})


def far_out(random, axes, hit):
    start = f"10^{random.randint(2, 30)}"
    ranges = {"far": "(0, inf)" if hit else f"(-inf, {start})"}
    return Place(f"far >= {start}", f"max(0, {start} - far)", ranges, {"far": start})


def at_a_listed_member(random, axes, hit):
    name, count = axes.count
    member = count.first + 4
    ranges = {name: f"{count.first}..{member if hit else member - 1}"}
    return Place(f"{name} == {member}", f"{name} - {member}", ranges, {name: member})


def at_a_large_member(random, axes, hit):
    name, count = axes.count
    member = count.first + 2 * random.choice([4, 11, 18]) + (0 if hit else 1)
    return Place(f"{name} == {member}", f"{name} - {member}", {name: f"{count.first}.. by 2"}, {name: member})


PLACES = (
    at_a_point,
    at_a_point_of_the_plane,
    on_a_curve,
    in_a_sliver,
    at_an_end,
    far_out,
    at_a_listed_member,
    at_a_large_member,
)


def switched(random, place, usual, there):
    """Return a formula whose value is `there` on the place, and `usual` elsewhere."""
    jump = f"({there} - ({usual}))"
    shares = {
        f"if({place.condition}, {there}, {usual})": 10,
        f"if(not ({place.condition}), {usual}, {there})": 10,
        f"{usual} + {jump}*(1 - abs(sign({place.distance})))": 10,
        f"{usual} + {jump}*sum(if({place.condition}, term, 0), term, 0, 1)": 10,
        f"{usual} + {jump}*floor(1/(1 + ({place.distance})^2))": 1,  # it is by far the dearest
    }
    return random.choices(list(shares), list(shares.values()))[0]


def punctured(random, place, usual):
    """Return a formula that has no value on the place, and is `usual` elsewhere."""
    distance = f"({place.distance})"
    return random.choice(
        [
            f"({usual})*{distance}/{distance}",
            f"{usual} + 0/{distance}",
            f"{usual} + sum((-1)^term/{distance}, term, 1, 2)",
            f"{usual} + log({distance}^2) - log({distance}^2)",
        ]
    )
