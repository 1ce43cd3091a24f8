"""What can stand on either side of a question."""

import re
from typing import Any, Protocol, TypeAlias, cast

from ..dialects import DIALECTS
from ..errors import OperandTypeError, RegexEquivError, UsageError
from ..options import RESTRICTIONS, Options
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern


class OffersPattern(Protocol):
    """An operand that is not plain text, such as a Regex or an automaton."""

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern: ...


Operand: TypeAlias = str | bytes | re.Pattern[Any] | OffersPattern


class TextOperand:
    """Text with a dialect and flags that need not be those of the other side."""

    def __init__(self, source: str | bytes, dialect: str, flags: str | int) -> None:
        self.source = source
        self.dialect = dialect
        self.flags = flags

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        dialect, alphabet = DIALECTS[self.dialect], options.alphabet_chars
        return dialect.read(self.source, self.flags, budget, options.literal, alphabet)


class ReadOperand:
    """A pattern that an earlier question has read."""

    def __init__(self, pattern: Pattern) -> None:
        self._pattern = pattern

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        return self._pattern


def pattern_of(operand: object, options: Options, budget: Budget) -> Pattern:
    """The dialect and flags of `options` are for plain text; other operands bring their own."""
    if isinstance(operand, (str, bytes)):
        dialect, alphabet = DIALECTS[options.dialect], options.alphabet_chars
        return dialect.read(operand, options.flags, budget, options.literal, alphabet)
    if isinstance(operand, re.Pattern):
        return DIALECTS["python"].read(operand.pattern, operand.flags, budget)
    if hasattr(type(operand), "_as_pattern"):
        return cast(OffersPattern, operand)._as_pattern(options, budget)
    raise OperandTypeError(
        "an operand must be a str, bytes, a compiled re pattern, a Regex or an automaton, "
        f"not {type(operand).__name__}"
    )


def restricting_patterns(left: Pattern, options: Options, budget: Budget) -> dict[str, Pattern]:
    """`within` and `excluding`, if given. Text is in the left side's dialect, without flags."""
    found = {}
    for name in RESTRICTIONS:
        if (operand := getattr(options, name)) is None:
            continue
        if isinstance(operand, str) and isinstance(left.source, bytes):
            operand = operand.encode("utf-8", "surrogatepass")
        dialect = left.dialect if left.dialect in DIALECTS else options.dialect
        is_literal = (
            options.literal
            and isinstance(operand, str | bytes)
            and DIALECTS[dialect].looks_like_literal(operand)
        )
        try:
            found[name] = pattern_of(
                operand, Options(dialect, alphabet=options.alphabet, literal=is_literal), budget
            )
        except RegexEquivError as error:
            error.side = name
            raise
    return found


def check_flags_apply(flags: str | int, *operands: object) -> None:
    if flags and not any(isinstance(operand, str | bytes | TextOperand) for operand in operands):
        raise UsageError("flags apply to patterns given as text; a parsed pattern has its own")
