"""The settings that say which patterns to generate, and a hypothesis strategy for them."""

from collections.abc import Callable, Iterable, Sequence

from hypothesis import strategies as st

from ..dialects import DIALECT_NAMES, DIALECTS
from ..errors import UsageError, check_choice
from ..regex import parse
from .vocabulary import Construct, constructs_of, features_of_dialect, is_valid
from .writer import Piece, Writer

_VARIED_FLAGS = ("", "i", "s", "m", "u", "iu", "v", "iv", "su", "ims", "x", "a", "U", "y", "D")
# A flag is varied only if one of its features is enabled. Flags that are not listed belong to the
# feature "flags".
_FEATURES_OF_FLAG = {"i": ["case"], "x": ["verbose"], "u": ["unicode", "properties"], "v": ["sets"]}
# Constructs of other features need these two, to appear inside a class or after a quantifier.
CARRIER_FEATURES = ("classes", "repeats")


class Scope:
    """The validated settings that say which patterns to generate.

    With `flags` None, the flags vary over `flag_choices`. `available` has the features of the
    dialect, and `features` has those that are enabled. `format_pattern` converts a generated
    text to the dialect's syntax.
    """

    def __init__(
        self,
        dialect: str,
        flags: str | None,
        features: Iterable[str] | None,
        alphabet: str,
        max_size: int,
    ) -> None:
        check_choice("dialect", dialect, DIALECT_NAMES)
        if not alphabet or max_size < 1:
            raise UsageError("alphabet must not be empty, and max_size must be at least 1")
        self.dialect, self.alphabet, self.max_size = dialect, alphabet, max_size
        self.format_pattern = DIALECTS[dialect].format_pattern
        plain = self.format_pattern("a")
        parse(plain, dialect=dialect, flags=flags or "")
        varied = [letters for letters in _VARIED_FLAGS if is_valid(plain, dialect, letters)]
        self.flag_choices = varied if flags is None else [flags]
        self._syntax_flags = {
            letters: "".join(letter for letter in letters if letter in "uvx")
            for letters in self.flag_choices
        }
        present = (features_of_dialect(dialect, letters) for letters in self._syntax_flags.values())
        self.available = tuple(dict.fromkeys(name for names in present for name in names))
        chosen = frozenset(self.available if features is None else features)
        for name in sorted(chosen):
            check_choice(f"a feature of {dialect}", name, self.available)
        self.features = tuple(name for name in self.available if name in chosen)
        if flags is None:
            self.flag_choices = [
                letters
                for letters in varied
                if not any(
                    chosen.isdisjoint(_FEATURES_OF_FLAG.get(letter, ["flags"]))
                    for letter in letters
                )
            ]

    def constructs(self, flags: str) -> list[Construct]:
        """Return the constructs of the enabled features that are valid under `flags`."""
        found = constructs_of(self.dialect, self._syntax_flags[flags])
        return [construct for construct in found if construct.feature in self.features]

    def writer(
        self,
        choose: Callable[[int], int],
        flags: str,
        features: Sequence[str],
        constructs: Iterable[Construct],
        pieces: Sequence[Piece] = (),
    ) -> Writer:
        """Return a Writer for this scope's dialect and alphabet."""
        return Writer(choose, self.dialect, flags, features, constructs, self.alphabet, pieces)


def patterns(
    *,
    dialect: str = "python",
    flags: str = "",
    features: Iterable[str] | None = None,
    alphabet: str = "abA",
    max_size: int = 8,
) -> st.SearchStrategy[str]:
    """Return a hypothesis strategy for patterns that are valid in `dialect` under `flags`.

    `features` names the kinds of construct to use, out of FEATURES; the default is all that the
    dialect has. `alphabet` holds the literal characters. A pattern has at most about `max_size`
    parts. Raise UsageError if the dialect lacks one of the features.
    """
    scope = Scope(dialect, flags, features, alphabet, max_size)
    constructs = scope.constructs(flags)

    @st.composite
    def texts(draw: st.DrawFn) -> str:
        def choose(count: int) -> int:
            return draw(st.sampled_from(range(count)))

        # Leaving some features out makes the remaining ones occur together more often.
        left_out = [name for name in scope.features if choose(3) == 2]
        kept = [name for name in scope.features if name not in left_out or name in CARRIER_FEATURES]
        writer = scope.writer(
            choose,
            flags,
            kept,
            (construct for construct in constructs if construct.feature not in left_out),
        )
        prefix, rest = writer.pattern(1 + choose(max_size))
        return scope.format_pattern(prefix + rest.text)

    return texts().filter(lambda pattern: is_valid(pattern, dialect, flags))
