"""Claims about the one-step matrix and its eigenvalues."""

KINDS = (
    "spectrum",
    "mesh-threshold",
    "matrix",
    "characteristic-polynomial",
    "limit-spectrum",
    "counting",
    "resolvent",
    "newton",
    "pseudospectrum",
)
