"""Resolve the names and evaluate the constant strings of a JavaScript or TypeScript file."""

import re
from typing import ClassVar

from tree_sitter import Node

from ...text import code_points
from ..occurrences import UnknownPart, Unreadable, join_limited
from .parsed import field, parts_of, text_of
from .string_flow import StringFlowFile

_ESCAPE = (
    r"\\(?:u\{([0-9a-fA-F]{1,6})\}|u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})"
    r"|([0-3]?[0-7]{1,2})|(\r\n|[\s\S]))"
)
_SIMPLE_ESCAPES = dict(zip("bfnrtv", "\b\f\n\r\t\v", strict=True))
_SIMPLE_ESCAPES |= dict.fromkeys(("\r\n", *"\n\r\u2028\u2029"), "")
_FUNCTIONS = (
    *("function_declaration", "function_expression", "arrow_function", "method_definition"),
    *("generator_function", "generator_function_declaration"),
)


def _unescape(text: str) -> str:
    """Return the contents of a string literal with its escape sequences decoded."""

    def char(match: re.Match[str]) -> str:
        if match[5] is not None:
            return _SIMPLE_ESCAPES.get(match[5], match[5])
        code = int(match[4], 8) if match[4] else int(match[1] or match[2] or match[3], 16)
        return chr(min(code, 0x10FFFF))

    return code_points(re.sub(_ESCAPE, char, text))


def _template_parts(template: Node, is_raw: bool) -> list[str | Node]:
    """Return the pieces of text and the substituted expressions of a template string."""
    parts: list[str | Node] = []
    for part in template.named_children:
        if part.type == "template_substitution":
            parts += parts_of(part)
        else:
            text = re.sub("\r\n?", "\n", text_of(part))
            parts.append(text if is_raw else _unescape(text))
    return parts


def arguments_of(call: Node | None) -> list[Node]:
    """Return the arguments of `call`."""
    return parts_of(field(call, "arguments"))


def method_name(call: Node | None) -> str:
    """Return the name of the method that `call` calls, or "" if it is not a method call."""
    return text_of(field(field(call, "function"), "property"))


def is_regexp_call(node: Node) -> bool:
    """Return True if `node` calls `RegExp` with arguments, with or without `new`."""
    function = field(node, "constructor") or field(node, "function")
    if function is None or function.end_byte - function.start_byte > len("globalThis.RegExp"):
        return False
    callee = text_of(function)
    return callee in ("RegExp", "globalThis.RegExp", "window.RegExp") and bool(arguments_of(node))


class JavaScriptValues(StringFlowFile):
    """A JavaScript or TypeScript file whose constant expressions can be evaluated."""

    strings = ("string", "template_string")
    functions = _FUNCTIONS
    mutators = (
        *("push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill", "copyWithin"),
    )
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
            (outer for outer in self.enclosing(declaration) if outer.type in _FUNCTIONS), self.root
        )

    def is_modified(self, name: Node) -> bool:
        parent = name.parent
        if parent is None or field(parent, "object") != name:
            return super().is_modified(name)
        member = text_of(field(parent, "property"))
        return member in self.mutators or (member != "lastIndex" and self.is_modified(parent))

    def is_replaced(self, name: Node) -> bool:
        return super().is_modified(name)

    def is_compiled(self, node: Node) -> bool:
        origin = self.origin(node)
        return origin.type == "regex" or is_regexp_call(origin)

    def flag_letters(self, flags: Node) -> str:
        return "".join(sorted(self.value(flags)))

    def split_unknown(self, node: Node) -> list[str | UnknownPart]:
        is_raw = text_of(field(node, "function")) == "String.raw"
        template = field(node, "arguments") if is_raw else node
        if template is None or template.type != "template_string":
            return super().split_unknown(node)
        return [
            piece
            for part in _template_parts(template, is_raw)
            for piece in ([part] if isinstance(part, str) else self.pieces(part))
        ]

    def source_and_flags(self, node: Node) -> tuple[str, str]:
        """Return the text and the sorted flags of a regex literal or a `RegExp(…)` call."""
        if node.type == "regex":
            source, flags = text_of(field(node, "pattern")), text_of(field(node, "flags"))
        elif is_regexp_call(node):
            first, *rest = arguments_of(node)
            is_regex = self.is_compiled(first)
            source, flags = (
                self.source_and_flags(self.origin(first)) if is_regex else (self.value(first), "")
            )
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
            return self.source_and_flags(self.origin(owner))[name == "flags"]
        function, template = field(node, "function"), field(node, "arguments")
        if text_of(function) == "String.raw" and template and template.type == "template_string":
            return self._evaluate_template(template, is_raw=True)
        items = field(function, "object")
        if method_name(node) == "join" and items and (items := self.origin(items)).type == "array":
            separators = [*map(self.value, arguments_of(node)), ","]
            return self.join_values(separators[0], parts_of(items))
        if method_name(node) == "replace" and items and len(arguments_of(node)) == 2:
            return self._evaluate_replace(self.value(items), *map(self.origin, arguments_of(node)))
        return super().literal(node)

    def _evaluate_replace(self, text: str, placeholder: Node, replacement: Node) -> str | None:
        """Evaluate `text.replace(…)`, or return None unless both arguments are plain text."""
        is_regex = placeholder.type == "regex"
        old, flags = (
            self.source_and_flags(placeholder) if is_regex else (self.value(placeholder), "")
        )
        new = self.value(replacement)
        is_plain = re.fullmatch(r"[\w<>~@#%-]+", old) if is_regex else old
        if not is_plain or flags not in ("", "g") or re.search(r"\$[$&`'0-9<]", new):
            return None
        return join_limited(new, text.split(old, -1 if flags else 1))

    def _evaluate_template(self, node: Node, is_raw: bool) -> str:
        parts = _template_parts(node, is_raw)
        texts = [part if isinstance(part, str) else self.value(part) for part in parts]
        return code_points(join_limited("", texts))
