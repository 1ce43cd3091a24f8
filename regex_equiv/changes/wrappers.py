"""Functions, outside a language's own regex library, that take a pattern."""

from typing import NamedTuple

from .uses import UNKNOWN_USAGE, GroupsRead, Usage, single_use


class Wrapper(NamedTuple):
    """A function, class or annotation that takes a pattern."""

    name: str
    """The end of its dotted name, such as "re_path" or "pytest.raises"."""
    argument: int | None = 0
    """The index of the pattern among the positional arguments, or None if it is never there."""
    keyword: str = ""
    """The keyword under which the pattern can be passed."""
    flags: str = ""
    """The keyword under which flags can be passed."""
    mode: str = ""
    """How the pattern is applied. If it is empty, the strictest question is asked."""
    same: str = "groups"

    def is_called_by(self, dotted_name: str) -> bool:
        """Return True if a call of `dotted_name` is a call of this wrapper."""
        return f".{dotted_name}".endswith(f".{self.name}")

    @property
    def usage(self) -> Usage:
        """Return what one call does with its pattern."""
        groups_read = GroupsRead(self.same, None if self.same == "groups" else ())
        return single_use(self.mode, groups_read) if self.mode else UNKNOWN_USAGE
