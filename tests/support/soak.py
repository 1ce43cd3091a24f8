"""One random case of a dialect's whole syntax, held against its real engine."""

import re
import warnings
from contextlib import nullcontext
from random import Random
from unittest import mock

import regex_equiv as rx
from regex_equiv.charset import ALL_CHARS, SURROGATES
from regex_equiv.charset.engine_tables import property_chars
from regex_equiv.dialects import DIALECTS
from regex_equiv.syntax.pattern import COMPARISON_LEVELS, MODES, Units

from .engines import EngineFailed, Gnu, engine
from .heuristics import taking_heuristics
from .oracle import PYTHON, check_pair, reported, visible
from .samples import drawn_from
from .whole_syntax import CONTEXT, case

_MODES = {"brics": MODES[:1], "php": MODES[1:]}
_MAX_TEXT_LENGTH = 10
# These mean the same in every dialect.
_RESTRICTIONS = ("[^b]*", "[^a]*", "[ab]*", "[ab]?", "[^1]*a", "[^1][^1]*", "a[^1]*")


def soak_case(dialect, seed):
    """The outcome, or an AssertionError."""
    return allowing_for_glibc(_outcome, dialect, seed)


def allowing_for_glibc(outcome, dialect, seed):
    """Return `outcome(dialect, seed)`, unless it fails only when glibc reads lines together."""
    try:
        return outcome(dialect, seed)
    except AssertionError:
        if "posix" not in dialect:
            raise
    # With word edges, what glibc finds in a line can depend on the lines before it.
    with mock.patch.object(Gnu, "asks_one_by_one", True):
        outcome(dialect, seed)
    return "engine failed"


def _outcome(dialect, seed):
    rng = Random(f"{dialect} {seed}")
    left, right, flags = case(rng, dialect)
    mode = rng.choice(_MODES.get(dialect, MODES))
    same = (
        "strings"
        if dialect == "brics"
        else rng.choice(COMPARISON_LEVELS[: 3 - ("posix" in dialect)])
    )
    real = PYTHON if dialect == "python" else engine(dialect, same != "strings")
    regexes, options = [], {}
    try:
        with warnings.catch_warnings(action="ignore"):
            for pattern in (left, right):
                try:
                    regexes.append(rx.parse(pattern, dialect=dialect, flags=flags))
                except rx.PatternError as error:
                    # PHP's older PCRE2 takes for letters some things that are now errors.
                    is_lenient = dialect == "php" and "{,2}" in pattern
                    assert is_lenient or not real.is_valid(pattern, flags), (pattern, flags, error)
                    return "rejected"
                assert real.is_valid(pattern, flags), f"{pattern!r} {flags} is read but not valid"
            texts = texts_for(rng, regexes)
            _check_matcher(real, regexes[0], flags, mode, same, texts)
            options = _narrowing(rng, regexes, same, texts) if rng.random() < 0.3 else {}
            with rng.choice([nullcontext, taking_heuristics])():
                return check_pair(real, left, right, mode, same, texts, flags, timeout=2, **options)
    except rx.Unsupported:
        return "undecided"
    except (SystemError, EngineFailed):
        return "engine failed"
    except AssertionError:
        if dialect == "php" and is_noted(regexes, mode, same, options):
            return "noted"
        raise


def _narrowing(rng, regexes, same, texts):
    """Options that narrow the question, with the test for an input that `check_pair` needs."""
    pattern = regexes[0]._pattern
    if same == "groups" and all(regex._pattern.group_count for regex in regexes):
        return {"groups": [1]}
    if rng.random() < 0.4:
        chars = sorted({char for text in texts for char in text if char not in SURROGATES})
        alphabet = {"a", *rng.sample(chars, min(len(chars), rng.randint(1, 4)))}
        return {"alphabet": alphabet, "is_input": alphabet.issuperset}
    has_flag_u = pattern.dialect in ("javascript", "pcre2", "php")
    flags = "u" * (has_flag_u and pattern.units.size is Units.CODE_POINTS)
    within, excluding = rng.sample(_RESTRICTIONS, 2)
    parsed = [
        rx.parse(
            DIALECTS[pattern.dialect].format_pattern(text), dialect=pattern.dialect, flags=flags
        )
        for text in (within, excluding)
    ]
    return {
        "within": parsed[0],
        "excluding": parsed[1],
        "is_input": lambda text: re.fullmatch(within, text) and not re.fullmatch(excluding, text),
    }


def is_noted(regexes, mode, same, narrowing):
    """PHP may have an older PCRE2 than the dialect follows, which a note has to say."""
    options = {name: value for name, value in narrowing.items() if name != "is_input"}
    options |= {"mode": mode, "same": same, "timeout": 2}
    try:
        notes = rx.compare(regexes[0], regexes[-1], **options).notes
    except rx.Undecided:
        notes = [note for regex in regexes for note in rx.compare(regex, regex).notes]
    return any(note.kind == "engine-version" for note in notes)


def texts_for(rng, regexes):
    pattern = regexes[0]._pattern
    texts = [text[:_MAX_TEXT_LENGTH] for text in drawn_from(rng, regexes, 48)]
    cases = [char.swapcase() for char in "".join(texts)]
    letters = [*CONTEXT, *rng.choices(cases or "a", k=20), *rng.choices(pattern.source or "a", k=8)]
    for text in rng.choices(texts, k=40):
        at = rng.randint(0, len(text))
        texts.append(text[:at] + rng.choice(letters) + text[at + rng.randrange(2) :])
    universe = ALL_CHARS if pattern.dialect in ("javascript", "brics", "java") else pattern.universe
    if pattern.dialect == "php":
        universe -= property_chars("pcre2", "Changed")
    kept = {text for text in texts if all(char in universe for char in text)}
    return sorted(kept, key=lambda text: (len(pattern.units.split(text)), text))


def _check_matcher(real, regex, flags, mode, same, texts):
    texts = texts[::3]
    for text, expected in zip(texts, real.run(regex.pattern, flags, mode, texts), strict=True):
        try:
            found = reported(regex.matches(text, mode=mode, timeout=2), same)
        except rx.Undecided:
            continue
        assert found == visible(expected, same), (regex, mode, text, found, expected)
