import pytest

from regex_equiv.terms.shortest import shortest_word

from .building import lowered


@pytest.mark.parametrize(
    ("pattern", "word"),
    [
        ("(?:ab)*", ""),
        ("a*b(?:cd)?c", "bc"),
        ("aaa|cb|bc", "bc"),
        ("(?:ab){2,5}|c{5}", "abab"),
        ("(?:ab){3,}|c{5}", "ccccc"),
        ("[cb](?:dd|a{3}){2}", "bdddd"),
        ("a(?:bc|)(?:d*|ef)b", "ab"),
        ("a*b*c|ab", "c"),
        ("(?:a*b){2}|aab", "bb"),
        ("aaa|(?:b|cc)c", "bc"),
    ],
)
def test_the_first_shortest_word_is_found(pattern, word):
    builder, term = lowered(pattern)
    assert builder.alphabet.spell(shortest_word(builder.table, term)) == word
