"""Run `diff` over the commits of history-pairs.jsonl: how many of its pairs are found, how fast."""

import argparse
import json
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter


def run_diff(clone: Path, commit: str) -> tuple[list[dict], float]:
    command = [sys.executable, "-m", "regex_equiv", "diff", "--json", f"{commit}~", commit]
    started = perf_counter()
    done = subprocess.run(command, cwd=clone, capture_output=True, text=True)
    seconds = perf_counter() - started
    assert "Traceback" not in done.stderr, (commit, done.stderr)
    return list(map(json.loads, done.stdout.splitlines())), seconds


def report_times(label: str, times: list[float]) -> None:
    ninetieth = quantiles(times, n=10)[-1]
    print(f"{label}: {len(times)}, median {median(times):.2f} s, 90% within {ninetieth:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("clones", type=Path, help="has a clone of each repository, as owner+name")
    parser.add_argument("--every", type=int, default=1, help="take only every nth commit")
    arguments = parser.parse_args()
    commits = defaultdict(list)
    for line in (arguments.corpus / "history-pairs.jsonl").read_text("utf-8").splitlines():
        row = json.loads(line)
        commits[arguments.clones / row["repo"].replace("/", "+"), row["commit"]].append(row)
    found, outcomes, times = Counter(), Counter(), []
    for (clone, commit), rows in list(commits.items())[:: arguments.every]:
        changes, seconds = run_diff(clone, commit)
        times.append(seconds)
        outcomes.update(change["outcome"] for change in changes)
        pairs = {(change["left"], change["right"]) for change in changes}
        for row in rows:
            found[(row["left"], row["right"]) in pairs] += 1
            if (row["left"], row["right"]) not in pairs:
                near = [
                    c for c in changes if row["left"] == c["left"] or row["right"] == c["right"]
                ]
                ours = [(c["outcome"], c["left"], c["right"]) for c in near[:2]]
                print(
                    clone.name, commit[:10], row["path"], ascii([row["left"], row["right"], ours])
                )
    print(f"found {found[True]:,} of {found.total():,} pairs ({found[True] / found.total():.1%})")
    print(dict(outcomes))
    report_times("commits that change a regex", times)
    quiet = []
    for clone in {clone for clone, _ in commits}:
        log = ["git", "rev-list", "--no-merges", "-20", "HEAD"]
        for commit in subprocess.check_output(log, cwd=clone, text=True).split():
            changes, seconds = run_diff(clone, commit)
            quiet += [seconds] * (not changes)
    report_times("recent commits that do not", quiet)


if __name__ == "__main__":
    main()
