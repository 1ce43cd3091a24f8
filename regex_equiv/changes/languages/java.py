"""Find the patterns in a Java file, and how the code uses them."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

import tree_sitter_java
from tree_sitter import Language, Node

from ...errors import PatternError
from ...parsing.literals import java_string
from ..occurrences import FileScan, Occurrence, SourceFile, UnknownPart, Unreadable, join_limited
from ..uses import (
    ONLY_TESTED,
    SPAN_ONLY,
    UNKNOWN_TEXT_USAGE,
    UNKNOWN_USAGE,
    GroupsRead,
    Usage,
    groups_in_template,
    merge_groups_read,
    merge_usages,
    single_use,
)
from ..wrappers import Wrapper
from .parsed import ancestors, field, parts_of, text_of
from .string_flow import StringFlowFile, cells_of, unknown_call, unknown_read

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
    "pattern": UNKNOWN_TEXT_USAGE,
    "toString": UNKNOWN_TEXT_USAGE,
}
# The Matcher methods that affect what later calls find.
_MATCHER_SETTINGS = ("region", "useAnchoringBounds", "useTransparentBounds")
_ANNOTATION_WRAPPERS = (Wrapper("Pattern", None, "regexp", "flags", "fullmatch", "strings"),)
# This is far more than there are flags. It ends constants that are defined by each other.
_MAX_FLAG_TERMS = 100
_LIST_METHODS = ("of", "asList", "ofEntries")


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a Java file."""
    return _JavaFile(_GRAMMAR, file.data, (*file.wrappers, *_ANNOTATION_WRAPPERS)).scan()


def _called_name(call: Node) -> str:
    return f"{text_of(field(call, 'object'))}.{text_of(field(call, 'name'))}"


def _call_on(node: Node) -> tuple[str, list[Node]]:
    """Return the name and arguments of the method called on `node`, or ("", []) if none is."""
    call = node.parent
    if call is None or call.type != "method_invocation" or field(call, "object") != node:
        return "", []
    return text_of(field(call, "name")), parts_of(field(call, "arguments"))


