"""What the three syntaxes of JavaScript share."""

import re
from functools import cached_property

from ...charset import ALL_CHARS, CODE_UNITS, MAX_CODE_POINT, CharSet
from ...charset.ascii_classes import DIGITS, SPACES, WORD
from ...charset.engine_tables import case_folding, property_chars
from ...errors import PatternError
from ...parsing.grouping import GroupingReader, Opening, Quantifier
from ...parsing.inside_chars import inside_char_caveats
from ...parsing.reader import choice
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.nodes import Backreference, Chars, Group, Look, Node, Repeat
from ...syntax.pattern import Caveat, Pattern, Restart, Units
from ...terms.empty_iteration import EmptyIteration
from ...text import code_points, code_units

CONTROL_ESCAPES = dict(zip("fnrtv", "\f\n\r\t\v", strict=True))
_LINE_TERMINATORS = CharSet.of("\n\r\u2028\u2029")
_SPACES = (
    SPACES
    | _LINE_TERMINATORS
    | CharSet.of("\xa0\u1680\u202f\u205f\u3000\ufeff")
    | CharSet.between(0x2000, 0x200A)
)
# V8 takes any count from here up as "no bound".
_INFINITE_COUNT = 2**31 - 1
_MAX_GROUPS = 32_767
_NAME_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})|\\u\{0*([0-9a-fA-F]{1,6})\}")


class JavaScriptReader(GroupingReader):
    max_count = _INFINITE_COUNT
    is_unicode: bool

    def __init__(self, source: str, letters: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self.text = code_points(source) if self.is_unicode else code_units(source)
        self._letters = letters
        self.flags = frozenset(letters)
        if "i" in letters:
            self.folding = case_folding("javascript", "case" if self.is_unicode else "legacy-case")
        self.caveats: list[Caveat] = []
        self.references: list[tuple[Backreference, str | None]] = []
        self.numbers_by_name: dict[str, int] = {}
        self._anchors: set[Node] = set()
        self._first_assertion: int | None = None
        self._groups_within: dict[Node, range] = {}

    def pattern(self) -> Pattern:
        return self.finished(self.read())

    def finished(self, tree: Node) -> Pattern:
        for reference, name in self.references:
            if name is not None:
                reference.number = self.numbers_by_name.get(name, self.group_count + 1)
            if reference.number > self.group_count:
                raise self.error("reference to a group that does not exist", reference.position)
        if self.is_unicode and self._first_assertion is not None and "y" not in self.flags:
            why = "V8, unlike the standard, also searches between the halves of a surrogate pair"
            position = self._first_assertion
            self.caveats += inside_char_caveats(tree, self._anchors, ~CODE_UNITS, position, why)
        return Pattern(
            "javascript",
            self.source,
            tree,
            flags=self._letters,
            group_count=self.group_count,
            group_names=self.group_names,
            units=Units.PAIRED_CODE_UNITS if self.is_unicode else Units.CODE_UNITS,
            universe=ALL_CHARS if self.is_unicode else CODE_UNITS,
            sticky="y" in self.flags,
            restart=Restart.ADVANCE,
            caveats=tuple(self.caveats),
        )

    def on_start(self, branches: list[Node]) -> Node:
        return choice(branches)

    def unexpected_otherwise(self, position: int) -> PatternError:
        if re.compile(r"\(\?[ims-]+[:)]").match(self.text, position):
            return self.error("inline flags are not in ECMAScript 2024", position)
        return super().unexpected_otherwise(position)

    def count(self, digits: str, limit: int, position: int) -> int:
        return min(int(digits.lstrip("0")[:11] or "0"), limit)

    def repeat(self, body: Node, quantifier: Quantifier) -> Node:
        least, most, suffix, _ = quantifier
        most = None if most == _INFINITE_COUNT else most
        resets = self._groups_within.get(body, range(0))
        return Repeat(body, least, most, bool(suffix), EmptyIteration.IS_DISCARDED, resets)

    def on_LITERALS(self, text: str, _position: int) -> list[Node]:
        return self.letters(text)

    def on_DOT(self, _text: str, _position: int) -> Node:
        return Chars(ALL_CHARS if "s" in self.flags else ~_LINE_TERMINATORS)

    @cached_property
    def _word(self) -> CharSet:
        return self.folded(WORD)

    def category(self, letter: str) -> CharSet:
        chars = {"d": DIGITS, "s": _SPACES, "w": self._word}[letter.lower()]
        return ~chars if letter.isupper() else chars

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text[0] == "\\":
            self._note_assertion(position)
            return nodes.word_boundary(self._word, text == "\\B")
        if "m" in self.flags:
            anchor = (nodes.line_start if text == "^" else nodes.line_end)(_LINE_TERMINATORS)
        else:
            anchor = nodes.TEXT_START if text == "^" else nodes.TEXT_END
        self._anchors.add(anchor)
        return anchor

    def _note_assertion(self, position: int) -> None:
        if self._first_assertion is None:
            self._first_assertion = position

    def on_OPEN(self, text: str, position: int) -> Opening:
        opening = self.open_group(text, position, captures=text != "(?:")
        if self.group_count > _MAX_GROUPS:
            raise self.error("too many groups", position)
        if text.startswith("(?<"):
            name = self.name(text[3:-1], position + 3)
            if name in self.numbers_by_name:
                raise self.error("duplicate group name", position + 3)
            self.numbers_by_name[name] = opening.number
            self.group_names[opening.number] = name
        return opening

    def on_LOOKAHEAD_OPEN(self, text: str, position: int) -> Opening:
        self._note_assertion(position)
        return self.open_group(text, position)

    on_LOOKBEHIND_OPEN = on_LOOKAHEAD_OPEN

    def on_group(self, opening: Opening, branches: list[Node], _close: Opening) -> Node:
        node = choice(branches)
        if opening.number:
            node = Group(node, opening.number)
        elif opening.text != "(?:":
            behind = "<" in opening.text
            node = Look(node, behind, "!" in opening.text, behind, opening.position)
        if self.group_count > opening.groups_before:
            self._groups_within[node] = range(opening.groups_before + 1, self.group_count + 1)
        return node

    def name(self, text: str, position: int) -> str:
        name = code_points(
            _NAME_ESCAPE.sub(
                lambda code: chr(min(int(code[1] or code[2], 16), MAX_CODE_POINT)), text
            )
        )
        self.budget.tick(len(name))
        if not (name.isascii() and name.replace("$", "_").isidentifier()):
            first, later = (property_chars("javascript", key) or () for key in ("IDS", "IDC"))
            is_valid = name and (name[0] in first or name[0] in "$_")
            if not is_valid or not all(c in later or c in "$\u200c\u200d" for c in set(name[1:])):
                raise self.error("bad group name", position)
        return name

    def backreference(self, number: int, position: int, name: str | None = None) -> Node:
        """A name is looked up at the end, as its group may come later."""
        fold = None if self.folding is None else self.folding.variants
        reference = Backreference(number, position, fold, unset_matches=True)
        self.references.append((reference, name))
        return reference

    def on_NAMED_REFERENCE(self, text: str, position: int) -> Node | list[Node]:
        return self.backreference(0, position, self.name(text[3:-1], position + 3))
