"""Schemes that are simple enough to be analysed by hand. Their parameters get values from the fact that uses them."""

SIDES = ("left", "right")


def node(side, distance):
    return str(distance) if side == "left" else f"J-{distance + 1}"


def neighbours(side):
    """Return the node next to j towards a side, and the one away from it."""
    return ("j-1", "j+1") if side == "left" else ("j+1", "j-1")


def upwind(side="left", rule="r*u[n, {node}]"):
    """Return the upwind scheme, which flows in at `side`. The node there has a recurrence of its own.

    So the matrix is triangular, with r and then J - 1 times 1 - C on its diagonal. A root z of the node's recurrence is
    a mode if |z| >= 1, and has kappa = C/(z - 1 + C).
    """
    towards, _ = neighbours(side)
    boundary = node(side, 0)
    return {
        "bulk": f"u[n+1, j] = (1 - C)*u[n, j] + C*u[n, {towards}]",
        side: [f"u[n+1, {boundary}] = {rule.format(node=boundary)} + g"],
    }


def three_point(side="left"):
    """Return a scheme with z = p/kappa + b + q*kappa in the bulk, and z = r + s*kappa at `side`."""
    towards, away = neighbours(side)
    (other,) = set(SIDES) - {side}
    return {
        "bulk": f"u[n+1, j] = p*u[n, {towards}] + b*u[n, j] + q*u[n, {away}]",
        side: [f"u[n+1, {node(side, 0)}] = r*u[n, {node(side, 0)}] + s*u[n, {node(side, 1)}] + g"],
        other: [f"u[n+1, {node(other, 0)}] = 0"],
    }


def tridiagonal():
    """Return the scheme whose matrix has m*t below its diagonal, b on it, and m/t above it.

    With ghost = 0 its eigenvalues are b + 2 m cos(k pi/(J + 1)), for k = 1, ..., J. A ghost above 1/t binds one more in
    the limit, where kappa = 1/ghost.
    """
    return {
        "bulk": "u[n+1, j] = m*t*u[n, j-1] + b*u[n, j] + m/t*u[n, j+1]",
        "left": ["u[n, -1] = ghost*u[n, 0]"],
        "right": ["u[n, J] = 0"],
    }


def periodic(new_value):
    return {"bulk": f"u[n+1, j] = {new_value}", "periodic": True}


UPWIND = "(1 - C)*u[n, j] + C*u[n, j-1]"
LEAP_FROG = "u[n-1, j] - C*(u[n, j+1] - u[n, j-1])"
VISCOUS = "u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + d*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
"""It is Lax-Wendroff's scheme at d = C^2/2 and Lax-Friedrichs's at d = 1/2, and stable between them."""
