"""Parsing tables are built from the grammars on first use, and later come from the cache."""

from pathlib import Path

import pytest

import regex_equiv as rx
from regex_equiv.runtime.resources import grammar_directory


@pytest.mark.parametrize(
    ("dialect", "pattern", "in_python"),
    [("textbook", r"(a + \e)·b^2 ε", "a?bb"), ("brics", "(a|b)c{2}", "[ab]cc")],
)
def test_a_pattern_is_read_with_an_empty_cache_and_with_a_filled_one(
    tmp_path, monkeypatch, dialect, pattern, in_python
):
    expected = rx.parse(in_python)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    for _ in range(2):
        monkeypatch.setattr("regex_equiv.parsing.driver._DRIVERS", {})
        assert rx.equivalent(rx.parse(pattern, dialect=dialect), expected)
        assert len(list(tmp_path.glob(f"regex-equiv/grammar-{dialect}-*.json"))) == 1
        monkeypatch.setattr("regex_equiv.parsing.lalr.build_tables", None)


def test_the_tables_are_built_again_when_a_grammar_changes(tmp_path, monkeypatch):
    grammar = Path(grammar_directory(), "textbook.lark").read_text(encoding="utf-8")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    for module in ("tables", "lalr"):
        monkeypatch.setattr(f"regex_equiv.parsing.{module}.grammar_directory", lambda: tmp_path)
    for sign in "?]":
        changed = grammar.replace("UNION: /[", f"UNION: /[\\{sign}")
        (tmp_path / "textbook.lark").write_text(changed, encoding="utf-8")
        monkeypatch.setattr("regex_equiv.parsing.driver._DRIVERS", {})
        assert rx.parse(f"a{sign}b", dialect="textbook").accepts("b")
