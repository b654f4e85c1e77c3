"""Put what someone's code does in the place of the scheme that it is bound to."""

from functools import lru_cache
from typing import TYPE_CHECKING

from lbmverify.errors import Inconclusive, InputError
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.binding import bound_solver
from lbmverify.solver.foreign.external import Solver, SolverError

if TYPE_CHECKING:
    from lbmverify.analysis.probing.recovery import Recovered


def as_implemented(scheme: Scheme) -> Scheme:
    """Return what the code that is bound to `scheme` does, if it runs in the scheme's own dimension; or else `scheme`.

    A claim about the wave numbers along a boundary is about that, when there is such code.
    """
    if (binding := bound_solver(scheme, with_width=True)) is None:
        return scheme
    try:
        recovered = _recovered(binding.scheme.at(dict.fromkeys(binding.scheme.wave_vector, 0)), binding.solver)
    except SolverError:
        raise
    except InputError as refusal:  # the spec is not at fault
        raise Inconclusive(refusal.message) from None
    if not recovered.document and not recovered.rules:
        return scheme
    names = zip(recovered.scheme.wave_vector, scheme.wave_vector.values(), strict=True)
    return recovered.scheme.at(dict(names))


@lru_cache(maxsize=16)
def _recovered(scheme: Scheme, solver: Solver) -> "Recovered":
    from lbmverify.analysis.probing.recovery import recover

    return recover(scheme, solver)
