"""Resolve the imports and exports of ES modules and CommonJS modules."""

import posixpath
from itertools import islice

from tree_sitter import Node

from .javascript_values import arguments_of
from .parsed import field, parts_of, text_of
from .scopes import ScopedFile

_NO_IMPORT = ("", "")


def module_paths(importer: str, specifier: str) -> list[str]:
    """Return the paths that a relative import may refer to, the most likely first."""
    path = posixpath.normpath(posixpath.join(posixpath.dirname(importer), specifier))
    if path.startswith("../") or not path.isprintable():
        return []
    stem, extension = posixpath.splitext(path)
    if extension in (".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx"):
        return list(dict.fromkeys([path, stem + extension.replace("j", "t")]))
    extensions = (".ts", ".js") if importer.endswith(("ts", "tsx")) else (".js", ".ts")
    return [base + extension for base in (path, f"{path}/index") for extension in extensions]


def _required(file: ScopedFile, node: Node | None) -> str:
    """Return the specifier if `node` is a call of `require`, or else ""."""
    call = node and file.origin(node)
    arguments = arguments_of(call)
    is_required = text_of(field(call, "function")) == "require" and len(arguments) == 1
    return text_of(arguments[0])[1:-1] if is_required and arguments[0].type == "string" else ""


def import_of(file: ScopedFile, node: Node) -> tuple[str, str]:
    """Return the specifier and the exported name that `node` stands for, or two empty strings.

    The name of a namespace import is "*".
    """
    if node.type == "member_expression" and (owner := field(node, "object")):
        specifier, name = import_of(file, owner) if owner.type == "identifier" else _NO_IMPORT
        specifier = specifier if name == "*" else _required(file, owner)
        return specifier, text_of(field(node, "property"))
    variable = file.variable(node) if node.type == "identifier" else None
    if variable is None or len(variable.declarations) != 1 or variable.changes:
        return _NO_IMPORT
    declaration = variable.declarations[0]
    holder, *outer = islice(file.enclosing(declaration), 4)
    if statement := next((each for each in outer if each.type == "import_statement"), None):
        name = text_of(field(holder, "name")) or (
            "*" if holder.type == "namespace_import" else "default"
        )
        return text_of(field(statement, "source"))[1:-1], name
    if holder.type in ("object_pattern", "pair_pattern"):
        declarator = outer[holder.type == "pair_pattern"]
        if declarator.type == "variable_declarator":
            name = text_of(field(holder, "key") or declaration)
            return _required(file, field(declarator, "value")), name
    return _NO_IMPORT


def exported_value(file: ScopedFile, name: str) -> Node | None:
    """Return the expression that `file` exports as `name`, or None unless there is exactly one."""
    values: list[Node | None] = []
    for mention in file.mentions(name):
        holder, *outer = islice(file.enclosing(mention), 3)
        if holder.type == "variable_declarator" and field(holder, "name") == mention:
            values += [file.definition(mention)] * (outer[-1].type == "export_statement")
        elif holder.type == "export_specifier" and parts_of(holder)[-1] == mention:
            values.append(None if field(outer[-1], "source") else field(holder, "name"))
        elif text_of(field(holder, "object")) in ("exports", "module.exports"):
            if field(outer[0], "left") == holder:
                values.append(_assigned_at_top_level(file, outer[0], field(outer[0], "right")))
        elif holder.type == "object" or field(holder, "key") == mention:
            assignment = outer[holder.type != "object"]
            if text_of(field(assignment, "left")) == "module.exports":
                value = field(holder, "value") or file.definition(mention)
                values.append(_assigned_at_top_level(file, assignment, value))
    if name == "default":
        exports = (each for each in file.root.named_children if each.type == "export_statement")
        values += filter(None, (field(each, "value") for each in exports))
    return values[0] if len(values) == 1 else None


def value_of_key(container: Node, key: str) -> Node | None:
    """Return the value of `key` in an object literal, or None unless it is certain."""
    items = parts_of(container) if container.type == "object" else []
    values = [
        field(item, "value")
        for item in items
        if item.type == "spread_element" or text_of(field(item, "key")).strip("'\"") == key
    ]
    return values[-1] if values else None


def _assigned_at_top_level(file: ScopedFile, assignment: Node, value: Node | None) -> Node | None:
    """Return `value` if `assignment` is a plain assignment that always runs, or else None."""
    is_top_level = assignment.parent is not None and assignment.parent.parent == file.root
    return value if is_top_level and assignment.type == "assignment_expression" else None
