"""A verdict for grep or sed gets a note if it changes with the locale or the tool."""

import pytest

import regex_equiv as rx

GNU, RANGE, BYTES = "GNU extension", "sorting order", "several bytes"
ERE, BRE = "posix-ere", "posix-bre"


def causes(left, right, **options):
    notes = rx.compare(left, right, **options).notes
    return [cause for note in notes for cause in (GNU, RANGE, BYTES) if cause in note.text]


@pytest.mark.parametrize(
    ("dialect", "left", "right", "expected"),
    [
        (ERE, r"\s", "s", [GNU]),
        (ERE, r"\s|s", "s", [GNU]),
        (ERE, r"\s", "x", []),
        (ERE, r"\.\+", "[.][+]", []),
        (ERE, r"(x)\1", "xx", [GNU]),
        (BRE, r"\(x\)\1", "xx", []),
        (BRE, r"x\+", "xx*", [GNU]),
        (ERE, "[a-b]", "[ab]", [RANGE]),
        (ERE, "x[A-C]", "x[ABC]", [RANGE]),
        (ERE, "[a-cc-e]", "[a-e]", []),
        (ERE, "[a-cd-e]", "[a-e]", [RANGE]),
        (ERE, "[xa-c]", "x|[a-c]", []),
        (ERE, "[a-b]", "a|b|[a-b]", []),
        (ERE, "[0-2]", "[012]", []),
        (ERE, "[!-#]", '[!"#]', [RANGE]),
        (ERE, "[!-#]", "[!#]", [RANGE]),
        (ERE, "[Z-a]", "[Za]", [RANGE]),
        (ERE, "a-c", "a[-]c", []),
        (ERE, "é", "è", []),
        (ERE, "é?", "(é)?", [BYTES]),
        (ERE, "é[[:alpha:]]|éa", "é[[:alpha:]]", []),
        (ERE, "[[:alpha:]]+|ê", "[[:alpha:]]+", [BYTES]),
        (ERE, ".[[:cntrl:]]?|À", ".[[:cntrl:]]?", [BYTES]),
    ],
    ids=ascii,
)
def test_the_note_names_what_would_change_the_verdict(dialect, left, right, expected):
    assert causes(left, right, dialect=dialect) == expected


@pytest.mark.parametrize(
    ("posix", "python", "expected"),
    [("é", "é", []), ("[é]", "é", [BYTES]), ("[a-c]", "[a-c]", [RANGE]), ("a|b|c", "[a-c]", [])],
    ids=ascii,
)
def test_only_the_posix_side_depends_on_the_locale(posix, python, expected):
    assert causes(rx.parse(posix, dialect=ERE), python) == expected
