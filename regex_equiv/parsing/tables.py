"""Loading the LALR(1) tables of the grammars in grammar/, from the cache where possible."""

import os
from typing import Any

from ..runtime.cache import cached
from ..runtime.resources import grammar_directory

END = "$END"
_LAYOUT_VERSION = "1"


def load_tables(name: str) -> dict[str, Any]:
    """Return the tables of grammar/`name`.lark.

    The tables are cached, because importing lark and building them is slow.
    """
    directory = grammar_directory()
    sources = [_LAYOUT_VERSION]
    for file_name in sorted(os.listdir(directory)):
        if file_name.endswith(".lark"):
            with open(os.path.join(directory, file_name), encoding="utf-8") as file:
                sources.append(file.read())
    tables: dict[str, Any] = cached(f"grammar-{name}", "\n".join(sources), lambda: _build(name))
    return tables


def _build(name: str) -> dict[str, Any]:
    from .lalr import build_tables

    return build_tables(name)
