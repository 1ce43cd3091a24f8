"""Check `complexity` against a step counter, the real engines, a corpus and recheck."""

import argparse
from pathlib import Path

from ..targets import Targets
from . import failures, linear_claims, real_patterns, recheck, slow_lengths
from .note_cost import note_cost

PARTS = {
    "steps": linear_claims.against_step_counter,
    "linear": linear_claims.against_engines,
    "fixes": real_patterns.measured_fixes,
    "speed": real_patterns.speed,
    "inputs": real_patterns.slow_inputs,
    "lengths": slow_lengths.against_engines,
    "failures": failures.against_engines,
    "repairs": failures.repairs,
    "recheck": recheck.compare,
    "note": note_cost,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--count", type=int, default=1_000, help="the size of each random sample")
    parser.add_argument("--seed", type=int, default=0)
    arguments, targets = parser.parse_args(), Targets()
    for part in arguments.parts:
        PARTS[part](arguments, targets)
    targets.exit()


if __name__ == "__main__":
    main()
