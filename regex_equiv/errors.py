"""The errors and warnings that the library raises. All of them can be pickled."""

from .text import as_text, escape, point_at

SIDE_NAMES = ("left", "right")


class RegexEquivError(Exception):
    """The base class of this library's errors.

    `side` names the operand that caused the error: "left", "right", "within" or "excluding". It is
    None if the cause does not lie in one operand. `part` is "template" if the cause lies in that
    side's replacement template, and otherwise "pattern".
    """

    side: str | None = None
    part: str = "pattern"


class UsageError(RegexEquivError, ValueError):
    """An option has an invalid value, or the options and operands do not go together."""

    def __str__(self) -> str:
        return _with_side(self, super().__str__())


class OperandTypeError(UsageError, TypeError):
    """An operand, or a string to match, has a type that is not accepted."""


class FileError(RegexEquivError, ValueError):
    """A file cannot be read or written. The message names the file and the cause."""


class FileWarning(UserWarning):
    """A file was read as its format says, which may not be what its author meant."""


class PatternError(RegexEquivError, ValueError):
    """The dialect's engine would reject a pattern or a replacement template.

    `pattern` is its text, `position` is the index of the mistake, and `reason` describes the
    mistake.
    """

    def __init__(self, reason: str, pattern: str | bytes, position: int) -> None:
        super().__init__(reason, pattern, position)
        self.reason = reason
        self.pattern = pattern
        self.position = position

    def __str__(self) -> str:
        return _with_side(self, _with_position(self.reason, self.pattern, self.position))


class InternalError(RegexEquivError, RuntimeError):
    """Two of this library's procedures contradict each other. That is a bug, and not a verdict."""

    def __str__(self) -> str:
        return f"{super().__str__()}; this is a bug in regex-equiv, please report it"


class Undecided(RegexEquivError):
    """The question is valid, but there is no verdict. The message says why."""


class Unsupported(Undecided):
    """There is no verdict, because a pattern uses a construct that cannot be decided.

    `construct` names the construct, and `why` may give a reason. `pattern` and `position` locate
    the construct, or are None if it is not at one place.
    """

    def __init__(
        self,
        construct: str,
        pattern: str | bytes | None = None,
        position: int | None = None,
        why: str = "",
    ) -> None:
        super().__init__(construct, pattern, position, why)
        self.construct = construct
        self.pattern = pattern
        self.position = position
        self.why = why

    def __str__(self) -> str:
        message = f"unsupported: {self.construct}"
        if self.pattern is not None and self.position is not None:
            message = _with_position(message, self.pattern, self.position)
        return _with_side(self, f"{message}\n  {self.why}" if self.why else message)


class LimitExceeded(Undecided):
    """There is no verdict, because a limit was reached.

    `limit` is "timeout", "max_states", or the name of a fixed limit.
    """

    def __init__(self, limit: str, message: str) -> None:
        super().__init__(limit, message)
        self.limit = limit
        self.message = message

    def __str__(self) -> str:
        return _with_side(self, self.message)


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    """Raise UsageError unless `value`, given for the option `name`, is one of `choices`."""
    if value not in choices:
        raise UsageError(f"{name} must be one of {', '.join(choices)}; not {value!r}")


def _with_side(error: RegexEquivError, message: str) -> str:
    return f"in the {error.side} {error.part}: {message}" if error.side else message


def _with_position(message: str, pattern: str | bytes, position: int) -> str:
    return f"{escape(message)} at position {position}\n{point_at(as_text(pattern), position)}"
