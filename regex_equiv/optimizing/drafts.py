"""A pattern's text together with the edits that have been made to it."""

from typing import NamedTuple

from .proposals import Proposal
from .result import Edit


class Draft(NamedTuple):
    """The text `original` with `edits`, which are in order and do not overlap."""

    original: str
    edits: tuple[Edit, ...] = ()
    repeats_a_group: bool = False
    """Whether a proposal has made the pattern repeat a group for each character."""

    @property
    def text(self) -> str:
        """Return the edited text."""
        parts: list[str] = []
        position = 0
        for edit in self.edits:
            parts += self.original[position : edit.span[0]], edit.new
            position = edit.span[1]
        return "".join(parts) + self.original[position:]

    def current_spans(self) -> list[tuple[int, int]]:
        """Return the span of each edit's new text in the edited text."""
        spans, shift = [], 0
        for edit in self.edits:
            start = edit.span[0] + shift
            spans.append((start, start + len(edit.new)))
            shift += len(edit.new) - len(edit.old)
        return spans

    def original_position(self, position: int) -> int:
        """Return the place in the original text of a position, or of the edit that it is in."""
        shift = 0
        for edit, (start, end) in zip(self.edits, self.current_spans(), strict=True):
            if position < end:
                return edit.span[0] if position >= start else position - shift
            shift = end - edit.span[1]
        return position - shift

    def with_proposal(self, proposal: Proposal) -> "Draft":
        """Return this draft with one more edit. Edits that it overlaps are merged into it."""
        (start, end), text, spans = proposal.span, self.text, self.current_spans()
        before = [i for i, span in enumerate(spans) if span[1] <= start]
        merged = [i for i, span in enumerate(spans) if span[1] > start and span[0] < end]
        first = min([start, *(spans[index][0] for index in merged)])
        last = max([end, *(spans[index][1] for index in merged)])
        shifts = [len(edit.new) - len(edit.old) for edit in self.edits]
        count = len(before) + len(merged)
        span = first - sum(shifts[: len(before)]), last - sum(shifts[:count])
        reasons = [part for index in merged for part in self.edits[index].reason.split("; ")]
        edit = Edit(
            span,
            self.original[span[0] : span[1]],
            text[first:start] + proposal.text + text[end:last],
            "; ".join(dict.fromkeys([*reasons, proposal.reason])),
        )
        edits = (*self.edits[: len(before)], edit, *self.edits[count:])
        return Draft(self.original, edits, self.repeats_a_group or proposal.repeats_a_group)

    def without(self, edit: Edit) -> "Draft":
        """Return this draft with one edit undone."""
        return self._replace(edits=tuple(other for other in self.edits if other is not edit))
