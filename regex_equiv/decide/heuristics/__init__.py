"""The searches of `auto`. They adapt published ideas, and are tested against `published`."""
