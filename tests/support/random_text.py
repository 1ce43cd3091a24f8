"""Pieces of each dialect's syntax, to be joined at random, and the check on what comes of it."""

import pytest

import regex_equiv as rx

from .oracle import reported, strings

_COMMON = [*"aabk1278 \n#-,^$.*+?|()()[][]{}\\:=!<>"]
_WORDS = {
    "javascript": r"""
        (? (?: (?<n> (?<$\u0061> \k<n> \k (?= (?<= (?<! (?i: {2} {1,2} {,} {2,1} {99999999999} [^
        \b \B \d \W \s \x4 \x41 \u00e9 \u{41} \ud83d \ude00 😀 \0 \01 \1 \18 \400 \c \cA \c1 \- \/
        \p{Lu} \P{Ll} \p{sc=Grek} \p{lu} \p{Emoji_Keycap_Sequence} \q{ab|K|} && -- & [a-z] [^k] ſ É
    """,
    "pcre2": r"""
        (? (?: (?<n> (?'n' (?P<m> \k<n> \k{n} (?P=n) \g1 \g{-1} \g+1 \g (?# (?= (?<= (?<! (?> (?|
        (?(1) (?(<n>) (?(n) (?(?=a) (?i) (?x) (?xx) (?-x: (?^) (?n) (?J) (?U) (?-) (*pla: (*UCP) (*
        {2} {1,2} {,2} {,} {2,1} {70000} [^ [:alpha:] [:^upper:] [:no:] [.a.] [[:<:]] \Q \E \Qa-\E
        \b \B \A \Z \z \G \K \d \W \h \V \R \N \x \x4 \x{41} \x{100} \o{101} \N{U+41} \0 \1 \18
        \400 \c \cA \e \u \y \_ \pL \p{Lu} \P{^Ll} \p{Greek} \p{sc:latn} \p{Xwd} \p{L&} \p{no}
        \x85 \xe9
    """,
    "re2": r"""
        (? (?: (?P<n> (?<m> (?P<1> (?= (?# (?i) (?i-s: (?U) (?m) (?-) (?) {2} {1,2} {,2} {2,1}
        {01} {1001} {40} [^ [:alpha:] [:^upper:] [:no:] \Q \E \Qa-\E \b \B \A \Z \z \d \W
        \s \v \h \_ \e \x4 \x41 \x{e9} \x{110000} \0 \1 \12 \18 \400 \pL \p{Lu} \P{^Ll}
        \p{Greek} \p{Any} \p{no} É ſ
    """,
    "brics": r"""~ ~ & & @ # " "a|" <1-12> <07-8> <01-21> <x> <-> () {2} {1,2} {2,} {2,1} [^ 0
        😀""",
}
_WORDS["go"] = (
    _WORDS["re2"]
    + r"""
    (?P<é> (?<_1> \C {0} {1000000000} {1,9999999999} \p{lu} \p{L_-u} \pl \p{LC} \p{Letter} \p{Cn}
    \p{Assigned} \p{ASCII} \p{i,lc} \p{L&} \p{Old_Italic} \p{} \p{^}
"""
)
TEXTS = [
    *strings("ab1 ", 2),
    *"\nAkK\x85\xe9\xc9#-{]\\\x01",
    "aab",
    "07",
    "12",
    "007",
    "\r\n",
    "AB",
]
WIDE_TEXTS = [*"ſKλ😀", "1\ufe0f\u20e3", "a😀"]


def pieces(dialect):
    return [*_COMMON, *_WORDS[dialect].split()]


def distinct_texts(rng, parts, max_parts, count, frames=("{}",)):
    """`count` different texts, each of up to `max_parts` of `parts` inside one of `frames`."""
    texts = {frame.format("") for frame in frames}
    while len(texts) < count:
        chosen = rng.choices(parts, k=rng.randint(1, max_parts))
        texts.add(rng.choice(frames).format("".join(chosen)))
    return sorted(texts, key=lambda text: (len(text), text))


def check_reading(engine, pattern, flags):
    """The dialect must accept, reject and match as its engine does."""
    try:
        regex = rx.parse(pattern, dialect=engine.dialect, flags=flags)
    except rx.Unsupported:
        return "unsupported"
    except rx.PatternError as error:
        assert not engine.is_valid(pattern, flags), f"{pattern!r} {flags}: {error.reason}"
        return "rejected"
    if not engine.is_valid(pattern, flags):
        pytest.fail(f"{pattern!r} {flags} was read, but the engine rejects it")
    is_narrow = engine.dialect == "pcre2" and "u" not in flags
    texts = TEXTS if is_narrow else TEXTS + WIDE_TEXTS
    for text, expected in zip(texts, engine.run(pattern, flags, "fullmatch", texts), strict=True):
        same = "strings" if engine.dialect == "brics" else "groups"
        try:
            found = reported(regex.matches(text), same)
        except rx.Unsupported:
            return "unsupported"
        assert found == (bool(expected) if same == "strings" else expected), (pattern, flags, text)
    return "read"
