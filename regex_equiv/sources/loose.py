"""Find the *loose* strings of a file: they seem to be regexes, but are not seen to be used."""

import re
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from ..text import as_text
from . import operations
from .arguments import without_keyword
from .calls import consumer_of, invocations_of, known_function
from .definitions import dotted_names
from .evaluation import alternatives_of, flag_letters
from .form import (
    Assign,
    Branch,
    Call,
    Constant,
    Index,
    Keyword,
    List,
    Member,
    Node,
    Operation,
    Pair,
    Spread,
    Table,
    Throw,
    is_statement,
)
from .modules import Module
from .printing import short_code_of
from .resemblance import (
    OPERATOR,
    is_balanced,
    is_message,
    is_named_like_pattern,
    looks_like_regex,
    seems_to_be_regex,
)
from .values import Text, Value, is_text
from .variables import constant_key

_NAME_SUFFIX = re.compile(
    r"(?:(?i:_(?:string|str|source|list))|(?<=[a-z])(?:String|Str|Source|List)"
    r"|(?i:(?<=pattern)s|(?<=regexp)s|(?<=regex)es))$"
)
_REPORTING_FUNCTION = re.compile(
    r"(?:^|\.)(?:(?i:f?print(?:ln|f)?|logf?|debugf?|infof?|warn(?:ing|f)?|errorf?|fatalf?|skipf?)"
    r"|panic|echo|fail|\w+(?:Error|Exception)|errors\.New)$"
)
_MATCHING_FUNCTION = re.compile(r"(?i)match|replace|split|grep|regex|preg")
_ESCAPED_OPERATOR = re.compile(r"\\[][(){}.*+?|$^]")
_FORMAT_VERB = re.compile(r"%[sdv]")
_MAX_LENGTH = 100_000
# A longer text is a document, such as a configuration file, in which only some lines are messages.
_MAX_MESSAGE_LINES = 5
_TEXT_OPERATORS = ("+", "concat", "%", "*")


class LooseString(NamedTuple):
    """A string that seems to be a regex, with the flags that are passed along with it."""

    value: Value
    location: Node
    flags: str
    containers: list[str]
    """The texts of the patterns with unknown parts that it goes into."""
    unreadable: str = ""
    is_doubtful: bool = False


def with_placeholders(data: object) -> str:
    """Return a string, with a letter for each of its unknown parts."""
    if isinstance(data, Text):
        return "".join(piece if isinstance(piece, str) else "x" for piece in data.pieces)
    return as_text(data) if isinstance(data, str | bytes) else ""


def whole_expression(literal: Node) -> Node:
    """Return the outermost expression that builds a string directly from `literal`."""
    node = literal
    while True:
        consumer = consumer_of(node)
        known = known_function(consumer)
        if known is None or known.function in operations.LIST_FUNCTIONS:
            return node
        if isinstance(consumer, Operation) and consumer.text not in _TEXT_OPERATORS:
            return node
        node = consumer


def loose_strings(
    module: Module, explained: Container[Node], containers: Mapping[Node, list[str]]
) -> Iterator[LooseString]:
    """Yield the loose strings that have a literal which is not `explained` by a pattern.

    `containers` has the patterns that some literals go into in a way that is not known.
    """
    seen: set[Node] = set()
    for literal in module.nodes(Constant):
        if not isinstance(literal.value, str | bytes) or literal in explained:
            continue
        text, name = as_text(literal.value), _name_of(literal)
        is_delimited = module.library.delimited_body(text) is not None
        is_candidate = name or is_delimited or literal in containers
        if not (is_candidate or OPERATOR.search(text)):
            continue
        whole = whole_expression(literal)
        if whole in seen or not (is_candidate or _may_be_part(text, whole, literal)):
            continue
        if _has_other_purpose(whole):
            continue
        seen.add(whole)
        values = [each for each in alternatives_of(whole) if _is_short_text(each)]
        for value in values or alternatives_of(literal):
            location = whole if values else literal
            if found := _judged(value, location, _name_of(whole), containers.get(literal, [])):
                yield found


def _is_short_text(value: Value) -> bool:
    return is_text(value.data) and len(with_placeholders(value.data)) <= _MAX_LENGTH


