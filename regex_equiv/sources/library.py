"""The tables with which a language describes its regex functions and its string functions."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from .form import Node
from .uses import ALL_GROUPS, ONLY_TESTED, SPAN_ONLY, GroupsRead, Usage

if TYPE_CHECKING:
    from .modules import Module
    from .values import Compiled


class Shape(NamedTuple):
    """Which part of a match each part of a call's result is.

    Element i of the result is `kinds[i % n]` of the group `first_group + i // n`, where n is the
    number of kinds. With `keys`, it is of the group `keys[i // n]` instead.
    """

    whole: GroupsRead
    """What counts as read if the result goes anywhere else."""
    kinds: tuple[str, ...] = ()
    first_group: int = 0
    keys: tuple[int | str, ...] | None = None
    members: Mapping[str, "str | Shape"] = {}
    """For each field or method: the kind of access, whose groups are the arguments, or a shape."""
    element_kinds: tuple[str, ...] = ()
    """If each element is itself a list: the kinds of access in that list."""
    calls_members: bool = False
    """Whether the members that give a group are methods."""
    has_names: bool = False
    """Whether a key that is a string, and not among `members`, is the name of a group."""
    is_list: bool = False
    """Whether the result is a list with this shape for each match."""
    depends_on_all_groups: bool = False
    """Whether the meaning of an index depends on how many groups the pattern has."""


TESTED = Shape(ONLY_TESTED)
WHOLE_MATCH = Shape(SPAN_ONLY)
EVERYTHING = Shape(ALL_GROUPS)
GROUP_TEXTS = Shape(ALL_GROUPS, ("text",))


class Product(Enum):
    """The result of a call that does not apply its pattern."""

    COMPILED = "a compiled pattern"
    MATCHER = "an object that holds the pattern, a text and the last match"
    SOURCE = "the text of the pattern"
    NOTHING = "nothing that depends on what the pattern matches"


class RegexCall(NamedTuple):
    """A function, method or field that takes a pattern. The first row that fits a call applies.

    `names` are dotted names. One that begins with a dot is a method, and its receiver is then the
    first parameter. Each of `parameters` is `keyword=role`, or one word that is both. Parameters
    after `*` have only their keyword, and `...` stands for any others. The roles are:

    - `pattern`: text or a compiled pattern; `regex`: a compiled pattern; `matcher`;
    - `flags`; `start`, a position in the subject; `limit` on the matches; `pieces` of a split;
    - `callback`; `template`, which may be a callback; `literal`, a replacement that is fixed text;
    - `output`: a variable that gets the result; `count`: one that gets the number of matches;
    - `subject` and `_`, which do not matter; any other word, for an option that must not change.
    """

    names: str
    parameters: str
    result: Shape | Product
    mode: str = ""
    """How the pattern is applied. If a Shape has no mode, the strictest question is asked."""
    kind: str = ""
    """The kind of result, such as "split". It is empty for a match or a test."""
    if_flag: str = ""
    """If set, the row fits only patterns that have one of these flags."""
    if_option: str = ""
    """If set, the row fits only calls that have this word in an option."""
    if_index_is_tested: bool = False
    """If set, the row fits only calls whose result is just tested for being -1."""
    resumes: bool = False
    """Whether a second call on the same object goes on after the last match."""
    counts_matches: bool = False
    """Whether the result of a substitution shows more than its output."""
    takes_lists: bool = False
    returns_error: bool = False
    """Whether the result is a pair with an error, as in Go."""
    is_ambiguous: bool = False
    """Whether classes that have nothing to do with regexes often have such a method."""
    is_wrapper: bool = False
    """Whether the function may be called by a longer dotted name, or with an object of options."""
    assumption: str = ""
    no_limit: int = -1
    """The value of a limit that stands for none."""
    frame: str = "{}"
    """For a string function: the pattern that does the same, with {} for the quoted text."""
    unsupported: str = ""
    """Why patterns that meet this call cannot be compared, if they cannot."""

    @property
    def shape(self) -> Shape:
        """Return the shape of the result. Nothing is known about one that is a Product."""
        return self.result if isinstance(self.result, Shape) else EVERYTHING


class CallbackRoles(NamedTuple):
    """Which operands of a function are a list and a callback, and what passes between them."""

    container: int
    callback: int
    element: int = 0
    """The parameter of the callback that gets each element."""
    collects: bool = False
    """Whether the function returns the list of the callback's results."""


class Site(NamedTuple):
    """A place where a framework takes a pattern in some other way than through a call."""

    pattern: Node
    flags: Node | str
    usage: Usage
    assumption: str = ""


class LoosePattern(NamedTuple):
    """The text that goes around a loose string to make it a pattern, and what that assumes."""

    before: str = ""
    after: str = ""
    assumption: str = "it is not seen to be compiled, so it is assumed to be a regex without flags"


@dataclass(frozen=True, kw_only=True)
class Library:
    """All that the analysis knows about one language, apart from its syntax."""

    regex_calls: tuple[RegexCall, ...]
    text_calls: tuple[RegexCall, ...]
    """The string functions that do what a regex call does with a fixed text as its pattern."""
    functions: Mapping[str, Callable[..., Any]]
    """What each string or list function computes, by dotted name, `.method` or operator."""
    quote: Callable[[str], str]
    """Returns a pattern that matches the given text."""
    template_escapes: Mapping[str, str]
    """How to write the characters that are special in a template."""
    files_defining: Callable[["Module", str, str], Iterable[str]]
    """Returns the paths at which a module may find a package's top-level name. "" is its own."""
    callback_takers: Mapping[object, CallbackRoles] = field(default_factory=dict)
    """Those of the language's own `functions` that pass the elements of a list to a callback."""
    constants: Mapping[str, int] = field(default_factory=dict)
    flag_letters: Mapping[int, str] = field(default_factory=dict)
    """The letter for each bit, if flags are a number."""
    callback: Shape | None = None
    """The first argument of a replacement function, or None if each group is one argument."""
    matcher: Shape | None = None
    last_match: tuple[str, Mapping[str, int]] = ("", {})
    """A global object that holds the last match, and the group in each of its fields."""
    takes_only_text: bool = False
    """Whether the role `pattern` cannot take a compiled pattern, except in a wrapper."""
    has_bare_members: bool = False
    """Whether a method can mention the members of its class without `this`."""
    package_prefix: str = "(?!)"
    """A regex for the start of a dotted name that the tables leave out."""
    other_receivers: str = "(?!)"
    """A regex for a trait that shows that a receiver is not a string. calls.py lists the traits."""
    sites: Callable[["Module"], Iterable[Site]] = lambda _module: ()
    loose_pattern: Callable[[str, list[str]], LoosePattern] = lambda *_: LoosePattern()
    """Completes a loose string, given the texts of the patterns that it is a part of."""
    delimited_body: Callable[[str], str | None] = lambda _text: None
    """Returns the regex in a string that is a whole pattern with delimiters, or else None."""
    encode: Callable[[str], str | bytes] = str
    """Returns the text of a pattern as the dialect takes it."""
    adjust_usage: Callable[[Usage, RegexCall, "Compiled"], Usage] = lambda usage, *_: usage
    """Corrects the usage of one call for the text and the flags of its pattern."""

    @cached_property
    def rows_by_word(self) -> dict[str, list[tuple[str, RegexCall]]]:
        """Return each row with each of its names, under the last word of that name."""
        rows: defaultdict[str, list[tuple[str, RegexCall]]] = defaultdict(list)
        for row in (*self.regex_calls, *self.text_calls):
            for name in row.names.split():
                rows[name.rpartition(".")[2]].append((name, row))
        return dict(rows)
