"""The LALR driver, and the base classes and helpers that the dialects' parsers share."""
