"""Analyse names, constants and data flow in a file that tree-sitter parses.

The Java and JavaScript modules build on this one. A *mention* is a node that spells a given name.
The *sources* of a pattern are its own node and the definitions of the constants that it is built
from.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import islice
from typing import ClassVar

from tree_sitter import Language, Node, Parser, Query, QueryCursor

from ...text import shorten
from ..occurrences import (
    ACCEPT_MARKER,
    FileScan,
    Occurrence,
    Unreadable,
    acceptance_lines,
    acceptances_within,
    join_limited,
)
from ..uses import UNKNOWN_USAGE, Usage

# The most mentions of one variable, or sources of one pattern, that are followed. Without it, many
# patterns that share a variable would take quadratic time.
_MAX_MENTIONS = 500
# The most enclosing nodes that are searched for a name. Each step costs time linear in the depth.
_MAX_NAME_DEPTH = 64
_WORD = re.compile(rb"[\w$]+")
_COMMENTS = ("comment", "line_comment", "block_comment")


def text_of(node: Node | None) -> str:
    """Return the source text of `node`, or "" for None. Raise Unreadable if it is not UTF-8."""
    data = (node and node.text) or b""
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise Unreadable("it is not valid UTF-8") from None


def parts_of(node: Node | None) -> list[Node]:
    """Return the named children of `node`, without comments."""
    return [child for child in node.named_children if child.type not in _COMMENTS] if node else []


def field(node: Node | None, name: str) -> Node | None:
    """Return the child of `node` in the field `name`, or None if either is missing."""
    return node and node.child_by_field_name(name)


def ancestors(node: Node) -> Iterator[Node]:
    """Yield the nodes that enclose `node`, innermost first."""
    while (parent := node.parent) is not None:
        yield (node := parent)


def tokens_of(node: Node) -> str:
    """Return the tokens of `node` that a formatter does not change, joined by spaces."""
    tokens, pending = [], [node]
    while pending:
        part = pending.pop()
        pending += reversed(part.children)
        if not part.children and part.type not in (*_COMMENTS, *"'\";,"):
            tokens.append((part.text or b"").decode(errors="replace"))
    return " ".join(tokens)


def _contains(outer: Node, inner: Node) -> bool:
    return outer.start_byte <= inner.start_byte and inner.end_byte <= outer.end_byte


def terms_of(node: Node) -> list[Node]:
    """Return the operands of a chain of +, or `node` alone if it is something else."""
    # Use a loop: a long chain nests to the left beyond the recursion limit.
    terms = []
    while node.type == "binary_expression" and text_of(field(node, "operator")) == "+":
        node, *_, last = parts_of(node)
        terms.append(last)
    return [node, *reversed(terms)]


def _evaluated(use: Callable[[], Usage]) -> Callable[[], Usage]:
    """Return a function with the same result as `use` that does not refer to the syntax tree."""
    try:
        usage = use()
    except (Unreadable, RecursionError):
        usage = UNKNOWN_USAGE
    return lambda: usage


@dataclass
class Variable:
    """The mentions that refer to one variable."""

    declarations: list[Node]
    others: list[Node]
    changes: list[Node]
    """The mentions among `others` that change the variable's value."""


@cache
def _query(language: Language, source: str) -> Query:
    return Query(language, source)


