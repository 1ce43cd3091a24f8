"""Reasons to think that a verdict does not answer what the user meant."""
