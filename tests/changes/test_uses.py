"""Changes to the calls that apply a pattern, and to what is read from their results."""

import itertools
import re
from collections import Counter
from random import Random

import pytest

from regex_equiv.sources.resemblance import is_named_like_pattern, looks_like_regex

from ..support.oracle import strings
from .in_memory import changes_of, rows_of


def python(old, new):
    return "a.py", f"import re\n{old}", f"import re\n{new}"


def outcomes(*edit):
    return [change.outcome for change in changes_of(edit)]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (r"re.sub(r'\s', '', s)", r"re.sub(r'\s+', '', s)", "equivalent"),
        (r"re.sub('(a)', r'\1', s)", r"re.sub('(a)', r'\g<1>', s)", "equivalent"),
        (r"re.sub('(a)(b)', r'\1-\2', s)", r"re.sub('(a)(b)', r'\2-\1', s)", "different"),
        ("re.sub('a', '', s)", "re.sub('a', '', s, count=0)", None),
        ("re.sub('a', '', s)", r"re.sub('a', r'\1', s)", "bad"),
        ("re.subn('a', '', s)", "re.subn('a+', '', s)", "different"),
        ("re.sub('a', '', s, 2)", "re.sub('a+', '', s, 2)", "different"),
        ("re.sub('a', '', s)", "re.sub('a', '', t)", None),
        ("re.search('x(a)', s)[1]", "re.search('(?<=x)a', s)[0]", "equivalent"),
        ("re.search('x(a)', s)[1]", "re.search('xa', s)[0]", "different"),
        ("re.search('x(a)', s)[1]", "re.search('x(a)b*', s)[1]", "equivalent"),
        ("re.search('x(a)', s).group(0, 1)", "re.search('x(a)b*', s).group(0, 1)", "different"),
        ("re.search('x(a)', s)[1]", "re.match('.*?x(a)', s, re.S)[1]", "equivalent"),
        ("re.search('(a)(b)', s)[1]", "re.search('(a)(b)', s)[2]", "different"),
        ("re.search('(a)', s)[1]", "re.search('(a)', s).group(1)", None),
        ("m = re.match('(a)(b)', s); m[1]", "m = re.match('(a)(b)', s); m[0], m[2]", "different"),
        (
            "m = re.match('(a)(b)', s); x = m[1]; y = m[2]",
            "m = re.match('(a)(b)', s); y = m[2]; x = m[1]",
            None,
        ),
        (
            "m = re.match('(a)(b)', s); f(x=m[1], y=m[2])",
            "m = re.match('(a)(b)', s); f(y=m[1], x=m[2])",
            "different",
        ),
        ("m = re.match('(a)(b)', s); m[1]", "m = re.match('(a)(b)', s); m[1], m[2]", None),
        ("re.match('(a)|(b)', s).lastindex", "re.match('(a|a)|(b)', s).lastindex", "equivalent"),
        ("re.match('((a))', s).lastindex", "re.match('(([a]))', s).lastindex", "equivalent"),
    ],
)
def test_the_whole_use_is_compared(old, new, expected):
    assert outcomes(*python(old, new)) == [expected] * bool(expected)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("re.sub('^a', f, s)", "re.sub('^a', f, s, 1)", "the call looked for every match"),
        (
            "re.sub('a', '', s, 2)",
            "re.sub('a', '', s, 3)",
            "from template '', count=2 to template '', count=3",
        ),
        ("re.sub('a', '', s)", "re.sub('a', t, s)", "only one of the replacements is a constant"),
        (
            "re.sub('a', f, s)",
            "re.sub('[a]', g, s)",
            "equivalent, but .* from template f to template g",
        ),
        ("re.findall('a', s)", "re.split('a', s)", "is the same, but .* from findall to split"),
        (
            "re.split('a', s)",
            "re.split('a', s, maxsplit=1)",
            "looked for every match, and now for the first",
        ),
        ("not re.compile('a').match(s, 1)", "not re.compile('a').match(s, 2)", "pos=1 to pos=2"),
        ("re.search('(a)', s)[1]", "re.search('(a)', s)[2]", "a group that may not exist"),
        ("re.search('a', s).start()", "re.search('a', s).end()", "reads other parts"),
        ("re.match('(a)(b)', s).lastindex", "re.match('(a(?=(b)))b', s).lastindex", "closed last"),
        ("A_RE = '(?:a|b)'", "A_RE = 'a|b'", "a part of a longer pattern"),
        (r"A_RE = r'(?:-\d+)'", r"A_RE = r'-\d+'", "a part of a longer pattern"),
        (r"A_RE = r'a\-z'", "A_RE = 'a-z'", "a part of a longer pattern"),
        (
            "m = re.match('(a)(b)', s); x = m[1]; y = m[2]",
            "m = re.match('(a)([b])', s); x = m[2]; y = m[1]; f(m[1])",
            "other parts",
        ),
        ("A_RE = '(?:ab)'", "A_RE = 'ab'", "a part of a longer pattern"),
        ("A_RE = '(?:a|b+)'", "A_RE = 'a|b+'", "a part of a longer pattern"),
    ],
)
def test_a_difference_that_no_comparison_covers_is_undecided(old, new, reason):
    (row,) = rows_of(python(old, new))
    assert row["outcome"] == "undecided" and re.search(reason, row["reason"])


