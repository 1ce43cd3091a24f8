"""Answer one JSON request a line with a tool that Python can call, and say how long it took."""

import json
import signal
import sys
from collections.abc import Callable
from functools import partial, reduce
from time import perf_counter
from typing import Any

from ..families import Problem
from . import OURS, SECONDS
from .translation import request_for

Call = Callable[[], bool | None]
"""What is timed. For patterns it includes reading them; automata are made beforehand."""


def _ours(*fields: Any) -> Call:
    import regex_equiv as rx

    problem = Problem(*fields)
    ask = {"equivalent": rx.equivalent, "subset": rx.is_subset, "overlaps": rx.overlaps}
    options = {name: getattr(problem, name) for name in ("dialect", "flags", "mode", "same")}
    if problem.dialect != "nfa":
        return partial(ask[problem.question], problem.left, problem.right, **options)
    sides = []
    for moves, finals in (problem.left, problem.right):
        table: dict[int, dict[str, list[int]]] = {}
        for source, letter, target in moves:
            table.setdefault(source, {}).setdefault(letter, []).append(target)
        sides.append(rx.NFA(table, 0, finals))
    return partial(ask[problem.question], *sides)


def _z3(encoding: str, question: str, left: Any, right: Any) -> Call:
    import z3

    sort = z3.ReSort(z3.StringSort())

    def char(code: int) -> Any:
        return z3.StringVal(f"\\u{{{min(code, 0x2FFFF):x}}}")

    def built(expression: Any) -> Any:
        kind, *rest = expression
        if kind == "rep":
            body, least, most = built(rest[0]), *rest[1:]
            if most is None:
                return z3.Loop(body, least) if least > 1 else (z3.Plus if least else z3.Star)(body)
            return z3.Loop(body, least, most) if most else z3.Re("")
        if kind == "set" and rest[0] in ([[0, 0xFFFF]], [[0, 0x10FFFF]]):
            return z3.AllChar(sort)
        if kind == "set":
            parts = [z3.Range(char(a), char(b)) if a < b else z3.Re(char(a)) for a, b in rest[0]]
        else:
            parts = list(map(built, rest))
        if kind == "not":
            return z3.Complement(*parts)
        if len(parts) > 1:
            return {"cat": z3.Concat, "and": z3.Intersect}.get(kind, z3.Union)(*parts)
        return parts[0] if parts else z3.Re("") if kind == "cat" else z3.Empty(sort)

    # Terms are built beforehand, since doing so through Python is slower than z3's own parser.
    first, second = built(left), built(right)
    text = z3.String("text")
    if encoding == "memberships":
        in_first, in_second = z3.InRe(text, first), z3.InRe(text, second)
        formula = {
            "equivalent": z3.Xor(in_first, in_second),
            "subset": z3.And(in_first, z3.Not(in_second)),
            "overlaps": z3.And(in_first, in_second),
        }[question]
    else:
        wanted = {
            "equivalent": z3.Union(z3.Diff(first, second), z3.Diff(second, first)),
            "subset": z3.Diff(first, second),
            "overlaps": z3.Intersect(first, second),
        }[question]
        formula = z3.InRe(text, wanted)

    def call() -> bool | None:
        solver = z3.Solver() if encoding == "memberships" else z3.SimpleSolver()
        solver.set(timeout=SECONDS * 1000)
        solver.add(formula)
        found = solver.check()
        return None if found == z3.unknown else (found == z3.sat) == (question == "overlaps")

    return call


def _libmata(question: str, left: Any, right: Any, letters: str) -> Call:
    from libmata import alphabets, parser
    from libmata.nfa import nfa

    alphabet = alphabets.OnTheFlyAlphabet.from_symbol_map({char: ord(char) for char in letters})

    def built(expression: Any) -> Any:
        kind, *rest = expression
        if kind == "text":
            return parser.from_regex(*rest)
        if kind == "not":
            return nfa.complement(built(*rest), alphabet)
        if kind != "nfa":
            joins = {"cat": nfa.concatenate, "alt": nfa.union, "and": nfa.intersection}
            return reduce(joins[kind], map(built, rest))
        machine = nfa.Nfa(1 + max(*rest[1], *(max(move[::2]) for move in rest[0])))
        machine.make_initial_state(0)
        machine.make_final_states(rest[1])
        for source, letter, target in rest[0]:
            machine.add_transition(source, ord(letter), target)
        return machine

    def ask(first: Any, second: Any) -> bool:
        if question == "overlaps":
            return not nfa.intersection(first, second).is_lang_empty()
        return (nfa.is_included if question == "subset" else nfa.equivalence_check)(first, second)

    if left[0] == "nfa":
        return partial(ask, built(left), built(right))
    return lambda: ask(built(left), built(right))


def _text_peer(tool: str, left: str, right: str, letters: str) -> Call:
    if tool == "automata-lib":
        from automata.fa.nfa import NFA

        read = partial(NFA.from_regex, input_symbols=set(letters))
        return lambda: read(left) == read(right)
    if tool == "FAdo":
        from FAdo.reex import str2regexp

        return lambda: str2regexp(left).equivP(str2regexp(right))
    if tool == "interegular":
        from interegular import parse_pattern

        return lambda: parse_pattern(left).to_fsm().equivalent(parse_pattern(right).to_fsm())
    if tool == "greenery":
        from greenery import parse

        return lambda: parse(left).equivalent(parse(right))
    import regexbench

    verdicts = {regexbench.Verdict.EQUIVALENT: True, regexbench.Verdict.DIFFERENT: False}
    return lambda: verdicts.get(regexbench.equivalent(left, right).verdict)


class _TimeIsUp(BaseException):
    pass


def _interrupt(*_: object) -> None:
    raise _TimeIsUp


def _report_unless_alarm(unraisable: "sys.UnraisableHookArgs") -> None:
    """The alarm can go off in a destructor, while z3 cleans up after its own time-out."""
    if unraisable.exc_type is not _TimeIsUp:
        sys.__unraisablehook__(unraisable)


def _timed(call: Call) -> tuple[bool | None, float]:
    signal.setitimer(signal.ITIMER_REAL, SECONDS + 0.1)
    started = perf_counter()
    try:
        verdict = call()
        return None if verdict is None else bool(verdict), perf_counter() - started
    except (Exception, _TimeIsUp):
        return None, SECONDS
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def main(tool: str, encoding: str = "") -> None:
    special = {OURS: _ours, "z3": partial(_z3, encoding), "libmata": _libmata}
    prepare = special.get(tool, partial(_text_peer, tool))
    signal.signal(signal.SIGALRM, _interrupt)
    sys.unraisablehook = _report_unless_alarm
    sys.setrecursionlimit(20_000)
    for dialect in ("python", "brics", "javascript"):
        warming = Problem("subset", "[xy]*x[xy]{2}", "[xy]*", dialect)
        prepare(*(warming if tool == OURS else request_for(tool, warming)))()
    print("ready", flush=True)
    for line in sys.stdin:
        print(json.dumps(_timed(prepare(*json.loads(line)))), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
