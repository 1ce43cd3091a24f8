"""How often each kind of note comes on real edits, compared with no options but their flags."""

import argparse
import json
from collections import Counter
from contextlib import suppress
from pathlib import Path

import regex_equiv as rx


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    path = parser.parse_args().corpus / "history-pairs.jsonl"
    counts, decided = Counter[str](), 0
    for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        with suppress(rx.Undecided):
            left, right = (
                rx.parse(row[side], dialect=row["dialect"], flags=row[f"{side}_flags"])
                for side in ("left", "right")
            )
            kinds = {note.kind for note in rx.compare(left, right, timeout=2).notes}
            decided += 1
            counts.update([*kinds, "any"] if kinds else [])
    for kind, count in counts.most_common():
        print(f"{kind}: {count} of {decided:,} ({count / decided:.1%})")


if __name__ == "__main__":
    main()
