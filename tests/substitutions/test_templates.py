"""Each engine's template syntax, against the engine."""

import pytest

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from tests.support.engines import EngineFailed
from tests.support.substitutions import SYNTAX, real_engine

TEXT = "<abcdefghijk>"
PATTERNS = ("a", "(a)(z)?b", "(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)", "(?<n>a)(?<m>z)?b")
MORE_TOKENS = {
    "python": r"\a\f\r\t\v \377 \08 \11 \12 \g<12> \g<-1> \g<n \ \g<00000000000000000001>",
    "javascript": r"$11 $12 $02 $011 $3 $<n $<x> $$1 😀",
    "java": r"$11 $12 $02 $111 ${x} ${} \ 😀",
    "pcre2": r"$11 $12 ${11} $nx ${1a} $+{n} \11 \12 \18 \80 \08 \377 \400 \g<0> \g{1} \g \c "
    r"\a\f\r\t \ca \x4 \x411 \x{ff} \x{100} \x{4g} \o{8} \o \N \Qa \ é $1é",
    "php": r"$11 ${11} $111 ${1 \\\1 \${1} é",
    "re2": r"\ \11 é \é",
    "go": r"$11 $12 ${11} $011 $nx ${n}x $1000000000 $٣ ${é} é",
    "posix-ere": r"\a\f\r\v \ca \c[ \d300 \d0651 \x411 \o1011 \o8 \x5c1 \b é \é",
    "posix-bre": "",
}


def parsed(dialect, pattern):
    pattern = pattern.replace("(?<", "(?P<") if dialect in ("python", "re2") else pattern
    flags = "S" * ("posix" in dialect)
    return rx.parse(DIALECTS[dialect].format_pattern(pattern), dialect=dialect, flags=flags)


def our_output(regex, template):
    """The other side inserts a long marker, so the outputs differ on the only input."""
    only_input = DIALECTS[regex.dialect].format_pattern(TEXT)
    try:
        return rx.compare(regex, regex, replace=(template, "#" * 50), within=only_input).left_output
    except rx.PatternError:
        return None


@pytest.mark.parametrize("dialect", SYNTAX)
@pytest.mark.usefixtures("small_search_budgets")
def test_every_token_does_what_the_engine_does(dialect):
    group, whole, others = SYNTAX[dialect]
    tokens = [group % 1, group % 2, whole, *others.split(), *MORE_TOKENS[dialect].split()]
    unsupported = set()
    for pattern in PATTERNS[: 4 - ("posix" in dialect)]:
        regex = parsed(dialect, pattern)
        for template in (text for token in tokens for text in (token, f"-{token}-")):
            try:
                ours = our_output(regex, template)
                real = real_engine(dialect).substitute(
                    regex.pattern, regex.flags, "finditer", template, [TEXT]
                )
            except (rx.Unsupported, EngineFailed):
                unsupported.add(template.strip("-"))
                continue
            assert [ours] == real, (pattern, template)
    assert unsupported <= {r"\U", "$+", "${1:-a}", "$1é"}


@pytest.mark.parametrize(
    ("dialect", "template", "position", "reason"),
    [
        ("python", r"ab\2", 2, r"the pattern has 1 group, so there is no \2"),
        ("python", r"\g<x>", 0, "unknown group name 'x'"),
        ("python", r"a\q", 1, r"bad escape \q"),
        ("python", "a\\", 1, "trailing backslash"),
        ("python", r"\g1", 0, r"expected a group between < and > after \g"),
        ("python", r"\400", 0, r"octal escape \400 is above \377"),
        ("python", r"\g<" + "9" * 5_000 + ">", 0, "the pattern has 1 group"),
        ("java", "😀$", 1, "expected a number or {name} after $"),
        ("java", "$" + "9" * 5_000, 0, "the pattern has 1 group"),
        ("pcre2", "a$-", 1, "expected a group after $"),
        ("pcre2", r"\x{100}", 0, r"\x{100} is not the code of a character"),
        ("re2", r"a\n", 1, "expected a digit or a backslash"),
        ("re2", "a\ud800", 1, "a lone surrogate"),
        ("posix-ere", "a\nb", 1, "a newline needs a backslash"),
    ],
)
def test_an_invalid_template_has_a_caret(dialect, template, position, reason):
    with pytest.raises(rx.PatternError) as caught:
        rx.compare("(a)", "(a)", replace=("", template), dialect=dialect)
    error = caught.value
    assert (error.side, error.part, error.position) == ("right", "template", position)
    assert str(error).startswith(f"in the right template: {reason}") and str(error).endswith("^")


