"""An approximate tokeniser for all dialects, used to list a pattern's features and edits."""

import re
from difflib import SequenceMatcher

from ..dialects import DIALECTS

# Finding the edits between two texts takes quadratic time, so longer texts are cut.
_MAX_DIFF_CHARS = 2_000
_ESCAPE = r"\\(?:[pPxuoNqgk]\{[^}]*\}|[gk]<\w+>|x\w\w|u\w{4}|U\w{8}|[cpP]\w|[0-9]+|.)"
# One token outside a class.
_TOKEN_OUTSIDE_CLASS = re.compile(
    rf"{_ESCAPE}|\(\?#[^)]*\)|\(\?\(\w+\)|\(\?(?=\()|\(\?(?:(?:P[=>]|&)\w+|[0-9]+)\)|\(\?P?[<']\w+[>']"
    r"|\(\?<?[=!>|]|\([?*][\w^-]*[:)]|(?:[*+?]|\{[0-9, ]+\})[?+]?|\[\^?|.",
    re.DOTALL,
)
# One token inside a class.
_TOKEN_INSIDE_CLASS = re.compile(rf"{_ESCAPE}|\[:\^?\w+:\]|--|&&|.", re.DOTALL)
# These tables map a feature to a regex for its tokens: anywhere, only outside classes, and only in
# the formal dialects.
_FEATURES_ANYWHERE = {
    "properties": r"\\[pP].+",
    "unicode": r"[^\x00-\x7f]|\\(?:U000[1-9].*|[xu]\{\w{3,}\}|u(?!00[0-7])\w{4})",
    "classes": r"\\[dDwWsShHVNR]",
}
_FEATURES_OUTSIDE_CLASS = {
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
_FORMAL_FEATURES = {"sets": r"[&~#@∅]|\\0", "counted": r"\{[0-9].*|[²³]", "classes": r"[.<]"}


def tokens(pattern: str, classes_nest: bool = False) -> list[tuple[str, bool]]:
    """Return (token, whether it is inside a class) for each token of `pattern`."""
    found, position, depth = [], 0, 0
    while token := (_TOKEN_INSIDE_CLASS if depth else _TOKEN_OUTSIDE_CLASS).match(
        pattern, position
    ):
        found.append((token[0], depth > 0))
        if token[0] in ("[", "[^") and (classes_nest or not depth):
            depth += 1
        elif token[0] == "]" and depth:
            depth -= 1
        position = token.end()
    return found


def features_in(pattern: str, dialect: str, flags: str) -> set[str]:
    """Return the names of the features that `pattern` and its flags appear to use."""
    record = DIALECTS[dialect]
    features = {name for letter, name in (("i", "case"), ("x", "verbose")) if letter in flags}
    if set(flags) - set("ix"):
        features.add("flags")
    classes_nest = "v" in flags or record.sets_nest
    pattern = record.format_pattern(pattern) if record.escapes_operators else pattern
    for token, is_inside in set(tokens(pattern, classes_nest)):
        if token.isascii() and token.isalnum():
            continue
        regexes = _FEATURES_ANYWHERE | (
            {}
            if is_inside
            else _FEATURES_OUTSIDE_CLASS | (_FORMAL_FEATURES if record.is_formal else {})
        )
        token_features = {
            name for name, regex in regexes.items() if re.fullmatch(regex, token, re.DOTALL)
        }
        if is_inside and classes_nest and (token in ("--", "&&", "[") or token.startswith("\\q")):
            token_features.add("sets")
        if record.family == "posix" and token in ("\\<", "\\>", "\\`", "\\'"):
            token_features = {"anchors"}
        if token == "+" and record.is_mathematical:
            token_features = {"alternation"}
        features |= token_features or ({"escapes"} if token[0] == "\\" else set())
        features |= {"classes"} if is_inside or token == "." else set()
    return features


def edits(pattern: str, rewrite: str) -> frozenset[tuple[str, str]]:
    """Return the (old, new) pairs of text that turn `pattern` into `rewrite`.

    Letters and numbers are normalised, so that one mistake gives the same edits on different
    patterns. Only the first _MAX_DIFF_CHARS of each text are compared.
    """
    old, new = (
        [token for token, _ in tokens(text[:_MAX_DIFF_CHARS])] for text in (pattern, rewrite)
    )

    def normalize(part: list[str]) -> str:
        kinds = (
            "a" if token.isalnum() else re.sub(r"(?<=.)[0-9]\w*|(?<=\\[xu])\w+", "0", token)
            for token in part
        )
        return re.sub("a+", "a", "".join(kinds))

    changes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return frozenset(
        (normalize(old[old_start:old_end]), normalize(new[new_start:new_end]))
        for operation, old_start, old_end, new_start, new_end in changes
        if operation != "equal"
    )
