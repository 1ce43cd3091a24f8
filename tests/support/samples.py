"""Strings drawn from patterns themselves, members and near misses, without any derivative.

A walk down the tree ignores most conditions, so a string is only likely to match; the real engine
says whether it does.
"""

from functools import lru_cache
from itertools import islice

from regex_equiv.charset import CharSet
from regex_equiv.charset.alphabet import in_reading_order
from regex_equiv.matching.matcher import Matcher, TooMuchBacktracking
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax import nodes

MAX_LENGTH = 300
MAX_STEPS = 30_000


@lru_cache(maxsize=4096)
def _candidates(chars):
    """The plainest members, and the ends of the ranges, where mistakes hide."""
    ends = [chr(code) for span in islice(chars.ranges(), 40) for code in span]
    return list(islice(in_reading_order(chars), 3)), ends


def _char(rng, chars):
    plain, ends = _candidates(chars)
    return rng.choice(plain if rng.random() < 0.7 else ends) if plain else ""


def member(rng, pattern):
    text, texts, pending = "", {}, [pattern.tree]
    universe = pattern.universe or ~CharSet()
    while pending and len(text) < MAX_LENGTH:
        match node := pending.pop():
            case (number, start):
                texts[number] = text[start:]
            case nodes.Literal():
                text += node.text
            case nodes.Chars():
                text += _char(rng, node.chars & universe)
            case nodes.Backreference():
                text += texts.get(node.number, "")
            case nodes.Group():
                pending += [(node.number, len(text)), *node.children]
            case nodes.Repeat():
                most = node.least + 3 if node.most is None else node.most
                count = rng.choice([node.least, node.least + 1, node.least + 2, most])
                pending += node.children * min(count, most, MAX_LENGTH)
            case nodes.Conditional():
                pending.append(node.children[node.number not in texts])
            case nodes.Look():
                # What it looks for may be outside the match, or be matched by what follows.
                pending += node.children * (rng.random() < (0.15 if node.negative else 0.5))
            case nodes.Choice() | nodes.Intersection() if node.children:
                pending.append(rng.choice(node.children))
            case _:
                pending += reversed(node.children)
    return text


def _near_miss(rng, text, other):
    at = rng.randint(0, len(text))
    char = rng.choice(rng.choice([other + "a", "\n a0_A"]))
    return rng.choice(
        [
            text[:at] + text[at + 1 :],
            text[:at] + char + text[at:],
            text[:at] + char + text[at + 1 :],
            text[:at] + text[at : at + 1] + text[at:],
            text[:at] + text[at:].swapcase(),
            text[:at] + other[at:],
            text + char,
            char + text,
            text + other,
        ]
    )


def drawn_from(rng, regexes, count):
    """About `count` distinct strings, shortest first; half are members of one of `regexes`."""
    members = [member(rng, regex._pattern) for regex in regexes for _ in range(count // 4)]
    misses = [_near_miss(rng, text, rng.choice(members)) for text in members]
    return sorted({"", *members, *misses}, key=lambda text: (len(text), text))


def is_quick(regex, text, mode):
    """Whether an engine that backtracks without memory, and cannot be stopped, would finish."""
    pattern = regex._pattern
    try:
        Matcher(pattern, pattern.units.split(text), Budget(None), MAX_STEPS).matches(mode)
    except TooMuchBacktracking:
        return False
    return True
