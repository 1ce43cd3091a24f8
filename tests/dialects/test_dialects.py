"""The dialects other than python, tested against their real engines and against each other."""

import itertools
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import regex_equiv as rx

from ..support import generate
from ..support.engines import engine
from ..support.near_misses import check_near_misses
from ..support.oracle import PYTHON, Tally, check_pair, strings
from ..support.random_text import check_reading, distinct_texts, pieces


@pytest.mark.parametrize(
    ("dialect", "flags"),
    [
        *(("javascript", flags) for flags in ("", "i", "u", "iu", "v", "iv")),
        *(("pcre2", flags) for flags in ("", "i", "x", "u", "iu")),
        *[("re2", ""), ("re2", "i"), ("go", ""), ("go", "i"), ("brics", "")],
    ],
)
def test_random_text_is_read_as_the_engine_reads_it(dialect, flags):
    real, rng = engine(dialect), Random(f"{dialect} {flags}")
    patterns = distinct_texts(rng, pieces(dialect), 5, 400, frames=("{}", "{}", "[{}]"))
    tally = Tally(check_reading(real, pattern, flags) for pattern in patterns)
    assert min(tally["read"], tally["rejected"]) > 20 > tally["unsupported"], tally


@pytest.mark.parametrize(
    ("mode", "same"),
    [("fullmatch", "strings"), ("match", "spans"), ("search", "groups"), ("finditer", "groups")],
)
@pytest.mark.parametrize(
    ("dialect", "syntax", "flags", "max_undecided"),
    [
        ("javascript", "JAVASCRIPT", "", 0.05),
        ("javascript", "JAVASCRIPT", "msuy", 0.05),
        ("javascript", "JAVASCRIPT_REFERENCES", "", 0.25),
        ("pcre2", "PCRE2", "", 0.1),
        ("pcre2", "PCRE2_REFERENCES", "", 0.25),
        ("re2", "RE2", "", 0.15),
        ("go", "RE2", "", 0.15),
    ],
)
@pytest.mark.usefixtures("small_search_budgets")
def test_near_misses(dialect, syntax, flags, max_undecided, mode, same):
    tally = check_near_misses(engine(dialect), getattr(generate, syntax), mode, same, 70, flags)
    tally.require(max_undecided)


EXTENDED = st.recursive(
    st.sampled_from(["a", "b", ".", "@", "#", "()", "[^a]"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from(["", "|", "&"]), inner)
        | st.builds(str.format, st.sampled_from(["~{}", "({})*", "({}){{1,2}}"]), inner)
    ),
    max_leaves=4,
)


@pytest.mark.parametrize("algorithm", ["auto", "antimirov-mosses"])
def test_intersection_and_complement(algorithm):
    real, tally, texts = engine("brics"), Tally(), strings("abc", 4)

    @given(EXTENDED, EXTENDED)
    def agrees(left, right):
        tally[
            check_pair(real, left, right, "fullmatch", "strings", texts, algorithm=algorithm)
        ] += 1

    agrees()
    tally.require()


SETS = r"\w \W \d \s [^k] [^\W] \P{Lu} [^\P{Lu}] \p{Ll} [^\p{Ll}] [ſß] [^ſ] . \u212a"
NESTED_SETS = (
    r"[\w--k] [[^k]&&\w] [^[^K]] [\p{Lu}--[a-c]] [\q{K|ab}--k] [^\q{k}] [a&&A] [\W--\P{Ll}]"
)
POSIX_SETS = " ".join(
    f"[[:{name}:]] [[:^{name}:]]"
    for name in ("alnum", "alpha", "blank", "cntrl", "graph", "lower", "print", "punct", "xdigit")
)
SAMPLE = [
    *map(chr, range(0x250)),
    *"\u061c\u0345\u180e\u1e9e\u2028\u212a\uff21\uff10😀𐐀𐐨",
    "ab",
    "AB",
]


