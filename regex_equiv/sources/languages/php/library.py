"""PHP's `preg_` functions, and its functions on strings and arrays."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ....dialects import DIALECTS
from ....errors import RegexEquivError
from ....options import DEFAULTS
from ....syntax.nodes import Choice, Look, Repeat
from ....syntax.tree_facts import groups_in
from ... import operations, text_functions
from ...definitions import definition_of
from ...form import Call, Function, Pair, Table
from ...library import (
    EVERYTHING,
    TESTED,
    WHOLE_MATCH,
    CallbackRoles,
    Library,
    LoosePattern,
    RegexCall,
    Shape,
    Site,
)
from ...matches import MatchReader
from ...modules import Module
from ...uses import ALL_GROUPS, Usage, Use, merge_groups_read, single_use
from ...values import Callback, Compiled, Entries, Items, NotKnown, Value, data_as
from ..trees import decoded
from .strings import as_bytes, preg_quote, split_pattern

_MATCH = Shape(ALL_GROUPS, ("text",), has_names=True)
_WITH_OFFSETS = _MATCH._replace(element_kinds=("text", "start"))
_MATCHES = _MATCH._replace(is_list=True)
_MATCH_ALL = "preg_match_all matchAll isMatchAll"
_MATCHING = "pattern subject matches=output flags=options offset=start"
_REPLACING = "pattern replacement=template subject limit count"
_CALLING_BACK = "pattern callback subject limit count flags=options"
_SPLITTING = "pattern subject limit=pieces flags=options"
_replacing = partial(
    RegexCall, result=EVERYTHING, mode="finditer", kind="replace", takes_lists=True
)
_NAMESPACE = re.compile(rb"\bnamespace\s+([\w\\]+)\s*[;{]")
# A fragment gets the first of these delimiters that it does not contain.
_DELIMITERS = "/~#@%!;`\x01"


# The functions, and after each its counterparts in the class Preg of composer/pcre.
_FUNCTIONS = (
    RegexCall("preg_match match isMatch", _MATCHING, _WITH_OFFSETS, "search", if_option="OFFSET"),
    RegexCall("preg_match match isMatch", _MATCHING, _MATCH, "search"),
    RegexCall(_MATCH_ALL, _MATCHING, _MATCHES, "finditer", if_option="PREG_SET_ORDER"),
    RegexCall(_MATCH_ALL, _MATCHING, _MATCH, "finditer"),
    _replacing("preg_replace replace", _REPLACING),
    _replacing("preg_filter", _REPLACING, kind="replace and filter", counts_matches=True),
    _replacing("preg_replace_callback replaceCallback", _CALLING_BACK),
    RegexCall("preg_split split", _SPLITTING, EVERYTHING, "finditer", "split", if_option="DELIM"),
    RegexCall("preg_split split", _SPLITTING, WHOLE_MATCH, "finditer", "split"),
    RegexCall("preg_grep grep", "pattern array=subject flags=options", TESTED, "search", "grep"),
)


def _regex_calls() -> Iterator[RegexCall]:
    for row in _FUNCTIONS:
        function, *methods = row.names.split()
        yield row._replace(names=function)
        yield row._replace(names=" ".join(f"Preg.{each}" for each in methods), is_wrapper=True)


def _sites(module: Module) -> Iterator[Site]:
    """Yield the keys of the arrays that are passed to `preg_replace_callback_array`."""
    for name in module.names["preg_replace_callback_array"]:
        call = name.parent
        table = (
            definition_of(call.arguments[0]) if isinstance(call, Call) and call.arguments else None
        )
        for pair in table.children if isinstance(table, Table) else ():
            if isinstance(pair, Pair):
                reads = [ALL_GROUPS]
                if isinstance(callback := definition_of(pair.value), Function):
                    reads.append(MatchReader(set()).callback(callback))
                yield Site(pair.key, "", single_use("finditer", merge_groups_read(reads)))


def _adjust_usage(usage: Usage, _row: RegexCall, pattern: Compiled) -> Usage:
    def adjusted(use: Use) -> Use:
        # Flags that are not written out may change the shape of the result.
        has_unknown_flags = re.search(r"flags=(?!PREG_[A-Z_| PREG]*(?:,|$))", use.arguments)
        # A group that took no part is "" if a later group did, and is missing otherwise.
        if has_unknown_flags or (use.groups_read.groups and _may_skip_a_group(pattern.source.data)):
            return use._replace(groups_read=use.groups_read._replace(sees_other_groups=True))
        return use

    return usage._replace(uses=tuple(map(adjusted, usage.uses)))


def _may_skip_a_group(source: object) -> bool:
    """Return False if every group is known to take part in each match of the pattern."""
    if not isinstance(source, str) or "(?(" in source or "(*" in source:
        return True
    if not re.search(r"\||\)\s*[?*{]|\(\?<?!", source):
        return False
    budget = DEFAULTS.budget()
    try:
        return any(
            groups_in(node, budget)
            for node in DIALECTS["php"].read(as_bytes(source), "", budget).nodes
            if isinstance(node, Choice | Look) or (isinstance(node, Repeat) and not node.least)
        )
    except RegexEquivError:
        return True


def _loose_pattern(text: str, containers: list[str]) -> LoosePattern:
    """Give a fragment delimiters, and the modifiers of its patterns or else those it needs."""
    if split_pattern(text) is not None:
        return LoosePattern(
            assumption="this string is assumed to be a pattern for the preg_ functions"
        )
    if known := [set(parts[1]) for parts in map(split_pattern, containers) if parts]:
        modifiers = "".join(sorted(set.intersection(*known) & set("imsux")))
    else:
        modifiers = "u" if re.search(r"\\[pPx]\{|[^\0-\x7f\udc80-\udcff]", text) else ""
        modifiers += "x" if re.search(r"\n[ \t]|\s# ", text) else ""
    delimiter = next((each for each in _DELIMITERS if each not in text), "/")
    assumption = "this string is judged by itself, as a part of a pattern "
    assumption += f"with the modifiers {modifiers}" if modifiers else "without modifiers"
    return LoosePattern(delimiter, delimiter + modifiers, assumption)


def _encode(text: str) -> str | bytes:
    modifiers = text[len(text.rstrip("imsxnruADJSUX \r\n")) :]
    return decoded(text) if text.isascii() or "u" in modifiers else as_bytes(text)


def _preg_quote(text: Value, delimiter: Value = Value("")) -> Any:
    special = data_as(delimiter, str)[:1]
    return text_functions.quoted(text, partial(preg_quote, delimiter=special), special)


def _implode(first: Value, second: Value | None = None) -> Any:
    separator, parts = (Value(""), first) if second is None else (first, second)
    if isinstance(parts.data, Entries):
        parts = Value(operations.values_of(parts))
    return text_functions.join(separator, parts)


def _str_replace(old: Value, new: Value, text: Value) -> Any:
    if not isinstance(old.data, Items):
        return text_functions.replace_all(text, old, new)
    for position, each in enumerate(old.data.values):
        is_list = isinstance(new.data, Items)
        replacement = operations.element(new, Value(position), Value("")) if is_list else new
        text = Value(text_functions.replace_all(text, each, replacement))
    return text.data


def _array_map(callback: Value, array: Value) -> Any:
    if isinstance(name := callback.data, str) and name in LIBRARY.functions:
        callback = Value(Callback(lambda value: Value(LIBRARY.functions[name](value))))
    if isinstance(array.data, Entries):
        raise NotKnown
    return operations.mapped(array, callback)


def _files_defining(module: Module, namespace: str, name: str) -> Iterator[str]:
    """Yield the path of the class `name`, if its folders follow its namespace as this file's do."""
    if not namespace and not re.fullmatch(r"[A-Z]\w*[a-z]\w*", name):
        return
    declaration = _NAMESPACE.search(module.data)
    own = declaration[1].decode().split("\\") if declaration else []
    wanted = namespace.split(".") if namespace else own
    if shared := len(posixpath.commonprefix([own, wanted])) or not namespace:
        steps = [".."] * (len(own) - shared) + wanted[shared:] if namespace else []
        folder = posixpath.dirname(module.path)
        path = posixpath.normpath(posixpath.join(folder, *steps, f"{name}.php"))
        if not path.startswith("../"):
            yield path


