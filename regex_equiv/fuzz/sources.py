"""Streams of cases for a rewriter. A stream may yield an invalid case, or the same case twice.

The "sweep" goes through every construct, and puts each in a few fixed templates. A "batch" is a few
random patterns that are all built from one "palette", a small sample of the constructs.
vocabulary.py defines constructs, slots and features.
"""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, cycle, islice, product
from random import Random

import hypothesis
from hypothesis import configuration
from hypothesis import strategies as st

from .findings import Case
from .strategy import CARRIER_FEATURES, Scope
from .vocabulary import CORE_FEATURES, Construct
from .writer import Piece

_PATTERNS_PER_BATCH = 12
_DRAWS_PER_ROUND = 200
# A pattern that the rewriter changed is reused inside later patterns only if it is this short.
_MAX_PIECE_CHARS = 14
# The most constructs that a palette has for each slot. Small palettes make their constructs occur
# together often.
_PALETTE_SIZES = {"atom": 3, "anchor": 2, "member": 4, "opener": 2, "quantifier": 3, "frame": 1}
# The sweep's templates for each slot; the construct replaces the _. The first is the simplest, and
# the others are the contexts in which rewriters most often mishandle a construct.
_TEMPLATES = {
    "atom": ("_", "_b", "_+", "a_"),
    "anchor": ("_", "a_", "_a", "a_b"),
    "member": ("[_]", "[^_]", "[a_b]", "[_a]"),
    "opener": ("_a)", "_a|ab)b", "_ab)+", "a_b)"),
    "quantifier": ("a_", "a_a", "a_?", "a_+"),
    "suffix": ("a*_", "a+_a", "a?_", "a{1,2}_a"),
    "prefix": ("_a", "_a b", "_^.$", r"_\w"),
    "frame": ("_",) * 4,
}
# The feature that a template needs if it has each of these characters.
_FEATURE_OF_CHAR = {
    "+": "repeats",
    "*": "repeats",
    "?": "lazy",
    "{": "counted",
    "|": "alternation",
    "[": "classes",
    ".": "classes",
    "\\": "classes",
    "$": "anchors",
    " ": "verbose",
}


class Generator:
    """Generates cases, alternating between the sweep and random batches.

    Batches favour the constructs of patterns that the rewriter changed, and reuse those patterns as
    parts of new ones.
    """

    def __init__(self, scope: Scope, seed: int) -> None:
        self._scope = scope
        self._rng = Random(seed)
        self._constructs = {flags: scope.constructs(flags) for flags in scope.flag_choices}
        self._tried = Counter[Construct]()
        self._changed = Counter[Construct]()
        self._changed_pieces: list[tuple[Piece, str]] = []
        self._last: tuple[Case | None, list[Construct], Piece | None] = None, [], None

    def learn(self, case: Case, is_changed: bool) -> None:
        """Record whether the rewriter changed `case`, if that is the case generated last."""
        last, palette, piece = self._last
        if case is last:
            used = [
                construct
                for construct in palette
                if construct.slot == "frame" or construct.text in case.pattern
            ]
            self._tried.update(used)
            if is_changed:
                self._changed.update(used)
            if is_changed and piece is not None and len(piece.text) <= _MAX_PIECE_CHARS:
                self._changed_pieces.append((piece, case.flags))

    def cases(self) -> Iterator[Case]:
        """Yield cases without end. Every third batch uses only the core features."""
        sweep = self._sweep()
        for number in count():
            yield from islice(sweep, _PATTERNS_PER_BATCH)
            yield from self._batch(is_core=number % 3 == 0)

    def _case(self, text: str, flags: str, palette: list[Construct], piece: Piece | None) -> Case:
        """Return the case for `text` in the dialect's syntax, and keep its parts for `learn`."""
        case = Case(self._scope.format_pattern(text), flags)
        self._last = case, palette, piece
        return case

    def _sweep(self) -> Iterator[Case]:
        """Yield each construct in each of its templates, the simplest constructs first."""
        scope, rng = self._scope, self._rng
        valid_flags: dict[Construct, list[str]] = {}
        for flags, constructs in self._constructs.items():
            for construct in constructs:
                valid_flags.setdefault(construct, []).append(flags)
        ranks, order = Counter[tuple[str, str]](), []
        for construct in valid_flags:
            ranks[construct[:2]] += 1
            order.append(
                (ranks[construct[:2]] * (1 if construct.feature in CORE_FEATURES else 2), construct)
            )
        order.sort(key=lambda ranked: ranked[0])
        writer = scope.writer(rng.randrange, "", scope.features, ())
        letters = dict(zip(map(ord, "ab"), cycle(writer.letters)))
        # Each template is tried under one choice of flags that allows the construct. Then the first
        # template is tried under each of the other choices.
        rounds = [
            *((template_index, "") for template_index in range(4)),
            *((0, choice) for choice in scope.flag_choices[1:]),
        ]
        for (template_index, flags), (_, construct) in product(rounds, order):
            template, text = _TEMPLATES[construct.slot][template_index], construct.text
            if template_index < scope.max_size and _required_features(construct, template).issubset(
                scope.features
            ):
                text = writer.fill_frame(text, 1).text if construct.slot == "frame" else text
                text = text.join(part.translate(letters) for part in template.split("_"))
                default_flags = (
                    valid_flags[construct][0]
                    if template_index < 2
                    else rng.choice(valid_flags[construct])
                )
                yield self._case(text, flags or default_flags, [construct], None)

    def _batch(self, is_core: bool) -> Iterator[Case]:
        """Yield random cases that share their flags and one palette."""
        scope, rng = self._scope, self._rng
        flags = rng.choice([scope.flag_choices[0], rng.choice(scope.flag_choices)])
        pieces = []
        if self._changed_pieces and rng.random() < 0.4:
            piece, flags = rng.choice(self._changed_pieces)
            pieces.append(piece)
        feature_probability = rng.choice([0.2, 0.4, 0.7])
        features = [
            name
            for name in scope.features
            if (name in CORE_FEATURES or not is_core)
            and rng.random()
            < (0.75 if name in (*CARRIER_FEATURES, "alternation") else feature_probability)
        ]
        by_slot: dict[str, list[Construct]] = {}
        for construct in self._constructs[flags]:
            if construct.feature in features:
                by_slot.setdefault(construct.slot, []).append(construct)
        palette = [
            construct
            for slot, options in by_slot.items()
            for construct in rng.choices(
                options, self._weights(options), k=_PALETTE_SIZES.get(slot, 2)
            )
        ]
        writer_features = [
            name for name in scope.features if name in features or name in CARRIER_FEATURES
        ]
        writer = scope.writer(rng.randrange, flags, writer_features, palette, pieces)
        for _ in range(_PATTERNS_PER_BATCH):
            size = min(rng.randint(2, 5), scope.max_size)
            prefix, piece = writer.pattern(rng.choice([size, rng.randint(1, scope.max_size)]))
            yield self._case(prefix + piece.text, flags, palette, None if prefix else piece)

    def _weights(self, options: list[Construct]) -> list[float]:
        """Return the weight with which each of `options` is picked for a palette.

        Features get similar shares, and within a feature the simpler constructs get more. The
        weight grows with how often the rewriter changed patterns that had the construct.
        """
        sizes, ranks, weights = (
            Counter(construct.feature for construct in options),
            Counter[str](),
            [],
        )
        for construct in options:
            ranks[construct.feature] += 1
            change_rate = (self._changed[construct] + 0.3) / (self._tried[construct] + 1)
            simplicity = 1 / ranks[construct.feature] + 2 / sizes[construct.feature]
            weights.append((0.05 + change_rate**2) * simplicity)
        return weights


