"""Evaluate strings that are composed of literals, variables and unknown parts, in Go and PHP."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import ClassVar

from tree_sitter import Language, Node

from ..occurrences import SourceFile, Unreadable, check_size
from .parsed import ParsedFile, parts_of

# The most nodes that are visited for one value. Constants can double each other, or form a cycle.
MAX_STEPS = 5_000
_DECIMAL = re.compile("0|[1-9][0-9]{0,8}")
_FORMAT_TOKEN = re.compile(r"(?s)%(?:([1-9])\$|\[([1-9])\])?(.?)|[^%]+")
Parts = Sequence[str | Node]


@dataclass(eq=False)
class Variable:
    """The mentions of one variable or constant."""

    writes: list[Node] = field(default_factory=list)
    reads: list[Node] = field(default_factory=list)
    shared_names: tuple[str, ...] = ()
    """The name by which other files can refer to the variable, if they can."""
    is_opaque: bool = False
    """Whether the variable may be read or written in ways that the mentions do not show."""


def raw_text(node: Node | None) -> str:
    """Return the source text of `node`. A byte that is not valid UTF-8 becomes a surrogate."""
    return ((node and node.text) or b"").decode(errors="surrogateescape")


def as_bytes(text: str) -> bytes:
    """Return the bytes of a string that `raw_text` or `byte_text` returned."""
    return text.encode(errors="surrogateescape")


def byte_text(byte: int) -> str:
    """Return the string that stands for one byte, as written with an escape."""
    return bytes([byte & 0xFF]).decode(errors="surrogateescape")


class ComposedFile(ParsedFile):
    """A parsed file in a language whose strings are bytes.

    A subclass implements `variable`, `is_mention`, `definition`, `appended` and `expand`.
    """

    strings: ClassVar[tuple[str, ...]]
    """The node types of string literals."""
    builders: ClassVar[tuple[str, ...]]
    """The other node types that `expand` may know."""

    def __init__(self, language: Language, file: SourceFile) -> None:
        super().__init__(language, file.data)
        self.file = file
        self.visited: list[Node] = []
        """The expressions that the current evaluation has visited."""
        self.not_patterns: set[Node] = set()
        """The strings that mean nothing by themselves, such as the template of `sprintf`."""

    def variable(self, node: Node) -> Variable | None:
        """Return the variable that `node` mentions, or None if it is not a mention."""
        raise NotImplementedError

    def is_mention(self, node: Node) -> bool:
        """Return True if `node` stands for a value that is stored or computed elsewhere."""
        raise NotImplementedError

    def appended(self, name: Node) -> list[Node] | None:
        """Return the values that make up a variable which is extended in straight-line code."""
        raise NotImplementedError

    def definition(self, name: Node) -> Node | None:
        """Return the only value that the variable `name` can have there, or None."""
        raise NotImplementedError

    def expand(self, node: Node) -> Parts | None:
        """Return the parts that a string expression concatenates, or None if it is unknown."""
        raise NotImplementedError

    def origin(self, node: Node) -> Node:
        """Return the expression that `node` stands for, through parentheses and constants."""
        while True:
            self.visited.append(node)
            if len(self.visited) > MAX_STEPS:
                raise Unreadable("it has too many parts")
            inner = parts_of(node)[:1] if node.type in self.transparent else [self.definition(node)]
            if not inner or inner[0] is None:
                return node
            node = inner[0]

    def text_parts(self, expression: Node) -> list[str | Node]:
        """Return the text of `expression`, with a node in the place of each unknown part."""
        pieces: list[str | Node] = []
        pending: list[str | Node] = [expression]
        size = 0
        while pending:
            part = pending.pop()
            if isinstance(part, str):
                check_size(size := size + len(part))
                pieces.append(part)
                continue
            node = self.origin(part)
            if parts := self.appended(node):
                self.not_patterns.update(parts)
                pending += reversed(parts)
            elif (expanded := self.expand(node)) is None:
                pieces.append(self._alias(part, node))
            else:
                pending += reversed(expanded)
        return pieces

    def _alias(self, part: Node, origin: Node) -> Node:
        """Return the node that names an unknown part: the last variable that holds its value."""
        if self.is_escaping(origin):
            return origin
        while part != origin:
            is_wrapped = part.type in self.transparent
            inner = parts_of(part)[0] if is_wrapped else self.definition(part)
            if inner is None or not (is_wrapped or self.variable(inner)):
                break
            part = inner
        return part

    def is_escaping(self, node: Node) -> bool:
        """Return True if `node` calls the function that makes text match literally."""
        raise NotImplementedError

    def literal_parts(self, literal: Node) -> Parts:
        """Return the text and the interpolated expressions of a string literal."""
        with suppress(Unreadable):
            return self.expand(literal) or []
        return [raw_text(literal)]

    def operands(self, expression: Node) -> list[str | Node] | None:
        """Return the parts of a string expression without following variables, or None."""
        self.restart()
        operands: list[str | Node] = []
        pending: list[str | Node] = [expression]
        while pending:
            part = pending.pop()
            if isinstance(part, str) or (parts := self.expand(part)) is None:
                operands.append(part)
            else:
                pending += reversed(parts)
        return None if operands == [expression] else operands

    def readable(self, expression: Node) -> str:
        """Return the code of `expression` in a layout that does not depend on the file's."""
        tokens, pending = [], [expression]
        operators: set[Node] = set()
        while pending:
            node = pending.pop()
            if node.type in self.strings:
                parts = self.literal_parts(node)
                is_plain = len(parts) == 1 and isinstance(parts[0], str)
                tokens.append(repr(parts[0]) if is_plain else raw_text(node))
            elif node.type == "binary_expression" or node.type == "conditional_expression":
                pending += reversed(node.children)
                operators.update(child for child in node.children if not child.is_named)
            elif node.children:
                pending += reversed(node.children)
            elif node.type != "comment":
                text = raw_text(node)
                tokens += [" ", text, " "] if node in operators else [text]
        code = []
        for token, following in zip(tokens, [*tokens[1:], ")"], strict=False):
            if token != "," or following not in ")]}":
                needs_space = token == "," or (token[-1:] + following[:1]).isalnum()
                code.append(token + " " * needs_space)
        return as_bytes("".join(code)).decode(errors="backslashreplace")

    def inner_value(self, expression: Node) -> str | None:
        """Return the value of an operand that `expand` needs, or None if it is not constant."""
        pieces = self.text_parts(expression)
        texts = [piece for piece in pieces if isinstance(piece, str)]
        return "".join(texts) if len(texts) == len(pieces) else None

    def unescaped_value(self, expression: Node) -> str | None:
        """Return `inner_value` for text that is about to be escaped, and so is not a regex."""
        start = len(self.visited)
        text = self.inner_value(expression)
        self.not_patterns.update(self.visited[start:])
        return text

    def restart(self) -> None:
        """Prepare for the evaluation of another expression."""
        self.visited = []

    def value(self, expression: Node) -> str:
        self.restart()
        if (text := self.inner_value(expression)) is None:
            raise Unreadable("it is not a constant of this file")
        return self.decoded(text)

    @staticmethod
    def decoded(text: str) -> str:
        """Return the characters that the bytes of a string encode, or raise Unreadable."""
        try:
            return as_bytes(text).decode()
        except UnicodeDecodeError:
            raise Unreadable("it is not valid UTF-8") from None

    def formatted(self, arguments: list[Node], text_verbs: str) -> Parts | None:
        """Return the parts of a call of `sprintf` that has only `%d`, `%%` and `text_verbs`."""
        start = len(self.visited)
        if not arguments or (template := self.inner_value(arguments[0])) is None:
            return None
        self.not_patterns.update(self.visited[start:])
        parts: list[str | Node] = []
        index, is_numbered = 0, False
        for token in _FORMAT_TOKEN.finditer(template):
            in_php, in_go, verb = token.groups()
            if verb is None or token[0] == "%%":
                parts.append(token[0].replace("%%", "%"))
                continue
            # A numbered verb moves the position of the next one in Go, but not in PHP.
            is_numbered |= bool(in_php or in_go)
            index = int(in_go) if in_go else index + (not in_php)
            position = int(in_php or index)
            if position >= len(arguments) or verb not in ("d", *text_verbs):
                return None
            value = arguments[position]
            if _DECIMAL.fullmatch(number := raw_text(self.origin(value))):
                parts.append(number)
            elif verb == "d" and self.inner_value(value) is not None:
                return None
            else:
                parts.append(value)
        return parts if is_numbered or index == len(arguments) - 1 else None

    def joined(self, separator: str | Node, elements: list[Node] | None) -> Parts | None:
        """Return the parts of a call that joins `elements`, or None if those are not known."""
        if elements is None:
            return None
        return [part for element in elements for part in (separator, element)][1:]

    def repeated(self, text: Node, count: Node) -> Parts | None:
        """Return the parts of a call that repeats `text`, or None if the count is not known."""
        number = raw_text(self.origin(count))
        return [text] * int(number) if _DECIMAL.fullmatch(number) and len(number) < 4 else None
