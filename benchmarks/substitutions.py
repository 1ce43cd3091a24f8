"""Compare real substitutions, found in source trees, with rewrites and edits of themselves."""

import argparse
import ast
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter
from typing import NamedTuple

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from regex_equiv.fuzz.tokens import tokens
from tests.support.engines import EngineFailed
from tests.support.soak import texts_for
from tests.support.substitutions import SYNTAX, check_substitutions

from .targets import Targets

SECONDS = 2
# Strings are taken only if their text is also their value.
_JAVASCRIPT = re.compile(
    r"""\.replace\(/((?:\\.|\[(?:\\.|[^]\\\n])*]|[^/\\\n[])+)/([a-z]*), *"""
    r"""(['"])((?:(?!\3)[^\\\n])*)\3\)"""
)
_PHP = re.compile(r"preg_replace\(\s*'((?:[^'\\]|\\[^'\\])+)',\s*'((?:[^'\\]|\\[^'\\])*)',")
_SED = re.compile(
    r"\bsed((?: +-[a-zA-Z]+)*) +'s([/|#,@])((?:\\.|(?!\2)[^\\\n'])+)\2"
    r"((?:\\.|(?!\2)[^\\\n'])*)\2(g?)'"
)
_ATOM = re.compile(r"\\[dDsSwW]|[.a-zA-Z _-]|\[.+\]", re.DOTALL)
_EDITS = {"+": "*", "*": "+", "?": "", r"\d": r"\w", r"\s": " ", r"\w": "[a-z]", "^": "", "$": ""}


class Substitution(NamedTuple):
    dialect: str
    pattern: str
    flags: str
    template: str


def _in_python(text: str) -> Iterator[Substitution]:
    with suppress(SyntaxError, ValueError, RecursionError):
        for node in ast.walk(ast.parse(text)):
            match node:
                case ast.Call(
                    ast.Attribute(ast.Name("re"), "sub"),
                    [ast.Constant(str(pattern)), ast.Constant(str(template)), _],
                    [],
                ):
                    yield Substitution("python", pattern, "", template)


def _in_file(path: Path) -> Iterator[Substitution]:
    text = path.read_text(encoding="utf-8", errors="replace")
    if path.suffix == ".py" and "re.sub(" in text:
        yield from _in_python(text)
    elif path.suffix == ".js":
        for pattern, flags, _, template in _JAVASCRIPT.findall(text):
            yield Substitution("javascript", pattern, flags, template)
    elif path.suffix == ".php":
        yield from (Substitution("php", p, "", template) for p, template in _PHP.findall(text))
    elif re.match(r"#! ?/(usr/)?bin/(env )?(ba|da)?sh", text):
        for options, delimiter, pattern, template, _ in _SED.findall(text):
            dialect = "posix-ere" if {"E", "r"} & set(options) else "posix-bre"
            yield Substitution(dialect, pattern.replace("\\" + delimiter, delimiter), "S", template)


def _parts(case: Substitution) -> tuple[str, list[str], str]:
    """Return a pattern's tokens, with a class as one token, between its delimiters and flags."""
    source, start, end = case.pattern, "", ""
    if case.dialect == "php":
        body, closing, flags = source[1:].rpartition({"{": "}", "(": ")"}.get(source[0], source[0]))
        source, start, end = body, source[0], closing + flags
    if case.dialect == "posix-bre":
        source = DIALECTS[case.dialect].format_pattern(source)
    merged: list[str] = []
    for token, is_inside in tokens(source):
        merged[len(merged) - is_inside :] = [merged[-1] + token if is_inside else token]
    return start, merged, end


def _with_tokens(case: Substitution, parts: list[str]) -> Substitution:
    start, _, end = _parts(case)
    source = "".join(parts)
    source = DIALECTS[case.dialect].format_pattern(source) if "posix" in case.dialect else source
    return case._replace(pattern=start + source + end)


def _rewritten(case: Substitution) -> Substitution:
    """Return the case with `x+` as `xx*` or `x*` as `x*x*`, or else with a needless part."""
    _, parts, _ = _parts(case)
    for index in range(1, len(parts)):
        atom, quantifier = parts[index - 1 : index + 1]
        if quantifier in ("+", "*") and _ATOM.fullmatch(atom) and atom != " ":
            parts[index] = "*" * (quantifier == "*") + atom + "*"
            return _with_tokens(case, parts)
    return _with_tokens(case, [*parts, "|", *parts] if "(" not in parts else [*parts, "a{0}"])


