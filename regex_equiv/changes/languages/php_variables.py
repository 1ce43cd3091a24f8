"""Resolve the variables, properties and constants of a PHP file."""

import re
from collections import defaultdict
from functools import cached_property
from itertools import islice

from tree_sitter import Node

from .composed import Variable, raw_text
from .composed_patterns import ComposedPatterns
from .parsed import ancestors, contains, field, parts_of

# The most writes of one variable that are told apart. Each read is compared with all of them.
_MAX_WRITES = 100
_MAX_BASE_CLASSES = 10
_FUNCTIONS = ("function_definition", "method_declaration", "anonymous_function", "program")
_CLASSES = ("class_declaration", "interface_declaration", "trait_declaration", "enum_declaration")
_BLOCKS = ("compound_statement", "program", "colon_block", "case_statement", "default_statement")
_LOOPS = ("while_statement", "do_statement", "for_statement", "foreach_statement")
_ALIASES = (
    *("by_ref", "global_declaration", "static_variable_declaration"),
    "reference_assignment_expression",
)
_BINDERS = ("list_literal", "pair", "update_expression", "unset_statement", "catch_clause")
_ALWAYS_EVALUATED = (
    *("argument", "arguments", "function_call_expression", "parenthesized_expression"),
    *("unary_op_expression", "assignment_expression", "error_suppression_expression"),
)
_DYNAMIC_ACCESS = re.compile(
    rb"\$\$[a-zA-Z_]|\$\{[^0-9]|\$GLOBALS|\bgoto\s|\b(?:compact|extract|get_defined_vars|eval)\s*\("
)
_INCLUDE = re.compile(rb"""\b(?:include|require)(?:_once)?\s*[($'"_A-Z]""")
_CHANGES_AN_ARRAY = re.compile(r"array_(?:push|pop|shift|unshift|splice|walk)|\w{0,7}sort|shuffle")
_PROPERTY_ACCESSES = (
    *("member_access_expression", "nullsafe_member_access_expression"),
    "scoped_property_access_expression",
)


def function_name(call: Node | None) -> str:
    """Return the name of the global function that `call` calls, in lower case."""
    function = field(call, "function")
    is_named = function is not None and function.type in ("name", "qualified_name")
    return raw_text(function).removeprefix("\\").lower() if is_named else ""


def arguments_of(call: Node) -> dict[int | str, Node]:
    """Return the arguments of a call by position or, if they are named, by name."""
    lists = [part for part in parts_of(call) if part.type == "arguments"]
    return {
        raw_text(field(argument, "name")) or index: parts_of(argument)[-1]
        for index, argument in enumerate(parts_of(lists[0]) if lists else [])
        if argument.type == "argument" and parts_of(argument)
    }


def _is_replaced(mention: Node) -> bool:
    """Return True if the variable gets a new value at `mention`, whatever it held before."""
    parent = mention.parent
    assert parent is not None
    call = parent.parent.parent if parent.type == "argument" and parent.parent else None
    if call and function_name(call) in ("preg_match", "preg_match_all"):
        arguments = arguments_of(call)
        return mention in (arguments.get(2), arguments.get("matches"))
    return parent.type == "assignment_expression" and field(parent, "left") == mention


def _is_written(mention: Node) -> bool:
    node = mention
    while node.parent and node.parent.type == "subscript_expression":
        if parts_of(node.parent)[0] != node:
            return False
        node = node.parent
    parent = node.parent
    assert parent is not None
    if parent.type == "argument" and (call := parent.parent and parent.parent.parent):
        is_changing = _CHANGES_AN_ARRAY.fullmatch(function_name(call))
        return bool(is_changing) and arguments_of(call).get(0) == node
    return (
        parent.type in _BINDERS
        or parent.type.endswith("parameter")
        or ("assignment" in parent.type and field(parent, "left") == node)
        or (parent.type == "foreach_statement" and parts_of(parent)[0] != node)
    )


def _region_after(write: Node) -> Node | None:
    """Return a node in which all code after `write` runs only if `write` has run, or None."""
    node = write
    for outer in ancestors(write):
        if outer.type == "binary_expression" and field(outer, "left") != node:
            if raw_text(field(outer, "operator")).lower() in ("&&", "||", "??", "and", "or"):
                return node
        elif outer.type in ("expression_statement", "if_statement"):
            return outer.parent if outer.parent and outer.parent.type in _BLOCKS else outer
        elif outer.type in ("else_if_clause", "while_statement", "conditional_expression"):
            return outer if field(outer, "condition") == node else node
        elif outer.type not in (*_ALWAYS_EVALUATED, "binary_expression"):
            break
        node = outer
    return None


