"""Which patterns can be generated from given constructs, features, flags and sizes."""

import re
from itertools import islice
from random import Random

import pytest
from hypothesis import Phase, given, settings

from regex_equiv.fuzz import FEATURES, patterns
from regex_equiv.fuzz.sources import Generator, mutated_cases
from regex_equiv.fuzz.strategy import Scope
from regex_equiv.fuzz.vocabulary import Construct, constructs_of, features_of_dialect
from regex_equiv.fuzz.writer import ATOM, Piece, Writer


def written(size, features="", dialect="python", flags="", alphabet="a", pieces=(), **slots):
    """Return the patterns that many runs of a Writer give, with one construct for each slot."""
    constructs = [Construct("", slot, text) for slot, text in slots.items()]
    choose = Random(0).randrange
    writer = Writer(choose, dialect, flags, features.split(), constructs, alphabet, pieces)
    return {prefix + rest.text for prefix, rest in map(writer.pattern, [size] * 600)}


def generated(count, features, dialect="python", flags="", alphabet="xy", max_size=8):
    scope = Scope(dialect, flags, features, alphabet, max_size)
    return list(islice(Generator(scope, 0).cases(), count))


def drawn(**options):
    found = []

    @settings(max_examples=25, phases=[Phase.generate])
    @given(patterns(alphabet="a", **options))
    def collect(pattern):
        found.append(pattern)

    collect()
    return found


@pytest.mark.parametrize(
    ("size", "options", "expected"),
    [
        (1, {"alphabet": "a.&"}, r"a \. &"),
        (1, {"alphabet": "a.&", "dialect": "brics"}, r"a \. \&"),
        (3, {}, "a aa aaa"),
        (1, {"features": "alternation"}, "a "),
        (2, {"features": "alternation", "dialect": "brics"}, "a aa a|a a|aa aa|a"),
        (2, {"quantifier": "*", "member": "b"}, "a aa"),
        (2, {"features": "repeats", "quantifier": "*"}, "a aa a* a*a aa* a*a*"),
        (2, {"features": "repeats", "quantifier": "{10}"}, "a aa a{10} a{10}a aa{10}"),
        (3, {"opener": "("}, "a aa aaa (a) (aa) ((a)) a(a) (a)a"),
        (1, {"atom": ".", "anchor": "^", "pieces": [Piece("(b)", ATOM)]}, "a . ^ (b)"),
        (1, {"prefix": "(?i)"}, "a (?i)a"),
        (2, {"flags": "x"}, "a aa"),
        (2, {"features": "verbose", "prefix": "(?i)"}, "a aa (?i)a (?i)aa"),
        (2, {"frame": "‹1›-‹2›"}, "a aa a-a aa-a"),
        (2, {"frame": "-‹1›", "alphabet": "x"}, "x xx -x -xx"),
    ],
    ids=ascii,
)
def test_all_the_patterns_of_a_small_size(size, options, expected):
    assert written(size, **options) == set(expected.split(" "))


def test_choosing_zero_every_time_gives_one_letter():
    writer = Writer(lambda _: 0, "python", "", FEATURES, constructs_of("python", ""), "ab")
    assert writer.pattern(8) == ("", ("a", ATOM))


STAR = {"features": "repeats", "quantifier": "*"}
VERBOSE = {"features": "verbose", "flags": "x"}


