"""Random patterns over each dialect's whole syntax, with flags.

Each case draws on only a few atoms, so that those meet each other often.
"""

from dataclasses import replace
from typing import NamedTuple

from regex_equiv.dialects import DIALECTS

from . import generate
from .generate import GREEDY, LAZY, POSSESSIVE, Syntax

CASE_PAIRS = "a A s S k K ſ K ß ẞ é É σ ς Σ Ω Ω ω ǅ İ ı i µ μ 𐐀 𐐨 ᾀ ᾈ"
OTHER_LETTERS = "b 1 _ - ٠ ‿ あ ア ー 😀 ł 가"
CONTEXT = "abx1 _-\n\r\x0b\x85\xa0\u2028sSkKſKßé٠‿\u0301ー😀"


class Vocabulary(NamedTuple):
    """Each field but the first is words between spaces; a word after `u:` needs Unicode."""

    flag_groups: tuple
    escapes: str
    members: str
    anchors: str
    openers: str
    references: str = ""
    quantifiers: tuple = GREEDY + LAZY
    prefixes: str = ""
    is_narrow: bool = False
    """Whether without Unicode its letters are ASCII."""


_SETS = r"\d \D \w \W \s \S"
_PROPERTIES = (
    r"u:\p{L} u:\P{L} u:\p{Lu} u:\P{Lu} u:\p{Ll} u:\P{Ll} u:\p{N} u:\P{N} u:\p{Nd} "
    r"u:\p{Pc} u:\p{Z} u:\p{Mn} u:\p{P} u:\p{Cc} u:\p{Any} u:\P{Any}"
)
_RANGES = r"a-z A-Z 0-9 j-l \x00-\x7f \x80-\xff \- \] ^ \n u:À-ž u:ぁ-ヿ u:𐐀-𐐁"
_POSIX = (
    "[:alpha:] [:^upper:] [:lower:] [:word:] [:space:] [:^ascii:] [:punct:] [:xdigit:] [:blank:]"
)
_LOOKS = "( ( ( (?: (?: (?= (?! (?<= (?<!"
_PCRE2_SETS = (
    rf"{_SETS} \h \H \v \V {_PROPERTIES.replace('u:', '')} \pL \PN \p{{^L}} \p{{L&}} "
    r"\p{Xan} \p{Xwd} \P{Xwd} \p{Xsp} \p{Xuc} \p{Hiragana} \p{Katakana} \P{Greek} \p{sc:Latn} "
    r"\p{Alphabetic}"
)
_PCRE2 = Vocabulary(
    ("i", "i", "m", "s", "x", "n", "u", "u", "u", "U", "D", "J", "A"),
    rf"{_PCRE2_SETS} . . \N \R \R \n \r \x85 \xe9 \x{{41}} \o{{141}} \101 \cJ \e "
    r"\Qa.\E u:\x{100}",
    rf"{_PCRE2_SETS} {_RANGES} {_POSIX} [:graph:] [:digit:] \Q]\E "
    r"u:가각간갇갈감갑 u:\x{100}\x{102}",
    r"^ $ $ \b \B \A \Z \z \G \K (?i) (?-i) (?^) (?s) (?m) (?U) (?a) (?r) (?aW) (?aD) (?aP) (?aT) "
    r"[[:<:]] (?#c) (?(DEFINE)(a|bc))",
    rf"{_LOOKS} (?> (?> (?| (?<n> (?'m' (?i: (?-i: (?^s: (?ri: (?xx: (*pla: (*atomic: "
    "(?(1) (?(?=a)",
    r"\1 \2 \g{-1} \k<n> (?P=m) (?1) (?2) (?-1) (?+1) (?&n) \g<1> (?(1)a|b)",
    (*GREEDY, *GREEDY[:3], *LAZY, *POSSESSIVE, *POSSESSIVE[:3], "{,2}", "{0,2}+", "{2,}+"),
    "(*UCP) (*UTF) (*NO_AUTO_POSSESS)",
    is_narrow=True,
)
_JAVASCRIPT_SETS = (
    rf"{_SETS} {_PROPERTIES} u:\p{{ASCII}} u:\P{{ASCII}} u:\p{{Script=Greek}} u:\P{{Lowercase}} "
    r"u:\P{Assigned} \ud83d \ude00 u:\u{1f600}"
)
_JAVA_SETS = (
    rf"{_SETS} \h \H \v \V \p{{L}} \PL \p{{Lu}} \P{{Ll}} \p{{IsLatin}} \p{{InGreek}} \p{{sc=Hira}} "
    r"\p{Alpha} \p{Lower} \P{Upper} \p{Punct} \p{Cntrl} \p{IsAlphabetic} \p{javaLowerCase} "
    r"\p{javaWhitespace} \p{Mn} \p{Cs} \p{IsLowercase} \p{L1}"
)
_GNU = Vocabulary(
    ("i",),
    r"\w \W \s \S . . \. \* \\ \/ \{ () } ] a{ \X",
    r"a-z A-Z 0-9 j-l Z-a + \. \w ^ - [ [=a=] [.-.] [:alpha:] [:upper:] [:lower:] [:space:] "
    r"[:punct:] [:alnum:] [:digit:] [:blank:] [:print:] [:cntrl:]",
    r"^ ^ $ $ \b \B \< \> \` \'",
    "(",
    r"\1 \1 \2",
    (*GREEDY, *GREEDY[:3], "{,2}", "**", "+?"),
)
_RE2 = Vocabulary(
    ("i", "m", "s", "U"),
    rf"{_SETS} {_PROPERTIES} \pL \p{{Greek}} \p{{^Lu}} . \n \x41 \x{{17f}} \101 \Qa.\E (?:) "
    "[Ss] [Ss] [Kk] [Aa]",
    rf"{_SETS} {_PROPERTIES} {_RANGES} {_POSIX}",
    r"^ $ \b \B \A \z (?i) (?-i) (?s) (?m) (?U)",
    "( ( (?: (?: (?P<n> (?i: (?-i: (?s: (?U:",
)
VOCABULARIES = {
    "python": Vocabulary(
        ("i", "i", "m", "s", "a", "x"),
        rf"{_SETS} . \n \x41 \u017f \U00010400 \101 \N{{COMMA}} \. (?:) (?#c)",
        rf"{_SETS} {_RANGES}",
        r"^ $ \b \B \A \Z",
        rf"{_LOOKS} (?> (?P<n> (?i: (?-i: (?a: (?u: (?s: (?m: (?x: (?(1)",
        r"\1 \1 \2 (?P=n) (?(1)a|b) (?(n)b)",
        (*GREEDY, *LAZY, *POSSESSIVE, "{,2}"),
    ),
    "javascript": Vocabulary(
        ("i", "i", "m", "s", "uv", "uv", "uv", "y"),
        rf"{_JAVASCRIPT_SETS} . \n \x41 \u212a \cJ \0 \/ (?:) [] [^] v:\p{{Emoji_Keycap_Sequence}}",
        rf"{_JAVASCRIPT_SETS} {_RANGES} \b \ud800-\udbff \udc00-\udfff v:\q{{ab|K}} v:\q{{1|Ss|}}",
        r"^ $ \b \B",
        rf"{_LOOKS} (?<n> (?<n> (?<m> (?i: (?-i: (?s: (?m-s:",
        r"\1 \1 \2 \k<n>",
    ),
    "pcre2": _PCRE2,
    "php": _PCRE2,
    "re2": _RE2,
    "go": _RE2._replace(
        escapes=rf"{_RE2.escapes} \p{{LC}} \P{{Assigned}} \p{{ascii}} \p{{Mark}} \pC \x{{d800}}"
    ),
    "java": Vocabulary(
        ("i", "i", "u", "u", "m", "s", "d", "x", "U"),
        rf"{_JAVA_SETS} . . \R \R \n \r \x85 \x41 \0101 \u212a \x{{1f600}} \ud83d \ude00 \cJ \e "
        r"\ud83d\ude00 \Qa.\E \Qß\E \N{COMMA} (?:) ] }",
        rf"{_JAVA_SETS} {_RANGES} \Q]\E \v-\r \ud800-\udfff a&b [ab] [^a]",
        r"^ $ $ \b \B \A \Z \z \G (?i) (?-i) (?iu) (?U) (?-u) (?s) (?m) (?d) {2}",
        rf"{_LOOKS} (?> (?<n> (?i: (?iu: (?-i: (?U: (?md: (?x:",
        r"\1 \1 \2 \k<n> \10",
        (*GREEDY, *GREEDY[:3], *LAZY, *POSSESSIVE, "{0,1}", "{2,}+"),
    ),
    "posix-ere": _GNU,
    "posix-bre": _GNU._replace(escapes=f"{_GNU.escapes} (*a) (+)"),
    "brics": Vocabulary(
        (),
        r'. @ # () "a|" <1-12> <01-09> \. ~a',
        "a-z 0-9 \\- 😀",
        "",
        "( ~( (a*& (~(b)&",
        "",
        GREEDY,
    ),
}


