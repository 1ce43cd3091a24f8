"""A value of each public type. `python stored.py FOLDER` stores them as the installed release does.

Each folder beside this file is named after the commit that wrote it, and is never rewritten.
"""

import pickle
import sys
from pathlib import Path

import regex_equiv as rx
from regex_equiv.fuzz import fuzz

EXTENSIONS = ("json", "jff", "txt")


def raised(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except rx.RegexEquivError as error:
        return error
    raise AssertionError("no error was raised")


def automata():
    moves = {"p": {"a": "q", "é": "p"}, "q": {"a": "r"}, "r": {"a": "q", "é": "r"}}
    return {
        "dfa": rx.DFA(moves, "p", {"q"}).minimize(),
        "nfa": rx.NFA({0: {("a", "b"): {0, 1}, "": "end"}, 1: {"b": "end"}}, 0, ["end"]),
    }


def values():
    different = rx.compare("(?P<x>a*)(a*)", "(?P<x>a*?)(a*)", same="groups", alphabet="ab")
    summary = fuzz(lambda text: text.replace("a+", "a*"), corpus=["a+"], examples=0)
    good_row, bad_row = rx.compare_many([("a", "b"), ("(", "a")])
    return {
        "regex": rx.parse(r"\p{Lu}+", dialect="javascript", flags="u"),
        "bytes regex": rx.parse(b"\xff+", flags="i"),
        "charset": ~rx.CharSet.of("a😀"),
        "equivalent": rx.compare("a+", "aa*"),
        "different": different,
        "every match": rx.compare(b"a|ab", b"ab|a", mode="finditer", same="spans"),
        "match": different.left,
        "options": different.options,
        "sides": different.sides,
        "relation": rx.relate("a|b", "b|c"),
        "transitions": automata()["nfa"].transitions,
        "row": good_row,
        "bad row": bad_row,
        "summary": summary,
        "finding": summary.findings[0],
        "root error": rx.RegexEquivError("text"),
        "pattern error": raised(rx.parse, "a("),
        "usage error": raised(rx.compare, "a", "a", flags="q"),
        "operand error": raised(rx.compare, "a", 3),
        "file error": raised(rx.load, "no such file"),
        "file warning": rx.FileWarning("text"),
        "undecided": rx.Undecided("text"),
        "unsupported": raised(rx.parse, b"(?L)a"),
        "limit": raised(rx.parse, "(" * 1001),
        **automata(),
        **(values_since_62ed9ce() if hasattr(rx, "check_rules") else {}),
        **(values_since_ad17124() if hasattr(rx, "optimize") else {}),
    }


def values_since_62ed9ce():
    noted = rx.compare(r"\d+", "[0-9]+")
    rules = rx.check_rules(["^a", "a", "a", "("], lexer=True)
    marks = rx.grade("(a+b)*abb", {"right": "(a*b*)*abb", "wrong": "a*b*", "unreadable": "(a"})
    return {
        "java regex": rx.parse('"\\\\d"', dialect="java", literal=True),
        "posix regex": rx.parse("[\\t]", dialect="posix-ere", flags="S"),
        "noted": noted,
        "note": noted.notes[0],
        "narrowed": rx.compare("(x)(a*)", "x(a*?)", groups={2: 1}, within="x.*", excluding="xa"),
        "parsed restriction": rx.relate("a+", "a*", within=rx.parse("A*", flags="i")),
        "ascii": rx.compare(r"\d", "[0-9]", alphabet=rx.ASCII),
        "sided error": raised(rx.compare, "a", "a", within="("),
        "internal error": rx.InternalError("text"),
        **{f"rule {rule.index}": rule for rule in rules},
        **{f"mark {mark.name}": mark for mark in marks},
    }


def values_since_ad17124():
    slow = rx.complexity(r"(\w+-?)+$", "search")
    rewrite = rx.optimize(r"^(\w+\s?)*$")
    (slow_rule,) = rx.check_rules(["(a+)+b"], mode="search")
    return {
        "linear": rx.complexity(b"a+", "match"),
        "exponential": slow,
        "quadratic": rx.complexity("a+b", "search", dialect="java"),
        "cause": slow.causes[0],
        "rewrite": rewrite,
        "edit": rewrite.edits[0],
        "replaced": rx.compare("(a)b", "a(b)", replace=(r"\1", r"\g<1>")),
        "template error": raised(rx.compare, "a", "a", replace=r"\1"),
        "slow rule": slow_rule,
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    (folder / "values.pickle").write_bytes(pickle.dumps(values()))
    for name, machine in automata().items():
        for extension in EXTENSIONS:
            machine.save(folder / f"{name}.{extension}")
