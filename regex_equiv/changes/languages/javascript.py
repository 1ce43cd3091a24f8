"""Find the patterns in a JavaScript or TypeScript file, and how the code uses them."""

import re
from contextlib import suppress
from functools import cache, cached_property, partial
from importlib import import_module
from itertools import takewhile
from os.path import splitext
from typing import ClassVar

from tree_sitter import Language, Node

from ...text import code_points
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

_ESCAPE = (
    r"\\(?:u\{([0-9a-fA-F]{1,6})\}|u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})"
    r"|([0-3]?[0-7]{1,2})|(\r\n|[\s\S]))"
)
_SIMPLE_ESCAPES = dict(zip("bfnrtv", "\b\f\n\r\t\v", strict=True))
_SIMPLE_ESCAPES |= dict.fromkeys(("\r\n", *"\n\r\u2028\u2029"), "")
_GROUP_REFERENCE = r"\$(?:<([^>]+)>|([0-9]{1,2})|\$)"
_STATIC_PROPERTY = r"\bRegExp(?:\.(?:\$|last[MP]|leftC|rightC)|\[)"
_FUNCTIONS = (
    *("function_declaration", "function_expression", "arrow_function", "method_definition"),
    *("generator_function", "generator_function_declaration"),
)
_EXPRESSION_SUFFIXES = (
    "_expression",
    "arguments",
    "template_string",
    "template_substitution",
    "array",
)
_MUTATORS = ("push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill")


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a JavaScript or TypeScript file."""
    extension = splitext(file.path)[1][1:].lower()
    return _JavaScriptFile(
        _grammar("tsx" if extension == "tsx" else "ts" * ("t" in extension)), file.data
    ).scan()


@cache
def _grammar(kind: str) -> Language:
    """Return the tree-sitter grammar for "ts" or "tsx", or for JavaScript if `kind` is empty."""
    if not kind:
        return Language(import_module("tree_sitter_javascript").language())
    module = import_module("tree_sitter_typescript")
    return Language(module.language_tsx() if kind == "tsx" else module.language_typescript())


def _unescape(text: str) -> str:
    """Return the contents of a string literal with its escape sequences decoded."""

    def char(match: re.Match[str]) -> str:
        if match[5] is not None:
            return _SIMPLE_ESCAPES.get(match[5], match[5])
        code = int(match[4], 8) if match[4] else int(match[1] or match[2] or match[3], 16)
        return chr(min(code, 0x10FFFF))

    return code_points(re.sub(_ESCAPE, char, text))


def _arguments(call: Node | None) -> list[Node]:
    return parts_of(field(call, "arguments"))


def _method_name(call: Node | None) -> str:
    return text_of(field(field(call, "function"), "property"))


def _is_regexp_call(node: Node) -> bool:
    """Return True if `node` calls `RegExp` with arguments, with or without `new`."""
    callee = text_of(field(node, "constructor") or field(node, "function"))
    return callee in ("RegExp", "globalThis.RegExp", "window.RegExp") and bool(_arguments(node))


class _JavaScriptFile(ParsedFile):
    candidates = """(regex) @literal (new_expression) @new
        (call_expression function: (identifier) @_name (#eq? @_name "RegExp")) @call"""
    transparent = (
        *("parenthesized_expression", "as_expression"),
        *("satisfies_expression", "non_null_expression"),
    )
    scopes = ("statement_block", "for_statement", "for_in_statement", "catch_clause", *_FUNCTIONS)
    binders: ClassVar = {
        **dict.fromkeys(("formal_parameters", "array_pattern", "object_pattern", "rest_pattern")),
        **dict.fromkeys(("import_clause", "import_specifier", "namespace_import")),
        **dict.fromkeys(("required_parameter", "optional_parameter"), "pattern"),
        **dict.fromkeys(("arrow_function", "catch_clause"), "parameter"),
        **dict.fromkeys(("assignment_pattern", "object_assignment_pattern"), "left"),
        "for_in_statement": "left",
        "pair_pattern": "value",
    }
    labels: ClassVar = {
        **dict.fromkeys(("variable_declarator", "function_declaration"), "name"),
        **dict.fromkeys(("class_declaration", "method_definition"), "name"),
        "public_field_definition": "name",
        "field_definition": "property",
        "assignment_expression": "left",
        "pair": "key",
    }

    def scope_of(self, declaration: Node) -> Node:
        statement = declaration.parent and declaration.parent.parent
        if statement is None or statement.type != "variable_declaration":
            return super().scope_of(declaration)
        return next(
            (outer for outer in ancestors(declaration) if outer.type in _FUNCTIONS), self.root
        )

    def is_modified(self, name: Node) -> bool:
        parent = name.parent
        if parent and parent.type == "subscript_expression" and field(parent, "object") == name:
            return super().is_modified(parent)
        return super().is_modified(name) or text_of(field(parent, "property")) in _MUTATORS

    def occurrence_at(self, node: Node) -> Occurrence | None:
        if node.type != "regex" and not _is_regexp_call(node):
            return None
        if self._is_part_of_another(node):
            return None
        occurrence = self.occurrence(
            node,
            partial(self._source_and_flags, node),
            lambda: self._usage_of_pattern(node, occurrence.flags),
        )
        return occurrence

    def _is_part_of_another(self, node: Node) -> bool:
        """Return True if `node` only supplies text to an enclosing, readable `RegExp(…)` call."""
        enclosing = takewhile(
            lambda outer: outer.type.endswith(_EXPRESSION_SUFFIXES), ancestors(node)
        )
        with suppress(Unreadable):
            return any(
                _is_regexp_call(outer) and self._source_and_flags(outer) for outer in enclosing
            )
        return False

    def _source_and_flags(self, node: Node) -> tuple[str, str]:
        """Return the text and the sorted flags of a regex literal or a `RegExp(…)` call."""
        if node.type == "regex":
            source, flags = text_of(field(node, "pattern")), text_of(field(node, "flags"))
        elif _is_regexp_call(node):
            first, *rest = _arguments(node)
            origin = self.origin(first)
            is_regex = origin.type == "regex" or _is_regexp_call(origin)
            source, flags = self._source_and_flags(origin) if is_regex else (self.value(first), "")
            flags = self.value(rest[0]) if rest else flags
        else:
            raise Unreadable("it takes the source of something that is not a constant")
        return source, "".join(sorted(flags))

    def literal(self, node: Node) -> str | None:
        if node.type == "string":
            return _unescape(text_of(node)[1:-1])
        if node.type == "number" and re.fullmatch("0|[1-9][0-9]{0,14}", text_of(node)):
            return text_of(node)
        if node.type == "template_string":
            return self._evaluate_template(node, is_raw=False)
        owner, name = field(node, "object"), text_of(field(node, "property"))
        if owner is not None and name in ("source", "flags"):
            return self._source_and_flags(self.origin(owner))[name == "flags"]
        function, template = field(node, "function"), field(node, "arguments")
        if text_of(function) == "String.raw" and template and template.type == "template_string":
            return self._evaluate_template(template, is_raw=True)
        items = field(function, "object")
        if _method_name(node) == "join" and items and (items := self.origin(items)).type == "array":
            separators = [*map(self.value, _arguments(node)), ","]
            return self.join_values(separators[0], parts_of(items))
        if _method_name(node) == "replace" and items and len(_arguments(node)) == 2:
            return self._evaluate_replace(self.value(items), *map(self.origin, _arguments(node)))
        return None

    def _evaluate_replace(self, text: str, placeholder: Node, replacement: Node) -> str | None:
        """Evaluate `text.replace(…)`, or return None unless both arguments are plain text."""
        is_regex = placeholder.type == "regex"
        old, flags = (
            self._source_and_flags(placeholder) if is_regex else (self.value(placeholder), "")
        )
        new = self.value(replacement)
        is_plain = re.fullmatch(r"[\w<>~@#%-]+", old) if is_regex else old
        if not is_plain or flags not in ("", "g") or re.search(r"\$[$&`'0-9<]", new):
            return None
        return join_limited(new, text.split(old, -1 if flags else 1))

    def _evaluate_template(self, node: Node, is_raw: bool) -> str:
        pieces = []
        for part in node.named_children:
            if part.type == "template_substitution":
                pieces.append(self.join_values("", parts_of(part)))
            else:
                text = re.sub("\r\n?", "\n", text_of(part))
                pieces.append(text if is_raw else _unescape(text))
        return code_points(join_limited("", pieces))

    def _usage_of_pattern(self, node: Node, flags: str) -> Usage:
        """Return the usage of the regex that `node` creates."""
        places, declarations = self.destinations(node)
        is_exported = any(
            outer.type == "export_statement"
            for declaration in declarations
            for outer in list(ancestors(declaration))[:3]
        )
        # The top-level variables of a script, unlike those of a module, are visible to others.
        is_module = any(
            statement.type.endswith("port_statement") for statement in self.root.named_children
        )
        is_module = is_module or any(map(self.mentions, ("require", "exports")))
        shared_names = [
            text_of(declaration)
            for declaration in declarations
            if self.scope_of(declaration) == self.root
        ]
        usages = [self.located(self._usage_at(p, flags, bool(declarations)), p) for p in places]
        return merge_usages(
            usages + [UNKNOWN_USAGE] * is_exported, () if is_module else shared_names
        )

    def _usage_at(self, node: Node, flags: str, is_stored: bool) -> Usage:
        """Return the usage at one place that a regex reaches, through a variable if `is_stored`."""
        parent = node.parent
        call = parent and parent.parent
        if parent is None or call is None or call.type != "call_expression":
            return UNKNOWN_USAGE
        method, is_global = _method_name(call), "g" in flags
        if field(parent, "object") == node and method in ("test", "exec"):
            groups_read = ONLY_TESTED if method == "test" else self._groups_read_from(call)
            # With the flag g or y, each call resumes where the previous match ended.
            if is_stored and (is_global or "y" in flags):
                groups_read = merge_groups_read([SPAN_ONLY, groups_read])
                return self._use("finditer", groups_read, flags, "a search from lastIndex")
            return self._use("search", groups_read, flags)
        if _arguments(call)[:1] != [node]:
            return UNKNOWN_USAGE
        mode, others = "finditer" if is_global else "search", _arguments(call)[1:]
        if method in ("replace", "replaceAll") and others:
            template = self.value_or_none(others[0])
            groups_read = groups_in_template(template, _GROUP_REFERENCE)
            # Without the flag g, replaceAll throws an error.
            name = "replace" if is_global else method
            if template is None or self._reads_static_properties:
                return self._use(mode, groups_read, "", name, self.code_of(others))
            return single_use(mode, groups_read, call=name, template=template)
        if method == "match" and is_global:
            return self._use(mode, SPAN_ONLY, flags, "a list of all matches")
        if method == "match":
            return self._use(mode, self._groups_read_from(call), flags)
        # `split` tries every position, even with the flag y.
        if method == "split" and "y" not in flags:
            return self._use("finditer", ALL_GROUPS, "", method, self.code_of(others))
        if method == "matchAll":
            return self._use(
                "finditer", ALL_GROUPS, flags, method, "" if is_global else "no flag g"
            )
        return (
            self._use("search", SPAN_ONLY, flags, method) if method == "search" else UNKNOWN_USAGE
        )

    def _use(
        self, mode: str, groups_read: GroupsRead, flags: str, call: str = "", arguments: str = ""
    ) -> Usage:
        """Return one use, allowing for `RegExp.$1` and for the `indices` that the flag d adds."""
        if self._reads_static_properties:
            groups_read = merge_groups_read([groups_read, ALL_GROUPS])
        if "d" in flags and groups_read.groups is None:
            arguments = f"{arguments} the flag d".lstrip()
        return single_use(mode, groups_read, call=call, arguments=arguments)

    @cached_property
    def _reads_static_properties(self) -> bool:
        """Return True if the file reads the last match through a property such as `RegExp.$1`."""
        return any(self._nodes_matching(_STATIC_PROPERTY))

    def _groups_read_from(self, match: Node) -> GroupsRead:
        """Return the groups read from a match result, in all the places that it reaches."""
        places, _ = self.destinations(match)
        return merge_groups_read(map(self._groups_read_at, places)) if places else ALL_GROUPS

    def _groups_read_at(self, match: Node) -> GroupsRead:
        """Return the groups read at one place that a match result reaches."""
        parent = match.parent
        if field(parent, "object") == match:
            index, name = text_of(field(parent, "index")), text_of(field(parent, "property"))
            outer = parent and parent.parent
            if re.fullmatch("[0-9]{1,5}", index) or name == "index":
                kind = "text" if index else "start"
                return GroupsRead.by(kind, [int(index or 0)], self.target_of(match))
            if name == "groups" and field(outer, "object") == parent and field(outer, "property"):
                return GroupsRead.by(
                    "text", [text_of(field(outer, "property"))], self.target_of(match)
                )
        return ONLY_TESTED if self.is_only_tested(match) else ALL_GROUPS
