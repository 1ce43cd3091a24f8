"""Time the whole call beside the peers, check every answer, and hold ratios to their targets."""

import argparse
import json
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import mean, median

import regex_equiv as rx

from .families import Pair, from_corpus, generated
from .peers import OURS, PYTHON_PEERS, TOOLS, Answer, Worker
from .scaling import best_seconds, check_scaling
from .targets import Targets

SECONDS_PER_PAIR = 2
SECONDS_PER_FAMILY = 1.5


def run_family(
    worker: Worker, pairs: list[Pair], allowed: float = SECONDS_PER_FAMILY
) -> list[Answer]:
    """Answers for as many of the first pairs as fit the time allowed."""
    answers: list[Answer] = []
    for pair in pairs:
        answers.append(worker.ask(*pair, SECONDS_PER_PAIR))
        allowed -= answers[-1][1]
        if allowed < 0:
            break
    return answers


def measure(families: dict[str, list[Pair]]) -> dict[str, dict[str, list[Answer]]]:
    results: dict[str, dict[str, list[Answer]]] = {name: {} for name in families}
    for tool in TOOLS:
        worker, given_up = Worker(tool), set()
        for name, pairs in families.items():
            kind = name.rpartition("-")[0]
            if len(pairs) == 1 and kind in given_up:
                answers: list[Answer] = [("time-out", SECONDS_PER_PAIR)]
            else:
                answers = run_family(worker, pairs, 60 if tool == OURS else SECONDS_PER_FAMILY)
            given_up |= {kind} if answers[0][0] == "time-out" else set()
            results[name][tool] = answers
        worker.stop()
    return results


def cell(answers: list[Answer], ours: list[Answer]) -> tuple[str, float | None, float | None]:
    """Text, the mean milliseconds, and how many times our time on the same pairs that is."""
    pairs = list(zip(answers, ours, strict=False))
    faults = Counter(
        v if isinstance(v, str) else "wrong" for (v, _), (truth, _) in pairs if v != truth
    )
    # A time-out counts as the time allowed, which flatters the peer.
    timed = [(seconds, own) for (v, seconds), (truth, own) in pairs if v in (truth, "time-out")]
    if faults.total() == len(pairs):
        return ", ".join(faults), None, None
    theirs, own = map(mean, zip(*timed, strict=True))
    notes = "".join(f", {count} {fault}" for fault, count in faults.items())
    return f"{theirs * 1000:,.{2 if theirs < 0.01 else 0}f}{notes}", theirs * 1000, theirs / own


def have_one_minimal_dfa(left: str, right: str) -> bool:
    """A second opinion that owes nothing to the procedures in decide/."""
    letters = set(left + right) - set("()|*")
    first, second = (
        rx.to_nfa(side, construction="glushkov", alphabet=letters).minimize()
        for side in (left, right)
    )
    return first == second


def report(families: dict[str, list[Pair]], targets: Targets, plot: Path | None) -> None:
    results = measure(families)
    cells = {
        name: {t: cell(found[t], found[OURS]) for t in TOOLS} for name, found in results.items()
    }
    print(f"| ms a pair | {' | '.join(TOOLS)} |\n{'|---' * (len(TOOLS) + 1)}|")
    for name, row in cells.items():
        print(f"| {name} | {' | '.join(text for text, _, _ in row.values())} |")
    wrong = [
        pair
        for name, pairs in families.items()
        for pair, (verdict, _) in zip(pairs, results[name][OURS], strict=True)
        if verdict != (not name.startswith("random") or have_one_minimal_dfa(*pair))
    ]
    targets.none_wrong("our answers, by construction or by minimisation", wrong)
    for name, row in cells.items():
        python, brics = (
            min(row[t][2] or float("inf") for t in tools) for tools in (PYTHON_PEERS, TOOLS[-1:])
        )
        is_met = python >= (4 if len(families[name]) > 1 else 1) and brics >= 1
        targets.check(
            f"{name}: {python:.1f} times the best Python peer, {brics:.2f} times dk.brics", is_met
        )
    for name in ("nth-last-256", "wordlist-10000"):
        (pair,) = families[name]
        ratio = best_seconds(partial(rx.compare, *pair)) / sum(
            best_seconds(partial(rx.parse, p)) for p in pair
        )
        targets.check(f"{name}: {ratio:.1f} times the cost of parsing it", ratio <= 10)
    if plot is not None:
        draw(
            {name: {tool: ms for tool, (_, ms, _) in row.items()} for name, row in cells.items()},
            plot,
        )


def draw(times: dict[str, dict[str, float | None]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 6), layout="constrained")
    axes = figure.subplots()
    for tool, marker in zip(TOOLS, "os^vD+x", strict=True):
        values = [row[tool] or float("nan") for row in times.values()]
        axes.plot(values, list(times), marker, label=tool, markersize=8 if tool == OURS else 5)
    axes.set(xscale="log", xlabel="milliseconds a pair (no mark: timed out or refused)")
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=4)
    figure.savefig(path, dpi=100)


def real_pairs(folder: Path, targets: Targets) -> None:
    """regexbench asks about whole strings, so those rows are the ones both can decide."""
    rows = map(json.loads, (folder / "python-pairs.jsonl").read_text(encoding="utf-8").splitlines())
    pairs = [
        (r["left"], r["right"]) for r in rows if (r["mode"], r["same"]) == ("fullmatch", "strings")
    ]
    answers = []
    for tool in (OURS, "regexbench"):
        worker = Worker(tool)
        answers.append(run_family(worker, pairs, 600))
        worker.stop()
        print(
            f"       {tool} on {len(pairs)} real pairs: {dict(Counter(v for v, _ in answers[-1]))}"
        )
    both = [
        (a, b) for (v, a), (w, b) in zip(*answers, strict=True) if v == w and isinstance(v, bool)
    ]
    ours, theirs = map(median, zip(*both, strict=True))
    text = f"median of {len(both)} real pairs: {ours * 1000:.2f} ms against {theirs * 1000:.2f} ms"
    targets.check(text, 5 * ours <= theirs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, help="without it, families are generated")
    parser.add_argument("--plot", type=Path, help="where to save a picture")
    sections = ("families", "real", "scaling")
    parser.add_argument("--only", nargs="+", choices=sections, default=sections)
    arguments, targets = parser.parse_args(), Targets()
    if "scaling" in arguments.only:
        check_scaling(targets)
    if "families" in arguments.only:
        report(
            from_corpus(arguments.corpus) if arguments.corpus else generated(),
            targets,
            arguments.plot,
        )
    if "real" in arguments.only and arguments.corpus:
        real_pairs(arguments.corpus, targets)
    targets.exit()


if __name__ == "__main__":
    main()
