"""The searches that `auto` uses. They adapt published ideas, and are tested against those."""
