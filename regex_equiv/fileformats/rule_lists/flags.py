"""The flags of a rule, which files give as letters, as names or as switches."""

import re

from .reading import Layout, canonical

_FLAGS_KEY = re.compile(r"(?:re|regexp?|pattern|match)?(?:flags?|modifiers?|options|opts)")
_LOOKS_LIKE_FLAGS = re.compile(
    "flag|option|opts|modifier|case|sensitiv|multiline|singleline|dotall|dotmatches|verbose"
    r"|extended|unicode|ascii|ungreedy|literal|wholeword|isregex|matchtype|\b(?:mod[es]|ci|[imsx])$"
)
_IGNORE_CASE = ("ignorecase", "caseinsensitive", "insensitive", "caseless", "nocase", "icase")
_MATCH_CASE = ("casesensitive", "matchcase")
_LETTERS = dict.fromkeys(_IGNORE_CASE, "i") | {
    "multiline": "m",
    "dotall": "s",
    "singleline": "s",
    "verbose": "x",
    "extended": "x",
}
_TRUTH = dict.fromkeys(("true", "yes", "y", "on", "1"), True)
_TRUTH |= dict.fromkeys(("false", "no", "n", "off", "0"), False)


def looks_like_flags(key: str) -> bool:
    """Return True if a key with this name may change what a pattern matches."""
    return _LOOKS_LIKE_FLAGS.search(canonical(key)) is not None


def flags_of(fields: dict[str, object], layout: Layout) -> tuple[str | None, list[str]]:
    """Return a rule's flags, or None if it has none, and the flag-like keys that were not read.

    Raise ValueError with the key if "flags", or the key that the user named, cannot be read.
    """
    main_key = canonical(layout.flags_key or "flags")
    letters: str | None = None
    ignores_case: bool | None = None
    unread = []
    for key, value in fields.items():
        name = canonical(key)
        if name != main_key and not looks_like_flags(key):
            continue
        if value in (None, "", [], {}, "null", "~"):
            continue
        switch, truth = name.removeprefix("is"), _TRUTH.get(str(value).strip().lower())
        if truth is not None and switch in _IGNORE_CASE + _MATCH_CASE:
            ignores_case = truth == (switch in _IGNORE_CASE)
        elif name == main_key:
            if (found := _letters(value)) is None and not isinstance(value, str):
                raise ValueError(key)
            letters = _joined(str(value).strip() if found is None else found, letters)
        elif not layout.flags_key and _FLAGS_KEY.fullmatch(name) and (found := _letters(value)):
            letters = _joined(found, letters)
        else:
            unread.append(key)
    if ignores_case is not None:
        others = letters or _letters(layout.flags) or layout.flags
        letters = others.replace("i", "")
        if ignores_case:
            letters += "i"
    return letters, unread


def _joined(letters: str, others: str | None) -> str:
    """Return `letters` and those of `others` that it lacks. A repeat can matter, as in "xx"."""
    return letters + "".join(letter for letter in others or "" if letter not in letters)


def _letters(value: object) -> str | None:
    """Return the letters for flags such as "im", "re.I | re.M" or ["IGNORECASE"], or None."""
    parts = value if isinstance(value, list) else [value]
    if not all(isinstance(part, str) for part in parts):
        return None
    letters = ""
    for word in re.findall(r"[^\s,|+]+", " ".join(map(str, parts))):
        name = canonical(word.rpartition(".")[2])
        if re.fullmatch(r"[imsxu]+|re\.[IMSX]", word):
            letters += name
        elif name in _LETTERS:
            letters += _LETTERS[name]
        else:
            return None
    return letters
