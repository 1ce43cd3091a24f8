"""PCRE2's groups, references, anchors and settings."""

import re

from ...charset import BYTES, SURROGATES
from ...charset.ascii_classes import NEWLINE
from ...errors import UsageError
from ...parsing.grouping import Opening, Quantifier
from ...parsing.reader import choice
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.analysis import Widths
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
from ...syntax.pattern import Caveat, Pattern, Units
from ...terms.empty_iteration import EmptyIteration
from .characters import SET_LETTERS, VERTICAL, CharacterReader

_MAX_COUNT = 65_535
_MAX_NESTING = 250
_MAX_NAME_BYTES = 128
_MAX_VARIABLE_LOOKBEHIND = 255
_LOOKS = ("(?=", "(?!", "(?<=", "(?<!")
_SPELLED_OUT = {
    "(*atomic:": "(?>",
    **dict.fromkeys(("(*pla:", "(*positive_lookahead:"), "(?="),
    **dict.fromkeys(("(*nla:", "(*negative_lookahead:"), "(?!"),
    **dict.fromkeys(("(*plb:", "(*positive_lookbehind:"), "(?<="),
    **dict.fromkeys(("(*nlb:", "(*negative_lookbehind:"), "(?<!"),
}
# These change how fast a match is found, or restate the default.
_NEUTRAL_SETTINGS = (
    "LF",
    "BSR_UNICODE",
    "NO_JIT",
    "NO_AUTO_POSSESS",
    "NO_START_OPT",
    "NO_DOTSTAR_ANCHOR",
)


