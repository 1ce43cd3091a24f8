"""Find the patterns in a Python file, and how the code uses them."""

import ast
import io
import re
import tokenize
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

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
from ...uses import UNKNOWN_TEXT_USAGE, Usage, merge_usages, single_use
from .names import Names
from .tables import lexer_rules, loop_values
from .uses import FLAGS_ARGUMENT_INDEX, UsageFinder, argument
from .values import Compiled, Values

_PATTERN_LIKE_NAME = r"(?i)(?:^|_)(?:re|regexp?)(?:_|$)"


def read(file: SourceFile) -> FileScan:
    """Return the patterns in a Python file. Raise Unreadable if the file does not parse."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(file.data)
    except SyntaxError as error:
        raise Unreadable(f"line {error.lineno or 1} is not Python 3: {error.msg}") from None
    except (ValueError, MemoryError) as error:
        raise Unreadable(f"it is not Python: {error}") from None
    return FileScan(_PythonFile(tree, _acceptances(file.data)).occurrences())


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


class _PythonFile:
    def __init__(self, tree: ast.Module, acceptances: dict[int, str]) -> None:
        self._acceptances = acceptances
        self._names = Names(tree)
        self._values = Values(self._names)
        self._usage_finder = UsageFinder(self._names, self._values)
        self._occurrences: dict[
            tuple[ast.expr, str], tuple[Occurrence, list[Callable[[], Usage]]]
        ] = {}

    def occurrences(self) -> list[Occurrence]:
        """Return the patterns in calls of `re`, lexer rules and strings named like patterns."""
        names = self._names
        for call in names.of_type[ast.Call]:
            assert isinstance(call, ast.Call)
            module, _, function = names.qualified_name(call.func).rpartition(".")
            if module in ("re", "regex") and function in FLAGS_ARGUMENT_INDEX:
                pattern = argument(call, 0, "pattern")
                flags = argument(call, FLAGS_ARGUMENT_INDEX[function], "flags")
                use = partial(self._usage_finder.usage_of_call, call, function)
                for expression in (
                    [] if pattern is None else loop_values(names, pattern) or [pattern]
                ):
                    self._add(expression, flags, use, is_regex_package=module != "re")
        for rule in lexer_rules(names):
            use = partial(single_use, "match", rule.groups_read, True)
            self._add(rule.pattern, rule.flags, use, rule.assumption)
        for value in list(self._named_like_patterns()):
            assumption = "it is compiled elsewhere; no flags were assumed"
            self._add(value, None, lambda: UNKNOWN_TEXT_USAGE, assumption)
        return [occurrence for occurrence, _ in self._occurrences.values()]

    def _named_like_patterns(self) -> Iterator[ast.expr]:
        """Yield the strings with a name such as EMAIL_RE that are not part of a pattern found."""
        known_sources = None
        for statement in self._names.of_type[ast.Assign]:
            assert isinstance(statement, ast.Assign)
            target = statement.targets[0]
            name = getattr(target, "id", getattr(target, "attr", ""))
            if re.search(_PATTERN_LIKE_NAME, name):
                if known_sources is None:
                    known_sources = {
                        source
                        for node, _ in self._occurrences
                        for source in self._values.sources(node)
                    }
                is_text = isinstance(self._values.value_or_none(statement.value), str | bytes)
                if is_text and statement.value not in known_sources:
                    yield statement.value

    def _add(
        self,
        expression: ast.expr,
        flags: ast.expr | None,
        use: Callable[[], Usage],
        assumption: str = "",
        is_regex_package: bool = False,
    ) -> None:
        """Record a pattern, or one more use of a pattern that is already recorded with its flags.

        An expression that is an already compiled pattern is skipped: its `re.compile` call counts.
        """
        node, unreadable = self._names.origin(expression), ""
        try:
            source = self._values.evaluate(expression)
            if isinstance(source, Compiled):
                return
            bits = 0 if flags is None else self._values.evaluate(flags)
            if not isinstance(source, str | bytes) or not isinstance(bits, int):
                raise Unreadable("it is not text, or its flags are not those of re")
            if is_regex_package:
                raise Unreadable("the regex package has a syntax of its own")
            letters = "".join(letter for letter, bit in FLAG_BITS.items() if bits & bit)
        except Unreadable as error:
            if isinstance(node, ast.Call) and self._names.qualified_name(node.func) == "re.compile":
                return
            parts = [part for root in (node, flags) if root for part in self._sources(root)]
            source, letters, unreadable = "; ".join(map(ast.unparse, parts)), "", str(error)
        if (node, letters) not in self._occurrences:
            usage_finders: list[Callable[[], Usage]] = []
            occurrence = Occurrence(
                node.lineno,
                self._name_of(node),
                source,
                letters,
                lambda: merge_usages(find_usage() for find_usage in usage_finders),
                unreadable=unreadable,
                assumption=assumption,
            )
            self._occurrences[node, letters] = occurrence, usage_finders
        occurrence, usage_finders = self._occurrences[node, letters]
        usage_finders.append(use)
        line_ranges = self._line_ranges(expression)
        occurrence.line_ranges += line_ranges
        occurrence.acceptances += acceptances_within(self._acceptances, line_ranges)

    def _sources(self, node: ast.expr) -> list[ast.AST]:
        return self._values.sources(node) if node in self._names.parents else [node]

    def _line_ranges(self, node: ast.expr) -> tuple[tuple[int, int], ...]:
        """Return the lines of a pattern, of its constants, and of its call or rule."""
        # The enclosing call or rule may span more lines. A whole enclosing table does not count.
        parts = [self._names.parents[node], *self._sources(node)]
        spans = [(getattr(part, "lineno", 0), getattr(part, "end_lineno", 0)) for part in parts]
        is_table = isinstance(parts[0], ast.List | ast.Dict | ast.Set)
        return tuple(spans[is_table:])

    def _name_of(self, node: ast.AST) -> str:
        """Return the dotted name of the classes, functions, variables and keys around `node`."""
        labels = []
        for outer in self._names.ancestors(node):
            if isinstance(outer, ast.Assign | ast.AnnAssign):
                target = outer.targets[0] if isinstance(outer, ast.Assign) else outer.target
                labels.append(target.id if isinstance(target, ast.Name) else ast.unparse(target))
            elif isinstance(outer, ast.Dict) and node in outer.values:
                key = outer.keys[list[ast.AST](outer.values).index(node)]
                labels.append(str(key.value) if isinstance(key, ast.Constant) else "")
            elif isinstance(outer, ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef):
                labels.append(outer.name)
            node = outer
        return ".".join(filter(None, reversed(labels)))
