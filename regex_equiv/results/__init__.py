"""The results of questions, with their text, HTML and JSON forms.

Results are plain values: they hold no automata and can be pickled.
"""

from .parts import Behaviour, Match, Note, Side, Stats
from .verdicts import Comparison, Relation

__all__ = ["Behaviour", "Comparison", "Match", "Note", "Relation", "Side", "Stats"]

# Pickles refer to these classes through this package, whichever module defines them.
for _class in (Comparison, Match, Note, Relation, Side, Stats):
    _class.__module__ = __name__
