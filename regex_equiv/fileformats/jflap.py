"""Reading and writing JFLAP's .jff files, which hold a finite automaton or an expression."""

import re
import warnings
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ElementTree, SubElement, TreeBuilder, indent, tostring
from xml.parsers import expat

from ..charset import CharSet
from ..charset.lookalikes import plain
from ..errors import FileError, FileWarning
from ..graphs.naming import chars_in
from ..runtime.budget import Budget
from ..text import escape, shorten
from .description import Description, Expression, ReadContext, described

# The characters up to U+FFFF that XML allows.
_WRITABLE_CHARS = (
    CharSet.of("\t\n\r") | CharSet.between(0x20, 0xD7FF) | CharSet.between(0xE000, 0xFFFD)
)
# Fewer consecutive characters than this are written as one transition each, not as [a-z].
_MIN_RANGE_CHARS = 11
_STATES_PER_ROW = 6
_EMPTY_STRING_NAMES = ("λ", "ε", "Λ", "∈", "eps", "Eps", "epsilon", "Epsilon", "lambda", "Lambda")
_BYTES_PER_CHUNK = 1 << 20
_EXPRESSION_SIGNS = {**{sign: sign for sign in "+*()"}, **dict.fromkeys("!λε", "ε"), "ø": "∅"}


def write(machine: Description, budget: Budget) -> str:
    """Return `machine` as the XML of a .jff file, with its states laid out on a grid."""
    root = Element("structure")
    SubElement(root, "type").text = "fa"
    automaton = SubElement(root, "automaton")
    moves = [
        (source, target, label)
        for source, chars, target in _moves_to_write(machine)
        for label in ([""] if chars is None else _labels(chars))
    ]
    names = [escape(str(state)) for state in machine.states]
    starts = sorted(machine.graph.starts)
    if len(starts) != 1:
        # JFLAP has exactly one start state.
        moves += [(len(names), start, "") for start in starts]
        starts, names = [len(names)], [*names, "start"]
    for number, name in enumerate(names):
        budget.tick(40)
        state = SubElement(automaton, "state", id=str(number), name=name)
        row, column = divmod(number, _STATES_PER_ROW)
        SubElement(state, "x").text = f"{80 + 140 * column}.0"
        SubElement(state, "y").text = f"{80 + 200 * row + 70 * (column % 2)}.0"
        if number < len(machine.states) and (label := machine.labels.get(machine.states[number])):
            SubElement(state, "label").text = escape(label)
        if number == starts[0]:
            SubElement(state, "initial")
        if number in machine.graph.finals:
            SubElement(state, "final")
    for move in moves:
        budget.tick(40)
        transition = SubElement(automaton, "transition")
        for tag, value in zip(("from", "to", "read"), move, strict=True):
            SubElement(transition, tag).text = str(value)
    indent(ElementTree(root), "\t")
    # An XML parser would turn a bare carriage return into a line feed.
    body = tostring(root, encoding="unicode").replace("\r", "&#13;")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


def _moves_to_write(machine: Description) -> Iterator[tuple[int, CharSet | None, int]]:
    """Yield the moves, except those to a dead state on characters that JFLAP cannot write.

    Leaving those out keeps the language, because a missing move also rejects.
    """
    alive = machine.graph.reversed().reachable()
    unwritable = chars_in(
        machine.classes,
        sum(
            1 << index
            for index, chars in enumerate(machine.classes)
            if not chars <= _WRITABLE_CHARS
        ),
    )
    for source, chars, target in machine.moves():
        if chars is None or target in alive:
            yield source, chars, target
        elif rest := chars - unwritable:
            yield source, rest, target


def _labels(chars: CharSet) -> list[str]:
    """Return the labels of the transitions that together read one character of `chars`."""
    if not chars <= _WRITABLE_CHARS:
        code = ord(next(iter(chars - _WRITABLE_CHARS)))
        raise FileError(f"a JFLAP file cannot hold a move on U+{code:04X}; give an alphabet")
    labels = []
    for first, last in chars.ranges():
        if last - first + 1 >= _MIN_RANGE_CHARS:
            labels.append(f"[{chr(first)}-{chr(last)}]")
        else:
            labels += ["[[-[]" if char == "[" else char for char in CharSet.between(first, last)]
    return labels


