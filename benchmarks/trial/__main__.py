"""``python -m benchmarks.trial [DEPOT...]`` prints each depot's score over twenty fleets."""

from __future__ import annotations

import argparse

from benchmarks.trial.depots import DEPOTS
from benchmarks.trial.scoring import Summary, scores

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("depots", nargs="*", metavar="DEPOT", help=", ".join(DEPOTS))
    parser.add_argument("--fleets", type=int, default=20)
    arguments = parser.parse_args()
    if unknown := set(arguments.depots) - set(DEPOTS):
        parser.error(f"no depot {', '.join(unknown)}")
    print("| Depot | Median regret | 9 in 10 under | Breaches | Undecided | Worse than today |")
    print("|---|---:|---:|---:|---:|---:|")
    for name in arguments.depots or DEPOTS:
        shares = vars(Summary.of(scores(DEPOTS[name], range(arguments.fleets)))).values()
        print(f"| {name} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)
