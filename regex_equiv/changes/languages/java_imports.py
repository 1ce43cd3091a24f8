"""Find the file that declares a Java class, and the constants that a class declares."""

import posixpath
import re
from collections.abc import Callable, Iterator

from tree_sitter import Node

from .parsed import field, parts_of, text_of


class Imports:
    """The package and the imports of one file."""

    def __init__(self, path: str, root: Node) -> None:
        self._path, self._package = path, ""
        self._classes: list[str] = []
        self._members: list[str] = []
        for statement in root.named_children:
            if statement.type in ("package_declaration", "import_declaration"):
                parts = (
                    n for n in parts_of(statement) if n.type.endswith(("identifier", "asterisk"))
                )
                name = ".".join("".join(text_of(part).split()) for part in parts)
                if statement.type == "package_declaration":
                    self._package = name
                elif any(child.type == "static" for child in statement.children):
                    self._members.append(name)
                else:
                    self._classes.append(name)
        folder = f"/{posixpath.dirname(path)}/".replace("//", "/")
        suffix = self._package.replace(".", "/") + "/" if self._package else ""
        roots = [folder.removesuffix(suffix)] if folder.endswith(f"/{suffix}") else []
        # In the layout of Maven and Gradle, tests also see the main sources.
        roots += [re.sub(r"/src/\w+/java/$", "/src/main/java/", each) for each in roots]
        self._roots = [each[1:] for each in dict.fromkeys(roots)]

    def static_owners(self, name: str) -> list[str]:
        """Return the classes from which `name` may be imported, in order of precedence."""
        imports = [member.rpartition(".") for member in self._members]
        named = [owner for owner, _, member in imports if member == name]
        return named or [owner for owner, _, member in imports if member == "*"]

    def locations(
        self, name: str, is_declared: Callable[[str], bool]
    ) -> Iterator[tuple[str, list[str]]]:
        """Yield the paths at which the class `name` may be, in order of precedence.

        Each comes with the names of the classes that enclose the class, and its own name.
        `is_declared` tells whether this file declares a class of a given name.
        """
        first, dot, rest = name.partition(".")
        if is_declared(first):
            yield self._path, name.split(".")
            return
        imports = [*self._classes, *self._members]
        names = [each + dot + rest for each in imports if each.endswith(f".{first}")]
        if not first[:1].isupper():
            names = [name]
        elif not names:
            yield posixpath.join(posixpath.dirname(self._path), f"{first}.java"), name.split(".")
            names = [f"{self._package}.{name}".lstrip(".")]
            names += [each[:-1] + name for each in self._classes if each.endswith("*")]
        for full_name in names:
            match = re.fullmatch(r"((?:[a-z_]\w*\.)*)([A-Z][\w.]*)", full_name)
            if match and not full_name.startswith(("java.", "javax.")):
                folder, classes = match[1].replace(".", "/"), match[2].split(".")
                yield from ((f"{root}{folder}{classes[0]}.java", classes) for root in self._roots)


def supertypes_of(node: Node) -> list[str]:
    """Return the types that `node` extends or implements, if it declares a class."""
    if not node.type.endswith(("class_declaration", "enum_declaration")):
        return []
    lists = parts_of(field(node, "interfaces"))
    types = parts_of(field(node, "superclass")) + [each for n in lists for each in parts_of(n)]
    return [text_of(each).partition("<")[0] for each in types]


def constant_in(mentions: list[Node], classes: list[str]) -> Node | None:
    """Return the value of the `static final` String or int that one of `mentions` declares.

    The field must be in the last of `classes`, each of which is nested in the one before.
    """
    values = []
    for mention in mentions:
        declarator = mention.parent
        statement = declarator and declarator.parent
        if statement is None or field(declarator, "name") != mention:
            continue
        modifiers = {child.type for child in statement.children[0].children}
        is_constant = statement.type == "constant_declaration" or (
            statement.type == "field_declaration" and {"static", "final"} <= modifiers
        )
        if is_constant and text_of(field(statement, "type")) in ("String", "int"):
            names, outer = [], statement.parent
            while outer is not None:
                names += [text_of(name)] if (name := field(outer, "name")) else []
                outer = outer.parent
            if names[: len(classes)] == classes[::-1]:
                values.append(field(declarator, "value"))
    return values[0] if len(values) == 1 else None
