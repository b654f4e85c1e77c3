"""`lbmverify init`: a first scheme and spec."""

from pathlib import Path
from typing import Annotated

import typer

from lbmverify.cli.output import command_line
from lbmverify.errors import InputError, Location
from lbmverify.files import check_writable, write_atomically

_SCHEME = """\
# Your boundary condition. `fp[k]` is the population that moves right, at node k, after collision.
extends: d1q2
left:
  fp: 2*fp[0] - fp[1]
"""

_SUITE = """\
# The claims in this directory.
title: My boundary conditions
strict: true  # a range that was only sampled is not green, and the gate fails if a claim comes to say less
"""

_SPEC = """\
# What you claim of it. `lbmverify run` or `pytest specs` checks each claim.

- id: my-outflow.order
  statement: At omega = 2, the scheme converges with order 2.
  kind: convergence
  scheme: my-outflow.yaml
  for: {omega: 2, C: -1/2}
  expect:
    order: 2

- id: my-outflow.stable
  statement: Below omega = 2, the outflow is GKS-stable.
  kind: gks
  scheme: my-outflow.yaml
  for:
    omega: (0, 2)
    C: "[-1, 0)"
  expect:
    verdict: stable

- id: my-outflow.radius
  statement: On a mesh of 30 nodes, no eigenvalue leaves the unit disk at omega = 1.6.
  kind: spectrum
  scheme: my-outflow.yaml
  for: {omega: 1.6, C: -1/2, J: 30}
  expect:
    outside: 0
"""


def command(
    directory: Annotated[Path, typer.Argument(help="The project's directory. The files go in its specs/.")] = Path(),
) -> None:
    """Write a small scheme and a strict suite that passes, to start from."""
    from lbmverify.claims.suite import spec_files

    scheme, spec = directory / "specs" / "my-outflow.yaml", directory / "specs" / "my-outflow.claim.yaml"
    for path in (scheme, spec):
        check_writable(path)
        if path.exists():
            raise InputError("already exists, so nothing was written", Location(str(path)))
    files = {scheme: _SCHEME, spec: _SPEC}
    suite = spec.with_name("suite.yaml")
    if not suite.exists() and not spec_files([spec.parent]):  # claims that are there already stay as they were
        files[suite] = _SUITE
    write_atomically(files)
    print(f"Wrote {', '.join(map(str, files))}. Next:\n")
    print(f"  {command_line('analyze', scheme)}\n  {command_line('run', spec.parent)}")
