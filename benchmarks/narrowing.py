"""What the options that narrow a question cost on real edits, beside the plain question."""

import argparse
import json
from contextlib import suppress
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any

import regex_equiv as rx

from .targets import Targets

OPTIONS: dict[str, dict[str, Any]] = {
    "alphabet=rx.ASCII": {"alphabet": rx.ASCII},
    "within": {"within": r"[^\n]*"},
    "excluding": {"excluding": r"[\s\S]*\t[\s\S]*"},
    "groups": {"groups": [1]},
}


def seconds(sides: list[rx.Regex], **options: Any) -> float:
    started = process_time()
    with suppress(rx.Undecided):
        rx.compare(*sides, timeout=2, **options)
    return process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    path, targets = parser.parse_args().corpus / "history-pairs.jsonl", Targets()
    ratios: dict[str, list[float]] = {name: [] for name in OPTIONS}
    for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        question = {"mode": row["mode"], "same": row["same"]}
        sides = [
            rx.parse(row[s], dialect=row["dialect"], flags=row[f"{s}_flags"])
            for s in ("left", "right")
        ]
        plain = seconds(sides, **question)
        for name, options in OPTIONS.items():
            # Not every row has a first group.
            with suppress(rx.UsageError):
                ratios[name].append(seconds(sides, **question, **options) / plain)
    for name, found in ratios.items():
        targets.check(
            f"{name}: {median(found):.2f} times, the median of {len(found):,}", median(found) <= 2
        )
    targets.exit()


if __name__ == "__main__":
    main()
