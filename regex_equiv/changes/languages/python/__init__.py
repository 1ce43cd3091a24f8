"""The patterns in a Python file."""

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
    ACCEPTANCE,
    HIDDEN,
    Findings,
    Occurrence,
    Unreadable,
    Use,
    acceptance_lines,
    accepting,
    merged,
    use_of,
)
from .names import Names
from .tables import lexer_rules, looped_over
from .uses import FLAGS_AT, Uses, argument
from .values import Compiled, Values

_NAME_OF_A_PATTERN = r"(?i)(?:^|_)(?:re|regexp?)(?:_|$)"


def read(data: bytes, _path: str) -> Findings:
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(data)
    except SyntaxError as error:
        raise Unreadable(f"line {error.lineno or 1} is not Python 3: {error.msg}") from None
    except (ValueError, MemoryError) as error:
        raise Unreadable(f"it is not Python: {error}") from None
    return Findings(_File(tree, _acceptances(data)).occurrences())


def _acceptances(data: bytes) -> dict[int, str]:
    if ACCEPTANCE.encode() in data:
        with suppress(tokenize.TokenError, SyntaxError, ValueError):
            return acceptance_lines(
                (token.start[0], token.string, token.line.lstrip().startswith("#"))
                for token in tokenize.tokenize(io.BytesIO(data).readline)
                if token.type == tokenize.COMMENT
            )
    return {}


class _File:
    def __init__(self, tree: ast.Module, acceptances: dict[int, str]) -> None:
        self._acceptances = acceptances
        self._names = Names(tree)
        self._values = Values(self._names)
        self._uses = Uses(self._names, self._values)
        self._found: dict[tuple[ast.expr, str], tuple[Occurrence, list[Callable[[], Use]]]] = {}

    def occurrences(self) -> list[Occurrence]:
        names = self._names
        for call in names.of_type[ast.Call]:
            assert isinstance(call, ast.Call)
            module, _, function = names.qualified(call.func).rpartition(".")
            if module in ("re", "regex") and function in FLAGS_AT:
                pattern = argument(call, 0, "pattern")
                flags = argument(call, FLAGS_AT[function], "flags")
                use = partial(self._uses.of_call, call, function)
                for own in [] if pattern is None else looped_over(names, pattern) or [pattern]:
                    self._add(own, flags, use, is_foreign=module != "re")
        for rule in lexer_rules(names):
            use = partial(use_of, "match", rule.reads, True)
            self._add(rule.pattern, rule.flags, use, rule.assumption)
        for value in list(self._named_like_patterns()):
            assumption = "it is compiled elsewhere; no flags were assumed"
            self._add(value, None, lambda: HIDDEN, assumption)
        return [occurrence for occurrence, _ in self._found.values()]

    def _named_like_patterns(self) -> Iterator[ast.expr]:
        """Text such as EMAIL_RE = "…" that is no part of any pattern found."""
        parts = None
        for statement in self._names.of_type[ast.Assign]:
            assert isinstance(statement, ast.Assign)
            target = statement.targets[0]
            name = getattr(target, "id", getattr(target, "attr", ""))
            if re.search(_NAME_OF_A_PATTERN, name):
                if parts is None:
                    parts = {own for node, _ in self._found for own in self._values.sources(node)}
                is_text = isinstance(self._values.maybe(statement.value), str | bytes)
                if is_text and statement.value not in parts:
                    yield statement.value

    def _add(
        self,
        written: ast.expr,
        flags: ast.expr | None,
        use: Callable[[], Use],
        assumption: str = "",
        is_foreign: bool = False,
    ) -> None:
        node, unreadable = self._names.origin(written), ""
        try:
            source = self._values.of(written)
            if isinstance(source, Compiled):
                return
            bits = 0 if flags is None else self._values.of(flags)
            if not isinstance(source, str | bytes) or not isinstance(bits, int):
                raise Unreadable("it is not text, or its flags are not those of re")
            if is_foreign:
                raise Unreadable("the regex package has a syntax of its own")
            letters = "".join(letter for letter, bit in FLAG_BITS.items() if bits & bit)
        except Unreadable as error:
            if isinstance(node, ast.Call) and self._names.qualified(node.func) == "re.compile":
                return
            parts = [own for root in (node, flags) if root for own in self._sources(root)]
            source, letters, unreadable = "; ".join(map(ast.unparse, parts)), "", str(error)
        if (node, letters) not in self._found:
            uses: list[Callable[[], Use]] = []
            occurrence = Occurrence(
                node.lineno,
                self._name_of(node),
                source,
                letters,
                lambda: merged(own() for own in uses),
                unreadable=unreadable,
                assumption=assumption,
            )
            self._found[node, letters] = occurrence, uses
        occurrence, uses = self._found[node, letters]
        uses.append(use)
        occurrence.acceptances += self._accepting(written)

    def _sources(self, node: ast.expr) -> list[ast.AST]:
        return self._values.sources(node) if node in self._names.parents else [node]

    def _accepting(self, node: ast.expr) -> tuple[str, ...]:
        if not self._acceptances:
            return ()
        # The call or the rule around it may go on to other lines.
        parts = [self._names.parents[node], *self._sources(node)]
        spans = [(getattr(own, "lineno", 0), getattr(own, "end_lineno", 0)) for own in parts]
        is_table = isinstance(parts[0], ast.List | ast.Dict | ast.Set)
        return accepting(self._acceptances, spans[is_table:])

    def _name_of(self, node: ast.AST) -> str:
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
