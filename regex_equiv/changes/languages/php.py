"""Find the patterns in a PHP file, and how the code uses them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import ClassVar

import tree_sitter_php
from tree_sitter import Language, Node

from ...dialects import DIALECTS
from ...errors import RegexEquivError
from ...options import DEFAULTS
from ...syntax.analysis import groups_in
from ...syntax.nodes import Choice, Look, Repeat
from ..occurrences import FileScan, Occurrence, SourceFile, Unreadable
from ..uses import (
    ALL_GROUPS,
    ONLY_TESTED,
    SPAN_ONLY,
    UNKNOWN_TEXT_USAGE,
    GroupsRead,
    Usage,
    groups_in_template,
    merge_groups_read,
    merge_usages,
    single_use,
)
from .composed import as_bytes, raw_text
from .parsed import field, parts_of
from .php_strings import modifiers_of, with_modern_offsets
from .php_values import PhpValues
from .php_variables import arguments_of, function_name

_GRAMMAR = Language(tree_sitter_php.language_php())
_MATCH_PARAMETERS = ("pattern", "subject", "matches", "flags", "offset")
_REPLACE_PARAMETERS = ("pattern", "replacement", "subject", "limit", "count")
_PARAMETERS = {
    "preg_match": _MATCH_PARAMETERS,
    "preg_match_all": _MATCH_PARAMETERS,
    "preg_replace": _REPLACE_PARAMETERS,
    "preg_filter": _REPLACE_PARAMETERS,
    "preg_replace_callback": ("pattern", "callback", "subject", "limit", "count", "flags"),
    "preg_split": ("pattern", "subject", "limit", "flags"),
    "preg_grep": ("pattern", "array", "flags"),
}
_DEFAULTS = {"flags": ("'0'", "PREG_PATTERN_ORDER"), "offset": ("'0'",), "limit": ("- 1",)}
_GROUP_REFERENCE = r"\\[\\$]|[\\$]([0-9]{1,2})|\$\{([0-9]{1,2})\}"
_FUNCTION_LITERALS = ("anonymous_function", "arrow_function")
# A fragment gets the first of these delimiters that it does not contain.
_DELIMITERS = "/~#@%!;`\x01"
_Arguments = dict[str, Node]


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a PHP file."""
    parsed = _PhpFile(_GRAMMAR, file)
    if parsed.root.has_error and (data := with_modern_offsets(file.data)) != file.data:
        parsed = _PhpFile(_GRAMMAR, file._replace(data=data))
    return parsed.scan()


def _modifiers_of_fragment(text: str, containers: set[str | None]) -> str:
    """Return the modifiers that all patterns with this fragment have, or else those it needs."""
    if known := [set(flags) for flags in containers if flags is not None]:
        return "".join(sorted(set.intersection(*known) & set("imsux")))
    needs_unicode = re.search(r"\\[pPx]\{|[^\0-\x7f\udc80-\udcff]", text)
    return "u" * bool(needs_unicode) + "x" * bool(re.search(r"\n[ \t]|\s# ", text))


def _may_skip_a_group(source: str | None) -> bool:
    """Return False if every group is known to take part in each match of the pattern."""
    if source is None or "(?(" in source or "(*" in source:
        return True
    if not re.search(r"\||\)\s*[?*{]|\(\?<?!", source):
        return False
    budget = DEFAULTS.budget()
    try:
        return any(
            groups_in(node, budget)
            for node in DIALECTS["php"].read(as_bytes(source), "", budget).nodes
            if isinstance(node, Choice | Look) or (isinstance(node, Repeat) and not node.least)
        )
    except RegexEquivError:
        return True


