"""Lower PHP to the common form. The name of a variable keeps its `$`."""

import re
from functools import cached_property
from typing import ClassVar

import tree_sitter_php
from tree_sitter import Language
from tree_sitter import Node as Syntax

from ...form import (
    ALL_VARIABLES,
    CONSTRUCTOR,
    METHOD,
    REST,
    Assign,
    Binding,
    Block,
    Branch,
    Call,
    Class,
    Constant,
    ForEach,
    Function,
    Import,
    Index,
    Jump,
    Keyword,
    List,
    Member,
    Name,
    Node,
    Nothing,
    Operation,
    Pair,
    Parameter,
    Return,
    Self,
    Sequence,
    Spread,
    Table,
    Throw,
    declared,
    reference,
)
from ...modules import Lowered
from ...occurrences import Unreadable
from ..trees import TreeLowering, field, parts_of, text_of
from .strings import string_parts, with_modern_offsets

_GRAMMAR = Language(tree_sitter_php.language_php())
_TAKES_REFERENCE = re.compile(rb"\bfunction\s+&?(\w+)\s*\([^()]{0,500}?&\s*\$")
_READS_ALL_VARIABLES = ("compact", "extract", "get_defined_vars", "eval")


def lower(_path: str, data: bytes) -> Lowered:
    """Return the common form of a PHP file."""
    lowering = _PhpLowering(_GRAMMAR, data)
    if lowering.root.has_error and (modern := with_modern_offsets(data)) != data:
        lowering = _PhpLowering(_GRAMMAR, modern)
    return lowering.lowered()


def _qualified(name: str) -> Node:
    """Return the name of a class, a function or a constant, which may have a namespace."""
    namespace, _, last = name.lstrip("\\").rpartition("\\")
    return Member(Import(namespace.replace("\\", ".")), text=last) if namespace else Name(last)


