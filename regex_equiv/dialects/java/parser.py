"""The parser that translates grammar/java.lark into a tree."""

import re
from itertools import groupby
from typing import NamedTuple

from ...charset import ALL_CHARS, ASCII, CODE_UNITS, SURROGATES, CharSet
from ...parsing.grouping import Opening, Quantifier
from ...parsing.pattern_parser import choice, sequence
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.encoding import LOW_SURROGATES
from ...syntax.nodes import Atomic, Backreference, Chars, Choice, Group, Literal, Look, Node
from ...syntax.pattern import Pattern, Quirk, Restart, Units, restart_quirk
from ...syntax.tree_facts import Widths, groups_in
from . import conditions, sets, study
from .characters import CharacterParser
from .lookbehinds import Window
from .repeats import Repeats
from .sets import Set
from .stale_groups import stale_group_quirks, unmatchable_references
from .study import MAX_COUNT, ONE_CHARACTER, ZERO_WIDTH, Item, Kind, Shape

CANONICAL_EQUIVALENCE = "the flag c, CANON_EQ"
_INLINE_FLAGS = "cdimsuxU"
# The engine searches for a literal of at least this many characters with Boyer-Moore.
_MIN_BOYER_MOORE_CHARS = 4
# Estimates of memory use, for the budget.
_BYTES_PER_ALTERNATIVE = 300
_BYTES_PER_LETTER = 100
_BYTES_PER_WORD_BOUNDARY = 200_000


class _Letter(NamedTuple):
    """A literal character. What it matches depends on whether it is alone or in a run."""

    char: str
    flags: frozenset[str]
    position: int


_Atom = Item | Set | list[_Letter]


