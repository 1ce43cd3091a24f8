"""`check_rules` on Pygments' lexers: its speed beside interegular, and what it finds.

`scale` measures how the time grows from 100 to 1,000 routes.
"""

import argparse
import re
import warnings
from collections import Counter
from itertools import combinations, islice
from random import Random
from time import perf_counter, process_time

from pygments.lexer import RegexLexer
from pygments.lexers import find_lexer_class, get_all_lexers

import regex_equiv as rx

RULES = 500
SECONDS_FOR_INTEREGULAR = 120
ROUTES = {
    "common prefix": r"/api/v1/{word}/(\d+)",
    "parameter in the middle": r"/api/([^/]+)/{word}/(?P<id>\d+)/edit",
    "parameter at the start": r"/(?P<lang>[a-z][a-z])/users/(\d+)/x{number}",
    "different only at the end": r"/files/.+\.{word}",
    "different only at the start": r"/{word}/.*",
}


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
    started = process_time()
    rules = rx.check_rules(patterns, **options)
    seconds = process_time() - started
    mode = options.get("mode", "match")
    for rule in rules:
        for other, text in rule.overlaps.items():
            before = rule.after.get(other, "")
            pair = (getattr(patterns[index], mode) for index in (other, rule.index))
            assert all(apply(before + text, len(before)) for apply in pair)
    overlaps, undecided = (
        sum(len(getattr(r, key)) for r in rules) for key in ("overlaps", "undecided")
    )
    print(
        f"{len(rules)} rules, {options}: {seconds:.1f} s, {overlaps:,} overlaps, "
        f"{undecided} pairs undecided, {dict(Counter(rule.outcome for rule in rules))}"
    )


def as_inline(pattern):
    """interegular refuses the flag m, which changes nothing without the anchors that it lacks."""
    letters = "".join(letter for letter in "is" if pattern.flags & getattr(re, letter.upper()))
    return f"(?{letters}){pattern.pattern}" if letters else pattern.pattern


def shuffled_patterns(seed):
    patterns = list(dict.fromkeys(pattern for *_, rules in states() for pattern in rules))
    Random(seed).shuffle(patterns)
    return patterns


def speed(seed):
    patterns = shuffled_patterns(seed)
    for options in ({"mode": "fullmatch"}, {"mode": "match"}, {"lexer": True}, {"mode": "search"}):
        timed(patterns[:RULES], **options)


def beside_interegular(seed):
    import interegular

    readable = filter(is_read_by_interegular, shuffled_patterns(seed))
    shared = list(islice(readable, RULES))
    print("on rules that both read:")
    timed(shared, mode="fullmatch")
    # As lark asks it. It takes classes for ASCII, and builds no example for an overlap.
    started = perf_counter()
    comparator = interegular.Comparator.from_regexes(dict(enumerate(map(as_inline, shared))))
    pairs = overlaps = 0
    for first, second in combinations(range(RULES), 2):
        if perf_counter() - started > SECONDS_FOR_INTEREGULAR:
            break
        pairs += 1
        overlaps += not comparator.isdisjoint(first, second)
    print(f"interegular: {perf_counter() - started:.1f} s, {pairs:,} pairs, {overlaps:,} overlaps")


def is_read_by_interegular(pattern):
    import interegular

    # It lists a range character by character, so one beyond ASCII would cost it minutes.
    if pattern.flags & re.VERBOSE or re.search(r"[^\0-\x7f]|\\[uU]", pattern.pattern):
        return False
    try:
        interegular.parse_pattern(as_inline(pattern)).to_fsm()
    except Exception:
        return False
    return True


def confirm(rule, patterns):
    """With `re`: every input given, and that the shadowing rules take a dead rule's."""

    def matches(index, text, at):
        before = rule.after.get(at, "")
        return patterns[index].match(before + text, len(before))

    for other, text in rule.overlaps.items():
        assert matches(other, text, other) and matches(rule.index, text, other), rule
        assert rule.outcome != "dead" or any(
            matches(index, text, other) for index in rule.shadowed_by
        )
    if rule.outcome == "live":
        winner = next(
            index for index in range(len(patterns)) if matches(index, rule.example, rule.index)
        )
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


def routes(shape, count, seed):
    """Return `count` routes of one shape, of which one in 50 repeats an earlier route."""
    rng = Random(seed)
    patterns = []
    for number in range(count):
        word = "".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=rng.randint(4, 9)))
        route = shape.format(word=word, number=number)
        patterns.append(rng.choice(patterns) if number % 50 == 49 else route)
    return patterns


def cpu_seconds(patterns, options):
    started = process_time()
    rules = rx.check_rules(patterns, **options)
    seconds = process_time() - started
    assert sum(rule.outcome == "dead" for rule in rules) >= len(rules) // 50
    assert not any(rule.undecided or rule.error for rule in rules)
    return seconds


def scale(seed):
    uses = [("{}", {"mode": "fullmatch"}), ("{}$", {"lexer": True})]
    uses += [("^{}$", {"mode": mode}) for mode in ("match", "search")]
    for name, shape in ROUTES.items():
        for anchored, options in uses:
            few, many = (routes(anchored.format(shape), count, seed) for count in (100, 1000))
            small = min(cpu_seconds(few, options) for _ in range(2))
            large = cpu_seconds(many, options)
            print(f"{name}, {options}: {small:.2f} s, {large:.2f} s, {large / small:.1f} times")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    commands = {
        "speed": speed,
        "interegular": beside_interegular,
        "scale": scale,
        "survey": lambda seed: survey(),
    }
    parser.add_argument("what", choices=commands)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with warnings.catch_warnings(action="ignore"):
        commands[arguments.what](arguments.seed)
