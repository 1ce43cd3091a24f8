"""Resolve the variables and constants of a Go file, and evaluate its strings."""

import re
from collections import defaultdict
from typing import ClassVar

import tree_sitter_go
from tree_sitter import Language, Node

from ..occurrences import SourceFile, Unreadable
from .composed import MAX_STEPS, Parts, Variable, byte_text, raw_text
from .composed_patterns import ComposedPatterns
from .parsed import field, parts_of

_GRAMMAR = Language(tree_sitter_go.language())
_IMPORT = re.compile(rb'(?m)(?:^|\bimport|[(;])[ \t]*(?!import\b)(\w+|\.)?[ \t]*["`]regexp["`]')
_ESCAPE = re.compile(r"\\(?:([0-7]{3})|x([0-9a-fA-F]{2})|(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(.))")
_SIMPLE_ESCAPES = dict(zip('abfnrtv\\"', '\a\b\f\n\r\t\v\\"', strict=True))
_SPECS = ("var_spec", "const_spec")
_PARAMETERS = ("parameter_declaration", "variadic_parameter_declaration")
_ASSIGNMENTS = ("short_var_declaration", "assignment_statement")
_TEXT_FUNCTION = re.compile(r"fmt\.[SF]print\w*|strings\.\w+|strconv\.Itoa|append|string|\[\]byte")
_CONTAINERS = (
    *("binary_expression", "parenthesized_expression", "literal_value", "literal_element"),
    *("keyed_element", "expression_list"),
)


def _unescape(match: re.Match[str]) -> str:
    octal, hexadecimal, unicode, other = match.groups()
    if octal or hexadecimal:
        return byte_text(int(octal, 8) if octal else int(hexadecimal, 16))
    if unicode and (code := int(unicode[1:], 16)) < 0x110000 and not 0xD800 <= code < 0xE000:
        return chr(code)
    if other not in _SIMPLE_ESCAPES:
        raise Unreadable(f"{match[0]} is not a valid escape in a Go string")
    return _SIMPLE_ESCAPES[other]


def call_parts(node: Node) -> tuple[Node | None, list[Node]]:
    """Return the function and the arguments of a call, which may be parsed as a conversion."""
    if node.type == "type_conversion_expression":
        return field(node, "type"), parts_of(node)[1:]
    return field(node, "function"), parts_of(field(node, "arguments"))


def statement_of(node: Node) -> Node | None:
    """Return the parent of `node`, skipping a list of expressions."""
    parent = node.parent
    return parent.parent if parent and parent.type == "expression_list" else parent


def sides(statement: Node | None) -> tuple[list[Node], list[Node]]:
    """Return the targets and the values of a declaration or a plain assignment."""
    if statement and statement.type in _SPECS:
        names = [name for name in statement.children_by_field_name("name") if name.is_named]
        return names, parts_of(field(statement, "value"))
    operator = raw_text(field(statement, "operator"))
    if statement and statement.type in _ASSIGNMENTS and operator in ("", "="):
        return parts_of(field(statement, "left")), parts_of(field(statement, "right"))
    return [], []


def _is_only_read(mention: Node) -> bool:
    """Return True if a mention of a slice cannot lead to a change of its elements."""
    parent = mention.parent
    function = raw_text(field(parent and parent.parent, "function"))
    return function in ("strings.Join", "len") or bool(parent and parent.type == "range_clause")


def _given_to(mention: Node) -> list[Node]:
    """Return the expressions that a variable, a builder or a function gets its text from here."""
    parent, statement = mention.parent, statement_of(mention)
    assert parent is not None and statement is not None
    if parent.type == "function_declaration":
        results, pending = [], parts_of(field(parent, "body"))
        for node in pending:
            results += parts_of(node) if node.type == "return_statement" else []
            pending += parts_of(node) if node.type != "func_literal" else []
        return results
    if raw_text(field(parent, "field")).startswith("Write") and parent.parent:
        return call_parts(parent.parent)[1]
    call = parent.parent and parent.parent.parent
    if parent.type == "unary_expression" and raw_text(field(call, "function")).startswith("fmt.F"):
        return parts_of(parent.parent)[1:]
    if parent.type == "index_expression" and field(parent, "operand") == mention:
        targets, values = sides(statement_of(parent))
        return values if parent in targets else []
    if not _is_target(mention):
        return []
    targets, values = sides(statement)
    if len(targets) == len(values) > 0:
        return [values[targets.index(mention)]]
    return values or list(filter(None, [field(statement, "right")]))


