"""Evaluate the strings and arrays of a PHP file, and trace those that are not constant."""

import re
from collections import defaultdict
from functools import cached_property

from tree_sitter import Node

from .composed import MAX_STEPS, Parts, raw_text
from .parsed import field, parts_of
from .php_strings import STRING_TYPES, preg_quote, string_parts
from .php_variables import PhpVariables, arguments_of, function_name

_TEXT_FUNCTION = re.compile(
    r"v?sprintf|implode|join|str_(?:repeat|replace|pad)|strtr|strto(?:lower|upper)|[lr]?trim"
    r"|preg_quote|min|max|array_(?:map|merge|keys|values|unique|reverse|filter)"
)
_CONTAINERS = (
    *("binary_expression", "parenthesized_expression", "array_creation_expression"),
    *("array_element_initializer", "cast_expression", "variadic_unpacking", "match_block"),
)
_OWN_CALLS = ("function_call_expression", "member_call_expression", "scoped_call_expression")


def _constant_key(key: Node | None) -> str | None:
    """Return the text of an array key that is a plain literal, or None."""
    is_plain = key is not None and re.fullmatch(r"""'[^\\]*'|"[^\\$]*"|[0-9]+""", raw_text(key))
    is_literal = key is not None and key.type in (*STRING_TYPES, "integer")
    return raw_text(key).strip("'\"") if is_plain and is_literal else None


def _subscripted(node: Node) -> tuple[Node, list[str | None]]:
    """Return the array and the keys of an expression such as `$a['b'][$c]`."""
    keys = []
    while node.type == "subscript_expression":
        node, *key = parts_of(node)
        keys.append(_constant_key(key[0] if key else None))
    return node, keys[::-1]


def _table_of(literal: Node) -> dict[str | None, Node]:
    """Return the values of an array literal by key, or nothing unless all its keys are literals."""
    rows = map(parts_of, parts_of(literal) if literal.type == "array_creation_expression" else [])
    table = {_constant_key(row[0]) if len(row) == 2 else None: row[-1] for row in rows if row}
    return {} if None in table else table


def _selected(value: Node, keys: list[str | None]) -> list[Node]:
    """Return the parts of `value` that subscripts with `keys` may select. None is any key."""
    if not keys or value.type not in ("array_creation_expression", "conditional_expression"):
        return [value]
    if value.type == "conditional_expression":
        return [part for branch in parts_of(value)[-2:] for part in _selected(branch, keys)]
    rows = list(filter(None, map(parts_of, parts_of(value))))
    is_list = all(len(row) == 1 and row[0].type != "variadic_unpacking" for row in rows)
    found = []
    for index, row in enumerate(rows):
        key = str(index) if is_list else _constant_key(row[0]) if len(row) == 2 else None
        if None in (key, keys[0]) or key == keys[0]:
            found += _selected(row[-1], keys[1:])
    return found


def _given_to(write: Node, keys: list[str | None]) -> list[Node]:
    """Return the expressions that a write may store in the element of a variable at `keys`."""
    target = write
    while target.parent and target.parent.type == "subscript_expression":
        target = target.parent
    written = _subscripted(target)[1]
    if any(None not in pair and pair[0] != pair[1] for pair in zip(written, keys, strict=False)):
        return []
    keys, parent = keys[len(written) :], target.parent
    while parent and parent.type in ("list_literal", "pair"):
        cells = parts_of(parent)
        is_plain = parent.type == "list_literal" and not re.search(
            r"=>|[,(\[]\s*,", raw_text(parent)
        )
        keys = [str(cells.index(target)), *keys] if is_plain else []
        target, parent = parent, parent.parent
    if parent is None:
        return []
    if parent.type == "foreach_statement":
        return parts_of(parent)[:1]
    if parent.type == "argument" and (call := parent.parent and parent.parent.parent):
        is_insertion = function_name(call) in ("define", "array_push", "array_unshift")
        return list(arguments_of(call).values())[1:] if is_insertion else []
    value = field(parent, "right") or field(parent, "default_value")
    value = parts_of(parent)[-1] if parent.type == "const_element" else value
    return _selected(value, keys) if value else []


