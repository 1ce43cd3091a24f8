"""groups=, within=, excluding= and counterexamples, against the real engines."""

import json
import pickle
import re
import shlex
from itertools import islice
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.fuzz import fuzz
from regex_equiv.options import ALGORITHM_NAMES
from regex_equiv.syntax.pattern import MODES

from ..support import generate
from ..support.command import run
from ..support.engines import engine
from ..support.heuristics import taking_heuristics
from ..support.oracle import PYTHON, Tally, strings, visible

TEXTS = strings("ab\n", 4)
RESTRICTIONS = [
    None,
    None,
    "[ab]*",
    "a.*",
    ".*b",
    "(?:..)*",
    r"(?!.*aa)[^\n]*",
    r".*(?<=a)",
    r"([ab])\1.*",
]


def random_question(rng, real):
    syntax = generate.JAVASCRIPT if real is not PYTHON else generate.LOOKAROUND
    syntax = rng.choice([syntax, syntax, generate.GROUPS_IN_LOOKAHEADS])
    while not all(map(real.is_valid, pair := generate.near_miss_pair(rng, syntax, 7))):
        pass
    options = {"dialect": real.dialect, "mode": rng.choice(MODES)}
    options |= {
        "within": rng.choice(RESTRICTIONS),
        "excluding": rng.choice([None] * 6 + RESTRICTIONS),
    }
    options |= {"alphabet": rng.choice([None, rx.ASCII]), "same": rng.choice(["strings", "spans"])}
    counts = [rx.parse(side, dialect=real.dialect)._pattern.group_count for side in pair]
    if min(counts):
        left_groups = rng.sample(range(1, counts[0] + 1), rng.randint(1, min(counts[0], 2)))
        options["groups"] = {
            n: rng.choice([min(n, counts[1]), rng.randint(1, counts[1])]) for n in left_groups
        }
    return pair, options


def differing(real, pair, options, texts):
    """Return the `texts` that are inputs and on which the engine tells the patterns apart."""
    for name, must_match in (("within", True), ("excluding", False)):
        if options[name] is not None:
            found = real.run(options[name], "", "fullmatch", texts)
            texts = [
                text
                for text, matches in zip(texts, found, strict=True)
                if bool(matches) == must_match
            ]
    groups = options.get("groups", {})
    seen = [
        [
            [[spans[n] for n in (0, *chosen)] for spans in found]
            if groups
            else visible(found, options["same"])
            for found in real.run(side, "", options["mode"], texts)
        ]
        for side, chosen in zip(pair, (groups, groups.values()), strict=True)
    ]
    return [text for text, left, right in zip(texts, *seen, strict=True) if left != right]


@pytest.mark.parametrize("method", ["auto", "heuristics", "named"])
@pytest.mark.parametrize("dialect", ["python", "javascript"])
def test_against_the_engine(dialect, method):
    real = PYTHON if dialect == "python" else engine(dialect)
    rng, tally = Random(dialect + method), Tally()
    for _ in range(100):
        pair, options = random_question(rng, real)
        algorithm = rng.choice(ALGORITHM_NAMES) if method == "named" else "auto"
        try:
            with taking_heuristics() if method == "heuristics" else pytest.MonkeyPatch.context():
                found = list(
                    islice(rx.counterexamples(*pair, algorithm=algorithm, timeout=1, **options), 3)
                )
        except rx.Undecided:
            tally["undecided"] += 1
            continue
        tally["different" if found else "equivalent"] += 1
        known = differing(real, pair, options, TEXTS)
        assert differing(real, pair, options, found) == found, (pair, options)
        assert sorted(dict.fromkeys(found), key=len) == found, (pair, options)
        assert not known or (found and len(found[0]) <= len(known[0])), (pair, options)
        if len(found) < 3:
            assert {len(text) for text in known} <= set(map(len, found)), (pair, options)
    tally.require(max_undecided=0.1)


def test_counterexamples_differ_in_more_than_characters_alike():
    assert list(rx.counterexamples("[a-z]|[0-9]{2}", "(?!)")) == ["a", "00"]
    assert list(islice(rx.counterexamples(r"\d+", "[0-9]+|x"), 3))[:2] == ["x", "٠"]
    assert list(rx.counterexamples(b"a?", b"b")) == [b"", b"a", b"b"]
    assert list(rx.counterexamples("a", "a")) == []
    assert sorted(islice(rx.counterexamples(r"(\w+)-\1", r"\w+-\w+"), 2), key=len)[0] == "a-b"
    with pytest.raises(rx.PatternError):
        rx.counterexamples("(", "a")
    with pytest.raises(rx.LimitExceeded):
        list(rx.counterexamples("[ab]*", "a*", timeout=0.2))


def test_groups_by_number_name_and_pair():
    left, right = r"(a)(?P<year>\d+)(b*)", r"(?:a)(?P<year>\d+)(b*)"
    assert rx.equivalent(left, right, groups=["year"])
    assert rx.equivalent(left, right, groups={3: 2, "year": 1})
    assert rx.equivalent(left, right, groups="year, 3=2")
    assert rx.equivalent(left, right, groups=[])
    result = rx.compare(left, left, groups={3: 1})
    assert (result.left.groups, result.right.groups) == (((2, 2),), ((0, 1),))
    assert "same groups 3=1" in str(result)
    assert re.search("group 3 is.*group 1 is", str(result), re.DOTALL)
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(
        rx.UsageError, match=r"right pattern: there is no group 3; it has 1 \(year\), 2"
    ):
        rx.compare(left, right, groups=[3])
    assert not rx.equivalent("a", "a|(b)c", groups={0: 1}, within="a")
    assert not rx.equivalent(r"(\w+)(\w)\1", r"(\w+)(\w)\1", groups={1: 2})


