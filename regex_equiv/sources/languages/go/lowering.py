"""Lower Go to the common form."""

import re
from functools import cached_property
from typing import ClassVar

import tree_sitter_go
from tree_sitter import Language
from tree_sitter import Node as Syntax

from ...form import (
    RECEIVER,
    RECORD,
    REST,
    TUPLE,
    WILDCARD,
    Assign,
    Binding,
    Block,
    Branch,
    Call,
    Constant,
    ForEach,
    Function,
    Import,
    Index,
    Jump,
    List,
    Loop,
    Member,
    Name,
    Node,
    Nothing,
    Opaque,
    Operation,
    Pair,
    Parameter,
    Return,
    Sequence,
    Spread,
    Table,
    declared,
    reference,
)
from ...modules import Lowered
from ..trees import TreeLowering, byte_text, field, first_part, parts_of, text_of

_GRAMMAR = Language(tree_sitter_go.language())
_ESCAPE = re.compile(r"\\(?:([0-7]{3})|x([0-9a-fA-F]{2})|(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(.))")
_SIMPLE_ESCAPES = dict(zip('abfnrtv\\"', '\a\b\f\n\r\t\v\\"', strict=True))
_BUILDER_TYPES = ("strings.Builder", "bytes.Buffer")
_LIST_TYPES = ("slice_type", "array_type", "implicit_length_array_type")


def lower(_path: str, data: bytes) -> Lowered:
    """Return the common form of a Go file."""
    return _GoLowering(_GRAMMAR, data).lowered()


def _unescape(match: re.Match[str]) -> str:
    """Return what an escape stands for. Raise ValueError if it is not valid."""
    octal, hexadecimal, unicode, other = match.groups()
    if octal or hexadecimal:
        return byte_text(int(octal, 8) if octal else int(hexadecimal, 16))
    if unicode and not 0xD800 <= int(unicode[1:], 16) < 0xE000:
        return chr(int(unicode[1:], 16))
    if other not in _SIMPLE_ESCAPES:
        raise ValueError(match[0])
    return _SIMPLE_ESCAPES[other]


def _together(nodes: list[Node]) -> Node:
    """Return the one node in `nodes`, or else a tuple of them."""
    return nodes[0] if len(nodes) == 1 else List(*nodes, text=TUPLE)


