"""Putting constructs together into a pattern, by choices that the caller makes."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, TypeVar

from ..dialects import DIALECTS
from .vocabulary import SLOTS, Construct

T = TypeVar("T")

_SIGNS = frozenset("\\.^$*+?{}[]()|/")
_SET_SIGNS = frozenset('&~#@"<>·∪ελ∅Σ ')
_GAPS = ("", "", " ", " ", "\t", " #a|(\n")
_LARGE_COUNT = re.compile(r"[1-9][0-9]")
CHOICE, SEQUENCE, REPEAT, ATOM = range(4)


class Piece(NamedTuple):
    text: str
    binding: int
    """How tightly its outermost operator binds."""


class Writer:
    """`choose(n)` gives a number below n. Choosing 0 always gives the simplest thing.

    `pieces` may stand wherever a letter can.
    """

    def __init__(
        self,
        choose: Callable[[int], int],
        dialect: str,
        flags: str,
        features: Collection[str],
        constructs: Iterable[Construct],
        alphabet: str,
        pieces: Sequence[Piece] = (),
    ) -> None:
        self._choose = choose
        self._pieces = pieces
        self._has_choice = "alternation" in features
        self._is_formal = DIALECTS[dialect].is_formal
        self._opener = "(?:" if DIALECTS[dialect].family in ("perl", "java") else "("
        self._is_always_verbose = self._is_verbose = "x" in flags and "verbose" in features
        self._has_large_count = False
        signs = _SIGNS | _SET_SIGNS if self._is_formal else _SIGNS
        self.letters = ["\\" + char if char in signs else char for char in alphabet]
        self._slots: dict[str, list[str]] = {slot: [] for slot in SLOTS}
        for construct in constructs:
            self._slots[construct.slot].append(construct.text)
        if "classes" not in features:
            self._slots["member"] = []
        if "repeats" not in features:
            self._slots["quantifier"] = []

    def _pick(self, options: Sequence[T]) -> T:
        return options[self._choose(len(options))]

    def _those_filled(self, **shapes_by_slot: list[str]) -> list[str]:
        return [s for slot, shapes in shapes_by_slot.items() if self._slots[slot] for s in shapes]

    def pattern(self, size: int) -> tuple[str, Piece]:
        """The flags that must come first, and the rest."""
        has_prefix = self._slots["prefix"] and self._choose(3) == 2
        prefix = self._pick(self._slots["prefix"]) if has_prefix else ""
        self._is_verbose = self._is_always_verbose or "x" in prefix
        self._has_large_count = False
        return prefix, self._piece(size)

    def tight(self, piece: Piece, binding: int) -> str:
        return piece.text if piece.binding >= binding else f"{self._opener}{piece.text})"

    def _gap(self) -> str:
        return self._pick(_GAPS) if self._is_verbose else ""

    def _joined(self, first: Piece, second: Piece) -> Piece:
        text = self.tight(first, SEQUENCE) + self._gap() + self.tight(second, SEQUENCE)
        return Piece(text, SEQUENCE)

    def _piece(self, size: int) -> Piece:
        if size <= 1:
            return self._leaf()
        shapes = [
            "leaf",
            "sequence",
            "sequence",
            *["choice", "prefixes", "suffixes"] * self._has_choice,
        ]
        shapes += self._those_filled(
            quantifier=["repeat", "repeat", "repeat", "adjacent"],
            opener=["group"] * 3,
            frame=["frame"] * 2,
        )
        shape = self._pick(shapes)
        if shape == "leaf":
            return self._leaf()
        if shape == "repeat":
            return self._repeated(self._piece(size - 1))
        if shape == "adjacent":
            # Merging two repeats is safe unless there are several ways through their body.
            is_ambiguous = self._has_choice and self._choose(3) == 2
            body = (
                self._choice(self._leaf(), self._leaf(), "prefixes")
                if is_ambiguous
                else self._piece(size - 1)
            )
            pair = [self._repeated(body), self._pick([self._repeated(body)] * 2 + [body])]
            return self._joined(*(pair[::-1] if self._choose(2) else pair))
        if shape == "group":
            return self._group(size - 1)
        if shape == "frame":
            return self.framed(self._pick(self._slots["frame"]), max(size // 3, 1))
        split = 1 + self._choose(size - 1)
        first, second = self._piece(split), self._piece(size - split)
        return (
            self._joined(first, second)
            if shape == "sequence"
            else self._choice(first, second, shape)
        )

    def _choice(self, first: Piece, second: Piece, shape: str) -> Piece:
        if shape != "choice":
            longer = self._joined(*((first, second) if shape == "prefixes" else (second, first)))
            first, second = self._pick([(first, longer), (longer, first)])
        return Piece(f"{first.text}|{self._gap()}{second.text}", CHOICE)

    def _group(self, size: int) -> Piece:
        opener, was_verbose = self._pick(self._slots["opener"]), self._is_verbose
        if "x" in opener and opener[-1] == ":":
            self._is_verbose = "-" not in opener
        # Most engines want a lookbehind to have one width.
        body = self._piece(min(size, 2) if opener.startswith(("(?<=", "(?<!", "(*n")) else size)
        self._is_verbose = was_verbose
        return Piece(f"{opener}{body.text})", REPEAT if opener[-1] in "=!" else ATOM)

    def framed(self, frame: str, size: int) -> Piece:
        """A group that is referred to holds few texts, so that the comparison can be decided."""

        def filled(slot: re.Match[str]) -> str:
            if slot[1] == "2":
                return self.tight(self._piece(size), SEQUENCE)
            first, second = self._pick(self.letters), self._pick(self.letters[::-1])
            words = [
                first,
                first + second,
                *[f"{self._opener}{first}|{second})"] * 2 * self._has_choice,
            ]
            return self._pick(words)

        return Piece(re.sub("‹([12])›", filled, frame), SEQUENCE)

    def _repeated(self, body: Piece) -> Piece:
        count = self._pick(self._slots["quantifier"])
        if _LARGE_COUNT.search(count):
            # Wide counts around each other make comparisons slow, and show nothing new.
            if self._has_large_count:
                return body
            self._has_large_count = True
        suffix = self._pick(["", "", "", *self._slots["suffix"]])
        return Piece(self.tight(body, ATOM) + self._gap() + count + suffix, REPEAT)

    def _leaf(self) -> Piece:
        kinds = ["letter"] * 3 + ["empty"] * (self._has_choice and not self._is_formal)
        kinds += self._those_filled(atom=["atom"] * 3, member=["class"] * 2, anchor=["anchor"])
        kind = self._pick(kinds + ["piece"] * 4 * bool(self._pieces))
        if kind == "letter":
            return Piece(self._pick(self.letters), ATOM)
        if kind == "piece":
            return self._pick(self._pieces)
        if kind == "empty":
            return Piece("", SEQUENCE)
        if kind != "class":
            return Piece(self._pick(self._slots[kind]), ATOM if kind == "atom" else REPEAT)
        members = [
            self._pick([self.letters, *[self._slots["member"]] * 2])
            for _ in range(1 + self._choose(3))
        ]
        text = "".join(map(self._pick, members))
        # Alone, a ^ would negate nothing, and the class would run on past its bracket.
        return Piece(
            f"[{self._pick(['', '', '^'])}{text if text != '^' else self.letters[0]}]", ATOM
        )