def _may_be_part(text: str, whole: Node, literal: Node) -> bool:
    """Return True if the expression around an unnamed literal is worth evaluating."""
    if looks_like_regex(text) or (whole is not literal and _ESCAPED_OPERATOR.search(text)):
        return True
    has_delimiters = literal.module.library.delimited_body("/a/") is not None
    return has_delimiters and isinstance(consumer_of(whole), Call)


def _judged(value: Value, node: Node, name: str, containers: list[str]) -> LooseString | None:
    """Return `value` as a loose string, or None if it does not seem to be a regex."""
    text = with_placeholders(value.data)
    found = LooseString(value, node, _flags_beside(node), containers)
    if (body := node.module.library.delimited_body(text)) is not None:
        consumer = consumer_of(node)
        is_argument = isinstance(consumer, Call) and not known_function(consumer)
        callee = consumer.children[0].text if is_argument else ""
        is_taken = is_argument and (OPERATOR.search(body) or _MATCHING_FUNCTION.search(callee))
        return found if name or containers or is_taken or looks_like_regex(body) else None
    if not name and is_message(text) and text.count("\n") < _MAX_MESSAGE_LINES:
        return None
    is_fragment = containers and len(text) > 1 and OPERATOR.search(text)
    if not is_fragment and not seems_to_be_regex(name, text):
        lines = [
            line.strip()
            for line in text.split("\n")
            if looks_like_regex(line) and not is_message(line)
        ]
        if not lines or name:
            return found._replace(is_doubtful=True) if name or containers else None
        reason = "it is a long text with lines that look like regexes"
        return found._replace(value=Value("\n".join(lines), node, value.origins), unreadable=reason)
    if is_balanced(text) and not _FORMAT_VERB.search(text):
        return found
    # An edit to a part of a pattern is reported with that pattern.
    reason = "it seems to be an incomplete part of a pattern"
    return None if containers else found._replace(unreadable=reason)


def _name_of(node: Node) -> str:
    """Return the name of a pattern that `node` is assigned to, perhaps within a table, or ""."""
    while True:
        parent, label = node.parent, ""
        if isinstance(parent, Assign) and parent.value is node:
            label = parent.target.text
        elif isinstance(parent, Pair) and parent.value is node:
            label = str(constant_key(parent.key))
        elif isinstance(parent, Keyword):
            label = parent.text
        elif not isinstance(parent, List | Table | Branch | Operation | Spread):
            return ""
        name = _NAME_SUFFIX.sub("", label.lstrip("$"))
        if is_named_like_pattern(name):
            return name
        is_test = isinstance(parent, Operation) and parent.text not in (*_TEXT_OPERATORS, "or")
        if isinstance(parent, Assign | Keyword) or is_test:
            return ""
        node = parent


def _has_other_purpose(node: Node) -> bool:
    """Return True for a docstring, a key, a message, and any argument of a known regex call."""
    if is_statement(node) or isinstance(node.parent, Index) or invocations_of(consumer_of(node)):
        return not _is_receiver_of_unknown_call(node)
    for outer in node.ancestors():
        if isinstance(outer, Throw):
            return True
        if isinstance(outer, Call):
            callee = short_code_of(outer.callee)
            if _REPORTING_FUNCTION.search(callee):
                return outer is consumer_of(node)
        if is_statement(outer):
            break
    return False


def _is_receiver_of_unknown_call(node: Node) -> bool:
    """Return True if `node` is passed to a method that only has the name of a regex call."""
    consumer = consumer_of(node)
    calls = invocations_of(consumer) if not is_statement(node) else []
    is_method = bool(calls) and isinstance(consumer.children[0], Member)
    return is_method and all(each.arguments.get("pattern") is node for each in calls)


def _flags_beside(node: Node) -> str:
    """Return the flags among the other arguments of the call that gets `node`."""
    consumer, library = consumer_of(node), node.module.library
    for argument in consumer.arguments if isinstance(consumer, Call) else ():
        names = (name for each in argument.descendants() for name in dotted_names(each))
        if library.constants and any(name in library.constants for name in names):
            value = alternatives_of(without_keyword(argument))
            return flag_letters(value[0], node.module) or ""
    return ""
