"""The decision procedures. They see automata only through the protocols of `machines`."""
