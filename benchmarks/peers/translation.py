"""A problem in the form that a peer takes. None of this is timed.

An expression is a list: ["set", ranges], ["cat", …], ["alt", …], ["and", …], ["not", x] or
["rep", x, least, most]. It describes whole inputs, so modes and lookaheads are written out.
"""

import sys
from string import ascii_letters
from typing import Any

import regex_equiv as rx
from regex_equiv.charset import CharSet
from regex_equiv.charset.alphabet import Alphabet
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax import nodes

from ..families import Problem

Expression = list[Any]
_EMPTY: Expression = ["cat"]
_MAX_UNROLLED = 20_000


class Inexpressible(Exception):
    """The peer has no way to be asked this."""


def request_for(tool: str, problem: Problem) -> Any:
    if problem.same != "strings":
        raise Inexpressible
    if problem.dialect == "nfa":
        if tool != "libmata":
            raise Inexpressible
        return [problem.question, ["nfa", *problem.left], ["nfa", *problem.right], "ab"]
    sys.setrecursionlimit(20_000)
    question, sides = problem.question, [_whole(problem, text) for text in problem[1:3]]
    if tool == "z3":
        return [question, *sides]
    sides, letters = _over_letters(sides)
    if tool == "dk.brics":
        return [question, *(_text(side, tool) for side in sides)]
    if tool in ("libmata", "refa"):
        return [question, *map(_with_plain_parts_spelled, sides), letters]
    if question == "overlaps":
        raise Inexpressible
    left = ["alt", *sides] if question == "subset" else sides[0]
    return [_text(left, tool), _text(sides[1], tool), letters]


def _whole(problem: Problem, text: str) -> Expression:
    pattern = rx.parse(text, dialect=problem.dialect, flags=problem.flags)._pattern
    anything = ["rep", ["set", list(pattern.universe.ranges())], 0, None]

    def then(node: nodes.Node, rest: Expression) -> Expression:
        """`node` and then `rest`, which goes on to the end of the input."""
        if not any(isinstance(part, nodes.Look) for part in nodes.postorder(node)):
            return ["cat", plain(node), rest]
        if isinstance(node, nodes.Look) and not node.behind:
            ahead = then(node.children[0], anything)
            return ["and", ["not", ahead] if node.negative else ahead, rest]
        if isinstance(node, nodes.Choice):
            return ["alt", *(then(child, rest) for child in node.children)]
        if not isinstance(node, nodes.Sequence | nodes.Group):
            raise Inexpressible
        for child in reversed(node.children):
            rest = then(child, rest)
        return rest

    def plain(node: nodes.Node) -> Expression:
        parts = list(map(plain, node.children))
        if isinstance(node, nodes.Literal):
            return ["cat", *(["set", [(ord(char), ord(char))]] for char in node.text)]
        if isinstance(node, nodes.Chars):
            return ["set", list((node.chars & pattern.universe).ranges())]
        if isinstance(node, nodes.Repeat):
            return ["rep", *parts, node.least, node.most]
        kinds = {nodes.Choice: "alt", nodes.Intersection: "and", nodes.Complement: "not"}
        if type(node) not in (*kinds, nodes.Sequence, nodes.Group):
            raise Inexpressible
        return [kinds.get(type(node), "cat"), *parts]

    whole = then(pattern.tree, _EMPTY if problem.mode == "fullmatch" else anything)
    return _flat(whole if problem.mode in ("fullmatch", "match") else ["cat", anything, whole])


def _parts(expression: Expression) -> list[Expression]:
    return {"set": [], "rep": expression[1:2]}.get(expression[0], expression[1:])


def _flat(expression: Expression) -> Expression:
    kind, parts = expression[0], list(map(_flat, _parts(expression)))
    if kind in ("cat", "alt", "and"):
        parts = [item for part in parts for item in (part[1:] if part[0] == kind else [part])]
        return parts[0] if len(parts) == 1 else [kind, *parts]
    return expression if kind == "set" else [kind, *parts, *expression[2:]]


def _over_letters(sides: list[Expression]) -> tuple[list[Expression], str]:
    """One letter for each class of characters, as most peers need a small alphabet."""
    pending, sets = list(sides), {}
    for expression in pending:
        pending += _parts(expression)
        if expression[0] == "set":
            sets[tuple(expression[1])] = CharSet.from_ranges(expression[1])
    alphabet = Alphabet(~CharSet(), sets.values(), "", Budget(None, None))
    if alphabet.size > len(ascii_letters):
        raise Inexpressible

    def renamed(expression: Expression) -> Expression:
        if expression[0] == "set":
            mask = alphabet.mask(sets[tuple(expression[1])])
            return ["set", "".join(c for index, c in enumerate(ascii_letters) if mask >> index & 1)]
        parts = list(map(renamed, _parts(expression)))
        return [expression[0], *parts, *expression[1 + len(parts) :]]

    return list(map(renamed, sides)), ascii_letters[: alphabet.size]


def _with_plain_parts_spelled(expression: Expression) -> Expression:
    try:
        return ["text", _text(expression, "plain")]
    except Inexpressible:
        if expression[0] == "rep":
            raise
        return [expression[0], *map(_with_plain_parts_spelled, expression[1:])]


def _text(expression: Expression, tool: str) -> str:
    kind, parts = expression[0], [_text(part, tool) for part in _parts(expression)]
    bar = "+" if tool == "FAdo" else "|"
    if kind == "set" and len(letters := expression[1]) > 1:
        return f"({bar.join(letters)})" if tool in ("FAdo", "automata-lib") else f"[{letters}]"
    if kind == "set" and expression[1]:
        return expression[1]
    if kind == "cat":
        return "".join(parts) or ("@epsilon" if tool == "FAdo" else "()")
    if kind == "alt" and parts:
        return f"({bar.join(parts)})"
    if kind == "rep":
        return _repeated(
            parts[0] if expression[1][0] == "set" else f"({parts[0]})", *expression[2:], tool
        )
    if tool != "dk.brics":
        raise Inexpressible
    return {"not": f"(~({''.join(parts)}))", "and": f"({'&'.join(parts)})"}.get(kind, "#")


def _repeated(body: str, least: int, most: int | None, tool: str) -> str:
    if (least, most) == (0, None):
        return f"{body}*"
    # libmata reads with RE2, which refuses counts that multiply to over 1,000.
    if tool == "plain" and "{" in body and most is not None and most > 15:
        return body * least + f"({body}" * (most - least) + ")?" * (most - least)
    if tool != "FAdo":
        return f"{body}{{{least},{'' if most is None else most}}}"
    if len(body) * (most or least) > _MAX_UNROLLED:
        raise Inexpressible
    return body * least + (f"{body}*" if most is None else f"({body}+@epsilon)" * (most - least))
