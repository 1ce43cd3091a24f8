"""Finding an equivalent pattern in a better complexity class, by generating and checking.

The analysis of the matching time names the repeats that compete. Small edits to the text are
proposed there, and one is kept only if the result is proved equivalent and shown to be faster. A
proposal therefore needs no argument of its own, and the code that makes it may be approximate.

- outline.py finds the items in a pattern's text, and neighbours.py those around a repeat.
- notation.py knows what the dialect can express, and proposals.py makes the edits.
- drafts.py applies edits, checking.py and harm.py check the result, and search.py chooses.
- result.py is the public result, and advice.py adds what the command line and the page show.
"""

from .result import Edit, Rewrite
from .search import optimize

__all__ = ["Edit", "Rewrite", "optimize"]

# Pickles refer to these classes through this package, whichever module defines them.
Edit.__module__ = Rewrite.__module__ = __name__
