"""Find unchanged files whose patterns may be built from a constant that changed."""

import re

from .occurrences import ACCEPT_MARKER
from .source_text import source_text

# A top-level assignment in Python or JavaScript, or a static field in Java, with its value. The
# value goes on while lines are indented further, or close a bracket or a string.
_CONSTANT = re.compile(
    r"^(?:(?P<indent>[ \t]*)(?:\w+ )?(?:static final|final static) \w+ "
    r"|(?:export )?(?:const |let |var |(?:module\.)?exports\.)?)"
    r"(?P<name>[A-Za-z_]\w*)(?: ?: ?[\w.\[\]]+)? *=(?!=)"
    r"(?P<value>.*(?:\n(?:(?(indent)(?P=indent))[ \t]|[)\]}'\"`]).*)*)",
    re.MULTILINE,
)
_IS_CODE = re.compile(r"\b(?:function|class|lambda|require)\b|=>")
_BUILDS_PATTERN = re.compile(
    rb"\bre(?:gex)?\.\w+\(|from re(?:gex)? import|Reg[eE]x|Pattern\b|pattern *=|re_path"
    rb"|\.(?:matches|matchAll|replaceAll|replaceFirst)\("
)
_MAX_INDIRECTIONS = 5


def may_build_patterns(data: bytes) -> bool:
    """Return True if a source file seems to make a pattern from a string."""
    return bool(_BUILDS_PATTERN.search(data))


def changed_constants(old: bytes, new: bytes) -> list[str]:
    """Return the names of the constants whose values may have changed, unless that is accepted."""
    before, after = (
        {
            match["name"]: match["value"]
            for match in _CONSTANT.finditer(source_text(data))
            if not _IS_CODE.search(match["value"]) and not match["name"].startswith("__")
        }
        for data in (old, new)
    )
    changed = {
        name
        for name, value in after.items()
        if before.get(name, value) != value and ACCEPT_MARKER not in value
    }
    for _ in range(_MAX_INDIRECTIONS if changed else 0):
        changed |= {
            name
            for name, value in after.items()
            if not changed.isdisjoint(re.findall(r"\w+", value))
        }
    return sorted(changed)
