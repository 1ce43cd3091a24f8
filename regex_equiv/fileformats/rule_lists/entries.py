"""Taking the pattern, the name and the flags from each item of a list of rules."""

import re
from collections.abc import Iterable, Iterator

from ...text import counted, shorten
from ..pattern_lists import NAME_COLUMNS, PATTERN_COLUMNS, Entry
from .flags import flags_of
from .reading import Items, Layout, PossibleClass, Reading, canonical, listing

_NOT_AN_ENTRY = 'expected a "pattern" and optional "flags", both as text'
# Keys with which programs commonly restrict the inputs to which a rule applies.
_CONDITION = re.compile(
    r"(?:paths?|files?|(?:http)?methods?|verbs?|hosts?|keywords|entropy|(?:allow|white)lists?"
    r"|conditions?|when|if|unless|exclude\w*|except|negate|invert|(?:en|dis)abled?|active"
    r"|states?|scope|field|priority|order)(?:\..*)?"
)
# The name of a rule seldom has a regex operator or begins like a path. "$schema" is not a pattern.
LIKE_A_PATTERN = re.compile(r"^/|[\\^*+?|\[]|\$$")
_OTHER_KINDS_OF_PATTERN = ("literal", "plain", "glob", "wildcard", "exact", "prefix", "substring")


def fields_of(item: dict[str, object]) -> dict[str, object]:
    """Return the values in `item`. Those of nested objects get keys such as "match.regex"."""
    fields: dict[str, object] = {}
    for key, value in item.items():
        if isinstance(value, dict) and value:
            fields |= {f"{key}.{inner}": field for inner, field in fields_of(value).items()}
        else:
            fields[key] = value
    return fields


def pattern_keys(keys: Iterable[str], layout: Layout) -> list[str]:
    """Return those of `keys` that can hold a pattern, the most likely first."""
    return _keys_among(keys, layout.pattern_key, PATTERN_COLUMNS)


def name_keys(keys: Iterable[str], layout: Layout) -> list[str]:
    """Return those of `keys` that can hold a name, the most likely first."""
    return _keys_among(keys, layout.name_key, NAME_COLUMNS)


def _keys_among(keys: Iterable[str], chosen: str | None, usual: tuple[str, ...]) -> list[str]:
    by_name = {canonical(key): key for key in keys}
    names = map(canonical, [chosen] if chosen else usual)
    return [by_name[name] for name in names if name in by_name]


def entries_of(items: Items, reading: Reading) -> list[Entry]:
    """Return an entry for each item that has a pattern, with notes on what was not read."""
    if not items:
        raise reading.error("has no patterns")
    layout = reading.layout
    rows = [row for place, item in items for row in _rules_in(place, item, layout)]
    pairs = [item for _, item in items if isinstance(item, list) and len(item) == 2]
    _check_keys([key for _, fields in rows for key in fields], bool(pairs), reading)
    entries, skipped = [], []
    unread_flags, other_patterns, conditions = list[str](), list[str](), list[str]()
    for place, fields in rows:
        name_key = next(iter(name_keys(fields, layout)), "")
        if fields.get(name_key) in _OTHER_KINDS_OF_PATTERN and canonical(name_key) == "type":
            name_key = ""
        name = None if fields.get(name_key) in (None, "") else str(fields[name_key])
        if not (keys := pattern_keys(fields, layout)):
            skipped.append(f"{name} ({place})" if name else place)
            continue
        if not isinstance(pattern := fields[keys[0]], str):
            raise reading.error(f"{_NOT_AN_ENTRY}; put the pattern in quotes", place)
        rest = {key: value for key, value in fields.items() if key not in (name_key, keys[0])}
        try:
            flags, unread = flags_of(rest, layout)
        except ValueError as error:
            problem = f"'{shorten(str(error))}' must be letters such as \"im\""
            raise reading.error(f"{_NOT_AN_ENTRY}; {problem}", place) from None
        entries.append(Entry(place, pattern, flags, name))
        unread_flags += unread
        other_patterns += keys[1:]
        conditions += (key for key in rest if _may_restrict(key, rest[key]))
    if skipped:
        text = f"{counted(len(skipped), 'item')} without a pattern went unchecked"
        reading.note("no-pattern", f"{text}: {listing(skipped)}")
    for kind, keys, text in (
        (
            "unread-flags",
            unread_flags,
            "may be flags, which would change the verdicts (see --flags-key)",
        ),
        ("other-reading", other_patterns, "may hold the patterns instead (see --pattern-key)"),
        (
            "unread-keys",
            conditions,
            "may limit when a rule applies, so a dead rule may still be used",
        ),
    ):
        if keys:
            reading.note(kind, f"these keys were not read, but {text}: {listing(keys)}")
    reading.note_possible_classes([*pairs, *(rule for _, rule in pairs)])
    _note_reversed_pairs(pairs, reading)
    return entries


