"""Resolve the names and evaluate the constants of a Java file, also those from other files."""

import re
from functools import cached_property
from typing import ClassVar

import tree_sitter_java
from tree_sitter import Language, Node

from ...errors import PatternError
from ...parsing.literals import java_string
from ..occurrences import SourceFile, Unreadable
from ..source_text import source_bytes
from .java_imports import Imports, constant_in, supertypes_of
from .parsed import field, parts_of, text_of
from .scopes import MAX_IMPORTED_BYTES
from .string_flow import StringFlowFile
from .string_parts import callee_of

_GRAMMAR = Language(tree_sitter_java.language())
_FLAGS = {
    "UNIX_LINES": "d",
    "CASE_INSENSITIVE": "i",
    "COMMENTS": "x",
    "MULTILINE": "m",
    "LITERAL": "q",
    "DOTALL": "s",
    "UNICODE_CASE": "u",
    "CANON_EQ": "c",
    "UNICODE_CHARACTER_CLASS": "U",
}
# This is far more than there are flags. It ends constants that are defined by each other.
_MAX_FLAG_TERMS = 100
# The most other files that are looked up for the constants of one file.
_MAX_FILES = 200
_CONSTANT_NAME = re.compile(r"(?:[\w.]*\b[A-Z]\w*\.\w+|[A-Z]\w*)")


def call_on(node: Node) -> tuple[str, list[Node]]:
    """Return the name and arguments of the method called on `node`, or ("", []) if none is."""
    call = node.parent
    if call is None or call.type != "method_invocation" or field(call, "object") != node:
        return "", []
    return text_of(field(call, "name")), parts_of(field(call, "arguments"))


