"""Run `diff` on the commits in history-pairs.jsonl, and report its recall and its speed."""

import argparse
import json
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter


def run_diff(clone: Path, commit: str) -> tuple[list[dict], str, float]:
    """Run `diff --json` on one commit, and return its changes, its messages and its time."""
    command = [sys.executable, "-m", "regex_equiv", "diff", "--json", f"{commit}~", commit]
    started = perf_counter()
    process = subprocess.run(command, cwd=clone, capture_output=True, text=True)
    seconds = perf_counter() - started
    assert "Traceback" not in process.stderr, (commit, process.stderr)
    return list(map(json.loads, process.stdout.splitlines())), process.stderr, seconds


def report_times(label: str, times: list[float]) -> None:
    """Print the number of runs, and the median and 90th percentile of their times."""
    ninetieth = quantiles(times, n=10)[-1]
    print(f"{label}: {len(times)}, median {median(times):.2f} s, 90% within {ninetieth:.2f} s")


def main() -> None:
    """Print each expected pair that `diff` misses, then the totals and timings."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument(
        "clones", type=Path, help="a folder with a clone of each repository, named owner+name"
    )
    parser.add_argument("--every", type=int, default=1, help="take only every nth commit")
    arguments = parser.parse_args()
    commits = defaultdict(list)
    for line in (arguments.corpus / "history-pairs.jsonl").read_text("utf-8").splitlines():
        row = json.loads(line)
        commits[arguments.clones / row["repo"].replace("/", "+"), row["commit"]].append(row)
    recall, outcomes, times = Counter(), Counter(), []
    for (clone, commit), rows in list(commits.items())[:: arguments.every]:
        changes, _, seconds = run_diff(clone, commit)
        times.append(seconds)
        outcomes.update(change["outcome"] for change in changes)
        pairs = {(change["left"], change["right"]) for change in changes}
        for row in rows:
            recall[(row["left"], row["right"]) in pairs] += 1
            if (row["left"], row["right"]) not in pairs:
                related = [
                    change
                    for change in changes
                    if row["left"] == change["left"] or row["right"] == change["right"]
                ]
                reported = [
                    (change["outcome"], change["left"], change["right"]) for change in related[:2]
                ]
                print(
                    clone.name,
                    commit[:10],
                    row["path"],
                    ascii([row["left"], row["right"], reported]),
                )
    print(
        f"found {recall[True]:,} of {recall.total():,} pairs ({recall[True] / recall.total():.1%})"
    )
    print(dict(outcomes))
    report_times("commits that change a regex", times)
    times_without_changes = []
    for clone in {clone for clone, _ in commits}:
        log = ["git", "rev-list", "--no-merges", "-20", "HEAD"]
        for commit in subprocess.check_output(log, cwd=clone, text=True).split():
            changes, _, seconds = run_diff(clone, commit)
            times_without_changes += [seconds] * (not changes)
    report_times("recent commits that do not", times_without_changes)


if __name__ == "__main__":
    main()