class ParsedFile:
    """A parsed source file.

    A subclass for a language lists its node types in the class variables, and implements
    `occurrence_at` and `literal`.
    """

    candidates: ClassVar[str]
    """A query for the nodes that may be patterns."""
    transparent: ClassVar[tuple[str, ...]] = ("parenthesized_expression",)
    """The node types whose value is that of their first child."""
    scopes: ClassVar[tuple[str, ...]]
    binders: ClassVar[dict[str, str | None]]
    """The node types besides `variable_declarator` that declare a name.

    Each maps to the field that holds the name, or to None if any child may.
    """
    labels: ClassVar[dict[str, str]]
    """The node types that name their contents, each with the field that holds the name."""

    def __init__(self, language: Language, data: bytes) -> None:
        self._language = language
        self._data = data
        self.root = Parser(language).parse(data).root_node
        self._mentions: dict[str, list[Node]] = {}
        self._values: dict[Node, str] = {}
        self._variables: dict[str, dict[Node, Variable]] = {}
        self._parents: dict[Node, Node | None] = {}
        self.sources: dict[Node, None] = {}
        """The sources of the pattern that is being evaluated, in order."""
        self.followed: set[Node] = set()
        """The expressions that the evaluation of that pattern has visited."""
        self._acceptances = acceptance_lines(
            (node.start_point.row + 1, text_of(node), self._starts_a_line(node))
            for node in self._nodes_matching(re.escape(ACCEPT_MARKER))
            if node.type in _COMMENTS
        )

    def occurrence_at(self, node: Node) -> Occurrence | None:
        """Return the pattern at a node that `candidates` selected, or None if there is none."""
        raise NotImplementedError

    def literal(self, node: Node) -> str | None:
        """Return the string value of a language-specific expression, or None if it is unknown."""
        raise NotImplementedError

    def occurrences(self) -> list[Occurrence]:
        """Return the patterns in the file."""
        return list(filter(None, map(self.occurrence_at, self.run_query(self.candidates))))

    def scan(self) -> FileScan:
        """Return the patterns and the syntax errors in the file.

        The result does not keep the syntax tree, which is about 80 times as large as the file.
        """
        occurrences = self.occurrences()
        for occurrence in occurrences:
            self.sources, self.followed = {}, set()
            occurrence.use = _evaluated(occurrence.use)
        errors = self.run_query("(ERROR) @gap") if self.root.has_error else []
        return FileScan(
            occurrences,
            {repr(error.text): error.start_point.row + 1 for error in errors},
        )

    def run_query(self, query: str) -> list[Node]:
        """Return the captured nodes in file order, except for captures whose name starts with _."""
        captures = QueryCursor(_query(self._language, query)).captures(self.root)
        wanted = {node for name, nodes in captures.items() if name[0] != "_" for node in nodes}
        return sorted(wanted, key=lambda node: node.start_byte)

    def _nodes_matching(self, pattern: str) -> Iterator[Node]:
        """Yield the smallest node around each match of the regex `pattern` in the file."""
        for match in re.finditer(pattern.encode(), self._data):
            if node := self.root.descendant_for_byte_range(*match.span()):
                yield node

    def enclosing(self, node: Node) -> Iterator[Node]:
        """Yield the same nodes as `ancestors`, but look up the parent of each node only once."""
        while True:
            if node not in self._parents:
                self._parents[node] = node.parent
            if (parent := self._parents[node]) is None:
                return
            yield (node := parent)

    def _starts_a_line(self, node: Node) -> bool:
        return not self._data[node.start_byte - node.start_point.column : node.start_byte].strip()

    def occurrence(
        self, node: Node, evaluate: Callable[[], tuple[str, str]], use: Callable[[], Usage]
    ) -> Occurrence:
        """Return the Occurrence for the pattern at `node`.

        `evaluate` returns the pattern's text and flags. It must get them through `value` and
        `origin`, which record the pattern's sources.
        """
        self.sources, self.followed, unreadable = {node: None}, set(), ""
        self._values.clear()
        try:
            source, flags = evaluate()
        except Unreadable as error:
            self._add_definitions_to_sources()
            pieces = ((part.text or b"").decode(errors="replace") for part in self.sources)
            source, flags, unreadable = " ".join("; ".join(pieces).split()), "", str(error)
        spans = [(part.start_point.row + 1, part.end_point.row + 1) for part in self.sources]
        acceptances = acceptances_within(self._acceptances, spans)
        labels = (
            field(outer, self.labels[outer.type])
            for outer in islice(self.enclosing(node), _MAX_NAME_DEPTH)
            if outer.type in self.labels
        )
        names = [
            (label.text or b"").decode(errors="replace").strip("'\"") for label in labels if label
        ]
        name = ".".join(names[::-1])
        return Occurrence(
            spans[0][0], name, source, flags, use, acceptances, unreadable, line_ranges=tuple(spans)
        )

    def located(self, usage: Usage, call: Node) -> Usage:
        """Return `usage` with the line of `call` and the name of the function around it."""
        nearest = islice(self.enclosing(call), _MAX_NAME_DEPTH)
        functions = (n for n in nearest if "function" in n.type or "method_de" in n.type)
        names = (
            field(function, "name") or field(function.parent, "name") for function in functions
        )
        return usage.at(text_of(next(filter(None, names), None)), call.start_point.row + 1)

    def code_of(self, nodes: list[Node]) -> str:
        """Return the values of `nodes`, or else their code without layout, comments or quotes."""
        return ", ".join(
            tokens_of(node) if (value := self.value_or_none(node)) is None else repr(value)
            for node in nodes
        )

    def target_of(self, value: Node) -> str:
        """Return the variable or key that receives the expression around `value`, or ""."""
        for outer in islice(self.enclosing(value), _MAX_NAME_DEPTH):
            if outer.type in ("variable_declarator", "assignment_expression", "pair"):
                return text_of(field(outer, self.labels[outer.type]))
            if outer.type.endswith(("statement", "declaration")):
                break
        return ""

    def _add_definitions_to_sources(self) -> None:
        """Add the code that builds an unreadable pattern, so that editing it is noticed."""
        sources = list(self.sources)
        for source in sources:
            pending = [source]
            while pending and len(sources) < _MAX_MENTIONS:
                node = pending.pop()
                self.followed.add(node)
                pending += node.named_children
                for value in self.writes(node) if node.type == "identifier" else ():
                    is_code = "function" in value.type or "class" in value.type
                    if not is_code and value not in self.sources:
                        self.sources[value] = None
                        sources.append(value)

    def writes(self, name: Node) -> Iterable[Node]:
        """Return the expressions that give the variable `name` a value."""
        return filter(None, [self.definition(name)])

    # Names

    @cached_property
    def _offsets(self) -> dict[bytes, "array[int]"]:
        """Return the positions of each word in the file."""
        offsets: dict[bytes, array[int]] = defaultdict(partial(array, "I"))
        for match in _WORD.finditer(self._data):
            offsets[match[0]].append(match.start())
        return offsets

    def mentions(self, name: str) -> list[Node]:
        """Return the identifier nodes in the file that spell `name`."""
        if name not in self._mentions:
            data = name.encode()
            nodes: Iterable[Node | None]
            if _WORD.fullmatch(data):
                starts = self._offsets.get(data, ())
                nodes = (self.root.descendant_for_byte_range(at, at + len(data)) for at in starts)
            else:
                word = re.escape(name)
                nodes = self._nodes_matching(rf"{word}(?<![\w$]{word})(?![\w$])")
            self._mentions[name] = [
                node for node in nodes if node and node.type.endswith(("identifier", "_pattern"))
            ]
        return self._mentions[name]

    def scope_of(self, declaration: Node) -> Node:
        """Return the node within which a declared name is visible."""
        return next(
            (outer for outer in self.enclosing(declaration) if outer.type in self.scopes), self.root
        )

    def _declares(self, name: Node) -> bool:
        parent = name.parent
        if parent is None or parent.type not in ("variable_declarator", *self.binders):
            return False
        field_name = self.binders.get(parent.type, "name")
        return field_name is None or field(parent, field_name) == name

    def variable(self, name: Node) -> Variable:
        """Return the variable that `name` refers to. It has no mentions if it is not declared."""
        text = text_of(name)
        if text not in self._variables:
            self._variables[text] = self._bind(self.mentions(text))
        return self._variables[text].get(name) or Variable([], [], [])

    def _bind(self, mentions: list[Node]) -> dict[Node, Variable]:
        """Return the variable of each mention of one name, in one sweep over their scopes."""
        bound: dict[Node, Variable] = {}
        by_scope: dict[Node, Variable] = {}
        for mention in filter(self._declares, mentions):
            bound[mention] = by_scope.setdefault(self.scope_of(mention), Variable([], [], []))
            bound[mention].declarations.append(mention)
        waiting = sorted(by_scope, key=lambda scope: (-scope.start_byte, scope.end_byte))
        entered: list[Node] = []
        for mention in mentions:
            while waiting and waiting[-1].start_byte <= mention.start_byte:
                entered.append(waiting.pop())
            while entered and not _contains(entered[-1], mention):
                entered.pop()
            if entered and mention not in bound:
                variable = bound[mention] = by_scope[entered[-1]]
                variable.others.append(mention)
                variable.changes += [mention] * self.is_modified(mention)
        return bound

    def _resolve_variable(self, name: Node) -> tuple[list[Node], list[Node]]:
        """Return the declarations of the variable that `name` refers to, and its other mentions.

        Both lists are empty if the variable is not declared in this file or has too many mentions.
        """
        variable = self.variable(name)
        if len(variable.declarations) + len(variable.others) > _MAX_MENTIONS:
            return [], []
        return variable.declarations, variable.others

    def definition(self, name: Node) -> Node | None:
        """Return the initialiser of the variable `name`, or None if it is not a constant."""
        variable = self.variable(name)
        if len(variable.declarations) != 1 or variable.changes:
            return None
        parent = variable.declarations[0].parent
        return field(parent, "value") if parent and parent.type == "variable_declarator" else None

    def is_modified(self, name: Node) -> bool:
        """Return True if this mention of a variable changes the variable's value."""
        parent = name.parent
        if parent is not None and parent.type == "update_expression":
            return True
        return parent is not None and "assignment" in parent.type and field(parent, "left") == name

    def is_replaced(self, name: Node) -> bool:
        """Return True if this mention changes a variable without reading from its old value."""
        return self.is_modified(name)

    def origin(self, node: Node) -> Node:
        """Return the expression that `node` stands for, through parentheses and constants.

        Each definition that is followed is recorded as a source of the current pattern.
        """
        seen = set()
        while node not in seen:
            seen.add(node)
            if node.type in self.transparent and parts_of(node):
                node = parts_of(node)[0]
            elif node.type == "identifier" and (value := self.definition(node)):
                self.sources[value] = None
                node = value
        self.followed |= seen
        return node

    def destinations(self, value: Node) -> tuple[list[Node], list[Node]]:
        """Follow a value through parentheses and variables.

        Return the nodes at which the value is finally used, and the declarations of the variables
        that hold it on the way.
        """
        places, declared, pending = [], [], [value]
        seen = {value}
        for node in pending:
            parent, successors = node.parent, None
            assert parent is not None
            if parent.type in self.transparent:
                successors = [parent]
            elif parent.type in ("variable_declarator", "assignment_expression"):
                name = field(parent, "name") or field(parent, "left")
                if name and name != node and name.type == "identifier":
                    declarations, others = self._resolve_variable(name)
                    declared += declarations
                    successors = [mention for mention in others if not self.is_replaced(mention)]
                    is_value_used = parent.parent and parent.parent.type != "expression_statement"
                    successors += [parent] * bool(
                        parent.type == "assignment_expression" and is_value_used
                    )
                    successors = successors if declarations else None
            if successors is None:
                places.append(node)
            else:
                pending += [successor for successor in successors if successor not in seen]
                seen.update(successors)
        return places, declared

    # Values

    def value(self, expression: Node) -> str:
        """Return the string that a constant expression evaluates to, or raise Unreadable."""
        node = self.origin(expression)
        if node not in self._values:
            terms = terms_of(node)
            # Two leading numbers or Java chars would be added, not concatenated.
            if len(terms) > 1 and any(map(self.is_text, terms[:2])):
                text = self.join_values("", terms)
            elif (literal := self.literal(node)) is not None:
                text = literal
            else:
                raise Unreadable(
                    f"{shorten(text_of(expression), 40)} is not a constant of this file"
                )
            self._values[node] = text
        return self._values[node]

    def is_text(self, node: Node) -> bool:
        """Return True if `node` is a string, and not a number or a character."""
        is_char = self.origin(node).type == "character_literal"
        return not is_char and (
            "string" in self.origin(node).type or not self.value(node).isdecimal()
        )

    def join_values(self, separator: str, parts: list[Node]) -> str:
        """Return the values of `parts`, joined by `separator`."""
        return join_limited(separator, list(map(self.value, parts)))

    def value_or_none(self, node: Node | None) -> str | None:
        """Return the string that `node` evaluates to, or None if it is not a known constant."""
        try:
            return node and self.value(node)
        except (Unreadable, RecursionError):
            return None

    def is_only_tested(self, node: Node) -> bool:
        """Return True if the code only tests whether the value of `node` is true or null."""
        parent = node.parent
        assert parent is not None
        operator = text_of(field(parent, "operator"))
        if field(parent, "condition") == node or operator == "!":
            return True
        if operator in ("==", "!=", "===", "!=="):
            return any(
                operand.type.startswith(("null", "undefined")) for operand in parts_of(parent)
            )
        is_discarded = operator == "&&" and field(parent, "left") == node
        is_passed_to_parent = operator in ("&&", "||") or parent.type in self.transparent
        return is_discarded or (is_passed_to_parent and self.is_only_tested(parent))
