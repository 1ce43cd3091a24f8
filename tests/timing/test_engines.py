"""The engines' optimisations, and the ways in which their loops and searches differ."""

import re
from itertools import product
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.syntax.nodes import Choice

from .orders import EXPONENTIAL as EXP
from .orders import note_kinds, order, orders

ITEMS = ["a", "b", "A", r"\w", r"\d", r"[\w]", "[a]", "[a-a]", "[ab]", "[ba]", "[^a]", ".", "^"]
ITEMS += ["(?:a)", "(?i:a)", "(a)", "(?:a|b)", "(?:)", "a?"]


def branches_in(tree):
    """The number of alternations that `re`'s parser keeps."""
    if isinstance(tree, re._parser.SubPattern | tuple | list):
        return sum(map(branches_in, tree))
    return tree is re._constants.BRANCH


def choices_in(source):
    pattern = rx.parse(source)._pattern
    return sum(type(node) is Choice for node in pattern.optimizer(pattern).nodes)


@pytest.mark.parametrize("flags", ["", "(?i)"])
def test_alternatives_are_merged_where_re_merges_them(flags):
    rng = Random(0)
    sources = [f"{first}|{second}" for first, second in product(ITEMS, repeat=2)]
    sources += [
        "|".join(rng.choice(["", start, start, start]) + rng.choice(ITEMS) for _ in range(count))
        for start, count in product([*ITEMS, "ab"], (2, 2, 2, 2, 3, 3))
    ]
    for source in sources:
        expected = branches_in(re._parser.parse(flags + source))
        # A negated class before the merged item is not recognised, which overestimates the time.
        assert choices_in(flags + source) == expected or source.count("[^a]") > 1, source
        assert choices_in(flags + source) >= expected, source


@pytest.mark.parametrize(
    "source",
    ["|", "a|", "xa|xb", "xa|yb", "xya|xyb", "a|a", "a|.", "a|b?", "a|[^b]", "a|(?i:b)", "a|[bc]"],
)
def test_each_condition_for_merging_agrees_with_re(source):
    assert choices_in(source) == branches_in(re._parser.parse(source))


def test_merged_alternatives_keep_their_common_start():
    assert order(rx.complexity("(?=xyac)(?:xya|xyb)(c+)+!", "match")) == EXP


def test_re_skips_the_starts_that_its_search_does_not_try():
    assert not re.search(r"(?a:\W)", "é")
    assert orders(r"(?a:\W)(é+)+!", alphabet="é") == [EXP, EXP, 1, 1]


@pytest.mark.parametrize(
    ("dialect", "one_way", "two_ways"),
    [
        ("python", ["{2}"], ["*", "+", "{1,2}", "{2,}"]),
        ("javascript", ["*", "+", "{1,2}", "{2,}"], []),
        ("pcre2", ["+", "{2}", "{2,}"], ["*", "{1,2}"]),
        ("java", ["+", "{1,2}", "{2,}"], ["*", "{0,2}"]),
    ],
)
def test_the_ways_in_which_a_loop_matches_nothing(dialect, one_way, two_ways):
    for count in one_way + two_ways:
        result = rx.complexity(f"(?:(?:c?){count}b)*?!", "match", dialect=dialect, alphabet="b")
        assert order(result) == (1 if count in one_way else EXP), count


@pytest.mark.parametrize(
    ("dialect", "pattern", "mode", "expected"),
    [
        ("javascript", "(?:|(a+)+b)*", "match", EXP),
        ("javascript", "(?:|(a+)+b){2}", "match", 1),
        ("javascript", "(?:a?|(a+)+b)*", "match", 1),
        ("java", "(a|a)+b", "match", 1),
        ("java", "(a|a){2,}b", "match", 1),
        ("java", "(?:b*b*!|a*a*c){2,}d", "match", 3),
        ("java", "x(?:y|(a|a)*b)", "match", 1),
        ("re2", "(?:|a*b)+", "finditer", 1),
        ("re2", "(?:|a*b){2,}", "finditer", 1),
        ("re2", r"(?:|a*b)+\B", "finditer", 1),
        ("re2", "(?:c||[ac]*b)+", "finditer", 2),
        ("re2", "a*a*a*b|a", "finditer", 2),
        ("pcre2", r"(.*+b)\1", "search", 2),
        ("pcre2", r"(?:.*+b)(a)\1", "search", 1),
    ],
)
def test_the_order_in_one_mode_of_each_engine(dialect, pattern, mode, expected):
    assert order(rx.complexity(pattern, mode, dialect=dialect)) == expected


