"""Hold the checker against a corpus of real patterns and against the real engines."""

import argparse
import json
import re
import warnings
from collections import Counter
from pathlib import Path
from random import Random
from typing import Any

import regex_equiv as rx
from regex_equiv.errors import SIDE_NAMES
from regex_equiv.text import code_points
from tests.support.engines import engine
from tests.support.oracle import PYTHON, visible
from tests.support.samples import drawn_from, is_quick

from .conformance import pcre2_cases, pcre2_lines, re2_cases
from .targets import Targets

Row = dict[str, Any]
TARGETS = Targets()
STRINGS_PER_ROW = 200
EVIDENCE: Counter[str] = Counter()
"""What the verdicts "equivalent" were held against."""


def rows(path: Path) -> list[Row]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def oracle(dialect: str) -> Any:
    return PYTHON if dialect == "python" else engine(dialect)


def written(row: Row, side: str) -> tuple[str, str]:
    """One side's pattern and flags."""
    return row[side], row.get(f"{side}_flags", row["flags"])


def parsed(row: Row) -> list[rx.Regex]:
    sides = (written(row, side) for side in SIDE_NAMES)
    return [rx.parse(pattern, dialect=row["dialect"], flags=flags) for pattern, flags in sides]


def engine_differs(row: Row, texts: list[str]) -> bool:
    def observed(pattern: str, flags: str) -> list[object]:
        found = oracle(row["dialect"]).run(pattern, flags, row["mode"], texts)
        if row["same"] != "groups":
            return [visible(matches, row["same"]) for matches in found]
        names = rx.parse(pattern, dialect=row["dialect"], flags=flags)._pattern.group_names
        return [matches and (matches, names) for matches in found]

    return observed(*written(row, "left")) != observed(*written(row, "right"))


def telling_strings(row: Row) -> list[str]:
    """Members and near misses, less those on which a backtracking engine might never finish."""
    sides = parsed(row)
    texts = drawn_from(Random(0), sides, STRINGS_PER_ROW)
    return [text for text in texts if all(is_quick(side, text, row["mode"]) for side in sides)]


def judge(row: Row) -> str:
    try:
        result = rx.compare(*parsed(row), timeout=2, mode=row["mode"], same=row["same"])
    except rx.Undecided:
        return "undecided"
    except rx.PatternError:
        is_valid = oracle(row["dialect"]).is_valid
        return "wrong" if all(is_valid(*written(row, side)) for side in SIDE_NAMES) else "invalid"
    found = result.counterexample
    if found is None:
        texts = telling_strings(row)
        is_right = row.get("equivalent") is not False and not engine_differs(row, texts)
        matched = oracle(row["dialect"]).run(*written(row, "left"), row["mode"], texts)
        EVIDENCE.update(rows=1, strings=len(texts), matched=sum(map(bool, matched)))
        EVIDENCE["rows with a match"] += any(matched)
    else:
        is_short = row.get("witness") is None or len(found) <= len(row["witness"])
        is_right = is_short and row.get("equivalent") is not True and engine_differs(row, [found])
    return "decided" if is_right else "wrong"


def pairs(what: str, selected: list[Row], target: float, **defaults: str) -> None:
    outcomes = [judge({"flags": "", **defaults, **row}) for row in selected]
    tally = Counter(outcomes)
    TARGETS.share(
        f"{what}, decided in 2 s", tally["decided"], len(selected) - tally["invalid"], target
    )
    TARGETS.none_wrong(
        what, [row for row, o in zip(selected, outcomes, strict=True) if o == "wrong"]
    )


def patterns(what: str, texts: list[str], dialect: str, target: float) -> None:
    read, valid, wrong = 0, 0, []
    for text in texts:
        is_valid = dialect == "brics" or oracle(dialect).is_valid(text)
        valid += is_valid
        try:
            rx.parse(text, dialect=dialect)
            read += is_valid
            wrong += [] if is_valid else [text]
        except rx.PatternError:
            wrong += [text] if is_valid else []
        except rx.Undecided:
            pass
    TARGETS.share(f"{what}, valid ones read", read, valid, target)
    TARGETS.none_wrong(what, wrong)


def python(folder: Path) -> None:
    patterns(
        "python-patterns",
        [r["pattern"] for r in rows(folder / "python-patterns.jsonl")],
        "python",
        0.999,
    )
    found = rows(folder / "python-pairs.jsonl")
    for what, is_strings in (("strings", True), ("spans and groups", False)):
        selected = [row for row in found if (row["same"] == "strings") == is_strings]
        pairs(f"python-pairs, {what}", selected, 0.995, dialect="python")
    pairs("reported-pairs", rows(folder / "reported-pairs.jsonl"), 1)


