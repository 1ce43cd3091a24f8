"""Analyse names, constants and data flow in a Java or JavaScript file.

A *mention* is a node that spells a given name.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import ClassVar

from tree_sitter import Language, Node

from ...text import shorten
from ..occurrences import Occurrence, Unreadable, join_limited
from ..uses import Usage
from .parsed import ParsedFile, contains, field, parts_of, text_of

# The most mentions of one variable that are followed. Without it, many patterns that share a
# variable would take quadratic time.
_MAX_MENTIONS = 500
# A larger file is not parsed for its constants, because its syntax tree takes too much memory.
MAX_IMPORTED_BYTES = 1_000_000
_WORD = re.compile(rb"[\w$]+")


def terms_of(node: Node) -> list[Node]:
    """Return the operands of a chain of +, or `node` alone if it is something else."""
    # Use a loop: a long chain nests to the left beyond the recursion limit.
    terms = []
    while node.type == "binary_expression" and text_of(field(node, "operator")) == "+":
        node, *_, last = parts_of(node)
        terms.append(last)
    return [node, *reversed(terms)]


@dataclass
class Variable:
    """The mentions that refer to one variable."""

    declarations: list[Node]
    others: list[Node]
    changes: list[Node]
    """The mentions among `others` that change the variable's value."""


