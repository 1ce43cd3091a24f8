"""The JSON form. Every release reads every earlier version of it."""

import json
from typing import Any

from ..charset import CharSet
from ..errors import FileError
from ..runtime.budget import Budget
from ..text import shorten
from .description import Description, Reading, described

FORMAT = "regex-equiv automaton"
VERSION = 1


def write(machine: Description, budget: Budget) -> str:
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
    moves = [[names[source], _spelled(chars), names[to]] for source, chars, to in machine.moves()]
    fields = {
        "format": json.dumps(FORMAT),
        "version": VERSION,
        "kind": json.dumps("dfa" if machine.is_dfa else "nfa"),
        "alphabet": json.dumps(_spelled(machine.alphabet)),
        "starts": json.dumps(sorted((names[number] for number in machine.graph.starts), key=str)),
        "finals": json.dumps([names[number] for number in sorted(machine.graph.finals)]),
        "states": _one_a_line(states, budget),
        "transitions": _one_a_line(moves, budget),
    }
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


def _one_a_line(items: list[Any], budget: Budget) -> str:
    lines = []
    for item in items:
        budget.tick(5)
        lines.append(f"\n    {json.dumps(item)}")
    return "[" + ",".join(lines) + "\n  ]"


def _spelled(chars: CharSet | None) -> list[str | list[str]] | None:
    if chars is None:
        return None
    return [chr(a) if a == b else [chr(a), chr(b)] for a, b in chars.ranges()]


def read(text: str, reading: Reading) -> Description:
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
    def __init__(self, fields: dict[str, Any], reading: Reading) -> None:
        self._fields = fields
        self._name, self._budget = reading.name, reading.budget
        self._moves: dict[str | int, dict[CharSet | str, list[str | int]]] = {}

    def _expect(self, holds: object, expected: str, found: object) -> None:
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

    def _chars(self, spelled: Any) -> CharSet:
        self._expect(isinstance(spelled, list), "a list of characters and ranges", spelled)
        ranges = []
        for member in spelled:
            ends = member if isinstance(member, list) else [member, member]
            are_chars = len(ends) == 2 and all(isinstance(c, str) and len(c) == 1 for c in ends)
            self._expect(are_chars and ends[0] <= ends[1], "a character or [first, last]", member)
            ranges.append((ord(ends[0]), ord(ends[1])))
        return CharSet.from_ranges(ranges)

    def machine(self) -> Description:
        labels, merged = {}, {}
        for entry in self._list("states"):
            state: Any = entry.get("name") if isinstance(entry, dict) else None
            is_new = type(state) in (str, int) and state not in self._moves
            self._expect(is_new, 'a state with a "name" of its own', entry)
            self._moves[state] = {}
            members = entry.get("merged", [state])
            are_states = isinstance(members, list) and all(type(m) in (str, int) for m in members)
            self._expect(are_states, "a list of states", members)
            self._expect(isinstance(entry.get("label", ""), str), "text as a label", entry)
            merged[state] = tuple(members)
            if "label" in entry:
                labels[state] = entry["label"]
        sets: dict[str, CharSet] = {}
        for move in self._list("transitions"):
            self._expect(isinstance(move, list) and len(move) == 3, "[from, characters, to]", move)
            source, spelled, target = move
            if spelled is not None and (key := json.dumps(spelled)) not in sets:
                sets[key] = self._chars(spelled)
            symbols = "" if spelled is None else sets[key]
            self._moves[self._state(source)].setdefault(symbols, []).append(self._state(target))
        starts, finals = (list(map(self._state, self._list(key))) for key in ("starts", "finals"))
        kind = self._fields.get("kind")
        self._expect(kind in ("dfa", "nfa"), '"dfa" or "nfa" for "kind"', kind)
        alphabet = self._chars(self._fields.get("alphabet"))
        description = described(self._moves, starts, finals, self._budget, alphabet, labels)
        return description._replace(is_dfa=kind == "dfa", merged=merged)
