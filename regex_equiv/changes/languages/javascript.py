"""The patterns in a JavaScript or TypeScript file."""

import re
from contextlib import suppress
from functools import cache, partial
from importlib import import_module
from itertools import takewhile
from typing import ClassVar

from tree_sitter import Language, Node

from ...text import code_points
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

_ESCAPE = (
    r"\\(?:u\{([0-9a-fA-F]{1,6})\}|u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})"
    r"|([0-3]?[0-7]{1,2})|(\r\n|[\s\S]))"
)
_LETTERS = dict(zip("bfnrtv", "\b\f\n\r\t\v", strict=True))
_LETTERS |= dict.fromkeys(("\r\n", *"\n\r\u2028\u2029"), "")
_REFERENCE = r"\$(?:<([^>]+)>|([0-9]{1,2})|\$)"
_FUNCTIONS = (
    *("function_declaration", "function_expression", "arrow_function", "method_definition"),
    *("generator_function", "generator_function_declaration"),
)
_OPERANDS = ("_expression", "arguments", "template_string", "template_substitution", "array")
_MUTATORS = ("push", "pop", "shift", "unshift", "splice", "sort", "reverse")


def read(data: bytes, path: str) -> Findings:
    extension = path.rpartition(".")[2].lower()
    return _File(
        _grammar("tsx" if extension == "tsx" else "ts" * ("t" in extension)), data
    ).findings()


@cache
def _grammar(kind: str) -> Language:
    if not kind:
        return Language(import_module("tree_sitter_javascript").language())
    module = import_module("tree_sitter_typescript")
    return Language(module.language_tsx() if kind == "tsx" else module.language_typescript())


def _unescaped(text: str) -> str:
    def char(found: re.Match[str]) -> str:
        if found[5] is not None:
            return _LETTERS.get(found[5], found[5])
        code = int(found[4], 8) if found[4] else int(found[1] or found[2] or found[3], 16)
        return chr(min(code, 0x10FFFF))

    return code_points(re.sub(_ESCAPE, char, text))


def _arguments(call: Node | None) -> list[Node]:
    return parts_of(field(call, "arguments"))


def _method(call: Node | None) -> str:
    return text_of(field(field(call, "function"), "property"))


def _is_constructor(node: Node) -> bool:
    callee = text_of(field(node, "constructor") or field(node, "function"))
    return callee in ("RegExp", "globalThis.RegExp", "window.RegExp") and bool(_arguments(node))


