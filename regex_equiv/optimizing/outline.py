"""Find the items of a pattern and their places in its text, in any Perl-like dialect.

A dialect's parser keeps what a pattern means, but not how it was written. This scanner keeps the
text and knows little of the meaning. If it misreads a pattern, the edits fail their checks.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..dialects import Dialect

_TOKEN = re.compile(
    r"(?P<comment>\(\?#[^)]*\))"
    r"|(?P<flags>\(\?\^?[a-zA-Z]*(?:-[a-zA-Z]*)?\)|\(\*[A-Z_=0-9]+\))"
    r"|(?P<other>\\Q.*?(?:\\E|\Z)|\(\?(?:P[=>]|&)\w+\)|\(\?[-+]?[0-9]+\)"
    r"|\\(?:[1-9][0-9]*|[gk](?:\{[^}]*\}|<[^>]*>|'[^']*'|-?[0-9]+)))"
    r"|(?P<open>\((?:\?(?:<?[=!]|[>|]|P?<[^>]*>|'[^']*'|\^?[a-zA-Z-]*:|\([^?)][^)]*\))?|\*\w+:)?)"
    r"|(?P<close>\))|(?P<bar>\|)|(?P<anchor>[$^]|\\[bBAZzGK])|(?P<set>\[)"
    r"|(?P<char>\\(?:[pPxuoN]\{[^}]*\}|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[cpP]\w"
    r"|0[0-7]{0,2}|.)|.)",
    re.DOTALL,
)
_QUANTIFIER = re.compile(r"(?:([*+?])|\{([0-9]{0,9})(,?)([0-9]{0,9})(?<![{])\})([?+]?)")
_FREE_SPACE = re.compile(r"[ \t\n\r\f\v]+|#[^\n]*")
_SET_TOKEN = re.compile(r"\[:\^?\w+:\]|\\Q.*?\\E|\\.|.", re.DOTALL)
_CAPTURES = re.compile(r"\((?:\?P?<(?![=!]).*|\?'.*)?")
_LOOKS = re.compile(r"\(\?<?[=!]")


@dataclass(eq=False)
class Item:
    """An atom with its quantifier, if it has one.

    `kind` is "char" (one character of a set), "group", "anchor", "flags" or "other". The atom is
    `text[start:atom_end]`, and the item ends at `end`. The whole pattern is a group with no opener.
    """

    kind: str
    start: int
    atom_end: int
    end: int
    parent: "Item | None" = field(default=None, repr=False)
    siblings: "list[Item]" = field(default_factory=list, repr=False)
    """The items of the alternative that this item is in."""
    settings: tuple[str, ...] = ()
    """The inline flags that apply, each as `(?i)` or as the opener `(?i:`."""
    opener: str = ""
    branches: "list[list[Item]]" = field(default_factory=list)
    least: int = 1
    most: int | None = 1
    suffix: str = ""
    """The ? that makes the quantifier lazy, the + that makes it possessive, or nothing."""

    @property
    def index(self) -> int:
        """Return the position of this item among its siblings."""
        return self.siblings.index(self)

    @property
    def is_loop(self) -> bool:
        """Return True if the item can match its atom a varying number of times, more than once."""
        return self.most is None or self.most > max(self.least, 1)

    @property
    def is_look(self) -> bool:
        """Return True for a lookahead or a lookbehind."""
        return bool(_LOOKS.match(self.opener))

    @property
    def is_capturing(self) -> bool:
        """Return True for a numbered or a named group."""
        return bool(_CAPTURES.fullmatch(self.opener))

    @property
    def is_zero_width(self) -> bool:
        """Return True if the item never consumes a character."""
        return self.kind in ("anchor", "flags") or self.is_look

    def descendants(self) -> Iterator["Item"]:
        """Yield this item and all that it contains, in the order of the text."""
        pending = [self]
        while pending:
            yield (item := pending.pop())
            pending += (inner for branch in item.branches[::-1] for inner in branch[::-1])

    def ancestors(self) -> Iterator["Item"]:
        """Yield the groups around this item from the inside out, but not the whole pattern."""
        item = self.parent
        while item is not None and item.parent is not None:
            yield item
            item = item.parent


class Outline:
    """The items of `text[start:end]`, which must be a valid pattern."""

    def __init__(
        self, text: str, start: int, end: int, is_verbose: bool, dialect: Dialect, flags: str
    ) -> None:
        self.text = text
        self.comments: list[str] = []
        self.root = Item("group", start, end, end, branches=[[]])
        self._end = end
        self._is_verbose = is_verbose
        self._sets_nest = dialect.sets_nest or "v" in flags
        self._has_empty_set = dialect.has_empty_set
        self._has_posix_sets = "POSIX class" not in dialect.misreads
        group, position = self.root, start
        settings: tuple[str, ...] = ()
        while token := _TOKEN.match(text, self._after_space(position, settings), end):
            kind, position = token.lastgroup or "", token.end()
            if kind == "comment":
                self.comments.append(token[0])
            elif kind == "bar":
                group.branches.append([])
            elif kind == "close" and group.parent is not None:
                group.atom_end = group.end = position
                settings = group.settings
                position, group = self._read_quantifier(group), group.parent
            else:
                position = self._end_of_set(position) if kind == "set" else position
                kind = {"set": "char", "open": "group"}.get(kind, kind)
                siblings = group.branches[-1]
                item = Item(kind, token.start(), position, position, group, siblings, settings)
                siblings.append(item)
                if kind == "flags" or re.fullmatch(r"\(\?[a-zA-Z^-]+:", token[0]):
                    settings = (*settings, token[0])
                if kind == "group":
                    item.opener, item.branches, group = token[0], [[]], item
                else:
                    position = self._read_quantifier(item)

    def _after_space(self, position: int, settings: tuple[str, ...], keeps: bool = True) -> int:
        """Return the position after any free spacing. With `keeps`, record the comments in it."""
        changes = [each for each in settings if "x" in each]
        is_verbose = not re.search("-.*x", changes[-1]) if changes else self._is_verbose
        while is_verbose and (space := _FREE_SPACE.match(self.text, position, self._end)):
            if keeps and space[0].startswith("#"):
                self.comments.append(space[0])
            position = space.end()
        return position

    def _read_quantifier(self, item: Item) -> int:
        """Give `item` the quantifier that follows it, if any, and return the item's end."""
        position = self._after_space(item.end, item.settings, keeps=False)
        if found := _QUANTIFIER.match(self.text, position, self._end):
            self._after_space(item.end, item.settings)
            operator, first, comma, second, item.suffix = found.groups("")
            item.least = int(first or operator == "+")
            item.most = int(second) if second else None if comma else item.least
            item.most = {"*": None, "+": None, "?": 1}.get(operator, item.most)
            item.end = found.end()
        return item.end

    def _end_of_set(self, position: int) -> int:
        """Return the position after the set whose [ ends at `position`."""
        position += self.text.startswith("^", position)
        position += self.text.startswith("]", position) and not self._has_empty_set
        depth = 1
        while depth and (token := _SET_TOKEN.match(self.text, position, self._end)):
            is_misread = token[0].startswith("[:") and not self._has_posix_sets
            text = "[" if is_misread else token[0]
            depth += (text == "[" and self._sets_nest) - (text == "]")
            position += len(text)
        return position

    def atom(self, item: Item) -> str:
        """Return the text of an item without its quantifier."""
        return self.text[item.start : item.atom_end]

    def quantifier(self, item: Item) -> str:
        """Return the text of an item's quantifier, without a final ? or +."""
        return self.text[item.atom_end : item.end - len(item.suffix)]

    def written(self, *items: Item) -> str:
        """Return the text from the first of `items` to the last, as the user wrote it."""
        return self.text[items[0].start : items[-1].end] if items else ""

    def copy(self, *items: Item) -> str:
        """Return text that matches as `items` do, but has no captures, comments or spacing."""
        parts = []
        pending: list[Item | str] = list(items[::-1])
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                parts.append(item)
                continue
            quantifier = _QUANTIFIER.search(self.text[item.atom_end : item.end].split("\n")[-1])
            pending.append(quantifier[0] if quantifier else "")
            if item.kind != "group":
                parts.append(self.atom(item))
                continue
            is_plain = item.is_capturing or item.opener == "(?:"
            needs_brackets = not is_plain or quantifier or item.branches[1:]
            parts.append(("(?:" if is_plain else item.opener) if needs_brackets else "")
            pending.append(")" if needs_brackets else "")
            for index, branch in enumerate(item.branches[::-1]):
                if index > 0:
                    pending.append("|")
                pending += branch[::-1]
        return "".join(parts)
