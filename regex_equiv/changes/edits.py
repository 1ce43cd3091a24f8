"""The record of one change that is to be judged."""

from collections.abc import Hashable
from typing import NamedTuple

from ..sources.languages import Language
from ..sources.occurrences import Occurrence
from .use_pairing import UsePair


class PatternEdit(NamedTuple):
    """An old pattern, the new one that replaces it, and the uses for which they must agree."""

    old: Occurrence
    new: Occurrence
    language: Language
    uses: tuple[UsePair, ...]
    escapes: bool = False
    """Whether the pattern changed and has further uses that could not be followed."""
    escapes_as_text: bool = False
    """Whether one of those further uses gets the pattern as a string."""
    is_public: bool = False
    """Whether all uses were followed, but code outside the repository could add others."""
    remark: str = ""

    @property
    def key(self) -> Hashable:
        """Return a key that is equal for two edits if they get the same judgment."""
        sides = [
            (each.identity, each.assumption, each.is_loose, each.is_open)
            for each in (self.old, self.new)
        ]
        circumstances = self.escapes, self.escapes_as_text, self.is_public, self.remark
        return *sides, self.language, self.uses, circumstances
