"""Guess from text alone whether a string is a regex, or whether a line of code has one."""

import re

# Longer lines are in minified or generated files, and are examined in pieces of this length.
_MAX_LINE_LENGTH = 2_000
_REGEX_SYNTAX = re.compile(
    r"\\[dDwWsS](?:[*+?]|\{[0-9])"
    r"|\[(?:\^[^\]\n]{1,80}|[^\]\n]{0,40}(?:a-[fz]|A-[FZ]|0-9|\\[dws])[^\]\n]{0,40})\](?:[*+?$)]|\{[0-9])"
    r"|\(\?(?:[:=!]|<[=!]|P?<\w+>|[imsx]+\))"
    r"|\(\.[*+]|\.[*+][?$)]"
    r"|^\^[^ ].*\$$"
)
_PATTERN_NAME = re.compile(r"(?:^|_|(?<=[a-z])(?=[A-Z]))(?i:re|regexp?|pattern)(?:_|$)")
OPERATOR = re.compile(r"[*+?|\[\\^$]")
_GLOB = re.compile(r"^\*|\*\*|/\*|\*\.\w+$|\$\{")
_REGEX_NAME = re.compile(r"(?i:regexp?|_re)$|^(?i:re)(?:_|$)")
STRING = re.compile(r"""(["'`])((?:\\.|(?!\1)[^\\])*)\1""")
_ASSIGNED_NAME = re.compile(r"""\b(\w{1,80})["']?\s*(?::\s*\w+\s*)?\+?[=:]\s*[a-zA-Z]{0,2}["'`]""")
_REGEX_CALL = re.compile(
    r"\bre\.(?:compile|match|fullmatch|search|subn?|split|findall|finditer)\(|\bpreg_\w+\("
    r"|\b(?:Reg[eE]xp?|regexp?|Pattern)(?:\(|(?:\.|::)\w+\()|[=!]~ *[ms]?/|%r[{(]"
    r"|\.(?:g?sub!?|match\??|scan)[( ]/|\b(?:grep -\w*[EP]|sed [^|;]{0,40}s[/|#])"
)
_ESCAPING_NAME = re.compile(
    r"(?i)^(?:escape|quote|preg_quote|quotemeta)$|escape_?reg|regexp?_?escape"
)
_GROUP_REFERENCE = re.compile(r"[$\\](?:[1-9&]|g?[<{])")
_THREE_WORDS = re.compile(r"\b[A-Za-z]+ [A-Za-z]+ [A-Za-z]+\b")
_ABOUT_MATCHING = re.compile(
    r"(?i) (?:must|should|match(?:es|ing)?|regexp?|regular expression"
    r"|pattern|(?:in)?valid|such as|e\.g\.)[ :,]"
)
_NOT_A_GROUP = re.compile(r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\]){0,1000}\]|(?<=\s)#[^\n]*(?=\n)")
_COMMENT = re.compile(r"\s*(?:#|//|/\*|\* |\*$|--|<!--)")


def looks_like_regex(text: str) -> bool:
    """Return True if `text` has syntax that is common in regexes and rare in other strings."""
    return bool(_REGEX_SYNTAX.search(text))


def is_named_like_pattern(name: str) -> bool:
    """Return True for a name such as `EMAIL_RE`, `idRegex` or `DATE_PATTERN`."""
    return bool(_PATTERN_NAME.search(name))


def seems_to_be_regex(name: str, text: str) -> bool:
    """Return True if a string that is assigned to `name` is probably a regex."""
    if looks_like_regex(text):
        return "\n" not in text or is_named_like_pattern(name)
    # Date formats, file globs and messages are also kept under such names.
    if not is_named_like_pattern(name) or _GLOB.search(text):
        return False
    return bool(OPERATOR.search(text) or (_REGEX_NAME.search(name) and text and " " not in text))


def is_named_like_escaping(name: str) -> bool:
    """Return True for the name of a function that seems to make text match literally."""
    return bool(_ESCAPING_NAME.search(name))


def has_group_reference(text: str) -> bool:
    """Return True if `text` seems to be a template, in any dialect, that refers to a group."""
    return bool(_GROUP_REFERENCE.search(text))


def is_prose(text: str) -> bool:
    """Return True if `text` has several plain words in a row."""
    return bool(_THREE_WORDS.search(text))


def is_message(text: str) -> bool:
    """Return True for a sentence about a regex, such as an error message that quotes one."""
    return is_prose(text) and bool(_ABOUT_MATCHING.search(text))


def is_balanced(text: str) -> bool:
    """Return True if a regex has as many opening as closing parentheses, and no open class."""
    rest = _NOT_A_GROUP.sub("", text)
    return rest.count("(") == rest.count(")") and "[" not in rest


def is_comment(line: str) -> bool:
    """Return True if a line in any language seems to be a comment."""
    return bool(_COMMENT.match(line))


def regex_strings(line: str) -> list[str]:
    """Return the parts of a line of code that seem to be regexes."""
    if is_comment(line):
        return []
    found = []
    for start in range(0, len(line), _MAX_LINE_LENGTH):
        piece = line[start : start + _MAX_LINE_LENGTH]
        strings = [text for _, text in STRING.findall(piece)]
        name = next(filter(is_named_like_pattern, _ASSIGNED_NAME.findall(piece)), "")
        found += [text for text in strings if seems_to_be_regex(name, text)]
        if not strings and looks_like_regex(piece):
            found.append(piece.strip())
    return found


def looks_like_regex_code(line: str) -> bool:
    """Return True if a line in any language seems to have a regex, or a call that takes one."""
    return bool(regex_strings(line) or (not is_comment(line) and _REGEX_CALL.search(line)))
