"""The patterns in a Java file."""

from functools import partial
from typing import ClassVar

import tree_sitter_java
from tree_sitter import Language, Node

from ...errors import PatternError
from ...parsing.literals import java_string
from ..occurrences import (
    EVERYTHING,
    HIDDEN,
    WHERE,
    WHETHER,
    Findings,
    Occurrence,
    Reads,
    Unreadable,
    Use,
    joined,
    limited,
    merged,
    template_reads,
    use_of,
)
from .parsed import ParsedFile, ancestors, field, parts_of, text_of

_GRAMMAR = Language(tree_sitter_java.language())
_FLAGS = {
    "UNIX_LINES": "d",
    "CASE_INSENSITIVE": "i",
    "COMMENTS": "x",
    "MULTILINE": "m",
    "LITERAL": "q",
    "DOTALL": "s",
    "UNICODE_CASE": "u",
    "CANON_EQ": "c",
    "UNICODE_CHARACTER_CLASS": "U",
}
_REFERENCE = r"(?s)\\.|\$(?:\{(\w+)\}|([0-9]+))"
_LOOPS = ("while_statement", "do_statement", "for_statement")
# The methods of a string that take a pattern, and their numbers of arguments.
_OF_STRINGS = {"matches": (1,), "replaceAll": (2,), "replaceFirst": (2,), "split": (1, 2)}
_OF_PATTERNS = {
    **dict.fromkeys(("split", "splitAsStream"), use_of("finditer", WHERE)),
    "asPredicate": use_of("search", WHETHER),
    "asMatchPredicate": use_of("fullmatch", WHETHER),
}


def read(data: bytes, _path: str) -> Findings:
    return _File(_GRAMMAR, data).findings()


def _call_on(node: Node) -> tuple[str, list[Node]]:
    """The method that is called on `node`, if any, and its arguments."""
    call = node.parent
    if call is None or call.type != "method_invocation" or field(call, "object") != node:
        return "", []
    return text_of(field(call, "name")), parts_of(field(call, "arguments"))


