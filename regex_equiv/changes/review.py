"""Find, pair and judge the patterns that changed between two states of a repository."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from ..errors import Undecided
from ..options import DEFAULTS, AlphabetLike, Options
from ..results import Note
from ..runtime.budget import DEFAULT_MAX_STATES
from ..runtime.files import FilePath
from ..text import as_text, escape
from .checks import is_edited
from .edits import PatternEdit
from .files import FileReview, may_be_code, review_file
from .git import ChangedFile, Diff, Version
from .importers import derived_constants, may_build_patterns
from .judging import Change, Judgment, judge, judge_same_pieces
from .languages import Language, language_of
from .occurrences import Occurrence
from .pairing import Pair, Pairing
from .settings import FILE_NAME, read_settings
from .use_pairing import paired_uses, switched_uses
from .uses import Application, GroupsRead, Use

DEFAULT_TIMEOUT = 5.0
_MAX_SPLIT_DISTANCE_LINES = 3
# The most changed constants whose importers are looked for, which keeps git's command line short.
_MAX_NAMES = 500
# The most unchanged files that are parsed. Each takes about 50 ms.
_MAX_IMPORTERS = 50
# The longest chain of files through which a constant is followed. Each step searches all files.
_MAX_IMPORT_DEPTH = 3


def check_changes(
    *revisions: str,
    staged: bool = False,
    paths: Sequence[str] = (),
    folder: FilePath = ".",
    mode: str | None = None,
    same: str | None = None,
    alphabet: AlphabetLike | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    max_states: int | None = DEFAULT_MAX_STATES,
) -> list[Change]:
    """Check each regex that changed in a git diff, and return a Change for each, by path and line.

    `revisions`, `staged` and `paths` select the diff as they do for `git diff`, run in `folder`.
    Source files and schemas are parsed, but never run; docs/diff.md lists the languages.

    Each pattern is compared in the way that the code uses it. If `mode` or `same` is given, every
    pattern is compared with those options instead; the other one defaults to "search" or "strings".
    `alphabet` restricts the inputs. `timeout` (in seconds) and `max_states` limit each comparison.

    Raises UsageError if an option is invalid or git fails.
    """
    return review_changes(
        Diff(revisions, staged, paths, folder), mode, same, alphabet, timeout, max_states
    ).changes


class Review(NamedTuple):
    """All that a diff has to report."""

    changes: list[Change]
    unchecked: dict[str, str]
    """The reason why a changed file was not checked, for each path that needs one."""


def review_changes(
    diff: Diff,
    mode: str | None,
    same: str | None,
    alphabet: AlphabetLike | None,
    timeout: float | None,
    max_states: int | None,
) -> Review:
    """Check `diff`. `check_changes` describes the other arguments."""
    options = DEFAULTS.updated(
        mode=mode or "search",
        same=same or "strings",
        alphabet=alphabet,
        timeout=timeout,
        max_states=max_states,
    )
    reviewer = _Reviewer(diff, options, bool(mode or same))
    changes = sorted(reviewer.changes(), key=lambda change: (change.path, change.line))
    return Review(changes, reviewer.unchecked)


class _Reviewer:
    """One run of `check_changes`."""

    def __init__(self, diff: Diff, options: Options, is_question_given: bool) -> None:
        self._diff = diff
        self._options = options
        self._is_question_given = is_question_given
        self._judgments: dict[object, Judgment] = {}
        self._old_paths: dict[str, str] = {}
        self._languages: dict[str, Language] = {}
        self._constants: dict[Language, dict[str, str]] = defaultdict(dict)
        """The path of the file that defines each changed constant."""
        self.unchecked: dict[str, str] = {}

    def changes(self) -> Iterator[Change]:
        """Yield every change, pairing patterns first within each file and then across files."""
        unpaired: dict[str, Pairing] = defaultdict(lambda: Pairing([], []))
        pairs: list[Pair] = []
        for file, review in self._file_reviews():
            yield from review.problems
            if review.unchecked_reason:
                self.unchecked[review.path] = review.unchecked_reason
            if file.old is not None:
                self._old_paths[review.path] = file.old.path
            # A file that was renamed to another kind has still lost its patterns.
            if language := review.language or (file.old and language_of(file.old.path)):
                self._languages[review.path] = language
                pairs += review.pairing.pairs
                unpaired[language.dialect].old += review.pairing.old
                unpaired[language.dialect].new += review.pairing.new
        for pool in unpaired.values():
            pairs += pool.across_files().pairs
            yield from self._report_unpaired(pool)
        new_patterns = [new for pool in unpaired.values() for new in pool.new]
        added = {(new.path, new.name, new.line) for new in new_patterns}
        for change in filter(None, map(self._compare, pairs)):
            yield _with_note_on_splitting(change, added)
        for old, new, uses in () if self._is_question_given else switched_uses(pairs, new_patterns):
            edit = PatternEdit(old, new, self._languages[new.path], (uses,))
            yield self._judged(edit, uses[1].line)

    def _file_reviews(self) -> Iterator[tuple[ChangedFile, FileReview]]:
        """Yield the changed files, and then those that may import a changed constant."""
        file_at = cache(self._diff.file_at)
        settings = read_settings(file_at(FILE_NAME, True) or b"")
        files = self._diff.files(lambda path: may_be_code(path) and not settings.is_excluded(path))
        for file in files:
            yield file, (review := review_file(file, settings.wrappers, file_at))
            if review.language and review.changed_constants:
                self._constants[review.language] |= dict.fromkeys(
                    review.changed_constants, review.path
                )
        seen = {file.new.path for file in files if file.new}
        for language in self._constants:
            importers = [
                (path, data)
                for path, data in self._files_with_constants(language, file_at).items()
                if path not in seen and not settings.is_excluded(path) and may_build_patterns(data)
            ]
            for path, data in importers[:_MAX_IMPORTERS]:
                file = ChangedFile(*[Version(path, partial(bytes, data))] * 2)
                yield file, review_file(file, settings.wrappers, file_at)
            for path, _ in importers[_MAX_IMPORTERS:]:
                self.unchecked[path] = "it mentions a changed constant, but so do too many files"

    def _files_with_constants(
        self, language: Language, file_at: Callable[[str, bool], bytes | None]
    ) -> dict[str, bytes]:
        """Return the files that mention a changed constant, or one that is built from it."""
        constants, found = self._constants[language], dict[str, bytes]()
        names = sorted(constants)[:_MAX_NAMES]
        for _ in range(_MAX_IMPORT_DEPTH):
            paths = self._diff.files_mentioning(names, language.extensions) if names else []
            derived: dict[str, str] = {}
            for path in paths:
                found[path] = file_at(path, True) or b""
                if len(found) <= _MAX_IMPORTERS:
                    derived |= dict.fromkeys(derived_constants(path, found[path], names), path)
            names = sorted(derived.keys() - constants.keys())[:_MAX_NAMES]
            constants |= {name: derived[name] for name in names}
        return found

    def _report_unpaired(self, pool: Pairing) -> Iterator[Change]:
        """Yield a Change for each pattern that was added or removed.

        A removed pattern is undecided if patterns were added to the same file, because any of those
        may be its replacement.
        """
        added_by_old_path = defaultdict(list)
        for new in pool.new:
            added_by_old_path[self._old_paths.get(new.path)].append(new)
            yield Change(new.path, new.line, new=new)
        for old in pool.old:
            if not (candidates := added_by_old_path[old.path]):
                yield Change(old.path, old.line, old)
                continue
            nearest = min(candidates, key=lambda new: abs(new.line - old.line))
            reason = (
                f"the pattern at old line {old.line} is gone, and no new one in this file is "
                "clearly its successor"
            )
            accepted = any(new.acceptances for new in candidates)
            judgment = Judgment(Undecided(reason))
            yield Change(nearest.path, nearest.line, old, None, judgment, None, accepted)

    def _compare(self, pair: Pair) -> Change | None:
        """Return the Change for a pair, or None if neither the pattern nor a use of it changed."""
        old, new = pair
        is_same = old.identity == new.identity
        edit = self._edit_of_uses(old, new) if is_same else self._edit_of_pattern(old, new)
        if is_same and not edit.uses:
            return self._change_to_unreadable(old, new) if new.unreadable else None
        return self._judged(edit, edit.uses[0][1].line if is_same else new.line)

    def _change_to_unreadable(self, old: Occurrence, new: Occurrence) -> Change | None:
        """Return a Change for an unreadable pattern that seems unchanged, if it needs one.

        It may have a changed constant whose import was not followed, or be built in a new way.
        """
        language = self._languages[new.path]
        constants = self._constants.get(language, {})
        for name in re.findall(r"\b_?[A-Z][A-Z0-9_]*\b", as_text(new.source)):
            if constants.get(name, new.path) != new.path:
                reason = f"it is built from {name}, which changed in {escape(constants[name])}"
                return Change(new.path, new.line, old, new, Judgment(Undecided(reason)))
        if old.source == new.source or not new.edited_lines:
            return None
        judgment = judge_same_pieces(PatternEdit(old, new, language, (), True), self._options)
        return Change(new.path, new.line, old, new, judgment, False) if judgment else None

    def _judged(self, edit: PatternEdit, line: int) -> Change:
        """Return the Change that reports the judgment on `edit` at `line`."""
        old, new = edit.old, edit.new
        # Cache the judgment, because built and minified copies of a file repeat its changes.
        # The key must cover everything that `judge` reads: edit[2:] is all but the occurrences.
        key = (old.identity, new.identity, old.assumption, new.assumption, repr(edit[2:]))
        if key not in self._judgments:
            self._judgments[key] = judge(edit, self._options)
        # Only a new comment counts: one that was already there accepted an earlier change.
        accepted = bool(set(new.acceptances) - set(old.acceptances))
        return Change(new.path, line, old, new, self._judgments[key], not edit.escapes, accepted)

    def _edit_of_uses(self, old: Occurrence, new: Occurrence) -> PatternEdit:
        """Return the edit of an unchanged pattern, which has only the uses that changed."""
        pairs = [] if self._is_question_given else paired_uses(old.use().uses, new.use().uses)
        return PatternEdit(
            old, new, self._languages[new.path], tuple(p for p in pairs if is_edited(*p))
        )

    def _edit_of_pattern(self, old: Occurrence, new: Occurrence) -> PatternEdit:
        """Return the edit of a changed pattern, with all the uses for which it must be checked."""
        language = self._languages[new.path]
        if self._is_question_given:
            use = Use(Application(self._options.mode), GroupsRead(self._options.same, None))
            return PatternEdit(old, new, language, ((use, use),))
        before, after = old.use(), new.use()

        def is_used_elsewhere(names: tuple[str, ...]) -> bool:
            extensions = language.extensions
            return any(self._diff.is_mentioned_elsewhere(n, new.path, extensions) for n in names)

        escapes_as_text = (
            before.escapes_as_text
            or after.escapes_as_text
            or is_used_elsewhere(after.shared_text_names)
        )
        escapes = (
            escapes_as_text
            or before.escapes
            or after.escapes
            or is_used_elsewhere(after.shared_names)
        )
        names = after.shared_names + after.shared_text_names
        is_public = not escapes and any(not name.startswith("_") for name in names)
        uses = tuple(paired_uses(before.uses, after.uses))
        return PatternEdit(old, new, language, uses, escapes, escapes_as_text, is_public)


def _with_note_on_splitting(change: Change, added: set[tuple[str, str, int]]) -> Change:
    """Add a `split` note if the pattern lost strings and one was added nearby under its name."""
    new, judgment = change.new, change.finding
    if new and judgment and judgment.direction and judgment.direction.lost is not None:
        for line in range(
            new.line - _MAX_SPLIT_DISTANCE_LINES, new.line + _MAX_SPLIT_DISTANCE_LINES + 1
        ):
            if (new.path, new.name, line) in added:
                note = Note(
                    "split", f"the new pattern at line {line} may match the strings that were lost"
                )
                return replace(change, finding=replace(judgment, notes=[*judgment.notes, note]))
    return change
