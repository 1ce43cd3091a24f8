"""The tables of Unicode properties and cases say what Unicode and the engines say."""

import re

import pytest

from regex_equiv.charset import CharSet, re_tables
from regex_equiv.charset.engine_tables import (
    ASCII_FOLDING,
    CaseFolding,
    case_folding,
    case_folding_from_keys,
    case_mapping,
    listed_strings,
    property_chars,
)


def test_a_property_is_found_by_its_name():
    assert property_chars("re2", "Zl") == CharSet.of("\u2028")
    assert property_chars("re2", "Cc") == CharSet.from_ranges([(0, 0x1F), (0x7F, 0x9F)])


def test_comments_and_lists_of_strings_are_not_properties():
    assert [property_chars("re2", name) for name in ("#", "Unicode", "@case")] == [None] * 3


def test_an_engine_has_its_own_case_tables():
    assert case_folding("re2").variants("k") == CharSet.of("kK\u212a")
    assert (case_mapping("java", "upper")["é"], case_mapping("java", "lower")["É"]) == ("É", "é")
    assert listed_strings("re2", "unknown") is None
    assert (case_mapping("re2", "unknown"), case_folding("re2", "unknown").cased) == ({}, CharSet())


def test_case_variants_share_a_representative():
    folding = CaseFolding(["aA", "kK\u212a"])
    assert "".join(map(folding.canonical, "aAK\u212a1")) == "aakk1"
    assert [folding.is_cased(char) for char in "A1"] == [True, False]
    assert ASCII_FOLDING.closure(CharSet.of("aZé")) == CharSet.of("aAzZé")


def test_a_character_with_a_key_of_its_own_has_no_case():
    folding = case_folding_from_keys({"a": "A", "A": "A", "1": "1", "x": "y", "y": "z"})
    assert folding.cased == CharSet.of("aAyz")


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    remembering = re_tables._tables, re_tables.unicode_category, re_tables.cased_chars
    for function in remembering:
        function.cache_clear()
    yield
    for function in remembering:
        function.cache_clear()


@pytest.mark.usefixtures("empty_cache")
def test_the_tables_of_re_are_built_when_the_cache_is_empty():
    probes = "".join(map(chr, range(0x2200))) + "𐐀𐐨𝟎\U00020000\U0010ffff"
    for letter in "dswDSW":
        found = re_tables.unicode_category(letter) & CharSet.of(probes)
        assert list(found) == re.findall("\\" + letter, probes)
    text, chars = re_tables.cased_chars()
    assert list(chars) == list(text)
    cased = [char for char in probes if char.lower() != char or char.upper() != char]
    assert list(chars & CharSet.of(probes)) == cased
