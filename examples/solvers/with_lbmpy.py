"""The built-in scheme d1q2-extrapolation, by kernels that lbmpy generates.

lbmpy has no 1D stencil and no 1D boundary handling, so the stencil is our own and we set the ghosts. Its usual kernel
streams and then collides, and so it stores the populations after collision. A run is therefore one collision, then
that kernel, and at the end one streaming.
"""

from functools import cache
from math import comb

import numpy as np
import pystencils as ps
import sympy as sp
from lbmpy import LBMConfig, LBMOptimisation, LBStencil, create_lb_function
from lbmpy.equilibrium import GenericDiscreteEquilibrium
from lbmpy.methods import DensityVelocityComputation, create_from_equilibrium
from lbmpy.moments import MOMENT_SYMBOLS


@cache
def kernel(kind, shape="1D"):
    """Return lbmpy's compiled kernel of this kind, which takes omega and C as arguments. `shape` may fix its size."""
    stencil = LBStencil(((1,), (-1,)), theta0=1)
    omega, courant = sp.symbols("omega C")
    conserved = DensityVelocityComputation(stencil, compressible=False, zero_centered=False)
    u = conserved.density_symbol
    populations = [(1 + courant) * u / 2, (1 - courant) * u / 2]
    equilibrium = GenericDiscreteEquilibrium(stencil, populations, u, conserved.velocity_symbols)
    method = create_from_equilibrium(stencil, equilibrium, conserved, {sp.S.One: omega, MOMENT_SYMBOLS[0]: omega})
    source, target = ps.fields(f"src(2), dst(2): double[{shape}]", layout="fzyx")
    return create_lb_function(
        lbm_config=LBMConfig(stencil=stencil, lb_method=method, kernel_type=kind, zero_centered=False),
        lbm_optimisation=LBMOptimisation(simplification=False, symbolic_field=source, symbolic_temporary_field=target),
        config=ps.CreateKernelConfig(ghost_layers=1),
    )


def advance(f, steps, parameters, g, S):
    sigma, rates = int(parameters.get("sigma", 1)), {"omega": parameters["omega"], "C": parameters["C"]}
    extrapolation = np.array([(-1) ** k * comb(sigma, k + 1) for k in range(sigma)], dtype=float)
    stream_and_collide = kernel("default_stream_collide")
    src, dst = (np.zeros((f.shape[1] + 2, 2), order="F") for _ in range(2))  # node j is row j + 1
    src[1:-1] = f.T
    kernel("collide_only")(src=src, **rates)
    for n in range(steps):
        src[0, 0] = extrapolation @ src[1 : sigma + 1, 0] + S[n]
        src[-1, 1] = -src[-3, 0] + g[n]
        if n < steps - 1:
            stream_and_collide(src=src, dst=dst, **rates)
        else:
            kernel("stream_pull_only")(src=src, dst=dst)
        src, dst = dst, src
    return src[1:-1].T