def _class_around(node: Node) -> str:
    body = next(
        (outer for outer in ancestors(node) if outer.type.endswith("declaration_list")), None
    )
    owner = body and body.parent
    if owner is None:
        return ""
    return raw_text(field(owner, "name")) if owner.type in _CLASSES else f"@{owner.start_byte}"


def _property_key(node: Node) -> tuple[str, str]:
    """Return the class and the name of a property. The class is "" if it is not known."""
    owner = raw_text(field(node, "object") or field(node, "scope"))
    name = raw_text(field(node, "name")).removeprefix("$")
    return _class_around(node) if owner in ("", "$this", "self", "static") else "", name


class PhpVariables(ComposedPatterns):
    """The part of a PHP file's analysis that knows what each name holds."""

    @cached_property
    def _names(self) -> dict[str, list[Node]]:
        """Return the variables, names and defining strings in the file, by their text."""
        names = defaultdict(list)
        query = """[(variable_name) (name)] @name
            (function_call_expression function: (_) @_function (#match? @_function "^.?define$")
                arguments: (arguments . (argument [(string) (encapsed_string)] @name)))"""
        for node in self.run_query(query):
            names[raw_text(node).strip("'\"")].append(node)
        return names

    @cached_property
    def _variables(self) -> dict[Node, Variable]:
        return {}

    @cached_property
    def _regions(self) -> dict[Node, Node | None]:
        """For each write that replaces a variable's value, the result of `_region_after`."""
        return {}

    @cached_property
    def _properties(self) -> dict[Node, Variable]:
        """Return the property that each declaration and access in the file refers to."""
        types = " ".join(f"({name})" for name in (*_PROPERTY_ACCESSES, "property_element"))
        keys = {node: _property_key(node) for node in self.run_query(f"[{types}] @property")}
        declared = {key for node, key in keys.items() if node.type == "property_element"}
        # The class of another object is not known, so its property may be any with that name.
        foreign = {name for owner, name in keys.values() if not owner}
        bases = {
            raw_text(field(clause.parent, "name")): raw_text(clause).split()[-1].rpartition("\\")[2]
            for clause in self.run_query("(class_declaration (base_clause) @clause)")
        }
        by_key: dict[tuple[str, str], Variable] = {}
        properties = {}
        for node, (owner, name) in keys.items():
            lineage = [owner]
            while lineage[-1] in bases and len(lineage) < _MAX_BASE_CLASSES:
                lineage.append(bases[lineage[-1]])
            key = next(
                ((each, name) for each in lineage if (each, name) in declared), (owner, name)
            )
            variable = properties[node] = by_key.setdefault(key, Variable(shared_names=(name,)))
            variable.is_opaque |= name in foreign
            if node.type == "property_element":
                variable.writes += parts_of(node)[:1] if field(node, "default_value") else []
                if re.match(r"private\b", raw_text(node.parent)):
                    variable.shared_names = ()
            else:
                (variable.writes if _is_written(node) else variable.reads).append(node)
                variable.is_opaque |= node.parent is not None and node.parent.type in _ALIASES
        return properties

    def variable(self, node: Node) -> Variable | None:
        if node.type in _PROPERTY_ACCESSES:
            return self._properties.get(node)
        if node.type in ("variable_name", "name", "class_constant_access_expression"):
            name = raw_text(node).rpartition("::")[2]
            resolve = self._resolve_local if name.startswith("$") else self._resolve_constant
            resolve(name, self._names.pop(name, []))
        return self._variables.get(node)

    def _resolve_local(self, name: str, mentions: list[Node]) -> None:
        by_function: dict[Node, Variable] = {}
        is_global = False
        for mention in mentions:
            parent = mention.parent
            assert parent is not None
            if parent.type in ("property_element", "scoped_property_access_expression"):
                continue
            outers = list(self.enclosing(mention))
            functions = [outer for outer in outers if outer.type in _FUNCTIONS] or [self.root]
            is_captured = any(o.type == "anonymous_function_use_clause" for o in outers[:2])
            function = functions[-1 if len(functions) == 1 else is_captured]
            if function not in by_function:
                is_dynamic = _DYNAMIC_ACCESS.search(function.text or b"")
                # An included file sees the variables of the function that includes it.
                includes = function != self.root and _INCLUDE.search(function.text or b"")
                by_function[function] = Variable(is_opaque=bool(is_dynamic or includes))
            variable = self._variables[mention] = by_function[function]
            is_global |= parent.type == "global_declaration"
            variable.is_opaque |= parent.type in _ALIASES or bool(
                field(parent, "reference_modifier")
            )
            if _is_replaced(mention):
                self._regions[mention] = _region_after(mention)
            is_write = mention in self._regions or _is_written(mention)
            (variable.writes if is_write else variable.reads).append(mention)
            variable.is_opaque |= len(variable.writes) > _MAX_WRITES
        if self.root in by_function:
            # Files that include this one, or that it includes, share its top-level variables.
            by_function[self.root].shared_names = (name,)
            by_function[self.root].is_opaque |= is_global

    def _resolve_constant(self, name: str, mentions: list[Node]) -> None:
        by_class: defaultdict[str, Variable] = defaultdict(lambda: Variable(shared_names=(name,)))
        others = []
        for mention in mentions:
            parent = mention.parent
            assert parent is not None
            if mention.type != "name":
                by_class[""].writes.append(mention)
            elif parent.type == "const_element" and parts_of(parent)[0] == mention:
                variable = by_class[_class_around(mention)]
                variable.writes.append(mention)
                if re.match(r"private\b", raw_text(parent.parent)):
                    variable.shared_names = ()
            elif parent.type == "class_constant_access_expression":
                owner = raw_text(parts_of(parent)[0])
                others.append(
                    (_class_around(parent) if owner in ("self", "static") else owner, parent)
                )
            elif field(parent, "name") != mention and parent.type != "variable_name":
                others.append(("", mention))
        for owner, mention in others:
            if owner in by_class:
                self._variables[mention] = by_class[owner]
            # A name that is not resolved may be inherited or imported, and so be any of these.
            for variable in [by_class[owner]] if owner in by_class else by_class.values():
                variable.reads.append(mention)

    def writes_reaching(self, read: Node, variable: Variable) -> tuple[list[Node], bool]:
        """Return the writes whose value `read` may see, and whether one of them must have run."""
        earlier = [write for write in variable.writes if _end_of(write) <= read.start_byte]
        certain = [
            w for w in earlier if (region := self._regions.get(w)) and contains(region, read)
        ]
        loops = [
            outer
            for outer in self.enclosing(read)
            if outer.type in _LOOPS and not (certain and contains(outer, certain[-1]))
        ]
        repeated = [write for write in variable.writes if loops and contains(loops[-1], write)]
        first = earlier.index(certain[-1]) if certain else 0
        return [*earlier[first:], *repeated], bool(certain)

    def definition(self, name: Node) -> Node | None:
        variable = self.variable(name)
        if variable is None or variable.is_opaque:
            return None
        writes, is_certain = variable.writes, True
        if name.type == "variable_name":
            writes, is_certain = self.writes_reaching(name, variable)
        if len(writes) != 1 or not is_certain or (parent := writes[0].parent) is None:
            return None
        if name.type in _PROPERTY_ACCESSES:
            is_assigned = parent.type == "assignment_expression" and _is_initialisation(parent)
            return field(parent, "right" if is_assigned else "default_value")
        if name.type != "variable_name" and parent.type == "argument":
            return arguments_of(list(ancestors(parent))[1]).get(1)
        is_assigned = parent.type in ("assignment_expression", "const_element")
        return parts_of(parent)[-1] if is_assigned else None

    def appended(self, name: Node) -> list[Node] | None:
        variable = self.variable(name) if name.type == "variable_name" else None
        if variable is None or variable.is_opaque:
            return None
        writes, is_certain = self.writes_reaching(name, variable)
        if len(writes) < 2 or not is_certain or len(set(writes)) < len(writes):
            return None
        values, block = [], self._regions.get(writes[0])
        for index, write in enumerate(writes):
            assignment, statement, outer, *_ = *islice(self.enclosing(write), 3), None, None
            operator = raw_text(write.next_sibling)
            if operator != (".=" if index else "=") or _end_of(write) > name.start_byte:
                return None
            if not statement or statement.type != "expression_statement" or outer != block:
                return None
            values.append(parts_of(assignment)[-1])
        return values

    def assumption_about(self, mention: Node) -> str:
        variable = self.variable(mention)
        is_late_bound = raw_text(mention).startswith("static::") if variable else False
        is_replaceable = mention.type in _PROPERTY_ACCESSES or is_late_bound
        if variable and variable.shared_names and is_replaceable and self.definition(mention):
            return f"{self.readable(mention)} is assumed to keep the value that this file gives it"
        return ""


def _is_initialisation(assignment: Node) -> bool:
    """Return True if `assignment` is a statement that each run of a constructor reaches."""
    outers = list(islice(ancestors(assignment), 3))
    return len(outers) == 3 and raw_text(field(outers[2], "name")).lower() in (
        "__construct",
        _class_around(assignment).lower() or "__construct",
    )


def _end_of(write: Node) -> int:
    """Return the offset at which a write takes effect."""
    parent = write.parent
    return (parent if parent and "assignment" in parent.type else write).end_byte
