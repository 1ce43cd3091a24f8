"""Read the two versions of one changed file, and pair the patterns in them."""

import os
from collections.abc import Iterator, Sequence, Set
from itertools import chain
from typing import NamedTuple

from ..errors import FileError, Undecided
from ..sources.languages import Language, language_of
from ..sources.occurrences import ACCEPT_MARKER, FileScan, Repository, SourceFile, Unreadable
from ..sources.wrappers import Wrapper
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
from .importers import changed_constants
from .judging import Change, Judgment
from .ordering import reordered_rules, reordered_substitutions
from .pairing import Pair, Pairing
from .renaming import apply_renaming, renamed_variables
from .switches import Switch, paired_unlinked, swapped_patterns, switched_text_calls

# Files with these extensions are prose, data or binary, so a regex in one is not code.
_NOT_CODE = frozenset(
    """.md .mdx .rst .txt .adoc .tex .po .pot .csv .tsv .lock .log .map .snap .patch .diff .svg
    .css .png .jpg .jpeg .gif .ico .webp .pdf .zip .gz .jar .woff .woff2 .ttf .mp3 .mp4""".split()  # noqa: SIM905
)
_SIDES = ("old", "new")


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
    changed_constants: Set[str] = frozenset()
    """The names of the changed constants that other files could build patterns from."""
    switches: Sequence[Switch] = ()
    unlinked: Sequence[Pair] = ()
    """The old and new versions of the calls whose patterns are not in this file."""

    def unread(self, reason: str, is_undecided: bool, line: int = 1) -> "FileReview":
        """Return this review of a file that was not read in full, as undecided or not checked."""
        if not is_undecided:
            return self._replace(unchecked_reason=reason)
        problem = Change(self.path, line, finding=Judgment(UnreadFile(reason)))
        return self._replace(problems=[problem, *self.problems])


def review_file(
    file: ChangedFile,
    wrappers: tuple[Wrapper, ...],
    repositories: tuple[Repository, Repository],
) -> FileReview:
    """Return the review of `file`, given the old and the new version of its repository.

    A file that cannot be parsed is undecided if it seems to edit a regex, and is otherwise named
    as not checked. A deleted file is neither.
    """
    path = next((version.path for version in reversed(file) if version), "")
    review = FileReview(path, language_of(path), Pairing([], []), [])
    contents: list[bytes] = []
    for side, version in zip(_SIDES, file, strict=True):
        try:
            contents.append(version.content() if version else b"")
        except FileError as error:
            is_undecided = review.language is not None and not isinstance(error, TooLarge)
            return review.unread(_cannot_read(side, error), is_undecided) if file.new else review
    review = review._replace(language=language_of(path, contents[1] or contents[0]))
    lines = changed_lines(*contents) if file.new and is_text(contents[1]) else ({}, {})
    # Calls are only compared if a file has both versions.
    changed_line_numbers = [list(side) if file.old else [] for side in lines]
    sources = [
        version and SourceFile(version.path, data, repository, wrappers, changed)
        for version, data, repository, changed in zip(
            file, contents, repositories, changed_line_numbers, strict=True
        )
    ]
    is_worth_parsing = any(_may_have_patterns(source) for source in sources if source)
    scans = []
    for side, source in zip(_SIDES, sources, strict=True):
        try:
            scans.append(_scan(source, is_worth_parsing) if source else FileScan([]))
        except (Unreadable, TooLarge) as error:
            is_undecided = review.language is not None and may_edit_a_regex(*lines)
            return review.unread(_cannot_read(side, error), is_undecided) if file.new else review
    old, new = scans
    if (old.occurrences or old.unlinked) and (names := renamed_variables(*lines)):
        for occurrence in (*old.occurrences, *old.unlinked):
            apply_renaming(occurrence, names)
    pairing = Pairing(old.occurrences, new.occurrences).within_a_file()
    switches = [*swapped_patterns(pairing.pairs), *switched_text_calls(pairing, old, new)]
    unlinked = paired_unlinked(old.unlinked, new.unlinked)
    review = review._replace(pairing=pairing, switches=switches, unlinked=unlinked)
    if review.language and not review.language.is_data and file.old and file.new:
        review = review._replace(changed_constants=changed_constants(path, *contents))
    return _with_changed_lines(review, lines, old, new) if file.new else review


def _cannot_read(side: str, error: Exception) -> str:
    return f"the {side} version of the file cannot be read: {error}"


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
    pairs = review.pairing.pairs
    ranks = {each: rank for rank, each in enumerate(old.occurrences + new.occurrences)}
    for moved, line, reason in chain(reordered_rules(pairs, ranks), reordered_substitutions(pairs)):
        accepted = bool(moved.acceptances) or _is_accepted(lines[1], line)
        review.problems.append(_undecided(review.path, line, reason, accepted))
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
    if review.language.is_data:
        review.problems.extend(_unexplained_edits(review.path, lines, [old, new], review.pairing))
    return review


def _may_have_patterns(file: SourceFile) -> bool:
    language = language_of(file.path, file.data)
    if language is None or len(file.data) > MAX_FILE_BYTES:
        return False
    return language.may_have_patterns(file.data, file.wrappers)


def _scan(file: SourceFile, is_worth_parsing: bool) -> FileScan:
    """Return the patterns in one version of a file, sorted by line."""
    if len(file.data) > MAX_FILE_BYTES:
        raise TooLarge
    language = language_of(file.path, file.data)
    scan = language.read(file) if language and is_worth_parsing else FileScan([])
    scan.occurrences.sort(key=lambda occurrence: occurrence.line)
    for occurrence in (*scan.occurrences, *scan.unlinked, *scan.text_calls):
        occurrence.path = file.path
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
        yield _undecided(path, line, reason, _is_accepted(lines[1], line))


def _is_accepted(added: Lines, line: int) -> bool:
    return any(ACCEPT_MARKER in added.get(number, "") for number in (line - 1, line))
