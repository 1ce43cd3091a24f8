"""Lower Java to the common form."""

import re
from typing import ClassVar

import tree_sitter_java
from tree_sitter import Language
from tree_sitter import Node as Syntax

from ....errors import PatternError
from ....parsing.literals import java_string
from ...form import (
    CASE,
    CONSTRUCTOR,
    METHOD,
    REST,
    WILDCARD,
    Assign,
    Binding,
    Block,
    Branch,
    Call,
    Character,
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
    Opaque,
    Parameter,
    Return,
    Self,
    Sequence,
    Throw,
    calling,
    declared,
)
from ...modules import Lowered
from ..trees import TreeLowering, field, parts_of, text_of

_GRAMMAR = Language(tree_sitter_java.language())
# A class with its package. With one short name before it, it could also be a field of a variable.
_QUALIFIED_CLASS = re.compile(r"(?:[a-z]\w*\.){2,}[A-Z]\w*")
_MAX_QUALIFIED_LENGTH = 200
_NUMBER_TYPES = ("int", "long", "short", "byte")


def lower(_path: str, data: bytes) -> Lowered:
    """Return the common form of a Java file."""
    return _JavaLowering(_GRAMMAR, data).lowered()


def _qualified(name: str) -> Node:
    """Return a dotted name as a package and the members that follow it."""
    parts = name.split(".")
    count = next((n for n, part in enumerate(parts) if part[:1].isupper()), len(parts))
    node: Node = Import(".".join(parts[:count])) if count else Name(parts[0])
    for part in parts[count or 1 :]:
        node = Member(node, text=part)
    return node


def _type_name(syntax: Syntax | None) -> str:
    return "".join(text_of(syntax).partition("<")[0].split())