class _GoLowering(TreeLowering):
    plain: ClassVar = {
        "block": (Block, None),
        "statement_list": (Sequence, None),
        "index_expression": (Index, "operand index"),
        "variadic_argument": (Spread, None),
        **dict.fromkeys(("break_statement", "continue_statement", "goto_statement"), (Jump, "")),
        **dict.fromkeys(("import_declaration", "import_spec_list"), (Sequence, None)),
        **dict.fromkeys(
            ("var_declaration", "var_spec_list", "const_declaration"), (Sequence, None)
        ),
    }
    constants: ClassVar = {"true": True, "false": False, "nil": None}
    transparent = ("parenthesized_expression", "expression_statement", "literal_element")
    ignored = ("package_clause", "type_declaration")
    lower_int_literal = TreeLowering.integer
    lower_inc_statement = lower_dec_statement = TreeLowering.increment

    def __init__(self, grammar: Language, data: bytes) -> None:
        super().__init__(grammar, data)
        self._result_names: list[list[str]] = []
        """The names of the results of each function that is being lowered."""

    # Values

    lower_type_identifier = TreeLowering.lower_identifier

    def lower_raw_string_literal(self, syntax: Syntax) -> Node:
        return Constant(text_of(syntax)[1:-1].replace("\r", ""))

    def lower_interpreted_string_literal(self, syntax: Syntax) -> Node:
        try:
            return Constant(_ESCAPE.sub(_unescape, text_of(syntax)[1:-1]))
        except (ValueError, OverflowError):
            return Opaque(text=ascii(text_of(syntax)))

    def lower_rune_literal(self, syntax: Syntax) -> Node:
        return Opaque(text=ascii(text_of(syntax)))

    def lower_selector_expression(self, syntax: Syntax) -> Node:
        return Member(self.lower(field(syntax, "operand")), text=text_of(field(syntax, "field")))

    def lower_qualified_type(self, syntax: Syntax) -> Node:
        return Member(Name(text_of(field(syntax, "package"))), text=text_of(field(syntax, "name")))

    def lower_slice_expression(self, syntax: Syntax) -> Node:
        names = "operand start end" if field(syntax, "end") else "operand start"
        return Operation(*self.lower_fields(syntax, names), text="slice")

    def lower_unary_expression(self, syntax: Syntax) -> Node:
        operand = field(syntax, "operand")
        if syntax.children[0].type not in ("&", "*"):
            return super().lower_unary_expression(syntax)
        if syntax.children[0].type == "*" or operand is None or operand.type == "composite_literal":
            return self.lower(operand)
        return reference(self.lower(operand), self.lower(operand))

    def lower_call_expression(self, syntax: Syntax) -> Node:
        callee, given = self.lower(field(syntax, "function")), parts_of(field(syntax, "arguments"))
        if isinstance(callee, Name) and callee.text in ("make", "new") and given:
            if len(given) == 1 or text_of(given[1]) == "0" or given[0].type == "map_type":
                return self._zero(given[0], Table())
        elif callee.text == "Fprintf" and given and text_of(given[0]).startswith("&"):
            text = Call(Member(Import("fmt"), text="Sprintf"), *self.lower_all(given[1:]))
            return Call(Member(self.lower(field(given[0], "operand")), text="WriteString"), text)
        return Call(callee, *self.lower_all(given))

    def lower_type_conversion_expression(self, syntax: Syntax) -> Node:
        """Return a conversion, or a call that the parser takes for one."""
        converted_to, operand = self.lower_fields(syntax, "type operand")
        return (
            operand if text_of(field(syntax, "type")) == "[]byte" else Call(converted_to, operand)
        )

    def _zero(self, type_: Syntax | None, empty_map: Node) -> Node:
        """Return the value of a variable of a type before anything is assigned to it."""
        if text_of(type_) in _BUILDER_TYPES:
            return Operation(text="builder")
        if text_of(type_) == "string":
            return Constant("")
        kind = type_.type if type_ else ""
        return {"slice_type": List(), "map_type": empty_map}.get(kind, Nothing())

    def lower_composite_literal(self, syntax: Syntax) -> Node:
        if text_of(field(syntax, "type")) in _BUILDER_TYPES:
            return Operation(text="builder")
        return self._literal(field(syntax, "body"), field(syntax, "type"))

    def _literal(self, body: Syntax | None, type_: Syntax | None) -> Node:
        """Return a value that is written in braces. Its type may be implied by the outer one."""
        if body is not None and body.type == "literal_element":
            body = first_part(body)
        if body is None or body.type != "literal_value":
            return self.lower(body)
        while type_ is not None and type_.type == "pointer_type":
            type_ = parts_of(type_)[0]
        type_ = self._types.get(text_of(type_), type_)
        kind = type_.type if type_ else ""
        inner = field(type_, "element") or field(type_, "value")
        names = _field_names(type_) if kind == "struct_type" else []
        elements: list[Node] = []
        for position, part in enumerate(parts_of(body)):
            if part.type == "keyed_element":
                key, value = parts_of(part)[0], parts_of(part)[-1]
                is_field = kind not in ("map_type", *_LIST_TYPES) and text_of(key).isidentifier()
                label = Constant(text_of(key)) if is_field else self.lower(key)
                elements.append(Pair(label, self._literal(value, inner)))
            elif position < len(names):
                elements.append(Pair(Constant(names[position]), self._literal(part, None)))
            else:
                elements.append(self._literal(part, inner))
        if kind == "map_type" or any(isinstance(each, Pair) for each in elements):
            node: Node = Table(*elements, text="" if kind in ("map_type", *_LIST_TYPES) else RECORD)
        else:
            node = List(*elements)
        node.syntax = body
        return node

    @cached_property
    def _types(self) -> dict[str, Syntax | None]:
        declarations = (each for each in self.root.children if each.type == "type_declaration")
        specs = (spec for declaration in declarations for spec in parts_of(declaration))
        return {text_of(field(spec, "name")): field(spec, "type") for spec in specs}

    # Declarations and assignments

    def lower_import_spec(self, syntax: Syntax) -> Node:
        path = text_of(field(syntax, "path"))[1:-1]
        name = text_of(field(syntax, "name")) or re.sub(r"/v[0-9]+$", "", path).rpartition("/")[2]
        target = Name(WILDCARD if name == "." else name, Binding.FILE)
        target.is_private = True
        return Assign(Import(path), target)

    def lower_var_spec(self, syntax: Syntax) -> Node:
        binding = Binding.BLOCK if self._result_names else Binding.FILE
        names = (each for each in syntax.children_by_field_name("name") if each.is_named)
        targets = [declared(name, binding) for name in self.lower_all(names)]
        values = field(syntax, "value")
        if syntax.type == "const_spec" and (values is None or text_of(values) == "iota"):
            # The position is the value, if the nearest expression is a plain iota.
            specs = parts_of(syntax.parent)
            position = specs.index(syntax)
            given = [
                text for each in specs[: position + 1] if (text := text_of(field(each, "value")))
            ]
            value = Constant(position) if given[-1:] == ["iota"] else Opaque(Constant(position))
            return Assign(value, _together(targets))
        if values is not None:
            return self._assign(values, targets)
        zeros = (self._zero(field(syntax, "type"), Nothing()) for _ in targets)
        return Sequence(*map(Assign, zeros, targets))

    lower_const_spec = lower_var_spec

    def lower_short_var_declaration(self, syntax: Syntax) -> Node:
        targets = [
            declared(each, Binding.BLOCK) for each in self.lower_parts(field(syntax, "left"))
        ]
        return self._assign(field(syntax, "right"), targets)

    def lower_assignment_statement(self, syntax: Syntax) -> Node:
        operator = text_of(field(syntax, "operator")).removesuffix("=")
        return self._assign(
            field(syntax, "right"), self.lower_parts(field(syntax, "left")), operator
        )

    def _assign(self, right: Syntax | None, targets: list[Node], operator: str = "") -> Node:
        values = self.lower_parts(right)
        if len(targets) == 2 and len(values) == 1 and isinstance(values[0], Index):
            values.append(Opaque())
        return Assign(_together(values), _together(targets), text=operator)

    # Functions

    def lower_function_declaration(self, syntax: Syntax) -> Node:
        name = Name(text_of(field(syntax, "name")), Binding.FILE)
        return Assign(self.lower_func_literal(syntax), name)

    def lower_method_declaration(self, syntax: Syntax) -> Node:
        target = Member(Nothing(), text=text_of(field(syntax, "name")))
        return Assign(self.lower_func_literal(syntax), target)

    def lower_func_literal(self, syntax: Syntax) -> Node:
        parameters = self._parameters(field(syntax, "receiver"), RECEIVER)
        parameters += self._parameters(field(syntax, "parameters"), "")
        results = [each.children[1] for each in self._parameters(field(syntax, "result"), "")]
        self._result_names.append([each.text for each in results if isinstance(each, Name)])
        body = self.lower(field(syntax, "body"))
        self._result_names.pop()
        return Function(*parameters, Block(*(Assign(Opaque(), each) for each in results), body))

    def _parameters(self, syntax: Syntax | None, kind: str) -> list[Node]:
        parameters: list[Node] = []
        for each in parts_of(syntax) if syntax and syntax.type == "parameter_list" else ():
            own_kind = REST if each.type.startswith("variadic") else kind
            names = self.lower_all(
                filter(lambda n: n.is_named, each.children_by_field_name("name"))
            )
            for name in names or [Nothing()]:
                target = declared(name, Binding.FUNCTION)
                parameters.append(Parameter(Nothing(), target, text=own_kind))
        return parameters

    def lower_return_statement(self, syntax: Syntax) -> Node:
        values = self.lower_parts(first_part(syntax))
        names = self._result_names[-1] if self._result_names else []
        return Return(_together(values or [Name(name) for name in names] or [Nothing()]))

    # Branches and loops

    def lower_if_statement(self, syntax: Syntax) -> Node:
        start, *rest = self.lower_fields(syntax, "initializer condition consequence alternative")
        return Block(start, Branch(*rest))

    def lower_expression_switch_statement(self, syntax: Syntax) -> Node:
        start = field(syntax, "initializer")
        parts = self.lower_all(each for each in parts_of(syntax) if each != start)
        return Block(self.lower(start), Opaque(*parts))

    def lower_expression_case(self, syntax: Syntax) -> Node:
        label = field(syntax, "value")
        return self.case(parts_of(label), (each for each in parts_of(syntax) if each != label))

    lower_default_case = lower_expression_case

    def lower_for_statement(self, syntax: Syntax) -> Node:
        header, body = parts_of(syntax)[0], field(syntax, "body")
        if header.type == "range_clause":
            return self._range_loop(header, body)
        if header.type == "for_clause":
            start, condition, step = self.lower_fields(header, "initializer condition update")
            return Block(start, Loop(condition, self.lower(body), Block(step)))
        return Loop(self.lower(None if header == body else header), self.lower(body))

    def _range_loop(self, header: Syntax, body: Syntax | None) -> Node:
        targets = self.lower_parts(field(header, "left")) or [Nothing()]
        if any(child.type == ":=" for child in header.children):
            targets = [declared(target, Binding.BLOCK) for target in targets]
        operator = "keys" if len(targets) == 1 else "items"
        if len(targets) == 2 and targets[0].text == "_":
            operator, targets = "values", targets[1:]
        elements = Operation(self.lower(field(header, "right")), text=operator)
        return ForEach(elements, _together(targets), self.lower(body))


def _field_names(struct: Syntax | None) -> list[str]:
    """Return the fields of a struct in order. An embedded field has the name of its type."""
    declarations = (each for body in parts_of(struct) for each in parts_of(body))
    return [
        text_of(name)
        for each in declarations
        for name in each.children_by_field_name("name") or each.children_by_field_name("type")
        if name.is_named
    ]
