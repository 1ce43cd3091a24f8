"""Derivatives of terms, and the automata that are built from them on demand.

The package uses these words, besides those that the `terms` package defines:

- The (Brzozowski) *derivative* of a term by a character is a term for what may follow that
  character. For example, the derivative of ab|ac by a is b|c.
- Antimirov's *partial derivatives* split the derivative into a set of terms, here b and c. Each of
  those is a *thread*.
- A *move* is a pair of a mask and the term that remains after a character in that mask. Antimirov's
  *linear form* lists a term's moves, and so gives its partial derivatives by all characters at
  once.
- *Blocks* are moves whose masks are disjoint, so that each class has one target.
- A *step* is a move extended with what real engines need: a guard, tags and captured text.
- A *guard* holds the conditions that a step places on the input after the next character.
- A *context* is what the lookbehinds remember of the input already read.

docs/linear-form.md works through an example.
"""
