"""What the matching time and the limits of each real engine depend on.

The times are fitted to runs on an x86-64 server: see benchmarks/matching_time/slow_lengths.py.
"""

from typing import NamedTuple


class StackLimit(NamedTuple):
    """The stack of an engine with its default settings, and the entries that each part takes."""

    name: str
    size: int
    """The number of entries that fit."""
    margin: float
    """How many times `size` an input must need in our model to fail reliably."""
    iteration: int
    choice: int
    group: int
    run: int
    """For a greedy repeat of one character that can give characters back."""
    atom: int = 0
    reset: int = 0
    """For each group that an iteration unsets."""


class StepLimit(NamedTuple):
    """The most steps that an engine with its default settings takes from one start position."""

    name: str
    size: int
    counts_branches: bool
    """Whether alternatives and groups count. Every attempt to go on after a repeat does."""


class Engine(NamedTuple):
    """What the matching time of a dialect's engine depends on, beside the fields of a Pattern."""

    name: str
    step_picoseconds: int
    """The time to try a character, an alternative, a group or an assertion."""
    run_picoseconds: int
    """The time for one character in a repeat of one character."""
    stack: StackLimit | None = None
    step_limit: StepLimit | None = None
    backtracks: bool = True
    """False for an automaton, which follows all the ways of matching at once."""
    memoizes_loops: bool = False
    """Whether an outermost greedy loop over alternatives is tried only once at each position."""
    checks_required_char: bool = False
    """Whether the engine first looks for the last literal character that every match has."""
    has_latin1_code: bool = False
    """Whether the parts of a pattern that need a character above U+00FF are left out for inputs
    that have none."""
    jumps_over_dot_all: bool = False
    """Whether a greedy repeat of any character goes to its end in one step."""
    has_jit: bool = False
    """Whether PCRE2's JIT is on by default. The class is still that of the interpreter."""
    note_if_slow: str = ""
    """What else a user should know when a pattern is not linear."""


RE = Engine("re", step_picoseconds=12_000, run_picoseconds=4_500, jumps_over_dot_all=True)
NODE = Engine(
    "Node",
    step_picoseconds=2_200,
    run_picoseconds=2_200,
    # The backtrack stack grows to 64 MB, in entries of four bytes.
    stack=StackLimit(
        "V8's backtrack stack", 2**24, 2, iteration=1, choice=1, group=1, run=3, reset=2
    ),
    has_latin1_code=True,
)
JAVA = Engine(
    "Java",
    step_picoseconds=14_000,
    run_picoseconds=10_000,
    # A thread has 1 MB. A call takes about 100 bytes, and far less once the JVM has compiled it.
    stack=StackLimit("Java's stack", 10_500, 12, iteration=3, choice=2, group=2, run=1, atom=1),
    memoizes_loops=True,
)
PCRE2 = Engine(
    "PCRE2",
    step_picoseconds=12_000,
    run_picoseconds=2_500,
    step_limit=StepLimit("PCRE2's match limit", 10_000_000, counts_branches=True),
    checks_required_char=True,
    note_if_slow="this result is for PCRE2's interpreter, which gives up at its match "
    "limit; the JIT avoids some slow cases",
)
PHP = Engine(
    "PHP",
    step_picoseconds=2_000,
    run_picoseconds=1_200,
    # PHP gives the JIT 192 kB, in entries of eight bytes.
    stack=StackLimit("PHP's JIT stack", 24_576, 3, iteration=1, choice=2, group=2, run=2),
    step_limit=StepLimit("PHP's backtrack limit", 1_000_000, counts_branches=False),
    checks_required_char=True,
    has_jit=True,
    note_if_slow="the class is for pcre.jit=0, and the lengths are for the JIT, which is on by "
    "default; at a limit, preg_match returns false",
)
RE2 = Engine("RE2", step_picoseconds=1_000, run_picoseconds=1_000, backtracks=False)
GO = Engine("Go", step_picoseconds=10_000, run_picoseconds=15_000, backtracks=False)
