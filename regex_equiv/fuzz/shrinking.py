"""Shrinking a finding by its text, so that a corpus's patterns shrink as generated ones do."""

from collections.abc import Iterator
from time import monotonic

from .findings import Case, Finding, Judge

_SECONDS_TO_SHRINK = 20
_WHOLE_SEARCH_LENGTH = 40


def shrunk(finding: Finding, judge: Judge, deadline: float, may_drop_flags: bool) -> Finding:
    deadline = min(deadline, monotonic() + _SECONDS_TO_SHRINK)
    tried = set()
    while True:
        for case in _simpler(Case(finding.pattern, finding.flags), may_drop_flags):
            if monotonic() > deadline:
                return finding
            if case not in tried and judge.accepts(case):
                tried.add(case)
                outcome = judge.outcome(case)
                if isinstance(outcome, Finding) and outcome.kind == finding.kind:
                    finding = outcome
                    break
        else:
            return finding


def _simpler(case: Case, may_drop_flags: bool) -> Iterator[Case]:
    pattern, flags = case
    if may_drop_flags:
        yield from (Case(pattern, flags.replace(letter, "")) for letter in flags)
    rank = len(pattern), -pattern.count("a")
    yield from (
        Case(text, flags) for text in _smaller(pattern) if (len(text), -text.count("a")) < rank
    )


def _smaller(pattern: str) -> Iterator[str]:
    """`pattern` with a part cut out, longest first; then with a group's brackets gone."""
    size = len(pattern)
    lengths = (
        range(size, 0, -1)
        if size <= _WHOLE_SEARCH_LENGTH
        else [size >> n for n in range(1, size.bit_length())]
    )
    for length in lengths:
        for start in range(
            0, size - length + 1, 1 if size <= _WHOLE_SEARCH_LENGTH else max(1, length // 4)
        ):
            yield pattern[:start] + pattern[start + length :]
    for start in (index for index, char in enumerate(pattern) if char in "(["):
        for end in (index for index in range(start, size) if pattern[index] in ")]"):
            for opener in (1, 3, 4):
                inside = pattern[start + opener : end]
                yield from (inside, pattern[:start] + inside + pattern[end + 1 :])
    for start in range(size):
        for length in (3, 2, 1):
            yield pattern[:start] + "a" + pattern[start + length :]