@pytest.mark.parametrize(
    ("dialect", "pattern", "expected"),
    [
        ("python", r"(\w|\d)+$", [1, 1, 2, 2]),
        ("python", r"(x\w|x\d)+$", [1, 1, 2, 2]),
        ("python", r"(\w|\w)+$", [EXP] * 4),
        ("python", r"(?:\w|\d)x(a|b)+(\d|b)+$", [2, 2, 2, 2]),
        ("javascript", r"(\w|\d)+$", [EXP] * 4),
        ("pcre2", r"(\w|\d)+$", [EXP] * 4),
        # JavaScript discards an empty iteration, and does not retry after an empty match.
        ("javascript", "(?:a|b?)*!", [1, 1, 2, 2]),
        ("javascript", "(?:|a)*(?:(b+)+c)?", [EXP] * 4),
        ("javascript", "|a*b", [1, 1, 1, 1]),
        ("javascript", "a*b|", [1, 1, 1, 2]),
        ("java", "|a*b", [1, 1, 1, 1]),
        ("pcre2", "|a*b", [1, 1, 1, 2]),
        # Java remembers where an outermost greedy loop has failed, during one search.
        ("java", "(a+)+b", [2, 2, 2, 2]),
        ("java", "(a|a)*b", [1, 1, 1, 1]),
        ("java", "(a|a)*b|a", [1, 1, 1, 2]),
        ("java", "(a+)+b|a", [2, 2, 2, 3]),
        ("java", "(a+a+)+b", [3, 3, 3, 3]),
        ("java", "a*(a|b)*c", [1, 1, 2, 2]),
        ("java", "(a|a)*?b", [EXP] * 4),
        ("java", "((a|a)*b)?c", [EXP] * 4),
        ("java", "((a+)+)+b", [EXP] * 4),
        ("java", r"(x)(a|a)*\1", [EXP] * 4),
        ("java", r"(?<n>x)(a|a)*\k<n>", [EXP] * 4),
        ("java", r"(a|a)*\\k", [1, 1, 1, 1]),
        ("java", "(ab)*c", [1, 1, 2, 2]),
        # RE2 reads on after a match while a path that it prefers is alive.
        ("re2", "(a+)+b", [1, 1, 1, 1]),
        ("re2", "a*b|a", [1, 1, 1, 2]),
        ("re2", "(a+)+b|a", [1, 1, 1, 2]),
        ("re2", "a|a*b", [1, 1, 1, 1]),
        ("re2", r"a*c|a\B", [1, 1, 1, 2]),
        ("php", "/a+b/", [1, 1, 2, 2]),
    ],
)
def test_the_order_in_each_engine(dialect, pattern, expected):
    assert orders(pattern, dialect=dialect) == expected


def test_a_quirk_matters_only_in_its_modes():
    assert order(rx.complexity(r"a+\Kb", "search", dialect="pcre2")) == 2
    with pytest.raises(rx.Unsupported, match="next search"):
        rx.complexity(r"a+\Kb", "finditer", dialect="pcre2")


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        *((pattern, 1) for pattern in (".*ab", ".*?ab", ".*+b", r"\N*ab", "(?s).*ab", "(.*)ab")),
        *((pattern, 1) for pattern in ("(?:.*a|.*b)c", "^a|.*b", "(?:.*a){1}b", "(?i).*ab")),
        *((pattern, 2) for pattern in (".+ab", r"[^\n]*ab", "(?>.*)b", "(?:.*a)?b", ".*b|ac")),
        *((pattern, 2) for pattern in (r"(.*)b\1c", "(?=.*b)c", "(.)*ab", ".{0}a*b", r".*\n*a")),
        *((pattern, 1) for pattern in ("(?m)^#|.*b", r"(.*)b(a)\2", r"(?s)\Aa|.*b")),
        *((pattern, 2) for pattern in (r"(?:\A|.*,)b", "(?:.*b){1}+")),
        ("(.*)b(?(1)a|c)", 1),
        *((pattern, 2) for pattern in ("(?ms)^a|.*b", "(?:.*a|(?s).*b)c")),
        *((f"(*{setting}).*ab", 2) for setting in ("NO_DOTSTAR_ANCHOR", "NO_START_OPT")),
    ],
)
def test_pcre2_anchors_a_leading_dot_star(pattern, expected):
    assert min(order(rx.complexity(pattern, "search", dialect="pcre2")), 2) == expected


def test_pcre2_still_searches_again_from_the_end_of_each_match():
    assert orders(".*b|.*?a", dialect="pcre2") == [1, 1, 1, 2]


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "expected"),
    [
        ("javascript", "y", "a+b", [1, 1, 1, 1]),
        ("javascript", "y", "a*b|a", [1, 1, 1, 2]),
        ("pcre2", "A", "a+b", [1, 1, 1, 1]),
        ("python", "m", r"^\s+a", [1, 1, 2, 2]),
        ("python", "s", "a.*$", [1, 1, 1, 1]),
        ("python", "", "a.*$", [1, 1, 2, 2]),
    ],
)
def test_flags_change_the_order(dialect, flags, pattern, expected):
    assert orders(pattern, dialect=dialect, flags=flags) == expected


@pytest.mark.parametrize(
    ("pattern", "required"),
    [("(a+)+b", "b"), ("(a+)+bc+d?", "c"), ("(a+)+(?:bd|cd)", "d"), ("(?i)(a+)+(?>b)", "b")],
)
def test_a_slow_input_for_pcre2_has_the_character_that_it_looks_for(pattern, required):
    result = rx.complexity(pattern, "match", dialect="pcre2")
    assert required in result.slow_parts[-1].lower()
    assert len(result.notes) == 1
    assert required not in rx.complexity(pattern, "match").slow_input(1).lower()


