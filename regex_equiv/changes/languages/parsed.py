"""What the languages that tree-sitter parses have in common: names, constants, where values go."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import ClassVar

from tree_sitter import Language, Node, Parser, Query, QueryCursor

from ...text import shorten
from ..occurrences import (
    ACCEPTANCE,
    Findings,
    Occurrence,
    Unreadable,
    Use,
    acceptance_lines,
    accepting,
    limited,
)

_MAX_MENTIONS = 500
_COMMENTS = ("comment", "line_comment", "block_comment")


def text_of(node: Node | None) -> str:
    data = (node and node.text) or b""
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise Unreadable("it is not valid UTF-8") from None


def parts_of(node: Node | None) -> list[Node]:
    return [own for own in node.named_children if own.type not in _COMMENTS] if node else []


def field(node: Node | None, name: str) -> Node | None:
    return node and node.child_by_field_name(name)


def ancestors(node: Node) -> Iterator[Node]:
    while node.parent is not None:
        yield (node := node.parent)


def _contains(outer: Node, inner: Node) -> bool:
    return outer.start_byte <= inner.start_byte and inner.end_byte <= outer.end_byte


@cache
def _query(language: Language, source: str) -> Query:
    return Query(language, source)


class ParsedFile:
    """A language names the kinds of its nodes, and gives `occurrence_at` and `literal`."""

    candidates: ClassVar[str]
    """A query for the nodes that may be patterns."""
    transparent: ClassVar[tuple[str, ...]] = ("parenthesized_expression",)
    """Nodes whose value is that of their first part."""
    scopes: ClassVar[tuple[str, ...]]
    binders: ClassVar[dict[str, str | None]]
    """Nodes that declare a name other than by `variable_declarator`: in this field, or in any."""
    labels: ClassVar[dict[str, str]]
    """Nodes that give a name to what is inside them, in this field."""

    def __init__(self, language: Language, data: bytes) -> None:
        self._language = language
        self._data = data
        self.root = Parser(language).parse(data).root_node
        self._mentions: dict[str, list[Node]] = {}
        self._values: dict[Node, str] = {}
        self._sources: list[Node] = []
        self._acceptances = acceptance_lines(
            (own.start_point.row + 1, text_of(own), self._starts_a_line(own))
            for own in self._nodes_at(re.escape(ACCEPTANCE))
            if own.type in _COMMENTS
        )

    def occurrence_at(self, node: Node) -> Occurrence | None:
        raise NotImplementedError

    def literal(self, node: Node) -> str | None:
        """The text that `node` makes, if it is of a kind that only this language has."""
        raise NotImplementedError

    def findings(self) -> Findings:
        found = map(self.occurrence_at, self._captured(self.candidates))
        gaps = self._captured("(ERROR) @gap") if self.root.has_error else []
        return Findings(
            list(filter(None, found)),
            {repr(gap.text): gap.start_point.row + 1 for gap in gaps},
        )

    def _captured(self, query: str) -> list[Node]:
        captures = QueryCursor(_query(self._language, query)).captures(self.root)
        wanted = {node for name, own in captures.items() if name[0] != "_" for node in own}
        return sorted(wanted, key=lambda n: n.start_byte)

    def _nodes_at(self, pattern: str) -> Iterator[Node]:
        for found in re.finditer(pattern.encode(), self._data):
            if node := self.root.descendant_for_byte_range(*found.span()):
                yield node

    def _starts_a_line(self, node: Node) -> bool:
        return not self._data[node.start_byte - node.start_point.column : node.start_byte].strip()

    def occurrence(
        self, node: Node, read: Callable[[], tuple[str, str]], use: Callable[[], Use]
    ) -> Occurrence:
        """`read` gives the pattern and its flags, by `value`."""
        self._sources, unreadable = [node], ""
        self._values.clear()
        try:
            source, flags = read()
        except Unreadable as error:
            self._add_sources()
            pieces = ((own.text or b"").decode(errors="replace") for own in self._sources)
            source, flags, unreadable = " ".join("; ".join(pieces).split()), "", str(error)
        spans = [(own.start_point.row + 1, own.end_point.row + 1) for own in self._sources]
        acceptances = accepting(self._acceptances, spans)
        labels = (
            field(own, self.labels[own.type]) for own in ancestors(node) if own.type in self.labels
        )
        names = [(own.text or b"").decode(errors="replace").strip("'\"") for own in labels if own]
        return Occurrence(
            spans[0][0], ".".join(names[::-1]), source, flags, use, acceptances, unreadable
        )

    def _add_sources(self) -> None:
        """So that a change to any constant of an unreadable pattern is noticed."""
        for source in self._sources:
            pending = [source]
            while pending and len(self._sources) < _MAX_MENTIONS:
                node = pending.pop()
                pending += node.named_children
                value = self.definition(node) if node.type == "identifier" else None
                is_code = value is not None and ("function" in value.type or "class" in value.type)
                if value is not None and not is_code and value not in self._sources:
                    self._sources.append(value)

    # Names

    def mentions(self, name: str) -> list[Node]:
        if name not in self._mentions:
            word = re.escape(name)
            nodes = self._nodes_at(rf"{word}(?<![\w$]{word})(?![\w$])")
            self._mentions[name] = [
                own for own in nodes if own.type.endswith(("identifier", "_pattern"))
            ]
        return self._mentions[name]

    def scope_of(self, declaration: Node) -> Node:
        return next((own for own in ancestors(declaration) if own.type in self.scopes), self.root)

    def _declares(self, name: Node) -> bool:
        parent = name.parent
        if parent is None or parent.type not in ("variable_declarator", *self.binders):
            return False
        place = self.binders.get(parent.type, "name")
        return place is None or field(parent, place) == name

    def _variable(self, name: Node) -> tuple[list[Node], list[Node]]:
        """The declarations of the variable that `name` is, and its other mentions in scope."""
        mentions = self.mentions(text_of(name))
        if len(mentions) > _MAX_MENTIONS:
            return [], []
        scopes = {own: self.scope_of(own) for own in mentions if self._declares(own)}
        around = [scope for scope in scopes.values() if _contains(scope, name)]
        scope = min(around, key=lambda own: own.end_byte - own.start_byte, default=None)
        if scope is None:
            return [], []
        inner = [own for own in scopes.values() if own != scope and _contains(scope, own)]
        return [own for own in scopes if scopes[own] == scope], [
            own
            for own in mentions
            if own not in scopes
            and _contains(scope, own)
            and not any(_contains(hiding, own) for hiding in inner)
        ]

    def definition(self, name: Node) -> Node | None:
        """The expression that a variable is given, if it is never given another."""
        declarations, others = self._variable(name)
        if len(declarations) != 1 or any(map(self.is_written, others)):
            return None
        parent = declarations[0].parent
        return field(parent, "value") if parent and parent.type == "variable_declarator" else None

    def is_written(self, name: Node) -> bool:
        parent = name.parent
        return parent is not None and "assignment" in parent.type and field(parent, "left") == name

    def origin(self, node: Node) -> Node:
        """`node` without parentheses, or the expression that it is a name for."""
        seen = set()
        while node not in seen:
            seen.add(node)
            if node.type in self.transparent and parts_of(node):
                node = parts_of(node)[0]
            elif node.type == "identifier" and (value := self.definition(node)):
                self._sources += [value] * (value not in self._sources)
                node = value
        return node

    def destinations(self, value: Node) -> tuple[list[Node], list[Node]]:
        """Where a value ends up, through parentheses and variables; and their declarations."""
        places, declared, pending = [], [], [value]
        for node in pending:
            parent, following = node.parent, None
            assert parent is not None
            if parent.type in self.transparent:
                following = [parent]
            elif parent.type in ("variable_declarator", "assignment_expression"):
                name = field(parent, "name") or field(parent, "left")
                if name and name != node and name.type == "identifier":
                    declarations, others = self._variable(name)
                    declared += declarations
                    following = [own for own in others if not self.is_written(own)]
                    is_value = parent.parent and parent.parent.type != "expression_statement"
                    following += [parent] * bool(
                        parent.type == "assignment_expression" and is_value
                    )
                    following = following if declarations else None
            if following is None:
                places.append(node)
            else:
                pending += [own for own in following if own not in pending]
        return places, declared

    # Values

    def value(self, written: Node) -> str:
        """The text that an expression makes. Raises Unreadable."""
        node = self.origin(written)
        if node not in self._values:
            # A long sum leans to the left, deeper than calls may nest.
            terms, first = [], node
            while first.type == "binary_expression" and text_of(field(first, "operator")) == "+":
                first, last = parts_of(first)
                terms.append(last)
            # Two numbers, or Java's chars, at the start would be added, not joined.
            if terms and any(self._is_text(own) for own in (first, terms[-1])):
                text = self.joined("", [first, *reversed(terms)])
            elif (found := self.literal(node)) is not None:
                text = found
            else:
                raise Unreadable(f"{shorten(text_of(written), 40)} is not a constant of this file")
            self._values[node] = text
        return self._values[node]

    def _is_text(self, node: Node) -> bool:
        is_char = self.origin(node).type == "character_literal"
        return not is_char and (
            "string" in self.origin(node).type or not self.value(node).isdecimal()
        )

    def joined(self, separator: str, parts: list[Node]) -> str:
        return limited(separator, list(map(self.value, parts)))

    def maybe(self, node: Node | None) -> str | None:
        try:
            return node and self.value(node)
        except (Unreadable, RecursionError):
            return None

    def is_only_tested(self, node: Node) -> bool:
        parent = node.parent
        assert parent is not None
        operator = text_of(field(parent, "operator"))
        if field(parent, "condition") == node or operator == "!":
            return True
        if operator in ("==", "!=", "===", "!=="):
            return any(own.type.startswith(("null", "undefined")) for own in parts_of(parent))
        is_dropped = operator == "&&" and field(parent, "left") == node
        passes_on = operator in ("&&", "||") or parent.type in self.transparent
        return is_dropped or (passes_on and self.is_only_tested(parent))
