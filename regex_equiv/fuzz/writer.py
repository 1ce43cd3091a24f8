"""Assembling constructs into a pattern. The caller supplies every random choice."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, TypeVar

from ..dialects import DIALECTS
from .vocabulary import SLOTS, Construct

T = TypeVar("T")

_METACHARACTERS = frozenset("\\.^$*+?{}[]()|/")
_FORMAL_METACHARACTERS = frozenset('&~#@"<>·∪ελ∅Σ ')
_GAPS = ("", "", " ", " ", "\t", " #a|(\n")
_LARGE_COUNT = re.compile(r"[1-9][0-9]")
# Precedence levels, from the loosest to the tightest.
CHOICE, SEQUENCE, REPEAT, ATOM = range(4)


class Piece(NamedTuple):
    """A generated subpattern."""

    text: str
    precedence: int
    """The precedence of the outermost operator: CHOICE, SEQUENCE, REPEAT or ATOM."""


class Writer:
    """Generates the text of patterns from a set of constructs.

    `choose(n)` must return a number below n. Choosing 0 always gives the simplest option, which
    lets hypothesis shrink patterns. `pieces` are ready-made subpatterns that may appear wherever a
    letter can.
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
        special = _METACHARACTERS | _FORMAL_METACHARACTERS if self._is_formal else _METACHARACTERS
        self.letters = ["\\" + char if char in special else char for char in alphabet]
        self._slots: dict[str, list[str]] = {slot: [] for slot in SLOTS}
        for construct in constructs:
            self._slots[construct.slot].append(construct.text)
        if "classes" not in features:
            self._slots["member"] = []
        if "repeats" not in features:
            self._slots["quantifier"] = []

    def _pick(self, options: Sequence[T]) -> T:
        return options[self._choose(len(options))]

    def _available_shapes(self, **shapes_by_slot: list[str]) -> list[str]:
        """Return the shapes that are listed for the slots that have at least one construct."""
        return [
            shape
            for slot, shapes in shapes_by_slot.items()
            if self._slots[slot]
            for shape in shapes
        ]

    def pattern(self, size: int) -> tuple[str, Piece]:
        """Return a pattern of about `size` parts as (leading inline flags or "", the rest)."""
        has_prefix = self._slots["prefix"] and self._choose(3) == 2
        prefix = self._pick(self._slots["prefix"]) if has_prefix else ""
        self._is_verbose = self._is_always_verbose or "x" in prefix
        self._has_large_count = False
        return prefix, self._piece(size)

    def _operand(self, piece: Piece, precedence: int) -> str:
        """Return the text of `piece`, in a group if it binds more loosely than `precedence`."""
        return piece.text if piece.precedence >= precedence else f"{self._opener}{piece.text})"

    def _gap(self) -> str:
        """Return optional white space or a comment in verbose mode, and otherwise ""."""
        return self._pick(_GAPS) if self._is_verbose else ""

    def _concatenate(self, first: Piece, second: Piece) -> Piece:
        text = self._operand(first, SEQUENCE) + self._gap() + self._operand(second, SEQUENCE)
        return Piece(text, SEQUENCE)

    def _piece(self, size: int) -> Piece:
        """Return a random subpattern of about `size` parts."""
        if size <= 1:
            return self._leaf()
        shapes = ["leaf", "sequence", "sequence"]
        if self._has_choice:
            shapes += ["choice", "prefixes", "suffixes"]
        shapes += self._available_shapes(
            quantifier=["repeat", "repeat", "repeat", "adjacent"],
            opener=["group"] * 3,
            frame=["frame"] * 2,
        )
        shape = self._pick(shapes)
        if shape == "leaf":
            return self._leaf()
        if shape == "repeat":
            return self._repeat(self._piece(size - 1))
        if shape == "adjacent":
            # Rewriters merge adjacent repeats, which is safe unless their body is ambiguous.
            is_ambiguous = self._has_choice and self._choose(3) == 2
            body = (
                self._choice(self._leaf(), self._leaf(), "prefixes")
                if is_ambiguous
                else self._piece(size - 1)
            )
            pair = [self._repeat(body), self._pick([self._repeat(body)] * 2 + [body])]
            return self._concatenate(*(pair[::-1] if self._choose(2) else pair))
        if shape == "group":
            return self._group(size - 1)
        if shape == "frame":
            return self.fill_frame(self._pick(self._slots["frame"]), max(size // 3, 1))
        split = 1 + self._choose(size - 1)
        first, second = self._piece(split), self._piece(size - split)
        return (
            self._concatenate(first, second)
            if shape == "sequence"
            else self._choice(first, second, shape)
        )

    def _choice(self, first: Piece, second: Piece, shape: str) -> Piece:
        """Return an alternation of two pieces.

        With the shape "prefixes" or "suffixes", one alternative is a prefix or a suffix of the
        other.
        """
        if shape != "choice":
            longer = self._concatenate(
                *((first, second) if shape == "prefixes" else (second, first))
            )
            first, second = self._pick([(first, longer), (longer, first)])
        return Piece(f"{first.text}|{self._gap()}{second.text}", CHOICE)

    def _group(self, size: int) -> Piece:
        opener, was_verbose = self._pick(self._slots["opener"]), self._is_verbose
        if "x" in opener and opener[-1] == ":":
            self._is_verbose = "-" not in opener
        # Most engines need a lookbehind to have a fixed width, so its body is kept small.
        body = self._piece(min(size, 2) if opener.startswith(("(?<=", "(?<!", "(*n")) else size)
        self._is_verbose = was_verbose
        return Piece(f"{opener}{body.text})", REPEAT if opener[-1] in "=!" else ATOM)

    def fill_frame(self, frame: str, size: int) -> Piece:
        """Return `frame` with its placeholders filled, each ‹2› by a piece of about `size` parts.

        Each ‹1› matches at most two strings, so that a reference to it can be decided.
        """

        def fill(placeholder: re.Match[str]) -> str:
            if placeholder[1] == "2":
                return self._operand(self._piece(size), SEQUENCE)
            first, second = self._pick(self.letters), self._pick(self.letters[::-1])
            words = [first, first + second]
            if self._has_choice:
                words += [f"{self._opener}{first}|{second})"] * 2
            return self._pick(words)

        return Piece(re.sub("‹([12])›", fill, frame), SEQUENCE)

    def _repeat(self, body: Piece) -> Piece:
        """Return `body` with a quantifier, or unchanged if that would be a second large count."""
        count = self._pick(self._slots["quantifier"])
        if _LARGE_COUNT.search(count):
            # Nested large bounded repeats make comparisons slow, and find no new faults.
            if self._has_large_count:
                return body
            self._has_large_count = True
        suffix = self._pick(["", "", "", *self._slots["suffix"]])
        return Piece(self._operand(body, ATOM) + self._gap() + count + suffix, REPEAT)

    def _leaf(self) -> Piece:
        """Return a letter, an atom, a class, an anchor, a ready-made piece or the empty pattern."""
        kinds = ["letter"] * 3
        if self._has_choice and not self._is_formal:
            kinds.append("empty")
        kinds += self._available_shapes(atom=["atom"] * 3, member=["class"] * 2, anchor=["anchor"])
        if self._pieces:
            kinds += ["piece"] * 4
        kind = self._pick(kinds)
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
        # A lone ^ would give [^], where most dialects take the ] for a member of the class.
        return Piece(
            f"[{self._pick(['', '', '^'])}{text if text != '^' else self.letters[0]}]", ATOM
        )
