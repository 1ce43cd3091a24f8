"""A hypothesis strategy for valid patterns that lean toward what breaks rewriters."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from hypothesis import strategies as st

from ..dialects import DIALECT_NAMES, DIALECTS
from ..errors import RegexEquivError, UsageError, check_choice
from ..regex import parse

T = TypeVar("T")

FEATURES = (
    "alternation",
    "repeats",
    "counted",
    "lazy",
    "classes",
    "groups",
    "anchors",
    "lookaround",
    "case",
    "atomic",
)
_SIGNS = frozenset("\\.^$*+?{}[]()|/")
_SET_SIGNS = frozenset('&~#@"<>·∪ελ∅Σ ')
_CHOICE, _SEQUENCE, _REPEAT, _ATOM = range(4)
_Piece = tuple[str, int]
"""Text, and how tightly its outermost operator binds."""


def is_valid(pattern: str, dialect: str, flags: str) -> bool:
    try:
        parse(pattern, dialect=dialect, flags=flags)
    except RegexEquivError:
        return False
    return True


def patterns(
    *,
    dialect: str = "python",
    flags: str = "",
    features: Iterable[str] | None = None,
    alphabet: str = "abA",
    max_size: int = 8,
) -> st.SearchStrategy[str]:
    """Patterns that `dialect` accepts under `flags`, of about `max_size` parts at most.

    `features` is some of FEATURES, by default all that the dialect has; `alphabet` is the letters.
    """
    check_choice("dialect", dialect, DIALECT_NAMES)
    available = tuple(name for name in FEATURES if name not in DIALECTS[dialect].lacking_features)
    chosen = frozenset(available if features is None else features)
    for name in sorted(chosen):
        check_choice(f"a feature of {dialect}", name, available)
    if not alphabet or max_size < 1:
        raise UsageError("patterns need an alphabet, and a max_size of at least 1")
    parse(DIALECTS[dialect].written("a"), dialect=dialect, flags=flags)

    @st.composite
    def texts(draw: st.DrawFn) -> str:
        writer = _Writer(draw, dialect, chosen, alphabet)
        return DIALECTS[dialect].written(writer.piece(draw(st.integers(1, max_size)))[0])

    return texts().filter(lambda pattern: is_valid(pattern, dialect, flags))


class _Writer:
    """Every list of options begins with the simplest, which is where hypothesis shrinks to."""

    def __init__(
        self, draw: st.DrawFn, dialect: str, features: frozenset[str], alphabet: str
    ) -> None:
        self._draw = draw
        self._features = features
        self._is_formal = DIALECTS[dialect].is_formal
        self._opener = "(" if self._is_formal else "(?:"
        self._repeat_signs = DIALECTS[dialect].repeat_signs
        signs = _SIGNS | _SET_SIGNS if self._is_formal else _SIGNS
        self._letters = ["\\" + char if char in signs else char for char in alphabet]

    def _pick(self, always: Sequence[T], **by_feature: Sequence[T]) -> T:
        options = [
            *always,
            *(o for name, more in by_feature.items() if name in self._features for o in more),
        ]
        return options[self._draw(st.integers(0, len(options) - 1))]

    def _tight(self, piece: _Piece, binding: int) -> str:
        return piece[0] if piece[1] >= binding else f"{self._opener}{piece[0]})"

    def _joined(self, *pieces: _Piece) -> _Piece:
        return "".join(self._tight(piece, _SEQUENCE) for piece in pieces), _SEQUENCE

    def piece(self, size: int) -> _Piece:
        if size <= 1:
            return self._leaf()
        shape = self._pick(
            ["leaf", "sequence", "sequence"],
            alternation=["choice", "prefixes"],
            repeats=["repeat", "repeat", "adjacent"],
            groups=["("],
            lookaround=["look"],
            case=["(?i:"],
            atomic=["(?>"],
        )
        if shape == "leaf":
            return self._leaf()
        if shape == "repeat":
            return self._repeated(self.piece(size - 1))
        if shape == "adjacent":
            body = self.piece(size - 1)
            first = body if self._pick([False, False, True]) else self._repeated(body)
            return self._joined(first, self._repeated(body))
        if shape == "look":
            opener = self._pick(["(?=", "(?!", "(?<=", "(?<!"])
            return f"{opener}{self.piece(1 if '<' in opener else size - 1)[0]})", _REPEAT
        if shape[0] == "(":
            return f"{shape}{self.piece(size - 1)[0]})", _ATOM
        split = self._draw(st.integers(1, size - 1))
        first, second = self.piece(split), self.piece(size - split)
        if shape == "sequence":
            return self._joined(first, second)
        if shape == "prefixes":
            second = self._joined(first, second)
            first, second = self._pick([(first, second), (second, first)])
        return f"{first[0]}|{second[0]}", _CHOICE

    def _repeated(self, body: _Piece) -> _Piece:
        count = self._pick(
            self._repeat_signs, counted=["{2}", "{1,2}", "{0,1}", "{2,}", "{1}", "{0}"]
        )
        suffix = self._pick(["", "", ""], lazy=["?"], atomic=["+"])
        return self._tight(body, _ATOM) + count + suffix, _REPEAT

    def _leaf(self) -> _Piece:
        kind = self._pick(
            ["letter"] * 4,
            classes=["class", "class", "set"],
            anchors=["anchor"],
            alternation=["empty"],
        )
        if kind == "letter":
            return self._pick(self._letters), _ATOM
        if kind == "anchor":
            return self._pick(["^", "$", r"\b", r"\B"]), _REPEAT
        if kind == "empty":
            return ("()", _ATOM) if self._is_formal else ("", _SEQUENCE)
        sets = [] if self._is_formal else [r"\d", r"\w", r"\s", r"\W", r"\n"]
        if kind == "set":
            return self._pick([".", *sets]), _ATOM
        members = [
            *self._letters,
            "^",
            "^",
            "-",
            r"\]",
            "~",
            ".",
            "0-9",
            "a-z",
            r"\-",
            r"\^",
            *sets[:4],
        ]
        text = "".join(self._pick(members) for _ in range(self._draw(st.integers(1, 3))))
        # Alone, a ^ would negate nothing, and the class would run on past its bracket.
        return f"[{self._pick(['', '', '', '^'])}{text if text != '^' else members[0]}]", _ATOM


def mutations(corpus: Sequence[str], dialect: str, flags: str) -> st.SearchStrategy[str]:
    """Valid patterns made from those of `corpus` by cutting out a part and putting in a sign."""

    @st.composite
    def texts(draw: st.DrawFn) -> str:
        pattern = draw(st.sampled_from(corpus))
        start = draw(st.integers(0, len(pattern)))
        end = draw(st.integers(start, min(start + 3, len(pattern))))
        sign = draw(
            st.sampled_from(["", "?", "*", "+", "|", "^", "-", "{2}", pattern[start:end] * 2])
        )
        return pattern[:start] + sign + pattern[end:]

    return texts().filter(lambda pattern: is_valid(pattern, dialect, flags))
