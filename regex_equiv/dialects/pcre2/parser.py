"""The PCRE2 parser: groups, references, anchors, repeats and settings.

characters.py has the base class, which parses literals, escapes and classes.
"""

import re
from functools import partial

from ...charset import ALL_CHARS, ASCII, BYTES, SURROGATES
from ...charset.ascii_classes import NEWLINE
from ...errors import UsageError
from ...parsing.grouping import Opening, Quantifier
from ...parsing.pattern_parser import choice
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.compiled_loops import CompiledLoop
from ...syntax.nodes import (
    Atomic,
    Backreference,
    Chars,
    Choice,
    Conditional,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
)
from ...syntax.pattern import Pattern, Quirk, Span, Units, restart_quirk
from ...syntax.tree_facts import Widths
from ...terms.empty_iteration import EmptyIteration
from ...text import escape
from .asserted_start import check_asserted_start
from .characters import SET_LETTERS, CharacterParser
from .disjointness import VERTICAL
from .dot_star import with_implicit_anchor
from .items import Bracket, Greed, Item, Quantified
from .lookbehinds import LOOKBEHIND_TOO_LONG, check_lookbehinds
from .loops import compiled_loops
from .minimum_length import minimum_length_quirks
from .possessive import AutoPossessifier
from .subroutines import Subroutine, inline_calls
from .versions import note_early_failure, note_jit, note_older_version

# PCRE2's own limits. The first applies to repeat counts and to group numbers.
_MAX_COUNT = 65_535
_MAX_NESTING_DEPTH = 250
_MAX_NAME_BYTES = 128
_MAX_NAME_BYTES_BEFORE_10_44 = 32
_LOOKAROUND_OPENERS = ("(?=", "(?!", "(?<=", "(?<!")
_DEFINE = "(?(DEFINE)"
_OPTION = re.compile("a[DPSTW]?|xx|[imnrsxJU]")
# The inline options that stand for several options.
_OPTION_PARTS = {"a": ("aD", "aP", "aS", "aT", "aW"), "aP": ("aP", "aT"), "xx": ("x", "xx")}
_ALPHABETIC_OPENERS = {
    "(*atomic:": "(?>",
    **dict.fromkeys(("(*pla:", "(*positive_lookahead:"), "(?="),
    **dict.fromkeys(("(*nla:", "(*negative_lookahead:"), "(?!"),
    **dict.fromkeys(("(*plb:", "(*positive_lookbehind:"), "(?<="),
    **dict.fromkeys(("(*nlb:", "(*negative_lookbehind:"), "(?<!"),
}
# These settings only change how fast a match is found, or restate the default.
_NEUTRAL_SETTINGS = ("LF", "BSR_UNICODE", "NO_JIT")

_GroupReference = Backreference | Conditional | Subroutine


