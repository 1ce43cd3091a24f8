"""Find the patterns in a Go file, and how the code uses them."""

import re
from dataclasses import replace
from functools import cache, cached_property, partial

from tree_sitter import Node

from ..occurrences import FileScan, Occurrence, SourceFile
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
from .composed import raw_text
from .go_values import GoValues, call_parts, sides, statement_of
from .parsed import field, parts_of

_TESTS = ("Match", "MatchString", "MatchReader")
_COMPILERS = ("Compile", "MustCompile", "CompilePOSIX", "MustCompilePOSIX")
_FIND = re.compile(r"Find(All)?(?:String|Reader)?(Submatch)?(Index)?")
_REPLACE = re.compile(r"ReplaceAll(Literal)?(?:String)?(Func)?")
_MESSAGE_FUNCTION = re.compile(
    r"fmt\.(?!Sprintf).*|errors\..*|panic|.*\.(?:Error|Fatal|Log|Print|Debug|Info|Warn|Skip)f?"
)
_ASSUMPTION = "this string is assumed to be a regex for Go's regexp, and is judged by itself"
_LONGEST = "it prefers the leftmost-longest match, which is not modelled for Go"


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a Go file."""
    return _GoFile(file).scan()


class _GoFile(GoValues):
    candidates = "[(call_expression) (type_conversion_expression)] @call"

    @cached_property
    def _has_longest(self) -> bool:
        return bool(re.search(rb"\.\s*Longest\b", self.file.data))

    def occurrences(self) -> list[Occurrence]:
        return [*super().occurrences(), *self.loose_patterns()]

    def has_no_patterns(self, node: Node) -> bool:
        if node.type != "call_expression":
            return node.type in ("import_declaration", "field_declaration")
        return bool(_MESSAGE_FUNCTION.fullmatch(raw_text(field(node, "function"))[-100:]))

    def as_loose(self, found: Occurrence, text: str, flags: set[str | None]) -> Occurrence:
        return replace(found, use=lambda: UNKNOWN_TEXT_USAGE, assumption=_ASSUMPTION)

    def occurrence_at(self, node: Node) -> Occurrence | None:
        function, arguments = call_parts(node)
        if function is None or not arguments:
            return None
        name = self.regexp_function(function)
        if name in _TESTS and len(arguments) == 2:
            usage = self.located(single_use("search", ONLY_TESTED), node)
            return self.pattern_at(function, arguments[0], lambda: usage)
        if name in _COMPILERS:
            use = cache(lambda: self._usage_of_regexp(node))
            is_longest = name.endswith("POSIX") or (self._has_longest and use().escapes)
            found = self.pattern_at(function, arguments[0], use, _LONGEST * is_longest)
            return replace(found, companions=self._companions(node))
        for wrapper in self.file.wrappers:
            index = wrapper.argument
            if wrapper.is_called_by(raw_text(function)) and index in range(len(arguments)):
                assert index is not None
                wrapped = partial(self.located, wrapper.usage, node)
                return self.pattern_at(function, arguments[index], wrapped)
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

    def _places(self, value: Node) -> tuple[list[Node], list[str]]:
        """Return the nodes at which `value` is used, and the package variables that hold it."""
        names: list[str] = []
        places, pending, seen = [], [value], set()
        for node in pending:
            targets, values = sides(statement_of(node))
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

    def _usage_of_regexp(self, call: Node) -> Usage:
        places, names = self._places(call)
        return merge_usages((self.located(self._usage_at(place), place) for place in places), names)

    def _usage_at(self, regexp: Node) -> Usage:
        """Return the usage at one place that a Regexp reaches."""
        selector = regexp.parent
        call = selector and selector.parent
        if call is None or field(call, "function") != selector:
            return UNKNOWN_USAGE
        method, others = raw_text(field(selector, "field")), call_parts(call)[1][1:]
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
                template = text.replace("$", "$$") if is_literal else text
                return single_use("finditer", SPAN_ONLY, call="replace", template=template)
            groups_read = SPAN_ONLY if is_literal or is_function else ALL_GROUPS
            # What a callback does with the matched text is not a part of the regex.
            arguments = "a function" if others[0].type == "func_literal" else arguments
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
                target = sides(statement_of(parent))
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
