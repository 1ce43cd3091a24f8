"""Notes: reasons to think that a verdict does not answer the question that the user meant."""
