"""A plain backtracking matcher that counts its steps, as an oracle for matching time.

It runs the output of `re`'s own parser, so it shares no code with the package.
"""

import re
import sys
from contextlib import suppress
from itertools import pairwise, product

from .oracle import strings

MAX_STEPS = 300_000


class TooManySteps(Exception):
    pass


class StepCounter:
    """Compiles a pattern to nested functions. Each takes a position and returns the end or None."""

    def __init__(self, pattern):
        self._accept = self._compile(re._parser.parse(pattern), self._finish)

    def steps(self, mode, text):
        """Return the number of steps that `mode` takes on `text`, or raise TooManySteps."""
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(MAX_STEPS)
        try:
            return self._run(mode, text)
        finally:
            sys.setrecursionlimit(limit)

    def _run(self, mode, text):
        self._text, self._steps, self._whole = text, 0, mode == "fullmatch"
        position, self._not_at = 0, None
        while position <= len(text):
            self._groups, self._opened, self._loops = {}, {}, {}
            end = self._accept(position)
            if mode in ("fullmatch", "match") or (mode == "search" and end is not None):
                break
            self._not_at = position if end == position else None
            position = position + 1 if end is None else end
        return self._steps

    def _finish(self, at):
        return None if at == self._not_at or (self._whole and at < len(self._text)) else at

    def _count(self, steps=1):
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise TooManySteps

    def _compile(self, items, then):
        for operator, argument in reversed(list(items)):
            then = getattr(self, f"_{operator.name.lower()}")(argument, then)
        return then

    def _character(self, fits, then):
        def step(at):
            self._count()
            return then(at + 1) if at < len(self._text) and fits(self._text[at]) else None

        return step

    def _literal(self, code, then):
        return self._character(chr(code).__eq__, then)

    def _not_literal(self, code, then):
        return self._character(chr(code).__ne__, then)

    def _any(self, _, then):
        return self._character("\n".__ne__, then)

    def _in(self, members, then):
        tree = re._parser.SubPattern(re._parser.State(), [(re._constants.IN, members)])
        return self._character(re._compiler.compile(tree).match, then)

    def _failure(self, _, then):
        return lambda at: None

    def _at(self, code, then):
        names = {"BEGINNING": "^", "END": "$", "BOUNDARY": r"\b", "NON_BOUNDARY": r"\B"}
        names |= {"BEGINNING_STRING": r"\A", "END_STRING": r"\Z"}
        holds = re.compile(names[code.name.removeprefix("AT_")]).match
        return lambda at: then(at) if holds(self._text, at) else None

    def _branch(self, argument, then):
        options = [self._compile(option, then) for option in argument[1]]

        def step(at):
            for option in options:
                if (end := option(at)) is not None:
                    return end
            return None

        return step

    def _subpattern(self, argument, then):
        number, *_, items = argument

        def setting(table, value, then):
            def step(at):
                values = getattr(self, table)
                before, values[number] = values.get(number), value(at)
                if (end := then(at)) is None:
                    values[number] = before
                return end

            return step

        close = setting("_groups", lambda at: self._text[self._opened[number] : at], then)
        return setting("_opened", lambda at: at, self._compile(items, close))

    def _groupref(self, number, then):
        def step(at):
            if (wanted := self._groups.get(number)) is None:
                return None
            for offset, char in enumerate(wanted):
                self._count()
                if self._text[at + offset : at + offset + 1] != char:
                    return None
            return then(at + len(wanted))

        return step

    def _groupref_exists(self, argument, then):
        number, yes, no = argument
        branches = self._compile(yes, then), self._compile(no or (), then)
        return lambda at: branches[self._groups.get(number) is None](at)

    def _atomic_group(self, items, then):
        body = self._compile(items, lambda at: at)

        def step(at):
            groups = dict(self._groups)
            end = None if (middle := body(at)) is None else then(middle)
            if end is None:
                self._groups.clear()
                self._groups.update(groups)
            return end

        return step

    def _assert(self, argument, then, wanted=True):
        direction, items = argument
        body, back = self._compile(items, lambda at: at), items.getwidth()[0] * (direction < 0)

        def step(at):
            groups = dict(self._groups)
            holds = at >= back and body(at - back) is not None
            end = then(at) if holds == wanted else None
            if end is None:
                self._groups.clear()
                self._groups.update(groups)
            return end

        return step

    def _assert_not(self, argument, then):
        return self._assert(argument, then, wanted=False)

    def _max_repeat(self, argument, then, is_lazy=False):
        least, most, items = argument
        key = object()

        def iterate(at, count, started_at):
            before, self._loops[key] = self._loops.get(key), (count + 1, started_at)
            end = body(at)
            self._loops[key] = before
            return end

        def decide(at, count, started_at):
            self._count()
            if count < least:
                return iterate(at, count, None)
            if count >= most or at == started_at:
                return then(at)
            end = then(at) if is_lazy else iterate(at, count, at)
            if end is None:
                end = iterate(at, count, at) if is_lazy else then(at)
            return end

        body = self._compile(items, lambda at: decide(at, *self._loops[key]))
        return lambda at: decide(at, 0, None)

    def _min_repeat(self, argument, then):
        return self._max_repeat(argument, then, is_lazy=True)

    def _possessive_repeat(self, argument, then):
        least, most, items = argument
        codes = re._constants
        loop = codes.MAX_REPEAT, (least, most, [(codes.ATOMIC_GROUP, items)])
        return self._atomic_group([loop], then)


