"""Split a Java or JavaScript string that is not a constant into its known and unknown parts.

A *write* is an expression that gives a variable a value or changes it. The *origin* of an unknown
part consists of the writes behind it that contribute text or numbers from the source code.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, groupby, islice
from typing import ClassVar
from zlib import crc32

from tree_sitter import Node

from ..occurrences import UnknownPart, Unreadable, check_size
from .parsed import COMMENTS, contains, field, parts_of, text_of, token_text
from .scopes import ScopedFile, terms_of

# The most expressions that are examined or split for one pattern.
_MAX_EXPRESSIONS = 500
_ESCAPING_FUNCTION = re.compile(
    r"(?i)(?:^|\.)(?:Pattern\.quote|RegExp\.escape"
    r"|(?:escape|quote)\w{0,12}?(?:regexp?|_re)(?:_?(?:string|str|chars))?"
    r"|(?:regexp?|re)_?(?:escape|quote)|escapeRe|quotemeta)$"
)
# The arguments of these functions select data, and do not become a part of the result.
_ACCESSOR = re.compile(
    r"get(?!OrDefault|Property)(?:[A-Z]\w*)?|require|querySelector|attr|group|split|slice"
    r"|substr(?:ing)?|charAt|(?:i|lastI)ndexOf|match|exec|readFileSync"
)
_CALLS = ("call_expression", "method_invocation")
_MEMBERS = ("member_expression", "field_access")
_NUMBERS = ("number", "decimal_integer_literal", "update_expression")
_COMPARISONS = ("==", "!=", "===", "!==", "<", ">", "<=", ">=")
# Longer code and longer lists of strings are abridged, because many patterns may share them.
_MAX_CODE_LENGTH = 500
_MAX_TEXTS = 20
_Pieces = list[str | UnknownPart]
# The code in an expression that contributes text, and the writes that the expression depends on.
_Contribution = tuple[dict[Node, str], dict[Node, None]]


def _abridged(code: str) -> str:
    """Return `code`, or its start and a checksum if it is long."""
    if len(code) <= _MAX_CODE_LENGTH:
        return code
    return f"{code[:_MAX_CODE_LENGTH]}... {crc32(ascii(code).encode()):08x}"


def callee_of(call: Node) -> str:
    """Return the last two names of the function that `call` calls, as in "Pattern.quote"."""
    function = field(call, "function")
    owner = field(function or call, "object")
    name = field(function, "property") or function or field(call, "name")
    owner = field(owner, "property") or field(owner, "field") or owner
    names = (node for node in (owner, name) if node and node.type.endswith("identifier"))
    return ".".join(map(text_of, names)) if call.type in _CALLS else ""


def _operands(node: Node) -> list[Node]:
    """Return the parts of an expression or a statement that can contribute to its value."""
    if node.type == "throw_statement" or text_of(field(node, "operator")) in _COMPARISONS:
        return []
    ignored = [field(node, "condition"), field(node, "index")]
    if _ACCESSOR.fullmatch(callee_of(node).rpartition(".")[2]):
        ignored.append(field(node, "arguments"))
    return [part for part in parts_of(node) if part not in ignored]


class StringPartsFile(ScopedFile):
    """A parsed file in which strings that are built at run time can be described."""

    strings: ClassVar[tuple[str, ...]]
    """The node types of string literals."""
    functions: ClassVar[tuple[str, ...]]
    """The node types whose code can run at another time than the code around them."""

    def is_compiled(self, node: Node) -> bool:
        """Return True if `node` is known to be a regex object, and so not a string."""
        raise NotImplementedError

    def called_function(self, call: Node) -> Node | None:
        """Return the function of this file that `call` calls, or None if it is not known."""
        raise NotImplementedError

    def interpolation(self, node: Node) -> list[str | Node] | None:
        """Return the text and the expressions of a formatted string, or None for other code."""
        raise NotImplementedError

    def property_writes(self, member: Node) -> list[Node] | None:
        """Return the writes of a property, or None if they are those of the object that has it."""
        return None

    # Variables that are not constants

    def writes(self, name: Node) -> Iterator[Node]:
        """Yield the initial values of the variable `name`, and the expressions that change it."""
        variable = self.variable(name)
        for declaration in variable.declarations[:_MAX_EXPRESSIONS]:
            for holder in self.enclosing(declaration):
                value = field(holder, "right") or field(holder, "value")
                if value is not None and value.start_byte >= declaration.end_byte:
                    yield value
                if not holder.type.endswith("_pattern"):
                    break
        for change in variable.changes[:_MAX_EXPRESSIONS]:
            for outer in self.enclosing(change):
                is_chained = outer.start_byte == change.start_byte
                if outer.type.endswith(("statement", "sequence_expression")) or not (
                    is_chained or outer.type in ("update_expression", "field_access")
                ):
                    break
                change = outer
            yield change

    def literal(self, node: Node) -> str | None:
        """Return the value of a formatted string, or of a variable that is extended with +=."""
        parts = self._parts_of_string(node)
        if parts is None:
            return None
        texts = [part if isinstance(part, str) else self.value(part) for part in parts]
        check_size(sum(map(len, texts)))
        return "".join(texts)

    def _parts_of_string(self, node: Node) -> list[str | Node] | None:
        return self._appended(node) if node.type == "identifier" else self.interpolation(node)

    def _appended(self, name: Node) -> list[str | Node] | None:
        """Return the parts of a variable that is extended with += in straight-line code."""
        variable = self.variable(name)
        if len(variable.declarations) != 1 or not variable.changes:
            return None
        declarator, _, block, *_ = [*islice(self.enclosing(variable.declarations[0]), 3), None]
        if declarator is None or block is None or not (first := field(declarator, "value")):
            return None
        parts = [first]
        for change in variable.changes:
            assignment, *outer = islice(self.enclosing(change), 3)
            is_in_order = parts[-1].end_byte <= change.start_byte < name.start_byte
            is_append = text_of(field(assignment, "operator")) == "+="
            if not (is_in_order and is_append and outer[1:] == [block]):
                return None
            if outer[0].type != "expression_statement" or assignment.end_byte > name.start_byte:
                return None
            parts.append(parts_of(assignment)[-1])
        limit = next(
            (n for n in self.enclosing(name) if n == block or n.type in self.functions), None
        )
        if limit != block or self.is_exported(variable.declarations[0]):
            return None
        if not self._starts_with_text([first]):
            return None
        self.sources |= dict.fromkeys(parts)
        return [*parts]

    def _starts_with_text(self, terms: list[Node]) -> bool:
        """Return True if adding `terms` is known to concatenate them, and not to sum numbers."""
        return any(
            inner.type in self.strings
            or (self.value_or_none(inner) is not None and self.is_text(inner))
            for term in terms[:2]
            for inner in terms_of(self.origin(term))
        )

    def has_text(self, expression: Node) -> bool:
        """Return True if `expression` is a constant string, or is seen to be built from one."""
        pending, seen = [expression], set()
        for node in islice(pending, _MAX_EXPRESSIONS):
            if node.type in self.strings:
                return True
            if node in seen or self.is_compiled(node):
                continue
            seen.add(node)
            if node.type == "identifier":
                pending += self.writes(node)
            elif "assignment" in node.type or node.type in self.transparent:
                pending += parts_of(node)
            elif node.type == "ternary_expression":
                pending += parts_of(node)[1:]
            elif len(terms := terms_of(node)) > 1:
                pending += terms
            elif text_of(field(node, "name")) in ("toString", "append", "format", "quote"):
                pending += filter(
                    None, [field(node, "object"), *parts_of(field(node, "arguments"))]
                )
        return self.value_or_none(expression) is not None

    # Patterns with unknown parts

    def pieces(self, expression: Node) -> tuple[str | UnknownPart, ...]:
        """Return the known and the unknown parts of a string, or raise Unreadable."""
        runs = groupby(filter(None, self._split(expression)), lambda piece: type(piece) is str)
        return tuple(
            chain.from_iterable(
                ["".join(map(str, run))] if is_text else run for is_text, run in runs
            )
        )

    def _split(self, expression: Node) -> _Pieces:
        if (text := self.value_or_none(expression)) is not None:
            return [text]
        node = self.origin(expression)
        arguments = parts_of(field(node, "arguments"))
        if len(arguments) == 1 and _ESCAPING_FUNCTION.search(callee_of(node)):
            return [self._unknown_part(arguments[0])._replace(is_escaped=True)]
        terms = terms_of(node)
        is_sum = len(terms) > 1 and not self._starts_with_text(terms)
        if is_sum and any(self.value_or_none(term) for term in terms[:2]):
            return [self._unknown_part(node)]
        parts = terms if len(terms) > 1 else self._parts_of_string(node)
        if parts is None:
            # A sample value would be one that the code cannot produce.
            branches = parts_of(node)[1:] if node.type == "ternary_expression" else [node]
            is_literal = not node.named_child_count and node.type != "identifier"
            if is_literal or all(branch.type in self.strings for branch in branches):
                raise Unreadable("it has a part that cannot take every value")
            return [self._unknown_part(expression)]
        pieces: _Pieces = []
        for part in parts:
            pieces += [part] if isinstance(part, str) else self._split(part)
            if len(pieces) > _MAX_EXPRESSIONS:
                raise Unreadable("it has too many parts")
        check_size(sum(map(len, pieces)))
        return pieces

    def _unknown_part(self, node: Node) -> UnknownPart:
        while node.type in self.transparent and parts_of(node):
            node = parts_of(node)[0]
        return UnknownPart(self.readable_code(node), "; ".join(self._origin_of(node).values()))

    def describe_unreadable(self, node: Node) -> str:
        origin = self._origin_of(node)
        self.sources = dict.fromkeys([node, *origin])
        return "; ".join([self.readable_code(node), *origin.values()])

    def _origin_of(self, expression: Node) -> dict[Node, str]:
        """Return the code behind `expression` that contributes text, with its normal form."""
        origin, writes = self._contribution(expression, is_write=False)
        pending = list(writes)
        for write in islice(pending, _MAX_EXPRESSIONS):
            if write not in self._contributions:
                self._contributions[write] = self._contribution(write, is_write=True)
            texts, further = self._contributions[write]
            origin |= texts
            if len(pending) < _MAX_EXPRESSIONS:
                pending += (each for each in further if each not in writes)
                writes |= further
        return origin

    @cached_property
    def _contributions(self) -> dict[Node, _Contribution]:
        return {}

    def _contribution(self, root: Node, is_write: bool) -> _Contribution:
        """Examine an expression, or else a write or a function that the expression depends on."""
        is_function = is_write and field(root, "body") is not None
        texts: dict[Node, str] = {}
        further: dict[Node, None] = {}
        names = set()
        pending = [root]
        while pending:
            node = pending.pop()
            self.followed.add(node)
            is_literal = node.type in (*self.strings, "character_literal", "regex")
            if is_write and (is_literal or (node.type in _NUMBERS and not is_function)):
                written = node if is_function else root
                texts[written] = texts.get(written) or _abridged(self.readable_code(written))
            writes = self.property_writes(node) if node.type in _MEMBERS else None
            if writes is None:
                pending += reversed(_operands(node))
                writes = []
                if node.type == "identifier" and (variable := self.variable(node)).declarations:
                    declaration = variable.declarations[0]
                    is_local = is_function and contains(root, declaration)
                    if is_local or declaration in names:
                        continue
                    names.add(declaration)
                    writes = list(self.writes(node))
            may_be_imported = not writes and node.type in ("identifier", *_MEMBERS)
            if may_be_imported and (value := self.value_or_none(node)) is not None:
                texts[node] = _abridged(repr(value))
            writes = [each for each in writes if not field(field(each, "right") or each, "body")]
            if node.type in _CALLS and not _ESCAPING_FUNCTION.search(callee_of(node)):
                writes += filter(None, [self.called_function(node)])
            further |= dict.fromkeys(writes)
        if is_write and len(texts) > _MAX_TEXTS:
            texts = {root: _abridged("; ".join(texts.values()))}
        return texts, further

    def readable_code(self, node: Node) -> str:
        """Return the code of `node` with standard spacing and quotes, and without comments."""
        tokens: list[str] = []
        pending = [node]
        while pending:
            part = pending.pop()
            text = None
            if part.type == "string":
                with suppress(Unreadable):
                    text = repr(self.literal(part))
            if text is None and part.child_count and part.type not in ("regex", "string_literal"):
                pending += reversed(part.children)
            elif part.type not in (*COMMENTS, ";"):
                text = text or token_text(part)
                if tokens and tokens[-1] == ", " and part.type in (")", "]", "}"):
                    tokens.pop()
                elif tokens and tokens[-1][-1:].isalnum() and text[:1].isalnum():
                    tokens.append(" " * (part.type != "string_fragment"))
                is_operator = not part.is_named and text in ("+", "-", "=", "+=", "?", ":", "||")
                tokens.append(f" {text} " if is_operator else ", " if part.type == "," else text)
        return "".join(tokens)
