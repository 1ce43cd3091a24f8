"""Automata with numbered states and classes: constructions, minimisers and union-find."""
