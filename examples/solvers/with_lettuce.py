"""A channel between two of lettuce's solid walls, in D2Q9 or D3Q19. It hands over lettuce's own arrays."""

import lettuce as lt
import numpy as np
import torch


class Channel(lt.Flow):
    def initial_pu(self):
        return np.zeros((1, *self.resolution)), np.zeros((self.stencil.d, *self.resolution))

    @property
    def post_boundaries(self):
        walls = torch.zeros(self.resolution, dtype=torch.bool)
        walls[[0, -1]] = True
        return [lt.BounceBackBoundary(walls)]


def advance(f, steps, parameters, g, S, **data):
    context = lt.Context("cpu", dtype=torch.float64, use_native=False)
    stencil = {9: lt.D2Q9, 19: lt.D3Q19}[len(f)]()
    units = lt.UnitConversion(reynolds_number=1, mach_number=0.1)  # the populations are in lattice units anyway
    flow = Channel(context, list(f.shape[1:]), units, stencil, lt.QuadraticEquilibrium())
    flow.f = torch.from_numpy(f)
    lt.Simulation(flow, lt.BGKCollision(tau=1 / parameters["omega"]), [])(steps)
    return flow.f.numpy()