class JavaParser(CharacterParser):
    """Parses one Java pattern. Call `pattern` for the result."""

    grammar = "java"
    max_count = MAX_COUNT

    def __init__(self, source: str, letters: str, budget: Budget) -> None:
        super().__init__(source, letters, budget)
        self._letters = letters
        self._widths = Widths(budget)
        self._quirks: list[Quirk] = []
        self._wide: dict[Node, CharSet] = {}
        """The characters of each single-character node that is not limited to narrow ones."""
        self._narrowed: dict[Node, Node] = {}
        """The replacement for each of those nodes that a lookbehind limits to one code unit."""
        self._references: list[Backreference] = []
        self._sealed: dict[Node, int] = {}
        """The position of each sealed part, as stale_groups.py defines the term."""
        self._repeats = Repeats(self._sealed, budget)
        self._search_anchors: list[int] = []
        """The position of each `\\G`."""

    def pattern(self) -> Pattern:
        """Parse the text and return its Pattern, with all quirks and notes."""
        if "q" in self.flags:
            run = [_Letter(char, self.flags, 0) for char in self.text]
            tree = sequence([item.node for item in self._literal_run(run, is_alone=False)])
        else:
            tree = self._choice(self.read()).node
        if self._sealed and self.group_count:
            self._quirks += stale_group_quirks(
                tree, self._sealed, self._repeats.recapturing, self.budget
            )
        # Replacing a node copies its ancestors, so it must wait until the sealed parts are checked.
        replacements = self._narrowed
        if self._references:
            unmatchable = unmatchable_references(tree, self._sealed, self.budget)
            replacements |= dict.fromkeys(unmatchable, Choice())
        tree = nodes.replaced(tree, replacements)
        self._add_caseless_reference_quirks(tree)
        # With a leading \G, each match must start where the previous one ended. That is a sticky
        # search, provided that no match is empty.
        is_sticky = self._search_anchors == [0] and type(tree) is nodes.Sequence
        is_sticky = is_sticky and tree.children[0] is nodes.SEARCH_START
        is_sticky = is_sticky and self._widths.of(tree)[0] > 0
        if is_sticky:
            tree = nodes.Sequence(*tree.children[1:])
        elif self._search_anchors:
            self._quirks.append(restart_quirk("\\G", self._search_anchors[0]))
        loops = self._repeats.compiled
        return Pattern(
            "java",
            self.source,
            tree,
            flags=self._letters,
            group_count=self.group_count,
            group_names=self.group_names,
            units=Units.CODE_UNITS,
            universe=CODE_UNITS,
            stride=conditions.ANY_CHARACTER if self.strides_over_pairs else None,
            sticky=is_sticky,
            restart=Restart.ADVANCE,
            compiled_loops=lambda _pattern: loops,
            quirks=tuple(
                quirk._replace(position=self.source_position(quirk.position))
                for quirk in self._quirks
            ),
            conditional_notes=self.conditional_notes,
        )

    def _add_caseless_reference_quirks(self, tree: Node) -> None:
        """Add a quirk for each caseless reference to a group that can hold an astral character."""
        caseless = {
            reference.number: reference.position for reference in self._references if reference.fold
        }
        all_nodes = nodes.postorder(tree) if caseless else ()
        for group in (
            node for node in all_nodes if type(node) is Group and node.number in caseless
        ):
            if any(node in self._wide for node in nodes.postorder(group)):
                why = "Java reads past the end of a group that holds an astral character"
                position = caseless[group.number]
                self._quirks.append(
                    Quirk("caseless reference", position, why, only_with=SURROGATES)
                )

    # Characters

    def _character(self, chars: CharSet) -> Item:
        """Return the item that matches one character of `chars`."""
        if len(chars) == 1 and chars <= sets.NARROW:
            return Item(Literal(*chars), ONE_CHARACTER)
        node = conditions.one_character(chars)
        self.budget.hold(chars.size_in_bytes + _BYTES_PER_ALTERNATIVE * len(node.children))
        if node.children:
            # The cached node is copied, so that a lookbehind can replace this use alone.
            self._wide[node := Choice(*node.children)] = chars
        return Item(node, ONE_CHARACTER)

    def _item(self, atom: Item | Set | _Letter) -> Item:
        """Return the item for an atom that is not part of a run of literal characters."""
        if isinstance(atom, _Letter):
            atom = sets.lone_letter(atom.char, atom.flags)
        if isinstance(atom, Item):
            return atom
        self.strides_over_pairs |= not atom.is_narrow
        if not atom.is_narrow and atom.chars <= CODE_UNITS and atom.chars & LOW_SURROGATES:
            self.note_jdk_11("can find a low surrogate inside a pair")
        return self._character(atom.chars)

    def _literal_run(self, run: list[_Letter], is_alone: bool) -> list[Item]:
        """Return the items for a run of literal characters. `is_alone` selects `lone_letter`."""
        if is_alone:
            return [self._item(run[0])]
        text = "".join(letter.char for letter in run)
        if len(run) >= _MIN_BOYER_MOORE_CHARS and text[0] in LOW_SURROGATES:
            why = "Java uses a different search for a long literal that starts with one"
            self._quirks.append(Quirk("lone surrogate", run[0].position, why))
        if run and "i" not in run[0].flags and CharSet.of(text) <= sets.NARROW:
            return [Item(Literal(text), Shape(Kind.FIXED, True, (), len(text), len(text)))]
        return [self._character(sets.letter_in_run(letter.char, letter.flags)) for letter in run]

    def on_LITERALS(self, text: str, position: int) -> list[_Letter]:
        self.budget.hold(_BYTES_PER_LETTER * len(text))
        return [_Letter(char, self.flags, position) for char in text]

    def on_CHARACTER(self, text: str, position: int) -> list[_Letter]:
        return self.on_LITERALS(self.escaped_char(text, position), position)

    def on_NAMED_SET(self, text: str, position: int) -> Set:
        return self.named_set(text, position)

    def on_DOT(self, _text: str, _position: int) -> Item:
        return self._character(
            ALL_CHARS if "s" in self.flags else ~conditions.terminators(self.flags)
        )

    def on_LINE_BREAK(self, _text: str, _position: int) -> Item:
        node = Choice(Literal("\r\n"), Chars(sets.VERTICAL))
        return Item(node, Shape(Kind.FIXED, True, (), 1, 2))

    def on_BEYOND_REGULAR(self, text: str, position: int) -> None:
        raise self.unsupported(f"{text} (grapheme clusters)", position)

    def on_ANCHOR(self, text: str, position: int) -> Item:
        is_multiline = "m" in self.flags and text in "^$"
        if text in ("\\b", "\\B"):
            self.reject_gap(text, position, r"\{g")
            if self.text.startswith("\\b{g", position):
                self.reject_gap("\\b{g", position, r"\}")
            node = conditions.word_boundary("U" in self.flags, text == "\\B")
            self.budget.hold(_BYTES_PER_WORD_BOUNDARY)
            if "U" not in self.flags:
                advice = "from JDK 19 on, \\b and \\B know only ASCII letters and digits unless the"
                self.add_note(
                    "engine-version", f"{advice} flag U is set; check your version", ~ASCII
                )
        elif text in ("$", "\\Z"):
            node = conditions.end(self.flags, is_multiline)
        elif is_multiline:
            node = conditions.start_of_line(self.flags)
        elif text == "\\G":
            node = nodes.SEARCH_START
            self._search_anchors.append(position)
        else:
            node = nodes.TEXT_END if text == "\\z" else nodes.TEXT_START
        return Item(node, ZERO_WIDTH)

    def on_REFERENCE(self, text: str, position: int) -> list[Item | _Letter]:
        """Return a backreference, followed by any digits that are not part of its number.

        A digit is part of the number as long as the result names a group that has already opened.
        """
        digits = ""
        if text[1] == "k":
            numbers = [number for number, name in self.group_names.items() if name == text[3:-1]]
            if not numbers:
                raise self.error("reference to a group name that is not yet defined", position)
            number = numbers[0]
        else:
            self.reject_gap(text, position, "[0-9]" if self.group_count > 9 else "(?!)")
            number, digits = int(text[1]), text[2:]
            while digits and number * 10 + int(digits[0]) <= self.group_count:
                number, digits = number * 10 + int(digits[0]), digits[1:]
        cases = sets.folding(self.flags)
        reference = Backreference(number, position, cases.variants if cases else None)
        self._references.append(reference)
        return [Item(reference, Shape(Kind.REFERENCE, True)), *self.on_LITERALS(digits, position)]

    # Sequences and groups

    def _sequence(self, atoms: list[Item | Set | _Letter]) -> Item:
        """Return the item for one alternative, joining adjacent literal characters into runs."""
        items: list[Item] = []
        for is_text, group in groupby(atoms, lambda atom: isinstance(atom, _Letter)):
            members = list(group)
            letters = [member for member in members if isinstance(member, _Letter)]
            items += (
                self._literal_run(letters, len(letters) == 1)
                if is_text
                else map(self._item, members)
            )
        shape = study.chain([item.shape for item in items])
        return Item(sequence([item.node for item in items]), shape)

    def on_first_branch(self, atoms: list[Item | Set | _Letter]) -> list[Item]:  # type: ignore[override]
        return [self._sequence(atoms)]

    def on_next_branch(  # type: ignore[override]
        self, branches: list[Item], _bar: str, atoms: list[Item | Set | _Letter]
    ) -> list[Item]:
        branches.append(self._sequence(atoms))
        return branches

    def _choice(self, branches: list[Item]) -> Item:
        shapes = [branch.shape for branch in branches]
        shape = Shape(Kind.BRANCH, False, shapes) if shapes[1:] else shapes[0]
        return Item(choice([branch.node for branch in branches]), shape)

    def _change_flags(self, letters: str, position: int) -> None:
        """Apply inline flags such as "i-s". Setting or clearing U does the same to u."""
        added, _, removed = letters.replace("U", "Uu").partition("-")
        if not set(added + removed) <= set(_INLINE_FLAGS):
            raise self.error(f"unknown flag (Java has {' '.join(_INLINE_FLAGS)})", position)
        self.set_flags(self.flags.union(added).difference(removed))
        if "c" in self.flags:
            raise self.unsupported(CANONICAL_EQUIVALENCE, position)

    def on_FLAGS(self, text: str, position: int) -> Item:
        self._change_flags(text[2:-1], position)
        return Item(nodes.EMPTY, ZERO_WIDTH)

    def on_OPEN(self, text: str, position: int) -> Opening:
        if text == "(":
            self.reject_gap(text, position, r"\?")
        is_named = len(text) > 4 and text.endswith(">")
        opening = self.open_group(text, position, captures=is_named or text == "(")
        if is_named:
            if text[3:-1] in self.group_names.values():
                raise self.error("duplicate group name", position)
            self.group_names[opening.number] = text[3:-1]
        elif text.endswith(":"):
            self._change_flags(text[2:-1], position)
        return opening

    def on_group(self, opening: Opening, branches: list[Item], _close: Opening) -> Item:
        body, shape, _ = self._choice(branches)
        if opening.number or opening.text.endswith(":"):
            node = Group(body, opening.number) if opening.number else nodes.Sequence(body)
            return Item(node, shape, is_group=True)
        if opening.text == "(?>":
            item = Item(Atomic(body), shape)
        else:
            is_behind = "<" in opening.text
            if is_behind:
                body = self._lookbehind_body(branches, opening)
            look = Look(body, is_behind, "!" in opening.text, position=opening.position)
            item = Item(look, ZERO_WIDTH)
        self._sealed[item.node] = opening.position
        return item

    def _lookbehind_body(self, branches: list[Item], opening: Opening) -> Node:
        """Return the node for the body of a lookbehind, as the engine would match it."""
        whole = self._choice(branches)
        if (lengths := study.lengths(whole.shape)) is None:
            raise self.error("lookbehind without an obvious maximum length", opening.position)
        self.budget.tick(len(self.text) // 16 + len(nodes.postorder(whole.node)))
        window = Window(lengths, opening.position, self._quirks, self._narrowed)
        if self.group_count > opening.groups_before and lengths.least != lengths.most:
            window.add_quirk(
                "Java fills the groups in it from the nearest start that matches", "groups"
            )
        counts_pairs = not CharSet.of(set(self.text[opening.position :])) <= sets.NARROW
        return window.body(branches, self._widths.of(whole.node)[1], counts_pairs, self._wide)

    # Repeats

    def on_QUANTIFIER(self, text: str, position: int) -> Quantifier:
        counts = self.gap.sub("", text) if self.gap else text
        if not re.fullmatch(r"[*+?]|\{[0-9]+(?:,[0-9]*)?\}", counts):
            if self.gap and "#" in text:
                self.reject_gap(text, position, "(?!)")
            raise self.error("expected a count such as {2,5}", position)
        if counts.endswith(",}") and any(
            opening.text in ("(?<=", "(?<!") for opening in self.openings
        ):
            self.note_jdk_11(f"can reject {counts[:20]} in a lookbehind")
        return super().on_QUANTIFIER(counts, position)

    def on_BARE_COUNT(self, text: str, position: int) -> Item:
        """Return the item for a count with nothing to repeat, which repeats the empty string."""
        self.atom_start = position
        count = self.on_QUANTIFIER(text, position)
        self.add_note("notation", f"{text[:20]} follows nothing that Java repeats, and is ignored")
        return self._repeats.of(Item(nodes.EMPTY, ZERO_WIDTH), count)

    def on_next_bare_count(self, items: list[Item], count: Item, _suffix: str) -> list[Item]:
        return [*items, count]

    def on_next_repeat(  # type: ignore[override]
        self, items: list[Item | Set | _Letter], atom: _Atom, count: Quantifier, suffix: str = ""
    ) -> list[Item | Set | _Letter]:
        self.on_next_item(items, atom)
        item = self._item(items.pop())
        if self.text.startswith("{0,1}", count.position) and self._has_inner_group(item):
            self.note_jdk_11("can keep a stale group inside a part that has {0,1}, unlike ?")
        items.append(self._repeats.of(item, count.with_suffix(suffix)))
        return items

    def _has_inner_group(self, item: Item) -> bool:
        return item.is_group and bool(groups_in(item.node.children[0], self.budget))
