"""A project's settings for `diff`, from the table [tool.regex-equiv] of its pyproject.toml."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from ..errors import FileError
from ..runtime.files import detect_encoding
from ..sources.wrappers import Wrapper
from ..syntax.pattern import COMPARISON_LEVELS, MODES
from ..text import escape

FILE_NAME = "pyproject.toml"
_TABLE = "regex-equiv"
_WRAPPER_FIELDS: Mapping[str, Any] = {
    "name": str,
    "argument": int,
    "keyword": str,
    "flags": str,
    "mode": MODES,
    "same": COMPARISON_LEVELS,
}


class Settings(NamedTuple):
    """The paths to leave out, and the project's own functions that take a pattern."""

    exclude: tuple[str, ...] = ()
    wrappers: tuple[Wrapper, ...] = ()

    def is_excluded(self, path: str) -> bool:
        """Return True if a glob of `exclude` matches `path` or one of its folders."""
        roots = (glob.removeprefix("./").strip("/") for glob in self.exclude)
        # A leading "**/" also stands for no folder at all.
        globs = (
            glob + suffix
            for root in roots
            for glob in (root, root.removeprefix("**/"))
            for suffix in ("", "/*")
        )
        return any(fnmatchcase(path, glob) for glob in globs)


def read_settings(data: bytes) -> Settings:
    """Return the settings in the content of a pyproject.toml, or raise FileError."""
    text = data.decode(detect_encoding(data), "replace")
    if _TABLE not in text:
        return Settings()
    import tomllib

    try:
        tools = tomllib.loads(text).get("tool")
    except (ValueError, RecursionError) as error:
        raise FileError(f"{FILE_NAME} is not valid TOML: {escape(str(error))}") from None
    table = tools.get(_TABLE, {}) if isinstance(tools, dict) else {}
    _check_fields(table, {"exclude": list, "wrappers": list}, f"[tool.{_TABLE}]")
    exclude, wrappers = table.get("exclude", []), table.get("wrappers", [])
    if not all(isinstance(glob, str) for glob in exclude):
        raise FileError(f"{FILE_NAME}: exclude must be a list of strings")
    for number, wrapper in enumerate(wrappers, 1):
        _check_fields(wrapper, _WRAPPER_FIELDS, f"wrapper {number}")
        if not wrapper.get("name"):
            raise FileError(f"{FILE_NAME}: wrapper {number} has no name")
        if wrapper.get("argument", 0) < 0:
            raise FileError(f"{FILE_NAME}: in wrapper {number}, argument must not be negative")
    by_keyword_only = ({"argument": None} if "keyword" in fields else {} for fields in wrappers)
    return Settings(
        tuple(exclude),
        tuple(
            Wrapper(**default | fields)
            for default, fields in zip(by_keyword_only, wrappers, strict=True)
        ),
    )


def _check_fields(table: object, kinds: Mapping[str, Any], place: str) -> None:
    """Raise FileError unless each value of `table` has the type or one of the values in `kinds`."""
    if not isinstance(table, dict):
        raise FileError(f"{FILE_NAME}: {place} must be a table")
    for key, value in table.items():
        if key not in kinds:
            known = ", ".join(kinds)
            raise FileError(f"{FILE_NAME}: {place} has the unknown key {key!a}; use {known}")
        kind = kinds[key]
        if value not in kind if isinstance(kind, tuple) else type(value) is not kind:
            expected = (
                f"one of {', '.join(kind)}"
                if isinstance(kind, tuple)
                else f"of type {kind.__name__}"
            )
            raise FileError(f"{FILE_NAME}: in {place}, {key} must be {expected}")
