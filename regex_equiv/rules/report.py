"""The text report on a list of rules."""

from collections import Counter
from collections.abc import Iterator

from ..results import Note
from ..results.report import brief
from ..text import as_text, counted, shorten
from .analysis import Rule, Text

_MAX_OVERLAPS_SHOWN = 3
_MAX_RULES_IN_SUMMARY = 5
_OUTCOME_ORDER = ("dead", "bad", "undecided", "live")


def findings(rules: list[Rule], labels: list[str], shows_all: bool) -> Iterator[str]:
    """Yield the report without its last line: dead rules first, and a summary of overlaps last."""
    common = common_notes(rules)
    for rule in sorted(
        rules, key=lambda rule: (_OUTCOME_ORDER.index(rule.outcome), not rule.exponential)
    ):
        has_finding = rule.outcome != "live" or rule.exponential or rule.undecided
        if shows_all or has_finding or not common.issuperset(rule.notes):
            yield from rule_lines(rule, labels, shows_all, common)
    if not shows_all:
        overlapping = [rule for rule in rules if rule.outcome == "live" and rule.overlaps]
        yield from _overlap_summary(overlapping, labels)
    yield from (f"note: for every rule, {note.text}" for note in sorted(common))


def _overlap_summary(rules: list[Rule], labels: list[str]) -> Iterator[str]:
    """Yield the number of `rules`, and one overlap for those that have the most."""
    if rules:
        yield f"overlaps, in {counted(len(rules), 'live rule')}; --all lists them:"
    for rule in sorted(rules, key=lambda rule: -len(rule.overlaps))[:_MAX_RULES_IN_SUMMARY]:
        (index, text), *rest = rule.overlaps.items()
        more = f", and overlaps {len(rest):,} more" if rest else ""
        yield f"  {labels[rule.index]} loses {_input(rule, text, index)} to {labels[index]}{more}"
    if rules[_MAX_RULES_IN_SUMMARY:]:
        yield f"  and {counted(len(rules) - _MAX_RULES_IN_SUMMARY, 'more rule')}"


def _input(rule: Rule, text: Text, index: int) -> str:
    """Return an input of `rule` with the text that must precede it, which is stored at `index`."""
    return brief(text) + (f" after {brief(rule.after[index])}" if index in rule.after else "")


def common_notes(rules: list[Rule]) -> set[Note]:
    """Return the notes that all of several rules have, such as one about the alphabet."""
    return set.intersection(*(set(rule.notes) for rule in rules)) if len(rules) > 1 else set()


def rule_lines(rule: Rule, labels: list[str], shows_all: bool, omitted: set[Note]) -> Iterator[str]:
    """Yield the lines about one rule, without the `omitted` notes. `labels` names each rule."""
    yield labels[rule.index] + (f"  {shorten(as_text(rule.side.pattern))}" if rule.side else "")
    if isinstance(rule.example, str | bytes):
        yield f"  wins on {_input(rule, rule.example, rule.index)}"
    elif rule.error is not None:
        yield f"  {rule.outcome}: {rule.error}".replace("\n", "\n  ")
    elif rule.duplicate_of is not None:
        yield f"  dead: a duplicate of {labels[rule.duplicate_of]}"
    elif rule.shadowed_by:
        yield f"  dead: shadowed by {' and '.join(labels[index] for index in rule.shadowed_by)}"
    else:
        yield "  dead: it matches nothing in this mode"
    if rule.exponential:
        yield f"  exponential time, on {rule.exponential.slow_expression}"
    if rule.time_undecided and shows_all:
        yield f"  time undecided: {rule.time_undecided.partition(chr(10))[0]}"
    # Overlaps with the rules that shadow this rule come first.
    overlaps = sorted(rule.overlaps.items(), key=lambda item: item[0] not in rule.shadowed_by)
    limit = None if shows_all else _MAX_OVERLAPS_SHOWN
    shown = overlaps if shows_all else [item for item in overlaps if item[0] in rule.shadowed_by]
    for index, text in shown[:limit]:
        yield f"  loses {_input(rule, text, index)} to {labels[index]}"
    if rule.outcome != "live" and (hidden := len(overlaps) - len(shown[:limit])):
        yield f"  and overlaps {hidden:,} more; --all lists them"
    for index, reason in list(rule.undecided.items())[:limit]:
        yield f"  undecided against {labels[index]}: {reason.partition(chr(10))[0]}"
    if limit and len(rule.undecided) > limit:
        yield f"  and against {len(rule.undecided) - limit:,} more"
    yield from (f"  note: {note.text}" for note in rule.notes if note not in omitted)


def summary(rules: list[Rule], question: str) -> str:
    """Return the report's last line: the count of each kind of finding."""
    outcomes = Counter(rule.outcome for rule in rules)
    parts = [f"{outcomes['dead']:,} dead"]
    parts += (f"{outcomes[kind]:,} {kind}" for kind in ("bad", "undecided") if outcomes[kind])
    parts.append(counted(sum(len(rule.overlaps) for rule in rules), "overlap"))
    if pairs := sum(len(rule.undecided) for rule in rules):
        parts.append(f"{counted(pairs, 'pair')} undecided")
    if slow := sum(rule.exponential is not None for rule in rules):
        parts.append(f"{slow:,} exponential")
    if unknown := sum(rule.time_undecided is not None for rule in rules):
        parts.append(f"time undecided for {unknown:,}")
    return f"{counted(len(rules), 'rule')} ({question}): {', '.join(parts)}"