def javascript(folder: Path) -> None:
    texts = [row["pattern"] for row in rows(folder / "javascript-patterns.jsonl")]
    patterns("javascript-patterns", texts, "javascript", 0.99)
    for same in ("strings", "groups"):
        found = rows(folder / "javascript-pairs.jsonl")
        pairs(
            f"javascript-pairs, search, {same}",
            found,
            0.95,
            dialect="javascript",
            mode="search",
            same=same,
        )
    found, decided, wrong = rows(folder / "test262.jsonl"), 0, []
    for row in found:
        try:
            regex = rx.parse(row["pattern"], dialect="javascript", flags=row["flags"])
            text = code_points(row["input"])
            # Once by the matcher, and once by the derivatives.
            exactly = rx.parse(rf"\A{re.escape(text)}\Z")
            answers = {regex.accepts(text, mode="search")}
            if not re.search("[\ud800-\udfff]", text):
                answers.add(rx.overlaps(regex, exactly, mode="search", timeout=2))
        except rx.Undecided:
            continue
        decided += 1
        wrong += [] if answers == {row["matches"]} else [row]
    TARGETS.share("test262, decided", decided, len(found), 0.95)
    TARGETS.none_wrong("test262", wrong)


def history(folder: Path) -> None:
    pairs("history-pairs", rows(folder / "history-pairs.jsonl"), 0.997)


def re2(folder: Path) -> None:
    tally: Counter[str] = Counter()
    wrong: list[object] = []
    for pattern, cases in re2_cases(folder / "conformance" / "re2-search.txt"):
        tally["patterns"] += 1
        try:
            regex = rx.parse(pattern, dialect="re2")
        except rx.Unsupported:
            continue
        tally["read"] += 1
        for data, mode, expected in cases:
            try:
                text = data.decode()
                matches = regex.matches(text, mode=mode)
            except (UnicodeDecodeError, rx.Undecided):
                tally["results undecided or not UTF-8"] += 1
                continue
            spans = [span for match in matches for span in (match.span, *match.groups)]
            found = [span and tuple(len(text[:end].encode()) for end in span) for span in spans]
            tally["results"] += 1
            wrong += [] if found == expected else [(pattern, text, mode, found, expected)]
    TARGETS.none_wrong(f"RE2's tests {dict(tally)}", wrong)


def pcre2(folder: Path) -> None:
    tally: Counter[str] = Counter()
    wrong: list[object] = []
    for pattern, flags, cases in pcre2_cases(folder / "conformance" / "pcre2-testoutput1"):
        tally["patterns"] += 1
        if flags is None:
            continue
        try:
            regex = rx.parse(pattern, dialect="pcre2", flags=flags)
        except rx.RegexEquivError as error:
            wrong += [] if isinstance(error, rx.Unsupported) else [(pattern, str(error)[:40])]
            continue
        tally["read"] += 1
        for text, mode, expected in cases:
            try:
                matches = regex.matches(text, mode=mode, timeout=2)
            except rx.Undecided:
                tally["results undecided"] += 1
                continue
            found = [line for m in matches for line in pcre2_lines(text, [m.span, *m.groups])]
            tally["results"] += 1
            wrong += [] if found == expected else [(pattern, text, found, expected)]
    TARGETS.none_wrong(f"PCRE2's tests {dict(tally)}", wrong)


def brics(folder: Path) -> None:
    lines = (folder / "conformance" / "kb13-brics.txt").read_text(encoding="utf-8").splitlines()
    patterns("kb13-brics", lines, "brics", 1)


def jflap(folder: Path) -> None:
    loaded, wrong = 0, []
    for path in sorted((folder / "jflap").glob("*.jff")):
        try:
            machine = rx.load(path)
        except rx.FileError as error:
            print(f"       refused: {str(error).removeprefix(str(path.parent))[1:]}")
            continue
        loaded += 1
        wrong += [] if rx.equivalent(machine, machine.minimize().to_regex()) else [path.name]
    TARGETS.none_wrong(f"{loaded} JFLAP files loaded and turned into patterns", wrong)


def main() -> None:
    sections = {
        section.__name__: section
        for section in (python, javascript, history, re2, pcre2, brics, jflap)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=sections, default=sections)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in arguments.only:
        sections[name](arguments.folder)
    print(f"       evidence for equivalent: {dict(EVIDENCE)}")
    TARGETS.exit()


if __name__ == "__main__":
    main()
