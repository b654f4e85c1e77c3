"""The conservation law that a scheme approximates."""

import sympy
from sympy import Expr

from lbmverify.errors import NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.scheme import Scheme


def flux(scheme: Scheme) -> tuple[Expr, ...]:
    """Return the flux of each conserved moment, as a formula in the conserved moments.

    For a lattice scheme it is what the equilibrium carries. A finite-difference scheme may declare it. Otherwise it
    is linear, and its Jacobian moves the long waves:

        A = -λ (L R)⁻¹ L (sum over k of k stencil[k]) R,

    where the columns of R are the uniform steady states, and the rows of L the sums that a step conserves.
    """
    program = scheme.program
    if program.is_lattice:
        carried = {
            name: program.lattice_velocity * across * equilibrium
            for name, (across, _), equilibrium in zip(
                program.components, program.velocities, program.equilibrium, strict=True
            )
        }
        return tuple(
            sympy.expand(scheme.substituted(moment.xreplace(carried))) for moment in program.conserved.values()
        )
    if program.flux:
        return tuple(map(scheme.substituted, program.flux))
    if not is_linear(scheme):
        raise NotApplicable("a nonlinear finite-difference scheme must declare its 'flux'")
    form = linear_form(scheme)
    zero = sympy.zeros(form.size)
    defect = sum(form.stencil.values(), zero) - sympy.eye(form.size)
    invariants = [row.T for row in defect.T.nullspace(simplify=True)]
    if not (defect * form.equilibrium).applyfunc(sympy.cancel).is_zero_matrix:
        raise NotApplicable("the scheme doesn't keep a constant state, so it approximates no conservation law")
    if len(invariants) != len(program.conserved) or (sympy.Matrix(invariants) * form.equilibrium).det() == 0:
        raise NotApplicable("the scheme approximates no first-order equation")
    left = sympy.Matrix(invariants)
    drift = sum((offset * block for offset, block in form.stencil.items()), zero)
    jacobian = -form.lattice_velocity * (left * form.equilibrium).inv() * left * drift * form.equilibrium
    return tuple(jacobian.applyfunc(sympy.cancel) * sympy.Matrix(list(program.conserved)))
