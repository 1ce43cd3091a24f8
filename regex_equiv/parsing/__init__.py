"""Running a grammar over a pattern, and what the readers of the dialects share."""
