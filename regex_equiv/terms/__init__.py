"""Terms: normalised regular expressions that say what a pattern means, whatever its dialect.

The package uses these words:

- A *class* is a set of characters that the patterns do not tell apart, and a *mask* is a bit set of
  classes. Terms match classes rather than characters.
- A *term* is an integer that indexes a table. Terms are interned (hash-consed): building the same
  expression twice gives the same integer.
- A term's *form* is its top-level operator and operands (forms.py). Its *facts* are properties such
  as nullability, which are computed when the term is built (facts.py).
- A term is *classical* if it uses only characters, concatenation, union, repeats and states of
  given automata. table.py builds those and the Boolean operations; engine_table.py adds lookaround,
  backtracking order and captures.
- The *factors* of a concatenation are the terms that are concatenated.
- A *tag* records the position of a group boundary: tag 2n starts group n and tag 2n + 1 ends it.
- A *thread* is one partial derivative: a term for one way of being part-way through a pattern.
"""