LIBRARY = Library(
    regex_calls=tuple(_regex_calls()),
    text_calls=(
        RegexCall("str_contains", "subject pattern", TESTED, "search", frame="/{}/"),
        RegexCall("str_starts_with", "subject pattern", TESTED, "search", frame="/^{}/"),
        RegexCall("str_ends_with", "subject pattern", TESTED, "search", frame="/{}$/D"),
        RegexCall(
            "str_replace",
            "pattern literal subject count",
            WHOLE_MATCH,
            "finditer",
            "replace",
            frame="/{}/",
        ),
        RegexCall(
            "str_ireplace",
            "pattern literal subject count",
            WHOLE_MATCH,
            "finditer",
            "replace",
            frame="/{}/i",
        ),
        RegexCall(
            "explode",
            "pattern subject limit=pieces",
            WHOLE_MATCH,
            "finditer",
            "split",
            frame="/{}/",
        ),
    ),
    functions={
        "preg_quote": _preg_quote,
        "sprintf": text_functions.formatting(r"(?:(?P<index>[0-9]{1,3})\$)?(?P<letter>[sd])"),
        **dict.fromkeys(("implode", "join"), _implode),
        **dict.fromkeys(("strval", "(string)"), text_functions.to_text),
        "(bool)": operations.truth,
        "sum": operations.on_numbers(lambda first, second: first + second),
        "str_repeat": text_functions.repeat,
        "str_replace": _str_replace,
        "explode": lambda separator, text: text_functions.split(text, separator),
        "strtolower": text_functions.lower,
        "strtoupper": text_functions.upper,
        "trim": text_functions.stripping(str.strip),
        "ltrim": text_functions.stripping(str.lstrip),
        "rtrim": text_functions.stripping(str.rstrip),
        **dict.fromkeys(("count", "strlen"), operations.length),
        "empty": operations.is_empty,
        **dict.fromkeys(("isset", "is_array", "in_array", "array_key_exists"), operations.inspect),
        "array_keys": operations.keys_of,
        "array_values": operations.values_of,
        "array_merge": operations.add,
        "array_push": operations.push,
        "array_map": _array_map,
        "array_reduce": operations.reduced,
    },
    quote=partial(preg_quote, delimiter="/"),
    template_escapes={"$": "\\$", "\\": "\\\\"},
    files_defining=_files_defining,
    callback_takers={_array_map: CallbackRoles(1, 0, collects=True)},
    constants={"PREG_PATTERN_ORDER": 0},
    callback=_MATCH,
    sites=_sites,
    loose_pattern=_loose_pattern,
    delimited_body=lambda text: (split_pattern(text) or [None])[0],
    encode=_encode,
    adjust_usage=_adjust_usage,
)
