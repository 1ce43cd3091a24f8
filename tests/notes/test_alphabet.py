"""An alphabet that may not be the intended one gets a note that says what to do."""

import pytest

import regex_equiv as rx

IS = "the alphabet is the characters "
LACKS = (
    "the alphabet lacks {}, so the parts of a pattern that need {} were not compared; "
    "{} if they matter"
)


@pytest.mark.parametrize(
    ("pattern", "alphabet", "text"),
    [
        ("a", "", "the alphabet is empty, so only the empty string was compared; leave it out"),
        ("a", "hex", IS + "[ehx], not a name; list each character, or use --ascii (rx.ASCII)"),
        ("a", "a-c", IS + r"[\-ac]: it has no ranges or escapes; list each character"),
        (
            "a",
            "a,c",
            IS + "[,ac], brackets and separators included; list only the letters, as in ab",
        ),
        ("ab", "a", LACKS.format("[b]", "it", "add to it")),
        ("a|bd", "a", LACKS.format("[bd]", "them", "add to it")),
        ("é", rx.ASCII, LACKS.format("[é]", "it", "drop --ascii")),
        ("[b-e]", "a", LACKS.format("[b-e]", "them", "add to it")),
        ("[b-f]", "a", None),
        ("[ab]", "a", None),
        ("a", "ab", None),
        ("ab", rx.ASCII | rx.CharSet.between(0x100, 0xFFF), None),
        (rx.parse(r"\ud83d\ude00+", dialect="javascript"), "😀", None),
        (rx.parse(r"\bx", dialect="java"), rx.ASCII, None),
        ("(?!é).", rx.ASCII, LACKS.format("[é]", "it", "drop --ascii")),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_the_note_describes_the_alphabet(pattern, alphabet, text):
    notes = rx.compare(pattern, "", alphabet=alphabet).notes
    assert [n.text for n in notes if n.kind == "outside-alphabet"] == ([text] if text else [])


def test_the_letters_of_an_automaton_count_too():
    notes = rx.compare(rx.to_dfa("a|bb", alphabet="ab"), "a", alphabet="a").notes
    assert [note.text for note in notes] == [LACKS.format("[b]", "it", "add to it")]
