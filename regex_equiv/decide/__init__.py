"""The decision procedures, which see automata only through the protocols in `machines`."""