@pytest.mark.parametrize(
    ("dialect", "template", "construct"),
    [
        *(("posix-ere", f"\\{letter}a", "case conversion") for letter in "LUlu"),
        *(("pcre2", f"\\{letter}a", "case conversion") for letter in "LUlu"),
        *(("pcre2", text, "depends on") for text in ("$+", "${1:+a:b}", "$*MARK", "${*MARK}")),
        ("posix-ere", r"\xe9", "a byte outside ASCII"),
        ("posix-ere", r"\c", "without a plain ASCII character"),
        ("python", r"\g<+1>", "Python 3.12"),
    ],
)
def test_what_is_not_modelled_is_unsupported(dialect, template, construct):
    with pytest.raises(rx.Unsupported, match=construct):
        rx.compare("(a)", "(a)", replace=template, dialect=dialect)


def test_a_name_that_pcre2_groups_share_is_unsupported():
    with pytest.raises(rx.Unsupported, match="several groups"):
        rx.compare("(?J)(?<n>a)(?<n>b)", "ab", replace=("$n", "a"), dialect="pcre2")


@pytest.mark.parametrize(
    ("dialect", "template", "note"),
    [
        ("python", "$1", r"$1 stands for the plain text $1; Python inserts groups with \1"),
        ("python", r"\0", "the character NUL"),
        ("python", r"\.", "keeps its backslash"),
        ("javascript", r"\1", "JavaScript inserts"),
        ("javascript", r"\n", "write the character itself"),
        ("javascript", "$0", "$0 stands for the plain text"),
        ("javascript", "$3", "$3 stands for the plain text"),
        ("javascript", "$10", "$10 is group 1 and then the text 0"),
        ("javascript", "$<n>", "stands for the plain text"),
        ("java", r"\1", r"\1 stands for the plain text 1"),
        ("php", "$3", "$3 inserts nothing, because the pattern has 2 groups"),
        ("php", "${n}", "only by number"),
        ("pcre2", r"\1", "PCRE2_SUBSTITUTE_EXTENDED"),
        ("pcre2", "$2", "group 2 inserts nothing if it takes no part"),
        ("pcre2", "$&", "before 10.45"),
        ("re2", "$1", "use the dialect go"),
        ("re2", "$$", "use the dialect go"),
        ("go", "$1x", "no group is named 1x; braces end"),
        ("go", "${9}", "inserts nothing, because the pattern has"),
        ("go", r"\1", "Go inserts groups with $1"),
        ("posix-ere", "$1", "sed inserts"),
        ("posix-ere", r"\n", "BSD sed"),
    ],
)
def test_a_misleading_template_gets_a_note(dialect, template, note):
    regex = parsed(dialect, "(a)(b)?")
    for templates, place in [(template, "both templates"), (("", template), "the right template")]:
        notes = rx.compare(regex, regex, replace=templates).notes
        (text,) = [text for kind, text in notes if kind == "template"]
        assert text.startswith(f"in {place}, ") and note in text


@pytest.mark.parametrize("dialect", SYNTAX)
def test_an_ordinary_template_gets_no_note(dialect):
    regex = parsed(dialect, "(a)b")
    notes = rx.compare(regex, regex, replace=f"<{SYNTAX[dialect][0] % 1}>").notes
    assert "template" not in dict(notes)


@pytest.mark.parametrize(
    ("flags", "options", "has_note"),
    [
        (("g", "g"), {}, False),
        (("g", ""), {}, True),
        (("", ""), {}, True),
        (("", ""), {"mode": "finditer"}, False),
        (("g", ""), {"mode": "finditer"}, True),
        (("", ""), {"mode": "search"}, False),
        (("g", "g"), {"mode": "search"}, True),
    ],
)
def test_a_note_says_that_the_flag_g_does_not_decide(flags, options, has_note):
    regexes = [rx.parse("a", dialect="javascript", flags=letters) for letters in flags]
    assert ("global-flag" in dict(rx.compare(*regexes, replace="", **options).notes)) == has_note


def test_a_java_template_is_a_literal_like_its_pattern():
    result = rx.compare('"a"', '"a"', replace=(r'"\\$\n"', '""'), dialect="java", literal=True)
    assert result.left_output == "$\n"


def test_other_notes_are_about_the_output():
    assert [note.kind for note in rx.compare(r"\d", "[0-9]+", replace="").notes] == ["ascii-agrees"]
    assert [note.kind for note in rx.compare("a(?<!a)", "a", replace=r"\g<0>").notes] == [
        "matches-nothing"
    ]
    assert [note.kind for note in rx.compare("a+b", "(?:a+)+b", replace="").notes] == ["slower"]
