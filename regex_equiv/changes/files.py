"""Read the two versions of one changed file, and pair the patterns in them."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ..errors import FileError, Undecided
from ..text import shorten
from .changed_lines import Lines, changed_lines, first_regex_line, unexplained_strings
from .git import ChangedFile
from .judging import Change, Judgment
from .languages import Language, is_binary, language_of
from .occurrences import ACCEPT_MARKER, FileScan, SourceFile, Unreadable
from .pairing import Pairing
from .wrappers import Wrapper

# Files with these extensions are prose, data or binary, so a regex in one is not code.
_NOT_CODE = frozenset(
    """.md .mdx .rst .txt .adoc .tex .po .pot .csv .tsv .lock .log .map .snap .patch .diff .svg
    .css .png .jpg .jpeg .gif .ico .webp .pdf .zip .gz .jar .woff .woff2 .ttf .mp3 .mp4""".split()  # noqa: SIM905
)


def may_be_code(path: str) -> bool:
    """Return False if the name of a file shows that it has no code."""
    return os.path.splitext(path)[1].lower() not in _NOT_CODE


class FileReview(NamedTuple):
    """The patterns of one changed file, and what could not be understood in it."""

    path: str
    language: Language | None
    pairing: Pairing
    problems: list[Change]
    is_unchecked: bool = False
    """Whether the file's language is not supported, and a changed line seems to have a regex."""


def review_file(
    file: ChangedFile,
    wrappers: tuple[Wrapper, ...],
    file_at: Callable[[str, bool], bytes | None],
) -> FileReview:
    """Return the review of `file`. `file_at(path, is_new)` reads another file of the repository."""
    path = next((version.path for version in reversed(file) if version), "")
    contents: list[bytes] = []
    scans: list[FileScan] = []
    language = language_of(path)
    try:
        for version in file:
            contents.append(version.content() if version else b"")
        language = language or language_of(path, contents[1] or contents[0])
        for is_new, version, data in zip((False, True), file, contents, strict=True):
            read_other = partial(lambda side, other: file_at(other, side), is_new)
            source = SourceFile(version.path if version else "", data, wrappers, read_other)
            scans.append(_scan(source) if version else FileScan([]))
    except (Unreadable, FileError) as error:
        failed = len(contents) if len(contents) < len(file) else len(scans)
        reason = f"the {('old', 'new')[failed]} version of the file cannot be read: {error}"
        has_no_regex = len(contents) == len(file) and not _has_regex_line(contents)
        is_harmless = file.new is None or language is None or has_no_regex
        return FileReview(
            path, language, Pairing([], []), [] if is_harmless else [_undecided(path, 1, reason)]
        )
    old, new = scans
    pairing = Pairing(old.occurrences, new.occurrences).within_a_file()
    if any(map(is_binary, contents)) or file.new is None:
        return FileReview(path, language, pairing, [])
    if language is None:
        return FileReview(path, None, pairing, [], _has_regex_line(contents))
    lines = changed_lines(*contents)
    problems = [*_syntax_problems(path, old, new)] or [
        *_unexplained_edits(path, lines, scans, pairing)
    ]
    return FileReview(path, language, pairing, [*problems, *_reordered_rules(path, pairing)])


def _has_regex_line(contents: list[bytes]) -> bool:
    return first_regex_line(*changed_lines(*contents)) is not None


def _scan(file: SourceFile) -> FileScan:
    """Return the patterns in one version of a file, sorted by line."""
    language = language_of(file.path, file.data)
    scan = FileScan([]) if language is None else language.read(file)
    scan.occurrences.sort(key=lambda occurrence: occurrence.line)
    for occurrence in scan.occurrences:
        occurrence.path = file.path
    return scan


def _undecided(path: str, line: int, reason: str, accepted: bool = False) -> Change:
    return Change(path, line, finding=Judgment(Undecided(reason)), accepted=accepted)


def _syntax_problems(path: str, old: FileScan, new: FileScan) -> Iterator[Change]:
    """Yield a Change for the first piece of new code that does not parse."""
    lines = [line for text, line in new.syntax_errors.items() if text not in old.syntax_errors]
    for line in lines[:1]:
        yield _undecided(path, line, "the code here does not parse, and may hide a pattern")


def _unexplained_edits(
    path: str, lines: tuple[Lines, Lines], scans: list[FileScan], pairing: Pairing
) -> Iterator[Change]:
    """Yield a Change for each new string that looks like a regex, but was not found to be one.

    Such a string counts only if another has gone, because it is otherwise an addition.
    """
    removed, added = (
        unexplained_strings(side, scan.occurrences) for side, scan in zip(lines, scans, strict=True)
    )
    if not pairing.old and removed.keys() <= added.keys():
        return
    for line, text in {line: text for text, line in added.items() if text not in removed}.items():
        reason = (
            f"{shorten(text)} looks like a changed regex, but how it is used was not recognised"
        )
        accepted = any(ACCEPT_MARKER in lines[1].get(number, "") for number in (line - 1, line))
        yield _undecided(path, line, reason, accepted)


def _reordered_rules(path: str, pairing: Pairing) -> Iterator[Change]:
    """Yield a Change for each table whose rules changed their order, which decides who wins."""
    rules = sorted(
        (
            pair
            for pair in pairing.pairs
            if pair[0].companions and pair[0].identity == pair[1].identity
        ),
        key=lambda pair: (pair[1].name, pair[1].line),
    )
    moved = {
        new.name: (new, old_line)
        for (before, new), (after, later) in pairwise(rules)
        if new.name == later.name
        and before.name == after.name
        and (old_line := before.line) > after.line
    }
    for new, old_line in moved.values():
        reason = f"the rule from old line {old_line} now comes before one that it used to follow"
        yield _undecided(path, new.line, reason, bool(new.acceptances))
