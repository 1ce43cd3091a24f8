"""Python's module `re`, the libraries that apply patterns with it, and its string functions."""

import posixpath
import re
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

from ....dialects.python.flags import FLAG_BITS
from ... import operations, text_functions
from ...library import EVERYTHING, TESTED, WHOLE_MATCH, Library, Product, RegexCall, Shape
from ...modules import Module
from ...uses import ALL_GROUPS, LAST_GROUP, Application, Usage, Use
from ...values import Compiled, Entries, Items, NotKnown, Value, check_size, data_as
from .lexers import lexer_rules

_GROUPS = Shape(ALL_GROUPS, ("text",), first_group=1)
_MATCH = Shape(
    ALL_GROUPS,
    ("text",),
    members={
        "group": "text",
        **{kind: kind for kind in ("start", "end", "span")},
        **dict.fromkeys(("lastindex", "lastgroup"), LAST_GROUP),
        "groups": _GROUPS,
        "groupdict": Shape(ALL_GROUPS, ("text",), keys=(), has_names=True),
    },
    calls_members=True,
    has_names=True,
)
_ROWS = _GROUPS._replace(is_list=True, depends_on_all_groups=True)
_SUBSTITUTION = "repl=template string=subject count=limit"
# The functions of `re`, each with the parameters that follow the pattern.
_FUNCTIONS = (
    *(RegexCall(mode, "string=subject", _MATCH, mode) for mode in ("match", "fullmatch", "search")),
    RegexCall("finditer", "string=subject", _MATCH._replace(is_list=True), "finditer"),
    RegexCall("findall", "string=subject", _ROWS, "finditer", "findall"),
    RegexCall("split", "string=subject maxsplit=limit", EVERYTHING, "finditer", "split"),
    RegexCall("sub", _SUBSTITUTION, EVERYTHING, "finditer", "replace"),
    RegexCall(
        "subn", _SUBSTITUTION, EVERYTHING, "finditer", "replace and count", counts_matches=True
    ),
)
_OTHER_SYNTAX = "the regex package has a syntax of its own"
_PYDANTIC_ENGINE = "pydantic uses Rust's regex engine by default; Python's was assumed"
_ROUTE = "route"
_percent_format = text_functions.formatting(r"(?:\((?P<key>\w+)\))?(?P<letter>[sdi])")
_wrapper = partial(RegexCall, is_wrapper=True)


def _regex_calls() -> Iterator[RegexCall]:
    """Yield the rows for the functions of `regex` and `re`, and for the methods of a pattern."""
    for module, unsupported in (("regex", _OTHER_SYNTAX), ("re", "")):
        for row in (RegexCall("compile", "", Product.COMPILED), *_FUNCTIONS):
            name, parameters = f"{module}.{row.names}", f"pattern {row.parameters} flags ..."
            yield row._replace(
                names=name, parameters=parameters, no_limit=0, unsupported=unsupported
            )
    for row in _FUNCTIONS:
        bounds = "" if "limit" in row.parameters else "pos=start endpos"
        method = row._replace(names=f".{row.names}", parameters=f"regex {row.parameters} {bounds}")
        yield method._replace(no_limit=0, is_ambiguous=row.names == "split")
    yield RegexCall(".pattern", "regex", Product.SOURCE)


def _in(package: str, names: str) -> str:
    """Return `names` as those of wrappers that must be imported from `package`."""
    return " ".join(f"{package}...{name}" for name in names.split())


_LIBRARY_CALLS = (
    _wrapper(
        _in("django", "re_path url"), "route=pattern ... * regex=pattern", EVERYTHING, kind=_ROUTE
    ),
    _wrapper(
        _in("django", "RegexValidator"), "regex=pattern _ _ inverse_match flags", TESTED, "search"
    ),
    _wrapper(
        _in("pydantic", "Field constr StringConstraints"),
        "... * pattern",
        TESTED,
        "search",
        assumption=_PYDANTIC_ENGINE,
    ),
    _wrapper(_in("pydantic", "Field constr"), "... * regex=pattern", TESTED, "match"),
    _wrapper(
        _in("pytest", "raises warns deprecated_call"), "... * match=pattern", TESTED, "search"
    ),
    _wrapper(
        "assertRegex assertRaisesRegex assertWarnsRegex assertRegexpMatches assertRaisesRegexp",
        "_ expected_regex=pattern ...",
        TESTED,
        "search",
    ),
    _wrapper(
        "assertNotRegex assertNotRegexpMatches",
        "_ unexpected_regex=pattern ...",
        TESTED,
        "search",
        "no match",
    ),
    _wrapper(
        "_search_regex _html_search_regex",
        "pattern string=subject _ _ _ flags group",
        EVERYTHING,
        "search",
        takes_lists=True,
    ),
)


def _adjust_usage(usage: Usage, row: RegexCall, pattern: Compiled) -> Usage:
    if row.kind != _ROUTE:
        return usage
    # Current versions of Django choose the mode by the last character of the text.
    mode = "fullmatch" if str(pattern.source.data).endswith("$") else "search"
    uses: list[Use] = [use._replace(application=Application(mode), call="") for use in usage.uses]
    return usage._replace(uses=tuple(uses))