class _File(ParsedFile):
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
        return next((own for own in ancestors(declaration) if own.type in _FUNCTIONS), self.root)

    def is_written(self, name: Node) -> bool:
        return super().is_written(name) or text_of(field(name.parent, "property")) in _MUTATORS

    def occurrence_at(self, node: Node) -> Occurrence | None:
        if node.type != "regex" and not _is_constructor(node):
            return None
        if self._is_part_of_another(node):
            return None
        found = self.occurrence(
            node, partial(self._regex, node), lambda: self._use(node, found.flags)
        )
        return found

    def _is_part_of_another(self, node: Node) -> bool:
        """A literal inside a `RegExp(…)` that can be read is only a way to write its text."""
        around = takewhile(lambda own: own.type.endswith(_OPERANDS), ancestors(node))
        with suppress(Unreadable):
            return any(_is_constructor(outer) and self._regex(outer) for outer in around)
        return False

    def _regex(self, node: Node) -> tuple[str, str]:
        if node.type == "regex":
            source, flags = text_of(field(node, "pattern")), text_of(field(node, "flags"))
        elif _is_constructor(node):
            first, *rest = _arguments(node)
            origin = self.origin(first)
            is_regex = origin.type == "regex" or _is_constructor(origin)
            source, flags = self._regex(origin) if is_regex else (self.value(first), "")
            flags = self.value(rest[0]) if rest else flags
        else:
            raise Unreadable("it takes the source of something that is not a constant")
        return source, "".join(sorted(flags))

    def literal(self, node: Node) -> str | None:
        if node.type == "string":
            return _unescaped(text_of(node)[1:-1])
        if node.type == "number" and re.fullmatch("0|[1-9][0-9]{0,14}", text_of(node)):
            return text_of(node)
        if node.type == "template_string":
            return self._template(node, is_raw=False)
        owner, name = field(node, "object"), text_of(field(node, "property"))
        if owner is not None and name in ("source", "flags"):
            return self._regex(self.origin(owner))[name == "flags"]
        function, template = field(node, "function"), field(node, "arguments")
        if text_of(function) == "String.raw" and template and template.type == "template_string":
            return self._template(template, is_raw=True)
        items = field(function, "object")
        if _method(node) == "join" and items and (items := self.origin(items)).type == "array":
            separators = [*map(self.value, _arguments(node)), ","]
            return self.joined(separators[0], parts_of(items))
        if _method(node) == "replace" and items and len(_arguments(node)) == 2:
            return self._replaced(self.value(items), *map(self.origin, _arguments(node)))
        return None

    def _replaced(self, text: str, placeholder: Node, filling: Node) -> str | None:
        """Only where both are plain text."""
        is_regex = placeholder.type == "regex"
        old, flags = self._regex(placeholder) if is_regex else (self.value(placeholder), "")
        new = self.value(filling)
        is_plain = re.fullmatch(r"[\w<>~@#%-]+", old) if is_regex else old
        if not is_plain or flags not in ("", "g") or re.search(r"\$[$&`'0-9<]", new):
            return None
        return limited(new, text.split(old, -1 if flags else 1))

    def _template(self, node: Node, is_raw: bool) -> str:
        pieces = []
        for part in node.named_children:
            if part.type == "template_substitution":
                pieces.append(self.joined("", parts_of(part)))
            else:
                text = re.sub("\r\n?", "\n", text_of(part))
                pieces.append(text if is_raw else _unescaped(text))
        return code_points(limited("", pieces))

    def _use(self, node: Node, flags: str) -> Use:
        places, declarations = self.destinations(node)
        if any(
            own.type == "export_statement" for d in declarations for own in list(ancestors(d))[:3]
        ):
            return HIDDEN
        # In a script, as against a module, other scripts see the variables of the top level.
        is_module = any(own.type.endswith("port_statement") for own in self.root.named_children)
        is_module = is_module or any(map(self.mentions, ("require", "exports")))
        shared = [text_of(own) for own in declarations if self.scope_of(own) == self.root]
        uses = (self._applied(place, flags, bool(declarations)) for place in places)
        return merged(uses, () if is_module else shared)

    def _applied(self, node: Node, flags: str, is_kept: bool) -> Use:
        parent = node.parent
        call = parent and parent.parent
        if parent is None or call is None or call.type != "call_expression":
            return HIDDEN
        method, is_global = _method(call), "g" in flags
        if field(parent, "object") == node and method in ("test", "exec"):
            reads = WHETHER if method == "test" else self._reads(call)
            # With g or y, each call goes on from where the last one ended.
            goes_on = is_kept and (is_global or "y" in flags)
            return (
                use_of("finditer", joined([WHERE, reads])) if goes_on else use_of("search", reads)
            )
        if _arguments(call)[:1] != [node]:
            return HIDDEN
        mode = "finditer" if is_global else "search"
        if method in ("replace", "replaceAll") and _arguments(call)[1:]:
            return use_of(mode, template_reads(self.maybe(_arguments(call)[1]), _REFERENCE))
        if method == "match":
            return use_of(mode, WHERE if is_global else self._reads(call))
        if method in ("matchAll", "split"):
            return use_of("finditer", EVERYTHING)
        return use_of("search", WHERE) if method == "search" else HIDDEN

    def _reads(self, match: Node) -> Reads:
        places, _ = self.destinations(match)
        return joined(map(self._read, places)) if places else EVERYTHING

    def _read(self, match: Node) -> Reads:
        parent = match.parent
        if field(parent, "object") == match:
            index, name = text_of(field(parent, "index")), text_of(field(parent, "property"))
            outer = parent and parent.parent
            if re.fullmatch("[0-9]{1,5}", index) or name == "index":
                return Reads.of([int(index or 0)])
            if name == "groups" and field(outer, "object") == parent and field(outer, "property"):
                return Reads.of([text_of(field(outer, "property"))])
        return WHETHER if self.is_only_tested(match) else EVERYTHING
