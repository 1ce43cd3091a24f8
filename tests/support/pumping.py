"""Long inputs for a pattern, made from `re`'s parse of it and without any of our analysis."""

import re
from random import Random
from re import _constants as op
from re import _parser

_CHARS = 'ab01 -_.,A\n"\\/<>=:@é😀'
_REPEATS = (op.MAX_REPEAT, op.MIN_REPEAT, op.POSSESSIVE_REPEAT)
_CATEGORIES = {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}


def _is_in(members, char):
    is_negated = members[0][0] is op.NEGATE
    for kind, value in members[is_negated:]:
        if kind is op.CATEGORY:
            escape = _CATEGORIES[str(value).rpartition("_")[2]]
            if bool(re.match(escape, char, re.ASCII)) != ("NOT" in str(value)):
                return not is_negated
        elif ord(char) == value or (kind is op.RANGE and value[0] <= ord(char) <= value[1]):
            return not is_negated
    return is_negated


def _loops(items, around=()):
    """Yield each repeat that can run long, with the items around it."""
    for item in items:
        kind, value = item
        if kind in _REPEATS and value[1] > 100:
            yield item, around
        if kind is op.BRANCH:
            parts = value[1]
        else:
            parts = (
                [value[-1]] if kind in (*_REPEATS, op.SUBPATTERN, op.ASSERT, op.ASSERT_NOT) else []
            )
        for part in [value] if kind is op.ATOMIC_GROUP else parts:
            yield from _loops(part, (*around, item))


class _Writer:
    def __init__(self, rng, chars, loop, around, length):
        self.rng, self.chars, self.loop, self.length = rng, chars, loop, length
        self.wanted = [*around, loop]

    def is_wanted(self, item):
        return any(item is each for each in self.wanted)

    def text(self, items):
        return "".join(map(self.item, items))

    def item(self, item):
        kind, value = item
        if kind is op.LITERAL:
            return chr(value)
        if kind in (op.ANY, op.NOT_LITERAL, op.IN):
            members = {op.ANY: [(op.NEGATE, 0), (op.LITERAL, 10)], op.IN: value}.get(kind)
            members = members or [(op.NEGATE, 0), (op.LITERAL, value)]
            own = [
                chr(v if k is op.LITERAL else v[0])
                for k, v in members
                if k in (op.LITERAL, op.RANGE)
            ]
            return self.rng.choice([c for c in (*self.chars, *own) if _is_in(members, c)] or [""])
        if kind is op.BRANCH:
            leading = [each for each in value[1] if any(map(self.is_wanted, each))]
            return self.text(self.rng.choice(leading or value[1]))
        if kind is op.ATOMIC_GROUP:
            return self.text(value)
        if item is self.loop and self.wanted:
            self.wanted = []
            part = "".join(self.text(value[2]) for _ in range(self.rng.choice([1, 1, 2, 5])))
            return part * min(self.length // max(len(part), 1), value[1])
        if kind in _REPEATS:
            count = max(value[0], self.is_wanted(item), self.rng.randint(0, 1))
            return "".join(self.text(value[2]) for _ in range(min(count, value[1], 200)))
        return self.text(value[-1]) if kind is op.SUBPATTERN or self.is_wanted(item) else ""


def pumped_inputs(source, seed, count, length):
    """Yield up to `count` inputs of about `length` characters, each with one repeat run long."""
    rng, items = Random(seed), _parser.parse(source)
    loops = list(_loops(items))
    for _ in range(count if loops else 0):
        chars = rng.sample(_CHARS, rng.choice([3, 8, len(_CHARS)]))
        text = _Writer(rng, chars, *rng.choice(loops), length).text(items)
        yield rng.choice(
            [text, text, text + "!", text[:-1] + "\0", "\0".join([text[:-3], text[-3:]])]
        )