def _percent(template: Value, arguments: Value) -> Any:
    is_tuple = isinstance(arguments.data, Items) and arguments.data.is_tuple
    values = arguments.data.values if is_tuple else (arguments,)
    if not isinstance(template.data, bytes):
        return _percent_format(template, *values)
    texts = [Value(_latin_1(each.data)) for each in (template, *values)]
    return data_as(Value(_percent_format(*texts)), str).encode("latin-1")


def _latin_1(data: object) -> object:
    return data.decode("latin-1") if isinstance(data, bytes) else data


def _encode(text: Value, encoding: Value = Value("utf-8")) -> bytes:
    if encoding.data not in ("ascii", "utf-8", "utf8", "latin-1", "latin1"):
        raise NotKnown
    return text_functions.plain_text(text).encode()


def _join(separator: Value, parts: Value) -> Any:
    is_iterable = isinstance(parts.data, Entries | str)
    return text_functions.join(separator, Value(operations.copied(parts)) if is_iterable else parts)


def _dict(pairs: Value = Value(Items(())), /, **named: Value) -> Entries:
    items = operations.items_of(pairs) if isinstance(pairs.data, Entries) else data_as(pairs, Items)
    rows = [data_as(item, Items).values for item in items.values]
    if any(len(row) != 2 for row in rows):
        raise NotKnown
    return operations.table_of([*rows, *((Value(key), value) for key, value in named.items())])


def _range(first: Value, second: Value | None = None) -> Items:
    start, end = (Value(0), first) if second is None else (first, second)
    check_size(data_as(end, int) - data_as(start, int))
    return Items(tuple(map(Value, range(start.data, end.data))))


def _zip(*lists: Value, strict: Value | None = None) -> Items:
    rows = zip(*map(operations.elements_of, lists), strict=False)
    return Items(tuple(Value(Items(row, is_tuple=True)) for row in rows))


def _escape(text: Value) -> Any:
    if isinstance(text.data, bytes):
        return re.escape(text.data)
    return text_functions.quoted(text, re.escape)


def _files_defining(module: Module, package: str, _name: str) -> Iterator[str]:
    """Yield the files that an import of `package` may read."""
    level = len(package) - len(package.lstrip("."))
    parts = package[level:].split(".") if package[level:] else []
    folders = module.path.split("/")[:-1]
    if not package or level > len(folders) + 1:
        return
    if level:
        roots = ["/".join(folders[: len(folders) + 1 - level])]
    elif parts[0] in sys.stdlib_module_names:
        roots = []
    elif parts[0] in folders:
        roots = ["/".join(folders[: folders.index(parts[0])]), "", "src"]
    else:
        # A script, or a test outside a package, imports from its own folder.
        roots = ["", "src", "/".join(folders)]
    for root in dict.fromkeys(roots):
        yield posixpath.join(root, *parts, "__init__.py")
        if parts:
            yield posixpath.join(root, *parts) + ".py"


LIBRARY = Library(
    regex_calls=(*_regex_calls(), *_LIBRARY_CALLS),
    text_calls=(
        RegexCall(".__contains__", "subject pattern", TESTED, "search"),
        RegexCall(".startswith", "subject pattern", TESTED, "match"),
        RegexCall(".endswith", "subject pattern", TESTED, "search", frame=r"{}\Z"),
        RegexCall(
            ".replace", "subject pattern literal count=limit", WHOLE_MATCH, "finditer", "replace"
        ),
        RegexCall(".split", "subject sep=pattern maxsplit=limit", EVERYTHING, "finditer", "split"),
    ),
    functions={
        "re.escape": _escape,
        "%": _percent,
        "str": text_functions.to_text,
        ".format": text_functions.format_with_braces,
        ".join": _join,
        ".replace": text_functions.replace_all,
        ".split": text_functions.split,
        ".encode": _encode,
        ".lower": text_functions.lower,
        ".upper": text_functions.upper,
        ".strip": text_functions.stripping(str.strip),
        ".lstrip": text_functions.stripping(str.lstrip),
        ".rstrip": text_functions.stripping(str.rstrip),
        ".startswith": text_functions.starts_with,
        ".endswith": text_functions.ends_with,
        "bool": operations.truth,
        "len": operations.length,
        ".__contains__": operations.contains,
        **dict.fromkeys(("any", "all", "isinstance", ".count", ".index"), operations.inspect),
        **dict.fromkeys(("list", "set", "frozenset", "iter"), operations.copied),
        "tuple": operations.to_tuple,
        "range": _range,
        "zip": _zip,
        "functools.reduce": operations.reduced_by,
        "sorted": operations.ordered,
        "enumerate": operations.enumerated,
        **dict.fromkeys(("dict", "collections.OrderedDict"), _dict),
        ".keys": operations.keys_of,
        ".values": operations.values_of,
        ".items": operations.items_of,
        ".get": operations.element,
        ".append": operations.push,
        ".extend": operations.extend,
    },
    quote=re.escape,
    template_escapes={"\\": "\\\\"},
    files_defining=_files_defining,
    constants={f"re.{name}": int(flag) for name, flag in re.RegexFlag.__members__.items()},
    flag_letters={int(bit): letter for letter, bit in FLAG_BITS.items()},
    callback=_MATCH,
    sites=lexer_rules,
    adjust_usage=_adjust_usage,
)
