"""Try many generated claims, print each fault with its spec, and count the outcomes.

python -m tests.generated.campaign 20000            the seeds from 0 to 19999
python -m tests.generated.campaign 1 --first 1234   one claim, with its spec
"""

import argparse
import sys
from collections import Counter, defaultdict
from contextlib import closing

from tabulate import tabulate

from .generator import claim_of
from .trial import Trial
from .verifier import Verifier

_ONE_DENIAL_IN = 4
"""A denial costs as much as its claim, and differs from it only in the engine's last step."""
_COLUMNS = (
    "true: green",
    "true: sampled",
    "true: inconclusive",
    "true: refused",
    "false: fail",
    "false: inconclusive",
    "false: refused",
    "false: sampled",
    "fault",
)


def column_of(trial):
    """A sampled claim is green only in a run that is not strict. One is refused if a formula in it has no value."""
    if trial.faults:
        return "fault"
    outcome = trial.outcome
    if outcome.status.green:
        result = "sampled" if outcome.sampled else "green"
    else:
        result = "refused" if outcome.bad_input else outcome.status.value
    return f"{'true' if trial.claim.true else 'false'}: {result}"


def table(counts):
    """Return the counts of each kind, and their totals."""
    rows = {**dict(sorted(counts.items())), "all": sum(counts.values(), Counter())}
    cells = [[kind, row.total(), *(row[column] for column in _COLUMNS)] for kind, row in rows.items()]
    return tabulate(cells, ["kind", "claims", *_COLUMNS], tablefmt="github")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("claims", type=int, help="how many claims to try")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seconds", type=float, default=1.5, help="the time limit of one verification")
    parser.add_argument("--list", action="store_true", help="print a line for each claim")
    arguments = parser.parse_args()
    counts, verifier = defaultdict(Counter), Verifier(arguments.seconds)
    with closing(verifier):
        for seed in range(arguments.first, arguments.first + arguments.claims):
            claim, start = claim_of(seed), verifier.processor_seconds
            if arguments.claims == 1:
                print(claim)
            trial = Trial(claim, verifier).run(with_denial=seed % _ONE_DENIAL_IN == 0)
            counts[claim.document["kind"]][column_of(trial)] += 1
            if arguments.list:
                seconds = verifier.processor_seconds - start
                print(claim.document["id"], column_of(trial), f"{seconds:.2f} s", trial.outcome.reason, sep=" | ")
            for fault in trial.faults:
                print(f"\nFAULT: {fault}\n", flush=True)
    print(table(counts))
    print(f"\n{verifier.verifications} verifications in {verifier.processor_seconds:.0f} s of processor time")
    return 1 if any(row["fault"] for row in counts.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
