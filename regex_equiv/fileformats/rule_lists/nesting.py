"""Finding the list of rules in a nested document.

A list is an array, or an object from names to rules. Its name is the keys that lead to it, joined
by dots, with the items of an array numbered from 1. The document itself is called ".".
"""

import re
import shlex
from collections.abc import Iterator
from typing import NamedTuple

from ...text import escape, shorten
from .entries import LIKE_A_PATTERN, fields_of, name_keys, pattern_keys
from .flags import looks_like_flags
from .reading import Items, Layout, Reading, canonical, listing

_RULES_KEY = re.compile(r"rules|patterns|regexp?e?s|routes")
_METADATA_KEY = re.compile(r"name|title|\w*version|description|comment|\$schema")

Path = tuple[str, ...]


class _Candidate(NamedTuple):
    """A value that may be the list. It is certain if keys such as "regex" or "rules" say so."""

    path: Path
    value: object
    is_certain: bool


def listed_items(document: object, reading: Reading, is_json: bool) -> Items:
    """Return the items of the list that the user named, or else of the only likely list."""
    layout = reading.layout
    if not isinstance(document, dict | list):
        raise reading.error(
            "has no list of rules; for one pattern on each line, use --format lines"
        )
    candidates = list(_candidates(document, (), layout))
    if layout.list_name is not None:
        path, value = _named_list(document, candidates, reading)
    elif is_rule(document, layout) and not any(found.is_certain for found in candidates):
        assert isinstance(document, dict)
        _note_single_rule(document, (), reading)
        return [("entry 1", document)]
    else:
        path, value = _likely_list(document, candidates, reading, is_json)
    if path:
        reading.note_possible_classes([value])
    _note_outer_flags(document, path, reading)
    if isinstance(value, dict):
        if isinstance(value.get("flags"), str) and layout.list_name is None:
            raise reading.error(
                'has "flags" without a "pattern"; for the flags of all rules use --flags, and if '
                f"it is the name of a rule use {_list_option(path)}"
            )
        objects = [(name, rule) for name, rule in value.items() if isinstance(rule, dict)]
        if len(objects) == 1:
            _note_single_rule(objects[0][1], (*path, objects[0][0]), reading)
        members: list[object] = [[name, rule] for name, rule in value.items()]
    else:
        members = [member for _, member in _children(value)]
        if not layout.pattern_key and _are_named_rules(members, layout):
            members = [list(_children(member)[0]) for member in members]
    return [(f"entry {number}", member) for number, member in enumerate(members, 1)]


def _children(value: object) -> list[tuple[str, object]]:
    if isinstance(value, list):
        return [(str(number), member) for number, member in enumerate(value, 1)]
    return list(value.items()) if isinstance(value, dict) else []


def _name(path: Path) -> str:
    return ".".join(path) or "."


def _list_option(path: Path) -> str:
    return f"--list {shlex.quote(escape(_name(path)))}"


def is_rule(value: object, layout: Layout) -> bool:
    """Return True if `value` is an object with a key for a pattern, whose value is text."""
    fields = fields_of(value) if isinstance(value, dict) else {}
    return any(isinstance(fields[key], str) for key in pattern_keys(fields, layout))


def _are_named_rules(members: list[object], layout: Layout) -> bool:
    """Return True if each member is an object whose only key is the name of a rule or a list."""
    if not all(isinstance(member, dict) and len(member) == 1 for member in members):
        return False
    pairs = [_children(member)[0] for member in members]
    names = {name for name, _ in pairs}
    are_names = len(names) == len(pairs) > 1 and not pattern_keys(names, layout)
    return are_names or all(is_rule(rule, layout) for _, rule in pairs)


def _candidates(value: object, path: Path, layout: Layout) -> Iterator[_Candidate]:
    """Yield the values in `value` that may be lists of rules. Rules are not searched."""
    children = _children(value)
    others = [(key, child) for key, child in children if not is_rule(_unpaired(child), layout)]
    has_rules = len(others) < len(children)
    inner = [found for key, child in others for found in _candidates(child, (*path, key), layout)]
    is_named = len(path) == 1 and _RULES_KEY.fullmatch(canonical(path[0])) is not None
    if isinstance(value, list):
        nested = [found for found in inner if found.is_certain and isinstance(found.value, list)]
        if has_rules or is_named or (children and not nested):
            yield _Candidate(path, value, has_rules or (is_named and not nested))
        yield from nested
        return
    texts = [key for key, child in children if isinstance(child, str)]
    is_all_text = bool(texts) and len(texts) == len(children)
    if has_rules:
        has_lists = any(found.is_certain or isinstance(found.value, list) for found in inner)
        yield _Candidate(path, value, not has_lists)
    elif is_all_text or not all(map(_is_metadata, texts)):
        yield _Candidate(path, value, is_named and is_all_text)
    yield from inner