def _with_empty_group(case: Substitution) -> Substitution:
    """Return a case with the same output, whose template inserts one more group."""
    _, parts, _ = _parts(case)
    number = _parsed(case)._pattern.group_count + 1
    template = case.template + SYNTAX[case.dialect][0] % number
    return _with_tokens(case, [*parts, "()"])._replace(template=template)


def _edited(rng: Random, case: Substitution) -> Substitution:
    """Return the case with one token of the pattern or of the template changed."""
    _, parts, _ = _parts(case)
    if case.template and rng.random() < 0.3:
        pieces = re.findall(r"(?s)[\\$]\{?\d\}?|\\g<\w+>|[\\$]?.", case.template)
        pieces[rng.randrange(len(pieces))] = rng.choice(["", "x"])
        return case._replace(template="".join(pieces))
    choices = [i for i, token in enumerate(parts) if token in _EDITS or _ATOM.fullmatch(token)]
    index = rng.choice(choices or range(len(parts)))
    parts[index] = _EDITS.get(parts[index], "q")
    return _with_tokens(case, parts)


def _parsed(case: Substitution) -> rx.Regex:
    return rx.parse(case.pattern, dialect=case.dialect, flags=case.flags)


def _seconds(regexes: list[rx.Regex], **options: object) -> float:
    started = perf_counter()
    with suppress(rx.Undecided):
        rx.compare(*regexes, mode="finditer", timeout=SECONDS, **options)
    return perf_counter() - started


def _outcome(rng: Random, regexes: list[rx.Regex], templates: list[str]) -> str:
    """Return the verdict, after checking it against the engine."""
    texts = [text for text in texts_for(rng, regexes) if text.isascii()]
    try:
        return check_substitutions(regexes, templates, "finditer", texts)
    except rx.Undecided:
        return "undecided"
    except EngineFailed:
        return "engine failed"
    except AssertionError:
        return "wrong"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--count", type=int, default=200, help="the most cases of one dialect")
    arguments, rng, targets = parser.parse_args(), Random(0), Targets()
    warnings.simplefilter("ignore")
    paths = (path for folder in arguments.folders for path in folder.rglob("*"))
    files = (p for p in paths if p.is_file() and p.suffix in ("", ".sh", ".py", ".js", ".php"))
    found = sorted(
        {case for path in files if path.stat().st_size < 10**6 for case in _in_file(path)}
    )
    rng.shuffle(found)
    taken, wrong = Counter[str](), list[object]()
    outcomes, times = defaultdict(Counter[str]), defaultdict(list)
    for case in found:
        with suppress(rx.PatternError, rx.Undecided):
            if taken[case.dialect] == arguments.count or not _parsed(case).pattern:
                continue
            taken[case.dialect] += 1
            others = _rewritten(case), _edited(rng, case), _with_empty_group(case)
            for kind, other in zip(("rewrite", "edit", "another template"), others, strict=True):
                regexes, templates = (
                    [_parsed(case), _parsed(other)],
                    [case.template, other.template],
                )
                outcomes[kind][outcome := _outcome(rng, regexes, templates)] += 1
                if outcome == "undecided":
                    print(f"         undecided {kind}: {case[1:]!a:.150}")
                wrong += [(case, other)] * (outcome == "wrong")
                if outcome != "rejected":
                    groups = "spans" if "posix" in case.dialect else "groups"
                    times[kind].append(
                        (_seconds(regexes, replace=templates), _seconds(regexes, same=groups))
                    )
    print(f"cases: {dict(taken)}")
    targets.none_wrong("verdicts against the engines", wrong)
    for kind, counts in outcomes.items():
        total = counts.total() - counts["rejected"]
        targets.share(f"{kind}, decided {dict(counts)}", total - counts["undecided"], total, 0.97)
        output, groups = (1000 * median(column) for column in zip(*times[kind], strict=True))
        text = f"{kind}: median {output:.2f} ms, against {groups:.2f} ms for the groups"
        if kind == "another template":
            # These sides have different groups, which a comparison of groups sees at once.
            print(f"       {text}")
        else:
            targets.check(text, output <= 3 * groups)
    targets.exit()


if __name__ == "__main__":
    main()
