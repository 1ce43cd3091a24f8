"""Reading and writing automata as JSON. Each release reads all earlier versions of the format."""

import json
from typing import Any

from ..charset import CharSet
from ..errors import FileError
from ..runtime.budget import Budget
from ..text import shorten
from .description import Description, ReadContext, described

FORMAT = "regex-equiv automaton"
VERSION = 1


def write(machine: Description, budget: Budget) -> str:
    """Return `machine` as JSON, with one line for each state and each transition."""
    names, merged = machine.states, machine.merged
    states = []
    for state in machine.states:
        budget.tick(10)
        entry: dict[str, Any] = {"name": state}
        if state in machine.labels:
            entry["label"] = machine.labels[state]
        if merged.get(state, (state,)) != (state,):
            entry["merged"] = merged[state]
        states.append(entry)
    moves = [
        [names[source], _chars_json(chars), names[target]]
        for source, chars, target in machine.moves()
    ]
    fields = {
        "format": json.dumps(FORMAT),
        "version": VERSION,
        "kind": json.dumps("dfa" if machine.is_dfa else "nfa"),
        "alphabet": json.dumps(_chars_json(machine.alphabet)),
        "starts": json.dumps(sorted((names[number] for number in machine.graph.starts), key=str)),
        "finals": json.dumps([names[number] for number in sorted(machine.graph.finals)]),
        "states": _array_of_lines(states, budget),
        "transitions": _array_of_lines(moves, budget),
    }
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


def _array_of_lines(items: list[Any], budget: Budget) -> str:
    """Return a JSON array that has each item on its own line."""
    lines = []
    for item in items:
        budget.tick(5)
        lines.append(f"\n    {json.dumps(item)}")
    return "[" + ",".join(lines) + "\n  ]"


def _chars_json(chars: CharSet | None) -> list[str | list[str]] | None:
    """Return `chars` as a list of characters and [first, last] ranges, or None for an ε-move."""
    if chars is None:
        return None
    return [
        chr(first) if first == last else [chr(first), chr(last)] for first, last in chars.ranges()
    ]


def read(text: str, reading: ReadContext) -> Description:
    """Return the automaton in the JSON `text`, or raise FileError."""
    name = reading.name
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise FileError(f"{name} is not valid JSON: {error}") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise FileError(f'{name} is not an automaton: it lacks "format": "{FORMAT}"')
    if document.get("version") != VERSION:
        version = shorten(repr(document.get("version")))
        raise FileError(f"{name} has format version {version}; this release reads {VERSION}")
    return _Document(document, reading).machine()


class _Document:
    """Validates the fields of a JSON document and builds its automaton."""

    def __init__(self, fields: dict[str, Any], reading: ReadContext) -> None:
        self._fields = fields
        self._name, self._budget = reading.name, reading.budget
        self._moves: dict[str | int, dict[CharSet | str, list[str | int]]] = {}

    def _expect(self, holds: object, expected: str, found: object) -> None:
        """Raise a FileError that says what was `expected` and `found`, unless `holds` is true."""
        self._budget.tick(2)
        if not holds:
            raise FileError(f"{self._name}: expected {expected}, not {shorten(json.dumps(found))}")

    def _list(self, key: str) -> list[Any]:
        value: Any = self._fields.get(key)
        self._expect(isinstance(value, list), f'a list for "{key}"', value)
        return list(value)

    def _state(self, state: Any) -> str | int:
        self._expect(type(state) in (str, int) and state in self._moves, "a listed state", state)
        return str(state) if isinstance(state, str) else int(state)

    def _chars(self, json_chars: Any) -> CharSet:
        self._expect(isinstance(json_chars, list), "a list of characters and ranges", json_chars)
        ranges = []
        for member in json_chars:
            ends = member if isinstance(member, list) else [member, member]
            are_chars = len(ends) == 2 and all(
                isinstance(end, str) and len(end) == 1 for end in ends
            )
            self._expect(are_chars and ends[0] <= ends[1], "a character or [first, last]", member)
            ranges.append((ord(ends[0]), ord(ends[1])))
        return CharSet.from_ranges(ranges)

    def machine(self) -> Description:
        """Return the automaton that the document describes."""
        labels, merged = {}, {}
        for entry in self._list("states"):
            state: Any = entry.get("name") if isinstance(entry, dict) else None
            is_new = type(state) in (str, int) and state not in self._moves
            self._expect(is_new, 'a state with a unique "name"', entry)
            self._moves[state] = {}
            members = entry.get("merged", [state])
            are_states = isinstance(members, list) and all(
                type(member) in (str, int) for member in members
            )
            self._expect(are_states, "a list of states", members)
            self._expect(isinstance(entry.get("label", ""), str), "text as a label", entry)
            merged[state] = tuple(members)
            if "label" in entry:
                labels[state] = entry["label"]
        chars_by_json: dict[str, CharSet] = {}
        for move in self._list("transitions"):
            self._expect(isinstance(move, list) and len(move) == 3, "[from, characters, to]", move)
            source, json_chars, target = move
            if json_chars is not None and (key := json.dumps(json_chars)) not in chars_by_json:
                chars_by_json[key] = self._chars(json_chars)
            symbols = "" if json_chars is None else chars_by_json[key]
            self._moves[self._state(source)].setdefault(symbols, []).append(self._state(target))
        starts, finals = (list(map(self._state, self._list(key))) for key in ("starts", "finals"))
        kind = self._fields.get("kind")
        self._expect(kind in ("dfa", "nfa"), '"dfa" or "nfa" for "kind"', kind)
        alphabet = self._chars(self._fields.get("alphabet"))
        description = described(self._moves, starts, finals, self._budget, alphabet, labels)
        return description._replace(is_dfa=kind == "dfa", merged=merged)
