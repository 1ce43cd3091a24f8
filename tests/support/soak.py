"""One random case of a dialect's whole syntax, held against its real engine."""

import warnings
from contextlib import nullcontext
from random import Random
from unittest import mock

import regex_equiv as rx
from regex_equiv.charset import ALL_CHARS
from regex_equiv.charset.engine_tables import property_chars
from regex_equiv.syntax.pattern import MODES, SAMENESS

from .engines import EngineFailed, Gnu, engine
from .oracle import PYTHON, check_pair, reported, visible
from .samples import drawn_from
from .shortcuts import taking_shortcuts
from .whole_syntax import CONTEXT, case

_MODES = {"brics": MODES[:1], "php": MODES[1:]}
_MAX_TEXT_LENGTH = 10


def soak_case(dialect, seed):
    """The outcome, or an AssertionError."""
    try:
        return _outcome(dialect, seed)
    except AssertionError:
        if "posix" not in dialect:
            raise
    # With word edges, what glibc finds in a line can depend on the lines before it.
    with mock.patch.object(Gnu, "asks_one_by_one", True):
        _outcome(dialect, seed)
    return "engine failed"


def _outcome(dialect, seed):
    rng = Random(f"{dialect} {seed}")
    left, right, flags = case(rng, dialect)
    mode = rng.choice(_MODES.get(dialect, MODES))
    same = "strings" if dialect == "brics" else rng.choice(SAMENESS[: 3 - ("posix" in dialect)])
    real = PYTHON if dialect == "python" else engine(dialect, same != "strings")
    regexes = []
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
            texts = _texts(rng, regexes)
            _check_matcher(real, regexes[0], flags, mode, same, texts)
            with rng.choice([nullcontext, taking_shortcuts])():
                return check_pair(real, left, right, mode, same, texts, flags, timeout=2)
    except rx.Unsupported:
        return "undecided"
    except (SystemError, EngineFailed):
        return "engine failed"
    except AssertionError:
        if dialect == "php" and _is_noted(regexes, mode, same):
            return "noted"
        raise


def _is_noted(regexes, mode, same):
    """PHP may have an older PCRE2 than the dialect follows, which a note has to say."""
    try:
        notes = rx.compare(regexes[0], regexes[-1], mode=mode, same=same, timeout=2).notes
    except rx.Undecided:
        notes = [note for regex in regexes for note in rx.compare(regex, regex).notes]
    return any(note.kind == "engine-version" for note in notes)


def _texts(rng, regexes):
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
