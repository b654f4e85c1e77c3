"""Normal modes: exact at a `point`, exact over a `region` of parameters, and by a floating-point `scan`."""
