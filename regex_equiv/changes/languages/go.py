"""Find the patterns in a Go file, and how the code uses them."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache
from typing import ClassVar

import tree_sitter_go
from tree_sitter import Language, Node

from ...dialects import DIALECTS
from ...errors import RegexEquivError
from ...options import DEFAULTS
from ...questions.groups import numbers_of
from ..occurrences import FileScan, Occurrence, SourceFile, Unreadable
from ..uses import (
    ALL_GROUPS,
    ONLY_TESTED,
    SPAN_ONLY,
    UNKNOWN_TEXT_USAGE,
    UNKNOWN_USAGE,
    GroupsRead,
    Usage,
    merge_groups_read,
    merge_usages,
    single_use,
)
from .composed import ComposedFile, Parts, Variable, byte_text, raw_text
from .parsed import field, parts_of

_GRAMMAR = Language(tree_sitter_go.language())
_IMPORT = re.compile(rb'(?m)(?:^|\bimport|[(;])[ \t]*(?!import\b)(\w+|\.)?[ \t]*["`]regexp["`]')
_TESTS = ("Match", "MatchString", "MatchReader")
_COMPILERS = ("Compile", "MustCompile", "CompilePOSIX", "MustCompilePOSIX")
_FIND = re.compile(r"Find(All)?(?:String|Reader)?(Submatch)?(Index)?")
_REPLACE = re.compile(r"ReplaceAll(Literal)?(?:String)?(Func)?")
_ESCAPE = re.compile(r"\\(?:([0-7]{3})|x([0-9a-fA-F]{2})|(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(.))")
_SIMPLE_ESCAPES = dict(zip('abfnrtv\\"', '\a\b\f\n\r\t\v\\"', strict=True))
_TEMPLATE_TOKEN = re.compile(r"(?s)\$\$|\$(\w+)|\$\{(\w+)\}|.")
_SPECS = ("var_spec", "const_spec")
_PARAMETERS = ("parameter_declaration", "variadic_parameter_declaration")
_ASSIGNMENTS = ("short_var_declaration", "assignment_statement")
_LONGEST = "it prefers the leftmost-longest match, which is not modelled for Go"


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a Go file."""
    return _GoFile(file).scan()


def _unescape(match: re.Match[str]) -> str:
    octal, hexadecimal, unicode, other = match.groups()
    if octal or hexadecimal:
        return byte_text(int(octal, 8) if octal else int(hexadecimal, 16))
    if unicode and (code := int(unicode[1:], 16)) < 0x110000 and not 0xD800 <= code < 0xE000:
        return chr(code)
    if other not in _SIMPLE_ESCAPES:
        raise Unreadable(f"{match[0]} is not a valid escape in a Go string")
    return _SIMPLE_ESCAPES[other]


def _call_parts(node: Node) -> tuple[Node | None, list[Node]]:
    """Return the function and the arguments of a call, which may be parsed as a conversion."""
    if node.type == "type_conversion_expression":
        return field(node, "type"), parts_of(node)[1:]
    return field(node, "function"), parts_of(field(node, "arguments"))


def _statement_of(node: Node) -> Node | None:
    """Return the parent of `node`, skipping a list of expressions."""
    parent = node.parent
    return parent.parent if parent and parent.type == "expression_list" else parent


def _sides(statement: Node | None) -> tuple[list[Node], list[Node]]:
    """Return the targets and the values of a declaration or a plain assignment."""
    if statement and statement.type in _SPECS:
        names = [name for name in statement.children_by_field_name("name") if name.is_named]
        return names, parts_of(field(statement, "value"))
    operator = raw_text(field(statement, "operator"))
    if statement and statement.type in _ASSIGNMENTS and operator in ("", "="):
        return parts_of(field(statement, "left")), parts_of(field(statement, "right"))
    return [], []


def _is_target(name: Node) -> bool:
    statement = _statement_of(name)
    if statement is None or statement.type == "binary_expression":
        return False
    if statement.type in (*_SPECS, *_PARAMETERS):
        return name.parent == statement
    return statement.type in ("inc_statement", "dec_statement") or name.parent in (
        field(statement, "left"),
        field(statement, "alias"),
    )