class Pcre2Reader(CharacterReader):
    grammar = "pcre2"
    max_count = _MAX_COUNT

    def __init__(self, source: str | bytes, letters: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self._letters = letters
        self._caveats: list[Caveat] = []
        self._highest_group = self._settings_end = 0
        self._numbers_by_name: dict[str, list[int]] = {}
        self._references: list[tuple[Backreference | Conditional, str | None]] = []
        self._lookbehinds: list[Look] = []
        self._doubled: set[Node] = set()
        if "u" in letters:
            self.is_ucp = True
            self._use_utf()
        # The flag xx is x and more; it is kept beside it as one name.
        self.set_flags(frozenset([*letters, *["xx"] * ("xx" in letters)]))

    def _use_utf(self) -> None:
        if isinstance(self.source, bytes):
            raise UsageError("a pcre2 pattern with UTF must be given as a str")
        self.require_utf8()
        self.is_utf = True

    def pattern(self) -> Pattern:
        tree = self.read()
        for reference, name in self._references:
            self._resolve(reference, name)
        self._check_lookbehinds(tree)
        return Pattern(
            "pcre2",
            self.source,
            tree,
            flags=self._letters,
            group_count=self._highest_group,
            group_names=self.group_names,
            units=Units.CODE_POINTS if self.is_utf else Units.BYTES,
            universe=~SURROGATES if self.is_utf else BYTES,
            sticky="A" in self._letters,
            caveats=tuple(self._caveats),
        )

    def on_start(self, _settings: list[None], branches: list[Node]) -> Node:
        return choice(branches)

    def on_SETTING(self, text: str, position: int) -> None:
        if position != self._settings_end:
            raise self.error("a setting must stand at the very start", position)
        self._settings_end += len(text)
        if text == "(*UTF)":
            self._use_utf()
        elif text == "(*UCP)":
            self.is_ucp = True
        elif text[2:-1] not in _NEUTRAL_SETTINGS:
            raise self.unsupported(f"the setting {text[:40]}", position)
        self.set_flags(self.flags)

    def on_BEYOND_REGULAR(self, text: str, position: int) -> None:
        if text.startswith("(*"):
            construct = "a verb" if not text[2].islower() else "this kind of group"
        elif text.endswith(("C", "*", "[")) or "VERSION" in text:
            construct = "this kind of group"
        else:
            construct = "recursion or a subroutine call"
        raise self.unsupported(f"{construct}, {text[:40]}", position)

    # Anchors and escapes

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text in ("\\b", "\\B"):
            return nodes.word_boundary(self.named_set("\\w", position), text == "\\B")
        if text in ("\\K", "\\G"):
            why = "where the next search starts is not followed past it"
            self._caveats.append(Caveat(text, position, why, "spans", modes=("finditer",)))
        if text == "\\K":
            if any(opening.text in _LOOKS for opening in self.openings):
                raise self.error("\\K is not allowed in a lookaround", position)
            return nodes.Boundary(0)
        if "m" in self.flags and text == "^":
            # Not after a newline that ends the text.
            after_newline = Sequence(Look(Chars(NEWLINE), behind=True), Look(nodes.ANY))
            return Choice(nodes.TEXT_START, after_newline)
        if "m" in self.flags and text == "$":
            return nodes.line_end(NEWLINE)
        if text == "\\z" or (text == "$" and "D" in self.flags):
            return nodes.TEXT_END
        return nodes.TEXT_END_OR_FINAL_NEWLINE if text in ("$", "\\Z") else nodes.TEXT_START

    def on_WORD_EDGE(self, text: str, position: int) -> list[Node]:
        word = self.named_set("\\w", position)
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
            return self.chars(self.named_set(text, position))
        if text == "\\N":
            return Chars(~NEWLINE)
        if text == "\\R":
            return Atomic(Choice(Literal("\r\n"), Chars(VERTICAL)))
        if text == "\\X" or (text == "\\C" and self.is_utf):
            raise self.unsupported(text, position)
        return nodes.ANY if text == "\\C" else self.letters(self.escaped_char(text, position))

    # Repeats

    def on_QUANTIFIER(self, text: str, position: int) -> Quantifier:
        return super().on_QUANTIFIER(text.replace(" ", "").replace("\t", ""), position)

    def on_next_repeat(
        self, items: list[Node], atom: Node | list[Node], quantifier: Quantifier, suffix: str = ""
    ) -> list[Node]:
        return super().on_next_repeat(items, atom, quantifier._replace(suffix=suffix))

    def repeat(self, body: Node, quantifier: Quantifier) -> Node:
        least, most, suffix, position = quantifier
        if most == 0 and body.children:
            inside = nodes.postorder(body)
            self.budget.tick(len(inside))
            if any(isinstance(node, Look) for node in inside):
                why = "PCRE2 can take the assertion to say where a match starts"
                self._caveats.append(Caveat("assertion that is repeated {0} times", position, why))
        lazy = suffix != "+" and (suffix == "?") != ("U" in self.flags)
        if isinstance(body, Look) and most is None:
            most = least + 1
        loop = Repeat(body, least, most, lazy, EmptyIteration.ENDS_UNBOUNDED_LOOP)
        return Atomic(loop) if suffix == "+" else loop

    # Flags and groups

    def _change_flags(self, letters: str, position: int) -> None:
        flags = set(self.flags)
        added, dash, removed = letters.removeprefix("^").partition("-")
        if set(letters) & set("ar"):
            raise self.unsupported("the options a and r", position)
        if not set(added + removed) <= set("imnsxJU") or (dash and letters[0] == "^"):
            raise self.error("unknown option letter", position)
        if letters.startswith("^"):
            flags -= {*"imnsx", "xx"}
        if "x" in added + removed:
            flags.discard("xx")
        if "xx" in added and "x" not in removed:
            flags.add("xx")
        self.set_flags(frozenset(flags.union(added).difference(removed)))

    def on_FLAGS(self, text: str, position: int) -> list[Node]:
        self._change_flags(text[2:-1], position)
        return []

    def open_group(self, text: str, position: int, captures: bool = False) -> Opening:
        if len(self.openings) >= _MAX_NESTING:
            raise self.error(f"parentheses nest deeper than {_MAX_NESTING}", position)
        opening = super().open_group(text, position, captures)
        self._highest_group = max(self._highest_group, self.group_count)
        if self.group_count > _MAX_COUNT:
            raise self.error("too many groups", position)
        return opening

    def on_OPEN(self, text: str, position: int) -> Opening:
        captures = "n" not in self.flags
        return self.open_group(text if captures else "(?:", position, captures)

    def on_EXTENSION_OPEN(self, text: str, position: int) -> Opening:
        text = _SPELLED_OUT.get(text, text)
        if text.startswith("(*"):
            raise self.error("unknown kind of group", position)
        is_named = text[2] in "P<'" and text[-1] in ">'"
        opening = self.open_group(text, position, is_named)
        if is_named:
            self._define(self._name(text[3 + (text[2] == "P") : -1], position), opening)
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
        if opening.number:
            return Group(body, opening.number)
        if opening.text not in _LOOKS:
            # The wrapper tells these alternatives from a lookbehind's own.
            return Atomic(body) if opening.text == "(?>" else Sequence(body)
        look = Look(body, "<" in opening.text, "!" in opening.text, position=opening.position)
        if look.behind:
            self._lookbehinds.append(look)
        return look

    def _check_lookbehinds(self, tree: Node) -> None:
        if not self._lookbehinds:
            return
        widths = Widths(self.budget)
        widths.of(tree)
        for look in self._lookbehinds:
            body = look.children[0]
            spans = list(map(widths.of, body.children if isinstance(body, Choice) else [body]))
            is_fixed = all(least == most for least, most in spans)
            if max(most for _, most in spans) > (
                _MAX_COUNT if is_fixed else _MAX_VARIABLE_LOOKBEHIND
            ):
                if any(isinstance(node, Backreference) for node in nodes.postorder(body)):
                    raise self.unsupported("this backreference in a lookbehind", look.position)
                raise self.error("this lookbehind is too long, or has no limit", look.position)

    # Names and references

    def _name(self, name: str, position: int) -> str:
        is_word = re.fullmatch(r"(?!\d)\w+", name, re.UNICODE if self.is_utf else re.ASCII)
        if not is_word or len(name.encode()) > _MAX_NAME_BYTES:
            raise self.error("bad group name", position)
        return name

    def _define(self, name: str, opening: Opening) -> None:
        numbers = self._numbers_by_name.setdefault(name, [])
        if self.group_names.setdefault(opening.number, name) != name:
            raise self.error("two names for one group number", opening.position)
        if opening.number not in numbers:
            if numbers and "J" not in self.flags:
                raise self.error("duplicate group name (the flag J allows it)", opening.position)
            numbers.append(opening.number)

    def _target(self, text: str, position: int) -> tuple[int, str | None]:
        """The number that a reference gives, or the name to look up at the end."""
        if not re.fullmatch("[-+]?[0-9]+", text):
            return 0, self._name(text, position)
        size = self.count(text.lstrip("+-"), _MAX_COUNT, position)
        number = {"-": self.group_count + 1 - size, "+": self.group_count + size}.get(text[0], size)
        if not size or number <= 0:
            raise self.error("reference to a group that does not exist", position)
        return number, None

    def _resolve(self, reference: Backreference | Conditional, name: str | None) -> None:
        numbers = [reference.number] if name is None else self._numbers_by_name.get(name, [])
        if not numbers or numbers[0] > self._highest_group:
            raise self.error("reference to a group that does not exist", reference.position)
        if len(numbers) > 1:
            raise self.unsupported(
                "reference to a name that several groups have", reference.position
            )
        reference.number = numbers[0]

    def _backreference(self, target: str, position: int) -> Node:
        number, name = self._target(target, position)
        fold = None if self.folding is None else self.folding.variants
        reference = Backreference(number, position, fold)
        self._references.append((reference, name))
        return reference

    def on_REFERENCE(self, text: str, position: int) -> Node:
        if text[1] == "g":
            return self._backreference(text[2:].strip("{} \t"), position)
        name = text[4:-1] if text[0] == "(" else text[3:-1]
        name = name.strip(" \t") if text[2] == "{" else name
        return self._backreference(self._name(name, position), position)

    def on_CONDITION_OPEN(self, text: str, position: int) -> tuple[Opening, int, str | None]:
        target = text[3:-1]
        if target[:1] + target[-1:] in ("<>", "''"):
            target = self._name(target[1:-1], position)
        return self.open_group(text, position), *self._target(target, position)

    def on_ASSERTION_CONDITION_OPEN(self, text: str, position: int) -> Opening:
        return self.open_group(text, position)

    def _yes_and_no(self, opening: Opening, branches: list[Node]) -> list[Node]:
        if any(outer.text in _LOOKS[2:] for outer in self.openings):
            why = "PCRE2 takes a missing branch to be as long as the other"
            self._caveats.append(Caveat("conditional in a lookbehind", opening.position, why))
        if len(branches) > 2:
            raise self.error("a conditional has at most two branches", opening.position)
        return [*branches, nodes.EMPTY][:2]

    def on_conditional(
        self, condition: tuple[Opening, int, str | None], branches: list[Node], _close: Opening
    ) -> Node:
        opening, number, name = condition
        yes, no = self._yes_and_no(opening, branches)
        conditional = Conditional(number, yes, no, opening.position)
        self._references.append((conditional, name))
        return conditional

    def on_conditional_on_assertion(
        self, opening: Opening, look: Node, branches: list[Node], _close: Opening
    ) -> Node:
        if not isinstance(look, Look):
            raise self.error("expected an assertion as the condition", opening.position)
        yes, no = self._yes_and_no(opening, branches)
        # The body appears twice below, so a condition inside it would double it again.
        inside = nodes.postorder(look)
        self.budget.tick(len(inside))
        if not self._doubled.isdisjoint(inside):
            raise self.unsupported("a conditional inside a condition", opening.position)
        holds, fails = (
            Look(look.children[0], look.behind, negative, position=look.position)
            for negative in (False, True)
        )
        yes, no = (no, yes) if look.negative else (yes, no)
        self._doubled.add(holds)
        return Sequence(Choice(Sequence(holds, yes), Sequence(fails, no)))
