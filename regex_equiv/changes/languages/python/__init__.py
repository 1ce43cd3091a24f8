"""Find the patterns in a Python file, and how the code uses them."""

import ast
import gc
import io
import re
import tokenize
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from typing import Any, NamedTuple

from ....dialects.python.flags import FLAG_BITS
from ...occurrences import (
    ACCEPT_MARKER,
    FileScan,
    Occurrence,
    SourceFile,
    Unreadable,
    acceptance_lines,
    acceptances_within,
)
from ...resemblance import looks_like_regex_code
from ...uses import UNKNOWN_TEXT_USAGE, Usage, merge_usages, single_use
from .alternatives import each_value
from .imports import Modules
from .loose import loose_patterns, patterns_among
from .matches import with_group_count
from .names import Names
from .pieces import Splitter
from .sources import Sources
from .syntax import parse
from .tables import companions_of, lexer_rules
from .text_uses import TextUses
from .uses import FLAGS_ARGUMENT_INDEX, UsageFinder, argument
from .values import Compiled, group_count
from .wrappers import WrapperCall, wrapper_calls

_WRONG_TYPE = "it is not text, or its flags are not those of re"
_FLAG_BITS = {letter: int(bit) for letter, bit in FLAG_BITS.items()}
_PATTERN_CODE = (
    r"\bre\.|(?i:regex|pattern|_re\b)|\bre_path\b|\bmatch *="
    r"|\.(?:(?:full)?match|search|subn?|find(?:all|iter)|group)\("
)


def read(file: SourceFile) -> FileScan:
    """Return the patterns in a Python file. Raise Unreadable if the file does not parse."""
    with _garbage_collector_paused():
        return _scan(file)


def _scan(file: SourceFile) -> FileScan:
    """Return a scan that does not refer to the tree, so that the tree can be freed."""
    tree, syntax_errors = parse(file.data, partial(_may_hide_pattern, file))
    return FileScan(_PythonFile(file, tree).occurrences(), syntax_errors)


@contextmanager
def _garbage_collector_paused() -> Iterator[None]:
    """Pause the collector, which would double the time by scanning a growing tree many times."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _may_hide_pattern(file: SourceFile, code: str) -> bool:
    """Return True if `code`, which does not parse, seems to have a pattern or a use of one."""
    return (
        bool(re.search(_PATTERN_CODE, code))
        or any(wrapper.name.rpartition(".")[2] in code for wrapper in file.wrappers)
        or any(map(looks_like_regex_code, code.split("\n")))
    )


def _acceptances(data: bytes) -> dict[int, str]:
    """Return the file's acceptance comments, keyed by the line that each applies to."""
    if ACCEPT_MARKER.encode() in data:
        with suppress(tokenize.TokenError, SyntaxError, ValueError):
            return acceptance_lines(
                (token.start[0], token.string, token.line.lstrip().startswith("#"))
                for token in tokenize.tokenize(io.BytesIO(data).readline)
                if token.type == tokenize.COMMENT
            )
    return {}


def _unknown_text_usage() -> Usage:
    return UNKNOWN_TEXT_USAGE


def _given(usage: Usage) -> Usage:
    return usage


def _lines_of(node: ast.AST) -> tuple[int, int]:
    return getattr(node, "lineno", 0), getattr(node, "end_lineno", 0)


def _group_count(occurrence: Occurrence) -> int | None:
    bits = sum(map(_FLAG_BITS.__getitem__, occurrence.flags))
    return None if occurrence.unreadable else group_count(occurrence.source, bits)


def _flag_letters(bits: object) -> str:
    if not isinstance(bits, int):
        raise Unreadable(_WRONG_TYPE)
    return "".join(letter for letter, bit in _FLAG_BITS.items() if bits & bit) if bits else ""


class _Site(NamedTuple):
    """A place where the code passes a pattern to something that applies it."""

    pattern: ast.expr
    flags: ast.expr | None
    use: Callable[[], Usage]
    assumption: str = ""
    takes_lists: bool = False
    is_regex_package: bool = False


