"""Edge cases in pairing the uses of a pattern and in choosing the checks for them."""

import pytest

from regex_equiv.changes import checks
from regex_equiv.dialects import DIALECTS
from regex_equiv.options import DEFAULTS
from regex_equiv.sources.uses import SPAN_ONLY, Application, GroupsRead, Use, merge_groups_read

from .in_memory import changes_of, edit


def only_change(old, new):
    (change,) = changes_of(("a.py", f"import re\n{old}", f"import re\n{new}"))
    return change


def test_a_changed_call_is_also_compared_in_its_old_mode():
    # The first replacement agrees, so only the old mode can show the difference.
    change = only_change("re.sub('a', 'x', s)", r"re.sub('^([^a]*)a', r'\1x', s, count=1)")
    assert change.outcome == "different"
    assert change.result.options.mode == "finditer"


@pytest.mark.parametrize(("reads_more", "only_groups"), [([], True), ([SPAN_ONLY], False)])
def test_the_whole_match_counts_if_only_the_old_code_reads_it(reads_more, only_groups):
    search = Application("search")
    old = Use(search, merge_groups_read([GroupsRead.by("text", [1]), *reads_more]))
    new = Use(search, GroupsRead.by("text", [2]))
    patterns = tuple(
        DIALECTS["python"].read(source, "", DEFAULTS.budget()) for source in ("x(a)", "(x)(a)b*")
    )
    (check,) = checks.required_checks([(old, new)], patterns)
    assert (check.groups, check.only_groups) == (((1, 2),), only_groups)


def test_a_lookbehind_beyond_the_positions_tried_is_undecided(monkeypatch):
    monkeypatch.setattr(checks, "_MAX_LOOKBEHIND_CHARS", 2)
    # Both patterns fail at every position before 4, so each comparison that is made passes.
    code = "import re\n_P = re.compile('(?<=§{4})b')\nif _P.match(s, start): pass"
    (change,) = changes_of(edit(code, "a", "c"))
    assert change.outcome == "undecided"
    assert "a very long lookbehind" in str(change.finding.answer)


def test_the_last_group_is_undecided_if_a_lookaround_holds_a_group():
    code = "import re\nx = re.match('(?=(a))§', s).lastindex"
    (change,) = changes_of(edit(code, "(aa*)", "(a+)"))
    assert change.outcome == "undecided"
    assert "which group closed last" in str(change.finding.answer)


@pytest.mark.parametrize(("old", "new"), [("a|b+", "(?:a|b+)"), ("(?:a|b+)", "a|b+")])
def test_parentheses_around_a_choice_matter_if_the_text_is_passed_on(old, new):
    code = "import re\n_TEXT = '§'\nre.search(_TEXT, s)\nbuild(_TEXT)"
    (change,) = changes_of(edit(code, old, new))
    assert change.outcome == "undecided"


def test_a_changed_call_is_found_in_a_renamed_function():
    change = only_change(
        "_P = re.compile('a')\ndef f(s):\n    return bool(_P.fullmatch(s))",
        "_P = re.compile('a')\ndef g(s):\n    return bool(_P.search(s))",
    )
    assert change.outcome == "different"


def test_text_that_only_the_old_code_passes_on_must_keep_its_structure():
    change = only_change(
        "_TEXT = 'aa*'\nre.search(_TEXT, s)\nbuild(_TEXT)", "_TEXT = 'a+'\nre.search(_TEXT, s)"
    )
    assert change.outcome == "undecided"
    assert "a longer pattern" in str(change.finding.answer)