def _flags(rng, vocabulary):
    chosen = {group: rng.choice(group) for group in vocabulary.flag_groups if rng.random() < 0.22}
    return "".join(sorted(chosen.values()))


def _words(text, flags, is_unicode):
    needs = {"u:": is_unicode, "v:": "v" in flags}
    return [
        word[2:] if word[:2] in needs else word
        for word in text.split()
        if needs.get(word[:2], True)
    ]


def _class(rng, members, nests, operators=("--", "&&", "")):
    inside = "".join(rng.choices(members, k=rng.choice([1, 1, 2, 2, 3])))
    if nests and rng.random() < 0.4:
        left, right = (rng.choice([*members[:2], _class(rng, members, False)]) for _ in "lr")
        inside = left + rng.choice(operators) + right
    return f"[{rng.choice(['', '', '^'])}{inside}]"


def _spellings(vocabulary):
    """Other ways to write an atom, an anchor or a quantifier that the dialect can read."""
    anchors = vocabulary.anchors.split()
    starts = [anchor for anchor in anchors if anchor in ("^", r"\A", r"\G", r"\`")]
    ends = [anchor for anchor in anchors if anchor in ("$", r"\z", r"\Z", r"\'")]
    if "(?<!" in vocabulary.openers:
        starts.append(r"(?<![\s\S])")
        ends.append(r"(?![\s\S])")
    spellings = {"*": ["{0,}"], "+": ["{1,}"], "?": ["{0,1}"], "a": ["[a]"], "[b]": ["b"]}
    return spellings | dict.fromkeys(starts, starts) | dict.fromkeys(ends, ends)