class _PhpLowering(TreeLowering):
    plain: ClassVar = {
        **dict.fromkeys(("compound_statement", "colon_block"), (Block, None)),
        **dict.fromkeys(("break_statement", "continue_statement"), (Jump, "")),
        **dict.fromkeys(
            ("namespace_use_declaration", "function_static_declaration"), (Sequence, None)
        ),
        "namespace_definition": (Block, "body"),
        "sequence_expression": (Sequence, None),
        "variadic_unpacking": (Spread, None),
        "throw_expression": (Throw, None),
        "relative_scope": (Self, ""),
    }
    constants: ClassVar = {"null": None}
    transparent = (
        "parenthesized_expression",
        "expression_statement",
        "error_suppression_expression",
    )
    ignored = ("php_tag", "text", "text_interpolation", "attribute_list", "use_declaration")
    operators: ClassVar = {".": "concat", "AND": "and", "OR": "or", "<>": "!=", "+": "sum"}
    lower_integer = TreeLowering.integer
    lower_update_expression = TreeLowering.increment
    lower_unary_op_expression = TreeLowering.lower_unary_expression
    lower_while_statement = lower_do_statement = TreeLowering.loop
    _binding = Binding.FUNCTION
    """What a mention of a variable declares. An arrow function shares those around it."""

    # Values

    def lower_name(self, syntax: Syntax) -> Node:
        return _qualified(text_of(syntax))

    lower_qualified_name = lower_name

    def lower_variable_name(self, syntax: Syntax) -> Node:
        return Self() if text_of(syntax) == "$this" else Name(text_of(syntax), self._binding)

    def lower_dynamic_variable_name(self, syntax: Syntax) -> Node:
        return Operation(*self.lower_parts(syntax), text=ALL_VARIABLES)

    lower_include_expression = lower_include_once_expression = lower_dynamic_variable_name
    lower_require_expression = lower_require_once_expression = lower_dynamic_variable_name

    def lower_boolean(self, syntax: Syntax) -> Node:
        return Constant(text_of(syntax).lower() == "true")

    def lower_string(self, syntax: Syntax) -> Node:
        try:
            pieces = string_parts(syntax)
        except Unreadable:
            return self.opaque(syntax)
        parts = [Constant(each) if isinstance(each, str) else self.lower(each) for each in pieces]
        return parts[0] if len(parts) == 1 else Operation(*parts, text="concat")

    lower_encapsed_string = lower_heredoc = lower_nowdoc = lower_string

    def lower_echo_statement(self, syntax: Syntax) -> Node:
        parts = parts_of(syntax)
        while parts and parts[-1].type == "sequence_expression":
            parts += parts_of(parts.pop())
        return Call(Name("echo"), *self.lower_all(parts))

    def lower_cast_expression(self, syntax: Syntax) -> Node:
        return Call(Name(f"({text_of(field(syntax, 'type'))})"), self.lower(field(syntax, "value")))

    def lower_array_creation_expression(self, syntax: Syntax) -> Node:
        """Return an array, or the targets of `list()`. Two commas leave one element out."""
        elements: list[Node] = []
        parts: list[Node] = []
        for child in syntax.children:
            if child.type == "," or (parts and child.type in (")", "]")):
                elements.append(
                    Pair(*parts) if len(parts) == 2 else parts[0] if parts else Nothing()
                )
                parts = []
            elif child.type == "array_element_initializer":
                parts = self.lower_parts(child)
            elif child.is_named and child.type != "comment":
                parts.append(self.lower(child))
        is_table = any(isinstance(each, Pair) for each in elements)
        return Table(*elements) if is_table else List(*elements)

    lower_list_literal = lower_array_creation_expression

    def lower_by_ref(self, syntax: Syntax) -> Node:
        value = self.lower(parts_of(syntax)[0])
        return value if isinstance(value, Self) else self._reference(parts_of(syntax)[0])

    def _reference(self, syntax: Syntax | None) -> Node:
        return reference(self.lower(syntax), self.lower(syntax))

    def lower_subscript_expression(self, syntax: Syntax) -> Node:
        owner, key = [*parts_of(syntax), None][:2]
        is_in_string = syntax.parent is not None and syntax.parent.type in (
            "encapsed_string",
            "heredoc_body",
        )
        if is_in_string and key is not None and key.type == "name":
            return Index(self.lower(owner), Constant(text_of(key)))
        return Index(self.lower(owner), self.lower(key))

    def lower_member_access_expression(self, syntax: Syntax) -> Node:
        owner = self.lower(parts_of(syntax)[0])
        name = field(syntax, "name") or parts_of(syntax)[-1]
        is_static = syntax.type == "scoped_property_access_expression"
        if name.type != "name" and not is_static:
            return Index(owner, self.lower(name))
        member = Member(owner, text=text_of(name).lstrip("$"))
        member.syntax = name if "call" in syntax.type else None
        return member

    lower_nullsafe_member_access_expression = lower_member_access_expression
    lower_scoped_property_access_expression = lower_member_access_expression
    lower_class_constant_access_expression = lower_member_access_expression

    def lower_conditional_expression(self, syntax: Syntax) -> Node:
        if field(syntax, "body") is None:
            return Operation(*self.lower_fields(syntax, "condition alternative"), text="or")
        return Branch(*self.lower_fields(syntax, "condition body alternative"))

    # Calls

    def lower_function_call_expression(self, syntax: Syntax) -> Node:
        callee = self.lower(field(syntax, "function"))
        if isinstance(callee, Name) and not callee.text.startswith("$"):
            callee.text = callee.text.lower()
        call = self._call(callee, field(syntax, "arguments"))
        if callee.text in _READS_ALL_VARIABLES:
            return Operation(*call.arguments, text=ALL_VARIABLES)
        if callee.text == "define" and len(call.arguments) == 2:
            name, value = call.arguments
            if isinstance(name, Constant):
                return Assign(value, Name(str(name.value), Binding.FILE))
        return call

    def lower_member_call_expression(self, syntax: Syntax) -> Node:
        return self._call(self.lower_member_access_expression(syntax), field(syntax, "arguments"))

    lower_nullsafe_member_call_expression = lower_member_call_expression
    lower_scoped_call_expression = lower_member_call_expression

    def lower_object_creation_expression(self, syntax: Syntax) -> Node:
        name, *rest = parts_of(syntax)
        return self._call(self.lower(name), rest[0] if rest else None)

    def _call(self, callee: Node, given: Syntax | None) -> Call:
        arguments = []
        for each in parts_of(given):
            value = [each, *parts_of(each)][-1]
            is_reference = (
                callee.text.lower() in self._take_references and value.type == "variable_name"
            )
            node = self._reference(value) if is_reference else self.lower(value)
            name = text_of(field(each, "name"))
            arguments.append(Keyword(node, text=name) if name else node)
        return Call(callee, *arguments)

    @cached_property
    def _take_references(self) -> set[str]:
        return {name.decode().lower() for name in _TAKES_REFERENCE.findall(self.data)}

    # Declarations and assignments

    def lower_assignment_expression(self, syntax: Syntax) -> Node:
        return self.assignment(syntax, self.lower(field(syntax, "left")))

    lower_augmented_assignment_expression = lower_assignment_expression

    def lower_reference_assignment_expression(self, syntax: Syntax) -> Node:
        return Assign(self._reference(field(syntax, "right")), self.lower(field(syntax, "left")))

    def lower_static_variable_declaration(self, syntax: Syntax) -> Node:
        return Assign(*self.lower_fields(syntax, "value name"))

    def lower_global_declaration(self, syntax: Syntax) -> Node:
        names = list(map(text_of, parts_of(syntax)))
        bindings = (Binding.OUTER, Binding.FILE)
        return Sequence(*(Name(name, binding) for name in names for binding in bindings))

    def lower_namespace_use_clause(self, syntax: Syntax) -> Node:
        name = text_of(parts_of(syntax)[0])
        target = Name(text_of(field(syntax, "alias")) or name.rpartition("\\")[2], Binding.FILE)
        target.is_private = True
        return Assign(_qualified(name), target) if "\\" in name.lstrip("\\") else Nothing()

    def lower_const_declaration(self, syntax: Syntax) -> Node:
        """Return the constants or the properties that a statement declares."""
        statements = []
        for each in parts_of(syntax):
            if each.type in ("const_element", "property_element"):
                name, value = [*parts_of(each), None][:2]
                statements.append(Assign(self.lower(value), self._member_name(syntax, name)))
        return Sequence(*statements)

    lower_property_declaration = lower_const_declaration

    def _member_name(self, declaration: Syntax, syntax: Syntax | None) -> Name:
        text = text_of(syntax).lstrip("$")
        name = Name(text, Binding.FUNCTION)
        modifiers = (each for each in declaration.children if each.type == "visibility_modifier")
        name.is_private, name.syntax = "private" in map(text_of, modifiers), syntax
        return name

    def lower_anonymous_class(self, syntax: Syntax) -> Node:
        clauses = (each for each in parts_of(syntax) if each.type.endswith("clause"))
        bases = List(*(base for clause in clauses for base in self.lower_parts(clause)))
        return Class(bases, *self.lower_parts(field(syntax, "body")))

    def lower_class_declaration(self, syntax: Syntax) -> Node:
        name = Name(text_of(field(syntax, "name")), Binding.FILE)
        return Assign(self.lower_anonymous_class(syntax), name)

    lower_interface_declaration = lower_trait_declaration = lower_class_declaration
    lower_enum_declaration = lower_class_declaration

    # Functions

    def lower_anonymous_function(self, syntax: Syntax) -> Node:
        parameters = [self._parameter(each) for each in parts_of(field(syntax, "parameters"))]
        is_arrow = syntax.type == "arrow_function"
        outer, self._binding = self._binding, Binding.NONE if is_arrow else Binding.FUNCTION
        body = self.lower(field(syntax, "body"))
        self._binding = outer
        clauses = (
            each for each in parts_of(syntax) if each.type == "anonymous_function_use_clause"
        )
        shared = [
            Name(text_of(name).lstrip("& "), Binding.OUTER)
            for clause in clauses
            for name in parts_of(clause)
        ]
        promoted = [
            Assign(Name(name), Member(Self(), text=name.lstrip("$")))
            for each in parts_of(field(syntax, "parameters"))
            if each.type == "property_promotion_parameter"
            and (name := text_of(field(each, "name")))
        ]
        return Function(*parameters, Return(body) if is_arrow else Block(*shared, *promoted, body))

    lower_arrow_function = lower_anonymous_function

    def _parameter(self, syntax: Syntax) -> Node:
        name = Name(text_of(field(syntax, "name")).lstrip("& "), Binding.FUNCTION)
        name.syntax = syntax
        kind = REST if syntax.type == "variadic_parameter" else ""
        return Parameter(self.lower(field(syntax, "default_value")), name, text=kind)

    def lower_function_definition(self, syntax: Syntax) -> Node:
        name = Name(text_of(field(syntax, "name")).lower(), Binding.FILE)
        return Assign(self.lower_anonymous_function(syntax), name)

    def lower_method_declaration(self, syntax: Syntax) -> Node:
        name = declared(self._member_name(syntax, field(syntax, "name")), Binding.FUNCTION, METHOD)
        function = self.lower_anonymous_function(syntax)
        function.text = CONSTRUCTOR if name.text == "__construct" else ""
        return Assign(function, name)

    # Branches and loops

    def lower_if_statement(self, syntax: Syntax) -> Node:
        rest: Node = Nothing()
        for clause in reversed([syntax, *syntax.children_by_field_name("alternative")]):
            condition, body = self.lower_fields(clause, "condition body")
            rest = body if clause.type == "else_clause" else Branch(condition, body, rest)
            rest.syntax = rest.syntax or clause
        return rest

    def lower_for_statement(self, syntax: Syntax) -> Node:
        return self.loop(syntax, "initialize", "update")

    def lower_foreach_statement(self, syntax: Syntax) -> Node:
        elements, target = parts_of(syntax)[:2]
        has_keys = target.type == "pair"
        is_by_reference = any(each.type == "by_ref" for each in (target, *parts_of(target)))
        container = self._reference(elements) if is_by_reference else self.lower(elements)
        looped = Operation(container, text="items" if has_keys else "values")
        targets = List(*self.lower_parts(target)) if has_keys else self.lower(target)
        return ForEach(looped, targets, Block(*self.lower_all(parts_of(syntax)[2:])))

    def lower_case_statement(self, syntax: Syntax) -> Node:
        label = syntax.children_by_field_name("value")
        return self.case(label, parts_of(syntax)[len(label) :])

    lower_default_statement = lower_case_statement
