"""Evaluate patterns that are composed of literals, variables and unknown parts, in Go and PHP."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from tree_sitter import Language, Node

from ...text import shorten
from ..occurrences import Occurrence, SourceFile, UnknownPart, Unreadable, check_size
from ..uses import Usage, merge_usages
from .parsed import ParsedFile, parts_of

# The most nodes that are visited for one value. Constants can double each other, or form a cycle.
_MAX_STEPS = 5_000
_ASSIGNMENT_TYPE = re.compile(
    "assignment|(?:_spec|var_declaration|(?:const|property)_element|parameter|range_clause)$"
)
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


def _decoded(text: str) -> str:
    try:
        return as_bytes(text).decode()
    except UnicodeDecodeError:
        raise Unreadable("it is not valid UTF-8") from None


class ComposedFile(ParsedFile):
    """A parsed file in a language whose strings are bytes.

    A subclass implements `variable`, `definition` and `expand`.
    """

    def __init__(self, language: Language, file: SourceFile) -> None:
        super().__init__(language, file.data)
        self.file = file
        self._steps = 0
        self._visited: list[Node] = []
        self._in_patterns: set[Node] = set()
        self._escaping: dict[Variable, bool] = {}

    def variable(self, node: Node) -> Variable | None:
        """Return the variable that `node` mentions, or None if it is not a mention."""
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
            self._visited.append(node)
            self._steps += 1
            if self._steps > _MAX_STEPS:
                raise Unreadable("it has too many parts")
            inner = parts_of(node)[:1] if node.type in self.transparent else [self.definition(node)]
            if not inner or inner[0] is None:
                return node
            node = inner[0]

    def _pieces(self, expression: Node) -> list[str | Node]:
        """Return the text of `expression`, with a node in the place of each unknown part."""
        pieces: list[str | Node] = []
        pending: list[str | Node] = [expression]
        size = 0
        while pending:
            part = pending.pop()
            if isinstance(part, str):
                check_size(size := size + len(part))
                pieces.append(part)
            elif (parts := self.expand(node := self.origin(part))) is None:
                pieces.append(node)
            else:
                pending += reversed(parts)
        return pieces

    def inner_value(self, expression: Node) -> str | None:
        """Return the value of an operand that `expand` needs, or None if it is not constant."""
        pieces = self._pieces(expression)
        texts = [piece for piece in pieces if isinstance(piece, str)]
        return "".join(texts) if len(texts) == len(pieces) else None

    def restart(self) -> None:
        """Prepare for the evaluation of another expression."""
        self._steps, self._visited = 0, []

    def value(self, expression: Node) -> str:
        self.restart()
        if (text := self.inner_value(expression)) is None:
            raise Unreadable("it is not a constant of this file")
        return _decoded(text)

    def formatted(self, arguments: list[Node]) -> Parts | None:
        """Return the parts of a call of `sprintf` that has only `%s`, `%d` and `%%`."""
        if not arguments or (template := self.inner_value(arguments[0])) is None:
            return None
        parts: list[str | Node] = []
        values = arguments[:0:-1]
        for token in re.findall(r"(?s)%.?|[^%]+", template):
            if token[0] != "%" or token == "%%":
                parts.append(token.replace("%%", "%"))
            elif token == "%s" and values:
                parts.append(values.pop())
            elif token == "%d" and values:
                number = self.origin(values.pop())
                is_known = re.fullmatch("0|[1-9][0-9]{0,8}", raw_text(number))
                if not is_known and self.inner_value(number) is not None:
                    return None
                parts.append(raw_text(number) if is_known else number)
            else:
                return None
        return None if values else parts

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
        self.restart()
        pieces: list[str | Node] = [pattern]
        try:
            self.origin(holder or pattern)
            pieces = self._pieces(pattern)
        except Unreadable as error:
            unreadable = str(error)
        visited = list(dict.fromkeys(self._visited))
        self._in_patterns.update(visited)
        unknown = [piece for piece in pieces if isinstance(piece, Node)]
        writes = list(dict.fromkeys(self._writes_behind(unknown)))
        definitions = [node for node in visited if not node.type.startswith("array")]

        def evaluate() -> tuple[str, str]:
            self.sources |= dict.fromkeys([callee, *definitions, *writes])
            return "", ""

        occurrence = self.occurrence(pattern, evaluate, lambda: self._usage(use(), visited))
        parts = [
            piece if isinstance(piece, str) else UnknownPart(self._code(piece)) for piece in pieces
        ]
        text = "".join(part if isinstance(part, str) else f"{{{part.code}}}" for part in parts)
        if not unknown and not unreadable:
            try:
                return replace(occurrence, source=self.source_of(text))
            except Unreadable as error:
                unreadable = str(error)
        code = "; ".join([text, *map(self._code, writes)])
        # Text may have moved between the pattern and a variable, so a sample would mislead.
        has_samples = not unreadable and not any(re.search("['\"`]", raw_text(w)) for w in writes)
        reason = (
            unreadable or f"{shorten(self._code(unknown[0]), 40)} is not a constant of this file"
        )
        return replace(
            occurrence,
            source=as_bytes(code).decode(errors="backslashreplace"),
            unreadable=reason,
            pieces=tuple(parts) if has_samples else (),
        )

    def _code(self, node: Node) -> str:
        return re.sub(r"\$ (?=\w)", "$", self.code_of([node]))

    def source_of(self, text: str) -> str | bytes:
        """Return a constant pattern in the form that its dialect takes, or raise Unreadable."""
        return _decoded(text)

    def _usage(self, usage: Usage, visited: list[Node]) -> Usage:
        """Add to `usage` what else happens to the variables that hold the pattern's text."""
        variables = dict.fromkeys(filter(None, map(self.variable, visited)))
        for variable in variables.keys() - self._escaping.keys():
            self._escaping[variable] = not self._in_patterns.issuperset(variable.reads)
        is_passed_on = any(
            self._escaping[holder] and self.definition(node)
            for node in visited
            if (holder := self.variable(node))
        )
        names = [name for variable in variables for name in variable.shared_names]
        return merge_usages([usage, Usage((), (), is_passed_on, is_passed_on, tuple(names))])

    def _writes_behind(self, unknown: list[Node]) -> Iterator[Node]:
        """Yield the code that puts literal text into the variables in `unknown`.

        It counts as a part of the pattern, so that an edit to it is noticed.
        """
        pending, seen = list(unknown), set()
        for node in pending:
            if len(pending) > _MAX_STEPS:
                return
            variable = self.variable(node)
            if variable is None:
                pending += parts_of(node)
            elif variable not in seen:
                seen.add(variable)
                for write in filter(None, map(self._assignment_of, variable.writes)):
                    if re.search(rb"['\"`]|<<<", write.text or b""):
                        yield write
                    pending.append(write)

    def _assignment_of(self, write: Node) -> Node | None:
        """Return the code from which a mention that is written gets its value."""
        for outer in self.enclosing(write):
            if _ASSIGNMENT_TYPE.search(outer.type):
                return outer
            if outer.type == "foreach_statement":
                return parts_of(outer)[0]
            if outer.type.endswith(("statement", "declaration")):
                break
        return None
