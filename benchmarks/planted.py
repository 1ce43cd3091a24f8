"""How soon the fuzzer finds planted faults, and whether it ever blames a correct rewriter."""

import argparse
import re
from collections.abc import Callable
from statistics import median
from time import perf_counter

from regex_equiv.fuzz import fuzz

from .targets import Targets

SECONDS = 10
CLASS = r"\[\^?\]?(?:\\.|[^\]\\])*\]"
Rewriter = Callable[[str, str], str | tuple[str, str]]


def slip(old: str, new: str, in_classes: bool = False) -> Rewriter:
    """Replace `old` where it begins at a token, inside classes or else outside them."""

    def replaced(text: str, skipped: str) -> str:
        pattern = re.compile(rf"(?:{old})|(?P<kept>{skipped})", re.DOTALL)
        return pattern.sub(lambda found: found["kept"] or found.expand(new), text)

    def rewrite(text: str, _flags: str) -> str:
        if not in_classes:
            return replaced(text, rf"\\.|{CLASS}")
        return re.sub(rf"(\\.)|{CLASS}", lambda c: c[1] or replaced(c[0], r"\\."), text)

    return rewrite


BOTH = {
    "+ becomes *": slip(r"(?<=\w)\+", "*"),
    "lazy is dropped": slip(r"([*+])\?", r"\1"),
    "\\D becomes \\d": slip(r"\\D", r"\\d"),
    "\\S becomes \\s in a class": slip(r"\\S", r"\\s", True),
    "\\B becomes \\b": slip(r"\\B", r"\\b"),
    "\\b is dropped in a class": slip(r"\\b", "b", True),
    "\\v becomes \\f": slip(r"\\v", r"\\f"),
    "\\1 is dropped": slip(r"\\1(?!\d)", ""),
    "\\2 becomes \\1": slip(r"\\2(?!\d)", r"\\1"),
    "\\10 is \\1 and 0": slip(r"\\10(?!\d)", r"\\1(?:0)"),
    "octal is read as hexadecimal": slip(r"\\1(\d\d)", r"\\x\1"),
    "\\x2e is written bare": slip(r"\\x2e", "."),
    "\\x2d is written bare in a class": slip(r"\\x2d", "-", True),
    "\\u keeps one byte": slip(r"\\u(?!00)\w\w(\w\w)", r"\\x\1"),
    "\\- loses its backslash": slip(r"\\-", "-", True),
    "\\^ loses its backslash": slip(r"\\\^", "^", True),
    "\\{ loses its backslash": slip(r"\\\{", "{"),
    "\\| loses its backslash": slip(r"\\\|", "|"),
    "a count keeps one digit": slip(r"\{(\d)\d+\}", r"{\1}"),
    "an open count is closed": slip(r"\{(\d\d+),\}", r"{\1}"),
    "{1,} becomes *": slip(r"\{1,\}", "*"),
    "{0,1}? becomes ?": slip(r"\{0,1\}\?", "?"),
    "counts are added, not multiplied": slip(r"\(\?:(\w)\{2\}\)\{3\}", r"\1{5}"),
    "a group of two letters is unwrapped": slip(r"\(\?:(\w\w)\)", r"\1"),
    "an alternation is unwrapped": slip(r"\(\?:(\w\|\w)\)", r"\1"),
    "alternatives are sorted": slip(r"\b(\w)(\w)\|\1\b", r"\1|\1\2"),
    "x+x+ becomes x+": slip(r"(\w)\+\1\+", r"\1+"),
    "lookbehind becomes lookahead": slip(r"\(\?<!", "(?!"),
    "[\\s\\S] becomes a dot": slip(r"\[\\s\\S\]", "."),
    "A-Z a-z becomes A-z": slip(r"a-zA-Z|A-Za-z", "A-z", True),
    "a scoped flag is dropped": slip(r"\(\?s:", "(?:"),
    "a cleared flag is kept": slip(r"\(\?-i:", "(?:"),
}
PYTHON = {
    "\\Z becomes $": slip(r"\\Z", "$"),
    "\\A becomes ^": slip(r"\\A", "^"),
    "[0-9] becomes \\d": slip(r"\[0-9\]", r"\\d"),
    "{,n} becomes {n}": slip(r"\{,(\d)\}", r"{\1}"),
    "possessive is dropped": slip(r"([*+])\+", r"\1"),
    "atomic is dropped": slip(r"\(\?>", "(?:"),
    "a conditional's branches are swapped": slip(r"(\(\?\(1\))(\w*)\|(\w*)\)", r"\1\3|\2)"),
    "a named reference is the first": slip(r"\(\?P=\w+\)", r"\\1"),
    "\\U keeps four digits": slip(r"\\U\w{4}(\w{4})", r"\\u\1"),
    "(?m) is dropped": slip(r"\(\?m\)", ""),
    "(?a) is dropped": slip(r"\(\?a\)", ""),
    "(?x) is dropped": slip(r"\(\?x\)", ""),
    "an escaped space is written bare": slip(r"\\ ", " "),
    "a comment ends at a bracket": slip(r"\(\?#[^)\[]*\[", "(?#)["),
}
JAVASCRIPT = {
    "\\cJ is \\cA": slip(r"\\c[a-z]", r"\\cA"),
    "\\P becomes \\p": slip(r"\\P\{", r"\\p{"),
    "\\u{…} keeps four digits": slip(r"\\u\{\w(\w{4})\}", r"\\u\1"),
    "[^] becomes a dot": slip(r"\[\^\]", "."),
    "&& becomes --": slip("&&", "--", True),
    "\\k is the first group": slip(r"\\k<\w+>", r"\\1"),
    "the flag u is dropped": lambda text, flags: (text, flags.replace("u", "")),
    "the flag y is dropped": lambda text, flags: (text, flags.replace("y", "")),
    "ſ becomes s under i": lambda text, flags: text.replace("ſ", "s") if "i" in flags else text,
}
CORRECT = slip(r"(?<=[abA)])\*(?![?+])", "{0,}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--correct-seconds", type=float, default=60)
    arguments, targets, times = parser.parse_args(), Targets(), []
    for dialect, faults in (("python", PYTHON), ("javascript", JAVASCRIPT)):
        # Python's patterns carry their own flags.
        flags = "" if dialect == "python" else None
        options = {"dialect": dialect, "flags": flags, "pass_flags": True, "examples": None}
        for name, rewrite in (BOTH | faults).items():
            started = perf_counter()
            findings = fuzz(rewrite, seconds=SECONDS, seed=arguments.seed, **options).findings
            times.append(perf_counter() - started if findings else SECONDS + 1)
            shown = [(found.pattern, found.flags, found.rewrite) for found in findings]
            print(f"{times[-1]:5.2f} s  {dialect}: {name}: {shown!a}", flush=True)
        summary = fuzz(
            lambda text, flags: CORRECT(text, flags) + "(?:)",
            seconds=arguments.correct_seconds,
            **options,
        )
        targets.none_wrong(f"a correct rewriter of {dialect}, {summary}", summary.findings)
    print(f"       median {median(times):.2f} s")
    targets.share(f"found within {SECONDS} s", sum(t <= SECONDS for t in times), len(times), 0.95)
    targets.exit()


if __name__ == "__main__":
    main()
