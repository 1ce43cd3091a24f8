"""`check_rules` on Pygments' lexers: its speed beside interegular, and what it finds."""

import argparse
import re
import warnings
from collections import Counter
from itertools import combinations
from random import Random
from time import perf_counter

import interegular
from pygments.lexer import RegexLexer
from pygments.lexers import find_lexer_class, get_all_lexers

import regex_equiv as rx

RULES = 500


def states():
    """Each distinct list of rules that a RegexLexer has, with its includes resolved."""
    seen = set()
    for name, *_ in sorted(get_all_lexers(plugins=False)):
        kind = find_lexer_class(name)
        if issubclass(kind, RegexLexer):
            for state, rules in kind()._tokens.items():
                patterns = tuple(rule[0].__self__ for rule in rules)
                if patterns and patterns not in seen:
                    seen.add(patterns)
                    yield kind.__name__, state, patterns


def timed(patterns, **options):
    started = perf_counter()
    rules = rx.check_rules(patterns, **options)
    seconds = perf_counter() - started
    mode = options.get("mode", "match")
    for rule in rules:
        for other, text in rule.overlaps.items():
            before = rule.after.get(other, "")
            pair = (getattr(patterns[own], mode) for own in (other, rule.index))
            assert all(apply(before + text, len(before)) for apply in pair)
    overlaps, undecided = (
        sum(len(getattr(r, key)) for r in rules) for key in ("overlaps", "undecided")
    )
    print(
        f"{len(rules)} rules, {options}: {seconds:.1f} s, {overlaps:,} overlaps, "
        f"{undecided} pairs undecided, {dict(Counter(rule.outcome for rule in rules))}"
    )


def as_inline(pattern):
    letters = "".join(c for c in "ims" if pattern.flags & getattr(re, c.upper()))
    return f"(?{letters}){pattern.pattern}" if letters else pattern.pattern


def speed(seed):
    patterns = list(dict.fromkeys(own for *_, rules in states() for own in rules))
    Random(seed).shuffle(patterns)
    for options in ({"mode": "fullmatch"}, {"mode": "match"}, {"lexer": True}, {"mode": "search"}):
        timed(patterns[:RULES], **options)
    shared, machines, building = [], [], 0.0
    for pattern in (own for own in patterns if not own.flags & re.X and len(own.pattern) < 500):
        started = perf_counter()
        try:
            machines.append(interegular.parse_pattern(as_inline(pattern)).to_fsm())
        except Exception:
            continue
        building += perf_counter() - started
        shared.append(pattern)
        if len(shared) == RULES:
            break
    print("on rules that both read:")
    timed(shared, mode="fullmatch")
    started = perf_counter()
    overlaps = sum(not first.isdisjoint(second) for first, second in combinations(machines, 2))
    print(f"interegular: {building + perf_counter() - started:.1f} s, {overlaps:,} overlaps")


def confirm(rule, patterns):
    """With `re`: every input given, and that the shadowing rules take a dead rule's."""

    def matches(index, text, at):
        before = rule.after.get(at, "")
        return patterns[index].match(before + text, len(before))

    for other, text in rule.overlaps.items():
        assert matches(other, text, other) and matches(rule.index, text, other), rule
        assert rule.outcome != "dead" or any(matches(own, text, other) for own in rule.shadowed_by)
    if rule.outcome == "live":
        winner = next(own for own in range(len(patterns)) if matches(own, rule.example, rule.index))
        assert winner == rule.index or winner in rule.undecided, rule


def survey():
    tally, lexers = Counter(), set()
    for lexer, state, patterns in states():
        for rule in rx.check_rules(patterns, lexer=True):
            confirm(rule, patterns)
            tally[rule.outcome] += 1
            tally["pairs undecided"] += len(rule.undecided)
            if rule.outcome == "dead":
                kind = "shadowed" if rule.duplicate_of is None else "duplicate"
                tally[kind] += 1
                lexers.add(lexer)
                shadows = [patterns[index].pattern[:60] for index in rule.shadowed_by]
                print(lexer, state, kind, ascii([patterns[rule.index].pattern[:60], shadows]))
        tally["states"] += 1
    print(dict(tally), f"in {len(lexers)} lexers")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("speed", "survey"))
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with warnings.catch_warnings(action="ignore"):
        speed(arguments.seed) if arguments.what == "speed" else survey()
