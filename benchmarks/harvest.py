"""How many real Java and POSIX patterns are read: from source trees, and from shell scripts."""

import argparse
import re
import shlex
from collections import Counter
from contextlib import suppress
from pathlib import Path

import regex_equiv as rx
from regex_equiv.sources.languages import language_of
from regex_equiv.sources.occurrences import SourceFile, Unreadable
from tests.support.engines import engine

# A pattern in double quotes may have a variable in it, so only single quotes are taken.
COMMAND = re.compile(r"\b(grep|egrep|sed)((?: +-[a-zA-Z-]+)*) +('[^']*')(?=[\s)`|;]|$)")
SED_PATTERNS = re.compile(r"(?:^|[;{\n])\s*(?:s|(?=/))([/|#,@:!%])((?:\\.|(?!\1)[^\\\n])+)\1")


def in_java(file):
    with suppress(Unreadable):
        for found in (
            language_of(file.name).read(SourceFile(file.name, file.read_bytes())).occurrences
        ):
            if not found.unreadable:
                yield "java", found.source, found.flags


def in_script(file):
    with file.open("rb") as stream:
        if not re.match(rb"#! ?/(usr/)?bin/(env )?(ba|da)?sh", stream.read(40)):
            return
    text = file.read_bytes()
    for tool, options, quoted in COMMAND.findall(text.decode(errors="replace")):
        letters = "".join(word for word in options.split() if not word.startswith("--"))
        if set(letters) & set("FPf") or "fixed" in options or "perl" in options:
            continue
        is_extended = tool == "egrep" or "extended" in options or "E" in letters
        dialect = "posix-ere" if is_extended or (tool == "sed" and "r" in letters) else "posix-bre"
        (argument,) = shlex.split(quoted)
        if tool == "sed":
            yield from ((dialect, match[2], "S") for match in SED_PATTERNS.finditer(argument))
        else:
            yield dialect, argument, "G" + "i" * ("i" in letters)


def outcome(dialect, pattern, flags):
    """It is compared with itself and one more alternative, so that the texts differ."""
    bar = "\\|" if dialect == "posix-bre" else "|"
    is_valid = engine(dialect).is_valid(pattern, flags)
    try:
        rx.parse(pattern, dialect=dialect, flags=flags)
    except rx.PatternError:
        return "wrongly rejected" if is_valid else "not valid"
    except rx.Undecided:
        return "unsupported" if is_valid else "not valid"
    assert is_valid, pattern
    with suppress(rx.Undecided):
        options = {"dialect": dialect, "flags": flags, "mode": "search", "same": "spans"}
        rx.compare(pattern, pattern + bar + "a0" * ("q" not in flags), timeout=2, **options)
        return "read and decided"
    return "read"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    for folder in parser.parse_args().folders:
        files = (path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())
        found = {
            case
            for file in files
            for case in (in_java if file.suffix == ".java" else in_script)(file)
        }
        tally = Counter()
        for case in sorted(found):
            tally[case[0], result := outcome(*case)] += 1
            if result != "read and decided":
                print(f"  {result}: {case!a:.150}")
        print(folder, dict(sorted(tally.items())))


if __name__ == "__main__":
    main()
