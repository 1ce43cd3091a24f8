"""The flags that several commands have."""

from collections.abc import Callable
from math import inf
from typing import Any, TypeVar

import click
from click.core import ParameterSource

from ..charset import ASCII
from ..dialects import DIALECT_NAMES
from ..options import ALGORITHM_NAMES, OPTION_NAMES, alphabet_chars
from ..runtime.budget import DEFAULT_MAX_STATES, DEFAULT_TIMEOUT
from ..syntax.pattern import COMPARISON_LEVELS, MODES

F = TypeVar("F", bound=Callable[..., Any])


class Limit(click.ParamType):  # type: ignore[type-arg]
    """A number that is not negative, or "none"."""

    def __init__(self, number: type[int] | type[float], name: str) -> None:
        self._number = number
        self.name = name

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if str(value).lower() == "none":
            return None
        try:
            number = self._number(value)
        except ValueError:
            number = -1
        if not 0 <= number < inf:
            self.fail(f"{value!r} is neither a {self.name} nor 'none'", param, ctx)
        return number


def choice(name: str, choices: tuple[str, ...], text: str, default: str = "") -> Callable[[F], F]:
    return click.option(
        name,
        type=click.Choice(choices),
        default=default or choices[0],
        show_default=True,
        help=text,
    )


def together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def mode_option(default: str = "") -> Callable[[F], F]:
    return choice("--mode", MODES, "How the pattern is applied, as in Python's re.", default)


def same_option(default: str = "") -> Callable[[F], F]:
    text = "What must agree: whether there is a match; also where; also its groups."
    return choice("--same", COMPARISON_LEVELS, text, default)


def limit_options(timeout: float = DEFAULT_TIMEOUT) -> Callable[[F], F]:
    return together(
        click.option(
            "--timeout",
            type=Limit(float, "number"),
            default=timeout,
            show_default=True,
            help="Seconds until the answer is 'undecided', or 'none'.",
        ),
        click.option(
            "--max-states",
            type=Limit(int, "whole number"),
            metavar="NUMBER",
            default=DEFAULT_MAX_STATES,
            show_default=True,
            help="States until the answer is 'undecided', or 'none'.",
        ),
    )


def ascii_option() -> Callable[[F], F]:
    return click.option("--ascii", "is_ascii", is_flag=True, help="Consider only ASCII strings.")


def syntax_options(dialect: str = "") -> Callable[[F], F]:
    return together(
        choice("--dialect", DIALECT_NAMES, "Whose syntax and behaviour.", dialect),
        click.option(
            "--flags", default="", metavar="LETTERS", help="The dialect's flags, as in 'im'."
        ),
        click.option(
            "--alphabet", metavar="CHARS", help="Consider only strings of these characters."
        ),
        ascii_option(),
        click.option("--literal", is_flag=True, help="Read /pattern/flags, or Java strings."),
    )


def restriction_options() -> Callable[[F], F]:
    return together(
        click.option(
            "--within",
            metavar="PATTERN",
            multiple=True,
            help="Consider only inputs that PATTERN matches in full. May be repeated.",
        ),
        click.option(
            "--excluding",
            metavar="PATTERN",
            multiple=True,
            help="Ignore inputs that PATTERN matches in full. May be repeated.",
        ),
    )


def groups_option() -> Callable[[F], F]:
    return click.option(
        "--groups",
        metavar="LIST",
        multiple=True,
        callback=lambda _context, _parameter, lists: ",".join(lists) if lists else None,
        help="Compare the match and only these groups, as in 1,3=2,year (left=right). "
        "May be repeated.",
    )


def algorithm_option() -> Callable[[F], F]:
    return choice("--algorithm", ALGORITHM_NAMES, "The decision procedure.")


def json_option(text: str = "Print one JSON object.") -> Callable[[F], F]:
    return click.option("--json", "as_json", is_flag=True, help=text)


def given_options(arguments: dict[str, Any]) -> dict[str, Any]:
    """The library's options among a command's arguments; the mode only if the user chose it."""
    given = {name: arguments[name] for name in OPTION_NAMES if name in arguments}
    if click.get_current_context().get_parameter_source("mode") is ParameterSource.DEFAULT:
        del given["mode"]
    if arguments["is_ascii"]:
        alphabet = given["alphabet"]
        given["alphabet"] = ASCII if alphabet is None else ASCII & alphabet_chars(alphabet)
    return given
