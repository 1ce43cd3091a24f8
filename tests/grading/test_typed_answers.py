"""A correct answer is right or unreadable, however it is typed, and a wrong one is never right."""

from itertools import combinations
from random import Random

import pytest

import regex_equiv as rx

MODEL = "(0+1)*01"
# In each form, § stands for the last letters of the answer.
CERTAIN = r"""
"(0+1)*§"
“(0+1)*§”
'(0+1)*§'
`(0+1)*§`
```(0+1)*§```
'(0+1)*§
R = (0+1)*§
r1=(0+1)*§
=(0+1)*§
L(R) = L((0+1)*§)
Answer: (0+1)*§
Q1: "(0+1)*§".
The regular expression is (0+1)*§.
(0+1)*§;
(0 U 1)*§
(0u1)*§
(0 or 1)*§
(0 v 1)*§
(0+1)\*§
(0+1+e)*§
(0+1+epsilon)*§
(0+1)*§ + φ
$(0\cup 1)^*§$
\((0+1)^{*}§\)
/(0|1)*§/
**(0+1)*§**
<p>(0+1)*§</p>
<p dir="ltr"><span>(0&nbsp;+&nbsp;1)<sup>*</sup>§</span><br></p>
(0&#43;1)*§
<img class="equation_image" data-equation-content="(0+1)^*§">
""".strip().split("\n")
UNCERTAIN = [
    *(r"(O+1)*§", "(0,1)*§", "(0/1)*§", "[01]*§", "^(0|1)*§$", "(0+1)*§ I think", "(0+1)2§"),
    *("1. (0+1)*§", "(a) (0+1)*§", "(0|1)+§|§", "1\n(0+1)*§", "!(0+1)*§", "not: (0+1)*§"),
    *("<p><s>1</s>(0+1)*§</p>", "<p>(0+1)*§<img src=x></p>", "1E+11"),
    *(
        "1.(0+1)*§",
        "0=(0+1)*§",
        "(0+1)<em>ε</em>§",
        "<p style='text-decoration:line-through'>§</p>",
    ),
    "(1*0+1)+",
]


def grade(answer, model=MODEL, **options):
    (mark,) = rx.grade(model, {"s": answer}, **options)
    assert mark.answer == answer
    return mark


@pytest.mark.parametrize("alphabet", [None, "01"])
@pytest.mark.parametrize("form", CERTAIN)
def test_an_answer_with_a_certain_meaning_is_graded_with_a_note(form, alphabet):
    right, wrong = (grade(form.replace("§", end), alphabet=alphabet) for end in ("01", "10"))
    assert (right.outcome, wrong.outcome) == ("equivalent", "different")
    assert [note.kind for note in right.notes] == ["read-as"]


@pytest.mark.parametrize("form", UNCERTAIN)
def test_an_answer_with_an_uncertain_meaning_is_unreadable(form):
    assert grade(form.replace("§", "01")).outcome == "bad"


def test_the_note_says_what_was_removed():
    (note,) = grade("R = `(0 U 1)*01`").notes
    assert note.text == (
        "'R = `(0 U 1)*01`' was read as '(0 + 1)*01', without the label and without the backticks "
        "and with U as union"
    )


@pytest.mark.parametrize(
    ("model", "answer"),
    [("a", "a;"), ("a", "x=a"), ("a+b", "a u b"), ("a", '"a"'), ("a+ε", "a+e"), ("a", "<b>a</b>")],
)
def test_the_letters_of_the_alphabet_are_never_removed(model, answer):
    alphabet = set(answer + model) - set("+ε ")
    mark = grade(answer, model, alphabet=alphabet)
    assert mark.outcome != "equivalent" and not mark.notes


def test_a_letter_that_continues_the_alphabet_is_not_the_empty_string():
    assert grade("abcd+e", "abcd+ε").outcome == "bad"


