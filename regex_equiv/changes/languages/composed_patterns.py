"""Turn the string expressions of a Go or PHP file into occurrences.

A *loose* string seems to be a regex, but is not a part of a pattern that could be evaluated. It is
judged by itself.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import ClassVar

from tree_sitter import Language, Node

from ...text import shorten
from ..occurrences import Occurrence, SourceFile, UnknownPart, Unreadable
from ..resemblance import OPERATOR, is_named_like_pattern, looks_like_regex, seems_to_be_regex
from ..uses import Usage, merge_usages
from .composed import MAX_STEPS, ComposedFile, Variable, as_bytes, raw_text
from .parsed import field, parts_of

# A longer concatenation is not taken for a loose string. Resolving its names takes quadratic time.
_MAX_OPERANDS = 500
_NUMBERS = ("integer", "int_literal")
_NAME_SUFFIX = re.compile(r"(?i)_?(?:string|str|source|list|s)$")
_ESCAPING_FUNCTION = re.compile("preg_quote|QuoteMeta")
_FORMAT_VERB = re.compile(r"%[sdv]")
_NOT_A_GROUP = re.compile(r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\]){0,1000}\]|(?<=\s)#[^\n]*(?=\n)")


def _is_balanced(text: str) -> bool:
    """Return True if a regex has as many opening as closing parentheses, and no open class."""
    rest = _NOT_A_GROUP.sub("", text)
    return rest.count("(") == rest.count(")") and "[" not in rest


class ComposedPatterns(ComposedFile):
    """The part of a file's analysis that describes its patterns, whether or not they are known."""

    holders: ClassVar[tuple[str, ...]]
    """The node types whose first child names the values in the other children."""

    def __init__(self, language: Language, file: SourceFile) -> None:
        super().__init__(language, file)
        self._in_patterns: set[Node] = set()
        self._explained: set[Node] = set()
        """The expressions that are judged as a pattern, or as a part of one that is known."""
        self._containers: dict[Node, set[str | None]] = {}
        """For each part of a pattern that is not known in full, the flags of those patterns."""
        self._escaping: dict[Variable, bool] = {}
        self._outlines: dict[Node, tuple[str, list[Node]]] = {}

    def escaped_value(self, node: Node, start: str) -> tuple[Node, str] | None:
        """Return the text that a call escapes and any remark on it. `start` begins the pattern."""
        raise NotImplementedError

    def inputs(self, node: Node) -> list[Node] | None:
        """Return the expressions whose text can flow into `node`, or None if it is run-time data.

        For a variable, they are the values that it is given.
        """
        raise NotImplementedError

    def has_no_patterns(self, node: Node) -> bool:
        """Return True for code whose strings are not loose patterns, such as an error message."""
        raise NotImplementedError

    def as_loose(self, found: Occurrence, text: str, flags: set[str | None]) -> Occurrence:
        """Return a loose string as a pattern. `flags` are those of the patterns that contain it."""
        raise NotImplementedError

    def flags_in(self, text: str) -> str | None:
        """Return the flags that the text of a whole pattern has, or None if it is a fragment."""
        return None

    def assumption_about(self, mention: Node) -> str:
        """Return what is assumed when `mention` is taken to have the value of its definition."""
        return ""

    def source_of(self, text: str) -> str | bytes:
        """Return a constant pattern in the form that its dialect takes, or raise Unreadable."""
        return self.decoded(text)

    # Patterns

    def pattern_at(
        self,
        callee: Node,
        pattern: Node,
        use: Callable[[], Usage],
        unreadable: str = "",
        holder: Node | None = None,
    ) -> Occurrence:
        """Return the Occurrence of the expression `pattern`, which is passed to `callee`.

        `unreadable` is a reason that applies whatever the text is. `holder` is the argument, if the
        pattern is only an element of it.
        """
        found, visited, fragments = self._described(pattern, unreadable, holder, callee)
        self._in_patterns.update(visited)
        self._explained.update(set(visited) - set(fragments))
        flags = self.flags_in(_with_placeholders(found.pieces))
        for fragment in fragments:
            self._containers.setdefault(fragment, set()).add(flags)
        return replace(found, use=lambda: self._usage(use(), visited))

    def _described(
        self, pattern: Node, unreadable: str, holder: Node | None, callee: Node | None
    ) -> tuple[Occurrence, list[Node], list[Node]]:
        """Return an Occurrence without uses, the nodes that were evaluated, and its fragments.

        Only a pattern with unknown parts has fragments. An acceptance can be at `callee`.
        """
        self.restart()
        parts: list[str | Node] = [pattern]
        own = {pattern}
        try:
            self.origin(holder or pattern)
            own.add(self.origin(pattern))
            parts = self.text_parts(pattern)
        except Unreadable as error:
            unreadable = str(error)
        visited = list(dict.fromkeys(self.visited))
        pieces, behind, fragments = self._pieces(parts)
        unknown = [piece for piece in pieces if isinstance(piece, UnknownPart)]
        if unknown:
            fragments += (node for node in visited if node not in own)
        definitions = [node for node in visited if node.type in self.strings + _NUMBERS]
        assumptions = dict.fromkeys(filter(None, map(self.assumption_about, visited)))

        def evaluate() -> tuple[str, str]:
            self.sources |= dict.fromkeys([*definitions, *behind, callee or pattern])
            return "", ""

        found = self.occurrence(pattern, evaluate, Usage)
        found.line_ranges = found.line_ranges[: -1 if callee else None]
        found.assumption = "; ".join(assumptions)
        text = "".join(piece if isinstance(piece, str) else f"{{{piece.code}}}" for piece in pieces)
        try:
            source = self.source_of(text)
        except Unreadable as error:
            source, unreadable = as_bytes(text).decode(errors="backslashreplace"), str(error)
        if not unknown and not unreadable:
            return replace(found, source=source), visited, fragments
        code = "; ".join([text, *(part.origin for part in unknown if part.origin)])
        found.source = as_bytes(code).decode(errors="backslashreplace")
        found.unreadable = (
            unreadable or f"{shorten(unknown[0].code, 40)} is not a constant of this file"
        )
        if not unreadable and not re.search("[\udc80-\udcff]", text):
            found.pieces = tuple(pieces)
        return found, visited, fragments

    def _usage(self, usage: Usage, visited: list[Node]) -> Usage:
        """Add to `usage` what else happens to the variables that hold the pattern's text."""
        holders = {
            variable: None
            for node in visited
            if (variable := self.variable(node)) and (self.definition(node) or self.appended(node))
        }
        for variable in holders.keys() - self._escaping.keys():
            self._escaping[variable] = not self._in_patterns.issuperset(variable.reads)
        is_passed_on = any(map(self._escaping.get, holders))
        names = [name for variable in holders for name in variable.shared_names]
        return merge_usages([usage, Usage((), (), is_passed_on, is_passed_on, tuple(names))])

    # Unknown parts

    def _pieces(
        self, parts: list[str | Node]
    ) -> tuple[list[str | UnknownPart], list[Node], list[Node]]:
        """Return the pieces, the literals behind the unknown ones, and the unescaped literals."""
        pieces: list[str | UnknownPart] = []
        literals: list[Node] = []
        fragments: list[Node] = []
        known: dict[Node, UnknownPart] = {}
        for is_text, run in groupby(filter(None, parts), lambda part: isinstance(part, str)):
            if is_text:
                pieces.append("".join(map(str, run)))
                continue
            for node in run:
                assert isinstance(node, Node)
                if node not in known:
                    start = pieces[0] if pieces and isinstance(pieces[0], str) else ""
                    escaped = self.escaped_value(node, start)
                    value, remark = escaped or (node, "")
                    origin, behind = self._origin(value)
                    origin = "; ".join(filter(None, [origin, remark]))
                    known[node] = UnknownPart(self.readable(value), origin, bool(escaped))
                    literals += behind
                    fragments += [] if escaped or _ESCAPING_FUNCTION.search(origin) else behind
                pieces.append(known[node])
        return pieces, literals, fragments

    def _origin(self, unknown: Node) -> tuple[str, list[Node]]:
        """Return the outlines of the code that puts literals into `unknown`, and the literals."""
        outlines: list[str] = []
        literals: list[Node] = []
        pending, seen = [unknown], {unknown}
        for value in pending:
            if len(seen) + len(literals) > MAX_STEPS:
                break
            outline, leaves = self._outline(value)
            own = [leaf for leaf in leaves if leaf.type in self.strings + _NUMBERS]
            literals += own
            outlines += [outline] * bool(own or _ESCAPING_FUNCTION.search(outline))
            for leaf in leaves:
                if leaf.type not in self.strings + _NUMBERS:
                    inputs = [node for node in self.inputs(leaf) or () if node not in seen]
                    seen.update(inputs)
                    pending += inputs
        return "; ".join(outlines), literals

    def _outline(self, value: Node) -> tuple[str, list[Node]]:
        """Return the code of `value` with _ for variables and data, and its literals and variables.

        An edit to code that only computes run-time data therefore leaves the outline as it is.
        """
        if value in self._outlines:
            return self._outlines[value]
        tokens: list[str] = []
        leaves: list[Node] = []
        pending: list[str | Node] = [value]
        while pending:
            node = pending.pop()
            if isinstance(node, str):
                tokens.append(node)
            elif node.type in self.strings:
                leaves.append(node)
                parts = self.literal_parts(node)
                pending += (repr(part) if isinstance(part, str) else part for part in parts[::-1])
            elif node.type in _NUMBERS:
                leaves.append(node)
                tokens.append(raw_text(node))
            elif self.is_mention(node) or (inputs := self.inputs(node)) is None:
                leaves += [node] * self.is_mention(node)
                tokens.append("_")
            else:
                label = field(node, "operator") or field(node, "function")
                pending += [")", *inputs[::-1], shorten(raw_text(label)) + "("]
        self._outlines[value] = " ".join(tokens), leaves
        return self._outlines[value]

    def regex_arguments(self, arguments: Iterable[Node]) -> list[Node] | None:
        """Return the inputs of an unknown function: those of its arguments that are regex text."""
        strings = (node for node in arguments if node.type in self.strings)
        return [node for node in strings if looks_like_regex(raw_text(node))] or None

    # Loose strings

    def loose_patterns(self) -> Iterator[Occurrence]:
        """Yield the loose strings. All other patterns of the file must have been found before."""
        pending = [(self.root, "")]
        while pending:
            node, name = pending.pop()
            if self.has_no_patterns(node):
                continue
            children = parts_of(node)
            if node.type in self.strings or node.type in self.builders:
                with suppress(Unreadable):
                    if (operands := self.operands(node)) is not None:
                        yield from filter(None, [self._loose_pattern(node, name, operands)])
                        children = [
                            part
                            for part in operands
                            if isinstance(part, Node)
                            and node.start_byte <= part.start_byte < node.end_byte
                        ]
                name = ""
            if node.type in self.holders and len(children) > 1:
                label = re.findall(r"\w+", raw_text(children[0])[-100:])
                own = _NAME_SUFFIX.sub("", label[-1]) if label else ""
                pending.append((children.pop(0), ""))
                name = own if is_named_like_pattern(own) else name
            elif node.type.endswith(
                ("statement", "arguments", "argument_list", "script_expression")
            ):
                name = ""
            pending += ((child, name) for child in reversed(children))

    def _loose_pattern(
        self, node: Node, name: str, operands: list[str | Node]
    ) -> Occurrence | None:
        """Return the pattern in a string expression, or None if it does not seem to be one."""
        flags = self._containers.get(node, set())
        own_text = _with_placeholders(operands)
        if node in self._explained or node in self.not_patterns or len(operands) > _MAX_OPERANDS:
            return None
        if not (name or flags or OPERATOR.search(own_text)):
            return None
        if not name and not flags and not self._seems_to_be_pattern("", own_text, False):
            return None
        found, _, _ = self._described(node, "", None, None)
        if found.unreadable and not any(isinstance(piece, str) for piece in found.pieces):
            return None
        source = found.source
        text = source if isinstance(source, str) else source.decode(errors="surrogateescape")
        text = _with_placeholders(found.pieces) or text
        if not self._seems_to_be_pattern(name, text, bool(flags)):
            return None
        found = self.as_loose(found, text, flags)
        if _is_balanced(text) and not _FORMAT_VERB.search(text):
            return found
        # An edit to a part of a pattern is reported with that pattern.
        reason = "it seems to be an incomplete part of a pattern"
        return None if flags else replace(found, unreadable=reason, pieces=())

    def _seems_to_be_pattern(self, name: str, text: str, is_in_a_pattern: bool) -> bool:
        if (flags := self.flags_in(text)) is not None:
            body = text.rstrip()[1 : len(text.rstrip()) - len(flags) - 1]
            return bool(name) or is_in_a_pattern or looks_like_regex(body)
        return seems_to_be_regex(name, text) or (
            is_in_a_pattern and len(text) > 2 and bool(OPERATOR.search(text))
        )


def _with_placeholders(parts: Iterable[object]) -> str:
    """Return the text of `parts`, with a letter for each one that is not known."""
    return "".join(part if isinstance(part, str) else "x" for part in parts)