def _difference(counts, times):
    for _ in range(times):
        counts = [after - before for before, after in pairwise(counts)]
    return counts[-1]


def reaches_degree(steps, degree, spacing=6):
    """Return True if `steps(n)` grows at least as n^degree, judging by its finite differences."""
    try:
        counts = [steps(spacing * multiple) for multiple in range(1, degree + 2)]
    except TooManySteps:
        return True
    return _difference(counts, degree) > 0


def shows(steps, result):
    """Return True if `steps(text)` grows on the slow input of `result` as `result` says."""
    degree = 5 if result.degree is None else 2 if result.is_upper_bound else result.degree
    return any(
        reaches_degree(lambda n: steps(result.slow_input(n)), degree, spacing)
        for spacing in (2, 12)
    )


def input_above(steps, degree, letters, max_lengths):
    """Return a short (prefix, pump, suffix) on which `steps(text)` exceeds `degree`, or None."""
    prefixes, pumps, suffixes = (strings(letters, length) for length in max_lengths)
    for prefix, pump, suffix in product(prefixes, pumps[1:], suffixes):

        def pumped(n, parts=(prefix, pump, suffix)):
            return steps(parts[0] + parts[1] * n + parts[2])

        # The wider spacings rule out bounded repeats and patterns that match in phases.
        if all(reaches_degree(pumped, degree + 1, spacing) for spacing in (2, 6, 60)):
            return prefix, pump, suffix
    return None


def random_pattern(rng):
    """Return a valid Python pattern over a and b. Most end in something that can fail."""
    while True:
        pattern = _random_part(rng, rng.randint(3, 9), []) + rng.choice(
            ["", "$", "b", "!", "(?!a)"]
        )
        with suppress(re.error):
            return re.compile(pattern).pattern


def _random_part(rng, size, groups):
    if size <= 0:
        references = [f"\\{rng.choice(groups)}"] * 2 if groups else []
        tests = ["^", "$", r"\b", r"\B", "(?<=a)", "(?<!b)", ""]
        return rng.choice([*"aaaabbb.!", "[ab]", "[^a]", "ab", rng.choice(tests), *references])
    kind = rng.choice(["sequence"] * 6 + ["repeat"] * 7 + ["choice"] * 3 + ["group"] * 2)
    if kind in ("sequence", "choice"):
        split = rng.randrange(size)
        first, second = (_random_part(rng, part, groups) for part in (split, size - 1 - split))
        return first + second if kind == "sequence" else f"(?:{first}|{second})"
    body = _random_part(rng, size - 1 if rng.random() < 0.6 else 0, groups)
    if kind == "repeat":
        count = rng.choice([*"***+++?", "{2}", "{1,2}", "{2,}"])
        return f"(?:{body}){count}{rng.choice(['', '', '', '', '?', '?', '+'])}"
    opener = rng.choice(["(", "(", "(?=", "(?!", "(?>"])
    if opener == "(":
        groups.append(len(groups) + 1)
    return f"{opener}{body})"
