"""Checked by mypy, never run. Under --strict, an ignore that is not needed is an error."""

import re

import regex_equiv as rx
from regex_equiv.fuzz import check_rewrite


def documented(mode: str, machine: rx.Automaton, row: rx.Row, any_result: rx.Comparison) -> None:
    result = rx.compare("(a*)", re.compile("(a*?)"), same="groups")
    text: str = result.counterexample
    start: int = result.left.span[0]
    print(text, start, result.left.groups, result.right.text.upper(), result.stats.seconds)
    for match in rx.compare("a", rx.parse("b"), mode="finditer", same="spans").left:
        print(match.span)
    print(rx.compare("a", machine, mode=mode).left.groups, any_result.left.names)
    data: bytes = rx.compare(b"a", b"b").counterexample
    gained: str = rx.relate("a", "a+").only_right
    print(data, gained, row.equivalent, rx.to_dfa("a", mode=mode).minimize().merged)
    check_rewrite(str.strip, examples=10, mode=mode, hang_seconds=None)


def mistakes() -> None:
    rx.equivalnt("a", "a")  # type: ignore[attr-defined]
    rx.equivalent("a", "a", mod="search")  # type: ignore[call-arg]
    rx.compare("a", "a", mod="search")  # type: ignore[call-overload]
    rx.equivalent("a", 3)  # type: ignore[arg-type]
    rx.to_dfa(3)  # type: ignore[arg-type]
    rx.compare("a", "b").counterexample.decode()  # type: ignore[union-attr]
    print(rx.compare("a", "b").left.grops)  # type: ignore[union-attr]
    print(rx.compare("a", "b", mode="finditer").left.groups)  # type: ignore[union-attr]
    check_rewrite(str.strip, exmples=10)  # type: ignore[call-arg]
