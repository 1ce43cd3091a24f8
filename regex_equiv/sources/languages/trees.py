"""The part of lowering that is the same for all languages that tree-sitter parses."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar

from tree_sitter import Language, Parser, Query, QueryCursor
from tree_sitter import Node as Syntax

from ..form import (
    CASE,
    Assign,
    Block,
    Branch,
    Constant,
    File,
    Loop,
    Name,
    Node,
    Nothing,
    Opaque,
    Operation,
    Return,
)
from ..modules import MAX_DEPTH, Lowered
from ..occurrences import ACCEPT_MARKER, Unreadable, acceptance_lines

_DECIMAL = re.compile("0|[1-9][0-9]{0,14}")
_OPERATORS = {"&&": "and", "||": "or", "!": "not", "===": "==", "!==": "!="}
_CHAINS = ("+", "concat")


def text_of(syntax: Syntax | None) -> str:
    """Return the code of `syntax`. A byte that is not UTF-8 becomes a lone surrogate."""
    return ((syntax and syntax.text) or b"").decode(errors="surrogateescape")


def byte_text(byte: int) -> str:
    """Return the character that stands for one byte in the result of `text_of`."""
    return bytes([byte & 0xFF]).decode(errors="surrogateescape")


def decoded(text: str) -> str:
    """Return the characters that the bytes of a string encode, or raise Unreadable."""
    try:
        return text.encode(errors="surrogateescape").decode()
    except UnicodeError:
        raise Unreadable("it is not valid UTF-8") from None


def parts_of(syntax: Syntax | None) -> list[Syntax]:
    """Return the named children of `syntax`, without comments."""
    if syntax is None:
        return []
    return [child for child in syntax.named_children if not child.type.endswith("comment")]


def first_part(syntax: Syntax) -> Syntax | None:
    """Return the first of the parts of `syntax`, or None if it has none."""
    return next(iter(parts_of(syntax)), None)


def field(syntax: Syntax | None, name: str) -> Syntax | None:
    """Return the child of `syntax` in the field `name`, or None if either is missing."""
    return syntax and syntax.child_by_field_name(name)


def _lines_of(syntax: Syntax) -> tuple[int, int]:
    return syntax.start_point[0] + 1, syntax.end_point[0] + 1


def _source_of(syntax: Syntax) -> str:
    return (syntax.text or b"").decode(errors="replace")


class TreeLowering:
    """Lowers one file. A subclass has the method `lower_TYPE` for a syntax type that needs one.

    Any type that is in none of its tables and has no method becomes Opaque.
    """

    plain: ClassVar[Mapping[str, tuple[type[Node], str | None]]] = {}
    """For some types: the class, and the fields that give its children, or None for all parts."""
    constants: ClassVar[Mapping[str, bool | None]] = {"true": True, "false": False}
    transparent: ClassVar[tuple[str, ...]] = ()
    """The types that stand for their first part."""
    ignored: ClassVar[tuple[str, ...]] = ()
    operators: ClassVar[Mapping[str, str]] = {}
    """The common names of operators, beyond those that most languages have."""

    def __init__(self, grammar: Language, data: bytes) -> None:
        self.data = data
        self.root = Parser(grammar).parse(data).root_node
        self._grammar = grammar
        self._depth = 0
        self._rules: dict[str, Callable[[Syntax], Node]] = {}

    def lowered(self, *extra_statements: Node) -> Lowered:
        """Return the whole file."""
        root = File(*self.lower_parts(self.root), *extra_statements)
        root.syntax = self.root
        return Lowered(root, _lines_of, _source_of, self._acceptances(), self._syntax_errors())

    def _acceptances(self) -> dict[int, str]:
        comments = []
        for match in re.finditer(re.escape(ACCEPT_MARKER).encode(), self.data):
            syntax = self.root.descendant_for_byte_range(*match.span())
            if syntax is not None and syntax.type.endswith("comment"):
                row, column = syntax.start_point
                before = self.data[syntax.start_byte - column : syntax.start_byte]
                comments.append((row + 1, _source_of(syntax), not before.strip()))
        return acceptance_lines(comments)

    def _syntax_errors(self) -> dict[str, int]:
        if not self.root.has_error:
            return {}
        errors = QueryCursor(Query(self._grammar, "(ERROR) @error")).captures(self.root)
        ordered = sorted(errors.get("error", ()), key=lambda error: error.byte_range)
        return {repr(error.text): _lines_of(error)[0] for error in ordered}

    def lower(self, syntax: Syntax | None) -> Node:
        """Return the common form of `syntax`, or Nothing for None."""
        if syntax is None:
            return Nothing()
        kind = syntax.type
        if kind not in self._rules:
            self._rules[kind] = self._rule_for(kind)
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise Unreadable("it nests too deeply")
        node = self._rules[kind](syntax)
        self._depth -= 1
        if node.syntax is None:
            node.syntax = syntax
        return node

    def _rule_for(self, kind: str) -> Callable[[Syntax], Node]:
        if kind in self.ignored:
            return lambda _syntax: Nothing()
        if kind in self.transparent:
            return lambda syntax: self.lower(first_part(syntax))
        if kind in self.constants:
            return lambda _syntax: Constant(self.constants[kind])
        if kind not in self.plain:
            return getattr(self, f"lower_{kind}", self.opaque)
        node_class, names = self.plain[kind]
        if names is None:
            return lambda syntax: node_class(*self.lower_parts(syntax))
        return lambda syntax: node_class(*self.lower_fields(syntax, names))

    def lower_all(self, parts: Iterable[Syntax]) -> list[Node]:
        """Return the common form of each of `parts`."""
        return [self.lower(part) for part in parts]

    def lower_parts(self, syntax: Syntax | None) -> list[Node]:
        """Return the common form of each part of `syntax`."""
        return [self.lower(part) for part in parts_of(syntax)]

    def lower_fields(self, syntax: Syntax, names: str) -> list[Node]:
        """Return the common form of the fields of `syntax` that have the given `names`."""
        return [self.lower(syntax.child_by_field_name(name)) for name in names.split()]

    # Constructs that several languages have

    def opaque(self, syntax: Syntax) -> Node:
        """Return a construct that the analysis does not know."""
        parts = self.lower_parts(syntax)
        return Opaque(*parts, text=syntax.type if parts else _source_of(syntax)[:80])

    def integer(self, syntax: Syntax) -> Node:
        """Return a number, which is a Constant only if it is a plain decimal integer."""
        text = text_of(syntax)
        return Constant(int(text)) if _DECIMAL.fullmatch(text) else Opaque(text=text)

    def operator(self, token: Syntax | None) -> str:
        """Return the common name of an operator."""
        text = token.type if token else ""
        return self.operators.get(text) or _OPERATORS.get(text, text)

    def lower_identifier(self, syntax: Syntax) -> Node:
        """Return a mention of a name."""
        return Name(text_of(syntax))

    def lower_return_statement(self, syntax: Syntax) -> Node:
        """Return a `return` that has at most one value."""
        return Return(self.lower(first_part(syntax)))

    def lower_binary_expression(self, syntax: Syntax) -> Node:
        """Return an Operation. A chain of concatenations is one, so it may be of any length."""
        operator = self.operator(field(syntax, "operator"))
        operands, left = [field(syntax, "right")], field(syntax, "left")
        while operator in _CHAINS and left is not None and left.type == syntax.type:
            if self.operator(field(left, "operator")) != operator:
                break
            operands.append(field(left, "right"))
            left = field(left, "left")
        children = [self.lower(each) for each in (left, *reversed(operands))]
        if operator == "??":
            return Branch(Opaque(text=operator), *children)
        return Operation(*children, text=operator)

    def lower_unary_expression(self, syntax: Syntax) -> Node:
        """Return an operator that comes before its one operand."""
        operator = self.operator(syntax.children[0])
        name = {"-": "negative", "not": "not"}.get(operator, f"unary {operator}")
        return Operation(*self.lower_parts(syntax), text=name)

    def assignment(self, syntax: Syntax, target: Node) -> Node:
        """Return an assignment to `target`, which may have an operator."""
        symbol = text_of(field(syntax, "operator")).removesuffix("=")
        value = self.lower(field(syntax, "right"))
        return Assign(value, target, text=self.operators.get(symbol, symbol))

    def increment(self, syntax: Syntax) -> Node:
        """Return `x++` or `x--`, or the same with the operator first."""
        operator = "+" if any(child.type == "++" for child in syntax.children) else "-"
        return Assign(Constant(1), self.lower(first_part(syntax)), text=operator)

    def loop(self, syntax: Syntax, start: str = "", step: str = "") -> Node:
        """Return a loop with the fields `condition` and `body`, and perhaps `start` and `step`."""
        before, after = (syntax.children_by_field_name(name or "none") for name in (start, step))
        condition, body = self.lower_fields(syntax, "condition body")
        loop = Loop(condition, Block(body), Block(*self.lower_all(after)))
        return Block(*self.lower_all(before), loop)

    def case(self, label: Iterable[Syntax], statements: Iterable[Syntax]) -> Node:
        """Return one case of a switch."""
        return Opaque(Opaque(*self.lower_all(label)), Block(*self.lower_all(statements)), text=CASE)