def _required_features(construct: Construct, template: str) -> set[str]:
    """Return the features that must be enabled to put `construct` in `template`."""
    features = {name for char, name in _FEATURE_OF_CHAR.items() if char in template}
    if construct.slot == "quantifier":
        features |= {"repeats", "atomic"} if template.endswith("+") else {"repeats"}
    return features


def mutated_cases(corpus: Sequence[Case], seed: int) -> Iterator[Case]:
    """Yield random mutations of the cases in `corpus`, without end.

    A mutation deletes or doubles up to three characters, or replaces them with an operator.
    """
    rng = Random(seed)
    while True:
        pattern, flags = rng.choice(corpus)
        start = rng.randint(0, len(pattern))
        end = rng.randint(start, min(start + 3, len(pattern)))
        replacement = rng.choice(["", "?", "*", "+", "|", "^", "-", "{2}", pattern[start:end] * 2])
        yield Case(pattern[:start] + replacement + pattern[end:], flags)


def drawn_cases(strategy: st.SearchStrategy[str], flags: str, seed: int) -> Iterator[Case]:
    """Yield cases from a hypothesis strategy, until a round of draws gives none."""
    for number in count(seed * 1_000_003):
        patterns = _draw_round(strategy, number)
        if not patterns:
            return
        yield from (Case(pattern, flags) for pattern in patterns)


def _draw_round(strategy: st.SearchStrategy[str], seed: int) -> list[str]:
    """Return up to _DRAWS_PER_ROUND patterns from `strategy`.

    The rewriter is not called under hypothesis, because a rewriter that hangs or keeps state would
    break hypothesis's replays.
    """
    patterns: list[str] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=_DRAWS_PER_ROUND,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def collect(pattern: str) -> None:
        patterns.append(pattern)

    # hypothesis writes caches even without a database, by default in the current folder.
    home = vars(configuration).get("__hypothesis_home_directory")
    with tempfile.TemporaryDirectory() as folder, suppress(hypothesis.errors.Unsatisfiable):
        configuration.set_hypothesis_home_dir(folder)
        try:
            collect()
        finally:
            configuration.set_hypothesis_home_dir(home)
    return patterns
