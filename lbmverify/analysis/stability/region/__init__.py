"""Stability over a region of parameter space, with the parameters as symbols."""
