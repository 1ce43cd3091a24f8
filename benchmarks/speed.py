"""Time the same problems on regex-equiv and its peers, and check that all their answers agree."""

import argparse
from pathlib import Path
from statistics import median

from .families import Problem, from_corpus, generated
from .peers import OURS, SECONDS, Answer, answers, installed
from .scaling import check_scaling
from .targets import Targets

Families = dict[str, list[Problem]]
Results = dict[str, dict[str, list[Answer | None]]]
"""By family, and then by tool."""


def measured(families: Families, tools: dict[str, list[str]], targets: Targets) -> Results:
    problems = [problem for family in families.values() for problem in family]
    by_tool = {tool: answers(tool, command, problems) for tool, command in tools.items()}
    wrong = [
        (problem, dict(zip(tools, found, strict=True)))
        for problem, *found in zip(problems, *by_tool.values(), strict=True)
        if {True, False} <= {problem.expected, *(answer and answer.verdict for answer in found)}
    ]
    targets.none_wrong("answers that contradict another tool or a label", wrong)
    unread = {tool: iter(found) for tool, found in by_tool.items()}
    return {
        name: {tool: [next(found) for _ in family] for tool, found in unread.items()}
        for name, family in families.items()
    }


def solved(found: list[Answer]) -> int:
    return sum(answer.verdict is not None for answer in found)


def median_ms(found: list[Answer | None]) -> float | None:
    """An unsolved problem counts as the slowest. None if half of those tried, or more, are."""
    tried = list(filter(None, found))
    return 1000 * median(a.seconds for a in tried) if 2 * solved(tried) > len(tried) else None


def cell(found: list[Answer | None]) -> str:
    tried, ms = list(filter(None, found)), median_ms(found)
    time = "" if ms is None else f"{ms:,.{2 if ms < 1 else 1 if ms < 10 else 0}f} "
    return f"{time}({solved(tried)}/{len(tried)})" if tried else "–"


def print_medians(results: Results) -> None:
    tools = next(iter(results.values()))
    print(f"| median ms (solved/tried) | {' | '.join(tools)} |\n{'|---' * (len(tools) + 1)}|")
    for name, row in results.items():
        print(f"| {name} | {' | '.join(map(cell, row.values()))} |")


def print_against_z3(results: Results, targets: Targets) -> None:
    print("| Family | solved | slowest ms | z3 can be asked | solved: we, z3 | total ms: we, z3 |")
    print("|---" * 6 + "|")
    behind = []
    for name, row in results.items():
        ours = list(filter(None, row[OURS]))
        theirs = list(filter(None, row["z3"]))
        same = [answer for answer, other in zip(ours, row["z3"], strict=True) if other]
        totals = [1000 * sum(answer.seconds for answer in found) for found in (same, theirs)]
        print(
            f"| {name} | {solved(ours)}/{len(ours)} | {1000 * max(a.seconds for a in ours):,.0f} "
            f"| {len(theirs)} | {solved(same)}, {solved(theirs)} "
            f"| {totals[0]:,.0f}; {totals[1]:,.0f} |"
        )
        if solved(same) < solved(theirs) or 2 * totals[0] > totals[1]:
            behind.append(name)
    targets.check(f"families on which we take over half of z3's time: {behind}", not behind)


def draw(results: Results, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    for tool, marker in zip(next(iter(results.values())), "os^vD+x<>*", strict=False):
        values = [median_ms(row[tool]) or float("nan") for row in results.values()]
        axes.plot(values, list(results), marker, label=tool, markersize=9 if tool == OURS else 5)
    axes.set(
        xscale="log", xlabel=f"median ms (no mark: not asked, or half unsolved in {SECONDS} s)"
    )
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=5)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, help="its hard problems, beside z3, and no others")
    parser.add_argument("--scaling", action="store_true", help="growth and start-up, and no peers")
    parser.add_argument("--tools", nargs="+", help="only these peers")
    parser.add_argument("--plot", type=Path, help="where to save a picture")
    arguments, targets, tools = parser.parse_args(), Targets(), installed()
    chosen = ["z3"] if arguments.corpus else arguments.tools or list(tools)
    if missing := set(chosen) - set(tools):
        parser.error(f"not installed: {', '.join(sorted(missing))}; see benchmarks/run")
    tools = {tool: tools[tool] for tool in (OURS, *chosen)}
    if arguments.scaling:
        check_scaling(targets)
    elif arguments.corpus:
        print_against_z3(measured(from_corpus(arguments.corpus), tools, targets), targets)
    else:
        results = measured(generated(), tools, targets)
        print_medians(results)
        if arguments.plot is not None:
            draw(results, arguments.plot)
    targets.exit()


if __name__ == "__main__":
    main()
