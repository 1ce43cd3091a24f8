"""Java's package `java.util.regex`, and its functions on strings and collections."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ... import operations, text_functions
from ...library import EVERYTHING, TESTED, WHOLE_MATCH, Library, Product, RegexCall, Shape
from ...modules import Module
from ...uses import ALL_GROUPS
from ...values import Callback, Entries, NotKnown, Value, data_as

_FLAGS = {
    "UNIX_LINES": (1, "d"),
    "CASE_INSENSITIVE": (2, "i"),
    "COMMENTS": (4, "x"),
    "MULTILINE": (8, "m"),
    "LITERAL": (16, "q"),
    "DOTALL": (32, "s"),
    "UNICODE_CASE": (64, "u"),
    "CANON_EQ": (128, "c"),
    "UNICODE_CHARACTER_CLASS": (256, "U"),
}
_MATCH = Shape(ALL_GROUPS, members={"group": "text", "start": "start", "end": "end"})
_PACKAGE = re.compile(rb"(?m)^\s*package\s+([\w.]+)")
_format = text_functions.formatting(r"(?:(?P<index>[0-9]{1,3})\$)?(?P<letter>[sd])")
_string_method = partial(RegexCall, is_ambiguous=True)


def _quote(text: str) -> str:
    return "\\Q" + text.replace("\\E", "\\E\\\\E\\Q") + "\\E"


def _map_of(*keys_and_values: Value) -> Entries:
    if len(keys_and_values) % 2:
        raise NotKnown
    return operations.table_of(list(zip(keys_and_values[::2], keys_and_values[1::2], strict=True)))


def _joining(separator: Value, before: Value = Value(""), after: Value = Value("")) -> Callback:
    def join(parts: Value) -> Value:
        joined = Value(text_functions.join(separator, parts))
        return Value(text_functions.concatenate(before, joined, after))

    return Callback(join)


def _collect(stream: Value, collector: Value) -> Any:
    return data_as(collector, Callback).apply(stream).data


def _files_defining(module: Module, package: str, name: str) -> Iterator[str]:
    """Yield the paths at which the class `name` may be."""
    if not re.fullmatch(r"[A-Z](?:\w*[a-z]\w*)?", name) or package.startswith(("java.", "javax.")):
        return
    folder = posixpath.dirname(module.path)
    declaration = _PACKAGE.search(module.data)
    own_package = declaration[1].decode() if declaration else ""
    suffix = own_package.replace(".", "/")
    if not package:
        yield posixpath.join(folder, f"{name}.java")
    if f"/{folder}".endswith(f"/{suffix}" if suffix else ""):
        root = folder.removesuffix(suffix).rstrip("/")
        # In the layout of Maven and Gradle, tests also see the main sources.
        for each in (root, re.sub(r"\bsrc/\w+/java$", "src/main/java", root)):
            yield posixpath.join(each, *(package or own_package).split("."), f"{name}.java")


LIBRARY = Library(
    regex_calls=(
        RegexCall("Pattern.compile", "pattern flags", Product.COMPILED),
        RegexCall("Pattern.matches", "pattern subject", TESTED, "fullmatch"),
        RegexCall("Pattern", "* regexp=pattern flags", TESTED, "fullmatch", is_wrapper=True),
        RegexCall(".pattern .toString", "regex", Product.SOURCE),
        RegexCall(".asPredicate", "regex", TESTED, "search"),
        RegexCall(".asMatchPredicate", "regex", TESTED, "fullmatch"),
        RegexCall(".splitAsStream", "regex subject", WHOLE_MATCH, "finditer", "splitAsStream"),
        _string_method(
            ".split", "regex subject limit=pieces", WHOLE_MATCH, "finditer", "split", no_limit=0
        ),
        RegexCall(".matcher", "regex subject", Product.MATCHER),
        RegexCall(".reset", "matcher subject", Product.MATCHER, is_ambiguous=True),
        RegexCall(".region", "matcher first last", Product.MATCHER),
        RegexCall(".useAnchoringBounds .useTransparentBounds", "matcher setting", Product.MATCHER),
        RegexCall(".matches", "matcher", TESTED, "fullmatch"),
        RegexCall(".lookingAt", "matcher", TESTED, "match"),
        RegexCall(".find", "matcher", TESTED, "search", resumes=True),
        RegexCall(".find", "matcher start", TESTED, "search", is_ambiguous=True),
        RegexCall(".results", "matcher", _MATCH._replace(is_list=True), "finditer", "results"),
        _string_method(".replaceAll", "matcher template", EVERYTHING, "finditer", "replace"),
        _string_method(".replaceFirst", "matcher template", EVERYTHING, "search", "replace"),
        RegexCall(
            ".appendReplacement",
            "matcher _ template",
            EVERYTHING,
            "finditer",
            "appendReplacement",
            counts_matches=True,
        ),
        RegexCall(".appendTail", "matcher _", Product.NOTHING),
        _string_method(".matches", "subject pattern", TESTED, "fullmatch"),
        _string_method(
            ".replaceAll", "subject pattern template", EVERYTHING, "finditer", "replace"
        ),
        _string_method(
            ".replaceFirst", "subject pattern template", EVERYTHING, "search", "replace"
        ),
        _string_method(
            ".split", "subject pattern limit=pieces", WHOLE_MATCH, "finditer", "split", no_limit=0
        ),
        RegexCall(
            ".useDelimiter .findInLine .findWithinHorizon",
            "_ pattern horizon",
            EVERYTHING,
            kind="Scanner",
        ),
    ),
    text_calls=(
        RegexCall(".contains", "subject pattern", TESTED, "search"),
        RegexCall(".startsWith", "subject pattern", TESTED, "match"),
        RegexCall(".endsWith", "subject pattern", TESTED, "search", frame=r"{}\z"),
        RegexCall(".equals", "subject pattern", TESTED, "fullmatch"),
        RegexCall(".replace", "subject pattern literal", WHOLE_MATCH, "finditer", "replace"),
    ),
    functions={
        "Pattern.quote": text_functions.quoting(_quote),
        **dict.fromkeys(("String.format", ".formatted"), _format),
        "String.join": text_functions.join,
        **dict.fromkeys(("String.valueOf", "Integer.toString"), text_functions.to_text),
        ".concat": text_functions.concatenate,
        ".repeat": text_functions.repeat,
        ".replace": text_functions.replace_all,
        ".replaceAll": text_functions.replace_word,
        ".substring": operations.sliced,
        ".toLowerCase": text_functions.lower,
        ".toUpperCase": text_functions.upper,
        **dict.fromkeys((".trim", ".strip"), text_functions.stripping(str.strip)),
        ".startsWith": text_functions.starts_with,
        ".endsWith": text_functions.ends_with,
        **dict.fromkeys(("StringBuilder", "StringBuffer"), text_functions.new_builder),
        ".append": text_functions.write,
        ".toString": text_functions.built_text,
        **dict.fromkeys(("List.of", "Set.of", "Stream.of", "Arrays.asList"), operations.list_of),
        **dict.fromkeys(("ArrayList", "LinkedList", "Arrays.stream", ".toList"), operations.copied),
        **dict.fromkeys(("Map.of", "HashMap", "LinkedHashMap"), _map_of),
        **dict.fromkeys((".stream", "Collections.unmodifiableList"), operations.same),
        **dict.fromkeys((".length", ".size"), operations.length),
        ".isEmpty": operations.is_empty,
        ".contains": operations.contains,
        **dict.fromkeys((".count", ".containsKey"), operations.inspect),
        ".add": operations.add_one,
        ".addAll": operations.extend,
        ".put": operations.put,
        ".get": operations.element,
        ".keySet": operations.keys_of,
        ".values": operations.values_of,
        ".map": operations.mapped,
        ".filter": operations.select,
        ".reduce": operations.reduced_from,
        **dict.fromkeys((".forEach", ".anyMatch", ".allMatch", ".noneMatch"), operations.for_each),
        ".collect": _collect,
        "Collectors.joining": _joining,
    },
    quote=_quote,
    template_escapes={"$": "\\$", "\\": "\\\\"},
    files_defining=_files_defining,
    constants={
        prefix + name: bit
        for name, (bit, _) in _FLAGS.items()
        for prefix in ("", "Pattern.", "Flag.", "Pattern.Flag.")
    },
    flag_letters=dict(_FLAGS.values()),
    # The result of a replacement function is a template, which can refer to any group.
    callback=_MATCH._replace(depends_on_all_groups=True),
    matcher=_MATCH,
    takes_only_text=True,
    has_bare_members=True,
    package_prefix=r"java\.(?:util\.(?:regex\.|stream\.)?|lang\.)|\w+\.validation\.constraints\.",
    other_receivers=r"type:(?!(?:java\.lang\.)?(?:String|var|val)?$).*|name:[A-Z]+[a-z]\w*",
)
