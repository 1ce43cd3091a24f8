"""Find the patterns that Python frameworks take from tables, docstrings and attributes."""

import re
from collections.abc import Iterator

from ...arguments import without_keyword
from ...definitions import assigned_value, dotted_names, enclosing_class, lineage, writes_in_class
from ...form import (
    RECEIVER,
    TUPLE,
    Assign,
    Call,
    Class,
    Constant,
    File,
    Function,
    List,
    Name,
    Node,
    Opaque,
    Operation,
    Pair,
    Spread,
    is_callee,
)
from ...library import Site
from ...modules import Module
from ...resemblance import is_prose
from ...uses import ALL_GROUPS, SPAN_ONLY, UNKNOWN_TEXT_USAGE, GroupsRead, Usage, single_use

_PYGMENTS_BASES = ("RegexLexer", "ExtendedRegexLexer")
_PYGMENTS_FLAGS = "its lexer's flags are set elsewhere; Pygments' default, m, was assumed"
_PLY_RULE = re.compile(r"t_(?!(?:\w+_)?(?:ignore|error|eof)$)\w+")
_PLY_FLAGS = "it is assumed to be a token rule for PLY, which compiles it with the flag x"
# The attribute in which each extractor of youtube-dl and yt-dlp keeps its pattern.
_EXTRACTOR_PATTERN = "_VALID_URL"


def lexer_rules(module: Module) -> Iterator[Site]:
    """Yield the rules for Pygments, PLY and `re.Scanner`, and the patterns of extractors."""
    yield from _table_rules(module)
    yield from _ply_rules(module)
    for name in module.names[_EXTRACTOR_PATTERN]:
        if not isinstance(value := assigned_value(name), Function | Opaque | None):
            yield Site(
                value, "", UNKNOWN_TEXT_USAGE, "it is compiled elsewhere; no flags were assumed"
            )


def _in_a_lexer(groups_read: GroupsRead) -> Usage:
    return single_use("match", groups_read, at_any_position=True)


def _is_from(node: Node, *prefixes: str) -> bool:
    return any(name.startswith(prefixes) for name in dotted_names(node))


def _table_rules(module: Module) -> Iterator[Site]:
    if not re.search(rb"pygments|Lexer|Scanner", module.data):
        return
    for rule in module.nodes(List):
        if rule.text != TUPLE or len(rule.children) not in (2, 3):
            continue
        (pattern, action), call = rule.children[:2], rule.parent.parent
        if isinstance(action, Constant) and action.value is not None:
            continue
        if isinstance(call, Call) and "re.Scanner" in dotted_names(call.callee):
            given = [without_keyword(each) for each in call.arguments]
            yield Site(pattern, given[1] if given[1:] else "", _in_a_lexer(SPAN_ONLY))
        elif _is_pygments_rule(rule):
            flags, assumption = _lexer_flags(enclosing_class(rule))
            yield Site(pattern, flags, _in_a_lexer(_groups_read_by(action)), assumption)


def _is_pygments_rule(rule: List) -> bool:
    """Return True if a tuple has a Pygments action, or is in the `tokens` table of a lexer."""
    (pattern, action), container = rule.children[:2], rule.parent
    is_appended = isinstance(container, Call) and container.callee.text == "append"
    is_listed = isinstance(container, List) and container.text != TUPLE
    if not (is_listed or is_appended) or _is_from(pattern, "pygments.token"):
        return False
    head = action.callee if isinstance(action, Call) else action
    if _is_from(head, "pygments.token", "pygments.lexer."):
        return True
    statement = container.parent.parent.parent if isinstance(container.parent, Pair) else None
    owner = enclosing_class(rule)
    is_tokens = isinstance(statement, Assign) and statement.target.text == "tokens"
    return is_tokens and owner is not None and any("Lexer" in b.text for b in owner.bases.children)


def _lexer_flags(owner: Class | None) -> tuple[Node | str, str]:
    """Return the flags of a Pygments lexer, and a message if they had to be assumed."""
    if owner is None:
        return "m", _PYGMENTS_FLAGS
    for write in writes_in_class(owner, "flags")[-1:]:
        if (value := assigned_value(write)) is not None:
            return value, ""
    classes = list(lineage(owner))
    bases = [base for each in classes for base in each.bases.children]
    unknown = [base for base in bases if base.text not in _PYGMENTS_BASES]
    return "m", "" if len(unknown) < len(classes) else _PYGMENTS_FLAGS


def _groups_read_by(action: Node) -> GroupsRead:
    """Return the groups that the action of a Pygments rule reads."""
    if not isinstance(action, Call):
        return SPAN_ONLY if _is_from(action, "pygments.token") else ALL_GROUPS
    function, kinds = action.callee.text, action.arguments
    if function == "bygroups" and not any(isinstance(each, Spread) for each in kinds):
        return GroupsRead.of(n for n, kind in enumerate(kinds, 1) if not isinstance(kind, Constant))
    return SPAN_ONLY if function == "using" else ALL_GROUPS


def _ply_rules(module: Module) -> Iterator[Site]:
    """Yield the docstrings and the strings that are named like `t_NUMBER`."""
    has_lexer = bool(module.names["tokens"] or module.names["lex"])
    usage = _in_a_lexer(SPAN_ONLY)
    for text in filter(_PLY_RULE.fullmatch, list(module.names)):
        for name in module.names[text]:
            value = assigned_value(name)
            if value is None or not isinstance(name.parent.parent, File | Class):
                continue
            if isinstance(value, Function):
                value = _docstring_rule(value, has_lexer)
            elif not has_lexer or not isinstance(value, Constant | Operation | Name):
                value = None
            if value is not None:
                yield Site(value, "x", usage, _PLY_FLAGS)
    for decorator in (*module.names["TOKEN"], *module.members["TOKEN"]):
        if has_lexer and is_callee(decorator) and (arguments := decorator.parent.children[1:]):
            yield Site(arguments[0], "x", usage, _PLY_FLAGS)


def _docstring_rule(function: Function, has_lexer: bool) -> Node | None:
    docstring = function.body.children[0]
    takes_token = sum(each.text != RECEIVER for each in function.parameters) == 1
    if takes_token and isinstance(docstring, Constant) and isinstance(docstring.value, str):
        return docstring if has_lexer or not is_prose(docstring.value) else None
    return None
