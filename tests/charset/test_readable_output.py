"""Sets are written as a person would write them, and shown by their most readable members."""

from itertools import islice

import pytest

import regex_equiv as rx
from regex_equiv.charset import ALL_CHARS, NO_CHARS, CharSet
from regex_equiv.charset.alphabet import Alphabet, in_reading_order, most_readable, readability
from regex_equiv.charset.lookalikes import plain
from regex_equiv.charset.notation import chars_text, class_text
from regex_equiv.charset.re_tables import unicode_category
from regex_equiv.runtime.budget import Budget

DIGITS, SPACES, WORD = map(unicode_category, "dsw")


@pytest.mark.parametrize(
    ("text", "chars"),
    [
        ("a", CharSet.of("a")),
        (r"\*", CharSet.of("*")),
        (r"\f", CharSet.of("\f")),
        (r"\x00", CharSet.of("\0")),
        ("[*abdx-z]", CharSet.of("*abdxyz")),
        ("[^a]", ~CharSet.of("a")),
        ("[acegikmoqsuw]", CharSet.of("acegikmoqsuw")),
        ("[^acegikmoqsuw]", ~CharSet.of("acegikmoqsuw")),
        (r"[\s\S]", ALL_CHARS),
        (r"[^\s\S]", NO_CHARS),
        (r"\d", DIGITS),
        (r"\s", SPACES),
        (r"\S", ~SPACES),
        (r"\W", ~WORD),
        (r"[\dx]", DIGITS | CharSet.of("x")),
        (r"[\d\s]", DIGITS | SPACES),
        (r"[^\W_]", WORD - CharSet.of("_")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_set_is_written_in_its_shortest_usual_form(text, chars):
    assert chars_text(chars) == text


def test_a_class_keeps_its_brackets():
    assert [class_text(CharSet.of("a")), class_text(DIGITS)] == ["[a]", r"[\d]"]


def test_characters_rank_from_letters_down_to_surrogates():
    ranked = "az09AZ!~ é中\u0301\n\0\t\ud7ff\ue000\ud800\udfff"
    assert "".join(sorted(set(ranked), key=readability)) == ranked


@pytest.mark.parametrize(
    ("chars", "best"),
    [
        (CharSet.of("\0ba"), "a"),
        (CharSet.of("éü"), "é"),
        (CharSet.of("\0\x80é"), "é"),
        (CharSet.between(0x80, 0xFF), "¡"),
        (CharSet.of("\0\n\x0b"), "\n"),
        (CharSet.of("\x7f\u0301\u0302"), "\u0301"),
        (CharSet.of("\xa0"), "\xa0"),
    ],
    ids=lambda value: ascii(value)[:10],
)
def test_the_most_readable_member_is_found_in_any_range(chars, best):
    assert most_readable(chars) == best


def test_members_are_listed_once_each_with_the_printable_ones_first():
    assert "".join(in_reading_order(CharSet.of("\0\n !1Aab\x80é"))) == "ab1A! é\0\n\x80"
    assert "".join(islice(in_reading_order(~CharSet.of("a")), 2)) == "bc"


def test_an_alphabet_spells_words_with_its_samples():
    alphabet = Alphabet(ALL_CHARS, [CharSet.of("xy\n"), CharSet.of("\n")], "\U0010ffff", Budget())
    assert (alphabet.samples, alphabet.readable) == (["a", "x", "\n", "\U0010ffff"], 2)
    assert alphabet.letter_masks == {"a": 1, "x": 2, "\n": 4, "\U0010ffff": 8}
    assert alphabet.spell([1, 0, 1]) == "xax"
    assert alphabet.chars(0b1110) == CharSet.of("xy\n\U0010ffff")
    assert Alphabet(NO_CHARS, [ALL_CHARS], "a", Budget()).size == 0


def test_the_last_code_points_can_be_letters_of_their_own():
    letters = ["\U0010fffe", "\U0010ffff"]
    assert Alphabet(ALL_CHARS, [], letters, Budget()).samples == ["a", *letters]


def test_the_null_character_can_be_a_counterexample():
    assert rx.compare("a|\0", "a").counterexample == "\0"


@pytest.mark.parametrize(
    ("char", "meant"), [("𝐀", "A"), ("𝟿", "9"), ("！", "!"), ("～", "~"), ("²", "²"), ("￥", "￥")]
)
def test_only_mathematical_and_full_width_forms_are_made_plain(char, meant):
    assert plain(char) == meant
