"""Find the patterns in a Java file, and how the code uses them."""

from functools import partial
from typing import ClassVar

import tree_sitter_java
from tree_sitter import Language, Node

from ...errors import PatternError
from ...parsing.literals import java_string
from ..occurrences import FileScan, Occurrence, SourceFile, Unreadable, join_limited
from ..uses import (
    ALL_GROUPS,
    ONLY_TESTED,
    SPAN_ONLY,
    UNKNOWN_USAGE,
    GroupsRead,
    Usage,
    groups_in_template,
    merge_groups_read,
    merge_usages,
    single_use,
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
_GROUP_REFERENCE = r"(?s)\\.|\$(?:\{(\w+)\}|([0-9]+))"
_LOOPS = ("while_statement", "do_statement", "for_statement", "lambda_expression")
# The String methods that take a pattern, and how many arguments each can have.
_STRING_METHOD_ARITIES = {
    "matches": (1,),
    "replaceAll": (2,),
    "replaceFirst": (2,),
    "split": (1, 2),
}
_PATTERN_METHOD_USAGES = {
    "splitAsStream": single_use("finditer", SPAN_ONLY, call="splitAsStream"),
    "asPredicate": single_use("search", ONLY_TESTED),
    "asMatchPredicate": single_use("fullmatch", ONLY_TESTED),
}


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a Java file."""
    return _JavaFile(_GRAMMAR, file.data).scan()


def _call_on(node: Node) -> tuple[str, list[Node]]:
    """Return the name and arguments of the method called on `node`, or ("", []) if none is."""
    call = node.parent
    if call is None or call.type != "method_invocation" or field(call, "object") != node:
        return "", []
    return text_of(field(call, "name")), parts_of(field(call, "arguments"))


class _JavaFile(ParsedFile):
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

    def is_modified(self, name: Node) -> bool:
        parent = name.parent
        is_member = parent is not None and field(parent, "field") == name
        return super().is_modified(parent if parent and is_member else name)

    def occurrence_at(self, node: Node) -> Occurrence | None:
        method, arguments = text_of(field(node, "name")), parts_of(field(node, "arguments"))
        owner = text_of(field(node, "object"))
        is_imported = not owner and method == "compile" and bool(self.mentions("Pattern"))
        if not arguments:
            return None
        if (owner in ("Pattern", "java.util.regex.Pattern") or is_imported) and method == "compile":
            use = partial(self._usage_of_pattern, node)
            return self.occurrence(node, partial(self._source_and_flags, *arguments[:2]), use)
        is_static = owner.endswith("Pattern") and method == "matches" and len(arguments) == 2
        if not is_static and (
            not owner or len(arguments) not in _STRING_METHOD_ARITIES.get(method, ())
        ):
            return None
        # Types are unknown, so a call counts as a String method only if its argument is constant.
        if not is_static and (
            self.value_or_none(arguments[0]) is None or self._is_called_on_pattern(node)
        ):
            return None
        usage = self._usage_of_method(method, arguments[1:], ONLY_TESTED, is_in_loop=False)
        usage = self.located(usage, node)
        return self.occurrence(node, partial(self._source_and_flags, arguments[0]), lambda: usage)

    def _is_called_on_pattern(self, call: Node) -> bool:
        """Return True if the receiver of `call` comes from `compile`, and so is not a string."""
        owner = field(call, "object")
        return owner is not None and text_of(field(self.origin(owner), "name")) == "compile"

    def _source_and_flags(self, pattern: Node, flags: Node | None = None) -> tuple[str, str]:
        """Evaluate the arguments of `Pattern.compile` to the pattern's text and flag letters."""
        letters, pending = set(), [flags] if flags else []
        for expression in pending:
            node = self.origin(expression)
            name = text_of(field(node, "field") or node)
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
            return self.join_values(self.value(arguments[0]), arguments[1:])
        if called == "String.format" and arguments:
            pieces = self.value(arguments[0]).split("%s")
            if len(pieces) == len(arguments) and "%" not in "".join(pieces):
                filled = zip(pieces, [*map(self.value, arguments[1:]), ""], strict=True)
                return join_limited("", [part for pair in filled for part in pair])
        return None

    def _usage_of_pattern(self, node: Node) -> Usage:
        """Return the usage of the Pattern object that `node` creates."""
        places, declarations = self.destinations(node)
        fields = [
            declaration
            for declaration in declarations
            if self.scope_of(declaration).type.endswith("_body")
        ]
        statements = [list(ancestors(declaration))[1] for declaration in fields]
        is_private = all(
            b"private" in (statement.children[0].text or b"") for statement in statements
        )
        usages = (self.located(self._usage_at(place), place) for place in places)
        return merge_usages(usages, () if is_private else map(text_of, fields))

    def _usage_at(self, pattern: Node) -> Usage:
        """Return the usage at one place that a Pattern object reaches."""
        method, arguments = _call_on(pattern)
        if method == "split":
            return self._usage_of_method(method, arguments[1:], ONLY_TESTED, is_in_loop=False)
        if method != "matcher" or pattern.parent is None:
            return _PATTERN_METHOD_USAGES.get(method, UNKNOWN_USAGE)
        places, declarations = self.destinations(pattern.parent)
        if any(self.scope_of(declaration).type == "class_body" for declaration in declarations):
            return UNKNOWN_USAGE
        group_accesses = [
            place for place in places if _call_on(place)[0] in ("group", "start", "end")
        ]
        groups_read = merge_groups_read(map(self._groups_read_by, group_accesses))
        others = [place for place in places if place not in group_accesses]
        # `find` resumes after the match of any earlier call.
        is_repeated = len(others) > 1 and any(_call_on(place)[0] == "find" for place in others)
        if is_repeated and any(_call_on(place)[0] == "lookingAt" for place in others):
            return UNKNOWN_USAGE
        return merge_usages(
            self._usage_of_method(
                *_call_on(place), groups_read, is_repeated or self._is_in_loop(place, pattern)
            )
            for place in others
        )

    def _is_in_loop(self, matcher: Node, creation: Node) -> bool:
        """Return True if a loop can repeat the call on `matcher` with the same Matcher object."""
        # A lambda can be called many times, like the body of a loop.
        # A loop that also encloses the creation gets a new Matcher on each pass, unless the
        # creation is in the loop's header. Skipping the nearest ancestors allows for that.
        shared_ancestors = set(list(ancestors(creation))[4:])
        return any(
            outer.type.endswith(_LOOPS)
            for outer in ancestors(matcher)
            if outer not in shared_ancestors
        )

    def _usage_of_method(
        self, method: str, arguments: list[Node], groups_read: GroupsRead, is_in_loop: bool
    ) -> Usage:
        """Return the usage that a call of a Matcher or String method amounts to."""
        if method in ("matches", "lookingAt"):
            return single_use("fullmatch" if method == "matches" else "match", groups_read)
        if method == "find" and not arguments:
            return (
                single_use("finditer", merge_groups_read([SPAN_ONLY, groups_read]))
                if is_in_loop
                else single_use("search", groups_read)
            )
        if method in ("replaceAll", "replaceFirst") and arguments:
            mode = "finditer" if method == "replaceAll" else "search"
            template = self.value_or_none(arguments[0])
            all_read = merge_groups_read(
                [groups_in_template(template, _GROUP_REFERENCE), groups_read]
            )
            if template is None or groups_read != ONLY_TESTED:
                return single_use(mode, all_read, call="replace", arguments=self.code_of(arguments))
            return single_use(mode, all_read, call="replace", template=template)
        if method == "split":
            return single_use("finditer", SPAN_ONLY, call=method, arguments=self.code_of(arguments))
        return UNKNOWN_USAGE

    def _groups_read_by(self, matcher: Node) -> GroupsRead:
        """Return the groups read by the call of `group`, `start` or `end` on `matcher`."""
        method, arguments = _call_on(matcher)
        keys = list(map(self.value_or_none, arguments))
        if None in keys:
            return ALL_GROUPS
        groups = (int(key) if key.isdecimal() else key for key in keys if key)
        return GroupsRead.by(method.replace("group", "text"), groups, self.target_of(matcher))
