"""The parsers that translate grammar/posix_ere.lark and grammar/posix_bre.lark into a tree."""

import re
from typing import Any, ClassVar

from ...charset import ALL_CHARS, ASCII, SURROGATES, CharSet
from ...charset.ascii_classes import NEWLINE
from ...errors import PatternError, UsageError
from ...parsing.arguments import flag_letters, require_text
from ...parsing.basic_syntax import TOKEN
from ...parsing.grouping import GroupingParser, Opening, Quantifier
from ...parsing.pattern_parser import choice
from ...runtime.budget import Budget
from ...syntax import nodes
from ...syntax.nodes import Backreference, Chars, Group, Look, Node, Repeat, Sequence
from ...syntax.pattern import ConditionalNote, Pattern, Preference, Quirk, Restart
from ...syntax.tree_facts import Widths
from ...text import escape
from .brackets import bracket_chars, folding, named_class
from .faults import Faults

# This is glibc's RE_DUP_MAX.
_MAX_COUNT = 32_767
_INPUT_CHARS = ~(SURROGATES | CharSet.of("\0"))
_SED_LETTERS = dict(zip("afnrtv", "\a\f\n\r\t\v", strict=True))
_SED_BASES = {"d": 10, "o": 8, "x": 16}
_SED_ESCAPE = r"(?s)\\(?:[afnrtv]|d[0-9]{0,3}|o[0-7]{0,3}|x[0-9a-fA-F]{0,2}|c.|\\)"
# glibc reads a second or an escaped comma as part of a count, and grep's own matcher does not.
_AMBIGUOUS_COUNT = r"\{[0-9]*(?:,[0-9]*,|(?:,[0-9]*)?\\[,0])"
_OLD_CYRILLIC = CharSet.between(0x1C80, 0x1C88)
_WHICH_TOOL = "give the flag G for grep's reading, or S for sed's"
_LINE_BREAK = ConditionalNote(
    "line-break",
    "a line has no newline, unless you use -z or sed's N",
    NEWLINE,
    needs_counterexample=True,
)
_CYRILLIC_CASES = ConditionalNote(
    "engine-version",
    "grep 3.8 does not take U+1C80 to U+1C88 for cases of other letters; sed does",
    _OLD_CYRILLIC,
    needs_counterexample=True,
)
_EMPTY_MATCHES_IN_SED = ConditionalNote(
    "engine-version",
    "sed 4.9 can also find empty matches between the bytes of a character",
    ~ASCII,
    modes=("finditer",),
)
_EMPTY_MATCHES_IN_GREP = ConditionalNote(
    "empty-matches",
    "empty matches were compared too, as sed's s///g uses them; grep -o does not print them",
    needs_counterexample=True,
    modes=("finditer",),
)