def _in_re2_form(template: str, source: str | None) -> str | None:
    """Translate a template of `Regexp.Expand`, or return None if that cannot be done exactly."""
    pattern, parts = None, []
    for token in _TEMPLATE_TOKEN.finditer(template):
        if not (name := token[1] or token[2]):
            parts.append(token[0][0].replace("\\", "\\\\"))
            continue
        if source is None or not name.isascii():
            return None
        try:
            pattern = pattern or DIALECTS["re2"].read(source, "", DEFAULTS.budget())
        except RegexEquivError:
            return None
        key = int(name) if re.fullmatch("0|[1-9][0-9]{0,8}", name) else name
        numbers = [0] if key == 0 else list(numbers_of(pattern, key))
        if len(numbers) > 1 or any(number > 9 for number in numbers):
            return None
        # A reference to a group that does not exist inserts nothing.
        parts += (f"\\{number}" for number in numbers)
    return "".join(parts)


class _GoFile(ComposedFile):
    candidates = "[(call_expression) (type_conversion_expression)] @call"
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
        self._has_longest = bool(re.search(rb"\.\s*Longest\b", file.data))
        self._identifiers: defaultdict[str, list[Node]] = defaultdict(list)
        for name in self.run_query("(identifier) @name"):
            self._identifiers[raw_text(name)].append(name)
        self._variables: dict[Node, Variable] = {}

    def _regexp_function(self, function: Node | None) -> str:
        """Return the name of a function of the package `regexp`, or "" for any other."""
        package, dot, name = raw_text(function).rpartition(".")
        return name if package + dot in self._prefixes else ""

    def occurrence_at(self, node: Node) -> Occurrence | None:
        function, arguments = _call_parts(node)
        if function is None or not arguments:
            return None
        name = self._regexp_function(function)
        if name in _TESTS and len(arguments) == 2:
            usage = self.located(single_use("search", ONLY_TESTED), node)
            return self.pattern_at(function, arguments[0], lambda: usage)
        if name in _COMPILERS:
            use = cache(lambda: self._usage_of_regexp(node, arguments[0]))
            is_longest = name.endswith("POSIX") or (self._has_longest and use().escapes)
            found = self.pattern_at(function, arguments[0], use, _LONGEST * is_longest)
            return replace(found, companions=self._companions(node))
        for wrapper in self.file.wrappers:
            index = wrapper.argument
            if wrapper.is_called_by(raw_text(function)) and index in range(len(arguments)):
                assert index is not None
                usage = self.located(wrapper.usage, node)
                return self.pattern_at(function, arguments[index], lambda: usage)  # noqa: B023
        return None

    def _companions(self, call: Node) -> str:
        """Return the code of the other cells, if `call` is a cell in a row of a slice literal."""
        outers = [call, *(outer for outer in self.enclosing(call) if outer.type != "keyed_element")]
        types = [outer.type for outer in outers[1:4]]
        if types != ["literal_element", "literal_value", "literal_element"]:
            return ""
        # The entries of a map have no order.
        if outers[3].parent != outers[4]:
            return ""
        cells = parts_of(outers[2])
        return self.code_of([cell for cell in cells if cell not in (outers[1], outers[1].parent)])

    # Names and values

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
            statement, is_target = _statement_of(mention), _is_target(mention)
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
        targets, values = _sides(_statement_of(variable.writes[0]))
        return (
            values[targets.index(variable.writes[0])] if len(targets) == len(values) > 0 else None
        )

    def expand(self, node: Node) -> Parts | None:
        if node.type == "raw_string_literal":
            return [raw_text(node)[1:-1].replace("\r", "")]
        if node.type == "interpreted_string_literal":
            return [_ESCAPE.sub(_unescape, raw_text(node)[1:-1])]
        if node.type == "binary_expression" and raw_text(field(node, "operator")) == "+":
            return parts_of(node)
        function, arguments = _call_parts(node)
        if raw_text(function) == "fmt.Sprintf":
            return self.formatted(arguments)
        if raw_text(function) == "[]byte":
            return arguments
        if self._regexp_function(function) == "QuoteMeta" and arguments:
            text = self.inner_value(arguments[0])
            return None if text is None else [re.sub(r"[\\.+*?()|\[\]{}^$]", r"\\\g<0>", text)]
        return None

    def _places(self, value: Node) -> tuple[list[Node], list[str]]:
        """Return the nodes at which `value` is used, and the package variables that hold it."""
        names: list[str] = []
        places, pending, seen = [], [value], set()
        for node in pending:
            targets, values = _sides(_statement_of(node))
            target = dict(zip(values, targets, strict=False)).get(node)
            if node.parent and node.parent.type in self.transparent:
                pending.append(node.parent)
            elif (variable := target and self.variable(target)) is None:
                places.append(node)
            elif variable not in seen:
                seen.add(variable)
                names += variable.shared_names
                pending += variable.reads
        return places, names

    # Uses

    def _usage_of_regexp(self, call: Node, pattern: Node) -> Usage:
        places, names = self._places(call)
        source = self.value_or_none(pattern)
        return merge_usages(
            (self.located(self._usage_at(place, source), place) for place in places), names
        )

    def _usage_at(self, regexp: Node, source: str | None) -> Usage:
        """Return the usage at one place that a Regexp reaches."""
        selector = regexp.parent
        call = selector and selector.parent
        if call is None or field(call, "function") != selector:
            return UNKNOWN_USAGE
        method, others = raw_text(field(selector, "field")), _call_parts(call)[1][1:]
        arguments = self.code_of(others)
        if method in _TESTS:
            return single_use("search", ONLY_TESTED)
        if method == "Split":
            return single_use("finditer", SPAN_ONLY, call="split", arguments=arguments)
        if found := _FIND.fullmatch(method):
            is_all, has_groups, is_index = map(bool, found.groups())
            reads = [SPAN_ONLY] * (is_all or not has_groups)
            if has_groups:
                reads.append(ALL_GROUPS if is_index else self._groups_read(call, is_all))
            mode = "finditer" if is_all and arguments != "1" else "search"
            kind = "Find" + "".join(filter(None, found.groups()))
            return single_use(mode, merge_groups_read(reads), call=kind, arguments=arguments)
        if (found := _REPLACE.fullmatch(method)) and others:
            is_literal, is_function = map(bool, found.groups())
            text = self.value_or_none(others[0])
            if text is not None:
                text = _in_re2_form(text.replace("$", "$$") if is_literal else text, source)
            groups_read = SPAN_ONLY if is_literal or is_function else ALL_GROUPS
            if text is not None:
                return single_use("finditer", SPAN_ONLY, call="replace", template=text)
            arguments = "literal " * is_literal + arguments
            return single_use("finditer", groups_read, call="replace", arguments=arguments)
        return UNKNOWN_TEXT_USAGE if method in ("String", "MarshalText") else UNKNOWN_USAGE

    def _groups_read(self, value: Node, is_list: bool) -> GroupsRead:
        """Return what is read from a slice of submatches, or from a list of such slices."""
        places, names = self._places(value)
        reads = (self._groups_read_at(place, is_list) for place in places)
        return merge_groups_read([*reads, *[ALL_GROUPS] * bool(names)])

    def _groups_read_at(self, place: Node, is_list: bool) -> GroupsRead:
        parent = place.parent
        assert parent is not None and parent.parent is not None
        if parent.type == "binary_expression":
            return ONLY_TESTED
        if parent.type == "index_expression":
            index = raw_text(field(parent, "index"))
            if is_list:
                return self._groups_read(parent, is_list=False)
            if re.fullmatch("0|[1-9][0-9]{0,3}", index):
                target = _sides(_statement_of(parent))
                name = dict(zip(target[1], target[0], strict=False)).get(parent)
                return GroupsRead.by("text", [int(index)], raw_text(name))
        if is_list and parent.type == "range_clause":
            variables = filter(None, map(self.variable, parts_of(field(parent, "left"))[1:]))
            reads = (read for variable in variables for read in variable.reads)
            is_known = all(name.type == "identifier" for name in parts_of(field(parent, "left")))
            if is_known:
                return merge_groups_read(self._groups_read(read, is_list=False) for read in reads)
        if raw_text(field(parent.parent, "function")) == "len":
            return ONLY_TESTED if is_list else _read_by_length(parent.parent)
        return ALL_GROUPS


def _read_by_length(length: Node) -> GroupsRead:
    """Return the groups whose existence a comparison such as `len(match) > 2` depends on."""
    operator = raw_text(field(length.parent, "operator"))
    bound = raw_text(field(length.parent, "right"))
    if bound == "0" and operator in ("==", "!=", ">", "<="):
        return ONLY_TESTED
    if re.fullmatch("[1-9][0-9]?", bound) and operator in (">", "<=", ">=", "<"):
        return GroupsRead.of([int(bound) - (operator in (">=", "<"))])
    return ALL_GROUPS
