"""Derivatives of terms, and the automata that they unfold into on demand."""
