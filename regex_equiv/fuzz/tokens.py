"""A rough split of any pattern into tokens, to say which features it has and what a rewrite did."""

import re
from difflib import SequenceMatcher

from ..dialects import DIALECTS

_ESCAPE = r"\\(?:[pPxuoNqgk]\{[^}]*\}|[gk]<\w+>|x\w\w|u\w{4}|U\w{8}|[cpP]\w|[0-9]+|.)"
_OUTSIDE = re.compile(
    rf"{_ESCAPE}|\(\?#[^)]*\)|\(\?\(\w+\)|\(\?(?=\()|\(\?(?:(?:P[=>]|&)\w+|[0-9]+)\)|\(\?P?[<']\w+[>']"
    r"|\(\?<?[=!>|]|\([?*][\w^-]*[:)]|(?:[*+?]|\{[0-9, ]+\})[?+]?|\[\^?|.",
    re.DOTALL,
)
_INSIDE = re.compile(rf"{_ESCAPE}|\[:\^?\w+:\]|--|&&|.", re.DOTALL)
_IN_BOTH = {
    "properties": r"\\[pP].+",
    "unicode": r"[^\x00-\x7f]|\\(?:U000[1-9].*|[xu]\{\w{3,}\}|u(?!00[0-7])\w{4})",
    "classes": r"\\[dDwWsShHVNR]",
}
_OUTSIDE_FEATURES = {
    "alternation": r"\|",
    "repeats": r"(?:[*+?]|\{.+\})[?+]?",
    "counted": r"\{.+",
    "lazy": r"[*+?{].*\?",
    "atomic": r"[*+?{].*\+|\(\?>|\(\*atomic:",
    "anchors": r"[$^]|\\[bBAZzGK]",
    "groups": r"\(|\(\?\|",
    "lookaround": r"\(\?<?[=!]|\(\*[pn]l[ab]:",
    "named": r"\(\?P?[<']\w+[>']",
    "references": r"\\(?:[1-9][0-9]?|[gk].+|g)|\(\?(?:(?:P[=>]|&)\w+|[0-9]+)\)",
    "conditionals": r"\(\?|\(\?\((?!DEFINE)\w+\)",
    "case": r"\(\?[a-zA-Z^-]*i[a-zA-Z-]*[:)]",
    "verbose": r"\(\?[a-zA-Z^-]*x[a-zA-Z-]*[:)]",
    "flags": r"\(\?[ix-]*[a-hj-wyzA-Z^][a-zA-Z-]*[:)]|\(\*[A-Z]+\)",
    "comments": r"\(\?#.*",
}
_FORMAL = {"sets": r"[&~#@∅]|\\0", "counted": r"\{[0-9].*|[²³]", "classes": r"[.<]"}


def tokens(pattern: str, classes_nest: bool = False) -> list[tuple[str, bool]]:
    """Each with whether it is inside a class."""
    found, position, depth = [], 0, 0
    while token := (_INSIDE if depth else _OUTSIDE).match(pattern, position):
        found.append((token[0], depth > 0))
        if token[0] in ("[", "[^") and (classes_nest or not depth):
            depth += 1
        elif token[0] == "]" and depth:
            depth -= 1
        position = token.end()
    return found


def features_in(pattern: str, dialect: str, flags: str) -> set[str]:
    record = DIALECTS[dialect]
    found = {name for letter, name in (("i", "case"), ("x", "verbose")) if letter in flags}
    if set(flags) - set("ix"):
        found.add("flags")
    classes_nest = "v" in flags or record.family == "java"
    pattern = record.written(pattern) if record.escapes_signs else pattern
    for token, is_inside in set(tokens(pattern, classes_nest)):
        if token.isascii() and token.isalnum():
            continue
        tests = _IN_BOTH | (
            {} if is_inside else _OUTSIDE_FEATURES | (_FORMAL if record.is_formal else {})
        )
        own = {name for name, shape in tests.items() if re.fullmatch(shape, token, re.DOTALL)}
        if is_inside and classes_nest and (token in ("--", "&&", "[") or token.startswith("\\q")):
            own.add("sets")
        if record.family == "posix" and token in ("\\<", "\\>", "\\`", "\\'"):
            own = {"anchors"}
        if token == "+" and record.notation == "textbook":
            own = {"alternation"}
        found |= own or ({"escapes"} if token[0] == "\\" else set())
        found |= {"classes"} if is_inside or token == "." else set()
    return found


def edits(pattern: str, rewrite: str) -> frozenset[tuple[str, str]]:
    """What was replaced by what, with all plain letters alike and all numbers alike."""
    old, new = ([token for token, _ in tokens(text[:2000])] for text in (pattern, rewrite))

    def general(part: list[str]) -> str:
        kinds = (
            "a" if token.isalnum() else re.sub(r"(?<=.)[0-9]\w*|(?<=\\[xu])\w+", "0", token)
            for token in part
        )
        return re.sub("a+", "a", "".join(kinds))

    changes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return frozenset(
        (general(old[a:b]), general(new[c:d])) for how, a, b, c, d in changes if how != "equal"
    )
