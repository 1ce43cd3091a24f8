"""Find the strings that seem to be patterns, although the file does not show them being used."""

import ast
import re
from collections.abc import Iterator

from ....text import as_text
from ...resemblance import is_named_like_pattern, looks_like_regex, seems_to_be_regex
from .functions import last_name
from .names import MUTATORS, Names
from .values import Values, is_regex

# The attribute in which each extractor of youtube-dl and yt-dlp keeps its pattern.
_EXTRACTOR_PATTERN = "_VALID_URL"
_OPERATOR = re.compile(r"[\w)\].][*+?|]|\[.+\]|\\\w|\(\?")
_COLLECTORS = {*MUTATORS, "dict", "list", "tuple", "sorted", "join", "OrderedDict"}


def loose_patterns(names: Names, values: Values, known: list[ast.AST]) -> Iterator[ast.expr]:
    """Yield each valid regex outside the `known` code that looks like one or is named like one."""
    seen = set(known)
    seen.update(*(ast.walk(each) for each in known if not isinstance(each, ast.Constant)))
    for candidate in (*_named_like_patterns(names, values), *_written_like_patterns(names)):
        if candidate not in seen and names.origin(candidate) not in seen:
            seen.add(candidate)
            if is_regex(values.value_or_none(candidate)):
                seen.update(ast.walk(candidate))
                yield candidate


def patterns_among(values: Values, sources: list[ast.AST]) -> Iterator[ast.expr]:
    """Yield the regexes that `sources` choose from or collect, such as the cells of a table."""
    pending, seen = list(sources), set[ast.AST]()
    for node in pending:
        if node in seen:
            continue
        seen.add(node)
        match node:
            case ast.Name() | ast.Attribute():
                pass
            case ast.List() | ast.Tuple() | ast.Set():
                pending += node.elts
            case ast.Dict():
                pending += filter(None, [*node.keys, *node.values])
            case ast.expr() if isinstance(text := values.value_or_none(node), str | bytes):
                if _OPERATOR.search(as_text(text)) and is_regex(text):
                    yield node
            case ast.BoolOp():
                pending += node.values
            case ast.IfExp():
                pending += [node.body, node.orelse]
            case ast.Call() if last_name(node.func) in _COLLECTORS:
                pending += [*node.args, *(keyword.value for keyword in node.keywords)]
            case ast.Assign():
                pending.append(node.value)


def _named_like_patterns(names: Names, values: Values) -> Iterator[ast.expr]:
    for statement in (*names.of_type[ast.Assign], *names.of_type[ast.AnnAssign]):
        assert isinstance(statement, ast.Assign | ast.AnnAssign)
        target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
        name = last_name(target)
        if statement.value and (name == _EXTRACTOR_PATTERN or is_named_like_pattern(name)):
            text = values.value_or_none(statement.value)
            is_text = isinstance(text, str | bytes)
            if name == _EXTRACTOR_PATTERN or (is_text and seems_to_be_regex(name, as_text(text))):
                yield statement.value


def _written_like_patterns(names: Names) -> Iterator[ast.expr]:
    """Yield the whole string expression around each literal that has typical regex syntax."""
    climbed: set[ast.AST] = set()
    for node in names.of_type[ast.Constant]:
        assert isinstance(node, ast.Constant)
        if isinstance(node.value, str | bytes) and looks_like_regex(as_text(node.value)):
            whole: ast.expr = node
            while whole not in climbed and (outer := _built_from(names, whole)):
                climbed.add(whole)
                whole = outer
            if whole not in climbed and not isinstance(names.parents[whole], ast.Expr):
                yield whole


def _built_from(names: Names, node: ast.expr) -> ast.expr | None:
    """Return the expression that makes a longer string of `node`, or None if there is none."""
    parent = names.parents[node]
    if isinstance(parent, ast.Attribute) and isinstance(call := names.parents[parent], ast.Call):
        return call if call.func is parent else None
    return parent if isinstance(parent, ast.BinOp | ast.JoinedStr | ast.FormattedValue) else None
