"""How a diff treats the Python libraries and helpers that take a pattern."""

import pytest

from regex_equiv.sources.languages import language_of
from regex_equiv.sources.occurrences import SourceFile
from regex_equiv.sources.wrappers import Wrapper

from .in_memory import edit, patterns_in, question_for, rows_of

VALIDATOR = "from django.core.validators import RegexValidator\n"


@pytest.mark.parametrize(
    ("code", "question"),
    [
        ("from django.urls import re_path\nre_path('§', view)", "strictest"),
        ("from django.conf.urls import url\nurl('§', view)", "strictest"),
        (VALIDATOR + "RegexValidator(regex='§')", "search strings"),
        ("import pydantic\npydantic.Field(1, pattern='§')", "search strings"),
        ("from pydantic import StringConstraints as S\nS(pattern='§')", "search strings"),
        ("from pydantic import constr\nconstr(regex='§')", "match strings"),
        ("import pytest\npytest.raises(E, match='§')", "search strings"),
        ("from pytest import warns\nwarns(W, match='§')", "search strings"),
        ("self.assertRegex(s, '§')", "search strings"),
        ("self.assertNotRegex(s, unexpected_regex='§')", "search strings"),
        ("self.assertRaisesRegex(E, '§', f)", "search strings"),
        ("self._search_regex('§', s, 'id')", "search groups"),
        ("self._html_search_regex(['x', '§'], s, 'id')", "search groups"),
    ],
)
def test_how_a_wrapper_applies_its_pattern(code, question):
    assert question_for("a.py", code) == question


@pytest.mark.parametrize(
    "code",
    [
        "import re\nfrom other import url, Field\nurl('a'), Field(pattern='a')",
        "from pydantic import Field\nField(pattern=None), Field('a', **options)",
    ],
)
def test_a_similar_call_has_no_pattern(code):
    assert patterns_in("a.py", code) == []


@pytest.mark.parametrize(
    ("code", "old", "new", "outcome"),
    [
        (VALIDATOR + "RegexValidator('a', flags=§)", "0", "2", "different"),
        (VALIDATOR + "RegexValidator('a', inverse_match=§)", "False", "True", "undecided"),
        ("self._search_regex('a', s, 'id', None, True, §)", "0", "2", "different"),
        ("self._search_regex('(a)(b)', s, 'id', group=§)", "1", "2", "undecided"),
        ("from django.urls import re_path\nre_path('§', v)", "a$", "(?:a$)", "different"),
    ],
)
def test_an_edit_to_how_a_wrapper_is_called(code, old, new, outcome):
    assert [row["outcome"] for row in rows_of(edit(code, old, new))] == [outcome]


def test_a_project_can_add_a_wrapper():
    wrapper = Wrapper("util.find", 1, flags="options", mode="fullmatch")
    code = b"from util import find\nfind(s, 'a', options=2)\nother.find(s, 'b')"
    (found,) = language_of("a.py").read(SourceFile("a.py", code, wrappers=(wrapper,))).occurrences
    assert (found.source, found.flags) == ("a", "i")
    assert [use.application.mode for use in found.use().uses] == ["fullmatch"]
