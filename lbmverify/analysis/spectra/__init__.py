"""Eigenvalues of the one-step matrix: on a `mesh`, in the `limit` of fine meshes, and `pseudo` ones."""
