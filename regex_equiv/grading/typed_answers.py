"""Read an answer as students type it: with quotes, labels, punctuation or other signs.

A character is *foreign* if it is not in the model's alphabet. Only text with a foreign character is
removed or replaced, so an answer that is written in the model's own letters is never changed.
"""

import re
from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

from ..charset import NO_CHARS, CharSet
from ..charset.lookalikes import MEANINGS, SIGNS_OR_LETTERS
from ..charset.notation import class_text
from ..dialects import DIALECTS
from ..errors import UsageError
from ..notes.alphabet import missing_letters
from ..options import Options
from ..results import Note
from ..syntax.nodes import Chars, GivenAutomaton, Literal
from ..syntax.pattern import Pattern
from ..text import as_text, shorten
from .answers import no_answer
from .html_text import ENTITY, TAG, text_of_html

# Longer text was not typed. It is graded as it is.
_MAX_TYPED_LENGTH = 20_000
_MAX_DECORATIONS = 10
_MAX_LOST_ZEROS = 8
_MAX_LINES_TRIED = 10
_NOT_ANSWERED = re.compile(r"(?i)[-–—]{1,3}|n/a|\(?no answer\)?|not answered")
_ROUNDED_NUMBER = re.compile(r"[0-9](?:\.[0-9]+)?E\+[0-9]{2}")
_LABEL_WORD = (
    r"(?:answer|ans|solution|sol|regexp?|regular|expression|expr|pattern|result|language|question"
    r"|my|the|final|re|ex|[a-z]_?[0-9₀-₉]{0,2}|[0-9]{1,2}|L\(\w{1,2}\))(?![a-z])"
)
# Each decoration has a description, and a regex in which … or the group `rest` is the expression.
_DECORATIONS = [
    ("the backticks", r"```(?:[a-z]*\r?\n)?…```"),
    ("the backticks", "`…`"),
    ("the quotes", r'r?["“”„«]…["“”»]'),
    ("the quotes", r"r?['‘’‚´]…['‘’´]"),
    ("the label", rf"(?i:(?:{_LABEL_WORD}[. ]{{0,2}}){{0,4}}?)(?::=|[:=→]|->| is )…"),
]
_TEXTBOOK_DECORATIONS = [
    ("the punctuation at the end", "…(?<![.\\\\])[;.,]"),
    ("the math delimiters", r"\$\$…\$\$"),
    ("the math delimiters", r"\$(?!\s*[+|∪*])…\$"),
    ("the math delimiters", r"\\[(\[]…\\[)\]]"),
    ("the slashes", "/…/"),
    ("the marks for bold text", r"\*\*…\*\*"),
    ("the apostrophe", "'(?P<rest>[^']+)"),
    ("the name of the language", r"L(?P<rest>\(.+\))"),
]
# Other ways to write a symbol of the textbook dialect. A LaTeX command is matched only to skip it.
# A sign for the empty string or set counts only between operators, since `!` may also mean "not".
_SIGN = re.compile(
    r"[\\@][a-zA-Z_]+|\\.|(?i:epsilon|lambda|\beps\b|(?<=\s)(?:or|union|v)(?=\s))"
    r"|(?<![c-zC-Z])[uU](?![c-zC-Z])"
    rf"|(?<![^\s(+|∪uU])[{''.join(SIGNS_OR_LETTERS)}](?=\s*(?:$|[)+|∪uU]))"
)
_WORD_SIGNS = {"\\*": "*", **dict.fromkeys(("epsilon", "eps", "lambda"), "ε")}
_WORD_SIGNS |= dict.fromkeys(("u", "v", "or", "union"), "+")
_SIGN_MEANINGS = {**MEANINGS, "*": "the star"}
_ITALICS = re.compile("</?(?:em|i)>")
_TYPOGRAPHIC = str.maketrans("“”‘’–—−\xa0", "\"\"''--- ")
_CODE = re.compile(r"""/(?P<in_slashes>.+)/[dg]*|[\w. ]+\(r?(["'])(?P<in_call>.+)\2\);?""")
# What may be in a programmer's answer without being a part of the pattern. Each regex is replaced
# by its first group, and the condition describes that change.
_EXTRAS = [
    (r"(?m)()(?:(?<=\S)\s++(?:#|//|/\*|--|<-|; |% |\(\w+ )|#\s).*", "its comment is left out"),
    (r"\\([][*_\\])", "its Markdown escapes are left out"),
    (r"\\([^\w\s.])", "the backslashes before its punctuation are left out"),
    (r"""^r?["'`](.+)["'`]$""", "its quotes are left out"),
    (r"()[\xad\u200b-\u200f\u2060\ufeff]", "its invisible characters are left out"),
    (r"(\\.|\[[^][]*\])|\s", "the spaces between its parts are left out"),
    (r"()\s", "all its spaces are left out"),
]
# These letters are taken for letters even if the model does not use them all.
_USUAL_ALPHABETS = (CharSet.of("01"), CharSet.of("abcd"))


