"""How soon the fuzzer faults regexp-tree, with no corpus. First: npm install --prefix examples."""

import json
import subprocess
import sys
from time import perf_counter

from .targets import Targets


def main() -> None:
    targets, in_time = Targets(), 0
    command = [sys.executable, "-m", "regex_equiv", "fuzz", "--dialect", "javascript", "--json"]
    command += ["--jsonl", "--command", "node examples/optimise.js", "--seconds", "9"]
    for seed in range(10):
        started = perf_counter()
        output = subprocess.run([*command, "--seed", str(seed)], capture_output=True).stdout
        seconds = perf_counter() - started
        for finding in json.loads(output)["findings"]:
            print(
                f"seed {seed}, {seconds:.1f} s:", *map(finding.get, ("kind", "pattern", "rewrite"))
            )
            # Without the package every pattern would crash it, and shrink to the empty one.
            in_time += seconds <= 10 and finding["pattern"] != ""
    targets.share("seeds with a fault within 10 s", in_time, 10, 0.9)
    targets.exit()


if __name__ == "__main__":
    main()
