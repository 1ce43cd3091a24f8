"""The answers: plain values that hold no automata and can be pickled, with their text and JSON."""

from .parts import Behaviour, Match, Note, Side, Stats
from .verdicts import Comparison, Relation

__all__ = ["Behaviour", "Comparison", "Match", "Note", "Relation", "Side", "Stats"]

# Pickles name the classes by this path, wherever they are defined.
for _class in (Comparison, Match, Note, Relation, Side, Stats):
    _class.__module__ = __name__