class _JavaFile(StringFlowFile):
    strings = ("string_literal",)
    assigned_values = """(variable_declarator value: [(string_literal) (binary_expression)] @value)
        (assignment_expression right: [(string_literal) (binary_expression)] @value)"""
    functions = ("lambda_expression", "class_body")
    mutators = (
        *("append", "insert", "delete", "deleteCharAt", "setCharAt", "setLength", "reverse"),
        *("add", "addAll", "put", "remove", "clear"),
    )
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
        if parent is not None and name in (field(parent, "field"), field(parent, "array")):
            return self.is_modified(parent)
        return super().is_modified(name) or _call_on(name)[0] in self.mutators

    def is_exported(self, declaration: Node) -> bool:
        statement = declaration.parent and declaration.parent.parent
        return (
            statement is not None
            and self.scope_of(declaration).type.endswith("_body")
            and statement.type != "local_variable_declaration"
            and b"private" not in (statement.children[0].text or b"")
        )

    def row_of(self, cell: Node) -> list[Node]:
        row = cell.parent
        if row is None or row.parent is None:
            return []
        if row.type == "array_initializer":
            return cells_of(row) if row.parent.type == "array_initializer" else []
        table = row.parent.parent
        is_entry = text_of(field(row.parent, "name")) == "put" or (
            table is not None
            and (
                table.type == "array_initializer"
                or text_of(field(table.parent, "name")) in (*_LIST_METHODS, "add")
            )
        )
        return cells_of(row) if row.type == "argument_list" and is_entry else []

    def wrapper_arguments(self, wrapper: Wrapper, name: Node) -> Iterator[tuple[Node, Node | None]]:
        call = name.parent
        while call is not None and call.type in ("scoped_identifier", "scoped_type_identifier"):
            name, call = call, call.parent
        if call is None or name not in (field(call, "name"), field(call, "type")):
            return
        if wrapper.is_called_by(f"{text_of(field(call, 'object'))}.{text_of(name)}"):
            arguments = parts_of(field(call, "arguments"))
            keywords = {
                text_of(field(pair, "key")): field(pair, "value")
                for pair in arguments
                if pair.type == "element_value_pair"
            }
            if pattern := keywords.get(wrapper.keyword or "value"):
                yield pattern, keywords.get(wrapper.flags)
            elif not keywords and wrapper.argument in range(len(arguments)):
                yield arguments[wrapper.argument or 0], None

    def is_compiled(self, node: Node) -> bool:
        return text_of(field(self.origin(node), "name")) == "compile"

    def occurrence_at(self, node: Node) -> Occurrence | None:
        method, arguments = text_of(field(node, "name")), parts_of(field(node, "arguments"))
        owner = text_of(field(node, "object"))
        is_imported = not owner and method == "compile" and bool(self.mentions("Pattern"))
        if not arguments:
            return None
        if (owner in ("Pattern", "java.util.regex.Pattern") or is_imported) and method == "compile":
            use = partial(self._usage_of_pattern, node)
            return self.text_occurrence(node, use, *arguments[:2])
        is_static = owner.endswith("Pattern") and method == "matches" and len(arguments) == 2
        if not is_static and (
            not owner or len(arguments) not in _STRING_METHOD_ARITIES.get(method, ())
        ):
            return None
        # Types are unknown, so a call counts as a String method only if its argument has text.
        receiver = field(node, "object")
        if not is_static and (
            not self.has_text(arguments[0]) or (receiver and self.is_compiled(receiver))
        ):
            return None
        usage = self._usage_of_method(method, arguments[1:], ONLY_TESTED, is_in_loop=False)
        usage = self.located(usage, node)
        return self.text_occurrence(arguments[0], lambda: usage, arguments[0])

    def flag_letters(self, flags: Node) -> str:
        letters: list[str] = []
        pending = [flags]
        is_sum = False
        for expression in pending:
            node = self.origin(expression)
            name = text_of(field(node, "field") or node)
            operator = text_of(field(node, "operator"))
            is_list = operator in ("|", "+") or node.type == "element_value_array_initializer"
            if is_list and len(pending) < _MAX_FLAG_TERMS:
                is_sum |= operator == "+"
                pending += parts_of(node)
            elif name in _FLAGS or name == "0":
                letters += _FLAGS.get(name, "")
            else:
                raise Unreadable("its flags are not constants of this file")
        if is_sum and len(set(letters)) < len(letters):
            raise Unreadable("a flag is added to itself")
        return "".join(sorted(set(letters)))

    def split_unknown(self, node: Node) -> list[str | UnknownPart]:
        arguments = parts_of(field(node, "arguments"))
        if _called_name(node) == "Pattern.quote" and arguments:
            return ["\\Q", *super().split_unknown(arguments[0]), "\\E"]
        return super().split_unknown(node)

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
        called = _called_name(node)
        if called == "Pattern.quote" and arguments:
            return "\\Q" + self.value(arguments[0]).replace("\\E", "\\E\\\\E\\Q") + "\\E"
        if called == "String.join" and len(arguments) > 2:
            return self.join_values(self.value(arguments[0]), arguments[1:])
        if called == "String.format" and arguments:
            pieces = self.value(arguments[0]).split("%s")
            if len(pieces) == len(arguments) and "%" not in "".join(pieces):
                filled = zip(pieces, [*map(self.value, arguments[1:]), ""], strict=True)
                return join_limited("", [part for pair in filled for part in pair])
        return super().literal(node)

    def _usage_of_pattern(self, node: Node) -> Usage:
        """Return the usage of the Pattern object that `node` creates."""
        places, declarations = self.destinations(node)
        usages = (self.located(self._usage_at(place), place) for place in places)
        return merge_usages(usages, map(text_of, filter(self.is_exported, declarations)))

    def _usage_at(self, pattern: Node) -> Usage:
        """Return the usage at one place that a Pattern object reaches."""
        if pattern in self.wrapped:
            return self.wrapped[pattern].usage
        if pattern.parent and field(pattern.parent, "field") == pattern:
            # The field may belong to another object, so the use is not known to be all there is.
            return merge_usages([self._usage_at(pattern.parent), UNKNOWN_USAGE])
        method, arguments = _call_on(pattern)
        if method == "split":
            return self._usage_of_method(method, arguments[1:], ONLY_TESTED, is_in_loop=False)
        if method != "matcher" or pattern.parent is None:
            return _PATTERN_METHOD_USAGES.get(method, UNKNOWN_USAGE)
        places, declarations = self.destinations(pattern.parent)
        is_field = any(self.scope_of(each).type == "class_body" for each in declarations)
        group_accesses = [
            place for place in places if _call_on(place)[0] in ("group", "start", "end")
        ]
        groups_read = merge_groups_read(map(self._groups_read_by, group_accesses))
        others = [place for place in places if place not in group_accesses]
        # `find` resumes after the match of any earlier call.
        is_repeated = len(others) > 1 and any(_call_on(place)[0] == "find" for place in others)
        is_mixed = is_repeated and any(_call_on(place)[0] == "lookingAt" for place in others)
        usage = merge_usages(
            self._usage_of_call(place, groups_read, is_repeated or self._is_in_loop(place, pattern))
            for place in others
        )
        settings = "".join(
            f" {name}({self.code_of(values)})"
            for name, values in map(_call_on, others)
            if name in _MATCHER_SETTINGS
        )
        uses = (use._replace(arguments=(use.arguments + settings).strip()) for use in usage.uses)
        return usage._replace(uses=tuple(uses), escapes=usage.escapes or is_field or is_mixed)

    def _usage_of_call(self, matcher: Node, groups_read: GroupsRead, is_in_loop: bool) -> Usage:
        """Return the usage at one place that a Matcher object reaches."""
        method, arguments = _call_on(matcher)
        if method == "appendReplacement":
            return unknown_call(method, self.code_of(arguments[1:]))
        if method == "reset" and matcher.parent and _call_on(matcher.parent)[0]:
            rest = self._usage_of_call(matcher.parent, groups_read, is_in_loop)
            return merge_usages([rest, UNKNOWN_USAGE])
        if method in _MATCHER_SETTINGS and matcher.parent and _call_on(matcher.parent)[0]:
            rest = self._usage_of_call(matcher.parent, groups_read, is_in_loop)
            return merge_usages([rest, unknown_call(method, self.code_of(arguments))])
        if method == "results" or (method == "find" and arguments):
            return unknown_call(method, self.code_of(arguments), groups_read)
        return self._usage_of_method(method, arguments, groups_read, is_in_loop)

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
            return unknown_read(f"{method}({self.code_of(arguments)})", self.target_of(matcher))
        groups = (int(key) if key.isdecimal() else key for key in keys if key)
        return GroupsRead.by(method.replace("group", "text"), groups, self.target_of(matcher))
