"""What the three syntaxes of JavaScript share."""

import re

from ...charset import ALL_CHARS, CODE_UNITS, MAX_CODE_POINT, CharSet
from ...charset.ascii_classes import DIGITS, SPACES, WORD
from ...charset.engine_tables import case_folding, property_chars
from ...errors import PatternError
from ...parsing.grouping import GroupingParser, Opening, Quantifier
from ...parsing.inside_chars import inside_char_quirks
from ...parsing.pattern_parser import choice
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.nodes import Backreference, Chars, Group, Look, Node, Repeat, Sequence
from ...syntax.pattern import Pattern, Quirk, Restart, Units
from ...terms.empty_iteration import EmptyIteration
from ...text import code_points, code_units
from .case_groups import CaseGroup, case_group_quirks
from .factoring import confused_chars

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
_UNICODE_CASELESS_WORD = WORD | CharSet.of("\u017f\u212a")
_MAX_GROUPS = 32_767
_NAME_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})|\\u\{0*([0-9a-fA-F]{1,6})\}")


class JavaScriptParser(GroupingParser):
    max_count = _INFINITE_COUNT
    is_unicode: bool

    def __init__(self, source: str, letters: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self.text = code_points(source) if self.is_unicode else code_units(source)
        self._letters = letters
        self.set_flags(frozenset(letters))
        self.quirks: list[Quirk] = []
        self._references: list[tuple[Backreference, str | None]] = []
        self._numbers_by_name: dict[str, list[int]] = {}
        self._rivals = [range(0)]
        """For each open group, and the pattern: the groups that are in earlier alternatives."""
        self._caseless: dict[Node, CharSet] = {}
        self._case_groups: list[CaseGroup] = []
        self._case_group_ends: dict[int, int] = {}
        self._first_assertion: int | None = None
        self._groups_within: dict[Node, range] = {}

    def pattern(self) -> Pattern:
        return self.finished(self.read())

    def set_flags(self, flags: frozenset[str]) -> None:
        self.flags = flags
        table = "case" if self.is_unicode else "legacy-case"
        self.folding = case_folding("javascript", table) if "i" in flags else None

    def finished(self, tree: Node) -> Pattern:
        shared: dict[Node, Node] = {}
        for reference, name in self._references:
            numbers = [reference.number] if name is None else self._numbers_by_name.get(name, [])
            if not numbers or numbers[0] > self.group_count:
                raise self.error("reference to a group that does not exist", reference.position)
            reference.number = numbers[0]
            if numbers[1:]:
                # The groups that took no part match the empty string.
                self.budget.hold(200 * len(numbers))
                shared[reference] = Sequence(
                    *(Backreference(n, reference.position, reference.fold, True) for n in numbers)
                )
        tree = nodes.replaced(tree, shared)
        if self._case_groups:
            self.quirks += case_group_quirks(self._case_groups, tree, self, self.is_unicode)
        if self.is_unicode and self._first_assertion is not None and "y" not in self.flags:
            why = "V8, unlike the standard, also searches between the halves of a surrogate pair"
            position = self._first_assertion
            self.quirks += inside_char_quirks(tree, ~CODE_UNITS, position, why)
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
            quirks=tuple(self.quirks),
            conditional_notes=self.conditional_notes,
        )

    def on_start(self, branches: list[Node]) -> Node:
        return self._choice(branches, 0)

    def _choice(self, branches: list[Node], position: int) -> Node:
        if self._caseless and len(branches) > 2:
            self.budget.tick(sum(3 + 3 * len(branch.children) for branch in branches))
            if confused := confused_chars(branches, self._caseless):
                construct = "caseless alternatives that begin with letters such as s and ſ"
                why = "without u or v, V8 factors them as if they were cases of one letter"
                self.quirks.append(Quirk(construct, position, why, only_with=confused))
        return choice(branches)

    def letters(self, text: str) -> list[Node]:
        items = super().letters(text)
        if self.folding is not None and not self.is_unicode:
            for char, item in zip(text, items, strict=True):
                self._caseless[item] = self.folding.variants(char)
        return items

    def note_older(self, does: str) -> None:
        self.add_note("engine-version", f"Node 22 and earlier {does}; check your version")

    def unexpected_otherwise(self, position: int) -> PatternError:
        if re.compile(r"\(\?[a-z-]+\)").match(self.text, position):
            return self.error("inline flags need a group to apply to, as in (?i:...)", position)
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

    @property
    def _word(self) -> CharSet:
        return _UNICODE_CASELESS_WORD if self.is_unicode and self.folding else WORD

    def category(self, letter: str) -> CharSet:
        chars = {"d": DIGITS, "s": _SPACES, "w": self._word}[letter.lower()]
        return ~chars if letter.isupper() else chars

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text[0] == "\\":
            self._note_assertion(position)
            return nodes.word_boundary(self._word, text == "\\B")
        if "m" in self.flags:
            return (nodes.line_start if text == "^" else nodes.line_end)(_LINE_TERMINATORS)
        return nodes.TEXT_START if text == "^" else nodes.TEXT_END

    def _note_assertion(self, position: int) -> None:
        if self._first_assertion is None:
            self._first_assertion = position

    def open_group(self, text: str, position: int, captures: bool = False) -> Opening:
        self._rivals.append(range(0))
        return super().open_group(text, position, captures)

    def on_OPEN(self, text: str, position: int) -> Opening:
        opening = self.open_group(text, position, captures=text[-1] != ":")
        if self.group_count > _MAX_GROUPS:
            raise self.error("too many groups", position)
        if text.startswith("(?<"):
            self.group_names[opening.number] = self.name(text[3:-1], position + 3)
        elif text not in ("(", "(?:"):
            self._modify_flags(text[2:-1], position + 2)
        return opening

    def _modify_flags(self, modifiers: str, position: int) -> None:
        added, _, removed = modifiers.partition("-")
        letters = added + removed
        if not letters or not set(letters) <= set("ims") or len(set(letters)) < len(letters):
            raise self.error("a group can set or clear i, m and s, each once", position)
        self.note_older("reject groups that set flags")
        self.set_flags(self.flags.union(added).difference(removed))

    def on_BAR(self, _text: str, _position: int) -> None:
        # The standard would not count the last group that opened before this alternation.
        first = self.openings[-1].number or self.openings[-1].groups_before if self.openings else 0
        self._rivals[-1] = range(first, self.group_count + 1)

    def on_CLOSE(self, _text: str, position: int) -> Opening:
        was_caseless = "i" in self.flags
        opening = super().on_CLOSE(_text, position)
        if was_caseless != ("i" in self.flags):
            self._case_group_ends[opening.position] = position
        if (name := self.group_names.get(opening.number)) is not None:
            namesakes = self._numbers_by_name.setdefault(name, [])
            self.budget.tick(len(namesakes) * len(self._rivals))
            for number in namesakes:
                if any(number in earlier for earlier in self._rivals):
                    self.note_older("reject two groups of one name")
                elif sum(map(bool, self._rivals)) > 1:
                    why = "the standard forbids it, but V8 may overlook it in nested alternatives"
                    raise self.unsupported("this duplicate group name", opening.position + 3, why)
                else:
                    raise self.error("duplicate group name", opening.position + 3)
            namesakes.append(opening.number)
        self._rivals.pop()
        return opening

    def on_LOOKAHEAD_OPEN(self, text: str, position: int) -> Opening:
        self._note_assertion(position)
        return self.open_group(text, position)

    on_LOOKBEHIND_OPEN = on_LOOKAHEAD_OPEN

    def on_group(self, opening: Opening, branches: list[Node], _close: Opening) -> Node:
        node = self._choice(branches, opening.position)
        if end := self._case_group_ends.get(opening.position):
            text = self.text[opening.position : end]
            self._case_groups.append(CaseGroup(node, opening.position, text))
        if opening.number:
            node = Group(node, opening.number)
        elif opening.text[-1] != ":":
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
        self._references.append((reference, name))
        return reference

    def on_NAMED_REFERENCE(self, text: str, position: int) -> Node | list[Node]:
        return self.backreference(0, position, self.name(text[3:-1], position + 3))
