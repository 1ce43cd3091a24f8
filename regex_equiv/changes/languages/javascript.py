"""Find the patterns in a JavaScript or TypeScript file, or in a Vue or Svelte component."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property, partial
from importlib import import_module
from itertools import islice, takewhile
from os.path import splitext

from tree_sitter import Language, Node

from ..occurrences import FileScan, Occurrence, SourceFile, Unreadable
from ..uses import UNKNOWN_USAGE, Usage, merge_usages
from ..wrappers import Wrapper
from .components import Component, split_component
from .javascript_imports import exported_value, import_of, module_paths, value_of_key
from .javascript_uses import JavaScriptUses
from .javascript_values import arguments_of, is_freezing, is_regexp_call, method_name
from .parsed import field, parts_of, text_of
from .scopes import MAX_IMPORTED_BYTES
from .string_flow import cells_of

_EXPRESSION_SUFFIXES = (
    "_expression",
    "arguments",
    "template_string",
    "template_substitution",
    "array",
)
# The most levels of an expression that are searched for an enclosing call of RegExp.
_MAX_EXPRESSION_DEPTH = 64
# The longest chain of files that import a constant from each other.
_MAX_IMPORT_DEPTH = 4
_APPLIED_REGEXES = """
    (call_expression function: (member_expression object: (_) @regex property: (_) @_name)
        (#any-of? @_name "test" "exec"))
    (call_expression function: (member_expression property: (_) @_name)
        arguments: (arguments . [(identifier) (member_expression)] @regex)
        (#any-of? @_name "match" "matchAll" "search" "replace" "replaceAll" "split"))"""


def read(file: SourceFile) -> FileScan:
    """Return the patterns and the syntax errors in a file."""
    return _JavaScriptFile(file).scan()


@cache
def _grammar(kind: str) -> Language:
    """Return the tree-sitter grammar for "ts" or "tsx", or for JavaScript if `kind` is empty."""
    if not kind:
        return Language(import_module("tree_sitter_javascript").language())
    module = import_module("tree_sitter_typescript")
    return Language(module.language_tsx() if kind == "tsx" else module.language_typescript())


class _JavaScriptFile(JavaScriptUses):
    candidates = """(regex) @literal (new_expression) @new
        (call_expression function: (identifier) @_name (#eq? @_name "RegExp")) @call
        (call_expression function: (member_expression property: (_) @_name)
            (#any-of? @_name "RegExp" "match" "matchAll" "search")) @call"""
    string_values = """
        (variable_declarator value: [(string) (template_string) (binary_expression)
            (call_expression arguments: (template_string))] @value)
        (assignment_expression right: [(string) (template_string) (binary_expression)] @value)
        (pair value: [(string) (template_string) (binary_expression)] @value)
        (arguments (string) @value)
        (array (string) @value)"""

    def __init__(self, file: SourceFile, importers: tuple[str, ...] = ()) -> None:
        extension = splitext(file.path)[1][1:].lower()
        self._component = (
            split_component(file.data)
            if extension in ("vue", "svelte")
            else Component(file.data, extension)
        )
        kind = self._component.extension
        grammar = _grammar("tsx" if kind == "tsx" else "ts" * (kind in ("ts", "mts", "cts")))
        super().__init__(grammar, self._component.script, file.wrappers)
        self._file = file
        self._importers = (*importers, file.path)
        self._modules: dict[str, _JavaScriptFile | None] = {}

    def occurrences(self) -> list[Occurrence]:
        return [*super().occurrences(), *self._imported_regexes(), *self._component.markup_patterns]

    def _imported_regexes(self) -> Iterator[Occurrence]:
        """Yield the regexes of other files that this file applies, so that calls are compared."""
        places: defaultdict[tuple[str, ...], list[Node]] = defaultdict(list)
        for place in self.run_query(_APPLIED_REGEXES) if self._is_module else ():
            node, keys = self.origin(place), list[str]()
            while not (found := import_of(self, node))[0] and node.type == "member_expression":
                keys.insert(0, text_of(field(node, "property")))
                node = field(node, "object") or self.root
            if found[0]:
                places[*found, *keys].append(place)
        for (specifier, name, *keys), calls in places.items():
            module = self._module(specifier)
            if module is None or not (regex := module._exported_regex(name, keys)):
                continue
            usages = [self.located(self.usage_at(each, regex[1], True), each) for each in calls]
            # The file that defines the regex may use it in other ways.
            use = partial(merge_usages, [*usages, UNKNOWN_USAGE])
            occurrence = self.occurrence(calls[0], partial(tuple[str, str], regex), use)
            yield replace(occurrence, name=".".join([name, *keys]), companions="")

    def _exported_regex(self, name: str, keys: list[str]) -> tuple[str, str] | None:
        """Return the text and flags of the regex at the path `keys` in the export `name`."""
        node = exported_value(self, name)
        for key in keys:
            node = node and self.origin(node)
            if node is not None and is_freezing(node):
                node = next(iter(arguments_of(node)), None)
            node = node and value_of_key(node, key)
        with suppress(Unreadable, RecursionError):
            return self.source_and_flags(self.origin(node)) if node else None
        return None

    def occurrence_at(self, node: Node) -> Occurrence | None:
        if method_name(node) in ("match", "matchAll", "search"):
            return self._string_argument(node)
        if (node.type != "regex" and not is_regexp_call(node)) or self._is_part_of_another(node):
            return None

        def use() -> Usage:
            return self.usage_of_pattern(node, occurrence.flags)

        arguments = arguments_of(node)
        if arguments and not self.is_compiled(arguments[0]):
            occurrence = self.text_occurrence(node, use, *arguments[:2])
        else:
            occurrence = self.occurrence(node, partial(self.source_and_flags, node), use)
        return occurrence

    def _string_argument(self, call: Node) -> Occurrence | None:
        """Return the pattern of a call such as `text.match("a+")`, which compiles its string."""
        arguments = arguments_of(call)
        if len(arguments) != 1 or not self.has_text(arguments[0]):
            return None
        # Many other classes have methods with these names.
        is_async = (call.parent and call.parent.type == "await_expression") or text_of(
            field(call.parent, "property")
        ) in ("then", "catch")
        if is_async or not self.may_be_called_on_string(call):
            return None
        pattern, flags = arguments[0], "g" * (method_name(call) == "matchAll")
        usage = self.located(self.usage_at(pattern, flags, is_stored=False), call)
        return self.text_occurrence(pattern, lambda: usage, pattern)

    def _is_part_of_another(self, node: Node) -> bool:
        """Return True if `node` only supplies text to an enclosing, readable `RegExp(…)` call."""
        enclosing = takewhile(
            lambda outer: outer.type.endswith(_EXPRESSION_SUFFIXES),
            islice(self.enclosing(node), _MAX_EXPRESSION_DEPTH),
        )
        with suppress(Unreadable):
            return any(
                is_regexp_call(outer) and self.source_and_flags(outer) for outer in enclosing
            )
        return False

    def row_of(self, cell: Node) -> list[Node]:
        row = cell.parent
        if row is not None and row.type == "pair":
            row = row.parent
        if row is None or row.type not in ("array", "object") or row.parent is None:
            return []
        return cells_of(row) if row.parent.type == "array" else []

    def wrapper_arguments(self, wrapper: Wrapper, name: Node) -> Iterator[tuple[Node, Node | None]]:
        callee = name.parent if field(name.parent, "property") == name else name
        call = callee and callee.parent
        is_called = callee in (field(call, "function"), field(call, "constructor"))
        if not is_called or not wrapper.is_called_by("".join(text_of(callee).split())):
            return
        arguments = arguments_of(call)
        keywords = {
            text_of(field(item, "key") or item).strip("'\""): field(item, "value") or item
            for argument in arguments
            if argument.type == "object"
            for item in parts_of(argument)
        }
        pattern = keywords.get(wrapper.keyword)
        if pattern is None and wrapper.argument in range(len(arguments)):
            pattern = arguments[wrapper.argument or 0]
        if pattern is not None:
            yield pattern, keywords.get(wrapper.flags)

    def is_exported(self, declaration: Node) -> bool:
        return text_of(declaration) in self._component.markup_words or any(
            outer.type == "export_statement" for outer in islice(self.enclosing(declaration), 3)
        )

    def shared_names(self, declarations: list[Node]) -> list[str]:
        # The top-level variables of a script, unlike those of a module, are visible to others.
        names = [text_of(each) for each in declarations if self.scope_of(each) == self.root]
        return [] if not names or self._is_module else names

    @cached_property
    def _is_module(self) -> bool:
        return any(
            statement.type.endswith("port_statement") for statement in self.root.named_children
        ) or any(map(self.mentions, ("require", "exports")))

    def definition(self, name: Node) -> Node | None:
        value = super().definition(name)
        if value is None or text_of(name) not in self._component.markup_words:
            return value
        # The markup of a component can assign to a variable.
        statement = value.parent and value.parent.parent
        return value if text_of(field(statement, "kind")) == "const" else None

    def literal(self, node: Node) -> str | None:
        if (text := super().literal(node)) is not None:
            return text
        specifier, name = import_of(self, node)
        module = self._module(specifier)
        return module.value_or_none(exported_value(module, name)) if module else None

    def _module(self, specifier: str) -> "_JavaScriptFile | None":
        """Return the file that a relative import refers to, or None if it cannot be followed."""
        is_relative = specifier.startswith(("./", "../"))
        if (
            is_relative
            and specifier not in self._modules
            and len(self._importers) <= _MAX_IMPORT_DEPTH
        ):
            self._modules[specifier] = None
            for path in module_paths(self._file.path, specifier):
                if (data := self._file.read_other(path)) is not None:
                    if path not in self._importers and len(data) <= MAX_IMPORTED_BYTES:
                        file = self._file._replace(path=path, data=data)
                        self._modules[specifier] = _JavaScriptFile(file, self._importers)
                    break
        return self._modules.get(specifier)
