"""Automata as numbers: constructions, minimisers and union-find."""