@pytest.mark.parametrize(
    ("edit", "outputs", "remark"),
    [
        (
            python("re.sub('a', 'x', s)", "re.sub('a', 'x', s, 1)"),
            ("xx", "xa"),
            "old call replaces every",
        ),
        (("a.js", "s.replace(/a+/, '')", "s.replace(/a+/g, '')"), ("ba", "b"), "the new one every"),
    ],
)
def test_replacing_all_matches_instead_of_the_first(edit, outputs, remark):
    (row,) = rows_of(edit)
    assert (row["outcome"], row["left_output"], row["right_output"]) == ("different", *outputs)
    assert remark in row["remark"]


def test_replacing_all_matches_is_harmless_if_there_can_be_only_one():
    (row,) = rows_of(python("re.sub('^a', '', s)", "re.sub('^a', '', s, 1)"))
    assert row["outcome"] == "equivalent"


def test_text_that_is_used_elsewhere_may_change_its_notation():
    assert outcomes(*python(r"A_RE = r'\-[a]+'", "A_RE = '-a+'")) == ["equivalent"]


def test_each_call_is_compared_with_its_own_earlier_version():
    code = "_P = re.compile('a')\ndef f(s): return not _P.{}(s)\ndef g(s): return not _P.{}(s)"
    (row,) = rows_of(python(code.format("match", "search"), code.format("search", "search")))
    assert (row["outcome"], row["line"]) == ("different", 3)
    assert outcomes(*python(code.format("match", "search"), code.format("search", "match"))) == [
        "different"
    ]
    first, f, g = code.format("match", "search").split("\n")
    assert outcomes(*python(f"{first}\n{f}\n{g}", f"{first}\n{g}\n{f}")) == []


def test_a_renamed_function_is_compared_although_a_call_was_added():
    old = "_P = re.compile('a')\ndef f(s): return not _P.fullmatch(s)"
    new = "_P = re.compile('a')\ndef g(s): return not _P.search(s)\ndef h(s): return _P.sub('', s)"
    assert outcomes(*python(old, new)) == ["different"]


@pytest.mark.parametrize(
    ("second", "names", "expected"),
    [("b", "BB", ["different"]), ("b", "BA", ["different"] * 2), ("[a]", "BB", ["equivalent"])],
)
def test_a_call_that_applies_another_pattern(second, names, expected):
    code = "A = re.compile('a'); B = re.compile({!r})\n"
    code += "def f(s): return not {}.match(s)\ndef g(s): return not {}.match(s)"
    assert outcomes(*python(code.format(second, *"AB"), code.format(second, *names))) == expected


@pytest.mark.parametrize(("old", "new"), [("%Y-%m", "%Y/%m"), ("*.py", "*.pyi")])
def test_a_date_format_or_a_glob_is_not_a_pattern(old, new):
    assert outcomes(*python(f"MY_PATTERN = {old!r}", f"MY_PATTERN = {new!r}")) == []


def test_adding_the_modifier_u_in_php_gets_a_note():
    (row,) = rows_of(("a.php", *(f"<?php preg_match('/a/{u}', $s);" for u in ("", "u"))))
    assert (row["outcome"], row["notes"][0]["kind"]) == ("equivalent", "well-formed-only")


def test_a_known_call_is_compared_although_the_pattern_also_escapes():
    code = "P = re.compile('(a)'); keep(P); P.sub({!r}, s)"
    assert outcomes(*python(code.format(r"\1"), code.format(r"\1\1"))) == ["different"]


@pytest.mark.parametrize(
    ("call", "old", "new", "expected"),
    [
        ("fullmatch", "a+b", "(?:a+)+b", ("equivalent", True)),
        ("fullmatch", "(?:a+)+b", "a+b", ("equivalent", False)),
        ("search", "a$", "a+$", ("equivalent", True)),
        ("match", "a$", "a+$", ("different", False)),
        ("search", "ab", "a+c", ("different", True)),
    ],
)
def test_a_slower_pattern_is_reported_for_the_way_it_is_used(call, old, new, expected):
    (row,) = rows_of(python(*(f"not re.{call}({pattern!r}, s)" for pattern in (old, new))))
    assert (row["outcome"], row["slower"]) == expected


