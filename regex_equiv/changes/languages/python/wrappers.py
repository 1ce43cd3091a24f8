"""Recognise the calls of libraries and helpers that take a pattern and apply it with `re`."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...uses import ALL_GROUPS, Usage, merge_usages, single_use
from ...wrappers import Wrapper
from .functions import last_name
from .names import Names
from .uses import argument


class KnownWrapper(NamedTuple):
    """A wrapper, and the details that a project cannot give for its own wrappers."""

    wrapper: Wrapper
    package: str = ""
    """The package that the name must be imported from, if the name alone is too common."""
    parameters: tuple[str, ...] = ()
    """The positional parameters, if any but the pattern affect the result."""
    takes_lists: bool = False
    assumption: str = ""


def _test(name: str, index: int | None, keyword: str, mode: str = "search") -> Wrapper:
    """Return a wrapper that only tests whether there is a match."""
    return Wrapper(name, index, keyword, mode=mode, same="strings")


# The keywords, apart from the flags, that change what a wrapper does with a match.
_OPTIONS = ("inverse_match", "group")
_ROUTES = ("re_path", "url")
_PYDANTIC_ENGINE = "pydantic uses Rust's regex engine by default; Python's was assumed"
_BUILT_IN = (
    KnownWrapper(Wrapper("re_path", 0, "route"), "django"),
    KnownWrapper(Wrapper("url", 0, "regex"), "django"),
    KnownWrapper(
        _test("RegexValidator", 0, "regex")._replace(flags="flags"),
        "django",
        ("regex", "message", "code", "inverse_match", "flags"),
    ),
    *(
        KnownWrapper(_test(name, None, "pattern"), "pydantic", assumption=_PYDANTIC_ENGINE)
        for name in ("Field", "constr", "StringConstraints")
    ),
    *(
        KnownWrapper(_test(name, None, "regex", "match"), "pydantic")
        for name in ("Field", "constr")
    ),
    *(
        KnownWrapper(_test(name, None, "match"), "pytest")
        for name in ("raises", "warns", "deprecated_call")
    ),
    *(
        KnownWrapper(_test(f"assert{name}", 1, "expected_regex"))
        for name in ("Regex", "RaisesRegex", "WarnsRegex", "RegexpMatches", "RaisesRegexp")
    ),
    *(
        KnownWrapper(_test(f"assertNot{name}", 1, "unexpected_regex"))
        for name in ("Regex", "RegexpMatches")
    ),
    *(
        KnownWrapper(
            Wrapper(name, 0, "pattern", "flags", "search"),
            parameters=("pattern", "string", "name", "default", "fatal", "flags", "group"),
            takes_lists=True,
        )
        for name in ("_search_regex", "_html_search_regex")
    ),
)


class WrapperCall(NamedTuple):
    """A call that passes a pattern to a wrapper."""

    known: KnownWrapper
    call: ast.Call
    pattern: ast.expr

    def option(self, name: str) -> ast.expr | None:
        """Return the argument for the parameter `name`, or None if there is none."""
        if name in self.known.parameters:
            return argument(self.call, self.known.parameters.index(name), name)
        return next((each.value for each in self.call.keywords if each.arg == name), None)

    def usage(self, text: object) -> Usage:
        """Return what the call does with its pattern, whose value is `text`."""
        usage = self.known.wrapper.usage
        if self.known.package == "django" and self.known.wrapper.name in _ROUTES:
            # Current versions of Django choose the mode by the last character of the text.
            mode = "fullmatch" if str(text).endswith("$") else "search"
            usage = merge_usages([usage, single_use(mode, ALL_GROUPS)])
        arguments = ", ".join(
            f"{name}={ast.unparse(value)}" for name in _OPTIONS if (value := self.option(name))
        )
        return usage._replace(uses=tuple(use._replace(arguments=arguments) for use in usage.uses))


def wrapper_calls(names: Names, own_wrappers: tuple[Wrapper, ...]) -> Iterator[WrapperCall]:
    """Yield the calls of wrappers. The project's own wrappers come before the built-in ones."""
    by_name = defaultdict(list)
    for known in (*map(KnownWrapper, own_wrappers), *_BUILT_IN):
        by_name[known.wrapper.name.rpartition(".")[2]].append(known)
    for call in names.of_type[ast.Call]:
        assert isinstance(call, ast.Call)
        imported = names.qualified_name(call.func)
        written = last_name(call.func)
        for known in by_name.get(imported.rpartition(".")[2] or written, ()):
            is_called = known.wrapper.is_called_by(imported or ast.unparse(call.func))
            is_from_package = known.package in ("", imported.partition(".")[0])
            if is_called and is_from_package and (pattern := _pattern_of(call, known.wrapper)):
                yield WrapperCall(known, call, pattern)
                break


def _pattern_of(call: ast.Call, wrapper: Wrapper) -> ast.expr | None:
    arguments = [each.value for each in call.keywords if each.arg == wrapper.keyword]
    arguments += [] if wrapper.argument is None else call.args[wrapper.argument :]
    is_none = arguments and isinstance(arguments[0], ast.Constant) and arguments[0].value is None
    return arguments[0] if arguments and not is_none else None