@pytest.mark.parametrize(
    ("size", "options", "present", "absent"),
    [
        (3, STAR, ["(?:aa)*", "(?:a*)*", "(?:aa)*(?:aa)*"], r"\*\*|:a\)"),
        (3, {**STAR, "dialect": "posix-ere"}, ["(aa)*"], r"\?"),
        (2, {**STAR, "suffix": "?"}, ["a*?", "a*"], r"a\?"),
        (2, {**STAR, "atom": ".", "anchor": "^"}, [".*", "(?:^)*"], r"\^\*|:\."),
        (3, {**STAR, "opener": "("}, ["(a)*"], r":\(a\)\)"),
        (3, {**STAR, "opener": "(?="}, ["(?:(?=a))*"], r"=a\)\*"),
        (4, {"opener": "(?<="}, ["(?<=aa)"], "=aaa"),
        (4, {"opener": "(?="}, ["(?=aaa)"], "=aaaa"),
        (6, {"frame": "<‹2›>"}, ["<aa>", "<<a>>"], "<aaa"),
        (2, {"features": "alternation", "frame": "-‹1›"}, ["-(?:a|a)"], r"-a\|"),
        (
            2,
            {**STAR, "features": "repeats alternation", "dialect": "brics"},
            ["(aa|a)(aa|a)*", "a*a*"],
            r"\(a\)",
        ),
        (2, {"features": "alternation", "alphabet": "ab"}, ["a|b", "a|ab", "a|ba", "ab|a"], "[(]"),
        (1, {"features": "classes", "member": "^"}, ["[a]", "[^a]", "[aa^]"], r"\[\^?]|\[a...\]"),
        (2, VERBOSE, ["aa", "a a", "a\ta", "a #a|(\na"], "^ "),
        (2, {**STAR, **VERBOSE, "features": "verbose repeats"}, ["a *"], "^ "),
        (2, {"frame": "-‹1›", "alphabet": "ab"}, ["-aa", "-ab", "-ba", "-bb"], "-..."),
        (2, {"prefix": "(?x)"}, ["(?x)a a"], r"^a\s"),
        (3, {"opener": "(?x:"}, ["(?x:a a)"], r"^a\s|^\(\?x:a\)\s"),
        (3, {**VERBOSE, "opener": "(?-x:"}, ["(?-x:aa)", "(?-x:a) a"], r":a\s"),
        (3, {"opener": "(?i:"}, ["(?i:aa)"], r"\s"),
        (3, {"opener": "(?P<x>"}, ["(?P<x>aa)"], r"\s"),
    ],
    ids=ascii,
)
def test_constructs_are_combined_only_as_their_syntax_allows(size, options, present, absent):
    found = written(size, **options)
    assert set(present) <= found
    assert list(filter(re.compile(absent).search, found)) == []


@pytest.mark.parametrize(
    ("dialect", "flags", "present", "absent"),
    [
        ("python", "", "alternation references verbose", "properties sets"),
        ("javascript", "", "references", "properties sets verbose atomic"),
        ("javascript", "v", "properties sets", "verbose"),
        ("re2", "", "properties", "references lookaround"),
        ("java", "", "sets properties", "conditionals"),
        ("posix-bre", "", "references groups", "lazy"),
        ("brics", "", "sets", "anchors"),
    ],
)
def test_a_dialect_has_the_features_that_it_can_express(dialect, flags, present, absent):
    features = set(features_of_dialect(dialect, flags))
    assert features & {*present.split(), *absent.split()} == set(present.split())


def test_inline_flags_that_must_come_first_are_generated_only_there():
    assert [found.slot for found in constructs_of("python", "") if found.text == "(?i)"] == [
        "prefix"
    ]


@pytest.mark.parametrize(
    ("features", "choices"),
    [
        ([], ""),
        (["case"], "i"),
        (["verbose"], "x"),
        (["flags"], "s m a"),
        (["case", "flags"], "i s m ims a"),
    ],
    ids=str,
)
def test_a_flag_varies_only_if_its_feature_is_enabled(features, choices):
    assert Scope("python", None, features, "a", 8).flag_choices == ["", *choices.split()]