@pytest.mark.parametrize(
    ("dialect", "flags", "patterns"),
    [
        *(("javascript", flags, SETS) for flags in ("i", "iu", "iv")),
        *(("javascript", flags, NESTED_SETS) for flags in ("v", "iv")),
        *(("pcre2", flags, f"{SETS[:-7]} {POSIX_SETS}") for flags in ("u", "iu")),
        ("re2", "i", f"{SETS[:-7]} {POSIX_SETS}"),
        ("go", "i", rf"{SETS[:-7]} {POSIX_SETS} \p{{LC}} \P{{LC}} \p{{ASCII}} \p{{Greek}} \pM"),
    ],
    ids=lambda value: value[:10],
)
def test_sets_hold_what_the_engine_matches(dialect, flags, patterns):
    answered = 0
    for pattern in patterns.split():
        regex = rx.parse(pattern, dialect=dialect, flags=flags)
        expected = engine(dialect).run(pattern, flags, "fullmatch", SAMPLE)
        try:
            wrong = [
                text
                for text, matches in zip(SAMPLE, expected, strict=True)
                if regex.accepts(text) != bool(matches)
            ]
        except rx.Unsupported:
            continue
        answered += 1
        assert not wrong, (pattern, wrong[:5])
    assert answered >= (2 if (flags, patterns) == ("iv", NESTED_SETS) else len(patterns.split()))


SIDES = [
    ("python", ""),
    ("javascript", ""),
    ("javascript", "u"),
    ("pcre2", ""),
    ("pcre2", "u"),
    ("re2", ""),
]
PORTED = [r"^\d+$", "^.$", "^..$", "^.{4}$", r"a\b", r"^\s", "^[^a]b", r"^\W\W$", "a$", "^[^a]+$"]


def engine_matches(side, pattern, texts):
    dialect, flags = side
    if side == ("pcre2", ""):
        texts = [text.encode().decode("latin-1") for text in texts]
    real = PYTHON if dialect == "python" else engine(dialect)
    return list(map(bool, real.run(pattern, flags, "search", texts)))


@pytest.mark.parametrize(("left", "right"), list(itertools.combinations(SIDES, 2)), ids=str)
def test_one_pattern_in_two_dialects(left, right):
    texts = strings("ab1\n\r\x1cé٠€😀", 2)
    for pattern in PORTED:
        operands = [
            rx.parse(pattern, dialect=dialect, flags=flags) for dialect, flags in (left, right)
        ]
        result = rx.compare(*operands, mode="search")
        tried = texts if result else [result.counterexample]
        agree = engine_matches(left, pattern, tried) == engine_matches(right, pattern, tried)
        assert agree == result.equivalent, (pattern, result.counterexample)


def test_spans_across_dialects_count_in_the_smaller_unit():
    result = rx.compare(
        rx.parse("."),
        rx.parse(".", dialect="javascript"),
        mode="search",
        same="spans",
        alphabet="a😀",
    )
    assert (result.counterexample, result.left.span, result.right.span) == ("😀", (0, 2), (0, 1))
    whole = rx.parse(r"[\ud800-\udbff][\udc00-\udfff]|[^]", dialect="javascript")
    for other in (
        rx.parse("(?s)."),
        rx.parse(r"[\xc0-\xff][\x80-\xbf]+|[\0-\x7f]", dialect="pcre2"),
    ):
        assert rx.equivalent(whole, other, mode="finditer", same="spans")


@pytest.mark.parametrize(
    ("dialect", "flags", "left", "right", "counterexample"),
    [
        ("javascript", "u", r"[\ud83d][\ude00]", "[]", None),
        ("javascript", "", "😀+", "(?:😀)+", "😀\ude00"),
        ("javascript", "", r"\1(a)", "(a)", None),
        ("javascript", "", "(?:(a)|b)+", "b*(?:(a)b*)+|b+", "ab"),
        ("pcre2", "", r"\h", r"[ \t]", "\xa0"),
        ("pcre2", "", r"a\Kb", "ab", "ab"),
        ("re2", "", r"\s", r"[ \t\n\r\f]", None),
    ],
    ids=ascii,
)
def test_dialect_specific_meanings(dialect, flags, left, right, counterexample):
    result = rx.compare(left, right, dialect=dialect, flags=flags, same="groups")
    assert result.counterexample == counterexample


