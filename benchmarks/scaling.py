"""Growth with the size of a pattern, memory over many calls, and start-up."""

import gc
import re
import subprocess
import sys
import tracemalloc
from functools import partial
from pathlib import Path
from timeit import repeat

import regex_equiv as rx

from .families import wordlist
from .targets import Targets

# The spellings never meet before the very end, so that all of it is walked.
GROWING = {
    "literal": lambda n: ("ab" * n + "c+", "ab" * n + "cc*"),
    "word list": wordlist,
    "counter": lambda n: (f"(?:ab){{{n}}}a@x", f"a(?:ba){{{n}}}@x"),
}


def best_seconds(call: partial[object], times: int = 5) -> float:
    return min(repeat(call, gc.enable, number=1, repeat=times))


def _cost(pair: tuple[str, str]) -> tuple[float, int]:
    seconds = best_seconds(partial(rx.assert_equivalent, *pair), 3)
    tracemalloc.start()
    rx.compare(*pair)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def _minimal_dfa(pattern: str) -> rx.DFA:
    return rx.to_dfa(pattern, alphabet="ab").minimize()


def _resident_kilobytes() -> int:
    return int(re.findall(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def check_scaling(targets: Targets) -> None:
    sizes = []
    for n in range(100_000):
        rx.compare(f"(a|b)*{n}", f"[ab]*{n}x?")
        if n in (9_999, 99_999):
            sizes.append(_resident_kilobytes())
    targets.check(
        f"resident kB after 10,000 and 100,000 calls: {sizes}", sizes[1] <= 1.02 * sizes[0]
    )
    for name, make in GROWING.items():
        time, memory = (
            large / small
            for small, large in zip(_cost(make(2000)), _cost(make(20_000)), strict=True)
        )
        targets.check(
            f"ten times the {name}: {time:.1f} times the time, {memory:.1f} the memory",
            max(time, memory) <= 15,
        )

    seconds = best_seconds(partial(_minimal_dfa, "(a|b)*a(a|b){14}"), 3)
    targets.check(f"a pattern to its minimal DFA of 32,768 states: {seconds:.2f} s", seconds <= 2)

    def start(*arguments: str) -> float:
        return best_seconds(
            partial(subprocess.run, [sys.executable, *arguments], capture_output=True, check=True),
            9,
        )

    lark = start("-c", "import lark")
    for pair in (("a+", "aa*"), (r"(?i)\w+a", r"(?i)\w\w*a")):
        ratio = start("-m", "regex_equiv", *pair) / lark
        targets.check(f"start-up with {pair[0]}: {ratio:.2f} times importing lark", ratio <= 2.5)