class _PhpFile(PhpValues):
    candidates = """[(function_call_expression) (member_call_expression) (scoped_call_expression)
        (nullsafe_member_call_expression) (object_creation_expression)] @call"""
    labels: ClassVar = {
        **dict.fromkeys(("class_declaration", "method_declaration", "function_definition"), "name"),
        "assignment_expression": "left",
    }

    def occurrences(self) -> list[Occurrence]:
        calls = self.run_query("(function_call_expression) @call")
        found = super().occurrences()
        found += (each for call in calls for each in self._preg_patterns(call))
        return [*found, *self.loose_patterns()]

    def occurrence_at(self, node: Node) -> Occurrence | None:
        """Return the pattern that is passed to a wrapper. Calls of `preg_*` are found apart."""
        if not self.file.wrappers or function_name(node) in _PARAMETERS:
            return None
        callee = [part for part in parts_of(node) if part.type != "arguments"]
        name = re.sub(r"\\|\??->", ".", ".".join(map(raw_text, callee))).replace("$", "")
        for wrapper in self.file.wrappers:
            if wrapper._replace(name=re.sub(r"\\|::|->", ".", wrapper.name)).is_called_by(name):
                arguments = arguments_of(node)
                keys = (key for key in (wrapper.argument, wrapper.keyword) if key is not None)
                if pattern := next(filter(None, map(arguments.get, keys)), None):
                    reason = "its flags are passed separately" * (wrapper.flags in arguments)
                    use = partial(self.located, wrapper.usage, node)
                    return self.pattern_at(callee[-1], pattern, use, reason)
        return None

    def _preg_patterns(self, call: Node) -> Iterator[Occurrence]:
        name = function_name(call)
        if name not in _PARAMETERS:
            return
        given = arguments_of(call)
        arguments = {
            parameter: node
            for index, parameter in enumerate(_PARAMETERS[name])
            if (node := given.get(index) or given.get(parameter))
        }
        if "pattern" not in arguments:
            return
        callee, holder = parts_of(call)[0], arguments["pattern"]
        is_unpacked = any(node.type == "variadic_unpacking" for node in given.values())
        reason = "the call's arguments are unpacked from an array" * is_unpacked
        if (patterns := self._elements(holder)) is None:
            yield self.pattern_at(callee, holder, partial(self._usage_of, call, arguments), reason)
            return
        replacements = self._elements(arguments.get("replacement"))
        for index, pattern in enumerate(patterns):
            own = arguments | {"pattern": pattern}
            if replacements is not None:
                del own["replacement"]
                if index < len(replacements):
                    own["replacement"] = replacements[index]
            use = partial(self._usage_of, call, own)
            # The patterns are applied in turn, so their order matters like that of a table's rows.
            row = self.code_of([own["replacement"]]) if "replacement" in own else "''"
            yield replace(self.pattern_at(callee, pattern, use, reason, holder), companions=row)

    def _elements(self, expression: Node | None) -> list[Node] | None:
        self.restart()
        try:
            return self.elements(expression) if expression else None
        except Unreadable:
            return None

    def has_no_patterns(self, node: Node) -> bool:
        return node.type in ("throw_expression", "echo_statement", "print_intrinsic")

    def flags_in(self, text: str) -> str | None:
        return modifiers_of(text)

    def as_loose(self, found: Occurrence, text: str, flags: set[str | None]) -> Occurrence:
        if modifiers_of(text) is not None:
            assumption = "this string is assumed to be a pattern for the preg_ functions"
            return replace(found, use=lambda: UNKNOWN_TEXT_USAGE, assumption=assumption)
        modifiers = _modifiers_of_fragment(text, flags)
        delimiter = next((each for each in _DELIMITERS if each not in text), "/")
        assumption = "this string is judged by itself, as a part of a pattern " + (
            f"with the modifiers {modifiers}" if modifiers else "without modifiers"
        )
        if found.pieces:
            found.pieces = (delimiter, *found.pieces, delimiter + modifiers)
        else:
            found.source = self.source_of(delimiter + text + delimiter + modifiers)
        return replace(found, use=lambda: UNKNOWN_TEXT_USAGE, assumption=assumption)

    def source_of(self, text: str) -> str | bytes:
        modifiers = text[len(text.rstrip("imsxnruADJSUX \r\n")) :]
        return super().source_of(text) if text.isascii() or "u" in modifiers else as_bytes(text)

    # Uses

    def _usage_of(self, call: Node, arguments: _Arguments) -> Usage:
        """Return what a call of a `preg_*` function does with the pattern in `arguments`."""
        name = function_name(call)
        options = {
            key: code
            for key, defaults in _DEFAULTS.items()
            if key in arguments and (code := self.code_of([arguments[key]])) not in defaults
        }
        code = ", ".join(f"{key}: {value}" for key, value in options.items())
        if name in ("preg_match", "preg_match_all"):
            is_all = name == "preg_match_all"
            reads = [SPAN_ONLY] * is_all
            if "matches" in arguments:
                # PREG_SET_ORDER swaps the indexes, and unknown flags may include it.
                is_by_group = not is_all or options.get("flags") in (None, "PREG_OFFSET_CAPTURE")
                reads.append(self._groups_read(arguments, is_all) if is_by_group else ALL_GROUPS)
            mode = "finditer" if is_all else "search"
            usage = single_use(mode, merge_groups_read(reads), "offset" in options, arguments=code)
        elif name == "preg_grep":
            usage = single_use("search", ONLY_TESTED, call="grep", arguments=code)
        elif name == "preg_split":
            flags = set(re.findall(r"\w+", options.get("flags", "")))
            has_groups = flags - {"PREG_SPLIT_NO_EMPTY", "PREG_SPLIT_OFFSET_CAPTURE"}
            groups_read = ALL_GROUPS if has_groups else SPAN_ONLY
            usage = single_use("finditer", groups_read, call="split", arguments=code)
        else:
            usage = self._usage_of_replacement(name, arguments, options.get("limit"), code)
        return self.located(usage, call)

    def _usage_of_replacement(
        self, name: str, arguments: _Arguments, limit: str | None, code: str
    ) -> Usage:
        mode = "search" if limit == "'1'" else "finditer"
        kind = name.removeprefix("preg_")
        given = [arguments["replacement"]] if "replacement" in arguments else []
        template = self.value_or_none(given[0]) if given else ""
        groups_read = groups_in_template(template, _GROUP_REFERENCE)
        if callback := arguments.get("callback"):
            called, reads = self._callback(callback)
            groups_read = merge_groups_read([ALL_GROUPS, *reads])
            code = ", ".join(filter(None, [called, code]))
            return single_use(mode, groups_read, call=kind, arguments=code)
        if template is None or "count" in arguments or limit not in (None, "'1'"):
            code = ", ".join(filter(None, [self.code_of(given), code]))
            return single_use(mode, groups_read, call=kind, arguments=code)
        # `preg_filter` also shows whether there was a match.
        test = [single_use("search", ONLY_TESTED)] * (name == "preg_filter")
        return merge_usages([single_use(mode, groups_read, call=kind, template=template), *test])

    def _callback(self, callback: Node) -> tuple[str, list[GroupsRead]]:
        """Return the name of a callback, and the groups that it is seen to read.

        The rest of its body is not a part of the regex.
        """
        if callback.type not in _FUNCTION_LITERALS:
            words = re.findall(r"\w+", self.readable(callback))
            return ".".join(word for word in words if word != "array"), []
        parameter = field(next(iter(parts_of(field(callback, "parameters"))), None), "name")
        variable = parameter and self.variable(parameter)
        start, end = callback.byte_range
        reads = (
            read for read in (variable.reads if variable else ()) if start < read.start_byte < end
        )
        return "a function", list(map(self._groups_read_at, reads))

    def _groups_read(self, arguments: _Arguments, is_all: bool) -> GroupsRead:
        """Return what the code reads from the array that a call fills with the match."""
        matches = arguments["matches"]
        variable = self.variable(matches)
        if variable is None or variable.is_opaque:
            return ALL_GROUPS
        # A write such as `$m[1] .= "x"` reads the array too.
        updates = [write for write in variable.writes if write not in self._regions]
        reads = [
            self._groups_read_at(mention)
            for mention in (*variable.reads, *updates)
            if matches in self.writes_reaching(mention, variable)[0]
        ]
        # A top-level variable that this file does not read is probably read by another.
        reads += [ALL_GROUPS] * bool(variable.shared_names and not reads)
        groups_read = merge_groups_read(reads)
        # A group that took no part is "" if a later group did, and is missing otherwise.
        if groups_read.groups and not is_all:
            is_skipped = _may_skip_a_group(self.value_or_none(arguments["pattern"]))
            return merge_groups_read([groups_read, *[ALL_GROUPS] * is_skipped])
        return groups_read

    def _groups_read_at(self, mention: Node) -> GroupsRead:
        parent = mention.parent
        parts = parts_of(parent)
        if parent is None or parent.type != "subscript_expression" or parts[1:] in ([], [mention]):
            return ALL_GROUPS
        key = self.value_or_none(parts[1])
        if key is None or not re.fullmatch(r"0|[1-9][0-9]{0,3}|[a-zA-Z_]\w*", key):
            return ALL_GROUPS
        target = field(parent.parent, "left") if field(parent.parent, "right") == parent else None
        name = raw_text(target) if target and target.type == "variable_name" else ""
        return GroupsRead.by("text", [int(key) if key.isdecimal() else key], name)
