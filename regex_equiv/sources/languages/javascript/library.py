"""JavaScript's RegExp, and its functions on strings and arrays."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ... import operations, text_functions
from ...library import EVERYTHING, TESTED, WHOLE_MATCH, Library, Product, RegexCall, Shape
from ...modules import Module
from ...uses import ALL_GROUPS, KNOWN_KINDS, SPAN_ONLY, Usage, Use
from ...values import Compiled, Items, NotKnown, Text, Value, data_as

_EXTENSIONS = (".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx")
_NAMED_GROUPS = Shape(ALL_GROUPS, ("text",), keys=(), has_names=True)
_SPANS = Shape(ALL_GROUPS, ("span",), element_kinds=("start", "end"), depends_on_all_groups=True)
_INDICES = _SPANS._replace(members={"groups": _SPANS._replace(keys=(), has_names=True)})
_MATCH = Shape(
    ALL_GROUPS, ("text",), members={"index": "start", "groups": _NAMED_GROUPS, "indices": _INDICES}
)
_MATCHES = _MATCH._replace(is_list=True, depends_on_all_groups=True)
_TEXTS = Shape(SPAN_ONLY, members={"length": WHOLE_MATCH})
_LAST_MATCH = {
    **{f"${group}": group for group in range(1, 10)},
    **dict.fromkeys(("lastMatch", "lastParen", "leftContext", "rightContext", "$_", "input"), 0),
}
_ESCAPING_FUNCTIONS = (
    *("RegExp.escape", "escapeRegExp", "escapeRegex", "_.escapeRegExp", "lodash.escapeRegExp"),
    *("escape-string-regexp", "escape-string-regexp.default", "lodash/escapeRegExp.default"),
)
_OTHER_RECEIVERS = (
    r"result:(?:await|then|catch)|name:(?:(?:window|self|globalThis)\.)?caches"
    r"|name:await\(caches\.open.*"
    r"|type:(?:Cache|CacheStorage|Router|Fuse|[A-Z]\w*(?:Client|Service|Store))\b.*"
    r"|method:(?:add|addAll|clear|close|delete|emit|forEach|get|has|keys|on|open|post|put"
    r"|register|reset|set|use)"
)
_string_method = partial(RegexCall, is_ambiguous=True)


def _quote(text: str) -> str:
    return re.sub(r"[\\^$.*+?()\[\]{}|/]", r"\\\g<0>", text)


def _quote_word(text: str) -> str:
    """Return `text` if it is one that every escaping function leaves to match itself."""
    if not re.fullmatch(r"\w*", text, re.ASCII):
        raise NotKnown
    return text


def _replace(text: Value, old: Value, new: Value, is_global: bool = False) -> Any:
    """Do what `replace` does with fixed text, or with a regex that is a plain word."""
    if re.search(r"\$[$&`'0-9<]", data_as(new, str)):
        raise NotKnown
    if not isinstance(regex := old.data, Compiled):
        return text_functions.replace_all(text, old, new, Value(-1 if is_global else 1))
    if regex.flags not in ("", "g") or not text_functions.is_plain_word(regex.source):
        raise NotKnown
    return text_functions.replace_all(text, regex.source, new, Value(-1 if regex.flags else 1))


def _concat(first: Value, *others: Value) -> Any:
    if not isinstance(first.data, Items):
        data_as(first, (str, Text))
        return text_functions.concatenate(first, *others)
    for other in others:
        data_as(other, (Items, str))
        is_list = isinstance(other.data, Items)
        first = Value(operations.extend(first, other) if is_list else operations.push(first, other))
    return first.data


def _flags(regex: Value) -> str:
    return str(data_as(Value(data_as(regex, Compiled).flags), str))


def _marked_if_passed_on(use: Use) -> Use:
    """Tell a match that other code gets from the result of `test`."""
    read = use.groups_read
    is_passed_on = read.groups is None and all(each.kind in KNOWN_KINDS for each in read.accesses)
    kind = ", and ".join(filter(None, [use.call, "a match that is passed on"]))
    return use._replace(call=kind) if is_passed_on else use


def _adjust_usage(usage: Usage, row: RegexCall, pattern: Compiled) -> Usage:
    flags = pattern.flags or ""
    # With the flag y alone, a string method starts where the previous match ended.
    if "y" in flags and row.is_ambiguous and ("g" not in flags or row.kind == "split"):
        usage = usage._replace(escapes=True)
    if row.result is _MATCH:
        usage = usage._replace(uses=tuple(map(_marked_if_passed_on, usage.uses)))
    if "d" in flags:
        uses = (
            use._replace(arguments=f"{use.arguments} the flag d".lstrip())
            if use.groups_read.groups is None and row.result in (_MATCH, _MATCHES)
            else use
            for use in usage.uses
        )
        usage = usage._replace(uses=tuple(uses))
    return usage


def _files_defining(module: Module, specifier: str, _name: str) -> Iterator[str]:
    """Yield the paths that a relative import may refer to, the most likely first."""
    path = posixpath.normpath(posixpath.join(posixpath.dirname(module.path), specifier))
    if not re.match(r"\.\.?(?:/|$)", specifier) or path.startswith("../") or not path.isprintable():
        return
    stem, extension = posixpath.splitext(path)
    if extension in _EXTENSIONS:
        yield from dict.fromkeys([path, stem + extension.replace("j", "t")])
        return
    extensions = (".ts", ".js") if module.path.endswith(("ts", "tsx")) else (".js", ".ts")
    for base in (path, posixpath.normpath(f"{path}/index")):
        yield from (base + extension for extension in extensions)


LIBRARY = Library(
    regex_calls=(
        RegexCall("RegExp", "pattern flags", Product.COMPILED),
        RegexCall(".source", "regex", Product.SOURCE),
        RegexCall(".test", "regex subject", TESTED, "search", if_flag="gy", resumes=True),
        RegexCall(".test", "regex subject", TESTED, "search"),
        RegexCall(".exec", "regex subject", _MATCH, "search", if_flag="gy", resumes=True),
        RegexCall(".exec", "regex subject", _MATCH, "search"),
        _string_method(".match", "subject pattern", _TEXTS, "finditer", if_flag="g"),
        _string_method(".match", "subject pattern", _MATCH, "search"),
        _string_method(
            ".matchAll", "subject pattern", _MATCHES, "finditer", "matchAll", if_flag="g"
        ),
        _string_method(
            ".matchAll", "subject pattern", _MATCHES, "finditer", "matchAll without the flag g"
        ),
        _string_method(".search", "subject pattern", TESTED, "search", if_index_is_tested=True),
        _string_method(".search", "subject pattern", WHOLE_MATCH, "search", "the index of a match"),
        _string_method(
            ".replace .replaceAll",
            "subject regex template",
            EVERYTHING,
            "finditer",
            "replace",
            if_flag="g",
        ),
        _string_method(".replace", "subject regex template", EVERYTHING, "search", "replace"),
        _string_method(
            ".replaceAll",
            "subject regex template",
            EVERYTHING,
            "search",
            "replaceAll without the flag g",
        ),
        _string_method(".split", "subject regex limit=pieces", EVERYTHING, "finditer", "split"),
    ),
    text_calls=(
        RegexCall(".includes", "subject pattern", TESTED, "search"),
        RegexCall(".startsWith", "subject pattern", TESTED, "search", frame="^{}"),
        RegexCall(".endsWith", "subject pattern", TESTED, "search", frame="{}$"),
        RegexCall(".replace", "subject pattern template", EVERYTHING, "search", "replace"),
        RegexCall(".replaceAll", "subject pattern template", EVERYTHING, "finditer", "replace"),
        RegexCall(".split", "subject pattern limit=pieces", EVERYTHING, "finditer", "split"),
    ),
    functions={
        **dict.fromkeys(_ESCAPING_FUNCTIONS, text_functions.quoting(_quote_word)),
        "String": text_functions.to_text,
        "Boolean": operations.truth,
        ".flags": _flags,
        ".concat": _concat,
        ".join": text_functions.join_list,
        ".repeat": text_functions.repeat,
        ".replace": _replace,
        ".replaceAll": partial(_replace, is_global=True),
        ".split": lambda text, separator: text_functions.split(text, separator),
        ".slice": operations.sliced,
        ".toLowerCase": text_functions.lower,
        ".toUpperCase": text_functions.upper,
        ".trim": text_functions.stripping(str.strip),
        ".startsWith": text_functions.starts_with,
        ".endsWith": text_functions.ends_with,
        ".length": operations.length,
        ".includes": operations.contains,
        **dict.fromkeys((".indexOf", "Array.isArray"), operations.inspect),
        "Object.freeze": operations.same,
        "Object.keys": operations.keys_of,
        "Object.values": operations.values_of,
        "Object.entries": operations.items_of,
        "Array.from": operations.copied,
        ".at": operations.element,
        ".push": operations.push,
        ".map": operations.mapped,
        ".filter": operations.select,
        ".find": operations.find,
        **dict.fromkeys((".reduce", ".reduceRight"), operations.reduced),
        **dict.fromkeys((".forEach", ".some", ".every", ".findIndex"), operations.for_each),
    },
    quote=_quote,
    template_escapes={"$": "$$"},
    files_defining=_files_defining,
    last_match=("RegExp", _LAST_MATCH),
    package_prefix=r"(?:window|globalThis)\.",
    other_receivers=_OTHER_RECEIVERS,
    adjust_usage=_adjust_usage,
)