class PosixParser(GroupingParser):
    """The base of the parsers for basic and extended syntax.

    The flags are i, and G or S to say whether grep or sed is meant where the two differ.
    """

    dialect: ClassVar[str]
    max_count = _MAX_COUNT

    def __init__(self, source: str | bytes, flags: str | int, budget: Budget) -> None:
        super().__init__(require_text(source, self.dialect), budget)
        self._letters = flag_letters(flags, "iGS", self.dialect)
        if "GS" in self._letters:
            raise UsageError("give only one of the flags G, for grep, and S, for sed")
        self.require_utf8()
        self.folding = folding() if "i" in self._letters else None
        self._quirks: list[Quirk] = []
        self._anchors: dict[Node, int] = {}
        self._anchor_end = -1
        self._branch_start = 0
        # A backreference may name a group that has closed, unless the group is in another
        # alternative. For the pattern and each open group, `_closed_by_level` holds the groups that
        # had closed before it opened, and those that closed in its earlier alternatives.
        self._closed: set[int] = set()
        self._closed_by_level: list[tuple[set[int], set[int]]] = [(set(), set())]

    def pattern(self) -> Pattern:
        """Parse the text and return its Pattern, with all quirks and notes."""
        if "\0" in self.text:
            raise self.unsupported("a NUL in a pattern", self.text.index("\0"))
        if "\n" in self.text and "S" not in self._letters:
            why = "to grep it separates patterns; give the flag S if sed is meant"
            raise self.unsupported("a newline in a pattern", self.text.index("\n"), why)
        tree = choice(self.read())
        widths = Widths(self.budget)
        may_be_empty = not widths.of(tree)[0]
        conditions = {
            _LINE_BREAK: True,
            _CYRILLIC_CASES: self.folding is not None,
            _EMPTY_MATCHES_IN_SED: may_be_empty and "G" not in self._letters,
            _EMPTY_MATCHES_IN_GREP: may_be_empty and "S" not in self._letters,
        }
        self.conditional_notes |= {note: None for note, applies in conditions.items() if applies}
        return Pattern(
            self.dialect,
            self.source,
            tree,
            flags=self._letters,
            group_count=self.group_count,
            universe=_INPUT_CHARS,
            preference=Preference.LONGEST,
            restart=Restart.ADVANCE_AND_SKIP_ADJACENT,
            quirks=(*self._quirks, *Faults(tree, self._anchors, widths, self.text).quirks()),
            conditional_notes=self.conditional_notes,
        )

    def unexpected(self, position: int) -> PatternError:
        """Return the error for text that the grammar does not allow at `position`."""
        if self.text.startswith("[", position):
            return self.error("unterminated bracket expression", position)
        return super().unexpected(position)

    def only_in_grep(self, construct: str, position: int) -> None:
        """Handle a construct that grep accepts and sed rejects.

        Raise PatternError under the flag S, and add a note if neither G nor S is given.
        """
        if "S" in self._letters:
            raise self.error(f"sed rejects {construct}", position)
        if "G" not in self._letters:
            self.add_note("engine-version", f"sed rejects {construct}; grep's reading was taken")

    # Characters

    def on_LITERALS(self, text: str, _position: int) -> list[Node]:
        return self.letters(text)

    def on_DOT(self, _text: str, _position: int) -> Node:
        return Chars(ALL_CHARS)

    def on_BRACKET(self, text: str, position: int) -> Node:
        escapes = [
            sed_escape for sed_escape in re.findall(_SED_ESCAPE, text) if sed_escape != "\\\\"
        ]
        if shorthand := re.search(r"\\[wsdWSD]", text.replace("\\\\", "")):
            advice = "for a class write [:digit:], [:alnum:] or [:space:]"
            self.add_note("notation", f"{shorthand[0]} in brackets is not a class; {advice}")
        if escapes and "S" in self._letters:
            text = re.sub(
                _SED_ESCAPE,
                lambda sed_escape: self._expand_sed_escape(sed_escape[0], position),
                text,
            )
        elif escapes and "G" not in self._letters:
            self.add_note(
                "engine-version",
                f"{escape(escapes[0])} in brackets was read as grep does, with a literal "
                "backslash; sed reads it differently, which the flag S follows",
            )
        return self.chars(bracket_chars(text, position, self.folding is not None, self))

    def _expand_sed_escape(self, text: str, position: int) -> str:
        """Return the text that sed substitutes for the escape `text` before it parses a pattern.

        Raise Unsupported for `\\c`, and for a code that gives NUL, a non-ASCII character or a
        character that may be syntax.
        """
        if text[1] in _SED_LETTERS or text == "\\\\":
            return _SED_LETTERS.get(text[1], text)
        if text[1:] in _SED_BASES:
            # Without digits, only the backslash is dropped.
            return text[1]
        char = chr(int(text[2:], _SED_BASES[text[1]])) if text[1] in _SED_BASES else "\0"
        if not ("\0" < char < "\x80") or char in "\\^$.*+?()[]{}|-:=,":
            raise self.unsupported(f"sed's {escape(text)}", position, "write the character itself")
        return char

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        letter = text[1]
        if letter in "123456789":
            if int(letter) not in self._closed:
                reason = "bad reference (its group must close earlier, in the same alternative)"
                raise self.error(reason, position)
            return Backreference(
                int(letter), position, self.folding.variants if self.folding else None
            )
        if letter in "wWsS":
            chars = _word_chars() if letter in "wW" else named_class("space")
            return self.chars(chars if letter.islower() else ~chars)
        if letter in "afnrtvc" or len(text) > 2:
            if "S" in self._letters:
                return self.letters(self._expand_sed_escape(text, position))
            if "G" not in self._letters:
                why = f"it is an escape to sed, and plain letters to grep; {_WHICH_TOOL}"
                self._quirks.append(Quirk(text, position, why))
        if self.folding is not None and self.folding.canonical(letter) != letter:
            why = "the result depends on the tool and the rest of the pattern; drop the backslash"
            self._quirks.append(Quirk(f"{text} under i", position, why))
        if letter in "dDAZzhpP":
            self.add_note(
                "notation", f"{text[:2]} is the letter {letter}; for grep -P use the dialect pcre2"
            )
        return self.letters(text[1:])

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text in ("\\b", "\\B"):
            condition = nodes.word_boundary(_word_chars(), text == "\\B")
        elif text in ("\\<", "\\>"):
            letter, is_start = Chars(_word_chars()), text == "\\<"
            condition = Sequence(Look(letter, True, is_start), Look(letter, False, not is_start))
        else:
            condition = nodes.TEXT_START if text in ("^", "\\`") else nodes.TEXT_END
        self._anchors[anchor := Sequence(condition)] = position
        self._anchor_end = position + len(text)
        return anchor

    # Groups and repeats

    def on_OPEN(self, text: str, position: int) -> Opening:
        self._branch_start = position + len(text)
        self._closed_by_level.append((set(self._closed), set()))
        return self.open_group(text, position, captures=True)

    def on_BAR(self, text: str, position: int) -> None:
        self._branch_start = position + len(text)
        before, in_branches = self._closed_by_level[-1]
        in_branches |= self._closed
        self._closed = set(before)

    def on_CLOSE(self, text: str, position: int) -> Opening:
        opening = super().on_CLOSE(text, position)
        self._closed |= self._closed_by_level.pop()[1] | {min(opening.number, 10)}
        return opening

    def on_group(self, opening: Opening, branches: list[Node], _close: Opening) -> Node:
        return Group(choice(branches), opening.number)

    def on_QUANTIFIER(self, text: str, position: int) -> Quantifier:
        plain = text.replace("\\", "")
        if plain == "{}" or plain.count(",") > 1:
            raise self.error("expected a count such as {2,5}", position)
        return super().on_QUANTIFIER(plain, position)

    def on_next_repeat(  # type: ignore[override]
        self, items: list[Node], atom: Node | list[Node], quantifiers: list[Quantifier]
    ) -> list[Node]:
        self.on_next_item(items, atom)
        for least, most, _, position, _ in quantifiers:
            self.enter(position)
            items.append(Repeat(items.pop(), least, most))
        del self.open_positions[-len(quantifiers) :]
        return items

    def reject_after_anchor(self, position: int) -> None:
        """Raise Unsupported if the quantifier at `position` directly follows an anchor."""
        if position == self._anchor_end:
            why = "grep's two matchers, and sed, each read it in their own way"
            raise self.unsupported("a quantifier after an anchor", position, why)


