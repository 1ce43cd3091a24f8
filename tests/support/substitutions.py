"""Random pairs of substitutions, held against the real engines."""

import warnings
from random import Random

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from regex_equiv.options import Options
from regex_equiv.questions.question import Question
from regex_equiv.text import code_points

from . import generate
from .engines import EngineFailed, engine
from .oracle import PYTHON, strings
from .soak import allowing_for_glibc, is_noted, texts_for
from .whole_syntax import case

_SED = (r"\%d", "&", r"\0 \10 \& \\ \n \t \q \x41 \x26 \d066 \o103 \cA \E \x \d $1 / \9 \U")
# For each dialect: how to insert a group, how to insert the match, and the rest of the syntax.
SYNTAX = {
    "python": (
        r"\%d",
        r"\g<0>",
        r"\g<1> \g<01> \g<n> \g<m> \0 \01 \101 \10 \18 \400 \\ \n \b \- \é $1 \q \g \g<> \9",
    ),
    "javascript": ("$%d", "$&", r"$$ $0 $00 $01 $10 $9 $ $< $<n> $<m> $<> $<$1> \1 \n ${1} $` $'"),
    "java": ("$%d", "$0", r"$00 $01 $10 $011 ${n} ${m} \$ \\ \1 \n \😀 $ $9 ${1} ${n $&"),
    "pcre2": (
        "${%d}",
        "$0",
        r"$1 $01 $10 $$ $& $n ${n} $<n> $<1> \g<1> \g<n> \1 \10 \0 \101 \8 \x41 \x{41} \o{101} \cA "
        r"\n \b \v \e \Qa$\E \Q \E \$ \\ \d \x \x{110000} \N{U+41} $ ${1 $` $' $_ $+ \U ${1:-a}",
    ),
    "php": ("${%d}", "$0", r"$1 \1 \0 $01 $10 $99 ${01} ${100} \\ \$ \ \\1 \$1 $ ${n} $& \n \g<1>"),
    "re2": (r"\%d", r"\0", r"\10 \\ $1 $0 ${1} \9 \n \g<1>"),
    "go": ("${%d}", "$0", r"$1 $1 $01 $10 $9 $n ${n} ${m} $$ $ ${ ${1 ${} $_ $1é $1² \1 \n \\ $&"),
    "posix-ere": _SED,
    "posix-bre": _SED,
}
_TEXT = ("a", "a", "b", "-", "0", "1", "ab", "é", "😀")
_SHORT_TEXTS = strings("ab", 4)
# These patterns mean the same in every syntax.
_PORTABLE = generate.Syntax(
    ("a", "a", "b", ".", "[ab]", "[^a]"), ("^",), generate.GREEDY[:6], ("(",)
)
OUTCOMES = (
    *("equivalent", "only in output", "different", "rejected"),
    *("undecided", "unmodelled template", "noted", "engine failed", "wrong"),
)


def real_engine(dialect):
    return PYTHON if dialect == "python" else engine(dialect)


def _piece(rng, group_count):
    """Text, the number of a group, or None for any token of the syntax."""
    kind = rng.random()
    if kind < 0.35:
        return rng.choice(_TEXT)
    return rng.randint(rng.random() < 0.8 and group_count > 0, group_count) if kind < 0.85 else None


def _written(rng, dialect, piece):
    group, whole, others = SYNTAX[dialect]
    if isinstance(piece, int):
        return group % piece if piece else whole
    return piece or rng.choice(others.split())


def _templates(rng, regexes):
    """Two templates that are alike, or that differ in one piece or in their order."""
    group_count = min(9, *(regex._pattern.group_count for regex in regexes))
    left = [_piece(rng, group_count) for _ in range(rng.choice([0, 1, 1, 2, 2, 3, 4]))]
    right = list(left)
    if rng.random() < 0.3:
        at = rng.randint(0, len(right))
        right[at : at + rng.randrange(2)] = [_piece(rng, group_count)] * rng.randrange(2)
    elif rng.random() < 0.1:
        rng.shuffle(right)
    seed = rng.random()
    return [
        "".join(_written(side_rng, regex.dialect, piece) for piece in pieces)
        for regex, pieces, side_rng in zip(
            regexes, (left, right), (Random(seed), Random(seed)), strict=True
        )
    ]


def _outputs(regex, mode, template, texts):
    return real_engine(regex.dialect).substitute(regex.pattern, regex.flags, mode, template, texts)


