"""Find, pair and judge the patterns that changed between two states of a repository."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..errors import Undecided
from ..options import DEFAULTS, AlphabetLike, Options
from ..results import Note
from ..runtime.budget import DEFAULT_MAX_STATES
from ..runtime.files import FilePath
from ..sources.languages import Language, language_of
from ..sources.occurrences import Occurrence
from ..sources.resemblance import STRING, has_group_reference
from ..sources.uses import Application, GroupsRead, Use
from ..text import escape
from .checks import is_edited, is_plainly_edited
from .edits import PatternEdit
from .files import FileReview, may_be_code, review_file
from .git import ChangedFile, Diff, Snapshot, Version
from .importers import derived_constants, may_build_patterns
from .judging import Change, Judgment, judge, judge_same_pieces
from .pairing import Pair, Pairing
from .settings import FILE_NAME, read_settings
from .switches import Switch, switched_uses
from .use_pairing import paired_uses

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
        self._sides = Snapshot(diff, is_new=False), Snapshot(diff, is_new=True)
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
        switches: list[Switch] = []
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
                switches += review.switches
                yield from filter(None, map(self._compare_unlinked, review.unlinked))
                pool = unpaired[language.dialect]
                pool.old += (each for each in review.pairing.old if not each.is_auxiliary)
                pool.new += (each for each in review.pairing.new if not each.is_auxiliary)
        for pool in unpaired.values():
            pairs += pool.across_files().pairs
            yield from self._report_unpaired(pool, pairs)
        new_patterns = [new for pool in unpaired.values() for new in pool.new]
        added = {(new.path, new.name, new.line) for new in new_patterns}
        for change in filter(None, map(self._compare, pairs)):
            yield _with_note_on_splitting(change, added)
        if not self._is_question_given:
            switches += switched_uses(pairs, new_patterns)
        # A switch can be found both by its place and by its call.
        distinct = {(each.old, each.new, each.line): each for each in switches}
        yield from map(self._compare_switch, distinct.values())

    def _file_reviews(self) -> Iterator[tuple[ChangedFile, FileReview]]:
        """Yield the changed files, and then those that may import a changed constant."""
        settings = read_settings(self._sides[1].read(FILE_NAME) or b"")
        files = self._diff.files(lambda path: may_be_code(path) and not settings.is_excluded(path))
        for file in files:
            yield file, (review := review_file(file, settings.wrappers, self._sides))
            if review.language and review.changed_constants:
                self._constants[review.language] |= dict.fromkeys(
                    review.changed_constants, review.path
                )
        seen = {file.new.path for file in files if file.new}
        for language in self._constants:
            importers = [
                (path, data)
                for path, data in self._files_with_constants(language).items()
                if path not in seen and not settings.is_excluded(path) and may_build_patterns(data)
            ]
            for path, data in importers[:_MAX_IMPORTERS]:
                file = ChangedFile(*[Version(path, partial(bytes, data))] * 2)
                yield file, review_file(file, settings.wrappers, self._sides)
            for path, _ in importers[_MAX_IMPORTERS:]:
                self.unchecked[path] = "it mentions a changed constant, but so do too many files"

    def _files_with_constants(self, language: Language) -> dict[str, bytes]:
        """Return the files that mention a changed constant, or one that is built from it."""
        constants, found = self._constants[language], dict[str, bytes]()
        names = sorted(constants)[:_MAX_NAMES]
        for _ in range(_MAX_IMPORT_DEPTH):
            if not names:
                break
            paths = self._diff.files_mentioning(names, language.extensions, True, in_paths=True)
            derived: dict[str, str] = {}
            for path in paths:
                found[path] = self._sides[1].read(path) or b""
                if len(found) <= _MAX_IMPORTERS:
                    derived |= dict.fromkeys(derived_constants(path, found[path], names), path)
            names = sorted(derived.keys() - constants.keys())[:_MAX_NAMES]
            constants |= {name: derived[name] for name in names}
        return found

    def _report_unpaired(self, pool: Pairing, pairs: list[Pair]) -> Iterator[Change]:
        """Yield a Change for each pattern that was added or removed.

        A removed pattern is undecided if patterns were added to the same file, because any of those
        may be its replacement. So is a text that an existing call now gets, or no longer gets,
        under some condition.
        """
        old_calls, new_calls = (
            {(pair[side].path, use.line) for pair in pairs for use in pair[side].usage.uses}
            for side in (0, 1)
        )
        added_by_old_path = defaultdict(list)
        for new in pool.new:
            added_by_old_path[self._old_paths.get(new.path)].append(new)
            finding = _conditional_text(new, new_calls, "can now also get")
            accepted = bool(finding and new.acceptances)
            yield Change(new.path, new.line, new=new, finding=finding, accepted=accepted)
        for old in pool.old:
            if finding := _conditional_text(old, old_calls, "no longer gets"):
                yield Change(old.path, old.line, old, None, finding)
                continue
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
        if old.is_doubtful and new.is_doubtful:
            return None
        is_same = old.identity == new.identity
        edit = self._edit_of_uses(old, new) if is_same else self._edit_of_pattern(old, new)
        if is_same and not edit.uses and _may_have_new_template(old, new):
            reason = "its row has changed, and may have the template, which could not be followed"
            finding = Judgment(Undecided(reason))
            return Change(new.path, new.line, old, new, finding, accepted=_is_accepted(old, new))
        if is_same and not edit.uses:
            return self._change_to_unreadable(old, new) if new.unreadable else None
        if not edit.uses and not edit.escapes:
            return None  # It is only a part of other patterns, which are compared themselves.
        if is_same and new.unreadable and new.is_auxiliary:
            return None  # The patterns that it stands for have the same uses.
        use = edit.uses[0][1] if is_same else None
        return self._judged(edit, use.line if use and not use.path else new.line)

    def _compare_switch(self, switch: Switch) -> Change:
        old, new, uses, line, remark = switch
        if self._is_question_given:
            edit = self._edit_of_pattern(old, new)
        else:
            edit = PatternEdit(old, new, self._languages[new.path], uses, escapes=not uses)
        return self._judged(edit._replace(remark=remark), line)

    def _compare_unlinked(self, pair: Pair) -> Change | None:
        """Return the Change for calls whose pattern is not in their file, if they changed."""
        old, new = pair
        edited = self._edit_of_uses(old, new).uses
        if not edited and old.code == new.code:
            return None
        before, after = (each.in_repository and each.in_repository() for each in pair)
        if before and after:
            edit = self._edit_of_uses(before, after)
            if before.identity != after.identity:
                uses = paired_uses(before.usage.uses, after.usage.uses)
                edit = edit._replace(uses=tuple(uses))
            return self._judged(edit, edit.uses[0][1].line) if edit.uses else None
        use = next((after for before, after in edited if is_plainly_edited(before, after)), None)
        if use is None:
            return None
        reason = "this looks like a changed call on a regex, but its pattern was not found"
        finding = Judgment(Undecided(reason))
        return Change(new.path, use.line, finding=finding, accepted=_is_accepted(old, new))

    def _change_to_unreadable(self, old: Occurrence, new: Occurrence) -> Change | None:
        """Return a Change for an unreadable pattern that seems unchanged, if it needs one.

        It may have a changed constant whose import was not followed, or be built in a new way.
        """
        language = self._languages[new.path]
        constants = self._constants.get(language, {})
        for name in re.findall(r"\b_?[A-Z][A-Z0-9_]*\b", new.code):
            if constants.get(name, new.path) != new.path:
                reason = f"it is built from {name}, which changed in {escape(constants[name])}"
                return Change(new.path, new.line, old, new, Judgment(Undecided(reason)))
        if old.code == new.code or not new.edited_lines:
            return None
        judgment = judge_same_pieces(PatternEdit(old, new, language, (), True), self._options)
        return Change(new.path, new.line, old, new, judgment, False) if judgment else None

    def _judged(self, edit: PatternEdit, line: int) -> Change:
        """Return the Change that reports the judgment on `edit` at `line`."""
        old, new = edit.old, edit.new
        # Cache the judgment, because built and minified copies of a file repeat its changes.
        if (key := edit.key) not in self._judgments:
            self._judgments[key] = judge(edit, self._options)
        accepted = _is_accepted(old, new)
        return Change(new.path, line, old, new, self._judgments[key], not edit.escapes, accepted)

    def _edit_of_uses(self, old: Occurrence, new: Occurrence) -> PatternEdit:
        """Return the edit of an unchanged pattern, which has only the uses that changed."""
        language = self._languages[new.path]
        if self._is_question_given:
            return PatternEdit(old, new, language, ())
        if self._old_paths.get(new.path) != old.path:
            old, new = _with_uses_everywhere(old), _with_uses_everywhere(new)
        pairs = paired_uses(old.usage.uses, new.usage.uses)
        return PatternEdit(old, new, language, tuple(pair for pair in pairs if is_edited(*pair)))

    def _edit_of_pattern(self, old: Occurrence, new: Occurrence) -> PatternEdit:
        """Return the edit of a changed pattern, with all the uses for which it must be checked."""
        language = self._languages[new.path]
        if self._is_question_given:
            use = Use(Application(self._options.mode), GroupsRead(self._options.same, None))
            return PatternEdit(old, new, language, ((use, use),))
        old_escapes = old.usage.escapes
        old, new = _with_uses_everywhere(old), _with_uses_everywhere(new)
        before, after = old.usage, new.usage
        mentioning = (
            path
            for name in after.shared_text_names
            for path in self._sides[1].files_mentioning(name.lstrip("$"), language.extensions)
        )
        is_text_used_elsewhere = any(path != new.path for path in mentioning)
        escapes_as_text = before.escapes_as_text or after.escapes_as_text or is_text_used_elsewhere
        has_unseen_users = after.is_exported or bool(after.shared_names and not after.uses)
        escapes = escapes_as_text or old_escapes or after.escapes or has_unseen_users
        names = after.shared_names + after.shared_text_names
        is_public = not escapes and any(not name.startswith("_") for name in names)
        uses = tuple(paired_uses(before.uses, after.uses))
        return PatternEdit(old, new, language, uses, escapes, escapes_as_text, is_public)


def _is_accepted(old: Occurrence, new: Occurrence) -> bool:
    """Return True if there is a new acceptance. One that was already there was for another edit."""
    return bool(set(new.acceptances) - set(old.acceptances))


def _may_have_new_template(old: Occurrence, new: Occurrence) -> bool:
    """Return True if another string in the row of a pattern changed, and may be its template."""
    before, after = (set(STRING.findall(each.companions)) for each in (old, new))
    if not (before - after and after - before):
        return False
    uses = [use for use in new.usage.uses if use.is_substitution]
    if any(use.arguments.startswith("template") and not use.groups_read.templates for use in uses):
        return True
    is_unfollowed = new.usage.escapes and not uses
    return is_unfollowed and any(has_group_reference(text) for _, text in before ^ after)


def _with_uses_everywhere(pattern: Occurrence) -> Occurrence:
    """Return `pattern` with the uses that other files of its repository have.

    If one of those uses is unsupported, the result is unreadable.
    """
    found = pattern.in_repository and pattern.in_repository()
    if not found:
        return pattern
    usage = found.usage
    # The uses in its own file have had their renamed variables adjusted.
    others = tuple(use for use in usage.uses if use.path)
    if len(usage.uses) - len(others) == len(pattern.usage.uses):
        usage = usage._replace(uses=pattern.usage.uses + others)
    return replace(pattern, usage=usage, unreadable=pattern.unreadable or found.unreadable)


def _conditional_text(
    pattern: Occurrence, calls: set[tuple[str, int]], phrase: str
) -> Judgment | None:
    """Return a judgment if `pattern` is a text that one of `calls` gets under a condition."""
    for use in pattern.usage.uses if pattern.is_conditional else ():
        if (pattern.path, use.line) in calls:
            return Judgment(Undecided(f"the call at line {use.line} {phrase} this pattern"))
    return None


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