def _word_chars() -> CharSet:
    return named_class("alnum") | CharSet.of("_")


class ExtendedParser(PosixParser):
    """The parser for extended regular expressions (`grep -E`, `sed -E`)."""

    grammar, dialect = "posix_ere", "posix-ere"

    def read(self) -> Any:
        """Parse the text, after replacing each `)` that closes no group with a NUL.

        The grammar reads the NUL as a literal, and `on_LITERALS` turns it back into `)`.
        """
        depth = 0

        def mask_unmatched(token: re.Match[str]) -> str:
            nonlocal depth
            if token[0] == ")" and not depth:
                return "\0"
            depth += (token[0] == "(") - (token[0] == ")")
            return token[0]

        self.text = re.sub(TOKEN, mask_unmatched, self.text) if ")" in self.text else self.text
        return super().read()

    def on_LITERALS(self, text: str, position: int) -> list[Node]:
        if text == "\0":
            self.only_in_grep("a ) that closes no group", position)
            text = ")"
            why = "grep -x puts the pattern in parentheses, and this ) closes them; write \\)"
            self._quirks.append(Quirk("lone )", position, why, modes=("fullmatch",)))
        if text == "{":
            if position == self._branch_start:
                # glibc drops a brace at the start of a branch. grep uses glibc to find all spans,
                # and
                # also to decide whether a line matches unless the pattern is very plain.
                affects = "spans" if re.fullmatch(r"[ -'*-Z_-~]*", self.text) else "strings"
                why = "grep's two matchers differ on it; write \\{"
                self._quirks.append(Quirk("{ that begins a branch", position, why, affects))
            elif re.compile(_AMBIGUOUS_COUNT).match(self.text, position):
                raise self.unsupported("an unfinished count", position, "write \\{ for a brace")
            self.reject_after_anchor(position)
            self.only_in_grep("a { that begins no count", position)
        return super().on_LITERALS(text, position)

    def on_STRAY_QUANTIFIER(self, text: str, position: int) -> list[Node]:
        self.only_in_grep(f"{text[:20]} with nothing to repeat", position)
        self.reject_after_anchor(position)
        if text[0] == "{" or self.text.startswith(")", position + 1):
            raise self.unsupported("a quantifier with nothing to repeat", position)
        self.add_note(
            "notation", f"{text} has nothing to repeat, and is ignored; .* matches any text"
        )
        self._branch_start = position + len(text)
        return []


