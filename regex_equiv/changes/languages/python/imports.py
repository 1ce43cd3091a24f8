"""Evaluate the constants that a Python file imports from other files of its repository."""

import posixpath
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from ...occurrences import Unreadable
from .names import Names
from .syntax import parse
from .values import Values


class Modules:
    """The modules of one version of a repository. Each is read when it is first needed."""

    def __init__(self, read_file: Callable[[str], bytes | None]) -> None:
        self._read_file = read_file
        self._modules: dict[str, Values | None] = {}
        self._constants: dict[tuple[str, str], Any] = {}

    def values_of(self, path: str, names: Names) -> Values:
        """Return an evaluator for the module at `path` that follows its imports."""
        return Values(names, partial(self._imported_value, path))

    def _imported_value(self, importer: str, name: str) -> Any:
        """Return the value of the qualified `name` as `importer` sees it, or None if unknown."""
        if (importer, name) not in self._constants:
            # A cycle of imports finds this entry, and so ends with an unknown value.
            self._constants[importer, name] = None
            for path, members in _locations(importer, name):
                if (module := self._module(path)) is not None:
                    self._constants[importer, name] = module.value_of_member(members)
                    break
        return self._constants[importer, name]

    def _module(self, path: str) -> Values | None:
        if path not in self._modules:
            self._modules[path] = None
            if (data := self._read_file(path)) is not None:
                with suppress(Unreadable):
                    tree, _ = parse(data, lambda _: False)
                    self._modules[path] = self.values_of(path, Names(tree))
        return self._modules[path]


def _locations(importer: str, name: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each file that may define the qualified `name`, and the rest of the name there."""
    parts = name.lstrip(".").split(".")
    level = len(name) - len(name.lstrip("."))
    folders = importer.split("/")[:-1]
    if level:
        roots = ["/".join(folders[: len(folders) + 1 - level])] * (level <= len(folders) + 1)
    elif parts[0] in sys.stdlib_module_names:
        roots = []
    elif parts[0] in folders:
        roots = ["/".join(folders[: folders.index(parts[0])]), "", "src"]
    else:
        # A script, or a test outside a package, imports from its own folder.
        roots = ["", "src", "/".join(folders)]
    for root in dict.fromkeys(roots):
        for count in range(len(parts) - 1, -1 if level else 0, -1):
            yield posixpath.join(root, *parts[:count], "__init__.py"), parts[count:]
            if count:
                yield posixpath.join(root, *parts[:count]) + ".py", parts[count:]
