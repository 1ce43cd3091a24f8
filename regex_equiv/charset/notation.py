"""Writing characters and sets of them in the syntax of Python's `re`."""

from .re_tables import unicode_category
from .sets import ALL_CHARS, CharSet

_NAMED_CONTROLS = {"\n": r"\n", "\t": r"\t", "\r": r"\r", "\f": r"\f", "\v": r"\v"}
# A set with about this many ranges or more may be shorter to write with \d, \s or \w.
_MIN_RANGES_FOR_CATEGORIES = 10
_CATEGORY_CHOICES = ("", "d", "s", "w", "D", "S", "W", "ds", "ws", "Wd")
_SPECIAL = frozenset(r"\.^$*+?{}[]()|")
_SPECIAL_IN_CLASS = frozenset(r"\^-[]&~|")


def char_text(char: str, special: frozenset[str] = _SPECIAL) -> str:
    """Return a pattern for `char`, which is escaped if it is in `special` or is unprintable."""
    if char in special:
        return "\\" + char
    if char.isprintable():
        return char
    return _NAMED_CONTROLS.get(char) or ascii(char)[1:-1]


def class_text(chars: CharSet) -> str:
    """Return `chars` as a set in brackets, negated if that is how a person would write it."""
    if not chars or chars == ALL_CHARS:
        return r"[\s\S]" if chars else r"[^\s\S]"
    if (chars.bits ^ chars.bits << 1).bit_count() < 2 * _MIN_RANGES_FOR_CATEGORIES:
        return _bracket_text(chars, "\U0010ffff" in chars, "")
    return min(
        (
            _bracket_text(chars, is_negated, letters)
            for is_negated in (False, True)
            for letters in _CATEGORY_CHOICES
            if all(
                unicode_category(letter) <= (~chars if is_negated else chars) for letter in letters
            )
        ),
        key=len,
    )


def _bracket_text(chars: CharSet, is_negated: bool, categories: str) -> str:
    """Return `chars` in brackets, using the escapes whose letters are in `categories`."""
    rest = ~chars if is_negated else chars
    members = []
    for letter in categories:
        rest -= unicode_category(letter)
        members.append("\\" + letter)
    for first, last in rest.ranges():
        ends = [char_text(chr(code), _SPECIAL_IN_CLASS) for code in dict.fromkeys((first, last))]
        members.append(("-" if last - first > 1 else "").join(ends))
    opener = "[^" if is_negated else "["
    return f"{opener}{''.join(members)}]"


def chars_text(chars: CharSet) -> str:
    """Return a pattern that matches one character of `chars`, without brackets if possible."""
    if len(chars) == 1:
        return char_text(next(iter(chars)))
    text = class_text(chars)
    return text[1:-1] if text[1:-1] in (r"\d", r"\s", r"\w", r"\D", r"\S", r"\W") else text
