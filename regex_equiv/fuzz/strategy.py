"""What patterns to generate, and a hypothesis strategy for them."""

from collections.abc import Callable, Iterable, Sequence

from hypothesis import strategies as st

from ..dialects import DIALECT_NAMES, DIALECTS
from ..errors import UsageError, check_choice
from ..regex import parse
from .vocabulary import Construct, constructs_of, features_of_dialect, is_valid
from .writer import Piece, Writer

_VARIED_FLAGS = ("", "i", "s", "m", "u", "iu", "v", "iv", "su", "ims", "x", "a", "U", "y", "D")
# The features that call for a flag. Any other flag is of the feature "flags".
_WANTING = {"i": ["case"], "x": ["verbose"], "u": ["unicode", "properties"], "v": ["sets"]}
# Other features need these, to stand in a class or after an operand.
CARRIERS = ("classes", "repeats")


class Scope:
    """The patterns that are wanted. With `flags` None, they may have any of the dialect's."""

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
            raise UsageError("patterns need an alphabet, and a max_size of at least 1")
        self.dialect, self.alphabet, self.max_size = dialect, alphabet, max_size
        self.written = DIALECTS[dialect].written
        plain = self.written("a")
        parse(plain, dialect=dialect, flags=flags or "")
        varied = [own for own in _VARIED_FLAGS if is_valid(plain, dialect, own)]
        self.flag_choices = varied if flags is None else [flags]
        self._syntaxes = {own: "".join(c for c in own if c in "uvx") for own in self.flag_choices}
        present = (features_of_dialect(dialect, own) for own in self._syntaxes.values())
        self.available = tuple(dict.fromkeys(name for names in present for name in names))
        chosen = frozenset(self.available if features is None else features)
        for name in sorted(chosen):
            check_choice(f"a feature of {dialect}", name, self.available)
        self.features = tuple(name for name in self.available if name in chosen)
        if flags is None:
            self.flag_choices = [
                own
                for own in varied
                if not any(chosen.isdisjoint(_WANTING.get(letter, ["flags"])) for letter in own)
            ]

    def constructs(self, flags: str) -> list[Construct]:
        found = constructs_of(self.dialect, self._syntaxes[flags])
        return [construct for construct in found if construct.feature in self.features]

    def writer(
        self,
        choose: Callable[[int], int],
        flags: str,
        features: Sequence[str],
        constructs: Iterable[Construct],
        pieces: Sequence[Piece] = (),
    ) -> Writer:
        return Writer(choose, self.dialect, flags, features, constructs, self.alphabet, pieces)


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
    scope = Scope(dialect, flags, features, alphabet, max_size)
    constructs = scope.constructs(flags)

    @st.composite
    def texts(draw: st.DrawFn) -> str:
        def choose(count: int) -> int:
            return draw(st.sampled_from(range(count)))

        # Leaving features out lets the others meet each other.
        left_out = [name for name in scope.features if choose(3) == 2]
        kept = [name for name in scope.features if name not in left_out or name in CARRIERS]
        writer = scope.writer(
            choose, flags, kept, (c for c in constructs if c.feature not in left_out)
        )
        prefix, rest = writer.pattern(1 + choose(max_size))
        return scope.written(prefix + rest.text)

    return texts().filter(lambda pattern: is_valid(pattern, dialect, flags))
