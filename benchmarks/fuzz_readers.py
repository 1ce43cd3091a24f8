"""Fuzz a parser or a file reader with atheris: any error but our own is a finding.

python -m benchmarks.fuzz_readers TARGET [libFuzzer options, such as -max_total_time=180]
"""

import io
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris

with atheris.instrument_imports(include=["regex_equiv"]):
    import regex_equiv as rx
    from regex_equiv.automata import loads
    from regex_equiv.batch.lines import answer_line
    from regex_equiv.batch.reading import Columns, records
    from regex_equiv.dialects import DIALECTS
    from regex_equiv.fileformats import READABLE, file_text
    from regex_equiv.options import Options

    # What loads on first use must load here, to be instrumented.
    for name in DIALECTS:
        rx.parse("a", dialect=name)
    for name in READABLE:
        rx.to_dfa("a", alphabet="a").dumps(name)

FLAGS = {"python": "ixa", "javascript": "iuv", "pcre2": "ixu", "re2": "iU"}
PATTERNS = [
    r"(?<n>a|b*?)\1(?<=[^\d-z]{2,3})$",
    r"(?i:\p{L}\x41)(?(1)a|\b)++",
    "~(a&b)*+ε<1-9>",
    r"[[a]--\q{b}]",
]


def read_pattern(dialect: str, data: bytes) -> None:
    text, letters = data[1:].decode(errors="ignore"), FLAGS.get(dialect, "")
    flags = "".join(letter for bit, letter in enumerate(letters) if sum(data[:1]) >> bit & 1)
    same = "groups" if letters and sum(data[:1]) & 8 else "strings"
    str(
        rx.compare(
            text, text[:-1], dialect=dialect, flags=flags, mode="search", same=same, timeout=0.05
        )
    )


def read_automaton(format: str, data: bytes) -> None:
    machine = loads(file_text(data, "input"), format)
    for other in READABLE:
        machine.dumps(other)


def read_batch(_: str, data: bytes) -> None:
    for record in records(io.BufferedReader(io.BytesIO(data)), "input"):
        answer_line(Options(timeout=0.05), Columns(), record)


def seeds(target: str) -> list[str]:
    if target in READABLE:
        return [build("a|b*", alphabet="ab").dumps(target) for build in (rx.to_dfa, rx.to_nfa)]
    if target == "batch":
        return [
            '{"left": "a", "right": "b", "timeout": 1}\n',
            'left,right,mode,flags\n"a",b,match,i\n',
        ]
    return [prefix + pattern for pattern in PATTERNS for prefix in "024<"]


def main() -> None:
    readers = dict.fromkeys(DIALECTS, read_pattern) | dict.fromkeys(READABLE, read_automaton)
    readers["batch"] = read_batch
    if sys.argv[1:2] == [] or sys.argv[1] not in readers:
        raise SystemExit(f"{__doc__}\nTargets: {', '.join(readers)}")
    target = sys.argv[1]
    warnings.simplefilter("ignore")

    def run(data: bytes) -> None:
        with suppress(rx.RegexEquivError):
            readers[target](target, data)

    with TemporaryDirectory() as folder:
        for number, text in enumerate(seeds(target)):
            Path(folder, str(number)).write_text(text, encoding="utf-8")
        atheris.Setup([sys.argv[0], folder, "-timeout=20", *sys.argv[2:]], run)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