class Reading(NamedTuple):
    """The text that is graded, and a note if it is not the text that was typed."""

    text: str
    notes: tuple[Note, ...] = ()


class _Decorated(NamedTuple):
    description: str
    rest: str
    is_certain: bool


def _letters_of(pattern: Pattern) -> CharSet:
    """Return the characters that occur in the literals, classes or edges of `pattern`."""
    letters = NO_CHARS
    for node in pattern.nodes:
        if isinstance(node, Literal):
            letters |= CharSet.of(node.text)
        elif isinstance(node, Chars | GivenAutomaton):
            letters = reduce(or_, [node.chars] if isinstance(node, Chars) else node.labels, letters)
    return letters


def _readings_as_code(typed: str, text: str) -> Iterator[tuple[str, str]]:
    """Yield the other readings of an answer in a programming dialect, each with its condition."""
    readings = {
        text.strip().rstrip(";."): "the punctuation at its end is left out",
        text.strip(): "the spaces around it are left out",
        text.replace("\\\\", "\\"): "its backslashes are doubled, as in a string",
        typed.translate(_TYPOGRAPHIC): "its quotes and dashes are plain ones",
    }
    if code := _CODE.fullmatch(text.strip()):
        readings[code["in_slashes"] or code["in_call"]] = "only the pattern in the code counts"
    readings = _readings_without_extras(text) | readings
    return (item for item in readings.items() if item[0] != text)


def _readings_without_extras(text: str) -> dict[str, str]:
    """Return `text` without each combination of `_EXTRAS`, each reading with its condition."""
    readings: dict[str, list[str]] = {text: []}
    for regex, condition in _EXTRAS:
        for reading, conditions in list(readings.items()):
            readings.setdefault(re.sub(regex, r"\1", reading), [*conditions, condition])
    return {reading: " and ".join(conditions) for reading, conditions in readings.items()}