def test_an_answer_with_other_letters_is_never_silently_graded():
    assert "the alphabet is [01]" in str(grade("(0+1+2)*01", alphabet="01").result)
    assert grade("[012]*01", "[01]*01", alphabet="01", dialect="python").outcome == "equivalent"
    assert grade("(0|1|2)*01", "[01]*01", alphabet="01", dialect="python").outcome == "bad"
    mark = grade("(a+c)*", "a*")
    assert (mark.wrongly_accepted, mark.notes[0].kind) == ("c", "outside-alphabet")


@pytest.mark.parametrize(
    ("model", "answer", "outcome"),
    [
        ("a+", "r'aa*'", "equivalent"),
        ("a+", "pattern = `aa*`", "equivalent"),
        (" a", "' a'", "equivalent"),
        ("a<", "a&lt;", "equivalent"),
        ("[0-9]", "x=[0-9]", "bad"),
        ("a+", "aa*;", "bad"),
        ("a+", "/aa*/", "bad"),
        ('a"', '"a""', "bad"),
        (r"\x22a\x22", '"a"', "bad"),
        ("a+", "/aa*/g", "bad"),
        (r"\d", r're.compile("\d")', "bad"),
        (r"\d", r'"\\d"', "bad"),
        ("[a-z]", "[a–z]", "bad"),
        ("a+", "a*;", "different"),
        ("-", "-", "equivalent"),
    ],
)
def test_answers_in_a_programming_dialect(model, answer, outcome):
    assert grade(answer, model, dialect="python").outcome == outcome


@pytest.mark.parametrize("answer", ["-", " — ", "N/A", "<p><br></p>", "&nbsp;"])
def test_a_placeholder_is_no_answer(answer):
    assert str(grade(answer).result).startswith("no answer")


def random_expression(random, size):
    if size == 1:
        return random.choice("aabbcε")
    left = random.randrange(1, size)
    parts = random_expression(random, left), random_expression(random, size - left)
    return random.choice(["({}+{})", "({}{})", "({}{})*"]).format(*parts)


@pytest.mark.parametrize("max_dfa_states", [3, 2_000])
def test_answers_share_a_group_exactly_if_they_are_equivalent(monkeypatch, max_dfa_states):
    monkeypatch.setattr("regex_equiv.grading.equivalence_classes._MAX_DFA_STATES", max_dfa_states)
    random = Random(0)
    answers = {n: random_expression(random, random.randint(1, 3)) for n in range(40)}
    answers[40] = rx.to_dfa(answers[0], dialect="textbook", alphabet="abc")
    marks = rx.grade("abcabc", answers)
    assert 5 < len({mark.group for mark in marks}) < 35
    for first, second in combinations(marks, 2):
        same = rx.equivalent(answers[first.name], answers[second.name], dialect="textbook")
        assert (first.group == second.group) == same


def test_answers_are_grouped_by_the_inputs_that_count():
    marks = rx.grade("a", {"p": "b", "q": "b|cc", "r": "c"}, dialect="python", within=".")
    assert [mark.group for mark in marks] == [1, 1, 2]


@pytest.mark.parametrize(
    "form",
    [
        r"[a-z]+\.[0-9]{§}  # a name",
        r"[a-z]+\.[0-9]{§} // a name",
        r"[a-z]+\.[0-9]{§} (a name and digits)",
        r"[a-z]+ \. [0-9]{§}",
        r"[a - z]+\.[0-9]{ § }",
        r"\[a-z\]+\.\[0-9\]{§}",
        r"\[a\-z\]\+\.\[0\-9\]\{§\}",
        r"\[a-z\]+ \\. \[0-9\]{§} # a name",
        r'r"[a-z]+\.[0-9]{§}"  # a name',
        "[a-z]+  # letters\n\\.[0-9]{§}  # digits",
        "[a-z]+\u200b\\.[0-9]{§}",
    ],
)
def test_an_answer_that_is_right_without_its_extras_is_left_to_the_teacher(form):
    model = r"[a-z]+\.[0-9]{2}"
    right, wrong = (grade(form.replace("§", count), model, dialect="python") for count in "23")
    assert "but right if" in str(right.result)
    assert wrong.outcome == "different"
