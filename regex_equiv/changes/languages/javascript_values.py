"""Resolve the names and evaluate the constant strings of a JavaScript or TypeScript file."""

import re
from itertools import islice
from typing import ClassVar

from tree_sitter import Node

from ...text import code_points
from ..occurrences import Unreadable, join_limited
from .parsed import field, parts_of, text_of
from .string_flow import StringFlowFile
from .string_parts import callee_of

# Without a limit, many classes with the same property would take quadratic time.
MAX_PROPERTY_MENTIONS = 200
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
_NOT_STRINGS = ("this", "super", "object", "array", "class", "regex", *_FUNCTIONS)
_GLOBAL_OBJECTS = ("caches", "window.caches", "self.caches", "globalThis.caches")
# A value on which one of these methods is called is not a string.
_OBJECT_METHODS = frozenset(
    """add addAll clear close delete emit forEach get has keys on open post put register reset set
    use""".split()  # noqa: SIM905
)
_CLASS_TYPE = re.compile(
    r":\s*(?:Cache|CacheStorage|Router|Fuse|[A-Z]\w*(?:Client|Service|Store))\b"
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


def _writes_of_key(write: Node, key: str) -> list[Node]:
    """Return the parts of a write to an object that can affect its property `key`."""
    target = field(write, "left")
    if field(target, "property") is not None:
        assert target is not None
        return [write] * (property_path(target)[1][0] == key)
    value = field(write, "right") if target and target.type == "identifier" else write
    if value is None or value.type != "object" or value.named_child_count > MAX_PROPERTY_MENTIONS:
        return [write]
    return [
        field(item, "value") or item
        for item in parts_of(value)
        if item.type == "spread_element" or text_of(field(item, "key") or item).strip("'\"") == key
    ]


def arguments_of(call: Node | None) -> list[Node]:
    """Return the arguments of `call`."""
    return parts_of(field(call, "arguments"))


def method_name(call: Node | None) -> str:
    """Return the name of the method that `call` calls, or "" if it is not a method call."""
    return text_of(field(field(call, "function"), "property"))


def property_path(node: Node) -> tuple[Node, list[str]]:
    """Return the start of a chain such as `a.b.c`, and the names of the properties after it."""
    path: list[str] = []
    while node.type == "member_expression" and (owner := field(node, "object")):
        path.append(text_of(field(node, "property")))
        node = owner
    return node, path[::-1]


def is_freezing(node: Node) -> bool:
    """Return True if `node` is a call of `Object.freeze`, or the arguments of one."""
    call = node.parent if node.type == "arguments" else node
    return call is not None and callee_of(call) == "Object.freeze"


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

    def may_be_called_on_string(self, call: Node) -> bool:
        """Return False if the receiver of a method call is evidently not a string."""
        receiver = field(field(call, "function"), "object")
        if receiver is None:
            return False
        node = self.origin(receiver)
        if node.type == "await_expression":
            return callee_of(parts_of(node)[0]) != "caches.open"
        if node.type == "new_expression":
            return text_of(field(node, "constructor")) == "String"
        if node.type in _NOT_STRINGS or callee_of(node) == "require":
            return False
        variable = self.variable(receiver) if receiver.type == "identifier" else None
        if variable is None or not variable.declarations:
            return receiver.descendant_count > 4 or text_of(receiver) not in _GLOBAL_OBJECTS
        holder = variable.declarations[0].parent
        if holder is None or holder.type == "namespace_import":
            return False
        if _CLASS_TYPE.match(text_of(field(holder, "type"))):
            return False
        # A variable that is tested with `typeof` or is assigned again may hold several types.
        members = [mention.parent for mention in variable.others[:MAX_PROPERTY_MENTIONS]]
        if variable.changes or any(field(member, "property") is None for member in members):
            return True
        return _OBJECT_METHODS.isdisjoint(text_of(field(each, "property")) for each in members)

    def flag_letters(self, flags: Node) -> str:
        return "".join(sorted(self.value(flags)))

    def interpolation(self, node: Node) -> list[str | Node] | None:
        function = field(node, "function")
        is_raw = callee_of(node) == "String.raw"
        template = field(node, "arguments") if is_raw else node
        if template is not None and template.type == "template_string":
            return _template_parts(template, is_raw)
        owner, method = field(function, "object"), method_name(node)
        if owner is None or method not in ("join", "concat"):
            return None
        owner, arguments = self.origin(owner), arguments_of(node)
        items = parts_of(owner) if method == "join" else arguments
        if any(item.type == "spread_element" for item in items):
            return None
        if method == "concat":
            # Babel compiles a template string to a chain of these calls.
            is_string = owner.type in self.strings or (
                method_name(owner) == "concat" and self.interpolation(owner) is not None
            )
            return [owner, *arguments] if is_string else None
        separator: str | Node = arguments[0] if arguments else ","
        parts = [part for item in items for part in (separator, item)]
        return parts[1:] if owner.type == "array" else None

    def called_function(self, call: Node) -> Node | None:
        callee = field(call, "function")
        return callee and self.function_named(callee)

    def function_named(self, expression: Node) -> Node | None:
        """Return the function of this file that `expression` stands for, or None."""
        node = expression if expression.type != "identifier" else self.definition(expression)
        if node is not None and node.type in _FUNCTIONS:
            return node
        is_method = text_of(field(expression, "object")) == "this"
        name = field(expression, "property") if is_method else expression
        if name is None or not name.type.endswith("identifier") or self.variable(name).declarations:
            return None
        kind = "method_definition" if is_method else "function_declaration"
        return self.only_definition(text_of(name), kind)

    def property_writes(self, member: Node) -> list[Node] | None:
        owner, key = field(member, "object"), text_of(field(member, "property"))
        if owner is None or owner.type not in ("this", "identifier"):
            return None
        if key == "length":
            return []
        if owner.type == "identifier":
            return [each for write in self.writes(owner) for each in _writes_of_key(write, key)]
        writes: list[Node] = []
        for mention in self.mentions(key)[:MAX_PROPERTY_MENTIONS]:
            holder, outer = islice(self.enclosing(mention), 2)
            if holder.type.endswith("field_definition"):
                writes += filter(None, [field(holder, "value")])
            elif text_of(field(holder, "object")) == "this" and self.is_modified(holder):
                writes.append(outer if outer.type != "member_expression" else outer.parent or outer)
        return writes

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
        owner, name = field(node, "object"), text_of(field(node, "property"))
        if owner is not None and name in ("source", "flags"):
            return self.source_and_flags(self.origin(owner))[name == "flags"]
        items = field(field(node, "function"), "object")
        if method_name(node) == "replace" and items and len(arguments_of(node)) == 2:
            return self._evaluate_replace(self.value(items), *map(self.origin, arguments_of(node)))
        text = super().literal(node)
        return text and code_points(text)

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