class AnswerReader:
    """Reads typed answers to the question that has the given model."""

    def __init__(self, model: Pattern, options: Options) -> None:
        self._dialect = options.dialect
        self._is_textbook = DIALECTS[options.dialect].is_mathematical
        self._given = options.alphabet_chars
        self._model_letters = _letters_of(model)
        self._alphabet = self._model_letters if self._given is None else self._given
        # A programmer's pattern can match any character, so only its own text says what is usual.
        self._own = self._alphabet if self._is_textbook else CharSet.of(as_text(model.source))
        decorations = _DECORATIONS + _TEXTBOOK_DECORATIONS if self._is_textbook else _DECORATIONS
        self._decorations = [
            (description, re.compile(regex.replace("…", "(?P<rest>.+)"), re.DOTALL))
            for description, regex in decorations
        ]
        self._removes_decorations = not options.literal

    def _is_foreign(self, text: str) -> bool:
        return not CharSet.of("".join(text.split())) <= self._own

    def read(self, typed: str) -> Reading:
        """Return what `typed` certainly means. Raise an error if it is no answer at all."""
        if len(typed) > _MAX_TYPED_LENGTH:
            return Reading(typed)
        text, changes = typed, []
        has_tags = TAG.search(text) and self._is_foreign("<")
        if has_tags or (ENTITY.search(text) and self._is_foreign("&")):
            text = text_of_html(text, self._dialect)
            changes.append("without the HTML")
        if not text.strip():
            raise no_answer("it is blank")
        if _NOT_ANSWERED.fullmatch(text.strip()) and self._is_foreign(text):
            raise no_answer(f"it is '{shorten(text.strip())}'")
        if _ROUNDED_NUMBER.fullmatch(text) and self._is_foreign("E"):
            raise UsageError(f"a spreadsheet has turned it into the number {text}")
        for _ in range(_MAX_DECORATIONS if self._removes_decorations else 0):
            certain = (each for each in self._decorations_of(text) if each.is_certain)
            if (found := next(certain, None)) is None:
                break
            text = found.rest
            changes.append(f"without {found.description}")
        if self._is_textbook:
            text = _SIGN.sub(lambda match: self._symbol_for(match[0], changes), text)
        if not changes:
            return Reading(text)
        note = f"'{shorten(typed)}' was read as '{shorten(text)}', "
        return Reading(text, (Note("read-as", note + " and ".join(dict.fromkeys(changes))),))

    def _decorations_of(self, text: str) -> Iterator[_Decorated]:
        """Yield each way to take `text` as a decoration around an expression."""
        text = text.strip()
        for description, regex in self._decorations:
            if (match := regex.fullmatch(text)) and (rest := match["rest"]).strip():
                before, after = text[: match.start("rest")], text[match.end("rest") :]
                # The last character is the one that makes a label or a quote what it is.
                is_certain = self._is_foreign(after[-1:] or before.rstrip()[-1])
                if description == "the label" and self._is_textbook:
                    is_certain &= not before[0].isalnum() or self._is_foreign(before.rstrip(" =:"))
                elif description == "the label":
                    # `x=[0-9]+` is an ordinary pattern.
                    is_certain &= before[-1].isspace() or rest[0].isspace()
                keeps_spaces = description == "the quotes" and not self._is_textbook
                yield _Decorated(description, rest if keeps_spaces else rest.strip(), is_certain)

    def _symbol_for(self, sign: str, changes: list[str]) -> str:
        """Return the symbol that `sign` stands for, or `sign` if it may be meant as letters."""
        symbol = SIGNS_OR_LETTERS.get(sign) or _WORD_SIGNS.get(sign.lower())
        follows_alphabet = len(sign) == 1 and self._given is None and sign.isalpha()
        follows_alphabet = follows_alphabet and chr(ord(sign) - 1) in self._alphabet
        if symbol is None or follows_alphabet or not self._is_foreign(sign.lstrip("\\")):
            return sign
        changes.append(f"with {sign} as {_SIGN_MEANINGS[symbol]}")
        return symbol

    def other_readings(self, typed: str, text: str, is_number: bool) -> Iterator[tuple[str, str]]:
        """Yield what else `typed`, which was read as `text`, may mean, each with a condition."""
        if typed != text:
            yield typed, "all of it is a part of the expression"
        if len(text) > _MAX_TYPED_LENGTH:
            return
        if _ITALICS.search(typed):
            yield text_of_html(_ITALICS.sub("*", typed), self._dialect), "its italics were stars"
        if not self._is_textbook:
            yield from _readings_as_code(typed, text)
        text = text.strip()
        for found in self._decorations_of(text):
            yield found.rest, f"it is read without {found.description}"
        for count in range(1, _MAX_LOST_ZEROS + 1) if is_number else ():
            yield "0" * count + text, "the spreadsheet has dropped leading zeros"
        if 1 < len(lines := list(filter(str.strip, text.splitlines()))) <= _MAX_LINES_TRIED:
            yield from ((line, f"only the line '{shorten(line)}' counts") for line in lines)
        if number := re.match(r"\(?(?:[0-9]{1,2}|[a-z])[.)]", text):
            yield text[number.end() :].strip(), f"'{number[0]}' is the number of the question"
        if self._is_textbook and "+" in text:
            yield re.sub(r"(?<![\^{])\+", "^+", text), "+ means one or more"

    def check_letters(self, answer: Pattern) -> tuple[Note, ...]:
        """Raise UsageError if `answer` has foreign symbols, or return a note if they are letters.

        They are taken for letters if no alphabet was given, and they belong with the model's.
        """
        if self._is_textbook:
            foreign = _letters_of(answer) - self._alphabet
        else:
            foreign = NO_CHARS if self._given is None else missing_letters(self._given, [answer])
        if not (foreign := foreign - self._model_letters):
            return ()
        symbols, alphabet = (
            shorten(class_text(chars)) if chars else "empty" for chars in (foreign, self._alphabet)
        )
        owner = "the model's alphabet" if self._given is None else "the alphabet"
        message = f"it uses {symbols}, but {owner} is {alphabet}; look at this answer yourself"
        is_usual = any(foreign | self._alphabet <= usual for usual in _USUAL_ALPHABETS)
        if self._given is not None or not is_usual:
            raise UsageError(message)
        return (Note("outside-alphabet", message),)
