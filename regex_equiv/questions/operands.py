"""Operands, the values that can be a side of a question, and how they become patterns."""

import re
from typing import Any, Protocol, TypeAlias, cast

from ..dialects import DIALECTS
from ..errors import OperandTypeError, RegexEquivError, UsageError
from ..lowering.builder import Restriction
from ..options import RESTRICTIONS, Options
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from ..text import as_text


class OffersPattern(Protocol):
    """An operand that is not plain text, such as a Regex or an automaton."""

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern: ...


Operand: TypeAlias = str | bytes | re.Pattern[Any] | OffersPattern


class TextOperand:
    """A pattern's text with its own dialect and flags, which may differ from the other side's."""

    def __init__(self, source: str | bytes, dialect: str, flags: str | int) -> None:
        self.source = source
        self.dialect = dialect
        self.flags = flags

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        dialect, alphabet = DIALECTS[self.dialect], options.alphabet_chars
        flags = options.flags_for(self.dialect, self.flags)
        return dialect.read(self.source, flags, budget, options.literal, alphabet)


class ParsedOperand:
    """A pattern that has already been parsed, wrapped for use in another question."""

    def __init__(self, pattern: Pattern) -> None:
        self._pattern = pattern

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        return self._pattern


def pattern_of(operand: object, options: Options, budget: Budget) -> Pattern:
    """Return the Pattern of an operand, or raise OperandTypeError.

    The dialect and flags of `options` apply only to plain text. Other operands have their own.
    """
    if isinstance(operand, (str, bytes)):
        dialect, alphabet = DIALECTS[options.dialect], options.alphabet_chars
        flags = options.flags_for(options.dialect, options.flags)
        return dialect.read(operand, flags, budget, options.literal, alphabet)
    if isinstance(operand, re.Pattern):
        return DIALECTS["python"].read(operand.pattern, operand.flags, budget)
    if hasattr(type(operand), "_as_pattern"):
        return cast(OffersPattern, operand)._as_pattern(options, budget)
    raise OperandTypeError(
        "an operand must be a str, bytes, a compiled re pattern, a Regex or an automaton, "
        f"not {type(operand).__name__}"
    )


def read_restrictions(left: Pattern, options: Options, budget: Budget) -> list[Restriction]:
    """Return `within` and `excluding`, parsed in the left side's dialect but without its flags."""
    dialect = DIALECTS[left.dialect if left.dialect in DIALECTS else options.dialect]
    restrictions = []
    for name, operand in options.restricting_operands:
        is_literal, flags = False, ""
        if isinstance(operand, str | bytes):
            text = as_text(operand)
            is_literal = (options.literal and dialect.looks_like_literal(operand)) or (
                options.guesses_literals and dialect.is_literal_by_default(text)
            )
            has_newline = "\\n" in text or "\n" in text
            flags = dialect.newline_flag if has_newline and not is_literal else ""
        if isinstance(operand, str) and isinstance(left.source, bytes):
            operand = operand.encode("utf-8", "surrogatepass")
        parse_options = Options(dialect.name, flags, alphabet=options.alphabet, literal=is_literal)
        try:
            restrictions.append(
                Restriction(pattern_of(operand, parse_options, budget), name == "within")
            )
        except RegexEquivError as error:
            error.side = name
            raise
    return restrictions


def restriction_options(restrictions: list[Restriction]) -> dict[str, Any]:
    """Return the `within` and `excluding` that put these restrictions on another question."""
    return {
        name: [ParsedOperand(given.pattern) for given in restrictions if given.option == name]
        for name in RESTRICTIONS
    }


def check_flags_apply(flags: str | int, *operands: object) -> None:
    """Raise UsageError if `flags` are given but none of the operands is text."""
    if flags and not any(isinstance(operand, str | bytes | TextOperand) for operand in operands):
        raise UsageError("flags apply to patterns given as text; a parsed pattern has its own")