_CHOICES = {
    "pattern": ("(a+)(b?)", "(aa*)(b?)", "(a+)(b*)", "(a)(b?)", "(a+)()b?", "(?:(a+)(b|))"),
    "flags": ("0", "re.I", "re.S"),
    "template": ("''", r"r'\1'", r"r'\g<1>'", r"r'\2\1'", r"r'\1\2'", r"r'\g<0>'"),
    "number": ("0", "1", "2"),
    "mode": ("match", "search", "fullmatch"),
    "read": ("group", "start", "end", "span"),
    "list": ("findall", "split"),
    "targets": ("x, y", "y, x", "x, y, *z"),
    "key": ("'m'", "'n'"),
    "named": ("(?P<m>a+)(?P<n>b?)", "(?P<n>a+)(?P<m>b?)", "(?P<m>aa*)(?P<n>b|)"),
    "word": ("'a'", "'b'", "'ab'", "'a+'", "'aa*'"),
    "value": ("name", "re.escape(name)", "name + name", "str(len(name))"),
    "step": ("+= 1", "-= 1", "+= 2"),
}
_PROGRAMS = (
    "def f(s):\n    return re.sub({pattern!r}, {template}, s, count={number}, flags={flags})",
    "_P = re.compile({pattern!r}, {flags})\ndef f(s):\n    return _P.subn({template}, s)",
    "def f(s):\n    m = re.{mode}({pattern!r}, s, {flags})\n    return m and m.{read}({number})",
    "_P = re.compile({pattern!r})\ndef f(s):\n    return not _P.{mode}(s, {number}), _P.{list}(s)",
    "def f(s):\n    return [m.{read}({number}) for m in re.finditer({pattern!r}, s)]",
    "def f(s):\n {targets} = re.search({pattern!r}, s + 'a').groups()\n return x, y",
    "def f(s):\n {targets} = re.search({pattern!r}, s + 'a').group(1, 2)\n return x, y",
    "def f(s):\n return [(x, y) for {targets} in re.findall({pattern!r}, s)]",
    "def f(s):\n m = re.{mode}({named!r}, s)\n return m and m.groupdict()[{key}]",
    "from other import P\ndef f(s):\n return not P.{mode}(s, {number})",
    "def g(p):\n return '(?:%s)b' % p[{number}:]\ndef f(s):\n return not re.{mode}(g({word}), s)",
    "def g(p): return {word} + p\ndef f(s, name='a*'):\n return not re.match(g({value}), s)",
    "T = ['A', {word}]\nT.append('bb')\ndef f(s):\n return not re.{mode}('|'.join(T), s)",
    "def f(s):\n n = len(s) // 4 + 1\n n {step}\n return not re.{mode}('a{{%d}}' % n, s)",
)


_OTHER = "import re\nP = re.compile('a+b', re.I)"


def _outputs(code, texts):
    exec(code.replace("from other import P", _OTHER), scope := {})
    try:
        return list(map(scope["f"], texts))
    except (ValueError, re.error) as error:
        return type(error)


def test_no_mutation_that_changes_the_output_passes():
    rng, counts, texts = Random(0), Counter(), strings("abA", 4)
    for program in itertools.islice(itertools.cycle(_PROGRAMS), 350):
        old = {name: rng.choice(values) for name, values in _CHOICES.items()}
        names = [name for name in _CHOICES if "{" + name in program]
        new = old | {name: rng.choice(_CHOICES[name]) for name in rng.sample(names, 2)}
        path, *versions = python(program.format(**old), program.format(**new))
        results = [_outputs(code, texts) for code in versions]
        rows = rows_of((path, *versions), ("other.py", _OTHER, _OTHER))
        found = {row["outcome"] for row in rows}
        assert results[0] == results[1] or found & {"different", "undecided", "bad"}, versions
        counts.update(found)
    assert min(counts["equivalent"], counts["different"]) >= 10 and counts["undecided"] <= 120, (
        counts
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, True) for text in (r"\d+", r"\w{2}", "[a-z]*", "[^/]+", "(?:a)", "(.*)", "^a+$")),
        *(
            (text, False)
            for text in (r"C:\data\www", "*.py", "foo.*", "a[0]+1", "What? (a)", "^1.2.3")
        ),
    ],
)
def test_which_strings_look_like_regexes(text, expected):
    assert looks_like_regex(text) == expected


def test_which_names_suggest_a_pattern():
    names = ["EMAIL_RE", "idRegex", "DATE_PATTERN", "re_word", "SCORE", "core", "patterns_seen"]
    assert list(filter(is_named_like_pattern, names)) == names[:4]
