"""Every error that the library raises. All of them survive pickling."""

from .text import as_text, escape, point_at

SIDE_NAMES = ("left", "right")


class RegexEquivError(Exception):
    """The root of this library's errors."""

    side: str | None = None
    """Left, right, within or excluding, if the cause lies in one operand."""


class UsageError(RegexEquivError, ValueError):
    """An option has no such value, or the options and operands do not go together."""

    def __str__(self) -> str:
        return _sided(self, super().__str__())


class OperandTypeError(UsageError, TypeError):
    """An operand or a string is of a type that cannot be used there."""


class FileError(RegexEquivError, ValueError):
    """A file cannot be read or written; the message names the file and the cause."""


class FileWarning(UserWarning):
    """A file was read as its format says, which may not be what its author meant."""


class PatternError(RegexEquivError, ValueError):
    """The dialect's engine would reject `pattern`, because of `reason` at `position`."""

    def __init__(self, reason: str, pattern: str | bytes, position: int) -> None:
        super().__init__(reason, pattern, position)
        self.reason = reason
        self.pattern = pattern
        self.position = position

    def __str__(self) -> str:
        return _sided(self, _located(self.reason, self.pattern, self.position))


class InternalError(RegexEquivError, RuntimeError):
    """Two of this library's own procedures contradict each other, so neither is believed."""

    def __str__(self) -> str:
        return f"{super().__str__()}; this is a bug in regex-equiv, please report it"


class Undecided(RegexEquivError):
    """The question is sound, but there is no verdict; the message says why."""


class Unsupported(Undecided):
    """`construct` cannot be decided. It is at `position` in `pattern`, if it has one place."""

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
            message = _located(message, self.pattern, self.position)
        return _sided(self, f"{message}\n  {self.why}" if self.why else message)


class LimitExceeded(Undecided):
    """The work passed `limit`: "timeout", "max_states", or the name of a fixed limit."""

    def __init__(self, limit: str, message: str) -> None:
        super().__init__(limit, message)
        self.limit = limit
        self.message = message

    def __str__(self) -> str:
        return _sided(self, self.message)


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise UsageError(f"{name} must be one of {', '.join(choices)}; not {value!r}")


def _sided(error: RegexEquivError, message: str) -> str:
    return f"in the {error.side} pattern: {message}" if error.side else message


def _located(message: str, pattern: str | bytes, position: int) -> str:
    return f"{escape(message)} at position {position}\n{point_at(as_text(pattern), position)}"