class _File(ParsedFile):
    candidates = """(method_invocation name: (identifier) @_name
        (#any-of? @_name "compile" "matches" "replaceAll" "replaceFirst" "split")) @call"""
    scopes = (
        *("block", "class_body", "interface_body", "enum_body", "constructor_body"),
        *("method_declaration", "constructor_declaration", "lambda_expression", "catch_clause"),
        *("for_statement", "enhanced_for_statement"),
    )
    binders: ClassVar = {
        **dict.fromkeys(("formal_parameter", "catch_formal_parameter", "resource"), "name"),
        "enhanced_for_statement": "name",
        "lambda_expression": "parameters",
        "inferred_parameters": None,
    }
    labels: ClassVar = {
        **dict.fromkeys(("variable_declarator", "method_declaration", "enum_constant"), "name"),
        **dict.fromkeys(("class_declaration", "interface_declaration", "enum_declaration"), "name"),
        "assignment_expression": "left",
    }

    def is_written(self, name: Node) -> bool:
        parent = name.parent
        is_member = parent is not None and field(parent, "field") == name
        return super().is_written(parent if parent and is_member else name)

    def occurrence_at(self, node: Node) -> Occurrence | None:
        method, arguments = text_of(field(node, "name")), parts_of(field(node, "arguments"))
        owner = text_of(field(node, "object"))
        is_imported = not owner and method == "compile" and bool(self.mentions("Pattern"))
        if not arguments:
            return None
        if (owner in ("Pattern", "java.util.regex.Pattern") or is_imported) and method == "compile":
            use = partial(self._of_pattern, node)
            return self.occurrence(node, partial(self._regex, *arguments[:2]), use)
        is_static = owner.endswith("Pattern") and method == "matches" and len(arguments) == 2
        if not is_static and (not owner or len(arguments) not in _OF_STRINGS.get(method, ())):
            return None
        # Without types, only text as the argument tells a string's method from another of its name.
        if not is_static and (self.maybe(arguments[0]) is None or self._is_pattern(node)):
            return None
        found = self._applied(method, arguments[1:], WHETHER, is_in_loop=False)
        return self.occurrence(node, partial(self._regex, arguments[0]), lambda: found)

    def _is_pattern(self, call: Node) -> bool:
        owner = field(call, "object")
        return owner is not None and text_of(field(self.origin(owner), "name")) == "compile"

    def _regex(self, pattern: Node, flags: Node | None = None) -> tuple[str, str]:
        letters, pending = set(), [flags] if flags else []
        for written in pending:
            node = self.origin(written)
            name = text_of(node).rpartition(".")[2]
            if text_of(field(node, "operator")) in ("|", "+"):
                pending += parts_of(node)
            elif name in _FLAGS or name == "0":
                letters.add(_FLAGS.get(name, ""))
            else:
                raise Unreadable("its flags are not constants of this file")
        return self.value(pattern), "".join(sorted(letters))

    def literal(self, node: Node) -> str | None:
        text = text_of(node)
        if node.type in ("string_literal", "character_literal"):
            try:
                return java_string(
                    '"\\""' if text == "'\"'" else text if text[0] == '"' else text[1:-1]
                )
            except PatternError as error:
                raise Unreadable(error.reason) from None
        if node.type == "decimal_integer_literal" and text.isdecimal():
            return text
        arguments = parts_of(field(node, "arguments"))
        called = f"{text_of(field(node, 'object'))}.{text_of(field(node, 'name'))}"
        if called == "Pattern.quote" and arguments:
            return "\\Q" + self.value(arguments[0]).replace("\\E", "\\E\\\\E\\Q") + "\\E"
        if called == "String.join" and len(arguments) > 2:
            return self.joined(self.value(arguments[0]), arguments[1:])
        if called == "String.format" and arguments:
            pieces = self.value(arguments[0]).split("%s")
            if len(pieces) == len(arguments) and "%" not in "".join(pieces):
                filled = zip(pieces, [*map(self.value, arguments[1:]), ""], strict=True)
                return limited("", [part for pair in filled for part in pair])
        return None

    def _of_pattern(self, node: Node) -> Use:
        places, declarations = self.destinations(node)
        fields = [own for own in declarations if self.scope_of(own).type.endswith("_body")]
        statements = [list(ancestors(own))[1] for own in fields]
        is_private = all(b"private" in (own.children[0].text or b"") for own in statements)
        return merged(map(self._of_place, places), () if is_private else map(text_of, fields))

    def _of_place(self, pattern: Node) -> Use:
        method, _ = _call_on(pattern)
        if method != "matcher" or pattern.parent is None:
            return _OF_PATTERNS.get(method, HIDDEN)
        places, declarations = self.destinations(pattern.parent)
        if any(self.scope_of(own).type == "class_body" for own in declarations):
            return HIDDEN
        readers = [own for own in places if _call_on(own)[0] in ("group", "start", "end")]
        reads = joined(map(self._read, readers))
        others = [own for own in places if own not in readers]
        is_repeated = sum(_call_on(own)[0] == "find" for own in others) > 1
        return merged(
            self._applied(*_call_on(own), reads, is_repeated or self._is_in_loop(own, pattern))
            for own in others
        )

    def _is_in_loop(self, matcher: Node, made: Node) -> bool:
        """Whether one matcher can come here again."""
        # A loop around both makes a new one each time, unless the loop's own heading made it.
        around = set(list(ancestors(made))[4:])
        return any(own.type.endswith(_LOOPS) for own in ancestors(matcher) if own not in around)

    def _applied(self, method: str, arguments: list[Node], reads: Reads, is_in_loop: bool) -> Use:
        if method in ("matches", "lookingAt"):
            return use_of("fullmatch" if method == "matches" else "match", reads)
        if method == "find" and not arguments:
            return (
                use_of("finditer", joined([WHERE, reads]))
                if is_in_loop
                else use_of("search", reads)
            )
        if method in ("replaceAll", "replaceFirst") and arguments:
            replaced = template_reads(self.maybe(arguments[0]), _REFERENCE)
            return use_of(
                "finditer" if method == "replaceAll" else "search", joined([replaced, reads])
            )
        return _OF_PATTERNS["split"] if method == "split" else HIDDEN

    def _read(self, matcher: Node) -> Reads:
        keys = [self.maybe(argument) for argument in _call_on(matcher)[1]]
        if None in keys:
            return EVERYTHING
        return Reads.of(int(key) if key.isdecimal() else key for key in keys if key)