class _PythonFile:
    def __init__(self, file: SourceFile, tree: ast.Module) -> None:
        self._wrappers = file.wrappers
        self._acceptances = _acceptances(file.data)
        self._names = Names(tree)
        self._values = Modules(file.read_other).values_of(file.path, self._names)
        self._sources = Sources(self._names, self._values)
        self._splitter = Splitter(self._names, self._values, self._sources)
        self._usage_finder = UsageFinder(self._names, self._values)
        self._sites = list(self._find_sites())
        self._site_usages: dict[_Site, Usage] = {}
        self._imported: dict[str, ast.expr] = {}
        self._opaque_parts: dict[str, tuple[ast.expr | None, list[ast.expr]]] = {}
        """For each set of flags: an expression for it, and the unknown parts of its patterns."""
        self._found: dict[tuple[ast.expr, str], Occurrence] = {}
        self._uses: dict[Occurrence, list[tuple[_Site, ast.expr]]] = {}

    def occurrences(self) -> list[Occurrence]:
        """Return the patterns that the file applies, and the strings that seem to be patterns."""
        names = self._names
        for site in self._sites:
            for expression in each_value(names, site.pattern, site.takes_lists):
                self._add(site, expression)
        uses = [use for uses in self._uses.values() for use in uses]
        for site, expression in uses:
            if isinstance(expression, ast.Constant):
                continue
            for part in self._text_uses.escaping_parts(expression):
                self._add(_Site(part, site.flags, _unknown_text_usage), part)
        for flags, opaque_parts in list(self._opaque_parts.values()):
            for text in patterns_among(self._values, self._sources.of(*opaque_parts)):
                self._add(_Site(text, flags, _unknown_text_usage), text)
        known = self._sources.of(*(expression for _, expression in uses))
        for text in loose_patterns(names, self._values, known):
            assumption = "it is compiled elsewhere; no flags were assumed"
            self._add(_Site(text, None, _unknown_text_usage, assumption), text)
        for occurrence, uses in self._uses.items():
            occurrence.use = partial(_given, self._usage(occurrence))
            parts = (part for site, value in uses for part in (value, site.flags) if part)
            sources = self._sources.of(*map(names.origin, parts))
            occurrence.line_ranges = tuple(dict.fromkeys(filter(all, map(_lines_of, sources))))
            if self._acceptances:
                ranges = [*occurrence.line_ranges, *self._call_lines(uses)]
                occurrence.acceptances = acceptances_within(self._acceptances, ranges)
        return list(self._uses)

    def _find_sites(self) -> Iterator[_Site]:
        """Yield the calls of `re`, of imported patterns and of wrappers, and lexer rules."""
        names = self._names
        for call in names.of_type[ast.Call]:
            assert isinstance(call, ast.Call)
            module, _, function = names.qualified_name(call.func).rpartition(".")
            is_regex_call = module in ("re", "regex") and function in FLAGS_ARGUMENT_INDEX
            if is_regex_call and (pattern := argument(call, 0, "pattern")):
                flags = argument(call, FLAGS_ARGUMENT_INDEX[function], "flags")
                use = partial(self._usage_finder.usage_of_call, call, function)
                yield _Site(pattern, flags, use, is_regex_package=module != "re")
            elif (
                module
                and function in FLAGS_ARGUMENT_INDEX
                and isinstance(call.func, ast.Attribute)
                and isinstance(self._values.value_or_none(call.func.value), Compiled)
            ):
                use = partial(self._usage_finder.usage_of_call, call, function, 0)
                yield _Site(call.func.value, None, use)
        for found in wrapper_calls(names, self._wrappers):
            flags, known = found.option(found.known.wrapper.flags), found.known
            usage = partial(self._usage_of_wrapper, found)
            yield _Site(found.pattern, flags, usage, known.assumption, known.takes_lists)
        for rule in lexer_rules(names):
            usage = partial(single_use, "match", rule.groups_read, True)
            yield _Site(rule.pattern, rule.flags, usage, rule.assumption)

    def _usage_of_wrapper(self, found: WrapperCall) -> Usage:
        usage = found.usage(self._values.value_or_none(found.pattern))
        return usage.at(self._names.enclosing_function(found.call), found.call.lineno)

    @cached_property
    def _text_uses(self) -> TextUses:
        patterns = (site.pattern for site in self._sites)
        return TextUses(self._names, self._values, self._sources, patterns)

    def _usage(self, occurrence: Occurrence) -> Usage:
        """Return the usage of a recorded pattern, including what else is done with its text."""
        usages = []
        for site, expression in self._uses[occurrence]:
            if site not in self._site_usages:
                self._site_usages[site] = site.use()
            usages.append(self._site_usages[site])
            if not occurrence.unreadable and not isinstance(site.pattern, ast.Constant):
                route = self._sources.loads_in(self._names.steps_to_origin(site.pattern))
                usages.append(self._text_uses.usage_of(expression, route))
        return with_group_count(merge_usages(usages), partial(_group_count, occurrence))

    def _add(self, site: _Site, expression: ast.expr) -> None:
        """Record a pattern, or one more use of a pattern that is already recorded with its flags.

        A pattern that this file has already compiled is skipped: its `re.compile` call counts.
        """
        names = self._names
        node, name, letters, unreadable = names.origin(expression), "", None, ""
        source: Any = None
        if isinstance(node, ast.Call) and names.qualified_name(node.func) == "re.compile":
            return
        try:
            bits = 0 if site.flags is None else self._values.evaluate(site.flags)
            if site.is_regex_package:
                raise Unreadable("the regex package has a syntax of its own")
            letters = _flag_letters(bits)
        except Unreadable as error:
            unreadable = str(error)
        try:
            source = self._values.evaluate(expression)
            if isinstance(source, Compiled):
                if not (imported := names.qualified_name(expression)):
                    return
                node, name = self._imported.setdefault(imported, node), imported.split(".")[-1]
                letters, source = _flag_letters(source.flags), source.pattern
            if not isinstance(source, str | bytes):
                raise Unreadable(_WRONG_TYPE)
        except Unreadable as error:
            unreadable = str(error)
        if unreadable:
            # Each set of flags makes another pattern, although neither can be read.
            key = node, "?" + (ast.unparse(site.flags) if site.flags else "")
        else:
            key = node, letters or ""
        if key not in self._found:
            occurrence = self._found[key] = Occurrence(
                node.lineno,
                name or self._name_of(node),
                "" if unreadable else source,
                letters or "",
                _unknown_text_usage,
                unreadable=unreadable,
                assumption=site.assumption,
                companions=companions_of(names, node),
            )
            if unreadable:
                self._describe_unreadable(
                    occurrence, expression, site, are_flags_known=letters is not None
                )
            self._uses[occurrence] = []
        self._uses[self._found[key]].append((site, expression))

    def _describe_unreadable(
        self, occurrence: Occurrence, pattern: ast.expr, site: _Site, are_flags_known: bool
    ) -> None:
        """Give an occurrence the code that it is built from, and its pieces if it can have them."""
        node = self._names.origin(pattern)
        parts = [node] if are_flags_known or not site.flags else [node, site.flags]
        code = [text for part in parts for text in (ast.unparse(part), self._sources.origin(part))]
        occurrence.source = "; ".join(filter(None, code))
        if are_flags_known:
            occurrence.pieces, opaque_parts = self._splitter.split(pattern)
            self._opaque_parts.setdefault(occurrence.flags, (site.flags, []))[1].extend(
                opaque_parts
            )

    def _call_lines(self, uses: list[tuple[_Site, ast.expr]]) -> Iterator[tuple[int, int]]:
        """Yield the lines of the call, rule or statement around each use, but not of a table."""
        for _, expression in uses:
            yield _lines_of(expression)
            parent = self._names.parents[expression]
            if not isinstance(parent, ast.List | ast.Dict | ast.Set | ast.arguments):
                yield _lines_of(parent)

    def _name_of(self, node: ast.AST) -> str:
        """Return the dotted name of the classes, functions, variables and keys around `node`."""
        labels = []
        for outer in self._names.ancestors(node):
            if isinstance(outer, ast.Assign | ast.AnnAssign):
                target = outer.targets[0] if isinstance(outer, ast.Assign) else outer.target
                labels.append(target.id if isinstance(target, ast.Name) else ast.unparse(target))
            elif isinstance(outer, ast.Dict) and node in self._names.keys(outer):
                key = self._names.keys(outer)[node]
                labels.append(str(key.value) if isinstance(key, ast.Constant) else "")
            elif isinstance(outer, ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef):
                labels.append(outer.name)
            node = outer
        return ".".join(filter(None, reversed(labels)))