class _JavaLowering(TreeLowering):
    plain: ClassVar = {
        **dict.fromkeys(("block", "constructor_body", "static_initializer"), (Block, None)),
        **dict.fromkeys(("array_initializer", "element_value_array_initializer"), (List, None)),
        **dict.fromkeys(
            ("if_statement", "ternary_expression"), (Branch, "condition consequence alternative")
        ),
        **dict.fromkeys(("break_statement", "continue_statement"), (Jump, "")),
        "modifiers": (Block, None),
        "enum_body_declarations": (Sequence, None),
        "array_access": (Index, "array index"),
        "throw_statement": (Throw, None),
        "this": (Self, ""),
    }
    constants: ClassVar = {"true": True, "false": False, "null_literal": None}
    transparent = ("parenthesized_expression", "expression_statement")
    ignored = ("package_declaration", "marker_annotation", "type_arguments", "type_identifier")
    lower_decimal_integer_literal = TreeLowering.integer
    lower_update_expression = TreeLowering.increment
    lower_while_statement = lower_do_statement = TreeLowering.loop

    # Values

    def lower_string_literal(self, syntax: Syntax) -> Node:
        text = text_of(syntax)
        try:
            if syntax.type == "string_literal":
                return Constant(java_string(text))
            return Constant(Character('"' if text == "'\"'" else java_string(text[1:-1])))
        except PatternError:
            return Opaque(text=ascii(text))

    lower_character_literal = lower_string_literal

    def lower_cast_expression(self, syntax: Syntax) -> Node:
        value, type_ = self.lower(field(syntax, "value")), _type_name(field(syntax, "type"))
        return Opaque(value, text=type_) if type_ in (*_NUMBER_TYPES, "char") else value

    def lower_field_access(self, syntax: Syntax) -> Node:
        is_short = syntax.end_byte - syntax.start_byte < _MAX_QUALIFIED_LENGTH
        if is_short and _QUALIFIED_CLASS.fullmatch(text := text_of(syntax)) and "this." not in text:
            return _qualified(text)
        return Member(self.lower(field(syntax, "object")), text=text_of(field(syntax, "field")))

    def lower_method_reference(self, syntax: Syntax) -> Node:
        method = Member(self.lower(syntax.children[0]), text=text_of(syntax.children[-1]))
        return calling(method) if method.text == "compile" else method

    def lower_method_invocation(self, syntax: Syntax) -> Node:
        name, owner = field(syntax, "name"), field(syntax, "object")
        callee = Member(self.lower(owner), text=text_of(name)) if owner else self.lower(name)
        callee.syntax = name
        return Call(callee, *self.lower_parts(field(syntax, "arguments")))

    def lower_object_creation_expression(self, syntax: Syntax) -> Node:
        call = self._creation(field(syntax, "type"), syntax)
        if (body := parts_of(syntax)[-1]).type != "class_body":
            return call
        bases = List(_qualified(_type_name(field(syntax, "type"))))
        return Opaque(call, Class(bases, *self.lower_parts(body)))

    def _creation(self, class_name: Syntax | None, syntax: Syntax) -> Node:
        callee = declared(_qualified(_type_name(class_name)), Binding.NONE, CONSTRUCTOR)
        return Call(callee, *self.lower_parts(field(syntax, "arguments")))

    def lower_array_creation_expression(self, syntax: Syntax) -> Node:
        return self.lower(value) if (value := field(syntax, "value")) else self.opaque(syntax)

    def lower_annotation(self, syntax: Syntax) -> Node:
        name = _qualified(_type_name(field(syntax, "name")))
        return Call(name, *self.lower_parts(field(syntax, "arguments")))

    def lower_element_value_pair(self, syntax: Syntax) -> Node:
        return Keyword(self.lower(field(syntax, "value")), text=text_of(field(syntax, "key")))

    def lower_instanceof_expression(self, syntax: Syntax) -> Node:
        test = Opaque(self.lower(field(syntax, "left")))
        if field(syntax, "name") is None:
            return test
        return Assign(test, self._declared(syntax, Binding.FUNCTION, field(syntax, "right")))

    # Declarations and assignments

    def _declared(self, syntax: Syntax, binding: Binding, type_: Syntax | None) -> Node:
        return declared(self.lower(field(syntax, "name")), binding, _type_name(type_))

    def _with_modifiers(self, syntax: Syntax, *declarations: Assign) -> Node:
        """Return `declarations`, after the annotations of `syntax` and with its visibility."""
        modifiers = syntax.children[0] if syntax.children[0].type == "modifiers" else None
        if modifiers and any(child.type == "private" for child in modifiers.children):
            for each in declarations:
                each.target.is_private = True
        annotations = [each for each in parts_of(modifiers) if each.type == "annotation"]
        if not annotations and len(declarations) == 1:
            return declarations[0]
        return Sequence(*self.lower_all(annotations), *declarations)

    def lower_import_declaration(self, syntax: Syntax) -> Node:
        """Return the import of a name, both as that of a method and as any other."""
        path, *wildcard = map(_type_name, parts_of(syntax))
        statements = []
        for type_name in [""] if wildcard else ["", METHOD]:
            target = Name(WILDCARD if wildcard else path.rpartition(".")[2], Binding.FILE)
            target.is_private, target.type_name = True, type_name
            statements.append(Assign(_qualified(path), target))
        return Sequence(*statements)

    def lower_local_variable_declaration(self, syntax: Syntax) -> Node:
        type_, assignments = field(syntax, "type"), []
        for each in syntax.children_by_field_name("declarator"):
            value = self.lower(field(each, "value"))
            is_character = isinstance(value, Constant) and isinstance(value.value, Character)
            # A character that is stored as a number is its code, and the other way round.
            if text_of(type_) in (_NUMBER_TYPES if is_character else ("char",)):
                value = Opaque(value)
            assignments.append(Assign(value, self._declared(each, Binding.BLOCK, type_)))
        return self._with_modifiers(syntax, *assignments)

    lower_field_declaration = lower_constant_declaration = lower_local_variable_declaration

    def lower_assignment_expression(self, syntax: Syntax) -> Node:
        return self.assignment(syntax, self.lower(field(syntax, "left")))

    def lower_class_declaration(self, syntax: Syntax) -> Node:
        lists = [field(syntax, "superclass"), *parts_of(field(syntax, "interfaces"))]
        bases = (_qualified(_type_name(base)) for each in lists for base in parts_of(each))
        members = self.lower_parts(field(syntax, "body"))
        components = [Assign(Opaque(), each.children[1]) for each in self._parameters(syntax)]
        binding = Binding.FILE if syntax.parent == self.root else Binding.BLOCK
        target = self._declared(syntax, binding, None)
        return self._with_modifiers(
            syntax, Assign(Class(List(*bases), *components, *members), target)
        )

    lower_interface_declaration = lower_class_declaration
    lower_enum_declaration = lower_record_declaration = lower_class_declaration

    def lower_enum_constant(self, syntax: Syntax) -> Node:
        enum = syntax.parent and syntax.parent.parent
        call = self._creation(field(enum, "name"), syntax)
        body = Class(List(), *self.lower_parts(field(syntax, "body")))
        return Assign(Opaque(call, body), self._declared(syntax, Binding.BLOCK, None))

    # Functions

    def lower_method_declaration(self, syntax: Syntax) -> Node:
        function = Function(*self._parameters(syntax), self.lower(field(syntax, "body")))
        target = declared(self.lower(field(syntax, "name")), Binding.BLOCK, METHOD)
        return self._with_modifiers(syntax, Assign(function, target))

    def lower_constructor_declaration(self, syntax: Syntax) -> Node:
        body = self.lower(field(syntax, "body"))
        return Function(*self._parameters(syntax), body, text=CONSTRUCTOR)

    def lower_lambda_expression(self, syntax: Syntax) -> Node:
        body = self.lower(field(syntax, "body"))
        return Function(
            *self._parameters(syntax), body if isinstance(body, Block) else Return(body)
        )

    def _parameters(self, syntax: Syntax) -> list[Node]:
        given = field(syntax, "parameters")
        parameters: list[Node] = []
        for each in [given] if given and given.type == "identifier" else parts_of(given):
            is_rest = each.type == "spread_parameter"
            name = field(parts_of(each)[-1] if is_rest else each, "name") or each
            target = declared(self.lower(name), Binding.FUNCTION, _type_name(field(each, "type")))
            parameters.append(Parameter(Nothing(), target, text=REST if is_rest else ""))
        return parameters

    # Branches and loops

    def lower_for_statement(self, syntax: Syntax) -> Node:
        return self.loop(syntax, "init", "update")

    def lower_enhanced_for_statement(self, syntax: Syntax) -> Node:
        elements, body = self.lower_fields(syntax, "value body")
        target = self._declared(syntax, Binding.BLOCK, field(syntax, "type"))
        return ForEach(elements, target, Block(body))

    def lower_switch_block_statement_group(self, syntax: Syntax) -> Node:
        parts = parts_of(syntax)
        labels = [each for each in parts if each.type == "switch_label"]
        return self.case(labels, parts[len(labels) :])

    def lower_switch_rule(self, syntax: Syntax) -> Node:
        """Return a case with an arrow. Its value may be that of the switch, so it is kept."""
        label, *result = self.lower_parts(syntax)
        return Opaque(label, *result, text=CASE)

    def lower_catch_clause(self, syntax: Syntax) -> Node:
        name = self._declared(parts_of(syntax)[0], Binding.BLOCK, None)
        return Block(Assign(Opaque(), name), self.lower(field(syntax, "body")))

    def lower_resource(self, syntax: Syntax) -> Node:
        if field(syntax, "name") is None:
            return self.opaque(syntax)
        target = self._declared(syntax, Binding.BLOCK, field(syntax, "type"))
        return Assign(self.lower(field(syntax, "value")), target)
