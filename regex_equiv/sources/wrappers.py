"""Functions, outside a language's own regex library, that take a pattern."""

import re
from typing import NamedTuple

from .library import RegexCall, Shape
from .uses import GroupsRead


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

    @property
    def row(self) -> RegexCall:
        """Return the row that describes this wrapper in the table of any language."""
        pattern = f"{self.keyword or 'value'}=pattern"
        positional = [] if self.argument is None else [*["_"] * self.argument, pattern]
        named = [pattern, f"{self.flags}=flags"] if self.flags else [pattern]
        result = Shape(GroupsRead(self.same, None if self.same == "groups" else ()))
        name = re.sub(r"\\|::|->", ".", self.name).strip(".")
        parameters = " ".join([*positional, "... *", *named])
        return RegexCall(name, parameters, result, self.mode, is_wrapper=True)
