import pytest

from regex_equiv.options import Options
from regex_equiv.questions.question import Question
from regex_equiv.terms.shortest import shortest_word


@pytest.mark.parametrize(
    ("pattern", "word"),
    [
        ("(?:ab)*", ""),
        ("a*b(?:cd)?c", "bc"),
        ("aaa|cb|bc", "bc"),
        ("(?:ab){2,5}|c{5}", "abab"),
        ("(?:ab){3,}|c{5}", "ccccc"),
        ("[cb](?:dd|a{3}){2}", "bdddd"),
    ],
)
def test_the_first_shortest_word_is_found(pattern, word):
    question = Question(pattern, pattern, Options())
    builder = question.builder()
    term = builder.lower(question.patterns[0], "strings").term
    assert builder.alphabet.spell(shortest_word(builder.table, term)) == word
