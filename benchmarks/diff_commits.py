"""Run `diff` on real commits, whose regex edits are found from the lines of their patches alone."""

import argparse
import re
import subprocess
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path
from random import Random
from statistics import median

from .history import run_diff
from .targets import Targets

_CODE = ("*.py", "*.js", "*.ts", "*.java", "*.go", "*.php")
_BUILT_FILE = re.compile(r"\.min\.js$|(?:^|/)dist/")
# A commit counts as having no regex change only if no changed line has any of this syntax.
_REGEX_SYNTAX = re.compile(
    r"\\[dswSW]|\(\?[:=!<P>]|\[\^|\[[^]]*(?:a-z|A-Z|0-9)|\w\|\w+\|\w|\.[*+][?)]"
)
_REGEX_LINE = re.compile(
    r"\bre\.(?:compile|match|search|sub|split|findall|finditer|fullmatch)\(\s*r?['\"]|preg_\w+\(\s*['\"]"
    r"|Compile\(|Pattern\.compile\(\"|RegExp\(|[=(:,] */[^/* ].*/[gimsuy]*[.,;)]"
    r"|['\"`].*(?:\\[dsw][*+{]|\(\?:|\[[^\]]*(?:a-z|0-9)[^\]]*\][*+{])"
)
_LITERAL = re.compile(
    r"""(['"`])((?:\\.|(?!\1).)*)\1|/((?:\\.|\[[^]]*]|[^/ ])(?:\\.|[^/])*)/[a-z]*"""
)
_JOINT = re.compile(r"""['"]\s*[.+]?\s*r?['"]""")
_COMMENT = re.compile(r"\s*(?:#|//|/?\*)")
_MIN_SIMILARITY = 0.6
# A reported line can be the start of the pattern's statement.
_MAX_LINE_DISTANCE = 3
Edit = tuple[str, int]


def _regex_of(line: str) -> str:
    """Return the literal with the most regex operators on a line that seems to have a regex."""
    if _COMMENT.match(line) or len(line) > 1_000 or not _REGEX_LINE.search(line):
        return ""
    texts = [match[2] or match[3] or "" for match in _LITERAL.finditer(line)]
    return max(texts, key=lambda text: sum(map(text.count, "\\[(*+?^$|")), default="")


def _unquoted(code: str) -> str:
    """Return code with adjacent string literals joined, and without the escapes of its strings."""
    return re.sub(r"""\\+(?=['"])|(?<=\\)\\+""", "", _JOINT.sub("", code))


def _edits_in(path: str, first_line: int, removed: list[str], added: list[str]) -> Iterator[Edit]:
    """Yield the lines of a hunk whose regex resembles a removed one, and is not only requoted."""
    old_code, new_code = (_unquoted("\n".join(lines)) for lines in (removed, added))
    old = list(filter(None, map(_regex_of, removed)))
    for number, regex in enumerate(map(_regex_of, added), first_line):
        if regex and any(
            (_unquoted(regex) not in old_code or _unquoted(other) not in new_code)
            and SequenceMatcher(None, other, regex).ratio() >= _MIN_SIMILARITY
            for other in old
            if regex not in old
        ):
            yield path, number


def _commits(clone: Path, limit: int) -> Iterator[tuple[str, list[Edit], bool]]:
    """Yield each commit, its regex edits, and whether any changed line has regex syntax."""
    options = f"-p -U0 --no-merges --min-parents=1 -{limit} --format=%x01%H".split()
    log = subprocess.run(["git", "log", *options, "--", *_CODE], cwd=clone, capture_output=True)
    for text in log.stdout.decode(errors="replace").split("\n\x01"):
        commit, *lines = text.lstrip("\x01").split("\n")
        hunks: list[tuple[str, int, list[str], list[str]]] = []
        path = ""
        for line in lines:
            if line.startswith(("+++ ", "--- ")):
                path = line[6:].rstrip("\t")
            elif header := re.match(r"@@ \S+ \+(\d+)", line):
                hunks.append((path, int(header[1]), [], []))
            elif line[:1] in ("+", "-"):
                (hunks[-1][3] if line[0] == "+" else hunks[-1][2]).append(line[1:])
        edits = [e for hunk in hunks if not _BUILT_FILE.search(hunk[0]) for e in _edits_in(*hunk)]
        changed = (line for _, _, removed, added in hunks for line in removed + added)
        yield commit, edits, any(_regex_of(line) or _REGEX_SYNTAX.search(line) for line in changed)


def _distance(edit: Edit, change: dict) -> int:
    return min(abs(line - edit[1]) for line in [change["line"], *change["edited_lines"]])


def _outcome(edit: Edit, changes: list[dict], names_file: bool) -> tuple[str, str]:
    """Return "decided", "undecided", "added" or "not mentioned", and any reason that was given."""
    in_file = [c for c in changes if c["path"] == edit[0] and c["outcome"] != "removed"]
    near = [change for change in in_file if _distance(edit, change) <= _MAX_LINE_DISTANCE]
    if not near:
        is_named = names_file or any(change["outcome"] == "undecided" for change in in_file)
        return "undecided" if is_named else "not mentioned", "nothing is reported at this line"
    # If an edited constant is in several patterns, the edit is decided if one of them is.
    nearest = min(near, key=lambda c: (_distance(edit, c), c["outcome"] in ("undecided", "added")))
    outcome = nearest["outcome"]
    return outcome if outcome in ("undecided", "added") else "decided", nearest.get(
        "reason", ""
    ).partition("\n")[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clones", nargs="+", type=Path)
    parser.add_argument("--count", type=int, default=40, help="commits of each kind in each clone")
    parser.add_argument("--history", type=int, default=1_500, help="how many commits to look at")
    arguments, targets = parser.parse_args(), Targets()
    outcomes, failed, times = Counter[str](), 0, {"edit": list[float](), "other": list[float]()}
    for clone in arguments.clones:
        commits = list(_commits(clone, arguments.history))
        Random(0).shuffle(commits)
        for commit, edits, _ in [each for each in commits if each[1]][: arguments.count]:
            changes, messages, seconds = run_diff(clone, commit)
            times["edit"].append(seconds)
            for edit in edits:
                outcome, reason = _outcome(edit, changes, f"{edit[0]}: not checked" in messages)
                outcomes[outcome] += 1
                if outcome != "decided":
                    print(f"         {outcome}: {clone} {commit[:9]} {edit[0]}:{edit[1]} {reason}")
        for commit, *_ in [each for each in commits if not each[2]][: arguments.count]:
            changes, _, seconds = run_diff(clone, commit)
            times["other"].append(seconds)
            if any(
                c["slower"] or c["outcome"] in ("different", "undecided", "bad") for c in changes
            ):
                failed += 1
                print(f"         fails without a regex-like line: {clone} {commit[:9]}")
    print(f"{len(times['edit'])} commits with edits: {dict(outcomes)}")
    total, others = outcomes.total(), len(times["other"])
    targets.share("edits decided at their line", outcomes["decided"], total, 0.9)
    targets.share("edits mentioned", total - outcomes["not mentioned"], total, 0.99)
    targets.share("other commits that pass", others - failed, others, 0.99)
    for kind, limit in (("edit", 0.5), ("other", 0.3)):
        seconds = median(times[kind])
        targets.check(
            f"median time of {kind} commits: {seconds:.2f} s (target {limit} s)", seconds < limit
        )
    targets.exit()


if __name__ == "__main__":
    main()
