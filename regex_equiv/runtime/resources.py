"""Finding the data that ships with the package."""

import os

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def grammar_directory() -> str:
    """Return the grammar directory: inside the package in a wheel, or beside it in a checkout."""
    installed = os.path.join(_PACKAGE, "grammar")
    if os.path.isdir(installed):
        return installed
    return os.path.join(os.path.dirname(_PACKAGE), "grammar")
