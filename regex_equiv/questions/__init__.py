"""Answering a question about two patterns by finding a witness: a string that settles it."""