@pytest.mark.parametrize(
    ("features", "present", "absent"),
    [
        (["anchors"], ["^", "x^", "^x", "x^y", r"x\By"], r"a|(?<!\\)b"),
        (["repeats"], ["x+", "x*x"], r"[*+?]{2}"),
        (["repeats", "lazy"], ["x+?", "x??", "x+?x"], r"[*+?]\+|\{"),
        (["repeats", "atomic"], ["x++", "x?+"], r"[*+?]\?|\||\{"),
        (["counted"], [], r"\{"),
        (["conditionals"], [], "‹"),
    ],
    ids=str,
)
def test_each_construct_is_soon_tried_in_the_contexts_that_are_enabled(features, present, absent):
    texts = {case.pattern for case in generated(60, features)}
    assert set(present) <= texts
    assert list(filter(re.compile(absent).search, texts)) == []


def test_the_simplest_construct_of_each_feature_comes_first_and_core_features_before_others():
    texts = [case.pattern for case in generated(8, ["repeats", "anchors", "comments"])]
    assert texts == ["x+", "^", "x*", "$", "(?#c)", "x?", r"\b", r"\B"]


def test_each_construct_is_tried_under_each_choice_of_flags():
    cases = generated(240, ["anchors", "flags"], "re2", None, max_size=1)
    assert cases[0] == ("^", "")
    assert {flags for text, flags in cases if text == r"\z"} == {"", "s", "m", "U"}


def test_a_construct_is_tried_under_flags_that_allow_it():
    cases = generated(12, ["sets"], "javascript", None)
    assert {flags for _, flags in cases} == {"v"}


@pytest.mark.parametrize("max_size", [1, 2, 7])
def test_patterns_have_from_one_to_max_size_parts(max_size):
    sizes = {len(case.pattern) for case in generated(400, [], max_size=max_size)}
    assert sizes == set(range(1, max_size + 1))


def test_with_a_size_of_one_a_construct_stands_alone():
    texts = {case.pattern for case in generated(60, ["anchors"], max_size=1)}
    assert texts == {"x", "y", "^", "$", r"\b", r"\B", r"\A", r"\Z", "[[:<:]]"}


def test_random_patterns_combine_the_enabled_features():
    texts = " ".join(
        case.pattern for case in generated(500, ["comments", "anchors", "alternation"])
    )
    assert re.search(r"\(\?#c?\)[^ ]*[$^\\]|[$^\\][^ ]*\(\?#c?\)", texts)
    assert re.search(r"[xy]\|[xy]", texts)


@pytest.mark.parametrize(("is_changed", "longest"), [(False, 2), (True, 28)])
def test_short_patterns_that_were_changed_become_parts_of_later_ones(is_changed, longest):
    generator, sizes = Generator(Scope("python", "", [], "a", 2), 0), set()
    for case in islice(generator.cases(), 4000):
        if len(case.pattern) not in sizes:
            generator.learn(case, is_changed)
        sizes.add(len(case.pattern))
    assert max(sizes) == longest


def test_a_mutation_can_change_either_end_of_a_pattern():
    found = {case.pattern for case in islice(mutated_cases([("vwxyz", "")], 0), 2000)}
    assert {"^vwxyz", "vwxyz+", "yz", "vwxyzz"} <= found
    assert "z" not in found


@pytest.mark.parametrize(
    ("options", "allowed", "wanted"),
    [
        ({"features": [], "max_size": 1}, "a", "a"),
        ({"features": [], "max_size": 2}, "aa?", "aa"),
        ({"features": ["alternation"], "max_size": 2}, r"a{0,2}(\|a{0,2})?", r".*\|.*"),
        ({"features": ["repeats"], "max_size": 2}, "(a[*+?]?){1,2}", ".*[*+?].*"),
        ({"features": ["groups"], "max_size": 2, "dialect": "posix-bre"}, r"aa?|\\\(a\\\)", ".{5}"),
    ],
    ids=str,
)
def test_the_strategy_keeps_to_its_features_and_size(options, allowed, wanted):
    found = drawn(**options)
    assert all(re.fullmatch(allowed, pattern) for pattern in found)
    assert any(re.fullmatch(wanted, pattern) for pattern in found)


def test_the_default_size_of_the_strategy_is_eight():
    assert drawn(features=[]) == drawn(features=[], max_size=8)
