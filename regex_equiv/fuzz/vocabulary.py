"""Every construct that the fuzzer can generate, and which of them each dialect has.

A "construct" is a fragment of syntax, such as `{2,}`. Its "feature" is the name by which users
enable it, such as "counted". Its "slot" is where it can appear, such as "quantifier".

One table serves all the dialects of a family. A construct is kept if the dialect can parse it, so a
construct that means something else there, as `\\a` does in JavaScript, is tried too.
"""

from functools import cache
from typing import NamedTuple

from ..dialects import DIALECTS
from ..errors import RegexEquivError
from ..regex import parse

CORE_FEATURES = (
    *("alternation", "repeats", "counted", "lazy", "classes", "groups", "anchors", "lookaround"),
    *("case", "atomic"),
)
FEATURES = (
    *CORE_FEATURES,
    *("escapes", "unicode", "named", "references", "conditionals", "flags", "verbose"),
    *("properties", "sets", "comments"),
)

# For each slot, a sample pattern in which a construct of that slot replaces the _.
SLOTS = {
    "atom": "_",
    "anchor": "_",
    "member": "[_]",
    "opener": "_a)",
    "quantifier": "a_",
    "suffix": "a*_",
    "prefix": "_a",
    "frame": "_",
}


class Construct(NamedTuple):
    """A fragment of syntax, with its feature and its slot.

    A construct of the slot "frame" is a pattern with placeholders: ‹1› is a short text, such as the
    body of a group that the frame refers to, and ‹2› is any subpattern.
    """

    feature: str
    slot: str
    text: str