def _is_valid(regex, mode, template, texts):
    """Whether we accept the template, after checking that the engine agrees."""
    outputs = _outputs(regex, mode, template, texts)
    try:
        Question(regex, regex, Options(mode=mode, replace=template))
    except rx.PatternError:
        # Java and PCRE2 read the template only when there is a match.
        matches = real_engine(regex.dialect).run(regex.pattern, regex.flags, "search", texts)
        used = [output for output, found in zip(outputs, matches, strict=True) if found]
        assert set(used) <= {None}, (regex, template, "is valid")
        return False
    assert None not in outputs, (regex, template, "is not valid")
    return True


def _as_engine_gives(output):
    """sed's output is decoded with escapes where it is not UTF-8."""
    return output.decode(errors="surrogateescape") if isinstance(output, bytes) else output


def check_substitutions(regexes, templates, mode, texts, **options):
    """Compare two substitutions, check the verdict on `texts`, and return the outcome."""
    sides = list(zip(regexes, (mode, mode), templates, strict=True))
    if not all(_is_valid(*side, texts) for side in sides):
        return "rejected"
    result = rx.compare(*regexes, replace=templates, mode=mode, timeout=2, **options)
    outputs = zip(texts, *(_outputs(*side, texts) for side in sides), strict=True)
    differing = [text for text, left, right in outputs if left != right]
    context = regexes, templates, mode, result.counterexample, differing[:1]
    if result:
        assert not differing, context
        real = (
            real_engine(regex.dialect).run(regex.pattern, regex.flags, mode, texts)
            for regex in regexes
        )
        left, right = ([[spans[0] for spans in matches] for matches in side] for side in real)
        return "equivalent" if left == right else "only in output"
    left, right = (_outputs(*side, [result.counterexample])[0] for side in sides)
    assert left != right, context
    ours = [_as_engine_gives(output) for output in (result.left_output, result.right_output)]
    assert ours == [left, right], (*context, left, right)
    if result.is_shortest and regexes[0].dialect == regexes[1].dialect:
        length = lambda text: len(regexes[0]._pattern.units.split(text))  # noqa: E731
        assert all(length(text) >= length(result.counterexample) for text in differing), context
    return "different"


def _pair_in_one_dialect(rng, dialect):
    left, right, flags = case(rng, dialect)
    if "posix" in dialect:
        flags = flags.replace("G", "").replace("S", "") + "S"
    regexes = [rx.parse(pattern, dialect=dialect, flags=flags) for pattern in (left, right)]
    texts = map(code_points, texts_for(rng, regexes))
    return (
        regexes,
        _templates(rng, regexes),
        sorted({*texts, *_SHORT_TEXTS}, key=lambda t: (len(t), t)),
        {},
    )


def _pair_across_dialects(rng):
    tree = generate.tree(rng, _PORTABLE, rng.randint(2, 7))
    other = generate.near_miss(rng, _PORTABLE, tree) if rng.random() < 0.3 else tree
    regexes = [
        rx.parse(
            DIALECTS[dialect].format_pattern(generate.spell(side).replace("(?:", "(")),
            dialect=dialect,
            flags="S" * ("posix" in dialect),
        )
        for dialect, side in zip(rng.sample(list(SYNTAX), 2), (tree, other), strict=True)
    ]
    templates = [t.replace("é", "e").replace("😀", "f") for t in _templates(rng, regexes)]
    return regexes, templates, strings("ab0", 4), {"alphabet": "ab0"}


def _outcome(dialect, seed):
    rng = Random(f"replace {dialect} {seed}")
    mode = rng.choice(["finditer", "finditer", "search"])
    try:
        with warnings.catch_warnings(action="ignore"):
            regexes, templates, texts, options = (
                _pair_across_dialects(rng)
                if dialect == "across"
                else _pair_in_one_dialect(rng, dialect)
            )
            if not all(real_engine(r.dialect).is_valid(r.pattern, r.flags) for r in regexes):
                return "rejected"
            return check_substitutions(regexes, templates, mode, texts, **options)
    except rx.PatternError:
        return "rejected"
    except rx.Undecided as error:
        return "unmodelled template" if error.part == "template" else "undecided"
    except (SystemError, EngineFailed):
        return "engine failed"
    except AssertionError:
        if dialect == "php" and is_noted(regexes, mode, "output", {"replace": templates}):
            return "noted"
        raise


def substitution_case(dialect, seed):
    """One of OUTCOMES, or an AssertionError. The dialect "across" pairs two dialects."""
    return allowing_for_glibc(_outcome, dialect, seed)
