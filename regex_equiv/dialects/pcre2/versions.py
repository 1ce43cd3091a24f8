"""Remarks on what other builds of PCRE2, still in wide use, read otherwise."""

from ...charset import ALL_CHARS, NO_CHARS, CharSet
from ...charset.engine_tables import property_chars
from ...parsing.reader import Reader
from ...syntax.pattern import Remark


def remark_on_older(reader: Reader, since: str, does: str, only_with: CharSet = ALL_CHARS) -> None:
    text = f"PCRE2 before {since}, as in PHP 8.2 and Debian 12, {does}; check your version"
    reader.remark("engine-version", text, only_with)


def remark_on_unicode(reader: Reader) -> None:
    text = "the counterexample had other Unicode properties in PCRE2 10.42; check your version"
    # No pattern can name this entry of the table, as names are lowered first.
    changed = property_chars("pcre2", "Changed") or NO_CHARS
    reader.remarks[Remark("engine-version", text, changed, needs_counterexample=True)] = None


def remark_on_jit(reader: Reader, construct: str) -> None:
    text = f"PCRE2's JIT, which PHP uses, can misread {construct}; test it there"
    reader.remark("engine-version", text)


def remark_on_regression(reader: Reader, does: str) -> None:
    text = f"PCRE2 10.45 to 10.47 {does}, and other versions do not; check your version"
    reader.remark("engine-version", text)
