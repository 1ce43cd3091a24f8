"""Decide whether two regular expressions are equivalent, and show where they differ.

Start with `compare`, whose help lists the options that the other functions share.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .charset import ASCII, CharSet
from .errors import (
    FileError,
    FileWarning,
    InternalError,
    LimitExceeded,
    PatternError,
    RegexEquivError,
    Undecided,
    Unsupported,
    UsageError,
)

if TYPE_CHECKING:
    from .api import (
        assert_equivalent,
        compare,
        counterexamples,
        equivalent,
        is_subset,
        overlaps,
        relate,
    )
    from .automata import DFA, NFA, Automaton, load, to_dfa, to_nfa
    from .batch import Row, compare_many
    from .changes import Change, check_changes
    from .grading import Mark, grade
    from .optimizing import Rewrite, optimize
    from .regex import Regex, parse
    from .results import Comparison, Match, Note, Relation
    from .rules import Rule, check_rules
    from .timing import Complexity, complexity

__version__ = "0.2.0"

__all__ = [
    "ASCII",
    "DFA",
    "NFA",
    "Automaton",
    "Change",
    "CharSet",
    "Comparison",
    "Complexity",
    "FileError",
    "FileWarning",
    "InternalError",
    "LimitExceeded",
    "Mark",
    "Match",
    "Note",
    "PatternError",
    "Regex",
    "RegexEquivError",
    "Relation",
    "Rewrite",
    "Row",
    "Rule",
    "Undecided",
    "Unsupported",
    "UsageError",
    "assert_equivalent",
    "check_changes",
    "check_rules",
    "compare",
    "compare_many",
    "complexity",
    "counterexamples",
    "equivalent",
    "grade",
    "is_subset",
    "load",
    "optimize",
    "overlaps",
    "parse",
    "relate",
    "to_dfa",
    "to_nfa",
]

_NAMES_BY_MODULE = {
    "api": (
        "assert_equivalent",
        "compare",
        "counterexamples",
        "equivalent",
        "is_subset",
        "overlaps",
        "relate",
    ),
    "automata": ("DFA", "NFA", "Automaton", "load", "to_dfa", "to_nfa"),
    "batch": ("Row", "compare_many"),
    "changes": ("Change", "check_changes"),
    "grading": ("Mark", "grade"),
    "optimizing": ("Rewrite", "optimize"),
    "rules": ("Rule", "check_rules"),
    "regex": ("Regex", "parse"),
    "results": ("Comparison", "Match", "Note", "Relation"),
    "timing": ("Complexity", "complexity"),
}

if not TYPE_CHECKING:
    # Type checkers must not see `__getattr__`, or they would accept any name.

    def __getattr__(name: str) -> object:
        """Import the module that defines `name` on first use, which keeps start-up fast."""
        for module_name, names in _NAMES_BY_MODULE.items():
            if name in names or name == module_name:
                module = import_module(f"{__name__}.{module_name}")
                globals().update({export: getattr(module, export) for export in names})
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