class JavaValues(StringFlowFile):
    """A Java file whose constant expressions can be evaluated."""

    strings = ("string_literal",)
    functions = ("lambda_expression", "class_body")
    mutators = (
        *("append", "insert", "delete", "deleteCharAt", "setCharAt", "setLength", "reverse"),
        *("add", "addAll", "put", "remove", "clear"),
    )
    scopes = (
        *("block", "class_body", "interface_body", "enum_body", "constructor_body"),
        *("method_declaration", "constructor_declaration", "lambda_expression", "catch_clause"),
        *("for_statement", "enhanced_for_statement"),
    )
    binders: ClassVar = {
        **dict.fromkeys(("formal_parameter", "catch_formal_parameter", "resource"), "name"),
        "enhanced_for_statement": "name",
        "lambda_expression": "parameters",
        "inferred_parameters": None,
    }
    labels: ClassVar = {
        **dict.fromkeys(("variable_declarator", "method_declaration", "enum_constant"), "name"),
        **dict.fromkeys(("class_declaration", "interface_declaration", "enum_declaration"), "name"),
        "assignment_expression": "left",
    }

    def __init__(self, file: SourceFile, files: "dict[str, JavaValues | None]") -> None:
        """Parse `file`. `files` holds the files that were looked up so far, by path."""
        super().__init__(_GRAMMAR, file.data, file.wrappers)
        self._file, self._files = file, files
        self._constants: dict[tuple[str, str], tuple[JavaValues, Node] | None] = {}
        files[file.path] = self

    def is_modified(self, name: Node) -> bool:
        parent = name.parent
        if parent is not None and name in (field(parent, "field"), field(parent, "array")):
            return self.is_modified(parent)
        return super().is_modified(name) or call_on(name)[0] in self.mutators

    def is_exported(self, declaration: Node) -> bool:
        statement = declaration.parent and declaration.parent.parent
        return (
            statement is not None
            and self.scope_of(declaration).type.endswith("_body")
            and statement.type != "local_variable_declaration"
            and b"private" not in (statement.children[0].text or b"")
        )

    def is_compiled(self, node: Node) -> bool:
        return text_of(field(self.origin(node), "name")) == "compile"

    def flag_letters(self, flags: Node) -> str:
        letters: list[str] = []
        pending: list[tuple[JavaValues, Node]] = [(self, flags)]
        is_sum = False
        for file, expression in pending:
            node = file.origin(expression)
            name = text_of(field(node, "field") or node)
            operator = text_of(field(node, "operator"))
            is_list = operator in ("|", "+") or node.type == "element_value_array_initializer"
            if is_list and len(pending) < _MAX_FLAG_TERMS:
                is_sum |= operator == "+"
                pending += ((file, part) for part in parts_of(node))
            elif name in _FLAGS or name == "0":
                letters += _FLAGS.get(name, "")
            elif (found := file._constant(node)) and len(pending) < _MAX_FLAG_TERMS:
                pending.append(found)
            else:
                raise Unreadable("its flags are not constants of this file")
        if is_sum and len(set(letters)) < len(letters):
            raise Unreadable("a flag is added to itself")
        return "".join(sorted(set(letters)))

    def literal(self, node: Node) -> str | None:
        text = text_of(node)
        if node.type in ("string_literal", "character_literal"):
            try:
                return java_string(
                    '"\\""' if text == "'\"'" else text if text[0] == '"' else text[1:-1]
                )
            except PatternError as error:
                raise Unreadable(error.reason) from None
        if node.type == "decimal_integer_literal" and text.isdecimal():
            return text
        arguments = parts_of(field(node, "arguments"))
        if callee_of(node) == "Pattern.quote" and arguments:
            return "\\Q" + self.value(arguments[0]).replace("\\E", "\\E\\\\E\\Q") + "\\E"
        if found := self._constant(node):
            file, value = found
            if file is not self:
                return file.value_or_none(value)
            self.sources[value] = None
            return self.value(value)
        return super().literal(node)

    def interpolation(self, node: Node) -> list[str | Node] | None:
        called, arguments = callee_of(node), parts_of(field(node, "arguments"))
        if called == "String.join" and len(arguments) > 2:
            return [*[part for item in arguments[1:] for part in (arguments[0], item)][1:]]
        if called.rpartition(".")[2] == "formatted" and (receiver := field(node, "object")):
            arguments.insert(0, receiver)
        elif called != "String.format" or not arguments:
            return None
        if (template := self.value_or_none(arguments[0])) is None:
            return None
        values = arguments[:0:-1]
        parts: list[str | Node] = []
        for token in re.findall(r"(?s)%.?|[^%]+", template):
            if token[0] != "%" or token == "%%":
                parts.append(token.replace("%%", "%"))
            elif token in ("%s", "%d") and values:
                parts.append(values.pop())
            else:
                return None
        return None if values else parts

    def called_function(self, call: Node) -> Node | None:
        is_own = text_of(field(call, "object")) in ("", "this")
        name = text_of(field(call, "name"))
        return self.only_definition(name, "method_declaration") if is_own else None

    # Constants of other classes

    @cached_property
    def _imports(self) -> Imports:
        return Imports(self._file.path, self.root)

    def _constant(self, node: Node) -> "tuple[JavaValues, Node] | None":
        """Return the file and the value of the constant of another class that `node` names."""
        if node.type not in ("identifier", "field_access"):
            return None
        code = "".join(text_of(node).split())
        if not _CONSTANT_NAME.fullmatch(code) or self.variable(node).declarations:
            return None
        owner, _, name = code.rpartition(".")
        # An inherited field hides a static import.
        owners = (
            [owner]
            if owner
            else [
                *(each for outer in self.enclosing(node) for each in supertypes_of(outer)),
                *self._imports.static_owners(name),
            ]
        )
        return next(filter(None, (self._constant_of(each, name) for each in owners)), None)

    def _constant_of(self, owner: str, name: str) -> "tuple[JavaValues, Node] | None":
        """Return the file and the value of the constant `name` of the class `owner`."""
        if (owner, name) not in self._constants:
            self._constants[owner, name] = None
            for path, classes in self._imports.locations(owner, self._declares_class):
                if file := self._file_at(path):
                    value = constant_in(file.mentions(name), classes)
                    # A character that is stored in an int stands for its code.
                    if value is not None and file.origin(value).type != "character_literal":
                        self._constants[owner, name] = file, value
                    break
        return self._constants[owner, name]

    def _declares_class(self, name: str) -> bool:
        kinds = ("class", "interface", "enum", "record")
        return any(self.only_definition(name, f"{kind}_declaration") for kind in kinds)

    def _file_at(self, path: str) -> "JavaValues | None":
        if path not in self._files and len(self._files) < _MAX_FILES:
            self._files[path] = None
            data = self._file.read_other(path)
            if data is not None and len(data) <= MAX_IMPORTED_BYTES:
                JavaValues(self._file._replace(path=path, data=source_bytes(data)), self._files)
        return self._files.get(path)
