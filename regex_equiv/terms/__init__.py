"""Interned, normalised terms: what patterns mean, over the classes of one alphabet."""
