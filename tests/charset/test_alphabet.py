import pytest

from regex_equiv.charset import CharSet
from regex_equiv.charset.alphabet import Alphabet, most_readable
from regex_equiv.charset.engine_tables import case_folding_from_keys
from regex_equiv.charset.lookalikes import intended_symbol
from regex_equiv.runtime.budget import Budget


@pytest.mark.parametrize(
    "ranked",
    ["z0", "9A", "Z!", "~ ", " é", "中\u0301", "\u0301\n", "\n\t", "\ue000\ud800"],
    ids=ascii,
)
def test_the_more_readable_character_represents_a_set(ranked):
    assert most_readable(CharSet.of(ranked)) == ranked[0]


def test_classes_are_split_by_sets_and_letters_within_the_universe():
    sets = [CharSet.of("abcd"), CharSet.of("cdez")]
    alphabet = Alphabet(CharSet.of("abcde\n"), sets, "by", Budget())
    classes = ["".join(alphabet.chars(1 << index)) for index in range(alphabet.size)]
    assert classes == ["a", "b", "cd", "e", "\n"]
    assert [alphabet.mask(chars) for chars in sets] == [0b00111, 0b01100]
    assert alphabet.readable == 4


@pytest.mark.parametrize(("char", "variants"), [("a", "Aa"), ("x", "xy"), ("K", "K"), ("k", "k")])
def test_characters_are_case_variants_only_if_their_keys_are_equal(char, variants):
    folding = case_folding_from_keys({"a": "A", "x": "K", "y": "K", "K": "Q", "Q": "R"})
    assert folding.variants(char) == CharSet.of(variants)


@pytest.mark.parametrize(
    ("char", "alphabet", "meant"),
    [("e", None, "e"), ("e", "ab", "ε"), ("∨", "a∨", "∨"), ("∨", "ab", "+"), ("𝑒", "de", "e")],
    ids=ascii,
)
def test_the_alphabet_decides_between_a_symbol_and_a_letter(char, alphabet, meant):
    assert intended_symbol(char, alphabet and CharSet.of(alphabet)) == meant