def _parse_xml(text: str, name: str, budget: Budget) -> Element:
    """Return the root element. Document types and entity definitions are refused."""

    def refuse(*_: object) -> None:
        raise FileError(f"{name} defines an XML entity or document type, which is refused")

    builder = TreeBuilder()
    parser = expat.ParserCreate("utf-8")
    parser.StartDoctypeDeclHandler = parser.EntityDeclHandler = refuse
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    try:
        data = text.lstrip().encode("utf-8", "surrogatepass")
        for start in range(0, len(data), _BYTES_PER_CHUNK):
            budget.tick(_BYTES_PER_CHUNK // 16)
            parser.Parse(data[start : start + _BYTES_PER_CHUNK])
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise FileError(f"{name} is not well-formed XML: {error}") from None
    return builder.close()


def read(text: str, reading: ReadContext) -> Description | Expression:
    """Return the automaton or the expression in a .jff file, and warn about suspicious labels."""
    name, budget = reading.name, reading.budget
    root = _parse_xml(text, name, budget)
    kind = root.findtext("type", "").strip()
    if kind == "re":
        return _expression(root.findtext("expression", ""), name)
    if kind != "fa":
        found = f"a JFLAP {shorten(kind)}" if kind else "no JFLAP structure"
        raise FileError(f"{name} holds {found}, not a finite automaton or an expression")
    # JFLAP 4 has no <automaton> around the states.
    automaton = next(root.iter("automaton"), root)
    names: dict[str, str] = {}
    moves: dict[str, dict[CharSet | str, list[str]]] = {}
    labels, starts, finals = {}, [], []

    def new_state(wanted: str) -> str:
        """Add a state and return its name, which is `wanted` with a suffix if that is taken."""
        state = wanted if wanted not in moves else f"{wanted}~{len(moves)}"
        while state in moves:
            state += "'"
        moves[state] = {}
        return state

    for element in automaton.findall("state"):
        budget.tick(10)
        identifier = element.get("id", "").strip()
        if not identifier or identifier in names:
            raise FileError(f"{name}: state {len(names) + 1} has a missing or duplicate id")
        state = names[identifier] = new_state(element.get("name") or f"q{identifier}")
        if element.find("initial") is not None:
            starts.append(state)
        if element.find("final") is not None:
            finals.append(state)
        if label := element.findtext("label"):
            labels[state] = label
    if len(starts) != 1:
        found = f"{len(starts)} start states" if starts else "no start state"
        raise FileError(f"{name} has {found}; JFLAP needs exactly one")

    warned = set()
    for number, element in enumerate(automaton.findall("transition"), 1):
        budget.tick(10)
        ends = [element.findtext(end, "").strip() for end in ("from", "to")]
        if not all(end in names for end in ends):
            raise FileError(f"{name}: transition {number} names a state that does not exist")
        source, target = names[ends[0]], names[ends[1]]
        label = element.findtext("read", "")
        symbols = _symbols(label)
        if label not in warned and (warning := _label_warning(label, symbols)):
            warned.add(label)
            warnings.warn(
                f"{name}: the label '{shorten(label)}' {warning}", FileWarning, stacklevel=2
            )
        for index, symbol in enumerate(symbols, 1):
            after = target if index == len(symbols) else new_state(f"t{number}.{index}")
            moves[source].setdefault(symbol, []).append(after)
            source = after
    return described(moves, starts, finals, budget, labels=labels)


def _expression(text: str, name: str) -> Expression:
    """Translate a JFLAP expression to the textbook dialect.

    To JFLAP, every character is a letter except + * ( ) and its signs for ε and ∅.
    """
    if not text:
        raise FileError(f"{name} has an empty expression; JFLAP writes the empty string as !")
    letters = set(text) - set(_EXPRESSION_SIGNS)
    if suspicious := sorted(char for char in letters if char.isspace() or char in "|∪?[]{}^,∅"):
        warning = (
            f"'{escape(suspicious[0])}' is a letter to JFLAP, whose only signs are + * ( ) and !"
        )
        warnings.warn(f"{name}: {warning}", FileWarning, stacklevel=2)
    escaped = {char: char if char.isascii() and char.isalnum() else "\\" + char for char in letters}
    return Expression("".join(map((_EXPRESSION_SIGNS | escaped).__getitem__, text)))


def _symbols(label: str) -> list[CharSet | str]:
    """Return the symbols that a transition with `label` reads one after another, as in JFLAP 7.

    An empty label is an ε-move, [a-z] is a range, and any other label is a string of letters.
    """
    if re.fullmatch(r"\[.-.\]", label, re.DOTALL) and label[1] <= label[3]:
        return [CharSet.between(ord(label[1]), ord(label[3]))]
    return list(label) or [""]


def _label_warning(label: str, symbols: list[CharSet | str]) -> str | None:
    """Return a warning if `label` probably does not mean what its author intended, else None."""
    if len(symbols) > 1 and "," in label:
        return "is one string, commas and all; for a choice, draw a transition for each letter"
    if any(char.isspace() or not char.isprintable() for char in label) and label.strip():
        return "has white space, which must be read like any letter; remove it"
    if label == " " or plain(label[:1]) + label[1:].lower() in _EMPTY_STRING_NAMES:
        return "must be read like any letter; for the empty string, leave the label empty"
    if len(symbols) > 1 and re.search(r"[+|*∪;/(]|.-.", label):
        return "is one string, signs and all; for a choice, draw a transition for each letter"
    if "[" in symbols:
        return "is read as it stands, though JFLAP 7 would take its [ for the start of a range"
    return None
