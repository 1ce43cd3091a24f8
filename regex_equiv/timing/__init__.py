"""The worst-case matching time of a pattern, as a function of the length of the input.

A backtracking engine follows a path through the pattern only if every path that it prefers has
failed. So its steps are the runs of an automaton whose states are a place in the pattern and a
condition on the rest of the input. The time grows as that automaton's degree of ambiguity.
docs/design.md outlines the method.

- preparation.py and references.py reduce the tree to a few types of node.
- program.py lists the engine's moves from each place, and conditions.py derives their conditions.
- runs.py builds the automaton, and ambiguity.py finds the words that make its runs multiply.
- growth.py turns those words into a slow input, and counted.py applies the rule for large bounds.
- estimating.py finds when the engine is slow or fails. long_runs.py and crowding.py propose inputs,
  profiling.py finds the cost of a short one, and scaling.py and curves.py continue that cost.
- classifying.py chooses among these steps and builds the result.
- sides.py serves comparisons, and measuring.py times the real engine.
"""

from .classifying import complexity
from .failure import Failure
from .result import Cause, Complexity

__all__ = ["Cause", "Complexity", "Failure", "complexity"]

# Pickles refer to these classes through this package, whichever module defines them.
Cause.__module__ = Complexity.__module__ = Failure.__module__ = __name__