def test_the_report_proposes_a_pairing():
    result = rx.compare(r"(a)(?P<year>\d+)(b*)", r"(?:a)(?P<year>\d+)(b*)", same="groups")
    assert str(result).endswith("--groups year,3=2")
    assert "whole matches differ too" in str(rx.compare("(a)", "a+", same="groups"))


def test_restrictions_of_other_kinds():
    assert rx.equivalent(".*", "(?s).*", excluding="(?s).*\n.*")
    assert rx.equivalent(b".*", b"(?s).*", within="[^\n]*")
    assert rx.equivalent("a*", "[ab]*", within=re.compile("(?i)A*"))
    assert rx.compare(".*", "", excluding=rx.to_dfa("a*", alphabet="a")).counterexample == "b"
    assert (
        rx.compare(".", "a", dialect="javascript", flags="u", within="..").counterexample > "\uffff"
    )
    assert rx.relate(r"\w+", r"\d+", within="[0-9]*").kind == "equal"
    assert not rx.overlaps("a+", "a*", excluding="a+")
    with pytest.raises(rx.PatternError, match="in the within pattern"):
        rx.compare("a", "b", within="(")
    with pytest.raises(rx.Unsupported, match="in the excluding pattern"):
        rx.compare("a", "b", excluding=r"(.+)\1")


@pytest.mark.parametrize(
    "options", [{"within": "a^b"}, {"excluding": "(?s).*"}, {"within": "a", "excluding": "a?"}]
)
def test_no_input_left_gets_a_note(options):
    (note,) = rx.compare("a", "b", **options).notes
    assert "no input is left" in note.text
    assert rx.compare("a", "a|b", within="a").notes == ()


def test_from_the_shell():
    done = run("-n", "5", "a|bc", "d", "--excluding", "d")
    assert re.findall("on '(.*)'", done.stdout) == ["a", "bc"]
    assert "excluding d)" in done.stdout
    assert "no others" in done.stdout
    found = json.loads(run("-n", "2", "--json", "--groups", "1", "(a)|bc|d", "(a)").stdout)
    assert (found["counterexamples"], found["groups"], found["same"]) == (
        ["d", "bc"],
        "1",
        "groups",
    )
    rows = "left,right,within,groups,ascii\n.,A,A|b ,,\n(a)(b),a(b),,2=1,\n\\d,[0-9],,,yes\n"
    assert run("batch", input=rows).returncode == 0


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        (r"\w+", r"[\w.]+", []),
        ("a*b", "ab*", ["--within", ".{0,3}"]),
        ("cat$", "cat", ["--mode=search"]),
    ],
)
def test_described_regions(left, right, options):
    found = json.loads(run("relate", "--describe", "--json", left, right, *options).stdout)
    call = re.search if "--mode=search" in options else re.fullmatch
    wanted = {"only_left": (True, False), "only_right": (False, True), "both": (True, True)}
    assert any(found["patterns"].values())
    for name, pattern in found["patterns"].items():
        for text in [*strings("ab.", 3), "cat", "cat\n", "cat.", "\ncat"] if pattern else ():
            is_input = "--within" not in options or re.fullmatch(".{0,3}", text)
            is_inside = (
                bool(is_input) and (bool(call(left, text)), bool(call(right, text))) == wanted[name]
            )
            assert bool(re.fullmatch(pattern, text)) == is_inside, (name, pattern, text)


def test_in_the_fuzzer():
    def widening(pattern):
        return pattern.replace("[0-9]", r"\d")

    assert fuzz(widening, corpus=["[0-9]"], examples=0).findings
    for options in ({"ascii": True}, {"within": "[ -~]*"}):
        assert fuzz(widening, corpus=["[0-9]"], examples=0, **options).checked == 1
    assert (
        fuzz(
            lambda text: text.replace("(b)", "b"), corpus=["(a)(b)"], examples=0, groups=[1]
        ).findings
        == []
    )
    (finding,) = fuzz(
        lambda text: text.replace("(a)", "a()"), corpus=["(a)"], groups=[1, 2]
    ).findings
    assert (finding.kind, run(*shlex.split(finding.command)[1:]).returncode) == ("group", 1)


def test_several_restrictions_are_combined():
    options = {"within": ["[ab]*", ".{2,}"], "excluding": ("aa", rx.parse("AB", flags="i"))}
    result = rx.compare(".*", "(?!)", **options)
    assert result.counterexample == "ba"
    assert (result.as_dict()["within"], result.as_dict()["excluding"]) == (
        ["[ab]*", ".{2,}"],
        ["aa", "AB"],
    )
    assert rx.compare("a", "b", within=["b"], excluding=[]).as_dict()["within"] == "b"


def test_repeated_flags_are_combined():
    flags = ["--within", "[ab]*", "--within", ".{2,}", "--excluding", "aa", "--excluding", "ab"]
    done = run(*flags, ".*", "(?!)")
    assert "within [ab]*, within .{2,}, excluding aa, excluding ab" in done.stdout
    assert "on 'ba'" in done.stdout
    patterns = "(a*)(a*)(b)", "(a*?)(a*)(b)"
    assert run("--groups", "3", *patterns).returncode == 0
    assert run("--groups", "1", "--groups", "3", *patterns).returncode == 1


def test_a_javascript_literal_as_a_restriction():
    done = run("--dialect", "javascript", "--within", "/B+/i", "/a|b/", "/a/")
    assert (done.returncode, "on 'b'" in done.stdout) == (1, True)
    result = rx.compare("a|b", "a", dialect="javascript", within="/B+/i")
    assert "the within pattern" in next(
        note.text for note in result.notes if note.kind == "looks-like-literal"
    )
