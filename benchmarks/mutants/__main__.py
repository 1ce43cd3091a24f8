"""Plant a random sample of small bugs in the package, and report which of them the tests catch."""

import argparse
import os
import resource
import shutil
import signal
import subprocess
import sys
from collections import Counter
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from .forking import ForkingRunner
from .mutations import ROOT, Mutant, all_functions, mutants_of

# A run of the whole suite that takes longer than this is taken to hang.
MAX_SUITE_SECONDS = 1_200
MAX_BYTES = 6 << 30


def suite_passes(mutant: Mutant | None) -> bool:
    """Run the whole suite, with an empty cache, on a copy of the project that has the mutant."""
    with TemporaryDirectory() as folder:
        ignored = shutil.ignore_patterns(".git", ".venv", ".*_cache", "node_modules", "dist")
        tree = shutil.copytree(ROOT, Path(folder, "tree"), ignore=ignored)
        if mutant is not None:
            (tree / mutant.function.path.relative_to(ROOT)).write_bytes(mutant.source())
        with subprocess.Popen(
            [sys.executable, "-m", "pytest", "-xq", "-n", "auto"],
            cwd=tree,
            env={**os.environ, "PYTHONPATH": str(tree), "XDG_CACHE_HOME": folder},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            try:
                return process.wait(MAX_SUITE_SECONDS) == 0
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                return False


def report(
    mutants: dict[int, Mutant], arguments: argparse.Namespace, runner: ForkingRunner
) -> None:
    """Try each mutant, and print the outcomes and a table by package."""
    tried, caught = Counter[str](), Counter[str]()
    for number, mutant in mutants.items():
        test = runner.catching_test(mutant, runner.tests_that_reach(mutant), arguments.seconds)
        if test is None and arguments.whole_suite and not suite_passes(mutant):
            test = "the whole suite"
        tried.update([mutant.package, "all"])
        caught.update([mutant.package, "all"] if test else [])
        print(f"caught   {number} {mutant}  BY {test}" if test else f"SURVIVED {number} {mutant}")
    print("\n| Package | Tried | Caught |\n|---|---|---|")
    for package in sorted(tried):
        print(f"| {package} | {tried[package]} | {caught[package]} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="the size of the random sample")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--packages", nargs="+", help="draw the sample from these packages only")
    parser.add_argument("--only", type=int, nargs="+", help="run only these numbers of the sample")
    parser.add_argument("--seconds", type=float, default=10, help="the testing time for a mutant")
    parser.add_argument(
        "--whole-suite", action="store_true", help="also run the whole suite on each survivor"
    )
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_DATA, (MAX_BYTES, MAX_BYTES))
    sys.stdout.reconfigure(line_buffering=True)
    if arguments.whole_suite and not suite_passes(None):
        raise SystemExit("the tests fail without any mutant")
    possible = [
        mutant
        for function in all_functions()
        for mutant in mutants_of(function)
        if not arguments.packages or mutant.package in arguments.packages
    ]
    print(f"{len(possible):,} mutants are possible.")
    sample = Random(arguments.seed).sample(possible, min(arguments.count, len(possible)))
    chosen = {number: sample[number] for number in arguments.only or range(len(sample))}
    raise SystemExit(ForkingRunner(partial(report, chosen, arguments)).start(str(ROOT / "tests")))


if __name__ == "__main__":
    main()
