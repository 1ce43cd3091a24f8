"""Lower JavaScript and TypeScript to the common form."""

import re
from collections import defaultdict
from functools import cache
from importlib import import_module
from os.path import splitext
from typing import ClassVar

from tree_sitter import Language
from tree_sitter import Node as Syntax

from ....text import code_points
from ...form import (
    CONSTRUCTOR,
    GENERATOR,
    REST,
    Assign,
    Binding,
    Block,
    Branch,
    Call,
    Class,
    Constant,
    Export,
    ForEach,
    Function,
    Import,
    Index,
    Jump,
    List,
    Member,
    Name,
    Node,
    Nothing,
    Opaque,
    Operation,
    Pair,
    Parameter,
    Return,
    Self,
    Sequence,
    Spread,
    Table,
    Throw,
    at_the_end,
    declared,
    names_declared_by,
)
from ...modules import Lowered
from ..trees import TreeLowering, field, parts_of, text_of
from .components import Component, split_component

_ESCAPE = re.compile(
    r"\\(?:u\{([0-9a-fA-F]{1,6})\}|u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})"
    r"|([0-3]?[0-7]{1,2})|(\r\n|[\s\S]))"
)
_SIMPLE_ESCAPES = dict(zip("bfnrtv", "\b\f\n\r\t\v", strict=True))
_SIMPLE_ESCAPES |= dict.fromkeys(("\r\n", *"\n\r\u2028\u2029"), "")
_EXPORTED = re.compile(r"module\.exports|(?:module\.)?exports\.([\w$]+)")
_MAX_EXPORTED_LENGTH = 100
_GRAMMAR_KINDS = {"ts": "typescript", "mts": "typescript", "cts": "typescript", "tsx": "tsx"}


def lower(path: str, data: bytes) -> Lowered:
    """Return the common form of a script, a module or a component."""
    extension = splitext(path)[1][1:].lower()
    is_component = extension in ("vue", "svelte")
    component = split_component(data) if is_component else Component(data, extension)
    lowering = _JavaScriptLowering(
        _grammar(_GRAMMAR_KINDS.get(component.extension)), component.script
    )
    # The markup of a component can do anything with the names that it mentions.
    lowered = lowering.lowered(Opaque(*map(Name, sorted(component.markup_words))))
    return lowered._replace(
        shares_top_level=not lowering.is_module and not is_component,
        occurrences=component.markup_patterns,
    )


@cache
def _grammar(kind: str | None) -> Language:
    if kind is None:
        return Language(import_module("tree_sitter_javascript").language())
    return Language(getattr(import_module("tree_sitter_typescript"), f"language_{kind}")())


def _unescaped(text: str) -> str:
    """Return the contents of a string literal with its escape sequences decoded."""

    def char(match: re.Match[str]) -> str:
        if match[5] is not None:
            return _SIMPLE_ESCAPES.get(match[5], match[5])
        code = int(match[4], 8) if match[4] else int(match[1] or match[2] or match[3], 16)
        return chr(min(code, 0x10FFFF))

    return code_points(_ESCAPE.sub(char, text)) if "\\" in text else text


def _dotted(names: list[str]) -> Node:
    node: Node = Name(names[0])
    for name in names[1:]:
        node = Member(node, text=name)
    return node


def _at(syntax: Syntax, node: Node) -> Node:
    node.syntax = syntax
    return node