@pytest.mark.parametrize("pattern", ["(a(?1)?b)", "a(*SKIP)b", r"\X", "é"])
def test_pcre2_features_that_are_not_modelled_are_unsupported(pattern):
    with pytest.raises(rx.Unsupported):
        rx.parse(pattern, dialect="pcre2")


@pytest.mark.parametrize(("left", "right"), list(itertools.combinations(SIDES, 2)), ids=str)
def test_groups_of_every_match_in_two_dialects(left, right):
    texts, tally = strings("ab\n", 4), Tally()

    def found(side, pattern, inputs):
        real = PYTHON if side[0] == "python" else engine(side[0])
        return real.run(pattern, side[1], "finditer", inputs)

    for pattern in ["(a|ab)(b?)", "(|a)*", "(?:(a)|b)+", "(a*)+", "a*", "(a)$", "(b+)a"]:
        operands = [rx.parse(pattern, dialect=name, flags=flags) for name, flags in (left, right)]
        try:
            result = rx.compare(*operands, mode="finditer", same="groups", alphabet="ab\n")
        except rx.Unsupported:
            tally["undecided"] += 1
            continue
        tried = texts if result else [result.counterexample]
        agree = found(left, pattern, tried) == found(right, pattern, tried)
        assert agree == result.equivalent, (pattern, result.counterexample)
    assert tally["undecided"] <= 1


@pytest.mark.parametrize(
    ("dialect", "flags", "left", "right"),
    [
        ("javascript", "i", r"(a)\1", "(a)a"),
        ("javascript", "", "(?<=a+)b", "(?<=a)b"),
        ("javascript", "", "(?=(a))?a", "(?=(a))a"),
        ("javascript", "", "(?<=(.){2})", "(?<=.(.))"),
        ("pcre2", "i", r"(a)\1", "(a)a"),
        ("pcre2", "", "(?|(a)|(b))", "([ab])"),
        ("pcre2", "", "(?=(a))?a", "(?=(a))a"),
        ("re2", "", "(|a)*", "(|a)+"),
        ("re2", "", r"a\b?", "a"),
    ],
)
def test_selected_pairs_agree_with_the_engine(dialect, flags, left, right):
    texts = strings("aAb", 4)
    assert check_pair(engine(dialect), left, right, "search", "groups", texts, flags) != "undecided"


@pytest.mark.parametrize(
    ("dialect", "flags", "opener", "closer", "depth"),
    [
        ("javascript", "", "(?<=(b|", "))", 500),
        ("javascript", "v", "[b", "]", 1000),
        ("pcre2", "", "(?|b|", ")", 250),
        ("re2", "", "(b|", ")+", 1000),
        ("brics", "", "~(b&", ")", 1000),
        ("textbook", "", "(b+", ")*", 1000),
    ],
)
def test_the_deepest_and_longest_patterns(dialect, flags, opener, closer, depth):
    deep = rx.parse(opener * depth + "a" + closer * depth, dialect=dialect, flags=flags)
    assert rx.compare(deep, "c", dialect=dialect, flags=flags).counterexample is not None
    with pytest.raises(rx.LimitExceeded, match="timeout"):
        rx.compare("(a)b" * 250_000, "a", dialect=dialect, flags=flags, timeout=0.01)


@pytest.mark.parametrize(
    ("left", "right"),
    [(r"(?:(?=b)\N|(?=b)\N\N){0}", ""), ("(b)?(?<=(?(1)b))", "(b)?(?<=(?(1)b|))")],
)
def test_pcre2_is_not_contradicted_where_it_departs_from_its_documentation(left, right):
    texts = strings("ab", 3)
    assert check_pair(engine("pcre2"), left, right, "search", "strings", texts) == "undecided"


def test_a_pcre2_setting_must_come_first():
    assert check_reading(engine("pcre2"), r"\E(*UCP)a", "") == "rejected"
