"""The command line that asks a question again."""

import shlex
from collections.abc import Collection

from ..charset import ASCII
from ..dialects import DIALECTS
from ..errors import SIDE_NAMES
from ..options import Options, groups_text
from ..text import as_text
from .parts import Side


def check_command(options: Options, sides: tuple[Side, Side], files: Collection[str] = ()) -> str:
    """For the sides named in `files`, the pattern is the name of a file."""
    words = ["regex-equiv", "check", "--mode", options.mode, "--same", options.same]
    words += [] if options.groups is None else [f"--groups={groups_text(options.groups)}"]
    if (alphabet := options.alphabet_chars) is not None:
        words.append("--ascii" if alphabet == ASCII else f"--alphabet={''.join(alphabet)}")
    for name, text in options.restriction_texts:
        is_guessed = options.guesses_literals
        words.append(f"--{name}={text if is_guessed else _as_argument(text, sides[0], options)}")
    words += ["--literal"] * options.literal
    are_alike = len({(side.dialect, side.flags) for side in sides}) == 1
    for prefix, side in zip(["--"] if are_alike else ["--left-", "--right-"], sides, strict=False):
        words += [f"{prefix}dialect", side.dialect]
        words += [f"{prefix}flags={side.flags}"] * bool(side.flags)
    operands = []
    for name, side in zip(SIDE_NAMES, sides, strict=True):
        text = as_text(side.pattern)
        if name in files:
            words.append(f"--{name}-file={text}")
        else:
            operands.append(_as_argument(text, side, options))
    return " ".join(map(_shell_word, [*words, *["--"] * bool(operands), *operands]))


def _as_argument(text: str, side: Side, options: Options) -> str:
    """Escape a leading slash that `check` would take for the start of a literal."""
    is_ambiguous = not options.literal and DIALECTS[side.dialect].takes_for_literal(text)
    return "\\" + text if is_ambiguous else text


def _shell_word(word: str) -> str:
    if word.isprintable():
        return shlex.quote(word)
    # As bash and zsh spell characters that must not reach a terminal.
    data = word.encode("utf-8", "surrogatepass")
    return (
        "$'"
        + "".join(chr(b) if chr(b).isascii() and chr(b).isalnum() else f"\\x{b:02x}" for b in data)
        + "'"
    )
