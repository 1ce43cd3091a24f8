"""Writing the shell command that repeats a comparison."""

import shlex
from collections.abc import Collection

from ..charset import ASCII
from ..dialects import DIALECTS
from ..errors import SIDE_NAMES
from ..options import Options, groups_text
from ..text import as_text
from .parts import Side


def check_command(
    options: Options,
    sides: tuple[Side, Side],
    files: Collection[str] = (),
    flags: Collection[str] = (),
) -> str:
    """Return the `regex-equiv check` command that compares `sides` under `options`.

    For each side that `files` names ("left" or "right"), the pattern is the name of a file.
    `flags` are further flags for the command.
    """
    words = ["regex-equiv", "check", *flags, "--mode", options.mode, "--same", options.same]
    if options.groups is not None:
        words.append(f"--groups={groups_text(options.groups, options.whole_match)}")
    if not options.whole_match:
        words.append("--only-groups")
    templates = [as_text(template) for template in options.replace or ()]
    prefixes = ["--"] if len(set(templates)) == 1 else ["--left-", "--right-"]
    words += (f"{prefix}replace={text}" for prefix, text in zip(prefixes, templates, strict=False))
    if (alphabet := options.alphabet_chars) is not None:
        words.append("--ascii" if alphabet == ASCII else f"--alphabet={''.join(alphabet)}")
    for name, text in options.restriction_texts:
        is_guessed = options.guesses_literals
        words.append(f"--{name}={text if is_guessed else _as_argument(text, sides[0], options)}")
    if options.literal:
        words.append("--literal")
    are_alike = len({(side.dialect, side.flags) for side in sides}) == 1
    for prefix, side in zip(["--"] if are_alike else ["--left-", "--right-"], sides, strict=False):
        words += [f"{prefix}dialect", side.dialect]
        if side.flags:
            words.append(f"{prefix}flags={side.flags}")
    operands = []
    for name, side in zip(SIDE_NAMES, sides, strict=True):
        text = as_text(side.pattern)
        if name in files:
            words.append(f"--{name}-file={text}")
        else:
            operands.append(_as_argument(text, side, options))
    if operands:
        words += ["--", *operands]
    return " ".join(map(shell_word, words))


def _as_argument(text: str, side: Side, options: Options) -> str:
    """Escape a leading slash that `check` would take for the start of a literal."""
    is_ambiguous = not options.literal and DIALECTS[side.dialect].is_literal_by_default(text)
    return "\\" + text if is_ambiguous else text


def shell_word(word: str) -> str:
    """Return `word` quoted for a shell."""
    if word.isprintable():
        return shlex.quote(word)
    # Unprintable characters must not reach a terminal, so use the $'...' form of bash and zsh.
    data = word.encode("utf-8", "surrogatepass")
    return (
        "$'"
        + "".join(
            chr(byte) if chr(byte).isascii() and chr(byte).isalnum() else f"\\x{byte:02x}"
            for byte in data
        )
        + "'"
    )