class ScopedFile(ParsedFile):
    """A parsed file with variables in nested scopes. A subclass implements `literal`."""

    binders: ClassVar[dict[str, str | None]]
    """The node types besides `variable_declarator` that declare a name.

    Each maps to the field that holds the name, or to None if any child may.
    """

    def __init__(self, language: Language, data: bytes) -> None:
        super().__init__(language, data)
        self._mentions: dict[str, list[Node]] = {}
        self._values: dict[Node, str] = {}
        self._variables: dict[str, dict[Node, Variable]] = {}

    def literal(self, node: Node) -> str | None:
        """Return the string value of a language-specific expression, or None if it is unknown."""
        raise NotImplementedError

    def occurrence(
        self, node: Node, evaluate: Callable[[], tuple[str, str]], use: Callable[[], Usage]
    ) -> Occurrence:
        # A value that is already known would not record its sources again.
        self._values.clear()
        return super().occurrence(node, evaluate, use)

    def is_exported(self, declaration: Node) -> bool:
        """Return True if code that is not analysed is meant to use the declared variable."""
        raise NotImplementedError

    # Names

    @cached_property
    def _offsets(self) -> dict[bytes, "array[int]"]:
        """Return the positions of each word in the file."""
        offsets: dict[bytes, array[int]] = defaultdict(partial(array, "I"))
        for match in _WORD.finditer(self._data):
            offsets[match[0]].append(match.start())
        return offsets

    def mentions(self, name: str) -> list[Node]:
        """Return the identifier nodes in the file that spell `name`."""
        if name not in self._mentions:
            data = name.encode()
            nodes: Iterable[Node | None]
            if _WORD.fullmatch(data):
                starts = self._offsets.get(data, ())
                nodes = (self.root.descendant_for_byte_range(at, at + len(data)) for at in starts)
            else:
                word = re.escape(name)
                nodes = self._nodes_matching(rf"{word}(?<![\w$]{word})(?![\w$])")
            self._mentions[name] = [
                node for node in nodes if node and node.type.endswith(("identifier", "_pattern"))
            ]
        return self._mentions[name]

    def scope_of(self, declaration: Node) -> Node:
        """Return the node within which a declared name is visible."""
        return next(
            (outer for outer in self.enclosing(declaration) if outer.type in self.scopes), self.root
        )

    def _declares(self, name: Node) -> bool:
        parent = name.parent
        if parent is None or parent.type not in ("variable_declarator", *self.binders):
            return False
        field_name = self.binders.get(parent.type, "name")
        return field_name is None or field(parent, field_name) == name

    def variable(self, name: Node) -> Variable:
        """Return the variable that `name` refers to. It has no mentions if it is not declared."""
        text = text_of(name)
        if text not in self._variables:
            self._variables[text] = self._bind(self.mentions(text))
        return self._variables[text].get(name) or Variable([], [], [])

    def _bind(self, mentions: list[Node]) -> dict[Node, Variable]:
        """Return the variable of each mention of one name, in one sweep over their scopes."""
        bound: dict[Node, Variable] = {}
        by_scope: dict[Node, Variable] = {}
        for mention in filter(self._declares, mentions):
            bound[mention] = by_scope.setdefault(self.scope_of(mention), Variable([], [], []))
            bound[mention].declarations.append(mention)
        waiting = sorted(by_scope, key=lambda scope: (-scope.start_byte, scope.end_byte))
        entered: list[Node] = []
        for mention in mentions:
            while waiting and waiting[-1].start_byte <= mention.start_byte:
                entered.append(waiting.pop())
            while entered and not contains(entered[-1], mention):
                entered.pop()
            if entered and mention not in bound:
                variable = bound[mention] = by_scope[entered[-1]]
                variable.others.append(mention)
                variable.changes += [mention] * self.is_modified(mention)
        return bound

    def _resolve_variable(self, name: Node) -> tuple[list[Node], list[Node]]:
        """Return the declarations of the variable that `name` refers to, and its other mentions.

        Both lists are empty if the variable is not declared in this file or has too many mentions.
        """
        variable = self.variable(name)
        if len(variable.declarations) + len(variable.others) > _MAX_MENTIONS:
            return [], []
        return variable.declarations, variable.others

    def definition(self, name: Node) -> Node | None:
        """Return the initialiser of the variable `name`, or None if it is not a constant."""
        variable = self.variable(name)
        if len(variable.declarations) != 1 or variable.changes:
            return None
        parent = variable.declarations[0].parent
        return field(parent, "value") if parent and parent.type == "variable_declarator" else None

    def only_definition(self, name: str, kind: str) -> Node | None:
        """Return the node of type `kind` that has the given name, if the file has exactly one."""
        mentions = self.mentions(name)
        holders = (
            mention.parent for mention in (mentions if len(mentions) <= _MAX_MENTIONS else ())
        )
        found = {n for n in holders if n and n.type == kind and text_of(field(n, "name")) == name}
        return found.pop() if len(found) == 1 else None

    def is_modified(self, name: Node) -> bool:
        """Return True if this mention of a variable changes the variable's value."""
        parent = name.parent
        if parent is not None and parent.type == "update_expression":
            return True
        return parent is not None and "assignment" in parent.type and field(parent, "left") == name

    def is_replaced(self, name: Node) -> bool:
        """Return True if this mention changes a variable without reading from its old value."""
        return self.is_modified(name)

    def origin(self, node: Node) -> Node:
        """Return the expression that `node` stands for, through parentheses and constants.

        Each definition that is followed is recorded as a source of the current pattern.
        """
        seen = set()
        while node not in seen:
            seen.add(node)
            if node.type in self.transparent and parts_of(node):
                node = parts_of(node)[0]
            elif node.type == "identifier" and (value := self.definition(node)):
                self.sources[value] = None
                node = value
        self.followed |= seen
        return node

    def destinations(self, value: Node) -> tuple[list[Node], list[Node]]:
        """Follow a value through parentheses and variables.

        Return the nodes at which the value is finally used, and the declarations of the variables
        that hold it on the way.
        """
        places, declared, pending = [], [], [value]
        seen = {value}
        for node in pending:
            parent, successors = node.parent, None
            assert parent is not None
            if parent.type in self.transparent:
                successors = [parent]
            elif parent.type in ("variable_declarator", "assignment_expression"):
                name = field(parent, "name") or field(parent, "left")
                if name and name != node and name.type == "identifier":
                    declarations, others = self._resolve_variable(name)
                    declared += declarations
                    successors = [mention for mention in others if not self.is_replaced(mention)]
                    is_value_used = parent.parent and parent.parent.type != "expression_statement"
                    successors += [parent] * bool(
                        parent.type == "assignment_expression" and is_value_used
                    )
                    successors = successors if declarations else None
            if successors is None:
                places.append(node)
            else:
                pending += [successor for successor in successors if successor not in seen]
                seen.update(successors)
        return places, declared

    # Values

    def value(self, expression: Node) -> str:
        """Return the string that a constant expression evaluates to, or raise Unreadable."""
        node = self.origin(expression)
        if node not in self._values:
            terms = terms_of(node)
            # Two leading numbers or Java chars would be added, not concatenated.
            if len(terms) > 1 and any(map(self.is_text, terms[:2])):
                text = self.join_values("", terms)
            elif (literal := self.literal(node)) is not None:
                text = literal
            else:
                raise Unreadable(
                    f"{shorten(text_of(expression), 40)} is not a constant of this file"
                )
            self._values[node] = text
        return self._values[node]

    def is_text(self, node: Node) -> bool:
        """Return True if `node` is a string, and not a number or a character."""
        is_char = self.origin(node).type == "character_literal"
        return not is_char and (
            "string" in self.origin(node).type or not self.value(node).isdecimal()
        )

    def join_values(self, separator: str, parts: list[Node]) -> str:
        """Return the values of `parts`, joined by `separator`."""
        return join_limited(separator, list(map(self.value, parts)))

    def is_only_tested(self, node: Node) -> bool:
        """Return True if the code only tests whether the value of `node` is true or null."""
        parent = node.parent
        assert parent is not None
        operator = text_of(field(parent, "operator"))
        if field(parent, "condition") == node or operator == "!":
            return True
        if operator in ("==", "!=", "===", "!=="):
            return any(
                operand.type.startswith(("null", "undefined")) for operand in parts_of(parent)
            )
        is_discarded = operator == "&&" and field(parent, "left") == node
        is_passed_to_parent = operator in ("&&", "||") or parent.type in self.transparent
        return is_discarded or (is_passed_to_parent and self.is_only_tested(parent))
