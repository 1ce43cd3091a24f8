"""Find the patterns in a Java file, and how the code uses them."""

import re
from collections.abc import Iterator
from functools import partial

from tree_sitter import Node

from ..occurrences import FileScan, Occurrence, SourceFile
from ..uses import (
    ALL_GROUPS,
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
from .java_values import JavaValues, call_on
from .parsed import field, parts_of, text_of
from .string_flow import cells_of, unknown_call, unknown_read

_GROUP_REFERENCE = r"(?s)\\.|\$(?:\{(\w+)\}|([0-9]+))"
_GROUP_METHODS = ("group", "start", "end")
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
# The most mentions of a variable that are searched for its type.
_MAX_MENTIONS = 100
_LIST_METHODS = ("of", "asList", "ofEntries")


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a Java file."""
    return _JavaFile(file._replace(wrappers=(*file.wrappers, *_ANNOTATION_WRAPPERS)), {}).scan()


class _JavaFile(JavaValues):
    string_values = """(variable_declarator value: [(string_literal) (binary_expression)] @value)
        (assignment_expression right: [(string_literal) (binary_expression)] @value)
        (argument_list [(string_literal) (binary_expression)] @value)
        (array_initializer [(string_literal) (binary_expression)] @value)"""
    candidates = """(method_invocation name: (identifier) @_name
        (#any-of? @_name "compile" "matches" "replaceAll" "replaceFirst" "split")) @call"""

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
            not self.has_text(arguments[0]) or (receiver and not self._may_be_string(receiver))
        ):
            return None
        usage = self._usage_of_method(method, arguments[1:], ONLY_TESTED, is_in_loop=False)
        usage = self.located(usage, node)
        return self.text_occurrence(arguments[0], lambda: usage, arguments[0])

    def _may_be_string(self, node: Node) -> bool:
        """Return False if the declaration or the form of `node` shows that it is not a String."""
        if node.type in ("this", "super") or self.is_compiled(node):
            return False
        declared_type = field(node, "type")
        if node.type == "identifier":
            declarations = self.variable(node).declarations
            if not declarations:
                return not re.fullmatch(r"[A-Z]+[a-z]\w*", text_of(node))
            holder = declarations[0].parent
            if holder is not None and holder.type == "variable_declarator":
                holder = holder.parent
            declared_type = field(holder, "type") if len(declarations) == 1 else None
        # A variable that `instanceof` declares is not seen, and may hide a field of another type.
        if node.type == "identifier" and any(
            mention.parent and mention.parent.type in ("instanceof_expression", "type_pattern")
            for mention in self.variable(node).others[:_MAX_MENTIONS]
        ):
            return True
        return text_of(declared_type).rpartition(".")[2] in ("", "String", "var", "val")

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
        method, arguments = call_on(pattern)
        if method == "split":
            return self._usage_of_method(method, arguments[1:], ONLY_TESTED, is_in_loop=False)
        if method != "matcher" or pattern.parent is None:
            return _PATTERN_METHOD_USAGES.get(method, UNKNOWN_USAGE)
        places, declarations = self.destinations(pattern.parent)
        is_field = any(self.scope_of(each).type == "class_body" for each in declarations)
        group_accesses = [place for place in places if call_on(place)[0] in _GROUP_METHODS]
        groups_read = merge_groups_read(map(self._groups_read_by, group_accesses))
        others = [place for place in places if place not in group_accesses]
        # `find` resumes after the match of any earlier call.
        is_repeated = len(others) > 1 and any(call_on(place)[0] == "find" for place in others)
        is_mixed = is_repeated and any(call_on(place)[0] == "lookingAt" for place in others)
        usage = merge_usages(
            self._usage_of_call(place, groups_read, is_repeated or self._is_in_loop(place, pattern))
            for place in others
        )
        settings = "".join(
            f" {name}({self.code_of(values)})"
            for name, values in map(call_on, others)
            if name in _MATCHER_SETTINGS
        )
        uses = (use._replace(arguments=(use.arguments + settings).strip()) for use in usage.uses)
        return usage._replace(uses=tuple(uses), escapes=usage.escapes or is_field or is_mixed)

    def _usage_of_call(self, matcher: Node, groups_read: GroupsRead, is_in_loop: bool) -> Usage:
        """Return the usage at one place that a Matcher object reaches."""
        method, arguments = call_on(matcher)
        if method == "appendReplacement":
            return unknown_call(method, self.code_of(arguments[1:]))
        if method == "reset" and matcher.parent and call_on(matcher.parent)[0]:
            rest = self._usage_of_call(matcher.parent, groups_read, is_in_loop)
            return merge_usages([rest, UNKNOWN_USAGE])
        if method in _MATCHER_SETTINGS and matcher.parent and call_on(matcher.parent)[0]:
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
        shared_ancestors = set(list(self.enclosing(creation))[4:])
        return any(
            outer.type.endswith(_LOOPS)
            for outer in self.enclosing(matcher)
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
            if (parameter := field(arguments[0], "parameters")) is not None:
                all_read = merge_groups_read([groups_read, self._groups_read_by_lambda(parameter)])
                return single_use(mode, all_read, call="replace")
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

    def _groups_read_by_lambda(self, parameters: Node) -> GroupsRead:
        """Return the groups that a replacement function reads from its MatchResult."""
        name = next(iter(parts_of(parameters)), parameters)
        places = self.variable(field(name, "name") or name).others
        reads = (self._groups_read_by(p) for p in places if call_on(p)[0] in _GROUP_METHODS)
        # The function's result is a template, which can refer to any group.
        return merge_groups_read([ALL_GROUPS, *reads])

    def _groups_read_by(self, matcher: Node) -> GroupsRead:
        """Return the groups read by the call of `group`, `start` or `end` on `matcher`."""
        method, arguments = call_on(matcher)
        keys = list(map(self.value_or_none, arguments))
        if None in keys:
            return unknown_read(f"{method}({self.code_of(arguments)})", self.target_of(matcher))
        groups = (int(key) if key.isdecimal() else key for key in keys if key)
        return GroupsRead.by(method.replace("group", "text"), groups, self.target_of(matcher))
