"""Explicit finite automata: the DFA and NFA types, their construction and their files."""

from ..charset import CharSet
from .constructions import to_dfa, to_nfa
from .formats import load, loads
from .machines import DFA, NFA, Automaton

__all__ = ["DFA", "NFA", "Automaton", "CharSet", "load", "loads", "to_dfa", "to_nfa"]