# The tables map a feature and a slot to constructs separated by spaces. ␣ stands for a space in a
# construct, and a trailing space adds the empty construct.
_CHARS = (
    r"\n \t \r \f \v \a \e \0 \x41 \x61 \x2e \x2d \x5d \x00 \x0a \x7f \xe9 \xFF \x{41} \101 \141 "
    r"\012 \07 \o{141} \u0041 \u0061 \u002a \u005c \U00000041 \u{41} \N{DIGIT␣ONE} \N{U+41} \cA "
    r"\cJ \cj \. \* \+ \? \( \) \[ \] \{ \} \| \^ \$ \\ \/ \- \␣ \# \_ \" 0 1 9 f z Z _ , : = < ! "
    r"# ␣ / ' \Qa.\E"
)
_NON_ASCII = (
    r"é É ß ẞ ſ K k s σ ς Σ µ İ ı ٣ 中 😀 𐐀 𐐨 \u00e9 \u017F \u2028 \uffff \U0001F600 \u{1F600} "
    r"\ud83d\ude00 \ud83d \x{1F600} \N{GRINNING␣FACE}"
)
_CLASS_ESCAPES = r"\d \w \s \W \D \S"
_PROPERTIES = (
    r"\p{L} \P{L} \p{Lu} \P{Lu} \p{Ll} \p{N} \p{Nd} \P{Nd} \pL \PN \p{^L} \p{Greek} \p{Any} "
    r"\p{Script=Greek} \p{scx=Latn} \p{ASCII} \p{Alphabetic} \p{White_Space} "
    r"\p{Emoji_Keycap_Sequence}"
)
_PERL = {
    "repeats": {"quantifier": "+ * ?"},
    "counted": {
        "quantifier": "{2} {1,2} {0,1} {2,} {1} {0} {0,} {1,} {0,2} {2,3} {1,1} {2,2} {3} {,2} "
        "{,} {0,0} {10} {12,} {2,10} {9,11} {0,20} {02} {1,␣2}"
    },
    "lazy": {"suffix": "?"},
    "atomic": {"suffix": "+", "opener": "(?> (*atomic:"},
    "classes": {
        "atom": rf". {_CLASS_ESCAPES} [^] [] [\s\S] [^\s\S] []a] [^]a] [a-] [-a] [^-a] [a^] "
        r"[^^] [\b] [a-zA-Z0-9_] [^0-9] [\d\D] [\w-] [a-c-e] \h \H \V \N \R",
        "member": rf"^ - \] ~ . 0-9 a-z \- \^ A-Z a-b a-c b-d a-a +-9 !-~ \\ \[ [ $ * | ( & \b "
        rf"{_CLASS_ESCAPES} \n \h [:alpha:] [:^digit:] [:upper:] [:space:] [:word:]",
    },
    "groups": {"opener": "( (?: (?|"},
    "anchors": {"anchor": r"^ $ \b \B \A \Z \z \G \K [[:<:]]"},
    "lookaround": {"opener": "(?= (?! (?<= (?<! (*pla: (*nlb:"},
    "case": {"opener": "(?i: (?-i:", "prefix": "(?i)", "anchor": "(?i) (?-i)"},
    "escapes": {
        "atom": rf"{_CHARS} - ] }} {{ {{a}} \8 \c \k \E",
        "member": rf"{_CHARS} \x41-\x5a \t-\r \0-\x1f \--/ Z-\^ \101-\103 \Qa\E-c "
        r"a-\Qc\E \1 \c1 \E",
        # These have characters that need a backslash only in this context, and escapes that a
        # following digit or letter would extend.
        "frame": r"‹1›\{2} ‹1›{2\} ‹1›\{1,2\} \[‹1›] \(‹1›\) \\d \\b \\n \x410 \u00410 "
        r"\0(?:1) \\\.",
    },
    "unicode": {
        "atom": _NON_ASCII,
        "member": rf"{_NON_ASCII} à-ÿ α-ω 😀-😂 \x80-\xff \u0100-\uffff",
    },
    "named": {"opener": "(?P<n> (?<n> (?P<id_2> (?<id_2> (?'n'"},
    "references": {
        "frame": r"(‹1›)‹2›\1 (‹1›)\1‹2› (‹1›)(‹1›)\2‹2› (‹1›)(‹1›)‹2›\1 (‹1›)?‹2›\1 (‹1›)\1*‹2› "
        r"(‹1›)\1{2} (?:(‹1›)|‹2›)+\1 ((‹1›)‹1›)\2 (‹1›)(?!\1)‹2› (‹1›)\1(?:0) \1(‹1›) "
        r"(a)(a)(a)(a)(a)(a)(a)(a)(a)(‹1›)\10 (?P<r>‹1›)‹2›(?P=r) (?<r>‹1›)‹2›\k<r> "
        r"(‹1›)(?P<r>‹1›)(?P=r) (‹1›)(?<r>‹1›)\k<r> (?P<r>‹1›)(‹1›)\2 (?<r>‹1›)(‹1›)\2 "
        r"(?:(?<r>‹1›)|(?<r>‹1›))\k<r> (‹1›)‹2›\g{-1} (‹1›)\g1 (?<r>‹1›)\k{r} (‹1›)‹2›(?1) "
        r"(?<r>‹1›)(?&r) (‹1›)\g<1> (?(DEFINE)(?<r>‹1›))(?&r)‹2›"
    },
    "conditionals": {
        "frame": "(‹1›)?(?(1)‹2›|‹2›) (‹1›)?(?(1)‹2›) (?:(‹1›)|(‹1›))(?(2)‹2›|‹2›) "
        "(?P<c>‹1›)?(?(c)‹2›|‹2›) (?(?=‹1›)‹2›|‹2›) (?(?<!a)‹2›)"
    },
    "flags": {
        "opener": "(?s: (?m: (?a: (?u: (?-s: (?-m: (?ms: (?i-s: (?U: (?^: (?n:",
        "prefix": "(?s) (?m) (?a) (?u) (?ims) (?i)(?s) (?U) (*UTF) (*UCP) (*UTF)(*UCP)",
        "frame": r"(?s:.)‹2› (?m:^‹2›$) (?a:\w)‹2› (?s:‹2›(?-s:.))",
    },
    "verbose": {
        "opener": "(?x: (?xx: (?-x:",
        "prefix": "(?x) (?ix) (*UTF)(?x)",
        "frame": "(?xx:[a␣b])",
    },
    "properties": {"atom": _PROPERTIES, "member": _PROPERTIES},
    "sets": {
        "atom": r"[\w--a] [\w&&\D] [[a-z]--[aeb]] [[a-c]&&[b-d]] [\w--a--b] [\w&&[a-z]&&[^b]] "
        r"[^\w--\d] [[^a]&&\w] [\q{ab|a}--\q{a}] [\p{L}--[a-z]]",
        "member": r"[ab] [^a] [] \q{ab} \q{a|bA|} [\w--a] [\d&&[0-4]]",
    },
    "comments": {"anchor": r"(?#c) (?#) (?#[(|)"},
}
_BRICS = {
    "alternation": {"atom": "() "},
    "repeats": {"quantifier": "+ * ?"},
    "counted": {"quantifier": "{2} {1,2} {0,1} {2,} {1} {0} {2,10} {12,}"},
    "classes": {"atom": ". []a] [a-] <1-12> <08-11>", "member": r"^ - \] ~ . 0-9 a-z \- \^"},
    "escapes": {"atom": r'\. \* \\ \" \& \d "a*" ""'},
    "unicode": {"atom": "é 😀", "member": "é α-ω"},
    "sets": {"atom": "# @", "frame": "(‹2›&‹2›) ~(‹2›) ~a‹2›"},
}
_TEXTBOOK = {
    "alternation": {"atom": r"() ε λ \e @epsilon", "frame": "(‹2›+‹2›) (‹2›∪‹2›) {‹2›,‹2›}"},
    "repeats": {"quantifier": "* ^* ^+ ⁺ ∗"},
    "counted": {"quantifier": "^2 ^0 ^{3} ^{10} ²"},
    "escapes": {"atom": r"\+ \* \( \. \ε", "frame": "‹2›·‹2› ‹2›␣‹2›"},
    "sets": {"atom": r"∅ {} \0 \emptyset"},
}
_JAVA_SETS = (
    r"\v \h \p{Alpha} \P{Lower} \p{Punct} \p{IsLatin} \p{InGreek} \p{javaLowerCase} \p{sc=Hira}"
)
_ONLY_JAVA = {
    "counted": {"quantifier": "{2}{3} {2}{3}?"},
    "escapes": {"atom": r"\0101 \0377", "member": r"\0101 \v-\r"},
    "flags": {"opener": "(?d: (?md: (?iu:", "prefix": "(?d) (?iu)"},
    "properties": {"atom": _JAVA_SETS, "member": _JAVA_SETS},
}
_JAVA = {
    feature: {
        slot: " ".join(filter(None, [words, _ONLY_JAVA.get(feature, {}).get(slot)]))
        for slot, words in slots.items()
    }
    for feature, slots in _PERL.items()
} | {
    "sets": {
        "atom": r"[a-z&&[^b]] [\w&&\D] [[a-c]&&[b-d]] [\w&&[a-z]&&[^b]] [^\w&&[^\d]] [a-c&&b-d]",
        "member": r"[ab] [^a] [\d&&[0-4]]",
    }
}
# These are in extended syntax. The Dialect record of posix-bre converts them to basic syntax.
_POSIX = {
    "repeats": {"quantifier": "+ * ? *? ++"},
    "counted": {"quantifier": "{2} {1,2} {0,1} {2,} {1} {0} {,2} {,} {2,10} {12,} {2}{2}"},
    "classes": {
        "atom": r". \w \W \s \S []a] [^]a] [a-] [-a] [a^] [\] [\w] [[:alpha:]_]",
        "member": "0-9 a-z A-Z a-c + . * \\ [:alpha:] [:digit:] [:upper:] [:space:] [:punct:] "
        "[=a=] [.-.]",
    },
    "groups": {"opener": "("},
    "anchors": {"anchor": r"^ $ \b \B \< \> \` \'"},
    "escapes": {
        "atom": r"\. \* \+ \? \( \) \[ \] \{ \} \| \^ \$ \\ \/ ] } 0 _ , ␣",
        "frame": "(*‹1›) (+‹1›) ‹1›^‹1› ‹1›$‹1›",
    },
    "unicode": {"atom": "é É ß ſ σ ς 中 😀", "member": "é σ 😀"},
    "references": {"frame": r"(‹1›)‹2›\1 (‹1›)\1‹2› (‹1›)(‹1›)\2‹2› (‹1›)\1*‹2› (‹1›)\10"},
}
_FAMILIES = {
    "perl": _PERL,
    "java": _JAVA,
    "posix": _POSIX,
    "brics": _BRICS,
    "textbook": _TEXTBOOK,
}
# A dialect may parse a feature's constructs as literal characters. A dialect of the Perl family has
# one of these features only if the feature's pattern matches its text.
_FEATURE_PROBES = {
    "properties": (r"\p{L}", "a"),
    "sets": ("[[ab]--a]", "b"),
    "references": (r"(a)\1", "aa"),
}


