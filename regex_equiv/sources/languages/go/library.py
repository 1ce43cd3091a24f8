"""Go's package `regexp`, and its functions on strings."""

import posixpath
import re
from collections.abc import Iterator

from ... import operations, text_functions
from ...library import (
    EVERYTHING,
    TESTED,
    WHOLE_MATCH,
    Library,
    LoosePattern,
    Product,
    RegexCall,
    Shape,
)
from ...modules import Module
from ...uses import ALL_GROUPS, SPAN_ONLY
from ...values import data_as
from ..trees import decoded

_LONGEST = "it prefers the leftmost-longest match, which is not modelled for Go"
_ASSUMPTION = "this string is assumed to be a regex for Go's regexp, and is judged by itself"
# The shape of the result, by the end of the name of a method that begins with Find.
_RESULTS = {
    "": WHOLE_MATCH,
    "Index": Shape(SPAN_ONLY, ("start", "end"), keys=(0,)),
    # A name can only get into an index through SubexpIndex.
    "Submatch": Shape(ALL_GROUPS, ("text",), has_names=True),
    "SubmatchIndex": Shape(ALL_GROUPS, ("start", "end")),
}
_sprintf = text_functions.formatting(
    r"(?:\[(?P<index>[0-9]{1,3})\])?(?P<letter>[sdv])", continues_after_index=True
)


def _find_calls() -> Iterator[RegexCall]:
    for end, shape in _RESULTS.items():
        names = f".Find{end} .FindString{end} .FindReader{end}"
        yield RegexCall(names, "regex subject", shape, "search", f"Find{end}", is_ambiguous=not end)
        names = f".FindAll{end} .FindAllString{end}"
        each = shape._replace(is_list=True)
        yield RegexCall(names, "regex subject n=limit", each, "finditer", f"FindAll{end}")


def _quote(text: str) -> str:
    return re.sub(r"[\\.+*?()|\[\]{}^$]", r"\\\g<0>", text)


def _files_defining(module: Module, package: str, name: str) -> Iterator[str]:
    """Yield the files of a package that seem to declare `name` at their top level."""
    parts = package.split("/")
    if not package:
        folders = [] if name in LIBRARY.functions else [posixpath.dirname(module.path)]
    elif "." in parts[0] and len(parts) > 1:
        # The folder is what follows the module's own path, whose length is not known.
        folders = ["/".join(parts[start:]) for start in range(1, len(parts))]
    else:
        return
    word = re.escape(name)
    declaration = rf"(?m)^(?:func|var|const) (?:\w+, )*{word}\b|^\t{word}\b[^\n=(:]*= "
    repository = module.project.repository
    for path in (path for folder in folders for path in repository.files_in(folder)):
        is_visible = not path.endswith("_test.go") or module.path.endswith("_test.go")
        data = repository.read(path) if path.endswith(".go") and is_visible else None
        if data and re.search(declaration.encode(), data):
            yield path


LIBRARY = Library(
    regex_calls=(
        RegexCall("regexp.MustCompile", "pattern", Product.COMPILED),
        RegexCall("regexp.Compile", "pattern", Product.COMPILED, returns_error=True),
        RegexCall(
            "regexp.CompilePOSIX regexp.MustCompilePOSIX",
            "pattern",
            Product.COMPILED,
            unsupported=_LONGEST,
        ),
        RegexCall(".Longest", "regex", Product.NOTHING, unsupported=_LONGEST),
        RegexCall(".Copy", "regex", Product.COMPILED),
        RegexCall(".String", "regex", Product.SOURCE),
        RegexCall(
            "regexp.Match regexp.MatchString regexp.MatchReader",
            "pattern subject",
            TESTED,
            "search",
        ),
        RegexCall(".Match .MatchString .MatchReader", "regex subject", TESTED, "search"),
        *_find_calls(),
        RegexCall(
            ".ReplaceAll .ReplaceAllString",
            "regex subject template",
            EVERYTHING,
            "finditer",
            "replace",
        ),
        RegexCall(
            ".ReplaceAllLiteral .ReplaceAllLiteralString",
            "regex subject literal",
            WHOLE_MATCH,
            "finditer",
            "replace",
        ),
        RegexCall(
            ".ReplaceAllFunc .ReplaceAllStringFunc",
            "regex subject callback",
            WHOLE_MATCH,
            "finditer",
            "replace",
        ),
        RegexCall(
            ".Split", "regex subject n=pieces", WHOLE_MATCH, "finditer", "split", is_ambiguous=True
        ),
        RegexCall(
            ".Expand .ExpandString",
            "regex _ template ...",
            EVERYTHING,
            kind="expand",
            counts_matches=True,
        ),
    ),
    text_calls=(
        RegexCall("strings.Contains", "subject pattern", TESTED, "search"),
        RegexCall("strings.HasPrefix", "subject pattern", TESTED, "search", frame="^{}"),
        RegexCall("strings.HasSuffix", "subject pattern", TESTED, "search", frame="{}$"),
        RegexCall(
            "strings.Replace strings.ReplaceAll",
            "subject pattern literal n=limit",
            WHOLE_MATCH,
            "finditer",
            "replace",
        ),
        RegexCall(
            "strings.Split strings.SplitN",
            "subject pattern n=pieces",
            WHOLE_MATCH,
            "finditer",
            "split",
        ),
    ),
    functions={
        "regexp.QuoteMeta": text_functions.quoting(_quote),
        "fmt.Sprintf": _sprintf,
        "strconv.Itoa": text_functions.to_text,
        "string": lambda value: data_as(value, str),
        "strings.Join": text_functions.join_list,
        "strings.Repeat": text_functions.repeat,
        "strings.Replace": text_functions.replace_all,
        "strings.ReplaceAll": text_functions.replace_all,
        "strings.Split": text_functions.split,
        "strings.Fields": text_functions.split,
        "strings.ToLower": text_functions.lower,
        "strings.ToUpper": text_functions.upper,
        "strings.TrimSpace": text_functions.stripping(str.strip),
        "builder": text_functions.new_builder,
        ".WriteString": text_functions.write,
        ".String": text_functions.built_text,
        ".Len": operations.length,
        ".SubexpIndex": lambda _regex, name: data_as(name, str),
        "len": operations.length,
        "append": operations.appended,
        "slices.Contains": operations.contains,
    },
    quote=_quote,
    template_escapes={"$": "$$"},
    files_defining=_files_defining,
    callback=WHOLE_MATCH,
    loose_pattern=lambda *_: LoosePattern(assumption=_ASSUMPTION),
    encode=decoded,
)
