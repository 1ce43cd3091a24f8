"""A term is printed with the right operators and no needless parentheses, as a pattern or label."""

import pytest

import regex_equiv as rx

from .building import lowered, text_of


@pytest.mark.parametrize(
    ("pattern", "python", "textbook"),
    [
        ("a*b+", "a*b+", "a*b^+"),
        ("a{2}", "a{2}", "a^{2}"),
        ("a{2,}", "a{2,}", "(a^{2}a*)"),
        ("a{0,2}", "a{0,2}", "(ε+a)^{2}"),
        ("a{1,3}", "a{1,3}", "(a(ε+a)^{2})"),
        ("a{2,5}", "a{2,5}", "(a^{2}(ε+a)^{3})"),
        ("cd|ab|e*", "ab|cd|e*", "ab+cd+e*"),
        ("(?:ab|cd)e", "(?:ab|cd)e", "(ab+cd)e"),
        ("(?:ab|cd|)e", "(?:ab|cd)?e", "(ab+cd+ε)e"),
        ("[ab]|cd", "[ab]|cd", "a+b+cd"),
        ("[ab]*", "[ab]*", "(a+b)*"),
        ("(?:a{2})*", "(?:a{2})*", "(a^{2})*"),
        ("(?:a{2})?", "(?:a{2})?", "a^{2}+ε"),
        (r"\+", r"\+", r"\+"),
        ("\N{FULLWIDTH PLUS SIGN}", "\N{FULLWIDTH PLUS SIGN}", "\\\N{FULLWIDTH PLUS SIGN}"),
    ],
    ids=ascii,
)
def test_a_term_as_a_pattern(pattern, python, textbook):
    builder, term = lowered(pattern)
    assert (text_of(builder, term), text_of(builder, term, "textbook")) == (python, textbook)


@pytest.mark.parametrize(
    ("pattern", "options", "label"),
    [
        ("", {}, "ε"),
        ("(?=ab|cd)", {}, "(?=(ab|cd))"),
        ("(?!abc)", {}, "(?!abc)"),
        (r"(?!\Z)", {}, r"(?!\Z)"),
        ("(?<=ab|cd)", {}, "(?<=ab|cd)"),
        ("cd|ab|cde", {"same": "spans"}, "cd|ab|cde"),
        ("(?:cd|ab)e*f+?", {"same": "spans"}, "(cd|ab)e*f+?"),
        ("(a)", {"same": "groups"}, "⟨tag 2⟩a⟨tag 3⟩"),
        ("(ab|cd)&e*", {"dialect": "brics"}, "(ab|cd)&e*"),
        ("(a*&b*)c", {"dialect": "brics"}, "(a*&b*)c"),
        ("~(a*)~b", {"dialect": "brics"}, "~(a*)~b"),
    ],
    ids=ascii,
)
def test_a_term_as_a_label(pattern, options, label):
    assert text_of(*lowered(pattern, **options), width=40) == label


@pytest.mark.parametrize(
    ("pattern", "label"),
    [
        ("abcde", "abcde"),
        ("abcdef", "abcde..."),
        ("(?:abcdef)*", "(abcd..."),
        ("ab|cd|ef", "ab|cd..."),
        ("(?=abcdefgh)", "(?=ab..."),
    ],
)
def test_a_label_is_cut_only_if_it_is_longer_than_the_width(pattern, label):
    assert text_of(*lowered(pattern), width=5) == label


def letters(count):
    return [chr(0x4E00 + offset) for offset in range(count)]


@pytest.mark.parametrize("width", [None, 300])
def test_textbook_notation_lists_up_to_128_letters(width):
    builder, term = lowered(f"[{''.join(letters(128))}]")
    assert text_of(builder, term, "textbook", width) == "+".join(letters(128))


@pytest.mark.parametrize(
    "pattern", [f"[{''.join(letters(129))}]", r"[\na]"], ids=["129", "newline"]
)
def test_a_set_that_textbook_notation_refuses_is_labelled_as_in_python(pattern):
    builder, term = lowered(pattern)
    assert text_of(builder, term, "textbook", 300) == text_of(builder, term)
    with pytest.raises(rx.Unsupported, match="large or unprintable"):
        text_of(builder, term, "textbook")


def test_a_label_shows_closed_groups_before_open_ones():
    labels = rx.to_nfa(r"(ab)(cd)\1\2").labels
    assert labels[3] == "⟨captured 'ab' 'c'⟩d⟨close 2⟩⟨again 1⟩⟨again 2⟩"


def test_a_textbook_label_escapes_the_textbook_operators():
    assert text_of(*lowered("@"), "textbook", 40) == r"\@"


def test_a_label_shows_a_position_that_no_letter_of_the_alphabet_fills():
    python, textbook = (
        rx.to_nfa("ab", construction="glushkov", dialect=dialect, alphabet="a").labels[0]
        for dialect in ("python", "textbook")
    )
    assert textbook == python != "a"
