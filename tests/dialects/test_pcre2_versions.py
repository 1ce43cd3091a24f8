"""Notes on constructs that other versions and builds of PCRE2 read differently."""

import pytest

import regex_equiv as rx

from .test_pcre2_syntax import words

UNEVEN = "a repeat follows uneven alternatives"
VARYING = "rejects a lookbehind of varying length"
ONE_LETTER = "a match of one letter after a lookahead"
SPACES = "rejects spaces inside the braces"
WORD = r"leaves marks and connectors out of \w"
GREP = "grep -P is UTF without UCP"
IN_LOOKBEHIND = "can misread an assertion inside a lookbehind"
POSSESSIVE = "can misread a group that is repeated possessively"


def version_notes(dialect, pattern, flags="", **options):
    """Return the texts of the notes on engine versions that `pattern` gets."""
    notes = rx.compare(pattern, pattern, dialect=dialect, flags=flags, **options).notes
    return [note.text for note in notes if note.kind == "engine-version"]


@pytest.mark.parametrize(
    ("pattern", "phrase"),
    [
        ("a{,2}", "before 10.43, as in PHP 8.2 and Debian 12, reads {,2} as plain characters"),
        ("a{1," + " " * 20 + "2}", "reads {1," + " " * 17 + " as plain"),
        ("(?aD)", "rejects the options a and r"),
        ("(?i-r:a)", "rejects the options a and r"),
        (f"(?<{'n' * 33}>a)", "before 10.44, as in PHP 8.2 and Debian 12, rejects a group name"),
        (r"(a)\g{ 1}", SPACES),
        (r"\x{41 }", SPACES),
        (r"[\k]", r"rejects \k in a class"),
        (r"(?i)\p{Lt}", "apart under the flag i"),
        (r"\p{Kawi}", "can reject the property Kawi;"),
        (r"\p{sc=Kawi}", "can reject the property sc=Kawi;"),
        (r"\p{" + "_" * 50 + "^L}", f"can reject the property {'_' * 40};"),
        (r"(*UTF)(*UCP)\w", WORD),
        ("(*UTF)(*UCP)[[:word:]]", WORD),
        ("(*UTF)(*UCP)[[:xdigit:]]", "keeps [:xdigit:] to ASCII"),
        (r"[\p{Any}\pL]", r"PCRE2 10.45 to 10.47 drop \p{Any}"),
        ("(a)(?1)", "PCRE2's JIT, which PHP uses, can misread a call of a group"),
        ("(a)++", POSSESSIVE),
        ("(?:ab){0,2}+", POSSESSIVE),
        ("(?<=a?)", VARYING),
        ("(?<=(?:a|bc))", VARYING),
        ("(?<=a|b(?:){1,2})", VARYING),
        ("(?<=(?:a?){0})", VARYING),
        ("(?=a)a+", ONE_LETTER),
        ("(?=a)a{1,2}", ONE_LETTER),
        ("(*pla:ab)b?a", ONE_LETTER),
        ("(*UTF)(?=[θϑΘϴ]).+", ONE_LETTER),
        ("(?:ab|a)b+", UNEVEN),
        ("(?:a|ab)[bc]*", UNEVEN),
        ("(?:c|ab|a)b+", UNEVEN),
        ("(?:ab|a)c{2}b+", UNEVEN),
        ("(?:[ab]c|a)b+", UNEVEN),
        ("(?:a[bc]|d)b+", UNEVEN),
        ("(ab|a)c(?:d|e)b+", UNEVEN),
        ("(?:ab|a)(?:c*|b+)", UNEVEN),
        ("(?:ab|a)(?:c?|b+)", UNEVEN),
        ("(?:ab|a)(?:b+){2}", UNEVEN),
        ("c|(?:d|(?:ab|a)b+)", UNEVEN),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_construct_that_other_versions_read_differently_gets_one_note(pattern, phrase):
    (note,) = version_notes("pcre2", pattern)
    assert phrase in note


@pytest.mark.parametrize(
    "pattern",
    [
        *words(r"""
            a{1,2}b+ (?i-s)a (a)\g{1} \x{41} [\g\b] \p{Lu} (?i)\pL \p{^Greek} (*UCP)\w
            (*UTF)\w (*UTF)(*UCP)\d (*UTF)(*UCP)[[:alpha:]] [\p{Any}a] [\pL\pN] [a]
            (a)\1 a++ (a)?+ (a)+ (?<=a{2}|b) (?<=(?:a|b)) (?<=(?=a?)b) (?<=(?(DEFINE)a?))
            (?=a)a* (?=[a-e]).+ a+(?=b) (?<=a)a+(?=b) (?!a)b+(?=b) (?=.a).+
            (?:ab|c)b+ (?:[ab]|c)b+ b+(?:ab|a) (?:ab|a)(?:bc)+ (?:ab|a)c?b+ (?:ab|a)b{2}
            (?:(?:ab|a)b+)? (?:(?:ab|a)|b+) (?:ab|a)|b+ (?:a|b)c+ (?>(?:ab|a)b+)
        """),
        f"(?<{'n' * 32}>a)",
    ],
)
def test_a_construct_that_all_versions_read_alike_gets_no_note(pattern):
    assert version_notes("pcre2", pattern) == []


@pytest.mark.parametrize(
    ("pattern", "flags", "options", "phrase", "is_noted"),
    [
        (r"\d", "u", {}, GREP, True),
        (r"\d", "u", {"alphabet": rx.ASCII}, GREP, False),
        (r"(*UCP)\d", "u", {}, GREP, False),
        (r"\h", "u", {}, GREP, False),
        (r"\w", "u", {"alphabet": "a_é"}, WORD, False),
        (r"\w", "u", {"alphabet": "a‿"}, WORD, True),
        ("[[:xdigit:]]", "u", {"alphabet": "aé"}, "to ASCII", False),
        ("a", "xx", {}, "PHP has no modifier xx", True),
        ("a", "x", {}, "PHP has no modifier xx", False),
        ("(?<=a?(?=b))", "", {}, IN_LOOKBEHIND, True),
    ],
)
def test_a_note_depends_on_the_flags_and_the_alphabet(pattern, flags, options, phrase, is_noted):
    notes = version_notes("pcre2", pattern, flags, **options)
    assert any(phrase in note for note in notes) == is_noted


# U+1E4D0 is a letter of Nag Mundari, which came with Unicode 15.
@pytest.mark.parametrize("pattern", [r"\pL", "[[:alpha:]]"])
@pytest.mark.parametrize(("letter", "is_noted"), [("\U0001e4d0", True), ("λ", False)], ids=ascii)
def test_a_counterexample_with_a_newer_character_gets_a_note(pattern, letter, is_noted):
    other = f"(?!{letter})[λ\U0001e4d0]"
    result = rx.compare(pattern, other, dialect="pcre2", flags="u", alphabet="λ\U0001e4d0")
    assert result.counterexample == letter
    assert any("other Unicode properties" in note.text for note in result.notes) == is_noted
