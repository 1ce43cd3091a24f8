"""Command-line options that several commands share."""

from collections.abc import Callable
from math import inf
from typing import Any, TypeVar

import click
from click.core import ParameterSource

from ..charset import ASCII
from ..dialects import DIALECT_NAMES
from ..options import ALGORITHM_NAMES, LEVELS, OPTION_NAMES, alphabet_chars, with_side_templates
from ..runtime.budget import DEFAULT_MAX_STATES, DEFAULT_TIMEOUT
from ..syntax.pattern import COMPARISON_LEVELS, MODES

F = TypeVar("F", bound=Callable[..., Any])

SAME_HELP = (
    "What must agree: whether there is a match (strings), also its position (spans), "
    "or also its groups."
)


class Limit(click.ParamType):  # type: ignore[type-arg]
    """The type of a limit option: a non-negative number, or "none" for no limit."""

    def __init__(self, number_type: type[int] | type[float], name: str) -> None:
        self._number_type = number_type
        self.name = name

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if str(value).lower() == "none":
            return None
        try:
            number = self._number_type(value)
        except ValueError:
            number = -1
        if not 0 <= number < inf:
            self.fail(f"{value!r} is neither a {self.name} nor 'none'", param, ctx)
        return number


def choice(name: str, choices: tuple[str, ...], text: str, default: str = "") -> Callable[[F], F]:
    """Return an option with the help `text`, which defaults to `default` or the first choice."""
    return click.option(
        name,
        type=click.Choice(choices),
        default=default or choices[0],
        show_default=True,
        help=text,
    )


def together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    """Return one decorator that has the effect of stacking `decorators` in the order given."""

    def decorate(function: F) -> F:
        """Apply the decorators to `function`, the last one first."""
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def mode_option(default: str = "") -> Callable[[F], F]:
    """Return the --mode option, which says how patterns are applied."""
    return choice("--mode", MODES, "How the pattern is applied, as in Python's re.", default)


def same_option(default: str = "") -> Callable[[F], F]:
    """Return the --same option, which sets the comparison level."""
    return choice("--same", COMPARISON_LEVELS, SAME_HELP, default)


def limit_options(
    timeout: float = DEFAULT_TIMEOUT, action: str = "Give up as 'undecided'"
) -> Callable[[F], F]:
    """Return the --timeout and --max-states options, with `timeout` seconds as the default.

    `action` says in the help what happens when the time is up.
    """
    return together(
        click.option(
            "--timeout",
            type=Limit(float, "number"),
            default=timeout,
            show_default=True,
            help=f"{action} after this many seconds ('none' for no limit).",
        ),
        click.option(
            "--max-states",
            type=Limit(int, "whole number"),
            metavar="NUMBER",
            default=DEFAULT_MAX_STATES,
            show_default=True,
            help="Give up as 'undecided' after this many states ('none' for no limit).",
        ),
    )


def ascii_option() -> Callable[[F], F]:
    """Return the --ascii option, which is passed as `is_ascii`."""
    return click.option("--ascii", "is_ascii", is_flag=True, help="Consider only ASCII strings.")


def syntax_options(dialect: str = "") -> Callable[[F], F]:
    """Return the --dialect, --flags, --alphabet, --ascii and --literal options."""
    return together(
        choice(
            "--dialect",
            DIALECT_NAMES,
            "The regex engine or notation whose syntax and behaviour apply.",
            dialect,
        ),
        click.option(
            "--flags",
            default="",
            metavar="LETTERS",
            help="Flag letters of the dialect, such as 'im'.",
        ),
        click.option(
            "--alphabet", metavar="CHARS", help="Consider only strings of these characters."
        ),
        ascii_option(),
        click.option(
            "--literal",
            is_flag=True,
            help="Read patterns as written in code: /pattern/flags, or a Java string literal.",
        ),
    )


def restriction_options() -> Callable[[F], F]:
    """Return the --within and --excluding options."""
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


def groups_options() -> Callable[[F], F]:
    """Return --groups, whose values are joined with commas, and --only-groups as `whole_match`."""
    return together(
        click.option(
            "--groups",
            metavar="LIST",
            multiple=True,
            callback=lambda _context, _parameter, lists: ",".join(lists) if lists else None,
            help="Compare the whole match and only these groups, such as '1,3=2,year', where 3=2 "
            "pairs left group 3 with right group 2. With 0=1, the left's whole match is compared "
            "with right group 1 instead. May be repeated.",
        ),
        click.option(
            "--only-groups",
            "whole_match",
            is_flag=True,
            callback=lambda _context, _parameter, is_given: not is_given,
            help="Compare whether there is a match and the groups, but not the whole match.",
        ),
    )


def replace_options() -> Callable[[F], F]:
    """Return --same with its value "output", and --replace, --left-replace and --right-replace."""
    return together(
        choice("--same", LEVELS, f"{SAME_HELP} With --replace, only the output must agree."),
        click.option(
            "--replace",
            metavar="TEMPLATE",
            help="Compare the output when matches are replaced with TEMPLATE: every match "
            "(the default mode becomes finditer), or with --mode search only the first.",
        ),
        click.option("--left-replace", metavar="TEMPLATE", help="Override --replace for LEFT."),
        click.option("--right-replace", metavar="TEMPLATE", help="Override --replace for RIGHT."),
    )


def algorithm_option() -> Callable[[F], F]:
    """Return the --algorithm option, which selects the decision procedure."""
    return choice("--algorithm", ALGORITHM_NAMES, "The algorithm that decides the comparison.")


def complexity_option(
    text: str = "Also show how each pattern's matching time grows with the input.",
) -> Callable[[F], F]:
    """Return the --complexity option with the help `text`."""
    return click.option("--complexity", is_flag=True, help=text)


def json_option(text: str = "Print one JSON object.") -> Callable[[F], F]:
    """Return the --json option with the help `text`. It is passed as `as_json`."""
    return click.option("--json", "as_json", is_flag=True, help=text)


def given_options(arguments: dict[str, Any]) -> dict[str, Any]:
    """Return the library's keyword options from a command's arguments.

    `mode` is included only if the user chose it, and --ascii becomes a restriction of `alphabet`.
    """
    given = {name: arguments[name] for name in OPTION_NAMES if name in arguments}
    if click.get_current_context().get_parameter_source("mode") is ParameterSource.DEFAULT:
        del given["mode"]
    if "replace" in given:
        given["replace"] = with_side_templates(arguments)
    if arguments["is_ascii"]:
        alphabet = given["alphabet"]
        given["alphabet"] = ASCII if alphabet is None else ASCII & alphabet_chars(alphabet)
    return given
