"""A comparison with recheck, in which Node settles each disagreement.

recheck analyses a search, so ours is under that mode too. Neither time includes start-up, and
recheck's includes the exchange with its native process.
"""

import json
from argparse import Namespace
from collections import Counter
from dataclasses import replace
from itertools import islice
from math import inf
from pathlib import Path
from statistics import median
from time import perf_counter

import regex_equiv as rx
from regex_equiv.runtime.process import LineProcess
from regex_equiv.timing.measuring import EngineTimer

from ..targets import Targets
from .common import SECONDS, complexity, measured_order, order, shuffled_patterns


def compare(arguments: Namespace, targets: Targets) -> None:
    """Run both tools on one sample, pattern by pattern."""
    script = Path(__file__).with_name("recheck.js")
    process = LineProcess(["node", str(script), str(1000 * SECONDS)], "recheck")
    seconds: dict[str, list[float]] = {"regex-equiv": [], "recheck": []}
    answered, outcomes = Counter[str](), Counter[str]()
    try:
        with EngineTimer("javascript") as timer:
            for regex in islice(shuffled_patterns(arguments, "javascript"), arguments.count):
                started = perf_counter()
                ours = complexity(rx.parse(regex.pattern, dialect="javascript"), "search")
                seconds["regex-equiv"].append(perf_counter() - started)
                theirs = json.loads(process.answer(json.dumps(regex.pattern), 60))
                seconds["recheck"].append(theirs["seconds"])
                has_answer = theirs["status"] != "unknown"
                answered.update({"regex-equiv": ours is not None, "recheck": has_answer})
                if ours is not None and has_answer:
                    outcomes[_outcome(timer, ours, theirs)] += 1
    finally:
        process.stop()
    for tool, times in seconds.items():
        summary = f"{sum(times):.1f} s in all, median {median(times) * 1e3:.2f} ms"
        print(f"{tool}: {answered[tool]} answered, {summary}")
    for outcome, count in sorted(outcomes.items()):
        print(f"{outcome}: {count}")
    ratio = sum(seconds["regex-equiv"]) / sum(seconds["recheck"])
    targets.check(f"our total time is {ratio:.3f} of recheck's (target 0.5)", ratio <= 0.5)
    targets.check("we answer at least as many", answered["regex-equiv"] >= answered["recheck"])


def _outcome(timer: EngineTimer, ours: rx.Complexity, theirs: dict) -> str:
    """Return whether the tools agree, and if not, whether Node confirms the slower claim."""
    kind = theirs["complexity"]["type"]
    their_order = {"exponential": inf, "polynomial": theirs["complexity"].get("degree")}.get(
        kind, 1
    )
    if their_order == order(ours):
        return "agreed"
    slower, claim = "we", ours
    if their_order > order(ours):
        parts = [text for pump in theirs["pumps"] for text in (pump["prefix"], pump["pump"])]
        degree = None if their_order == inf else their_order
        slower, claim = (
            "recheck",
            replace(ours, degree=degree, slow_parts=(*parts, theirs["suffix"])),
        )
    measured = measured_order(timer, claim)
    is_confirmed = measured >= min(order(ours), their_order) + 0.5
    if is_confirmed != (slower == "we"):
        found = f"ours {order(ours)}, theirs {their_order}, measured {measured:.1f}"
        print(f"         {found}: {ours.side.pattern[:150]!a} on {claim.slow_expression[:100]}")
    return f"{slower} said slower, and Node {'confirmed' if is_confirmed else 'did not confirm'} it"
