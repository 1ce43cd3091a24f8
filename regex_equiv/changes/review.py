"""Find, pair and judge the patterns that changed between two states of a repository."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..errors import FileError, Undecided
from ..options import DEFAULTS, AlphabetLike, Options
from ..results import Note
from ..runtime.budget import DEFAULT_MAX_STATES
from ..runtime.files import FilePath
from .checks import change_of_mode
from .git import ChangedFile, Diff, Version
from .judging import Change, Judgment, PatternEdit, judge
from .languages import Language, language_of
from .occurrences import Application, FileScan, GroupsRead, Occurrence, Unreadable
from .pairing import Pair, Pairing

DEFAULT_TIMEOUT = 5.0
_MAX_SPLIT_DISTANCE_LINES = 3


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
    Python, JavaScript, TypeScript and Java files are parsed, but never run.

    Each pattern is compared in the way that the code uses it. If `mode` or `same` is given, every
    pattern is compared with those options instead; the other one defaults to "search" or "strings".
    `alphabet` restricts the inputs. `timeout` (in seconds) and `max_states` limit each comparison.

    Raises UsageError if an option is invalid or git fails.
    """
    options = DEFAULTS.updated(
        mode=mode or "search",
        same=same or "strings",
        alphabet=alphabet,
        timeout=timeout,
        max_states=max_states,
    )
    review = _Review(Diff(revisions, staged, paths, folder), options, bool(mode or same))
    return sorted(review.changes(), key=lambda change: (change.path, change.line))


class _Review:
    """One run of `check_changes`."""

    def __init__(self, diff: Diff, options: Options, is_question_given: bool) -> None:
        self._diff = diff
        self._options = options
        self._is_question_given = is_question_given
        self._judgments: dict[object, Judgment] = {}
        self._old_paths: dict[str, str] = {}

    def changes(self) -> Iterator[Change]:
        """Yield every change, pairing patterns first within each file and then across files."""
        unpaired: dict[str, Pairing] = defaultdict(lambda: Pairing([], []))
        pairs: list[Pair] = []
        for file in self._diff.files(language_of):
            pairing, problems = self._pair_within_file(file)
            yield from problems
            pairs += pairing.pairs
            for occurrence in (*pairing.old, *pairing.new):
                pool = unpaired[_language(occurrence).dialect]
                (pool.old if occurrence in pairing.old else pool.new).append(occurrence)
        for pool in unpaired.values():
            pairs += pool.across_files().pairs
            yield from self._report_unpaired(pool)
        added = {(new.path, new.name, new.line) for pool in unpaired.values() for new in pool.new}
        for change in filter(None, map(self._compare, pairs)):
            yield _with_note_on_splitting(change, added)

    def _pair_within_file(self, file: ChangedFile) -> tuple[Pairing, list[Change]]:
        """Return the pairing of a file's patterns, and a Change if any of it is unreadable."""
        path = next((version.path for version in reversed(file) if version), "")
        if file.old is not None:
            self._old_paths[path] = file.old.path
        scans = []
        for side, version in zip(("old", "new"), file, strict=True):
            try:
                scans.append(_scan(version))
            except (Unreadable, FileError) as error:
                if file.new is None:
                    return Pairing([], []), []
                problem = Undecided(f"the {side} version of the file cannot be read: {error}")
                return Pairing([], []), [Change(path, 1, finding=Judgment(problem))]
        old, new = scans
        error_lines = [
            line for text, line in new.syntax_errors.items() if text not in old.syntax_errors
        ]
        problem = Undecided("the code here does not parse, and may hide a pattern")
        return Pairing(old.occurrences, new.occurrences).within_a_file(), [
            Change(path, line, finding=Judgment(problem)) for line in error_lines[:1]
        ]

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
        """Return the Change for a pair, or None if neither the pattern nor its mode changed."""
        old, new = pair
        language = _language(new)
        if old.identity == new.identity:
            # In a language with fullmatch, a different call can change what the same pattern does.
            if new.unreadable or self._is_question_given or "fullmatch" not in language.modes:
                return None
            before, after = old.use().uses, new.use().uses
            if not (before and after and change_of_mode(before, after)):
                return None
        edit = self._edit_of(old, new, language)
        if old.identity == new.identity and edit.uses is None:
            return None
        # Cache the judgment, because built and minified copies of a file repeat its changes.
        # The key must cover everything that `judge` reads: edit[2:] is all but the occurrences.
        key = old.identity, new.identity, old.assumption, new.assumption, repr(edit[2:])
        if key not in self._judgments:
            self._judgments[key] = judge(edit, self._options)
        # Only a new comment counts: one that was already there accepted an earlier change.
        accepted = bool(set(new.acceptances) - set(old.acceptances))
        is_visible = edit.uses is not None
        return Change(new.path, new.line, old, new, self._judgments[key], is_visible, accepted)

    def _edit_of(self, old: Occurrence, new: Occurrence, language: Language) -> PatternEdit:
        """Return the pair together with the uses for which it must be checked."""
        if self._is_question_given:
            uses = {Application(self._options.mode): GroupsRead(self._options.same, None)}
            return PatternEdit(old, new, language, (uses, uses), False)
        before, after = old.use(), new.use()
        if not (before.uses and after.uses) or any(
            self._diff.is_mentioned_elsewhere(name, new.path, language.extensions)
            for name in after.shared_names
        ):
            return PatternEdit(old, new, language, None, False)
        is_public = any(not name.startswith("_") for name in after.shared_names)
        return PatternEdit(old, new, language, (before.uses, after.uses), is_public)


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


def _language(occurrence: Occurrence) -> Language:
    language = language_of(occurrence.path)
    assert language is not None
    return language


def _scan(version: Version | None) -> FileScan:
    """Return the patterns in one version of a file, sorted by line."""
    language = version and language_of(version.path)
    if version is None or language is None:
        return FileScan([])
    scan = language.read(version.content(), version.path)
    scan.occurrences.sort(key=lambda occurrence: occurrence.line)
    for occurrence in scan.occurrences:
        occurrence.path = version.path
    return scan
