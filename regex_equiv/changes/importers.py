"""Find the changed constants of a file, from which other files may build patterns."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import PurePosixPath

from ..sources.occurrences import ACCEPT_MARKER
from ..sources.resemblance import STRING
from ..sources.source_text import source_text

# A top-level assignment or export, or an indented one to a name in capitals or a static field, with
# its value. In Go, it can also be a line of a `const` block. The value goes on while lines are
# indented further, or close a bracket or a string.
_CONSTANT = re.compile(
    r"^(?:(?P<indent>[ \t]+)(?:(?:\w+ ){0,3}(?=[A-Z][A-Z0-9_]*\b)|(?:\w+ )?static final \w+ )"
    r"|\t(?=\w+ +(?:string +)?= [\"`0-9])"
    r"|(?:export )?(?:const |let |var |(?:module\.)?exports\.)?)"
    r"(?:export default |module\.exports *=|(?P<name>[A-Za-z_]\w*)(?: ?:[^=\n]{1,80}| +string)?"
    r"(?: *\+?=(?!=)|\.(?:append|extend|insert|push|unshift)\())"
    r"(?P<value>.*(?:\n(?:(?(indent)(?P=indent))[ \t]|[)\]}'\"`]).*)*)",
    re.MULTILINE,
)
_ALIAS = re.compile(r"\b(\w+) as (\w+)")
_IS_CODE = re.compile(r"\b(?:function|class|lambda|require)\b|=>|\) \{")
_BUILDS_PATTERN = re.compile(
    rb"\bre(?:gexp?)?\.\w+\(|(?i:preg)|from re(?:gex)? import|Reg[eE]x|Pattern\b|pattern *=|re_path"
    rb"|\.(?:match(?:es|All)?|search|replaceAll|replaceFirst)\(|\.split\(\w*\.?[A-Z]"
)
_MAX_INDIRECTIONS = 5


def may_build_patterns(data: bytes) -> bool:
    """Return True if a source file seems to make a pattern from a string."""
    return bool(_BUILDS_PATTERN.search(data))


def changed_constants(path: str, old: bytes, new: bytes) -> set[str]:
    """Return the names of the constants whose values may have changed, unless that is accepted."""
    before, after = _constants(path, old), _constants(path, new)
    changed = {
        name
        for name, value in after.items()
        if before.get(name, value) != value and ACCEPT_MARKER not in value
    }
    return changed | _built_from(changed, after)


def derived_constants(path: str, data: bytes, names: Iterable[str]) -> set[str]:
    """Return the constants of a file that are built from `names`, or are other names for them."""
    aliases = {alias: name for name, alias in _ALIAS.findall(source_text(data))}
    return _built_from(set(names), _constants(path, data) | aliases)


def _constants(path: str, data: bytes) -> dict[str, str]:
    """Return the code of each constant. A module's default export has the name of the module."""
    values: dict[str, str] = defaultdict(str)
    for match in _CONSTANT.finditer(source_text(data)):
        name = match["name"] or PurePosixPath(path).stem
        if not name.startswith("__") and not _IS_CODE.search(STRING.sub("", match["value"])):
            values[name] += match["value"]
    return values


def _built_from(names: set[str], constants: dict[str, str]) -> set[str]:
    found: set[str] = set()
    words = {name: set(re.findall(r"\w+", code)) for name, code in constants.items() if names}
    for _ in range(_MAX_INDIRECTIONS):
        known = names | found
        found = {name for name in words if not known.isdisjoint(words[name])}
    return found
