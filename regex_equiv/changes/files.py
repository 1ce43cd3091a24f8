"""Read the two versions of one changed file, and pair the patterns in them."""

import os
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from ..errors import FileError, Undecided
from ..text import shorten
from .changed_lines import (
    Lines,
    changed_lines,
    has_regex_code,
    lines_within,
    may_edit_a_regex,
    unexplained_strings,
)
from .contents import MAX_FILE_BYTES, TooLarge, is_text
from .git import ChangedFile
from .judging import Change, Judgment
from .languages import Language, language_of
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


class UnreadFile(Undecided):
    """The answer for a file that cannot be read in full, as opposed to one pattern or rule."""


class FileReview(NamedTuple):
    """The patterns of one changed file, and what could not be understood in it."""

    path: str
    language: Language | None
    pairing: Pairing
    problems: list[Change]
    unchecked_reason: str = ""
    """Why the file is to be named as not checked, if it is."""

    def unread(self, reason: str, is_undecided: bool, line: int = 1) -> "FileReview":
        """Return this review of a file that was not read in full, as undecided or not checked."""
        if not is_undecided:
            return self._replace(unchecked_reason=reason)
        problem = Change(self.path, line, finding=Judgment(UnreadFile(reason)))
        return self._replace(problems=[problem, *self.problems])


def review_file(
    file: ChangedFile,
    wrappers: tuple[Wrapper, ...],
    file_at: Callable[[str, bool], bytes | None],
) -> FileReview:
    """Return the review of `file`. `file_at(path, is_new)` reads another file of the repository.

    A file that cannot be parsed is undecided if it seems to edit a regex, and is otherwise named
    as not checked. A deleted file is neither.
    """
    path = next((version.path for version in reversed(file) if version), "")
    review = FileReview(path, language_of(path), Pairing([], []), [])
    contents: list[bytes] = []
    scans: list[FileScan] = []
    try:
        for version in file:
            contents.append(version.content() if version else b"")
        review = review._replace(language=language_of(path, contents[1] or contents[0]))
        for is_new, version, data in zip((False, True), file, contents, strict=True):
            read_other = partial(lambda side, other: file_at(other, side), is_new)
            source = SourceFile(version.path if version else "", data, wrappers, read_other)
            scans.append(_scan(source) if version else FileScan([]))
    except (Unreadable, FileError) as error:
        if file.new is None:
            return review
        is_read = len(contents) == len(file)
        side = ("old", "new")[len(scans if is_read else contents)]
        is_undecided = review.language is not None and (
            may_edit_a_regex(*changed_lines(*contents))
            if is_read
            else not isinstance(error, TooLarge)
        )
        return review.unread(
            f"the {side} version of the file cannot be read: {error}", is_undecided
        )
    old, new = scans
    review = review._replace(pairing=Pairing(old.occurrences, new.occurrences).within_a_file())
    if file.new is None or not is_text(contents[1]):
        return review
    return _with_changed_lines(review, changed_lines(*contents), old, new)


def _with_changed_lines(
    review: FileReview, lines: tuple[Lines, Lines], old: FileScan, new: FileScan
) -> FileReview:
    """Return `review` with the changes that the patterns of the file do not explain."""
    has_no_findings = not any(scan.occurrences or scan.syntax_errors for scan in (old, new))
    if review.language is None or (review.language.is_data and has_no_findings):
        reason = "it seems to change a regex, but this kind of file is not supported"
        return review._replace(unchecked_reason=reason) if has_regex_code(*lines) else review
    added = list(lines[1])
    for occurrence in new.occurrences:
        occurrence.edited_lines = lines_within(added, occurrence.line_ranges)
    review.problems.extend(_reordered_rules(review.path, review.pairing))
    for text, line in new.syntax_errors.items():
        if text not in old.syntax_errors:
            # In a data file, the syntax errors are the lines that have the key of a pattern.
            old_pattern_lines = [*old.syntax_errors.values(), *(o.line for o in old.occurrences)]
            is_undecided = may_edit_a_regex(*lines) or (
                review.language.is_data and not lines[0].keys().isdisjoint(old_pattern_lines)
            )
            # A pattern that seems to be gone may be in the code that does not parse.
            review.pairing.old[:] = (
                []
                if is_undecided
                else [gone for gone in review.pairing.old if gone.line in lines[0]]
            )
            reason = f"the code at line {line} does not parse, and may hide a pattern"
            return review.unread(reason, is_undecided, line)
    review.problems.extend(_unexplained_edits(review.path, lines, [old, new], review.pairing))
    return review


def _scan(file: SourceFile) -> FileScan:
    """Return the patterns in one version of a file, sorted by line."""
    if len(file.data) > MAX_FILE_BYTES:
        raise TooLarge
    language = language_of(file.path, file.data)
    scan = FileScan([]) if language is None else language.read(file)
    scan.occurrences.sort(key=lambda occurrence: occurrence.line)
    for occurrence in scan.occurrences:
        occurrence.path, occurrence.use = file.path, cache(occurrence.use)
    return scan


def _undecided(path: str, line: int, reason: str, accepted: bool) -> Change:
    return Change(path, line, finding=Judgment(Undecided(reason)), accepted=accepted)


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
        new.name: (new, old.line)
        for (old, new), (next_old, next_new) in pairwise(rules)
        if (old.name, new.name) == (next_old.name, next_new.name) and old.line > next_old.line
    }
    for new, old_line in moved.values():
        reason = f"the rule from old line {old_line} now comes before one that it used to follow"
        yield _undecided(path, new.line, reason, bool(new.acceptances))
