"""Lowering: the translation of syntax trees into terms."""
