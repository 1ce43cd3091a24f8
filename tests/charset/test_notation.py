import re

import pytest

from regex_equiv.charset import ALL_CHARS, NO_CHARS, CharSet
from regex_equiv.charset.notation import chars_text
from regex_equiv.charset.re_tables import unicode_category

PROBES = "".join(map(chr, range(0x700))) + "\u2028\ud800\U0001d7ce\U0010ffff"
SETS = {
    "nothing": NO_CHARS,
    "everything": ALL_CHARS,
    "a metacharacter": CharSet.of("."),
    "a leading caret": CharSet.of("^a"),
    "a hyphen between members": CharSet.of("+-z"),
    "brackets and a backslash": CharSet.of("[\\]"),
    "ranges of two and three": CharSet.of("abxyz"),
    "unprintable characters": CharSet.of("\0\b\n\ud800"),
    "a complement": ~CharSet.of("\n]"),
    "a category and more": unicode_category("d") | CharSet.of("-x"),
    "a category less one": unicode_category("w") - CharSet.of("_"),
    "a negated category": unicode_category("D"),
}


@pytest.mark.parametrize("name", SETS)
def test_re_reads_a_printed_set_as_the_same_set(name):
    chars = SETS[name]
    assert re.findall(chars_text(chars), PROBES) == [char for char in PROBES if char in chars]
