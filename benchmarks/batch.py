"""A batch's memory at two sizes, and its speed with two jobs."""

import json
import re
import subprocess
import sys
from pathlib import Path
from random import Random
from tempfile import NamedTemporaryFile
from time import perf_counter, sleep

from .generators import random_tree, spelled
from .targets import Targets


def measure(rows: int, jobs: int) -> tuple[float, int]:
    """Seconds, and peak resident kilobytes."""
    rng = Random(0)
    trees = [spelled(random_tree(rng, 30, 3)) for _ in range(2000)]
    with NamedTemporaryFile("w") as file:
        for _ in range(rows):
            print(json.dumps({"left": rng.choice(trees), "right": rng.choice(trees)}), file=file)
        file.flush()
        started = perf_counter()
        command = [sys.executable, "-m", "regex_equiv", "batch", file.name, "--jobs", str(jobs)]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            # A child's ru_maxrss starts from its parent's, so the peak is read from /proc instead.
            peak = 0
            while process.poll() is None:
                status = Path(f"/proc/{process.pid}/status").read_text()
                peak = max([peak, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
                sleep(0.05)
        if process.returncode != 1:
            raise SystemExit("the batch failed")
        return perf_counter() - started, peak


def main() -> None:
    targets = Targets()
    (_, small), (one, large), (two, _) = (
        measure(10_000, 1),
        measure(100_000, 1),
        measure(100_000, 2),
    )
    targets.check(
        f"peak memory: {small:,} kB for 10,000 rows, {large:,} kB for 100,000",
        large <= small * 1.02,
    )
    targets.check(
        f"one job {one:.1f} s, two jobs {two:.1f} s: {one / two:.2f} times", one >= 1.7 * two
    )
    targets.exit()


if __name__ == "__main__":
    main()