class _JavaScriptLowering(TreeLowering):
    plain: ClassVar = {
        **dict.fromkeys(("statement_block", "class_static_block"), (Block, None)),
        **dict.fromkeys(
            ("if_statement", "ternary_expression"), (Branch, "condition consequence alternative")
        ),
        **dict.fromkeys(("break_statement", "continue_statement"), (Jump, "")),
        **dict.fromkeys(("object", "object_pattern"), (Table, None)),
        **dict.fromkeys(("spread_element", "rest_pattern"), (Spread, None)),
        "assignment_pattern": (Parameter, "right left"),
        "sequence_expression": (Sequence, None),
        "subscript_expression": (Index, "object index"),
        "throw_statement": (Throw, None),
        "this": (Self, ""),
    }
    constants: ClassVar = {"true": True, "false": False, "null": None, "undefined": None}
    transparent = (
        *("parenthesized_expression", "expression_statement", "else_clause"),
        *("as_expression", "satisfies_expression", "non_null_expression"),
        *("computed_property_name", "template_substitution"),
    )
    ignored = (
        *("type_annotation", "type_arguments", "type_parameters", "interface_declaration"),
        *("type_alias_declaration", "ambient_declaration", "function_signature", "jsx_text"),
    )
    lower_number = TreeLowering.integer
    lower_update_expression = TreeLowering.increment
    lower_while_statement = lower_do_statement = TreeLowering.loop
    is_module = False
    """Whether the file imports or exports anything, so that its other names are its own."""

    def __init__(self, grammar: Language, data: bytes) -> None:
        super().__init__(grammar, data)
        self._namespaces: dict[tuple[str, ...], list[str]] = defaultdict(list)
        """The names that each namespace has exported so far."""

    # Values

    def lower_string(self, syntax: Syntax) -> Node:
        return Constant(_unescaped(text_of(syntax)[1:-1]))

    def lower_regex(self, syntax: Syntax) -> Node:
        parts = (Constant(text_of(field(syntax, name))) for name in ("pattern", "flags"))
        return Call(Import("RegExp"), *parts)

    def lower_template_string(self, syntax: Syntax, is_raw: bool = False) -> Node:
        parts: list[Node] = []
        start = syntax.start_byte + 1
        for child in (*(c for c in syntax.children if c.type == "template_substitution"), None):
            end = child.start_byte if child else syntax.end_byte - 1
            text = re.sub("\r\n?", "\n", self.data[start:end].decode(errors="surrogateescape"))
            parts.append(Constant(text if is_raw else _unescaped(text)))
            if child is not None:
                parts.append(self.lower(child))
                start = child.end_byte
        return parts[0] if len(parts) == 1 else Operation(*parts, text="concat")

    def lower_array(self, syntax: Syntax) -> Node:
        """Return a list, with Nothing for each element that is left out between two commas."""
        elements: list[Node] = []
        is_hole = True
        for child in syntax.children:
            if child.type == "," and is_hole:
                elements.append(Nothing())
            elif child.type == ",":
                is_hole = True
            elif child.is_named and child.type != "comment":
                elements.append(self.lower(child))
                is_hole = False
        return List(*elements)

    lower_array_pattern = lower_array

    def _key(self, syntax: Syntax | None) -> Node:
        is_name = syntax is not None and syntax.type.endswith("identifier")
        return Constant(text_of(syntax)) if is_name else self.lower(syntax)

    def lower_pair(self, syntax: Syntax) -> Node:
        return Pair(self._key(field(syntax, "key")), self.lower(field(syntax, "value")))

    lower_pair_pattern = lower_pair

    def lower_shorthand_property_identifier(self, syntax: Syntax) -> Node:
        return Pair(Constant(text_of(syntax)), Name(text_of(syntax)))

    lower_shorthand_property_identifier_pattern = lower_shorthand_property_identifier

    def lower_object_assignment_pattern(self, syntax: Syntax) -> Node:
        name = text_of(field(syntax, "left"))
        return Pair(Constant(name), Parameter(self.lower(field(syntax, "right")), Name(name)))

    def lower_member_expression(self, syntax: Syntax) -> Node:
        name = field(syntax, "property")
        member = Member(self.lower(field(syntax, "object")), text=text_of(name))
        member.is_private = member.text.startswith("#")
        return member

    def lower_await_expression(self, syntax: Syntax) -> Node:
        return Sequence(*self.lower_parts(syntax), text="await")

    def lower_type_assertion(self, syntax: Syntax) -> Node:
        return self.lower(parts_of(syntax)[-1])

    def lower_call_expression(self, syntax: Syntax) -> Node:
        callee = self.lower(field(syntax, "function") or field(syntax, "constructor"))
        given = field(syntax, "arguments")
        if given is not None and given.type == "template_string":
            if isinstance(callee, Member) and (callee.owner.text, callee.text) == ("String", "raw"):
                return self.lower_template_string(given, is_raw=True)
            return Call(callee, self.lower(given))
        arguments = self.lower_parts(given)
        if isinstance(callee, Name) and callee.text == "require" and len(arguments) == 1:
            self.is_module = True
            if isinstance(arguments[0], Constant):
                return Import(str(arguments[0].value))
        if (
            len(arguments) == 2
            and isinstance(callee, Member)
            and (callee.owner.text, callee.text) == ("Array", "from")
        ):
            return Operation(*arguments, text="map")
        return Call(callee, *arguments)

    lower_new_expression = lower_call_expression

    # Declarations and assignments

    def lower_lexical_declaration(self, syntax: Syntax) -> Node:
        binding = Binding.BLOCK if syntax.type == "lexical_declaration" else Binding.FUNCTION
        statements: list[Node] = []
        for each in parts_of(syntax):
            value, target = self.lower_fields(each, "value name")
            declared(target, binding, text_of(field(each, "type")).lstrip(": "))
            if isinstance(value, Import) and isinstance(target, Table):
                statements += (_imported(value.text, pair) for pair in target.children)
            else:
                statements.append(Assign(value, target))
        return statements[0] if len(statements) == 1 else Sequence(*statements)

    lower_variable_declaration = lower_lexical_declaration

    def lower_assignment_expression(self, syntax: Syntax) -> Node:
        left = field(syntax, "left")
        assignment = self.assignment(syntax, self.lower(left))
        is_short = left is not None and left.end_byte - left.start_byte < _MAX_EXPORTED_LENGTH
        if not is_short or not (exported := _EXPORTED.fullmatch(text_of(left))):
            return assignment
        self.is_module = True
        value = assignment.children[0]
        if exported[1]:
            return Export(assignment, text=exported[1])
        if not isinstance(value, Table):
            return Export(value, text="default")
        return Sequence(*map(_exported_entry, value.children))

    lower_augmented_assignment_expression = lower_assignment_expression

    def lower_import_statement(self, syntax: Syntax) -> Node:
        self.is_module = True
        module = text_of(field(syntax, "source"))[1:-1]
        clauses = (each for each in parts_of(syntax) if each.type == "import_clause")
        statements = []
        for part in (part for clause in clauses for part in parts_of(clause)):
            for each in parts_of(part) if part.type == "named_imports" else [part]:
                name = text_of(field(each, "name")) or "default"
                local = field(each, "alias") or field(each, "name") or [each, *parts_of(each)][-1]
                is_whole = each.type == "namespace_import"
                value = Import(module) if is_whole else Member(Import(module), text=name)
                statements.append(Assign(value, declared(self.lower(local), Binding.FILE)))
        return Sequence(*statements)

    def lower_export_statement(self, syntax: Syntax) -> Node:
        self.is_module = True
        is_default = any(child.type == "default" for child in syntax.children)
        if (declaration := field(syntax, "declaration")) is not None:
            statement = self.lower(declaration)
            names = names_declared_by(statement)
            exports = (Export(Name(name), text="default" if is_default else name) for name in names)
            return Sequence(statement, at_the_end(*exports))
        clauses = [each for each in parts_of(syntax) if each.type == "export_clause"]
        if not clauses:
            return Export(self.lower(field(syntax, "value") or syntax.children[-1]), text="default")
        source, statements = text_of(field(syntax, "source"))[1:-1], []
        for each in parts_of(clauses[0]):
            name = text_of(field(each, "name"))
            value = Member(Import(source), text=name) if source else Name(name)
            statements.append(Export(value, text=text_of(field(each, "alias")) or name))
        return at_the_end(*statements)

    def lower_class(self, syntax: Syntax) -> Node:
        heritage = [each for each in parts_of(syntax) if each.type == "class_heritage"]
        bases = [field(base, "value") or base for each in heritage for base in parts_of(each)]
        return Class(List(*self.lower_all(bases)), *self.lower_parts(field(syntax, "body")))

    def lower_class_declaration(self, syntax: Syntax) -> Node:
        name = Name(text_of(field(syntax, "name")), Binding.BLOCK)
        return Assign(self.lower_class(syntax), name)

    lower_abstract_class_declaration = lower_class_declaration

    def lower_enum_declaration(self, syntax: Syntax) -> Node:
        members = (each for each in parts_of(field(syntax, "body")) if field(each, "value"))
        pairs = (
            Pair(self._key(field(each, "name")), self.lower(field(each, "value")))
            for each in members
        )
        return Assign(Table(*pairs), Name(text_of(field(syntax, "name")), Binding.BLOCK))

    def lower_internal_module(self, syntax: Syntax) -> Node:
        """Return a namespace, as the statements that fill an object with its exports."""
        outermost, *keys = dotted = text_of(field(syntax, "name")).split(".")
        # A namespace can have several blocks, and each sees what the earlier ones export.
        names = self._namespaces[tuple(dotted)]
        statements: list[Node] = [
            Assign(_dotted([*dotted, name]), Name(name, Binding.BLOCK)) for name in names
        ]
        for part in parts_of(field(syntax, "body")):
            exported = field(part, "declaration") if part.type == "export_statement" else None
            statements.append(self.lower(exported or part))
            names += names_declared_by(statements[-1]) if exported else []
        table = Table(*(Pair(Constant(name), Name(name)) for name in names))
        for key in reversed(keys):
            table = Table(Pair(Constant(key), table))
        return Block(*statements, Assign(table, Name(outermost, Binding.FUNCTION)))

    lower_module = lower_internal_module

    def lower_field_definition(self, syntax: Syntax) -> Node:
        decorators = self.lower_all(syntax.children_by_field_name("decorator"))
        definition = self._class_member(syntax, self.lower(field(syntax, "value")))
        return Sequence(*decorators, definition) if decorators else definition

    lower_public_field_definition = lower_field_definition

    def _class_member(self, syntax: Syntax, value: Node) -> Node:
        text = text_of(field(syntax, "name") or field(syntax, "property"))
        name = Name(text, Binding.BLOCK)
        modifiers = (each for each in syntax.children if each.type == "accessibility_modifier")
        name.is_private = text.startswith("#") or "private" in map(text_of, modifiers)
        return Assign(value, name)

    # Functions

    def lower_function_expression(self, syntax: Syntax) -> Node:
        written = [field(syntax, "parameter"), *parts_of(field(syntax, "parameters"))]
        given = [each for each in written if each and text_of(field(each, "pattern")) != "this"]
        parameters = [self._parameter(each) for each in given]
        body = self.lower(field(syntax, "body"))
        is_generator = any(child.type == "*" for child in syntax.children)
        body = body if isinstance(body, Block) else Return(body)
        # In TypeScript, a parameter with a modifier is also a field.
        for each, parameter in zip(given, parameters, strict=True):
            if any(child.type in ("accessibility_modifier", "readonly") for child in each.children):
                name = parameter.children[1].text
                body = Block(Assign(Name(name), Member(Self(), text=name)), body)
        return Function(*parameters, body, text=GENERATOR if is_generator else "")

    lower_arrow_function = lower_generator_function = lower_function_expression

    def _parameter(self, syntax: Syntax) -> Node:
        default = self.lower(field(syntax, "value"))
        target, kind = self.lower(field(syntax, "pattern") or syntax), ""
        if isinstance(target, Parameter):
            default, target = target.children
        elif isinstance(target, Spread):
            target, kind = target.value, REST
        declared(target, Binding.FUNCTION, text_of(field(syntax, "type")).lstrip(": "))
        return _at(syntax, Parameter(default, target, text=kind))

    def lower_function_declaration(self, syntax: Syntax) -> Node:
        name = Name(text_of(field(syntax, "name")), Binding.FUNCTION)
        return Assign(self.lower_function_expression(syntax), name)

    lower_generator_function_declaration = lower_function_declaration

    def lower_method_definition(self, syntax: Syntax) -> Node:
        function = self.lower_function_expression(syntax)
        if any(child.type in ("get", "set") for child in syntax.children):
            function = Opaque(function)
        if syntax.parent is not None and syntax.parent.type == "object":
            return Pair(self._key(field(syntax, "name")), function)
        if text_of(field(syntax, "name")) == "constructor":
            function.text = CONSTRUCTOR
        return self._class_member(syntax, function)

    # Branches and loops

    def lower_for_statement(self, syntax: Syntax) -> Node:
        return self.loop(syntax, "initializer", "increment")

    def lower_for_in_statement(self, syntax: Syntax) -> Node:
        elements, target, body = self.lower_fields(syntax, "right left body")
        if kind := text_of(field(syntax, "kind")):
            declared(target, Binding.FUNCTION if kind == "var" else Binding.BLOCK)
        if text_of(field(syntax, "operator")) == "in":
            elements = Operation(elements, text="keys")
        return ForEach(elements, target, Block(body))

    def lower_switch_case(self, syntax: Syntax) -> Node:
        label = syntax.children_by_field_name("value")
        return self.case(label, syntax.children_by_field_name("body"))

    lower_switch_default = lower_switch_case

    def lower_catch_clause(self, syntax: Syntax) -> Node:
        target, body = self.lower_fields(syntax, "parameter body")
        return Block(Assign(Opaque(), declared(target, Binding.BLOCK)), body)


def _imported(module: str, entry: Node) -> Node:
    """Return the statement for one entry of `const {a, b: c} = require(module)`."""
    if (
        isinstance(entry, Pair)
        and isinstance(entry.key, Constant)
        and isinstance(entry.value, Name)
    ):
        return Assign(Member(Import(module), text=str(entry.key.value)), entry.value)
    return Assign(Opaque(), Table(entry))


def _exported_entry(entry: Node) -> Node:
    """Return the statement for one entry of `module.exports = {a, b: c}`."""
    if isinstance(entry, Pair) and isinstance(entry.key, Constant):
        return Export(entry.value, text=str(entry.key.value))
    return Opaque(Table(entry))