class PhpValues(PhpVariables):
    """The part of a PHP file's analysis that knows what each expression evaluates to."""

    strings = STRING_TYPES
    builders = ("binary_expression", "function_call_expression")
    holders = (
        *("assignment_expression", "augmented_assignment_expression", "const_element"),
        *("property_element", "array_element_initializer", "static_variable_declaration"),
    )

    def definition(self, name: Node) -> Node | None:
        if name.type != "subscript_expression":
            return super().definition(name)
        array, *key = parts_of(name)
        if not key or (wanted := _constant_key(key[0])) is None:
            return None
        if (literal := self.definition(array)) is None:
            return None
        if literal not in self._tables:
            self._tables[literal] = _table_of(literal)
        if value := self._tables[literal].get(wanted):
            self.visited.append(array)
        return value

    @cached_property
    def _tables(self) -> dict[Node, dict[str | None, Node]]:
        return {}

    def elements(self, expression: Node) -> list[Node] | None:
        """Return the elements of an array literal that has no keys, or None for anything else."""
        array = self.origin(expression)
        if array.type != "array_creation_expression":
            return None
        rows = list(map(parts_of, parts_of(array)))
        is_plain = all(len(row) == 1 and row[0].type != "variadic_unpacking" for row in rows)
        return [row[0] for row in rows] if is_plain else None

    def expand(self, node: Node) -> Parts | None:
        if node.type in STRING_TYPES:
            return string_parts(node)
        if node.type == "integer" and re.fullmatch("0|[1-9][0-9]{0,8}", raw_text(node)):
            return [raw_text(node)]
        if node.type == "binary_expression" and raw_text(field(node, "operator")) == ".":
            return parts_of(node)
        name, arguments = function_name(node), arguments_of(node)
        values = [value for key, value in arguments.items() if isinstance(key, int)]
        if not values or len(values) < len(arguments):
            return None
        if name == "sprintf":
            return self.formatted(values, "s")
        if name in ("implode", "join") and len(values) <= 2:
            return self.joined(values[0] if len(values) == 2 else "", self.elements(values[-1]))
        if name == "str_repeat" and len(values) == 2:
            return self.repeated(*values)
        if name == "preg_quote":
            text, delimiter, *_ = *map(self.unescaped_value, values), ""
            return None if text is None or delimiter is None else [preg_quote(text, delimiter)]
        return None

    def is_escaping(self, node: Node) -> bool:
        return function_name(node) == "preg_quote" and 0 in arguments_of(node)

    def escaped_value(self, node: Node, start: str) -> tuple[Node, str] | None:
        if not self.is_escaping(node):
            return None
        value, *others = arguments_of(node).values()
        delimiter = start.lstrip()[:1]
        given = self.value_or_none(others[0]) if others else ""
        if given is not None and delimiter and preg_quote(delimiter, given) != delimiter:
            return value, ""
        return value, f"the delimiter that is escaped is {self.code_of(others) or 'none'}"

    def is_mention(self, node: Node) -> bool:
        is_own_call = node.type in _OWN_CALLS and bool(self._results_of(node))
        return is_own_call or self.variable(_subscripted(node)[0]) is not None

    def inputs(self, node: Node) -> list[Node] | None:
        array, keys = _subscripted(node)
        if variable := self.variable(array):
            writes = variable.writes[:MAX_STEPS]
            if array.type == "variable_name" and not variable.is_opaque:
                writes = list(dict.fromkeys(self.writes_reaching(array, variable)[0]))
            return [value for write in writes for value in _given_to(write, keys)]
        if keys:
            return _selected(array, keys)
        if node.type in _CONTAINERS:
            return parts_of(node)
        if node.type == "conditional_expression":
            return parts_of(node)[-2:]
        if inner := field(node, "return_expression") or field(node, "body") or field(node, "right"):
            return [inner]
        arguments = list(arguments_of(node).values())
        if _TEXT_FUNCTION.fullmatch(function_name(node)):
            return arguments
        if node.type == "compound_statement":
            return _returned(node)
        return [*self._results_of(node), *(self.regex_arguments(arguments) or ())] or None

    @cached_property
    def _results(self) -> dict[str, list[Node]]:
        """Return the expressions that the functions and methods with each name return."""
        results: defaultdict[str, list[Node]] = defaultdict(list)
        for function in self.run_query("[(function_definition) (method_declaration)] @function"):
            results[raw_text(field(function, "name")).lower()] += _returned(function)
        return results

    def _results_of(self, call: Node) -> list[Node]:
        """Return what a call of a function of this file may return."""
        owner = raw_text(field(call, "object") or field(call, "scope"))
        if call.type not in _OWN_CALLS or owner not in ("", "$this", "self", "static"):
            return []
        return self._results.get(function_name(call) or raw_text(field(call, "name")).lower(), [])


def _returned(function: Node) -> list[Node]:
    """Return the expressions of the `return` statements in a function or a block."""
    results, pending = [], parts_of(function)
    for node in pending:
        if node.type == "return_statement":
            results += parts_of(node)
        elif not node.type.endswith("expression"):
            pending += parts_of(node)
    return results