def is_valid(pattern: str, dialect: str, flags: str) -> bool:
    """Return whether `pattern` can be parsed in `dialect` under `flags`."""
    try:
        parse(pattern, dialect=dialect, flags=flags)
    except RegexEquivError:
        return False
    return True


@cache
def constructs_of(dialect: str, flags: str) -> tuple[Construct, ...]:
    """Return the constructs that are valid in `dialect`, the simplest first in each feature."""
    record = DIALECTS[dialect]
    found = []
    for feature, slots in _FAMILIES[record.family].items():
        if feature in _FEATURE_PROBES and record.family == "perl":
            pattern, text = (
                record.format_pattern(_FEATURE_PROBES[feature][0]),
                _FEATURE_PROBES[feature][1],
            )
            if not is_valid(pattern, dialect, flags):
                continue
            if not parse(pattern, dialect=dialect, flags=flags).accepts(text):
                continue
        for slot, words in slots.items():
            for word in dict.fromkeys(words.split(" ")):
                text = word.replace("␣", " ")
                sample = SLOTS[slot].replace("_", text).replace("‹1›", "a").replace("‹2›", "b")
                # Only a prefix may come first. Other constructs are tried after a letter, which
                # rules out inline flags that are valid only at the start.
                sample = sample if slot == "prefix" else f"a{sample}"
                if is_valid(record.format_pattern(sample), dialect, flags):
                    found.append(Construct(feature, slot, text))
    return tuple(found)


def features_of_dialect(dialect: str, flags: str) -> tuple[str, ...]:
    """Return the features that `dialect` has under `flags`, in the order of FEATURES."""
    present = {"alternation", *(construct.feature for construct in constructs_of(dialect, flags))}
    if "x" in flags:
        present.add("verbose")
    return tuple(feature for feature in FEATURES if feature in present)
