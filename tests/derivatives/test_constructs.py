"""On patterns that combine order, lookaround and captures, the automata do what engines do."""

import pytest

import regex_equiv as rx
from regex_equiv.decide.machines import state_after
from regex_equiv.options import Options
from regex_equiv.questions.automata import Automata
from regex_equiv.questions.question import Question

from ..support.engines import engine
from ..support.oracle import PYTHON, strings
from .test_linear_form import Runs

TEXTS = strings("ab", 4)

PYTHON_PATTERNS = r"""
    (a|ab)(b*)  (a*?)(a{1,2}?)b  (a{2,3})(a*)  (a|b){2,}?  (|a)+b  (a*)*  (?:(a)|b|)*?$  (a|){2,3}
    (?:a?b?)*(b)  (?:(?=a)|a|b){2}b  (?:\b|a)*b  (?:(?>a?)b?)*  (?>a|ab)b  (?>a*)a|(b)  (?>a*?)b
    (?>(a)|(b)|)(?>b|)a  (?>a(?=a)|ab?)b?$  a++b|(a)  (?>(?!ab)[ab]|ab)(b)  (?=.a)(?!..b)(?!.aa)(.)
    (?=.*a)(?=.*b).  (?!a|bb).+  (?=a|.b)(.)  (?<=a)b|(?<!b)a  (?<=ab)(.)  (?<=a(?=ba)).  (?<!^a)b
    (?<=a(?!.a))(?<!aa).  .(?<=(?<!a).)b  (?<=(.))b  (?=(a*))a  (?=.(.))(?=(a|ab)b).  (?:(?=(.*)).)*
    (?:(?=.*(b))a)+  (?:(?=(a)|.(.)).)+  (?:(?=(a*)b|(.)).){2}  (?=(?=.(a))(.)).  (?=(a(?!a)|aa))a
    (?:(?=(?:.(?=(.)))*).)+  (?=(?=(a*))a(?!b))  (a|b)\1  (a|ab)b?\1  (?:(a)|b)\1  (a)?(?(1)b|a)
    (?:(a|b)\1)+  (a|b)(a|b)\2\1  ((a|b)b?)\2\1  (a|b)(?=.\1)  (a|b)(?!\1).  (a|b)(?>\1|ab)b
    (?>(a|b)a?)\1  ((?>a|ab)b?)\1  (a|b)(?=(\1+))  ((a|b)(?=\2).)\1  (?:(a?)b?)*\1  (a?){2}\1b
    (?:(a)|[\s\S]*)\1  (?:(a)|(a))\2  (?:(a)|a)(?(1)a|b)  (a|b)(?=(.\1))
    (?:(?=(?:a..|b)(.)).){2}  (?:(?=(?:a..|b)(.?)).)+  (?:(?=(?:a.|)(.)).){2}  (?=.a)(?!.b).(.)
    (?:(?=(?=(?:a..|b)(.)).).){2}  (?:(?=a(?=..(.))|b).){2}  (?:(?=(?:a...|b.?)()).){3}
    (?=a).*  .+(?<=ab)  ..(?<!a).
"""
EMPTY_LOOPS = r"""
    (|a)*  (|a)+  (|a)?  (|a){2}  (|a){2,}  (|a){1,2}b  (|a){0,2}b  (a|){2,3}  (a|)+  (a|)*b
    (a|){2,}  (a|){3,}b  (|a)+b  (?:^|a){2}b  ^(?:^|a){2,}$  ^(?:^|a){1,2}b  (?:(a)|()){1,3}?b
"""
CASES = [
    *(("python", pattern) for pattern in PYTHON_PATTERNS.split()),
    *(
        (dialect, pattern)
        for dialect in ("python", "javascript", "pcre2", "re2", "java")
        for pattern in EMPTY_LOOPS.split()
    ),
    ("javascript", r"(?:(a)|b)*\1"),
    ("javascript", r"\1(a)\1"),
    ("javascript", "(?:(?=..(a))a|b){2}"),
    ("pcre2", "(?|(?=..(.))a|(b)){2}"),
    ("pcre2", "(?|(?=.(.))|(a)){2}b"),
    ("javascript", r"(?:(a)|b?){1,2}\1"),
    ("javascript", r"(?:(a?)b?)+\1"),
    ("java", "(?>b|)(?:^|a){2}b"),
    ("javascript", r"(?<=a+b?)(.)"),
]


def real(dialect):
    return PYTHON if dialect == "python" else engine(dialect)


@pytest.mark.parametrize(("dialect", "pattern"), CASES)
def test_each_run_of_a_search_has_the_engines_groups(dialect, pattern):
    question = Question(pattern, pattern, Options(dialect, "", "search", "groups", "ab"))
    assert not question.unsupported
    runs = Runs(question)
    for text, expected in zip(TEXTS, real(dialect).run(pattern, "", "search", TEXTS), strict=True):
        assert set(map(tuple, runs.matches(text))) == {tuple(expected)}, text


@pytest.mark.parametrize(("dialect", "pattern"), CASES)
def test_the_dfa_accepts_the_strings_that_the_engine_matches(dialect, pattern):
    machine = rx.to_dfa(pattern, dialect=dialect, alphabet="ab")
    matches = real(dialect).run(pattern, "", "fullmatch", TEXTS)
    assert list(map(machine.accepts, TEXTS)) == list(map(bool, matches))


@pytest.mark.parametrize(
    ("pattern", "plain"), [(r"(a|b)(?i:\1)", "a[aA]|b[bB]"), (r"([aA])\1", "aa|AA")]
)
def test_a_reference_ignores_case_only_where_it_is_told_to(pattern, plain):
    assert rx.equivalent(pattern, plain)


@pytest.mark.parametrize(
    ("pattern", "max_capture", "lengths"),
    [
        (r"(a{0,3})\1", 0, [0]),
        (r"(a{0,3})\1", 2, [0, 2, 4]),
        (r"(a(a{0,2}))\1\2", 2, [2, 5]),
    ],
)
def test_captures_are_followed_up_to_the_given_length(pattern, max_capture, lengths):
    question = Question(pattern, "", Options(alphabet="a"))
    automata = Automata(question, question.patterns, question.builder(), max_capture)
    machine, start = automata.machine, automata.terms[0]
    assert [n for n in range(9) if machine.accepts(state_after(machine, start, [0] * n))] == lengths
