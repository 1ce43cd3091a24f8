"""The text report on a list of rules."""

from collections import Counter
from collections.abc import Iterator

from ..results import Note
from ..results.report import brief
from ..text import as_text, counted, shorten
from .analysis import Rule, Text

_MAX_OVERLAPS_SHOWN = 3


def common_notes(rules: list[Rule]) -> set[Note]:
    """Return the notes that all of several rules have, such as one about the alphabet."""
    return set.intersection(*(set(rule.notes) for rule in rules)) if len(rules) > 1 else set()


def rule_lines(rule: Rule, labels: list[str], shows_all: bool, omitted: set[Note]) -> Iterator[str]:
    """Yield the lines about one rule, without the `omitted` notes. `labels` names each rule."""

    def describe_input(text: Text, index: int) -> str:
        return brief(text) + (f" after {brief(rule.after[index])}" if index in rule.after else "")

    yield labels[rule.index] + (f"  {shorten(as_text(rule.side.pattern))}" if rule.side else "")
    if isinstance(rule.example, str | bytes):
        yield f"  wins on {describe_input(rule.example, rule.index)}"
    elif rule.error is not None:
        yield f"  {rule.outcome}: {rule.error}".replace("\n", "\n  ")
    elif rule.duplicate_of is not None:
        yield f"  dead: a duplicate of {labels[rule.duplicate_of]}"
    elif rule.shadowed_by:
        yield f"  dead: shadowed by {' and '.join(labels[index] for index in rule.shadowed_by)}"
    else:
        yield "  dead: it matches nothing in this mode"
    # Overlaps with the rules that shadow this rule come first.
    overlaps = sorted(rule.overlaps.items(), key=lambda item: item[0] not in rule.shadowed_by)
    limit = None if shows_all else _MAX_OVERLAPS_SHOWN
    for index, text in overlaps[:limit]:
        yield f"  loses {describe_input(text, index)} to {labels[index]}"
    if limit and overlaps[limit:]:
        yield f"  and overlaps {len(overlaps) - limit:,} more; --all lists them"
    for index, reason in list(rule.undecided.items())[:limit]:
        yield f"  undecided against {labels[index]}: {reason.partition(chr(10))[0]}"
    if limit and len(rule.undecided) > limit:
        yield f"  and against {len(rule.undecided) - limit:,} more"
    yield from (f"  note: {note.text}" for note in rule.notes if note not in omitted)


def summary(rules: list[Rule], question: str) -> str:
    """Return the report's last line: the counts of dead rules, overlaps and undecided pairs."""
    outcomes = Counter(rule.outcome for rule in rules)
    parts = [f"{outcomes['dead']:,} dead"]
    parts += (f"{outcomes[kind]:,} {kind}" for kind in ("bad", "undecided") if outcomes[kind])
    parts.append(counted(sum(len(rule.overlaps) for rule in rules), "overlap"))
    if pairs := sum(len(rule.undecided) for rule in rules):
        parts.append(f"{counted(pairs, 'pair')} undecided")
    return f"{counted(len(rules), 'rule')} ({question}): {', '.join(parts)}"
