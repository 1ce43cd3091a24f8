"""The base parser for JavaScript's three syntaxes: without u or v, with u, and with v."""

import re
from functools import partial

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
from .compiling import compiled, compiled_loops
from .factoring import confused_chars

CONTROL_ESCAPES = dict(zip("fnrtv", "\f\n\r\t\v", strict=True))
_LINE_TERMINATORS = CharSet.of("\n\r\u2028\u2029")
_SPACES = (
    SPACES
    | _LINE_TERMINATORS
    | CharSet.of("\xa0\u1680\u202f\u205f\u3000\ufeff")
    | CharSet.between(0x2000, 0x200A)
)
# V8 treats this count, and any larger one, as unbounded.
_INFINITE_COUNT = 2**31 - 1
_UNICODE_CASELESS_WORD = WORD | CharSet.of("\u017f\u212a")
# V8 rejects a pattern with more capturing groups.
_MAX_GROUPS = 32_767
_BYTES_PER_REFERENCE = 200
_NAME_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})|\\u\{0*([0-9a-fA-F]{1,6})\}")


class JavaScriptParser(GroupingParser):
    """Translates the groups, anchors, repeats and references that all three syntaxes share."""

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
        self._earlier_alternatives = [range(0)]
        """For the pattern and each open group, the group numbers in its earlier alternatives."""
        self._caseless: dict[Node, CharSet] = {}
        """The case variants of each letter that is under the flag i, without u or v."""
        self._bracketed: set[Node] = set()
        """The groups that do not capture. The tree does not show their brackets."""
        self._case_groups: list[CaseGroup] = []
        self._case_group_ends: dict[int, int] = {}
        self._first_assertion: int | None = None
        """The position of the first word boundary or lookaround."""
        self._groups_within: dict[Node, range] = {}

    def pattern(self) -> Pattern:
        """Parse the text and return its Pattern."""
        return self.build_pattern(self.read())

    def set_flags(self, flags: frozenset[str]) -> None:
        """Make `flags` the current flags, and choose the case folding that they select."""
        self.flags = flags
        table = "case" if self.is_unicode else "legacy-case"
        self.folding = case_folding("javascript", table) if "i" in flags else None

    def build_pattern(self, tree: Node) -> Pattern:
        """Resolve the references in the parsed `tree`, add its quirks, and return the Pattern."""
        expansions: dict[Node, Node] = {}
        for reference, name in self._references:
            numbers = [reference.number] if name is None else self._numbers_by_name.get(name, [])
            if not numbers or numbers[0] > self.group_count:
                raise self.error("reference to a nonexistent group", reference.position)
            reference.number = numbers[0]
            if numbers[1:]:
                # Several groups have the name. A reference to one that took no part matches the
                # empty string, so the references can be concatenated.
                self.budget.hold(_BYTES_PER_REFERENCE * len(numbers))
                expansions[reference] = Sequence(
                    *(
                        Backreference(number, reference.position, reference.fold, True)
                        for number in numbers
                    )
                )
        tree = nodes.replaced(tree, expansions)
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
            optimizer=partial(compiled, self._caseless, self._bracketed),
            compiled_loops=compiled_loops,
        )

    def on_start(self, branches: list[Node]) -> Node:
        return self._choice(branches, 0)

    def _choice(self, branches: list[Node], position: int) -> Node:
        """Return the alternation of `branches`, and add a quirk if V8 may factor it wrongly."""
        if self._caseless and len(branches) > 2:
            self.budget.tick(sum(3 + 3 * len(branch.children) for branch in branches))
            if confused := confused_chars(branches, self._caseless):
                construct = "caseless alternatives that begin with letters such as s and ſ"
                why = "without u or v, V8 factors them as if they were cases of one letter"
                self.quirks.append(Quirk(construct, position, why, only_with=confused))
        return choice(branches)

    def letters(self, text: str) -> list[Node]:
        """Return the nodes for the literal `text`, and record their case variants for `_choice`."""
        items = super().letters(text)
        if self.folding is not None and not self.is_unicode:
            for char, item in zip(text, items, strict=True):
                self._caseless[item] = self.folding.variants(char)
        return items

    def note_older_node(self, behavior: str) -> None:
        """Add a note on older versions; `behavior` completes "Node 22 and earlier ..."."""
        self.add_note("engine-version", f"Node 22 and earlier {behavior}; check your version")

    def other_syntax_error(self, position: int) -> PatternError:
        """Return the error for unexpected text, with advice if the text is like `(?i)`."""
        if re.compile(r"\(\?[a-z-]+\)").match(self.text, position):
            return self.error("inline flags without a group such as (?i:...)", position)
        return super().other_syntax_error(position)

    def count(self, digits: str, limit: int, position: int) -> int:
        """Return the repeat count `digits`, capped at `limit`. V8 rejects no count as too large."""
        return min(int(digits.lstrip("0")[:11] or "0"), limit)

    def repeat(self, body: Node, quantifier: Quantifier) -> Node:
        """Return a repeat whose iterations each begin by unsetting the groups in `body`."""
        least, most, suffix, _, span = quantifier
        most = None if most == _INFINITE_COUNT else most
        resets = self._groups_within.get(body, range(0))
        return Repeat(body, least, most, bool(suffix), EmptyIteration.IS_DISCARDED, resets, span)

    def on_LITERALS(self, text: str, _position: int) -> list[Node]:
        return self.letters(text)

    def on_DOT(self, _text: str, _position: int) -> Node:
        return Chars(ALL_CHARS if "s" in self.flags else ~_LINE_TERMINATORS)

    @property
    def _word(self) -> CharSet:
        return _UNICODE_CASELESS_WORD if self.is_unicode and self.folding else WORD

    def category(self, letter: str) -> CharSet:
        """Return the characters of a class escape such as `\\d` or `\\W`, given its letter."""
        chars = {"d": DIGITS, "s": _SPACES, "w": self._word}[letter.lower()]
        return ~chars if letter.isupper() else chars

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text[0] == "\\":
            self._record_assertion(position)
            return nodes.word_boundary(self._word, text == "\\B")
        if "m" in self.flags:
            return (nodes.line_start if text == "^" else nodes.line_end)(_LINE_TERMINATORS)
        return nodes.TEXT_START if text == "^" else nodes.TEXT_END

    def _record_assertion(self, position: int) -> None:
        if self._first_assertion is None:
            self._first_assertion = position

    def open_group(self, text: str, position: int, captures: bool = False) -> Opening:
        """Open a group, which has no earlier alternatives yet."""
        self._earlier_alternatives.append(range(0))
        return super().open_group(text, position, captures)

    def on_OPEN(self, text: str, position: int) -> Opening:
        opening = self.open_group(text, position, captures=text[-1] != ":")
        if self.group_count > _MAX_GROUPS:
            raise self.error("too many groups", position)
        if text.startswith("(?<"):
            self.group_names[opening.number] = self._group_name(text[3:-1], position + 3)
        elif text not in ("(", "(?:"):
            self._modify_flags(text[2:-1], position + 2)
        return opening

    def _modify_flags(self, modifiers: str, position: int) -> None:
        """Apply the modifiers of a group, such as "i-s"."""
        added, _, removed = modifiers.partition("-")
        letters = added + removed
        if not letters or not set(letters) <= set("ims") or len(set(letters)) < len(letters):
            reason = "invalid flags (a group can set or clear i, m and s, each once)"
            raise self.error(reason, position)
        self.note_older_node("reject groups that set flags")
        self.set_flags(self.flags.union(added).difference(removed))

    def on_BAR(self, _text: str, _position: int) -> None:
        # The range includes the last group that opened before this alternation, as it does in V8.
        # The standard would leave that group out.
        first = self.openings[-1].number or self.openings[-1].groups_before if self.openings else 0
        self._earlier_alternatives[-1] = range(first, self.group_count + 1)

    def on_CLOSE(self, _text: str, position: int) -> Opening:
        """Close a group, and check that earlier groups of its name are in other alternatives."""
        was_caseless = "i" in self.flags
        opening = super().on_CLOSE(_text, position)
        if was_caseless != ("i" in self.flags):
            self._case_group_ends[opening.position] = position
        if (name := self.group_names.get(opening.number)) is not None:
            same_name = self._numbers_by_name.setdefault(name, [])
            self.budget.tick(len(same_name) * len(self._earlier_alternatives))
            for number in same_name:
                if any(number in earlier for earlier in self._earlier_alternatives):
                    self.note_older_node("reject two groups of one name")
                elif sum(map(bool, self._earlier_alternatives)) > 1:
                    why = "the standard forbids it, but V8 may overlook it in nested alternatives"
                    raise self.unsupported("a duplicate group name", opening.position + 3, why)
                else:
                    raise self.error("duplicate group name", opening.position + 3)
            same_name.append(opening.number)
        self._earlier_alternatives.pop()
        return opening

    def on_LOOKAHEAD_OPEN(self, text: str, position: int) -> Opening:
        self._record_assertion(position)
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
        else:
            self._bracketed.add(node)
        if self.group_count > opening.groups_before:
            self._groups_within[node] = range(opening.groups_before + 1, self.group_count + 1)
        return node

    def _group_name(self, text: str, position: int) -> str:
        """Return the group name `text` with its escapes decoded, or raise PatternError."""
        name = code_points(
            _NAME_ESCAPE.sub(
                lambda code: chr(min(int(code[1] or code[2], 16), MAX_CODE_POINT)), text
            )
        )
        self.budget.tick(len(name))
        if not (name.isascii() and name.replace("$", "_").isidentifier()):
            start_chars, continue_chars = (
                property_chars("javascript", key) or () for key in ("IDS", "IDC")
            )
            is_valid = name and (name[0] in start_chars or name[0] in "$_")
            if not is_valid or not all(
                char in continue_chars or char in "$\u200c\u200d" for char in set(name[1:])
            ):
                raise self.error("bad group name", position)
        return name

    def backreference(self, number: int, position: int, name: str | None = None) -> Node:
        """Return a backreference by number or name.

        `build_pattern` resolves and checks the reference, because its group may come later.
        """
        fold = None if self.folding is None else self.folding.variants
        reference = Backreference(number, position, fold, unset_matches=True)
        self._references.append((reference, name))
        return reference

    def on_NAMED_REFERENCE(self, text: str, position: int) -> Node | list[Node]:
        return self.backreference(0, position, self._group_name(text[3:-1], position + 3))