@pytest.mark.parametrize("pattern", ["(a+)+(?:bc|bd)", "(a+)+$", "(a+)+[b-d]", "(?:ab)+!?[cde]b"])
def test_nothing_is_added_if_no_character_is_required_or_missing(pattern):
    results = [rx.complexity(pattern, "search", dialect=name) for name in ("pcre2", "python")]
    assert results[0].slow_parts == results[1].slow_parts


def test_pcre2_looks_for_the_last_letter_of_a_word():
    assert rx.complexity("(a+)+bc", "match", dialect="pcre2").slow_parts[-1] == "c"


@pytest.mark.parametrize(
    ("dialect", "pattern"),
    [
        ("pcre2", "(?:ab)+b[c-e]"),
        ("pcre2", "x(?:ab)+(?:ab)+b[c-e]"),
        ("javascript", "a*[bc]"),
        ("javascript", "(?:a、)+b"),
    ],
)
def test_nothing_is_added_if_the_input_gets_past_the_checks(dialect, pattern):
    result = rx.complexity(pattern, "search", dialect=dialect)
    assert result.slow_parts == rx.complexity(pattern, "search").slow_parts
    assert not any("first looks" in note.text for note in result.notes)


def test_only_node_needs_the_wide_letter_of_a_word():
    assert "、" in rx.complexity("a*x、y", "search", dialect="javascript").slow_input(1)
    assert rx.complexity("a*x、y", "search").slow_input(2) == "aa"


def test_a_note_says_if_the_slow_input_cannot_have_that_character():
    result = rx.complexity("[^b]*b", "search", dialect="pcre2")
    assert result.notes[0].text.startswith("PCRE2 first looks for 'b'")
    assert "match limit" in result.notes[1].text
    assert not rx.complexity("[^b]*b", "match", dialect="pcre2").notes


@pytest.mark.parametrize("wide", ["、", "[、。]"])
def test_a_slow_input_for_node_is_not_latin_1_if_the_pattern_is_not(wide):
    assert rx.complexity(f"a*{wide}", dialect="javascript").slow_parts[-1].endswith("、")
    assert rx.complexity("a*é", dialect="javascript").slow_input(2) == "aa"


def test_a_note_says_that_java_8_may_be_slower():
    assert "Java 8" in rx.complexity("(a|b)*c", "search", dialect="java").notes[0].text
    assert note_kinds(rx.complexity("(a|b)*c", "match", dialect="java")) == []


@pytest.mark.parametrize(
    ("dialect", "pattern", "mode", "has_note"),
    [
        ("java", "(?:a|b)+c", "finditer", True),
        ("java", "(?:a|b)+c", None, True),
        ("java", "(?:a|b)+c", "search", False),
        ("java", "^(?:a|b)+c", "finditer", False),
        ("java", "(?i)select", "finditer", False),
        ("php", "/select/i", "finditer", True),
        ("pcre2", "[ab]c", "finditer", False),
        ("pcre2", "(?i)a+b", "finditer", False),
    ],
)
def test_a_note_names_the_work_between_searches(dialect, pattern, mode, has_note):
    result = rx.complexity(pattern, mode, dialect=dialect)
    assert ("between-searches" in note_kinds(result)) == has_note


def test_the_note_on_java_8_needs_only_one_slower_mode():
    assert "engine-version" in note_kinds(rx.complexity("(a|a)*", dialect="java"))
    assert note_kinds(rx.complexity("(a|a)*", "match", dialect="java")) == []


@pytest.mark.parametrize("pattern", ["(?>(a|a)*b)", "(?=x(?:y|(a|a)*b))"])
def test_java_remembers_only_in_part_at_any_depth_of_a_lookahead_or_an_atomic_group(pattern):
    with pytest.raises(rx.Unsupported, match="Java remembers"):
        rx.complexity(pattern, "match", dialect="java")


def test_a_loop_that_java_remembers_only_in_part_is_unsupported():
    with pytest.raises(rx.Unsupported, match="Java remembers") as raised:
        rx.complexity("x(?=(a|a)*b)", dialect="java")
    assert raised.value.position == 4


def test_a_quirk_that_changes_the_paths_is_unsupported_only_beside_a_loop():
    with pytest.raises(rx.Unsupported, match="not yet closed"):
        rx.complexity("^(?(1)a|b)(c)+", "match")
    assert orders("(?(1)a|b)(c)") == [1, 1, 1, 1]
    assert orders(r"\Bb*", dialect="javascript", flags="u") == [1, 1, 1, 1]


@pytest.mark.parametrize("dialect", ["textbook", "brics", "posix-ere", "posix-bre"])
def test_a_dialect_without_a_backtracking_engine_is_unsupported(dialect):
    with pytest.raises(rx.Unsupported, match=f"the {dialect} dialect\n.*no backtracking engine"):
        rx.complexity("a", dialect=dialect)
