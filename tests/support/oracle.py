"""Checking verdicts against a real engine."""

import itertools
import re
from collections import Counter

import regex_equiv as rx
from regex_equiv.results.parts import PAIRING


def strings(alphabet, max_length):
    return [
        "".join(chars)
        for length in range(max_length + 1)
        for chars in itertools.product(alphabet, repeat=length)
    ]


class CompilingEngine:
    """An engine in this process, whose `_compile` raises `rejections` for a bad pattern."""

    def is_valid(self, pattern, flags=""):
        try:
            self._compile(pattern, flags)
        except self.rejections:
            return False
        return True


class PythonEngine(CompilingEngine):
    """The interface of every engine here: `run` gives, for each text, the spans of its matches."""

    dialect = "python"
    rejections = re.error, OverflowError, ValueError

    def _compile(self, pattern, flags):
        return re.compile(pattern, sum(getattr(re, letter.upper()) for letter in flags))

    def run(self, pattern, flags, mode, texts):
        apply = getattr(self._compile(pattern, flags), mode)
        found = [list(apply(text)) if mode == "finditer" else [apply(text)] for text in texts]
        return [
            [
                tuple(None if span[0] < 0 else span for span in match.regs)
                for match in matches
                if match
            ]
            for matches in found
        ]

    def substitute(self, pattern, flags, mode, template, texts):
        """The output for each text, or None where the engine rejects the template."""
        compiled = self._compile(pattern, flags)
        try:
            return [compiled.sub(template, text, count=int(mode == "search")) for text in texts]
        except (re.error, IndexError):
            return [None] * len(texts)


PYTHON = PythonEngine()


def visible(matches, same):
    if same == "strings":
        return bool(matches)
    return [spans[0] for spans in matches] if same == "spans" else matches


def reported(behaviour, same):
    """A result's `left` or `right`, in the shape of `visible`."""
    matches = [behaviour] if isinstance(behaviour, rx.Match) else behaviour or []
    return visible([(match.span, *match.groups) for match in matches], same)


def first_match(behaviour):
    return behaviour if isinstance(behaviour, rx.Match | None) else behaviour[0]


def check_pair(engine, left, right, mode, same, texts, flags="", is_input=None, **options):
    """Fail on a verdict that the engine contradicts. `texts` are in order of length.

    If `options` narrow the inputs, `is_input` says independently which strings are left.
    """
    texts = list(filter(is_input, texts)) if is_input else texts

    def compared(matches):
        if "groups" in options:
            matches = [tuple(spans[n] for n in (0, *options["groups"])) for spans in matches]
        return visible(matches, same)

    def behaviours(inputs):
        runs = [engine.run(pattern, flags, mode, inputs) for pattern in (left, right)]
        return [(compared(a), compared(b)) for a, b in zip(*runs, strict=True)]

    try:
        result = rx.compare(
            left, right, dialect=engine.dialect, flags=flags, mode=mode, same=same, **options
        )
    except rx.Undecided:
        return "undecided"
    first = next((t for t, (a, b) in zip(texts, behaviours(texts), strict=True) if a != b), None)
    case = f"{left!r} {right!r} {flags!r} {mode} {same}"
    case += f": we found {result.counterexample!r}, the engine {first!r}"
    if result.equivalent:
        assert first is None, case
        return "equivalent"
    assert is_input is None or is_input(result.counterexample), case
    ((on_left, on_right),) = behaviours([result.counterexample])
    names = [match.names for match in map(first_match, (result.left, result.right)) if match]
    assert on_left != on_right or len(set(names)) > 1, case
    shown = reported(result.left, same), reported(result.right, same)
    # Where the number of groups settles it, those that Java has left stale are not followed.
    if (
        engine.dialect == "java"
        and same == "groups"
        and any(note.kind == PAIRING for note in result.notes)
    ):
        assert list(map(bool, shown)) == [bool(on_left), bool(on_right)], case
    else:
        assert shown == (on_left, on_right), case
    if first is not None and result.is_shortest:
        units = rx.parse(left, dialect=engine.dialect, flags=flags)._pattern.units
        assert len(units.split(result.counterexample)) <= len(units.split(first)), case
    return "different"


class Tally(Counter):
    """Outcomes of a property test, so that it cannot pass by deciding nothing."""

    def require(self, max_undecided=0.0, max_engine_failed=0.02):
        """Require both verdicts, and limit the shares of the cases that checked nothing."""
        assert self["equivalent"], self
        assert self["different"], self
        assert self["engine failed"] <= max_engine_failed * self.total(), self
        assert self["undecided"] <= max_undecided * self.total(), self
