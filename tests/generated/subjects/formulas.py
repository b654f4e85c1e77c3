"""Identities, inequalities and linear systems."""

from ..facts import Count, Fact, Span, Value, either, fraction, weight

_IDENTITIES = {
    "(x + y)^3": "x^3 + 3*x*y*(x + y) + y^3",
    "(x^4 - y^4)/(x^2 + y^2)": "(x - y)*(x + y)",
    "sin(x + y)": "sin(x)*cos(y) + cos(x)*sin(y)",
    "cos(3*x)": "4*cos(x)^3 - 3*cos(x)",
    "cosh(x)^2": "1 + sinh(x)^2",
    "exp(sqrt(-1)*x)": "cos(x) + sqrt(-1)*sin(x)",
    "max(x, y)": "(x + y + abs(x - y))/2",
    "min(x, y) + max(x, y)": "x + y",
    "sqrt(x^2*y)": "abs(x)*sqrt(y)",
    "sqrt(-y)*sqrt(-y - 1)": "-sqrt(y^2 + y)",
    "abs(x + sqrt(-y))^2": "x^2 + y",
    "re(1/(y + sqrt(-1)*x))": "y/(x^2 + y^2)",
    "sign(x)*abs(x)": "x",
    "log(y^2)": "2*log(y)",
    "floor(x) + ceil(-x)": "0",
    "mod(x, y) + y*floor(x/y)": "x",
    "(1 - x)*sum(x^k, k, 0, 5)": "1 - x^6",
    "product(y + k, k, 0, 2)": "y^3 + 3*y^2 + 2*y",
}
_LOWER_BOUNDS = (
    ("(x - {c})^2", "0"),
    ("abs(x - {c}) + (y - 1)^2", "0"),
    ("y + 1/y", "2"),
    ("x^2 + y^2 - 2*x*y", "0"),
    ("exp(x - {c}) - x + {c}", "1"),
    ("-cos(x - {c})", "-1"),
    ("y - log(y)", "1"),
    ("abs(1 + sqrt(1 - y))", "1"),
)
"""Each formula is at least its bound, and reaches it for some -2 < x < 2 and 1/2 < y < 2."""
_VALUES = {"x": Span(-2, 2), "y": Span("1/2", 2)}


def identity(random):
    left = random.choice(list(_IDENTITIES))
    return Fact("formula", None, _VALUES, {"equal": {left: Value(_IDENTITIES[left])}})


def inequality(random):
    formula, bound = random.choice(_LOWER_BOUNDS)
    formula = formula.format(c=f"({fraction(random, -2, 2)})")
    template = random.choice([f"{formula} >= {{}}", f"not ({formula} < {{}})", f"{{}} - 1/10^6 < {formula}"])
    condition = Value(bound, errors=("100",), template=template)
    return Fact("formula", None, _VALUES, {"conditions": [condition]})


def extreme_value(random):
    """A bound that is a little too tight is false in a sliver around the place where the right one is reached."""
    formula, bound = random.choice(_LOWER_BOUNDS)
    formula = formula.format(c=f"({fraction(random, -2, 2)})")
    margin = f"1/10^{random.randint(1, 15)}"
    condition = either(f"{formula} > {bound} - {margin}", f"{formula} > {bound}", f"{formula} >= {bound} + {margin}")
    values = {"x": "(-2, 2)", "y": "(1/2, 2)"}
    return Fact("formula", None, values, {"conditions": [condition]})


def sum_of_powers(random):
    terms, total = random.choice(
        [("k", "N*(N + 1)/2"), ("k^3", "(N*(N + 1)/2)^2"), ("binomial(N, k)*x^k", "(1 + x)^N")]
    )
    equation = weight(f"sum({terms}, k, 0, N) == {{}}", total)
    return Fact("formula", None, {"N": Count(1, 6), "x": Span(-2, 2)}, {"conditions": [equation]})


def rank_one_update(random):
    """The matrix a I + 1 1^T has the eigenvalue a + N once, and a otherwise."""
    given = {"unknowns": "N", "matrix": "if(i == k, a + 1, 1)", "right": "a*i + N*(N - 1)/2"}
    expect = {
        "solution": Value("k"),
        "equal": {"x(0) + x(N - 1)": Value("N - 1")},
        "determinant": Value("a^(N - 1)*(a + N)"),
    }
    return Fact("linear-system", None, {"a": Span("1/4", 3), "N": Count(2, 4)}, expect, given)


def rotation(random):
    given = {"unknowns": 2, "matrix": "if(i == k, cos(a), (i - k)*sin(a))", "right": "1 - i"}
    expect = {"solution": Value("if(k == 0, cos(a), -sin(a))"), "determinant": Value("1")}
    return Fact("linear-system", None, {"a": Span(-2, 2)}, expect, given)


FACTS = {identity: 50, inequality: 36, extreme_value: 12, sum_of_powers: 16, rank_one_update: 8, rotation: 1}