def _is_target(name: Node) -> bool:
    statement = statement_of(name)
    if statement is None or statement.type == "binary_expression":
        return False
    if statement.type in (*_SPECS, *_PARAMETERS):
        return name.parent == statement
    return statement.type in ("inc_statement", "dec_statement") or name.parent in (
        field(statement, "left"),
        field(statement, "alias"),
    )


class GoValues(ComposedPatterns):
    """The part of a Go file's analysis that knows what each name holds."""

    strings = ("raw_string_literal", "interpreted_string_literal")
    builders = ("binary_expression", "call_expression")
    holders = (*_SPECS, *_ASSIGNMENTS, "keyed_element")
    scopes = (
        *("block", "function_declaration", "method_declaration", "func_literal", "function_type"),
        *("if_statement", "for_statement", "expression_switch_statement", "type_switch_statement"),
        *("expression_case", "type_case", "default_case", "communication_case", "method_elem"),
    )
    labels: ClassVar = {
        **dict.fromkeys((*_SPECS, "function_declaration", "method_declaration"), "name"),
        **dict.fromkeys(_ASSIGNMENTS, "left"),
        "keyed_element": "key",
    }

    def __init__(self, file: SourceFile) -> None:
        super().__init__(_GRAMMAR, file)
        aliases = {(alias or b"regexp").decode() for alias in _IMPORT.findall(file.data)}
        self._prefixes = {"" if alias == "." else f"{alias}." for alias in aliases}
        self._identifiers: defaultdict[str, list[Node]] = defaultdict(list)
        for name in self.run_query("(identifier) @name"):
            self._identifiers[raw_text(name)].append(name)
        self._variables: dict[Node, Variable] = {}
        self._given: dict[Variable, list[Node]] = {}

    def regexp_function(self, function: Node | None) -> str:
        """Return the name of a function of the package `regexp`, or "" for any other."""
        package, dot, name = raw_text(function).rpartition(".")
        return name if package + dot in self._prefixes else ""

    def variable(self, node: Node) -> Variable | None:
        if node.type == "identifier" and node not in self._variables:
            self._resolve(raw_text(node))
        return self._variables.get(node)

    def _resolve(self, name: str) -> None:
        """Record the variable of each mention of `name`."""
        package_variable = Variable(shared_names=(name,), is_opaque=True)
        # For each scope: its variable, and the offset from which that is visible.
        declared: dict[Node, tuple[Variable, int]] = {}
        for mention in self._identifiers[name]:
            statement, is_target = statement_of(mention), _is_target(mention)
            assert statement is not None
            scopes = [outer for outer in self.enclosing(mention) if outer.type in self.scopes]
            is_declaration = is_target and (
                statement.type in (*_SPECS, *_PARAMETERS)
                or any(child.type == ":=" for child in statement.children)
            )
            if is_declaration and scopes:
                start = (field(statement, "value") or statement).end_byte
                variable = declared.setdefault(scopes[0], (Variable(), start))[0]
            else:
                outer = (declared[scope] for scope in scopes if scope in declared)
                visible = (found for found, start in outer if start <= mention.start_byte)
                variable = next(visible, package_variable)
                package_variable.is_opaque &= not is_declaration
            is_addressed = statement.type == "unary_expression" and raw_text(statement)[0] == "&"
            # A named result is returned without being mentioned.
            is_result = statement.type in _PARAMETERS and statement.parent == field(
                next(iter(scopes), None), "result"
            )
            variable.writes += [mention] * (is_target or is_addressed)
            variable.reads += [mention] * (not is_target or is_result)
            self._variables[mention] = variable

    def definition(self, name: Node) -> Node | None:
        variable = self.variable(name)
        if variable is None or variable.is_opaque or len(variable.writes) != 1:
            return None
        targets, values = sides(statement_of(variable.writes[0]))
        return (
            values[targets.index(variable.writes[0])] if len(targets) == len(values) > 0 else None
        )

    def is_mention(self, node: Node) -> bool:
        return node.type == "identifier"

    def appended(self, name: Node) -> list[Node] | None:
        variable = self.variable(name)
        if not variable or variable.shared_names or not 1 < len(variable.writes) < MAX_STEPS:
            return None
        first, *others = map(statement_of, variable.writes)
        targets, values = sides(first)
        if first is None or len(targets) != 1 or others[-1] is None:
            return None
        block = (first.parent if first.type in _SPECS and first.parent else first).parent
        for other in others:
            if not other or other.parent != block or raw_text(field(other, "operator")) != "+=":
                return None
            values += parts_of(field(other, "right"))
        return values if others[-1].end_byte <= name.start_byte else None

    def _elements(self, expression: Node) -> list[Node] | None:
        """Return the elements of a slice literal that nothing can change, or None."""
        start = len(self.visited)
        literal = self.origin(expression)
        for variable in filter(None, map(self.variable, self.visited[start:])):
            if not all(map(_is_only_read, variable.reads)):
                return None
        cells = parts_of(field(literal, "body"))
        is_slice = raw_text(field(literal, "type")) == "[]string"
        is_plain = is_slice and all(cell.type == "literal_element" for cell in cells)
        return [parts_of(cell)[0] for cell in cells] if is_plain else None

    def is_escaping(self, node: Node) -> bool:
        function, arguments = call_parts(node)
        return len(arguments) == 1 and self.regexp_function(function) == "QuoteMeta"

    def escaped_value(self, node: Node, start: str) -> tuple[Node, str] | None:
        return (call_parts(node)[1][0], "") if self.is_escaping(node) else None

    def inputs(self, node: Node) -> list[Node] | None:
        if variable := self.variable(node):
            if variable not in self._given:
                mentions = (*variable.writes, *variable.reads)
                self._given[variable] = [each for name in mentions for each in _given_to(name)]
            return self._given[variable]
        if node.type in _CONTAINERS:
            return parts_of(node)
        if inner := field(node, "operand") or field(node, "body"):
            return [inner] if node.type not in ("selector_expression", "func_literal") else None
        function, arguments = call_parts(node)
        if _TEXT_FUNCTION.fullmatch(raw_text(function)) or self.is_escaping(node):
            return arguments
        if raw_text(field(function, "field")) == "String":
            return parts_of(function)[:1]
        if function and function.type == "identifier":
            return [function, *(self.regex_arguments(arguments) or ())]
        return self.regex_arguments(arguments)

    def expand(self, node: Node) -> Parts | None:
        if node.type == "raw_string_literal":
            return [raw_text(node)[1:-1].replace("\r", "")]
        if node.type == "interpreted_string_literal":
            return [_ESCAPE.sub(_unescape, raw_text(node)[1:-1])]
        if node.type == "binary_expression" and raw_text(field(node, "operator")) == "+":
            return parts_of(node)
        function, arguments = call_parts(node)
        if raw_text(function) == "fmt.Sprintf":
            return self.formatted(arguments, "sv")
        if raw_text(function) == "strings.Join" and len(arguments) == 2:
            return self.joined(arguments[1], self._elements(arguments[0]))
        if raw_text(function) == "strings.Repeat" and len(arguments) == 2:
            return self.repeated(*arguments)
        if raw_text(function) == "[]byte":
            return arguments
        if self.is_escaping(node):
            text = self.unescaped_value(arguments[0])
            return None if text is None else [re.sub(r"[\\.+*?()|\[\]{}^$]", r"\\\g<0>", text)]
        return None
