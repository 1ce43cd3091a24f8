"""The generator covers every rule of each grammar, and the summary names the features correctly."""

import os
import re
from itertools import islice

import pytest

from regex_equiv.dialects import DIALECT_NAMES
from regex_equiv.fuzz import FEATURES, fuzz
from regex_equiv.fuzz.sources import Generator
from regex_equiv.fuzz.strategy import Scope
from regex_equiv.fuzz.vocabulary import is_valid
from regex_equiv.parsing import driver
from regex_equiv.runtime.resources import grammar_directory

# Terminals that are never decided, or that need an option that the fuzzer does not have.
EXCLUDED_TERMINALS = {"BEYOND_REGULAR", "ANY_LETTER"}


class TracingDriver(driver.LalrDriver):
    """Records the terminals and rules that each successfully parsed pattern uses."""

    def __init__(self, parser_type):
        super().__init__(parser_type)
        self.grammar, self.used = parser_type.grammar, set()
        expected = {symbol for actions in self._states for symbol in actions}
        self.wanted = expected & set(self.terminals) - EXCLUDED_TERMINALS
        self._unit_reductions = [None] * len(self._states)
        self._on_token = {
            name: self._recording(name, call) for name, call in self._on_token.items()
        }
        for actions, reductions in zip(self._states, self._reductions, strict=True):
            for symbol, (origin, size, call) in reductions.items():
                name = f"rule {~actions[symbol]} of {origin}"
                reductions[symbol] = origin, size, self._recording(name, call)
                self.wanted.add(name)

    def _recording(self, name, call):
        def record(parser, *values):
            self._current.add(name)
            return call(parser, *values) if call else values[0]

        return record

    def parse(self, parser):
        self._current = set()
        result = super().parse(parser)
        self.used |= self._current
        return result


def valid_cases(dialect):
    generator = Generator(Scope(dialect, None, None, "abA", 8), 0)
    cases = {*generator._sweep(), *islice(generator.cases(), 800)}
    return [case for case in cases if is_valid(case.pattern, dialect, case.flags)]


@pytest.fixture(scope="module")
def parsers():
    found = {}
    for dialect in DIALECT_NAMES:
        cases = valid_cases(dialect)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(driver, "LalrDriver", TracingDriver)
            patch.setattr(driver, "_DRIVERS", {})
            assert all(is_valid(pattern, dialect, flags) for pattern, flags in cases)
            found[dialect] = cases, list(driver._DRIVERS.values())
    return found


def test_every_grammar_is_reached(parsers):
    reached = {tracer.grammar for _, tracing in parsers.values() for tracer in tracing}
    files = {
        name.removesuffix(".lark") for name in os.listdir(grammar_directory()) if ".lark" in name
    }
    assert reached == files - {"skeleton"}


@pytest.mark.parametrize("dialect", DIALECT_NAMES)
def test_every_terminal_and_rule_is_produced(parsers, dialect):
    cases, tracing = parsers[dialect]
    for tracer in tracing:
        with open(
            os.path.join(grammar_directory(), f"{tracer.grammar}.lark"), encoding="utf-8"
        ) as file:
            gaps = re.search(r"(?m)^gaps: (.*)", file.read())
        # What is skipped between tokens never reaches the parser.
        skipped = gaps[1].split(" | ") if gaps else []
        unused = tracer.wanted - tracer.used - never_valid(tracer) - set(skipped)
        assert [name for name in unused if not name.endswith("of gaps")] == [], tracer.grammar
        for name in skipped:
            assert any(re.search(tracer.terminals[name], case.pattern) for case in cases), name


def never_valid(tracing):
    """Return the rules that end in an excluded terminal, or in a POSIX class that ends a range."""
    states, names = tracing._states, set()
    for actions in states:
        ends_a_range = "range_end" in actions
        for terminal in (*EXCLUDED_TERMINALS, *["POSIX_CLASS"] * ends_a_range):
            for action in (
                states[actions[terminal]].values() if actions.get(terminal, -1) >= 0 else ()
            ):
                names.add(f"rule {~action} of {tracing._rules[~action][0]}")
    return names


@pytest.mark.parametrize("dialect", DIALECT_NAMES)
def test_a_default_run_leaves_no_feature_out(dialect):
    assert fuzz(lambda *_: None, dialect=dialect, pass_flags=True).never_generated == []


@pytest.mark.parametrize("feature", ["lookaround", "lazy", "atomic", "references", "conditionals"])
def test_a_feature_that_is_left_out_is_not_generated(feature):
    kept = [name for name in FEATURES if name not in (feature, "properties", "sets")]
    kept = [name for name in kept if feature != "lookaround" or name != "references"]
    assert fuzz(lambda _: None, features=kept, examples=1500).never_generated[0] == feature