class BasicParser(PosixParser):
    """The parser for basic regular expressions (`grep` and `sed` without -E)."""

    grammar, dialect = "posix_bre", "posix-bre"

    def on_LITERALS(self, text: str, position: int) -> list[Node]:
        if text == "$" and self.text.startswith((")", "|"), position + 1):
            why = "grep may take it for an anchor"
            self._quirks.append(Quirk("$ before ) or |", position, why))
        return super().on_LITERALS(text, position)

    def on_ESCAPE(self, text: str, position: int) -> Node | list[Node]:
        if text == "\\)":
            raise self.error("unbalanced parenthesis", position)
        return super().on_ESCAPE(text, position)

    def on_ANCHOR(self, text: str, position: int) -> Node:
        if text == "^" and position != self._branch_start:
            raise self.unsupported("^ after a backslash and ( or |", position, "write \\^")
        anchor = super().on_ANCHOR(text, position)
        if text == "^":
            self._anchor_end, self._branch_start = -1, position + 1
        return anchor

    def on_STRAY_QUANTIFIER(self, text: str, position: int) -> list[Node]:
        self.reject_after_anchor(position)
        if text == "\\{":
            if position != self._branch_start:
                raise self.error("expected a count such as \\{2,5\\}", position)
            self.only_in_grep("\\{ with nothing to repeat", position)
        return self.letters(text[-1])

    def on_next_repeat(  # type: ignore[override]
        self, items: list[Node], atom: Node | list[Node], quantifiers: list[Quantifier]
    ) -> list[Node]:
        for later in quantifiers[1:]:
            if self.text.startswith(("*", "\\{"), later.position):
                self.only_in_grep("* or a count after another quantifier", later.position)
        return super().on_next_repeat(items, atom, quantifiers)
