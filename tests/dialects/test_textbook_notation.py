"""What each sign of the textbook dialect means, and which signs get an error or a note."""

import pytest

import regex_equiv as rx

UNION = "+ is union here and needs a right side (one or more is ^+)"
DOT = r". is concatenation here (\. is the letter, and Σ is any letter)"
COUNT = "a count is not textbook notation (a power is ^3 or ^{12})"
DOLLAR = "'$' is read as a letter; if it is the empty string, as in some courses, write ε"


def letter(sign, meaning):
    return f"'{sign}' is read as a letter; if it is {meaning}, give an alphabet that lacks it"


@pytest.mark.parametrize(
    ("expression", "alphabet", "in_python"),
    [
        ("a*b^+c^2", None, "a*b+cc"),
        ("a^{12}b¹⁰c^0", None, "a{12}b{10}"),
        (r"a·b\+ε + ∅", None, r"ab\+"),
        ("(a){b,c},d", None, "a[bc],d"),
        ("{a,{b,c},d},x", None, "[a-d],x"),
        (r"\{a,b\}", "ab", "a|b"),
        (r"\{a\,\}", "a,{}", r"\{a,\}"),
        (r"\{a\,\}", None, r"\{a,\}"),
        (r"a\;b", "ab", "ab"),
        (r"a\+\cup\*", "a+*", r"a\+|\*"),
        ("a.b", "ab", "ab"),
        ("Σa", "ab", "[ab]a"),
        ("$a+b$ ", "ab", "a|b"),
        (r"\(a+b\)", "ab", "a|b"),
        (r"\(a\)", "a()", r"\(a\)"),
        ("$a+b$", "ab$", r"\$a|b\$"),
        ("$a+b$", None, r"\$a|b\$"),
        (r"\mathtt{a}\text{bc}", None, "abc"),
        ("a{2,3}", "a23", "a[23]"),
        ("a{2}", "a2", "a2"),
        ("{2}+ {3}", None, "2|3"),
        ("a{b}", None, "ab"),
        ("@epsilon a + @empty_set", None, "a"),
    ],
    ids=ascii,
)
def test_an_expression_means_the_same_as_a_python_pattern(expression, alphabet, in_python):
    assert rx.equivalent(expression, rx.parse(in_python), dialect="textbook", alphabet=alphabet)


@pytest.mark.parametrize(
    ("expression", "alphabet", "position", "reason"),
    [
        ("", None, 0, r"empty expression (the empty string is ε or \e)"),
        ("  ", None, 2, r"empty expression (the empty string is ε or \e)"),
        ("ab+", None, 3, UNION),
        ("(a+ )b", None, 4, UNION),
        ("a++b", None, 2, UNION),
        ("a+*", None, 2, "unexpected '*'"),
        ("(a|)", None, 3, "unexpected ')'"),
        ("a|", None, 2, "unexpected end of pattern"),
        (".a", None, 0, DOT),
        ("a.*", None, 2, DOT),
        ("a·*", None, 2, "unexpected '*'"),
        ("a.b+*", None, 4, "unexpected '*'"),
        ("a.b", "ab.", 1, r". is not textbook notation (\. is the letter)"),
        (r"a\qb", None, 1, r"unknown escape (there are \e for ε and \0 for ∅)"),
        ("a?b", None, 1, r"? is not textbook notation (\? is the letter)"),
        ("a@cup b", None, 1, r"@ is not textbook notation (\@ is the letter)"),
        ("a(b", None, 1, "missing ) for the group that opens"),
        ("(a)b)", None, 4, "unbalanced parenthesis"),
        ("{a(b}", None, 4, "} closes a bracket of another kind"),
        ("({a)", None, 3, ") closes a bracket of another kind"),
        ("a^{4294967297}", None, 1, "the repetition number is too large"),
        ("a {2,3}", None, 2, COUNT),
        ("a{1}", None, 1, COUNT),
        ("a{1,}", None, 1, COUNT),
        ("a{0,2}", None, 1, COUNT),
        ("a{2,1}", None, 1, COUNT),
        ("a{0,1}", "a0", 1, COUNT),
        (r"\mathtt{a}?", None, 10, r"? is not textbook notation (\? is the letter)"),
        (" $a?$", "a", 3, r"? is not textbook notation (\? is the letter)"),
        ("$a+$", "a", 4, UNION),
    ],
    ids=ascii,
)
def test_an_error_gives_advice_on_the_notation(expression, alphabet, position, reason):
    with pytest.raises(rx.PatternError) as raised:
        rx.compare(expression, "a", dialect="textbook", alphabet=alphabet)
    assert (raised.value.position, raised.value.reason) == (position, reason)


@pytest.mark.parametrize(
    ("expression", "alphabet", "expected"),
    [
        ("a+e", None, [letter("e", "the empty string")]),
        ("c+e+f", None, [letter("e", "the empty string")]),
        ("d+e", None, []),
        ("𝑑+𝑒", None, []),
        ("a + !", None, [letter("!", "the empty string")]),
        ("aφ", None, [letter("φ", "the empty set")]),
        ("aUb", None, [letter("U", "union")]),
        ("a+e", "ae", []),
        ("$a$", None, [letter("$", "the start of LaTeX's math mode")]),
        ("$a$", "a$", []),
        ("a+$", None, [DOLLAR]),
        ("a+$", "a", [DOLLAR]),
        ("a+$", "a$", []),
        (r"a\,b", None, [letter(r"\,", "LaTeX's space or brace")]),
        (r"a\,b", "a,b", []),
        (r"a\+", None, []),
        ("a{0,1}", None, ["{0,1} is read as a set of letters; a power is ^3"]),
        ("a{0,1}", "a01", []),
    ],
    ids=ascii,
)
def test_a_sign_that_may_be_misread_gets_a_note(expression, alphabet, expected):
    notes = rx.compare(expression, expression, dialect="textbook", alphabet=alphabet).notes
    assert [note.text for note in notes if note.kind == "notation"] == expected
