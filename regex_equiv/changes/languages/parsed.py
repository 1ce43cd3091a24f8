"""Find patterns in a file that tree-sitter parses, whatever its language.

The *sources* of a pattern are its own node and the definitions of the constants that it is built
from.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import ClassVar

from tree_sitter import Language, Node, Parser, Query, QueryCursor

from ..occurrences import (
    ACCEPT_MARKER,
    FileScan,
    Occurrence,
    Unreadable,
    acceptance_lines,
    acceptances_within,
)
from ..uses import UNKNOWN_USAGE, Usage

# The most enclosing nodes that are searched for a name. Each step costs time linear in the depth.
_MAX_NAME_DEPTH = 64
# Code this far to the right is taken to be minified.
_MINIFIED_COLUMN = 500
COMMENTS = ("comment", "line_comment", "block_comment")


def text_of(node: Node | None) -> str:
    """Return the source text of `node`, or "" for None. Raise Unreadable if it is not UTF-8."""
    data = (node and node.text) or b""
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise Unreadable("it is not valid UTF-8") from None


def parts_of(node: Node | None) -> list[Node]:
    """Return the named children of `node`, without comments."""
    return [child for child in node.named_children if child.type not in COMMENTS] if node else []


def field(node: Node | None, name: str) -> Node | None:
    """Return the child of `node` in the field `name`, or None if either is missing."""
    return node and node.child_by_field_name(name)


def ancestors(node: Node) -> Iterator[Node]:
    """Yield the nodes that enclose `node`, innermost first. `enclosing` is faster if repeated."""
    while (parent := node.parent) is not None:
        yield (node := parent)


def contains(outer: Node, inner: Node) -> bool:
    """Return True if `inner` is `outer` or a part of it."""
    return outer.start_byte <= inner.start_byte and inner.end_byte <= outer.end_byte


def stable_name(name: Node | None) -> str:
    """Return the text of a name without quotes, or "" if a minifier seems to have chosen it."""
    if name is None:
        return ""
    text = (name.text or b"").decode(errors="replace").strip("'\"")
    return "" if len(text) <= 2 and name.start_point.column > _MINIFIED_COLUMN else text


def token_text(token: Node) -> str:
    """Return the text of a token. All variables that a minifier has named become "_"."""
    if token.type == "identifier":
        return stable_name(token) or "_"
    return (token.text or b"").decode(errors="replace")


def tokens_of(node: Node) -> str:
    """Return the tokens of `node` that a formatter does not change, joined by spaces."""
    tokens, pending = [], [node]
    while pending:
        part = pending.pop()
        pending += reversed(part.children)
        if not part.children and part.type not in (*COMMENTS, *"'\";,"):
            tokens.append(token_text(part))
    return " ".join(tokens)


def _evaluated(use: Callable[[], Usage]) -> Callable[[], Usage]:
    """Return a function with the same result as `use` that does not refer to the syntax tree."""
    try:
        usage = use()
    except (Unreadable, RecursionError):
        usage = UNKNOWN_USAGE
    return lambda: usage


@cache
def _query(language: Language, source: str) -> Query:
    return Query(language, source)


class ParsedFile:
    """A parsed source file.

    A subclass for a language lists its node types in the class variables, and implements
    `occurrence_at` and `value`.
    """

    candidates: ClassVar[str]
    """A query for the nodes that may be patterns."""
    transparent: ClassVar[tuple[str, ...]] = ("parenthesized_expression",)
    """The node types whose value is that of their first child."""
    scopes: ClassVar[tuple[str, ...]]
    labels: ClassVar[dict[str, str]]
    """The node types that name their contents, each with the field that holds the name."""

    def __init__(self, language: Language, data: bytes) -> None:
        self._language = language
        self._data = data
        self.root = Parser(language).parse(data).root_node
        self._parents: dict[Node, Node | None] = {}
        self.sources: dict[Node, None] = {}
        """The sources of the pattern that is being evaluated, in order."""
        self.followed: set[Node] = set()
        """The expressions that the evaluation of that pattern has visited."""
        self._acceptances = acceptance_lines(
            (node.start_point.row + 1, text_of(node), self._starts_a_line(node))
            for node in self._nodes_matching(re.escape(ACCEPT_MARKER))
            if node.type in COMMENTS
        )

    def occurrence_at(self, node: Node) -> Occurrence | None:
        """Return the pattern at a node that `candidates` selected, or None if there is none."""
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
        return sorted(wanted, key=lambda node: node.byte_range)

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
        try:
            source, flags = evaluate()
        except Unreadable as error:
            source, flags, unreadable = self.describe_unreadable(node), "", str(error)
        spans = [(part.start_point.row + 1, part.end_point.row + 1) for part in self.sources]
        acceptances = acceptances_within(self._acceptances, spans)
        labels = (
            field(outer, self.labels[outer.type])
            for outer in islice(self.enclosing(node), _MAX_NAME_DEPTH)
            if outer.type in self.labels
        )
        name = ".".join(filter(None, map(stable_name, list(labels)[::-1])))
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
        return usage.at(stable_name(next(filter(None, names), None)), call.start_point.row + 1)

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
                return stable_name(field(outer, self.labels[outer.type]))
            if outer.type.endswith(("statement", "declaration")):
                break
        return ""

    def describe_unreadable(self, node: Node) -> str:
        """Return the code that builds the unreadable pattern at `node`, and update `sources`."""
        pieces = ((part.text or b"").decode(errors="replace") for part in self.sources)
        return " ".join("; ".join(pieces).split())

    def value(self, expression: Node) -> str:
        """Return the string that a constant expression evaluates to, or raise Unreadable."""
        raise NotImplementedError

    def value_or_none(self, node: Node | None) -> str | None:
        """Return the string that `node` evaluates to, or None if it is not a known constant."""
        try:
            return node and self.value(node)
        except (Unreadable, RecursionError):
            return None