def case(rng, dialect):
    """Two patterns that differ a little or only in their spelling, and their flags."""
    vocabulary = VOCABULARIES[dialect]
    flags = _flags(rng, vocabulary)
    prefix = rng.choice(["", *vocabulary.prefixes.split()]) if rng.random() < 0.2 else ""
    is_unicode = dialect in ("python", "re2", "go", "java")
    is_unicode |= bool({*flags} & {*"uv"}) or "UTF" in prefix

    def some(text, most):
        words = _words(text, flags, is_unicode)
        return rng.choices(words, k=rng.randint(0, most)) if words else []

    pairs = CASE_PAIRS.split()
    first = rng.randrange(len(pairs))
    letters = ["a", "b", *pairs[first : first + rng.randint(0, 4)], *some(OTHER_LETTERS, 1)]
    if vocabulary.is_narrow and not is_unicode:
        letters = [letter for letter in letters if letter.isascii()]
    members = some(vocabulary.members, 3) + letters[::-1]
    nesting = (True, ("&&", "&&", "")) if dialect == "java" else ("v" in flags,)
    classes = [_class(rng, members, *nesting) for _ in range(rng.randint(0, 2))]
    atoms = letters * rng.randint(1, 2) + classes + some(vocabulary.escapes, 4) * 2
    # Other spellings of one tree, which an engine may compile differently.
    atoms += [f"[{atom}]" for atom in atoms if atom in members and rng.random() < 0.3]
    references = some(vocabulary.references, 2) if rng.random() < 0.3 else []
    syntax = Syntax(
        tuple(atoms),
        tuple(some(vocabulary.anchors, 3)),
        tuple(rng.choices(vocabulary.quantifiers, k=4)),
        (*some(vocabulary.openers, 3), *["("] * (1 + len(references))),
        tuple(references),
        fixed_lookbehind=dialect == "python" or rng.random() < 0.5,
    )
    tree = generate.tree(rng, syntax, rng.randint(2, 9))
    if references and rng.random() < 0.7:
        tree = (
            "then",
            "",
            ("group", "(", generate.tree(rng, replace(syntax, references=()), 2)),
            tree,
        )
    if rng.random() < 0.25:
        other = generate.with_other_spellings(rng, tree, _spellings(vocabulary))
    else:
        other = generate.near_miss(rng, syntax, tree)
    pair = [prefix + generate.spell(side) for side in (tree, other)]
    if dialect in ("brics", "posix-ere", "posix-bre"):
        pair = [DIALECTS[dialect].format_pattern(pattern.replace("(?:", "(")) for pattern in pair]
    if dialect == "php":
        return *(f"~{pattern}~{flags}" for pattern in pair), ""
    return *pair, flags
