"""A lowered file with its indexes, and the files of one version of a project."""

import gc
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import wraps
from typing import Any, NamedTuple, TypeVar

from .form import File, Member, Name, Node, Nothing
from .library import Library
from .occurrences import Occurrence, Repository, Unreadable
from .source_text import source_bytes

N = TypeVar("N", bound=Node)
T = TypeVar("T")

# Many steps of the analysis take time in proportion to the depth of a node.
MAX_DEPTH = 1_000
_FRAMES_FOR_A_LEVEL = 8
# A file whose lines have more bytes than this on average is taken to be minified.
_MINIFIED_LINE_LENGTH = 200


class Lowered(NamedTuple):
    """What the lowering of a language returns for one file."""

    root: File
    lines_of: Callable[[Any], tuple[int, int]]
    """Returns the first and the last line of a node of the language's syntax tree."""
    source_of: Callable[[Any], str]
    acceptances: Mapping[int, str]
    """The comments that accept a change, by the line that each applies to."""
    syntax_errors: dict[str, int]
    shares_top_level: bool = True
    """Whether other files can see the top-level variables that are not exported."""
    occurrences: tuple[Occurrence, ...] = ()
    """The patterns in parts of the file that are not lowered."""


class Project:
    """The files of one language in a repository. Each is lowered when it is first needed."""

    def __init__(
        self,
        repository: Repository,
        library: Library,
        lower: Callable[[str, bytes], Lowered],
        extensions: tuple[str, ...],
    ) -> None:
        self.extensions = extensions
        self.repository = repository
        self.library = library
        self.evaluator: Any = None
        """The Evaluator for these files, which evaluation.py creates."""
        self._lower = lower
        self._modules: dict[str, Module | None] = {}

    def add(self, path: str, data: bytes) -> "Module":
        """Lower a file and return its module. Raise Unreadable if it cannot be parsed."""
        module = self._modules.get(path)
        if module is None or module.data != data:
            module = self._modules[path] = Module(path, data, self._lower(path, data), self)
        return module

    @property
    def size(self) -> int:
        """Return the number of bytes in the files that have been lowered."""
        return sum(len(module.data) for module in self._modules.values() if module)

    def module(self, path: str) -> "Module | None":
        """Return the module at `path`, or None if it is missing or cannot be parsed."""
        if path not in self._modules:
            self._modules[path] = None
            if (data := self.repository.read(path)) is not None:
                with suppress(Unreadable, RecursionError):
                    self.add(path, source_bytes(data))
        return self._modules[path]


class Module:
    """One lowered file. `names` and `members` list its nodes of those classes by their text."""

    def __init__(self, path: str, data: bytes, lowered: Lowered, project: Project) -> None:
        self.path = path
        self.data = data
        self.lowered = lowered
        self.root = lowered.root
        self.project = project
        self.library = project.library
        self.is_minified = len(data) > _MINIFIED_LINE_LENGTH * (data.count(b"\n") + 1)
        self.names: dict[str, list[Name]] = defaultdict(list)
        self.members: dict[str, list[Member]] = defaultdict(list)
        self.memo: dict[object, dict[Any, Any]] = defaultdict(dict)
        """The results of the analysis so far, under the function that computes them."""
        self._by_class: dict[type, list[Any]] = defaultdict(list)
        self._link_nodes()
        for name in self.nodes(Name):
            self.names[name.text].append(name)
        for member in self.nodes(Member):
            self.members[member.text].append(member)

    def _link_nodes(self) -> None:
        """Give each node its parent, its module, its numbers and a node of the syntax tree."""
        self.root.parent = Nothing()
        nodes: list[Node] = []
        pending: list[tuple[Node, int]] = [(self.root, 0)]
        while pending:
            node, depth = pending.pop()
            if depth > MAX_DEPTH:
                raise Unreadable("it nests too deeply")
            node.module, node.start = self, len(nodes)
            nodes.append(node)
            self._by_class[type(node)].append(node)
            for child in reversed(node.children):
                child.parent = node
                if child.syntax is None:
                    child.syntax = node.syntax
                pending.append((child, depth + 1))
        for node in reversed(nodes):
            node.end = node.children[-1].end if node.children else node.start + 1

    def nodes(self, kind: type[N]) -> list[N]:
        """Return the nodes whose class is exactly `kind`, in preorder."""
        return self._by_class[kind]

    def lines_of(self, node: Node) -> tuple[int, int]:
        """Return the first and the last line of `node`."""
        return self.lowered.lines_of(node.syntax)

    def others(self, paths: Iterable[str]) -> Iterable["Module"]:
        """Return the modules at those of `paths` that can be read, apart from this one."""
        return filter(None, (self.project.module(path) for path in paths if path != self.path))


def memoized(function: Callable[[N], T]) -> Callable[[N], T]:
    """Make a function of one node keep its results in that node's module."""

    @wraps(function)
    def wrapper(node: N) -> T:
        known: dict[Node, T] = node.module.memo[function]
        if node not in known:
            known[node] = function(node)
        return known[node]

    return wrapper


@contextmanager
def room_for_trees() -> Iterator[None]:
    """Allow recursion down to MAX_DEPTH, and pause the garbage collector.

    The collector would double the time by scanning a growing tree again and again.
    """
    limit, was_enabled = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, _FRAMES_FOR_A_LEVEL * MAX_DEPTH))
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if was_enabled:
            gc.enable()