def _rules_in(place: str, item: object, layout: Layout) -> Iterator[tuple[str, dict[str, object]]]:
    """Yield the place and the fields of an item, or of each rule if its pattern is a list."""
    fields = _item_fields(item, layout)
    key = next(iter(pattern_keys(fields, layout)), "")
    members = fields.get(key)
    needs_quotes = isinstance(item, dict) and isinstance(members, PossibleClass)
    if not key or not isinstance(members, list) or members is item or needs_quotes:
        yield place, fields
        return
    del fields[key]
    if not members:
        yield place, fields
    for number, member in enumerate(members, 1):
        own = fields_of(member) if isinstance(member, dict) else {key: member}
        yield f"{place}.{number}", fields | own


def _item_fields(item: object, layout: Layout) -> dict[str, object]:
    """Return the fields of a pattern, an object, a pair [name, rule] or a row of numbered cells."""
    pattern_key, name_key = layout.pattern_key or "pattern", layout.name_key or "name"
    if isinstance(item, list) and pattern_key.isdecimal():
        cells = {str(number): cell for number, cell in enumerate(item, 1)}
        return fields_of(item[-1]) | cells if item and isinstance(item[-1], dict) else cells
    if isinstance(item, list) and len(item) == 2:
        name, rule = item
        fields = fields_of(rule) if isinstance(rule, dict) else {pattern_key: rule}
        return {name_key: name} | fields
    return fields_of(item) if isinstance(item, dict) else {pattern_key: item}


def _check_keys(keys: list[str], has_pairs: bool, reading: Reading) -> None:
    """Raise FileError if no item has a pattern, or if no item has a key that the user named."""
    layout, keys = reading.layout, list(dict.fromkeys(keys))
    known = f"the keys are: {listing(keys) or 'none'}"
    for chosen in (layout.pattern_key, layout.name_key, layout.flags_key):
        if chosen and not _keys_among(keys, chosen, ()):
            raise reading.error(f"has no rule with the key '{shorten(chosen)}'; {known}")
    if not pattern_keys(keys, layout):
        if has_pairs:
            known += ". If the names of the objects are the patterns, use --pattern-key 1"
        raise reading.error(
            f"has no key called pattern or regex; name one with --pattern-key; {known}"
        )


def _may_restrict(key: str, value: object) -> bool:
    """Return True if a field may be a condition on its rule, or holds nested rules."""
    has_objects = isinstance(value, list) and any(isinstance(member, dict) for member in value)
    is_not_regex = isinstance(value, str) and value.lower() in _OTHER_KINDS_OF_PATTERN
    return has_objects or is_not_regex or _CONDITION.fullmatch(canonical(key)) is not None


def _note_reversed_pairs(pairs: list[list[object]], reading: Reading) -> None:
    """Add a note if the first parts of `pairs` look more like patterns than the second parts."""
    firsts, seconds = (
        all(re.fullmatch(r"[\w. -]+", str(pair[side])) for pair in pairs) for side in (0, 1)
    )
    patterns_first = bool(pairs) and all(LIKE_A_PATTERN.search(str(name)) for name, _ in pairs)
    if (patterns_first or (seconds and not firsts)) and not reading.layout.pattern_key:
        reading.note(
            "other-reading",
            "each pair was read as a name and then a pattern; if the pattern comes first, use "
            "--pattern-key 1 --name-key 2",
        )
