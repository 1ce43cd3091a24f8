"""Shrinking a finding by editing its text, which works for corpus and generated patterns alike."""

from collections.abc import Iterator
from time import monotonic

from .findings import Case, Finding, Judge

_SECONDS_TO_SHRINK = 20
# Up to this length every substring is tried for deletion; a longer pattern has too many.
_MAX_EXHAUSTIVE_CHARS = 40


def shrink(finding: Finding, judge: Judge, deadline: float, may_drop_flags: bool) -> Finding:
    """Return the simplest finding of the same kind that greedy simplification reaches.

    Shrinking stops at `deadline`, or after _SECONDS_TO_SHRINK if that is sooner.
    """
    deadline = min(deadline, monotonic() + _SECONDS_TO_SHRINK)
    tried = set()
    while True:
        for case in _simpler_cases(Case(finding.pattern, finding.flags), may_drop_flags):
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


def _simpler_cases(case: Case, may_drop_flags: bool) -> Iterator[Case]:
    """Yield cases with one flag fewer, with a shorter pattern, or with more letters `a`."""
    pattern, flags = case
    if may_drop_flags:
        yield from (Case(pattern, flags.replace(letter, "")) for letter in flags)
    rank = len(pattern), -pattern.count("a")
    yield from (
        Case(text, flags)
        for text in _edited_patterns(pattern)
        if (len(text), -text.count("a")) < rank
    )


def _edited_patterns(pattern: str) -> Iterator[str]:
    """Yield edited copies of `pattern`, which need not be valid or shorter.

    The edits are, in order: deleting a substring, longest first; unwrapping a group or a class; and
    replacing up to three characters with `a`.
    """
    size = len(pattern)
    lengths = (
        range(size, 0, -1)
        if size <= _MAX_EXHAUSTIVE_CHARS
        else [size >> n for n in range(1, size.bit_length())]
    )
    for length in lengths:
        for start in range(
            0, size - length + 1, 1 if size <= _MAX_EXHAUSTIVE_CHARS else max(1, length // 4)
        ):
            yield pattern[:start] + pattern[start + length :]
    for start in (index for index, char in enumerate(pattern) if char in "(["):
        for end in (index for index in range(start, size) if pattern[index] in ")]"):
            for opener_length in (1, 3, 4):
                inside = pattern[start + opener_length : end]
                yield from (inside, pattern[:start] + inside + pattern[end + 1 :])
    for start in range(size):
        for length in (3, 2, 1):
            yield pattern[:start] + "a" + pattern[start + length :]
