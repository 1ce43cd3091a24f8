"""Find the patterns in a Python file, and how the code uses them."""

import ast
import gc
import io
import re
import tokenize
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, cached_property, partial
from typing import NamedTuple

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
from .loose import loose_patterns
from .names import Names
from .pieces import pieces_of
from .sources import Sources
from .syntax import parse
from .tables import companions_of, lexer_rules
from .text_uses import TextUses
from .uses import FLAGS_ARGUMENT_INDEX, UsageFinder, argument
from .values import Compiled
from .wrappers import WrapperCall, wrapper_calls

_WRONG_TYPE = "it is not text, or its flags are not those of re"
_PATTERN_CODE = (
    r"\bre\.|(?i:regex|pattern|_re\b)|\bre_path\b|\bmatch *="
    r"|\.(?:(?:full)?match|search|subn?|find(?:all|iter)|group)\("
)


def read(file: SourceFile) -> FileScan:
    """Return the patterns in a Python file. Raise Unreadable if the file does not parse."""
    with _garbage_collector_paused():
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
        self._sources = Sources(self._names)
        self._usage_finder = UsageFinder(self._names, self._values)
        self._sites = list(self._find_sites())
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
            for part in self._text_uses.escaping_parts(expression):
                self._add(_Site(part, site.flags, lambda: UNKNOWN_TEXT_USAGE), part)
        known = self._sources.of(*(expression for _, expression in uses))
        for text in loose_patterns(names, self._values, known):
            assumption = "it is compiled elsewhere; no flags were assumed"
            self._add(_Site(text, None, lambda: UNKNOWN_TEXT_USAGE, assumption), text)
        for occurrence, uses in self._uses.items():
            ranges = (span for _, expression in uses for span in self._line_ranges(expression))
            occurrence.line_ranges = tuple(dict.fromkeys(ranges))
            occurrence.acceptances = acceptances_within(self._acceptances, occurrence.line_ranges)
        return list(self._uses)

    def _find_sites(self) -> Iterator[_Site]:
        """Yield the calls of `re`, the calls of wrappers, and the rules of lexers."""
        names = self._names
        for call in names.of_type[ast.Call]:
            assert isinstance(call, ast.Call)
            module, _, function = names.qualified_name(call.func).rpartition(".")
            is_regex_call = module in ("re", "regex") and function in FLAGS_ARGUMENT_INDEX
            if is_regex_call and (pattern := argument(call, 0, "pattern")):
                flags = argument(call, FLAGS_ARGUMENT_INDEX[function], "flags")
                use = cache(partial(self._usage_finder.usage_of_call, call, function))
                yield _Site(pattern, flags, use, is_regex_package=module != "re")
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

    def _usage(self, key: tuple[ast.expr, str]) -> Usage:
        """Return the usage of a recorded pattern, including what else is done with its text."""
        occurrence = self._found[key]
        usages = [site.use() for site, _ in self._uses[occurrence]]
        for site, expression in () if occurrence.unreadable else self._uses[occurrence]:
            route = self._sources.loads_in(self._names.steps_to_origin(site.pattern))
            usages.append(self._text_uses.usage_of(expression, route))
        return merge_usages(usages)

    def _add(self, site: _Site, expression: ast.expr) -> None:
        """Record a pattern, or one more use of a pattern that is already recorded with its flags.

        An expression that is an already compiled pattern is skipped: its `re.compile` call counts.
        """
        names = self._names
        node, source, letters, unreadable = names.origin(expression), None, None, ""
        if isinstance(node, ast.Call) and names.qualified_name(node.func) == "re.compile":
            return
        try:
            letters = self._flag_letters(site)
        except Unreadable as error:
            unreadable = str(error)
        try:
            source = self._values.evaluate(expression)
            if isinstance(source, Compiled) and not names.qualified_name(expression):
                return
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
            if unreadable:
                source = "; ".join(self._sources.code_of(*filter(None, (node, site.flags))))
            assert source is not None
            occurrence = self._found[key] = Occurrence(
                node.lineno,
                self._name_of(node),
                source,
                letters or "",
                partial(self._usage, key),
                unreadable=unreadable,
                assumption=site.assumption,
                companions=companions_of(names, node),
            )
            if unreadable and letters is not None:
                occurrence.pieces = pieces_of(names, self._values, self._sources, node)
            self._uses[occurrence] = []
        self._uses[self._found[key]].append((site, expression))

    def _flag_letters(self, site: _Site) -> str:
        bits = 0 if site.flags is None else self._values.evaluate(site.flags)
        if not isinstance(bits, int):
            raise Unreadable(_WRONG_TYPE)
        if site.is_regex_package:
            raise Unreadable("the regex package has a syntax of its own")
        return "".join(letter for letter, bit in FLAG_BITS.items() if bits & bit)

    def _line_ranges(self, node: ast.expr) -> tuple[tuple[int, int], ...]:
        """Return the lines of a pattern, of its constants, and of its call or rule."""
        # The enclosing call or rule may span more lines. A whole enclosing table does not count.
        parts = [self._names.parents[node], *self._sources.of(node)]
        spans = [(getattr(part, "lineno", 0), getattr(part, "end_lineno", 0)) for part in parts]
        is_table = isinstance(parts[0], ast.List | ast.Dict | ast.Set | ast.arguments)
        return tuple(spans[is_table:])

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
