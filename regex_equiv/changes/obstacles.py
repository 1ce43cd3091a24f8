"""Find reasons why a change may matter although every comparison found the patterns equivalent."""

import re
from string import ascii_letters, whitespace
from typing import NamedTuple

from ..dialects import DIALECTS, Literals
from ..errors import PatternError, UsageError
from ..runtime.budget import Budget
from ..sources.uses import LAST_GROUP, Use
from ..syntax.nodes import Group, Look, Node, Repeat
from ..syntax.pattern import Pattern
from ..syntax.tree_facts import groups_in, have_same_structure
from ..text import as_text, escape
from .checks import unchecked_difference
from .edits import PatternEdit

# Text with none of these operators may be meant as the contents of a character class.
_NOT_FOR_A_CLASS = re.compile(r"(?<!\\)[\[(*+?]")
_MODIFIERS = ascii_letters + whitespace
_FLAGS = "imsx"


class _Context(NamedTuple):
    """Text around a pattern, and one more flag, with which other code may compile it."""

    before: str = ""
    after: str = ""
    flag: str = ""


def obstacle_to_equivalence(
    edit: PatternEdit, patterns: tuple[Pattern, Pattern], budget: Budget
) -> str:
    """Return the reason why `edit` cannot be called equivalent, or "" if there is none."""
    is_same = edit.old.identity == edit.new.identity
    found = "the pattern is the same" if is_same else "the patterns are equivalent"
    changed_flags = set(edit.old.flags) ^ set(edit.new.flags)
    usage_flags = "".join(sorted(changed_flags & set(edit.language.usage_flags)))
    if edit.escapes and usage_flags:
        return (
            f"{found}, but the flag {usage_flags} changed, which affects how the pattern is "
            "applied or what its result holds"
        )
    for old, new in edit.uses:
        if difference := unchecked_difference(old, new):
            return f"{found}, but at {_place(new)} {difference}"
        if _reads_another_unknown_group(old, new, patterns):
            return f"{found}, but at {_place(new)} the code reads a group that may not exist"
        if _can_unpack(old, patterns[0]) != _can_unpack(new, patterns[1]):
            return f"{found}, but at {_place(new)} the number of groups that are unpacked changed"
    accesses = (access for pair in edit.uses for use in pair for access in use.groups_read.accesses)
    reads_last_group = not is_same and any(access.kind == LAST_GROUP for access in accesses)
    if reads_last_group and not _close_groups_alike(patterns, budget):
        return f"{found}, but the code reads which group closed last, and that was not compared"
    if edit.escapes_as_text and not _are_alike_as_text(patterns, budget):
        return (
            f"{found} by themselves, but the text is also used elsewhere, where it may be a part "
            "of a longer pattern"
        )
    return ""


def _can_unpack(use: Use, pattern: Pattern) -> bool:
    return use.groups_read.can_unpack(pattern.group_count)


def _place(use: Use) -> str:
    return f"{escape(use.path)}:{use.line}" if use.path else f"line {use.line}"


def _reads_another_unknown_group(old: Use, new: Use, patterns: tuple[Pattern, Pattern]) -> bool:
    """Return True if the groups read changed, and a key does not name exactly one group."""
    keys = [[access.key for access in use.groups_read.accesses] for use in (old, new)]
    return keys[0] != keys[1] and any(
        key != 0 and len(pattern.numbers_of(key)) != 1
        for pattern, side in zip(patterns, keys, strict=True)
        for key in side
    )


def _close_groups_alike(patterns: tuple[Pattern, Pattern], budget: Budget) -> bool:
    """Return True if the same group is known to close last wherever the groups' spans agree."""
    if have_same_structure(patterns[0].tree, patterns[1].tree, budget):
        return True
    # Groups close in the order of their numbers, unless they nest, repeat or are in a lookaround.
    return not any(
        groups_in(node.children[0], budget)
        for pattern in patterns
        for node in pattern.nodes
        if isinstance(node, Group | Look) or (type(node) is Repeat and node.most != 1)
    )


def _are_alike_as_text(patterns: tuple[Pattern, Pattern], budget: Budget) -> bool:
    """Return True if two patterns differ only in notation, even with other text or other flags."""
    contexts = [_Context(), _Context("x"), _Context("x", "{2}")]
    contexts += (_Context(flag=flag) for flag in _FLAGS if flag not in patterns[1].flags)
    if not any(_NOT_FOR_A_CLASS.search(as_text(pattern.source)) for pattern in patterns):
        contexts.append(_Context("[", "]"))
    for context in contexts:
        old, new = (_tree_in_context(pattern, context, budget) for pattern in patterns)
        if not (have_same_structure(old, new, budget) if old and new else old is new):
            return False
    return True


def _tree_in_context(pattern: Pattern, context: _Context, budget: Budget) -> Node | None:
    """Return the tree of a pattern with text around it, or None if that is not a valid pattern."""
    text = as_text(pattern.source)
    start, end = 0, len(text)
    if DIALECTS[pattern.dialect].literals is Literals.ALWAYS:
        # The text goes inside the delimiters.
        start, end = len(text) - len(text.lstrip()) + 1, len(text.rstrip(_MODIFIERS)) - 1
    text = text[:start] + context.before + text[start:end] + context.after + text[end:]
    source = text.encode("latin-1") if isinstance(pattern.source, bytes) else text
    try:
        return DIALECTS[pattern.dialect].read(source, pattern.flags + context.flag, budget).tree
    except (PatternError, UsageError):
        return None
