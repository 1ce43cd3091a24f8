"""Streams of cases to put to a rewriter. A case may be invalid, or come twice."""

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
from .strategy import CARRIERS, Scope
from .vocabulary import CORE_FEATURES, Construct
from .writer import Piece

_PATTERNS_PER_BATCH = 12
_DRAWS_PER_ROUND = 200
_MAX_PIECE_LENGTH = 14
# How many constructs of each slot a batch has at most: with few, each meets the others.
_PALETTE = {"atom": 3, "anchor": 2, "member": 4, "opener": 2, "quantifier": 3, "frame": 1}
# Each construct stands alone first, and then in the places where it is most often mishandled.
_SETTINGS = {
    "atom": ("_", "_b", "_+", "a_"),
    "anchor": ("_", "a_", "_a", "a_b"),
    "member": ("[_]", "[^_]", "[a_b]", "[_a]"),
    "opener": ("_a)", "_a|ab)b", "_ab)+", "a_b)"),
    "quantifier": ("a_", "a_a", "a_?", "a_+"),
    "suffix": ("a*_", "a+_a", "a?_", "a{1,2}_a"),
    "prefix": ("_a", "_a b", "_^.$", r"_\w"),
    "frame": ("_",) * 4,
}
_SIGNS_OF_SETTINGS = {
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
    """Takes turns between a sweep through every construct and random batches of a few.

    Batches favour the constructs of patterns that were changed, and build on those patterns.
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
        last, palette, piece = self._last
        if case is last:
            used = [own for own in palette if own.slot == "frame" or own.text in case.pattern]
            self._tried.update(used)
            self._changed.update(used * is_changed)
            if is_changed and piece is not None and len(piece.text) <= _MAX_PIECE_LENGTH:
                self._changed_pieces.append((piece, case.flags))

    def cases(self) -> Iterator[Case]:
        sweep = self._sweep()
        for number in count():
            yield from islice(sweep, _PATTERNS_PER_BATCH)
            yield from self._batch(is_core=number % 3 == 0)

    def _case(self, text: str, flags: str, palette: list[Construct], piece: Piece | None) -> Case:
        case = Case(self._scope.written(text), flags)
        self._last = case, palette, piece
        return case

    def _sweep(self) -> Iterator[Case]:
        scope, rng = self._scope, self._rng
        homes: dict[Construct, list[str]] = {}
        for flags, constructs in self._constructs.items():
            for construct in constructs:
                homes.setdefault(construct, []).append(flags)
        ranks, order = Counter[tuple[str, str]](), []
        for construct in homes:
            ranks[construct[:2]] += 1
            order.append(
                (ranks[construct[:2]] * (1 if construct.feature in CORE_FEATURES else 2), construct)
            )
        order.sort(key=lambda ranked: ranked[0])
        writer = scope.writer(rng.randrange, "", scope.features, ())
        letters = dict(zip(map(ord, "ab"), cycle(writer.letters)))
        # Each setting under some flags, and at last the plainest one under all the others.
        rounds = [
            *((depth, "") for depth in range(4)),
            *((0, own) for own in scope.flag_choices[1:]),
        ]
        for (depth, flags), (_, construct) in product(rounds, order):
            setting, text = _SETTINGS[construct.slot][depth], construct.text
            if depth < scope.max_size and _needs(construct, setting).issubset(scope.features):
                text = writer.framed(text, 1).text if construct.slot == "frame" else text
                text = text.join(part.translate(letters) for part in setting.split("_"))
                usual = homes[construct][0] if depth < 2 else rng.choice(homes[construct])
                yield self._case(text, flags or usual, [construct], None)

    def _batch(self, is_core: bool) -> Iterator[Case]:
        scope, rng = self._scope, self._rng
        flags = rng.choice([scope.flag_choices[0], rng.choice(scope.flag_choices)])
        pieces = []
        if self._changed_pieces and rng.random() < 0.4:
            piece, flags = rng.choice(self._changed_pieces)
            pieces.append(piece)
        share = rng.choice([0.2, 0.4, 0.7])
        features = [
            name
            for name in scope.features
            if (name in CORE_FEATURES or not is_core)
            and rng.random() < (0.75 if name in (*CARRIERS, "alternation") else share)
        ]
        by_slot: dict[str, list[Construct]] = {}
        for construct in self._constructs[flags]:
            if construct.feature in features:
                by_slot.setdefault(construct.slot, []).append(construct)
        palette = [
            construct
            for slot, options in by_slot.items()
            for construct in rng.choices(options, self._weights(options), k=_PALETTE.get(slot, 2))
        ]
        carried = [name for name in scope.features if name in features or name in CARRIERS]
        writer = scope.writer(rng.randrange, flags, carried, palette, pieces)
        for _ in range(_PATTERNS_PER_BATCH):
            size = min(rng.randint(2, 5), scope.max_size)
            prefix, piece = writer.pattern(rng.choice([size, rng.randint(1, scope.max_size)]))
            yield self._case(prefix + piece.text, flags, palette, None if prefix else piece)

    def _weights(self, options: list[Construct]) -> list[float]:
        """Each feature has an equal share, and in it the plainer constructs have more."""
        sizes, ranks, weights = Counter(own.feature for own in options), Counter[str](), []
        for own in options:
            ranks[own.feature] += 1
            changing = (self._changed[own] + 0.3) / (self._tried[own] + 1)
            plainness = 1 / ranks[own.feature] + 2 / sizes[own.feature]
            weights.append((0.05 + changing**2) * plainness)
        return weights


def _needs(construct: Construct, setting: str) -> set[str]:
    """The features that `setting` brings along."""
    needs = {name for sign, name in _SIGNS_OF_SETTINGS.items() if sign in setting}
    if construct.slot == "quantifier":
        needs |= {"repeats", "atomic"} if setting.endswith("+") else {"repeats"}
    return needs


def mutated(corpus: Sequence[Case], seed: int) -> Iterator[Case]:
    """Those of `corpus` with a part cut out and a sign put in."""
    rng = Random(seed)
    while True:
        pattern, flags = rng.choice(corpus)
        start = rng.randint(0, len(pattern))
        end = rng.randint(start, min(start + 3, len(pattern)))
        sign = rng.choice(["", "?", "*", "+", "|", "^", "-", "{2}", pattern[start:end] * 2])
        yield Case(pattern[:start] + sign + pattern[end:], flags)


def drawn(strategy: st.SearchStrategy[str], flags: str, seed: int) -> Iterator[Case]:
    for number in count(seed * 1_000_003):
        patterns = _one_round(strategy, number)
        if not patterns:
            return
        yield from (Case(pattern, flags) for pattern in patterns)


def _one_round(strategy: st.SearchStrategy[str], seed: int) -> list[str]:
    """hypothesis only draws here: a rewriter that hangs or keeps state would upset its replays."""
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

    # It keeps caches even without a database, by default in the user's folder.
    home = vars(configuration).get("__hypothesis_home_directory")
    with tempfile.TemporaryDirectory() as folder, suppress(hypothesis.errors.Unsatisfiable):
        configuration.set_hypothesis_home_dir(folder)
        try:
            collect()
        finally:
            configuration.set_hypothesis_home_dir(home)
    return patterns