class Pcre2Parser(CharacterParser):
    """Translates grammar/pcre2.lark into a tree, for the pcre2 and php dialects."""

    grammar = "pcre2"
    max_count = _MAX_COUNT

    def __init__(
        self, source: str | bytes, letters: str, budget: Budget, is_php: bool = False
    ) -> None:
        super().__init__(source, budget, is_php)
        self._letters = letters
        self._quirks: list[Quirk] = []
        self._highest_group = self._settings_end = 0
        self._numbers_by_name: dict[str, list[int]] = {}
        self._references: list[tuple[_GroupReference, str | None]] = []
        """Each reference to a group, with the name to resolve if it does not give a number."""
        self._has_lookbehind = self._has_branch_reset = self._has_reference_in_lookbehind = False
        self._conditionals: list[tuple[int, bool]] = []
        """The position of each conditional, and whether it is inside a lookbehind."""
        self._auto_possesses = self._optimizes_start = self._anchors_dot_star = True
        self._duplicated_conditions: set[Node] = set()
        if "u" in letters:
            self.is_ucp = True
            self._use_utf()
        # The flag xx implies x, so the set of flags then has both "x" and "xx".
        if "xx" in letters:
            self.add_note("engine-version", "PHP has no modifier xx and reads it as x; write (?xx)")
        if "r" in letters:
            self.add_note("engine-version", "PHP before 8.4 rejects the modifier r; check yours")
        self.set_flags(frozenset([*letters, "xx"] if "xx" in letters else letters))

    def _use_utf(self) -> None:
        """Turn on UTF, which needs a str pattern without lone surrogates."""
        if isinstance(self.source, bytes):
            raise UsageError("a pcre2 pattern with UTF must be given as a str")
        self.require_utf8()
        self.is_utf = True

    def pattern(self, dialect: str, flags: str) -> Pattern:
        """Parse the source, apply the passes that need the whole tree, and return the Pattern."""
        branches = self.read()
        for reference, name in self._references:
            self._resolve(reference, name)
        has_calls = any(isinstance(reference, Subroutine) for reference, _ in self._references)
        tree = choice(branches)
        if "(?=" in self.text or "(*p" in self.text:
            self._quirks += check_asserted_start(tree, self)
        if "|" in self.text:
            note_early_failure(self, branches)
        if self._auto_possesses:
            possessifier = AutoPossessifier(self.shapes, self.is_utf, has_calls, self.budget)
            tree, quirks = possessifier.apply(tree, branches)
            self._quirks += quirks
        if has_calls:
            note_jit(self, "a call of a group")
            tree = inline_calls(tree, self)
        if self._references and self._optimizes_start:
            self._quirks += minimum_length_quirks(tree, self.budget)
        if self.is_php and self.is_utf and "u" not in self._letters:
            self._check_php_empty_matches(tree)
        if self._has_lookbehind:
            check_lookbehinds(tree, self, self._has_branch_reset)
            why = "PCRE2 takes a missing branch to be as long as the other"
            self._quirks += (
                Quirk("conditional in a lookbehind", position, why)
                for position, is_inside in self._conditionals
                if is_inside or self._has_reference_in_lookbehind
            )
        anchoring = partial(with_implicit_anchor, branches, self.shapes)
        return Pattern(
            dialect,
            self.source,
            tree,
            flags=flags,
            group_count=self._highest_group,
            group_names=self.group_names,
            units=Units.CODE_POINTS if self.is_utf else Units.BYTES,
            universe=~SURROGATES if self.is_utf else BYTES,
            sticky="A" in self._letters,
            quirks=tuple(self._quirks),
            conditional_notes=self.conditional_notes,
            optimizer=anchoring if self._anchors_dot_star else None,
            compiled_loops=partial(self._compiled_loops, branches, has_calls),
        )

    def _compiled_loops(
        self, branches: list[Node], has_calls: bool, pattern: Pattern
    ) -> dict[Span, CompiledLoop]:
        # The budget of the parser may have run out since. PCRE2 limits this scan by itself.
        possessifier = AutoPossessifier(self.shapes, self.is_utf, has_calls, Budget(None, None))
        possessive = possessifier.possessive_repeats(branches) if self._auto_possesses else ()
        searches = self._optimizes_start and not pattern.sticky
        return compiled_loops(branches, self.shapes, possessive, searches)

    def _check_php_empty_matches(self, tree: Node) -> None:
        """Add a quirk if the pattern can match the empty string: PHP then advances by one byte."""
        if not Widths(self.budget).of(tree)[0]:
            why = "after an empty match PHP then searches inside the next character; use u"
            construct, position = "(*UTF) without the modifier u", self.text.index("(*UTF)")
            self._quirks.append(Quirk(construct, position, why, "spans", ("finditer",), ~ASCII))

    def on_start(self, _settings: list[None], branches: list[Node]) -> list[Node]:
        return branches

    def on_SETTING(self, text: str, position: int) -> None:
        if position != self.start + self._settings_end:
            raise self.error(
                "misplaced setting (settings must come first in the pattern)", position
            )
        self._settings_end += len(text)
        if text == "(*UTF)":
            self._use_utf()
        elif text == "(*UCP)":
            self.is_ucp = True
        elif text == "(*NO_AUTO_POSSESS)":
            self._auto_possesses = False
        elif text == "(*NO_START_OPT)":
            self._optimizes_start = self._anchors_dot_star = False
        elif text == "(*NO_DOTSTAR_ANCHOR)":
            self._anchors_dot_star = False
        elif text[2:-1] not in _NEUTRAL_SETTINGS:
            raise self.unsupported(f"the setting {text[:40]}", position)
        self.set_flags(self.flags)

    def on_BEYOND_REGULAR(self, text: str, position: int) -> None:
        if text.startswith("(*"):
            construct = "a backtracking verb" if not text[2].islower() else "this kind of group"
        elif text.endswith(("C", "*", "[")) or "VERSION" in text:
            construct = "this kind of group"
        else:
            construct = "recursion, or a condition on it"
        raise self.unsupported(f"{construct}, {text[:40]}", position)

    # Anchors and escapes

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text in ("\\b", "\\B"):
            return nodes.word_boundary(self.named_set("\\w", position).chars, text == "\\B")
        if text in ("\\K", "\\G"):
            self._quirks.append(restart_quirk(text, position))
        if text == "\\K":
            self._check_k_in_lookaround(position)
            return nodes.Boundary(0)
        if "m" in self.flags and text == "^":
            # ^ does not match after a newline that ends the text.
            after_newline = Sequence(Look(Chars(NEWLINE), behind=True), Look(nodes.ANY))
            return Choice(nodes.TEXT_START, after_newline)
        if text in ("^", "\\A", "\\G"):
            return nodes.SEARCH_START if text == "\\G" else nodes.TEXT_START
        if "m" in self.flags and text == "$":
            text, anchor = "$m", nodes.line_end(NEWLINE)
        elif text == "\\z" or (text == "$" and "D" in self.flags):
            anchor = nodes.TEXT_END
        else:
            anchor = nodes.TEXT_END_OR_FINAL_NEWLINE
        node = Sequence(anchor)
        self.shapes[node] = Item(text)
        return node

    def _check_k_in_lookaround(self, position: int) -> None:
        """Reject a `\\K` that is inside a lookaround, or add a quirk in PHP, which allows it."""
        looks = [opening for opening in self.openings if opening.text in _LOOKAROUND_OPENERS]
        if looks and not self.is_php:
            raise self.error(
                "\\K is not allowed in a lookaround, except in the php dialect", position
            )
        # PHP fails on a match that starts after its end.
        ahead = [look for look in looks if look.text == "(?="]
        may_pass_the_end = any(self.text[look.position : position] != "(?=" for look in ahead)
        if looks:
            why = "moving the start of the match from inside a lookaround is not modelled"
            affects = "strings" if may_pass_the_end else "spans"
            self._quirks.append(Quirk("\\K in a lookaround", position, why, affects))

    def on_WORD_EDGE(self, text: str, position: int) -> list[Node]:
        word = self.named_set("\\w", position).chars
        return [nodes.word_boundary(word), Look(Chars(word), behind=">" in text)]

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        letter = text[1]
        if letter in "123456789":
            if len(text) == 2 or letter in "89" or int(text[1:8]) <= self.group_count:
                return self._backreference(text[1:], position)
            octal = re.compile("[0-7]{1,3}").match(text, 1)
            assert octal is not None
            return self.letters(self.escaped_char("\\" + octal[0], position) + text[octal.end() :])
        if letter in SET_LETTERS:
            return self.node_of(self.named_set(text, position))
        if text == "\\N":
            is_brace = self.text.startswith("{", position + 2)
            if is_brace and not self.terminal("QUANTIFIER").match(self.text, position + 2):
                raise self.error("bad escape \\N{ (a character is \\N{U+41})", position)
            return self.node_of(Item(".", ~NEWLINE))
        if text == "\\R":
            node = Atomic(Choice(Literal("\r\n"), Chars(VERTICAL)))
            self.shapes[node] = Item(text, VERTICAL)
            return node
        if text == "\\X" or (text == "\\C" and self.is_utf):
            raise self.unsupported(text, position)
        if text == "\\C":
            return self.node_of(Item("any", ALL_CHARS))
        return self.letters(self.escaped_char(text, position))

    # Repeats

    def on_QUANTIFIER(self, text: str, position: int) -> Quantifier:
        if text[0] == "{" and re.search(r"\{,|[ \t]", text):
            note_older_version(self, "10.43", f"reads {escape(text[:20])} as plain characters")
        return super().on_QUANTIFIER(text.replace(" ", "").replace("\t", ""), position)

    def on_next_repeat(
        self, items: list[Node], atom: Node | list[Node], quantifier: Quantifier, suffix: str = ""
    ) -> list[Node]:
        return super().on_next_repeat(items, atom, quantifier.with_suffix(suffix))

    def repeat(self, body: Node, quantifier: Quantifier) -> Node:
        """Return the node for a repeat, and record how it was written for the later passes."""
        least, most, suffix, position, span = quantifier
        if most == 0:
            self._check_zero_repeat(body, position)
        if most is None and not (isinstance(body, Look) and not body.behind):
            # An unbounded repeat is an error if the nearest enclosing assertion is a lookbehind.
            looks = [
                opening
                for opening in self.openings
                if opening.text in (*_LOOKAROUND_OPENERS, _DEFINE)
            ]
            if looks and "<" in looks[-1].text:
                raise self.error(LOOKBEHIND_TOO_LONG, looks[-1].position)
        if suffix == "+" and most != 1 and body.children:
            note_jit(self, "a group that is repeated possessively")
        if suffix == "+":
            greed = Greed.POSSESSIVE
        else:
            # The flag U swaps greedy and lazy repeats.
            greed = Greed.LAZY if (suffix == "?") != ("U" in self.flags) else Greed.GREEDY
        if isinstance(body, Look) and most is None:
            # PCRE2 repeats an assertion at most once more than the minimum.
            most = least + 1
        on_empty = EmptyIteration.ENDS_UNBOUNDED_LOOP
        loop = Repeat(body, least, most, greed is Greed.LAZY, on_empty, span=span)
        node = Atomic(loop) if greed is Greed.POSSESSIVE else loop
        self.shapes[node] = Quantified(body, least, most, greed, position)
        return node

    def _check_zero_repeat(self, body: Node, position: int) -> None:
        """Add a quirk if a group repeated {0} times can mislead PCRE2 about where matches start.

        When PCRE2 works out how a match must start, it skips only the first branch of such a group.
        """
        bracket = self.shapes.get(body)
        if not isinstance(bracket, Bracket) or len(bracket.branches) < 2:
            return
        inside = nodes.postorder(bracket.branches[1])
        self.budget.tick(len(inside))
        shapes = [self.shapes.get(node) for node in inside]
        has_dot = any(isinstance(shape, Item) and shape.kind in (".", "any") for shape in shapes)
        has_star = any(isinstance(shape, Quantified) and shape.most is None for shape in shapes)
        is_asserted = any(opening.text == "(?=" for opening in self.openings)
        if (has_dot and has_star) or is_asserted or any(isinstance(node, Look) for node in inside):
            why = "PCRE2 can wrongly use its second branch to decide where a match starts"
            construct = "group that is repeated {0} times"
            self._quirks.append(Quirk(construct, position, why))

    # Flags and groups

    def _change_flags(self, letters: str, position: int) -> None:
        """Apply inline options such as `i-s` or `^x`."""
        added, dash, removed = letters.removeprefix("^").partition("-")
        if _OPTION.sub("", added) + _OPTION.sub("", removed) or (dash and letters[0] == "^"):
            raise self.error("unknown option letter", position)
        if set(letters) & set("ar"):
            note_older_version(self, "10.43", "rejects the options a and r")
        on, off = (
            {part for name in _OPTION.findall(text) for part in _OPTION_PARTS.get(name, (name,))}
            for text in (added, removed)
        )
        if "x" in off or ("x" in on and "xx" not in on):
            off.add("xx")
        kept = self.flags - {*"imnrsx", "xx"} if letters.startswith("^") else self.flags
        self.set_flags((kept | on) - off)

    def on_FLAGS(self, text: str, position: int) -> list[Node]:
        self._change_flags(text[2:-1], position)
        return []

    def open_group(self, text: str, position: int, captures: bool = False) -> Opening:
        """Open a group, within PCRE2's limits on nesting and on the number of groups."""
        if len(self.openings) >= _MAX_NESTING_DEPTH:
            raise self.error(f"parentheses nest deeper than {_MAX_NESTING_DEPTH}", position)
        opening = super().open_group(text, position, captures)
        self._highest_group = max(self._highest_group, self.group_count)
        if self.group_count > _MAX_COUNT:
            raise self.error("too many groups", position)
        return opening

    def on_OPEN(self, text: str, position: int) -> Opening:
        captures = "n" not in self.flags
        return self.open_group(text if captures else "(?:", position, captures)

    def on_EXTENSION_OPEN(self, text: str, position: int) -> Opening:
        text = _ALPHABETIC_OPENERS.get(text, text)
        if text.startswith("(*"):
            raise self.error("unknown kind of group", position)
        is_named = text[2] in "P<'" and text[-1] in ">'"
        opening = self.open_group(text, position, is_named)
        if is_named:
            self._define_name(
                self._checked_name(text[3 + (text[2] == "P") : -1], position), opening
            )
        elif text[-1] == ":":
            self._change_flags(text[2:-1], position)
        return opening

    def on_BAR(self, _text: str, _position: int) -> None:
        # In (?|...), each alternative numbers its groups afresh.
        if self.openings and self.openings[-1].text == "(?|":
            opening = self.openings[-1]
            opening.highest_number = max(opening.highest_number, self.group_count)
            self.group_count = opening.groups_before

    def on_CLOSE(self, _text: str, position: int) -> Opening:
        opening = super().on_CLOSE(_text, position)
        self.group_count = max(self.group_count, opening.highest_number)
        return opening

    def on_group(self, opening: Opening, branches: list[Node], _close: Opening) -> Node:
        body = choice(branches)
        node: Node
        if opening.number:
            node, kind = Group(body, opening.number), "capturing"
        elif opening.text == "(?>":
            node, kind = Atomic(body), "atomic"
        elif opening.text not in _LOOKAROUND_OPENERS:
            # The Sequence distinguishes these alternatives from a lookbehind's top-level ones.
            node, kind = Sequence(body), "plain"
            self._has_branch_reset |= opening.text == "(?|"
        else:
            behind = "<" in opening.text
            node = Look(body, behind, "!" in opening.text, position=opening.position)
            kind = "lookbehind" if behind else "assertion"
            self._has_lookbehind |= behind
        self.shapes[node] = Bracket(kind, branches)
        return node

    # Names and references

    def _checked_name(self, name: str, position: int) -> str:
        """Return `name`, or raise PatternError if it is not a valid group name."""
        is_word = re.fullmatch(r"(?!\d)\w+", name, re.UNICODE if self.is_utf else re.ASCII)
        if not is_word or len(name.encode()) > _MAX_NAME_BYTES:
            raise self.error("bad group name", position)
        if len(name.encode()) > _MAX_NAME_BYTES_BEFORE_10_44:
            note_older_version(self, "10.44", "rejects a group name of more than 32 bytes")
        return name

    def _define_name(self, name: str, opening: Opening) -> None:
        """Give `name` to the group of `opening`, or raise PatternError if that is a conflict."""
        numbers = self._numbers_by_name.setdefault(name, [])
        if self.group_names.setdefault(opening.number, name) != name:
            raise self.error("two names for one group number", opening.position)
        if opening.number not in numbers:
            if numbers and "J" not in self.flags:
                raise self.error("duplicate group name (the flag J allows it)", opening.position)
            numbers.append(opening.number)

    def _parse_target(self, text: str, position: int) -> tuple[int, str | None]:
        """Return (number, None) for a reference by number, or (0, name) for one by name.

        Relative numbers are made absolute. Names are resolved once the whole pattern is parsed.
        """
        if not re.fullmatch("[-+]?[0-9]+", text):
            return 0, self._checked_name(text, position)
        size = self.count(text.lstrip("+-"), _MAX_COUNT, position)
        number = {"-": self.group_count + 1 - size, "+": self.group_count + size}.get(text[0], size)
        if not size or number <= 0:
            raise self.error("reference to a group that does not exist", position)
        return number, None

    def _resolve(self, reference: _GroupReference, name: str | None) -> None:
        """Set the group number of `reference`, or raise an error if it is missing or ambiguous."""
        numbers = [reference.number] if name is None else self._numbers_by_name.get(name, [])
        if not numbers or numbers[0] > self._highest_group:
            raise self.error("reference to a group that does not exist", reference.position)
        if len(numbers) > 1 and not isinstance(reference, Subroutine):
            raise self.unsupported(
                "reference to a name that several groups have", reference.position
            )
        reference.number = numbers[0]

    def _backreference(self, target: str, position: int) -> Node:
        number, name = self._parse_target(target, position)
        fold = None if self.folding is None else self.folding.variants
        reference = Backreference(number, position, fold)
        self._references.append((reference, name))
        self._has_reference_in_lookbehind |= self._is_in_lookbehind()
        return reference

    def on_CALL(self, text: str, position: int) -> Node:
        target = text[2:-1]
        if text[0] == "\\":
            target = text[3:-1]
        elif text[2] in "&P":
            target = self._checked_name(text[3 + (text[2] == "P") : -1], position)
        if text == "(?R)" or re.fullmatch("0+", target):
            raise self.unsupported("recursion", position, "it is not regular")
        number, name = self._parse_target(target, position)
        call = Subroutine(number, position)
        self._references.append((call, name))
        self._has_reference_in_lookbehind |= self._is_in_lookbehind()
        return call

    def on_REFERENCE(self, text: str, position: int) -> Node:
        if text[2] == "{" and re.search("[ \t]", text):
            note_older_version(self, "10.43", "rejects spaces inside the braces of an escape")
        if text[1] == "g":
            return self._backreference(
                text[3:-1].strip(" \t") if text[2] == "{" else text[2:], position
            )
        name = text[4:-1] if text[0] == "(" else text[3:-1]
        name = name.strip(" \t") if text[2] == "{" else name
        return self._backreference(self._checked_name(name, position), position)

    def on_CONDITION_OPEN(self, text: str, position: int) -> tuple[Opening, int, str | None]:
        target = text[3:-1]
        if target[:1] + target[-1:] in ("<>", "''"):
            target = self._checked_name(target[1:-1], position)
        return self.open_group(text, position), *self._parse_target(target, position)

    def on_DEFINE_OPEN(self, text: str, position: int) -> Opening:
        return self.open_group(text, position)

    def on_definitions(self, opening: Opening, branches: list[Node], _close: Opening) -> Node:
        if len(branches) > 1:
            raise self.error("DEFINE has only one branch", opening.position)
        node = Repeat(branches[0], 0, 0)
        self.shapes[node] = Bracket("conditional", branches)
        return node

    def on_ASSERTION_CONDITION_OPEN(self, text: str, position: int) -> Opening:
        return self.open_group(text, position)

    def _is_in_lookbehind(self) -> bool:
        return any(outer.text in _LOOKAROUND_OPENERS[2:] for outer in self.openings)

    def _conditional_branches(self, opening: Opening, branches: list[Node]) -> list[Node]:
        """Record a conditional and return its yes and no branches. A missing branch is empty."""
        self._conditionals.append((opening.position, self._is_in_lookbehind()))
        if len(branches) > 2:
            raise self.error("a conditional has at most two branches", opening.position)
        return [*branches, nodes.EMPTY][:2]

    def on_conditional(
        self, condition: tuple[Opening, int, str | None], branches: list[Node], _close: Opening
    ) -> Node:
        opening, number, name = condition
        yes, no = self._conditional_branches(opening, branches)
        conditional = Conditional(number, yes, no, opening.position)
        self._references.append((conditional, name))
        self.shapes[conditional] = Bracket("conditional", branches)
        return conditional

    def on_conditional_on_assertion(
        self, opening: Opening, look: Node, branches: list[Node], _close: Opening
    ) -> Node:
        if not isinstance(look, Look):
            raise self.error("expected an assertion as the condition", opening.position)
        yes, no = self._conditional_branches(opening, branches)
        # The condition appears twice in the result, so nested conditions would grow exponentially.
        inside = nodes.postorder(look)
        self.budget.tick(len(inside))
        if not self._duplicated_conditions.isdisjoint(inside):
            raise self.unsupported("a conditional inside a condition", opening.position)
        holds, fails = (
            Look(look.children[0], look.behind, negative, position=look.position)
            for negative in (False, True)
        )
        yes, no = (no, yes) if look.negative else (yes, no)
        self._duplicated_conditions.add(holds)
        node = Sequence(Choice(Sequence(holds, yes), Sequence(fails, no)))
        self.shapes[node] = Bracket("conditional", [Sequence(look, branches[0]), *branches[1:]])
        return node