def _unpaired(value: object) -> object:
    """Return the rule of a pair [name, rule], and any other value as it is."""
    is_pair = isinstance(value, list) and len(value) == 2 and isinstance(value[0], str)
    return _children(value)[1][1] if is_pair else value


def _is_metadata(key: str) -> bool:
    return looks_like_flags(key) or _METADATA_KEY.fullmatch(canonical(key)) is not None


def _containers(value: object, path: Path) -> Iterator[tuple[Path, object]]:
    """Yield every array and object in `value`, each after its path."""
    if isinstance(value, dict | list):
        yield path, value
        for key, child in _children(value):
            yield from _containers(child, (*path, key))


def _named_list(
    document: object, candidates: list[_Candidate], reading: Reading
) -> tuple[Path, object]:
    name = reading.layout.list_name or "."
    for path, value in _containers(document, ()):
        if _name(path) == name:
            return path, value
    names = listing(_name(found.path) for found in candidates) or "none"
    raise reading.error(f"has no list called '{shorten(name)}'; its lists are: {names}")


def _likely_list(
    document: object, candidates: list[_Candidate], reading: Reading, is_json: bool
) -> tuple[Path, object]:
    """Return the only likely list and add a note about the others, or raise FileError."""
    likely = [found for found in candidates if found.is_certain] or candidates
    advice = _advice_on_outer_object(document, likely)
    if not likely:
        raise reading.error(f"has no patterns{advice}")
    # The only array among the members of a JSON object is the list, whatever else the object has.
    arrays = [found for found in likely if len(found.path) == 1 and isinstance(found.value, list)]
    if is_json and len(arrays) == 1:
        likely = arrays
    if len(likely) > 1:
        names = listing(_name(found.path) for found in likely)
        raise reading.error(f"has several lists; choose one with --list: {names}{advice}")
    (chosen,) = likely
    if others := [_name(found.path) for found in candidates if found is not chosen]:
        advice = f"; --list can choose one of these instead: {listing(others)}{advice}"
    if advice:
        checked = f"only the list '{shorten(_name(chosen.path))}' was checked"
        reading.note("other-lists", checked + advice)
    return chosen.path, chosen.value


def _advice_on_outer_object(document: object, likely: list[_Candidate]) -> str:
    """Return the end of a message, with the options that read an object around the lists, or ""."""
    paths = {found.path for found in likely}
    has_rules = any(found.is_certain for found in likely)
    for path, value in _containers(document, ()):
        if not isinstance(value, dict):
            continue
        has_only_lists = len(value) > 1 and all((*path, key) in paths for key in value)
        has_pattern_keys = path not in paths and any(map(LIKE_A_PATTERN.search, value))
        advice = ""
        if has_only_lists and all(isinstance(child, list) for child in value.values()):
            advice = f"; to check them as one list, use {_list_option(path)}"
        if not has_rules and (has_pattern_keys or (has_only_lists and not advice)):
            advice += f"; if the keys are the patterns, use {_list_option(path)} --pattern-key 1"
        if advice:
            return advice
    return ""


def _note_single_rule(rule: dict[str, object], path: Path, reading: Reading) -> None:
    """Add a note if an object that was read as one rule may map names to patterns instead."""
    known = pattern_keys(rule, reading.layout)[:1] + name_keys(rule, reading.layout)[:1]
    if any(key not in known or not key.islower() for key in rule if not looks_like_flags(key)):
        reading.note(
            "other-reading",
            "an object was read as one rule; if its keys are the names of rules, "
            f"use {_list_option(path)}",
        )


def _note_outer_flags(document: object, path: Path, reading: Reading) -> None:
    """Add a note about keys that look like flags, in the list or in the objects around it."""
    keys, value = list[str](), document
    for step in path:
        if isinstance(value, dict):
            keys += fields_of({key: child for key, child in value.items() if key != step})
        value = dict(_children(value))[step]
    keys += (key for key, child in _children(value) if isinstance(child, str) and key.islower())
    if unread := list(filter(looks_like_flags, keys)):
        reading.note(
            "unread-flags",
            "these keys were not read as flags for the whole list, which would change the "
            f"verdicts (see --flags): {listing(unread)}",
        )
