"""The parser for the syntax that RE2 and Go's regexp share."""

from typing import ClassVar

from ...charset import ALL_CHARS, MAX_CODE_POINT, SURROGATES, CharSet
from ...charset.ascii_classes import DIGITS, NEWLINE, POSIX, WORD
from ...charset.engine_tables import case_folding
from ...errors import PatternError
from ...parsing.grouping import GroupingParser, Member, Opening, Quantifier
from ...parsing.pattern_parser import choice
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.nodes import Chars, Choice, Group, Node, Repeat
from ...syntax.pattern import Pattern, Quirk, Restart
from ...syntax.tree_facts import Widths
from ...terms.empty_iteration import EmptyIteration

FLAGS = "imsU"
# The limit on a repeat count, and on the product of nested counts.
_MAX_COUNT = 1_000
_CONTROL_ESCAPES = dict(zip("afnrtv", "\a\f\n\r\t\v", strict=True))
_PERL_CLASSES = {"d": DIGITS, "s": CharSet.of(" \t\n\f\r"), "w": WORD}


class Re2SyntaxParser(GroupingParser):
    """Translates grammar/re2.lark into a tree. A subclass adds what only one engine does.

    `flags` are the flags given outside the pattern, and `table` names the Unicode table.
    """

    grammar = "re2"
    max_count = _MAX_COUNT
    engine_name: ClassVar[str]

    def __init__(self, source: str, flags: str, table: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self.require_utf8()
        self.table = table
        self.quirks: list[Quirk] = []
        self._given_flags = flags
        self._widths = Widths(budget)
        self._repeat_positions: dict[Node, int] = {}
        self.set_flags(frozenset(flags))

    def pattern(self, dialect: str) -> Pattern:
        """Parse the text, and return it as a pattern of `dialect`."""
        tree = self.read()
        return Pattern(
            dialect,
            self.source,
            tree,
            flags=self._given_flags,
            group_count=self.group_count,
            group_names=self.group_names,
            universe=~SURROGATES,
            restart=Restart.ADVANCE_AND_SKIP_ADJACENT,
            quirks=tuple(self.quirks),
            conditional_notes=self.conditional_notes,
        )

    def alternatives(self, branches: list[Node], position: int) -> list[Node]:
        """Return two or more `branches` as the engine compiles them.

        `position` is where their group opens, or 0 at the top level.
        """
        raise NotImplementedError

    def is_group_name(self, name: str) -> bool:
        """Return True if the engine allows `name` as the name of a group."""
        raise NotImplementedError

    def property_members(self, name: str) -> CharSet | None:
        """Return what `\\p{name}` matches with the current flags, or None if it is unknown."""
        raise NotImplementedError

    def on_start(self, branches: list[Node]) -> Node:
        tree = self._choice(branches, 0)
        if self._repeat_positions:
            nodes.fold(nodes.postorder(tree), self.nested_count)
        for loop, position in self._repeat_positions.items():
            if self._may_revisit_a_choice(loop):
                why = (
                    f"{self.engine_name} then orders the paths through the loop "
                    "by its compiled program"
                )
                construct = "loop whose body can prefer to match nothing midway"
                self.quirks.append(Quirk(construct, position, why, "spans"))
                break
        return tree

    def _choice(self, branches: list[Node], position: int) -> Node:
        if len(branches) > 1:
            branches = self.alternatives(branches, position)
        return choice(branches)

    def nested_count(self, node: Node, inner: list[int]) -> int:
        """Return the largest product of nested repeat counts in `node`; raise if it is too large.

        `inner` has the products of the children.
        """
        count = max(inner, default=1)
        if isinstance(node, Repeat):
            count *= max(node.least if node.most is None else node.most, 1)
            if count > _MAX_COUNT:
                raise self.error(
                    "nested counts multiply to over 1000", self._repeat_positions[node]
                )
        return count

    def other_syntax_error(self, position: int) -> PatternError:
        """Return the syntax error at `position`, saying so if the engine lacks the construct."""
        if self.text.startswith(("(?=", "(?!", "(?<=", "(?<!", "(?>", "(?P="), position):
            reason = f"{self.engine_name} has no lookaround, atomic groups or backreferences"
            return self.error(reason, position)
        return super().other_syntax_error(position)

    def _may_revisit_a_choice(self, loop: Node) -> bool:
        """Return True if `loop` may reach one of its choices twice without consuming input.

        A backtracker follows such a path, but these engines run no instruction twice at a position.
        """
        assert isinstance(loop, Repeat)
        body = loop.children[0]
        if loop.most is not None or self._widths.of(body)[0]:
            return False
        while isinstance(body, Group):
            body = body.children[0]
        inside = nodes.postorder(body)
        self.budget.tick(len(inside))
        for node in inside:
            if isinstance(node, Repeat) and node.least != node.most:
                if node.lazy or not self._widths.of(node.children[0])[0]:
                    return True
            elif isinstance(node, Choice) and node is not body:
                widths = [self._widths.of(child) for child in node.children]
                if any(most for _, most in widths) and not all(least for least, _ in widths[:-1]):
                    return True
        return False

    def set_flags(self, flags: frozenset[str]) -> None:
        """Use `flags` from here on, with the case folding that they imply."""
        self.flags = flags
        self.folding = case_folding(self.table) if "i" in flags else None

    def _change_flags(self, letters: str, position: int) -> None:
        """Apply inline flags such as `i-s`."""
        added, dash, removed = letters.partition("-")
        if not set(added + removed) <= set(FLAGS) or (dash and not removed):
            raise self.error(f"bad flags ({self.engine_name} has {' '.join(FLAGS)})", position)
        self.set_flags(self.flags.union(added).difference(removed))

    def on_FLAGS(self, text: str, position: int) -> list[Node]:
        self._change_flags(text[2:-1], position)
        return []

    def on_OPEN(self, text: str, position: int) -> Opening:
        opening = self.open_group(text, position, captures=text[-1] != ":")
        if text[-1] == ":":
            self._change_flags(text[2:-1], position)
        elif text != "(":
            name = text.partition("<")[2][:-1]
            if not self.is_group_name(name):
                raise self.error("bad group name", position)
            self.group_names[opening.number] = name
        return opening

    def on_group(self, opening: Opening, branches: list[Node], _close: Opening) -> Node:
        body = self._choice(branches, opening.position)
        return Group(body, opening.number) if opening.number else body

    def repeat(self, body: Node, quantifier: Quantifier) -> Node:
        """Return the node for a repeat of `body`. The flag U swaps greedy and lazy repeats."""
        least, most, suffix, position, span = quantifier
        lazy = bool(suffix) != ("U" in self.flags)
        # Both engines compile x* as (x+)? where x can be empty, so the first iteration is special.
        is_optional = most is None and not least and not self._widths.of(body)[0]
        on_empty = EmptyIteration.ENDS_OR_IS_DISCARDED
        loop = Repeat(body, least + is_optional, most, lazy, on_empty, span=span)
        self._repeat_positions[loop] = position
        return Repeat(loop, 0, 1, lazy) if is_optional else loop

    def on_LITERALS(self, text: str, _position: int) -> list[Node]:
        return self.letters(text)

    def on_QUOTED(self, text: str, _position: int) -> list[Node]:
        return self.letters(text[2:].removesuffix("\\E"))

    def on_DOT(self, _text: str, _position: int) -> Node:
        return Chars(ALL_CHARS if "s" in self.flags else ~NEWLINE)

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text in ("\\b", "\\B"):
            return nodes.word_boundary(WORD, text == "\\B")
        if text in "^$" and "m" in self.flags:
            return nodes.line_start(NEWLINE) if text == "^" else nodes.line_end(NEWLINE)
        return nodes.TEXT_START if text in ("^", "\\A") else nodes.TEXT_END

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        if text[1] in "dDsSwWpP":
            return self.chars(self._named_set(text, position))
        return self.letters(self._escaped_char(text, position))

    def _escaped_char(self, text: str, position: int) -> str:
        """Return the character that the escape `text` stands for, or raise PatternError."""
        letter = text[1]
        if letter in _CONTROL_ESCAPES:
            return _CONTROL_ESCAPES[letter]
        if letter == "0" or (letter in "1234567" and len(text) > 2):
            return chr(int(text[1:], 8))
        if letter == "x" and len(text) > 2:
            if (code := int(text[2:].strip("{}"), 16)) <= MAX_CODE_POINT:
                return chr(code)
        elif letter.isascii() and not letter.isalnum():
            return letter
        advice = f" ({self.engine_name} has no backreferences)" if letter in "123456789" else ""
        raise self.error(f"bad escape {text[:20]}{advice}", position)

    def _named_set(self, text: str, position: int) -> CharSet:
        """Return the set of a POSIX class, a Unicode property or an escape such as `\\d`.

        Case is folded first, and the set is negated afterwards.
        """
        if text[0] == "[":
            name, negated = text[2:-2], False
        elif text[1] in "pP":
            name, negated = text[3:-1] if len(text) > 3 else text[2:], text[1] == "P"
        else:
            chars = self.folded(_PERL_CLASSES[text[1].lower()])
            return ~chars if text[1].isupper() else chars
        bare_name = name.removeprefix("^")
        if text[0] == "[":
            found = self.folded(POSIX[bare_name]) if bare_name in POSIX else None
        else:
            found = self.property_members(bare_name)
        if found is None:
            raise self.error(f"unknown class {text[:40]}", position)
        return ~found if negated != (bare_name != name) else found

    def on_CLASS_SET(self, text: str, position: int) -> Member:
        return Member(position, chars=self._named_set(text, position))

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member:
        return self.on_CLASS_CHAR(self._escaped_char(text, position), position)
