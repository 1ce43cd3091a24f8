"""From two states of a repository to a verdict on each pattern that changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..errors import FileError, Undecided
from ..options import DEFAULTS, AlphabetLike, Options
from ..results import Note
from ..runtime.budget import DEFAULT_MAX_STATES
from ..runtime.files import FilePath
from .git import ChangedFile, Diff, Version
from .judging import Case, Change, Finding, judged
from .languages import Language, language_of
from .occurrences import Application, Findings, Occurrence, Reads, Unreadable
from .pairing import Pair, Pairing
from .questioning import change_of_mode

DEFAULT_TIMEOUT = 5.0
_LINES_BESIDE = 3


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
    """Check what `git diff` in `folder` would show. The limits are for each comparison.

    `mode` and `same` take the place of the question that each pattern's use implies.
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
    def __init__(self, diff: Diff, options: Options, is_question_given: bool) -> None:
        self._diff = diff
        self._options = options
        self._is_question_given = is_question_given
        self._known: dict[object, Finding] = {}
        self._old_paths: dict[str, str] = {}

    def changes(self) -> Iterator[Change]:
        left_over: dict[str, Pairing] = defaultdict(lambda: Pairing([], []))
        pairs: list[Pair] = []
        for file in self._diff.files(language_of):
            pairing, problems = self._paired(file)
            yield from problems
            pairs += pairing.pairs
            for occurrence in (*pairing.old, *pairing.new):
                pool = left_over[_language(occurrence).dialect]
                (pool.old if occurrence in pairing.old else pool.new).append(occurrence)
        for pool in left_over.values():
            pairs += pool.across_files().pairs
            yield from self._unpaired(pool)
        added = {(new.path, new.name, new.line) for pool in left_over.values() for new in pool.new}
        for change in filter(None, map(self._compared, pairs)):
            yield _with_note_on_splitting(change, added)

    def _paired(self, file: ChangedFile) -> tuple[Pairing, list[Change]]:
        """Its patterns, and the parts of it that cannot be read."""
        path = next((version.path for version in reversed(file) if version), "")
        if file.old is not None:
            self._old_paths[path] = file.old.path
        sides = []
        for age, version in zip(("old", "new"), file, strict=True):
            try:
                sides.append(_findings(version))
            except (Unreadable, FileError) as error:
                if file.new is None:
                    return Pairing([], []), []
                problem = Undecided(f"the {age} version of the file cannot be read: {error}")
                return Pairing([], []), [Change(path, 1, finding=Finding(problem))]
        old, new = sides
        gaps = [line for text, line in new.gaps.items() if text not in old.gaps]
        problem = Undecided("the code here does not parse, and may hide a pattern")
        return Pairing(old.occurrences, new.occurrences).within_a_file(), [
            Change(path, line, finding=Finding(problem)) for line in gaps[:1]
        ]

    def _unpaired(self, pool: Pairing) -> Iterator[Change]:
        """One that goes while others come to the same file may have become any of them."""
        heirs = defaultdict(list)
        for new in pool.new:
            heirs[self._old_paths.get(new.path)].append(new)
            yield Change(new.path, new.line, new=new)
        for old in pool.old:
            if not (candidates := heirs[old.path]):
                yield Change(old.path, old.line, old)
                continue
            nearest = min(candidates, key=lambda new: abs(new.line - old.line))
            reason = (
                f"the pattern at old line {old.line} is gone, and no new one in this file is "
                "clearly its successor"
            )
            accepted = any(new.acceptances for new in candidates)
            finding = Finding(Undecided(reason))
            yield Change(nearest.path, nearest.line, old, None, finding, None, accepted)

    def _compared(self, pair: Pair) -> Change | None:
        old, new = pair
        language = _language(new)
        if old.identity == new.identity:
            # Where whole strings can be asked for, the call alone can change what matches.
            if new.unreadable or self._is_question_given or "fullmatch" not in language.modes:
                return None
            before, after = old.use().asks, new.use().asks
            if not (before and after and change_of_mode(before, after)):
                return None
        case = self._case(old, new, language)
        if old.identity == new.identity and case.asks is None:
            return None
        # Built and minified copies of a file repeat its changes.
        key = old.identity, new.identity, old.assumption, new.assumption, repr(case[2:])
        if key not in self._known:
            self._known[key] = judged(case, self._options)
        # A comment that was there before has accepted an earlier change.
        accepted = bool(set(new.acceptances) - set(old.acceptances))
        is_visible = case.asks is not None
        return Change(new.path, new.line, old, new, self._known[key], is_visible, accepted)

    def _case(self, old: Occurrence, new: Occurrence, language: Language) -> Case:
        if self._is_question_given:
            asks = {Application(self._options.mode): Reads(self._options.same, None)}
            return Case(old, new, language, (asks, asks), False)
        before, after = old.use(), new.use()
        if not (before.asks and after.asks) or any(
            self._diff.is_mentioned_elsewhere(name, new.path, language.extensions)
            for name in after.shared_names
        ):
            return Case(old, new, language, None, False)
        is_public = any(not name.startswith("_") for name in after.shared_names)
        return Case(old, new, language, (before.asks, after.asks), is_public)


def _with_note_on_splitting(change: Change, added: set[tuple[str, str, int]]) -> Change:
    new, finding = change.new, change.finding
    if new and finding and finding.direction and finding.direction.lost is not None:
        for line in range(new.line - _LINES_BESIDE, new.line + _LINES_BESIDE + 1):
            if (new.path, new.name, line) in added:
                note = Note("split", f"the new pattern at line {line} may have taken over a part")
                return replace(change, finding=replace(finding, notes=[*finding.notes, note]))
    return change


def _language(occurrence: Occurrence) -> Language:
    language = language_of(occurrence.path)
    assert language is not None
    return language


def _findings(version: Version | None) -> Findings:
    language = version and language_of(version.path)
    if version is None or language is None:
        return Findings([])
    findings = language.read(version.content(), version.path)
    findings.occurrences.sort(key=lambda occurrence: occurrence.line)
    for occurrence in findings.occurrences:
        occurrence.path = version.path
    return findings
