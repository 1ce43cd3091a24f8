"""Reading the engines' own test logs into (pattern, flags, [(text, mode, spans or texts)])."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

_PCRE2_PATTERN = re.compile(r"/((?:[^\\/]|\\.)*)/([^\n]*)\n(.*)", re.DOTALL)
_PCRE2_ESCAPE = re.compile(r"\\(x\{[0-9a-fA-F]+\}|x[0-9a-fA-F]{0,2}|o\{\d+\}|[0-7]{1,3}|.|$)")
_PCRE2_FLAGS = {"dupnames": "J", "aftertext": "", "mark": "", "no_start_optimize": "", "": ""}
_CONTROLS = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True))


def re2_cases(path: Path) -> Iterator[tuple[str, list[tuple[bytes, str, list[object]]]]]:
    """The first two columns are RE2's leftmost-first full and partial matches, in bytes."""
    lines = iter(path.read_text(encoding="utf-8").splitlines())
    texts: list[bytes] = []
    section = ""
    for line in lines:
        if line in ("strings", "regexps"):
            section, texts = line, [] if line == "strings" else texts
        elif line.startswith('"'):
            data = ast.literal_eval(line.encode().decode("latin-1")).encode("latin-1")
            if section == "strings":
                texts.append(data)
                continue
            cases = []
            for text in texts:
                for mode, column in zip(
                    ("fullmatch", "search"), next(lines).split(";"), strict=False
                ):
                    spans = [
                        None if s == "-" else tuple(map(int, s.split("-"))) for s in column.split()
                    ]
                    cases.append((text, mode, [] if spans == [None] else spans))
            yield data.decode("utf-8", "surrogateescape"), cases


def _unescaped(escape: re.Match[str]) -> str:
    code = escape[1]
    if code[:1] in ("x", "o") or (code[:1].isdigit() and code[0] < "8"):
        return chr(int(code.strip("xo{}") or "0", 16 if code[0] == "x" else 8))
    return _CONTROLS.get(code, code)


def pcre2_cases(
    path: Path,
) -> Iterator[tuple[bytes, str | None, list[tuple[bytes, str, list[str]]]]]:
    """The flags are None where pcre2test's modifiers have no counterpart here."""
    log = re.sub(r"(?ms)^#if ebcdic\n.*?^#endif", "", path.read_bytes().decode("latin-1"))
    position = 0
    while (start := log.find("\n/", position)) >= 0:
        found = _PCRE2_PATTERN.match(log, start + 1)
        assert found is not None
        blank = re.compile(r"\n[ \t]*\n|\Z").search(log, found.start(3) - 1)
        assert blank is not None
        position = blank.start()
        words = [word.strip() for word in found[2].split(",")]
        known = [w if re.fullmatch("[gimnsx]+", w) else _PCRE2_FLAGS.get(w) for w in words]
        flags = None if None in known else "".join(map(str, known))
        mode = "finditer" if "g" in (flags or "") else "search"
        cases: list[tuple[bytes, str, list[str]]] = []
        for line in log[found.start(3) : position].split("\n"):
            if result := re.match(r"[ \d]\d: (.*)", line):
                cases[-1][2].append(result[1])
            elif not re.match(r"No match|\s*\\=|MK: |[ \d]\d\+ |$", line):
                text = line.strip(" \t").partition("\\=")[0]
                text = re.sub(r"\\\[(.*?)\]\{(\d+)\}", lambda m: m[1] * int(m[2]), text)
                cases.append((_PCRE2_ESCAPE.sub(_unescaped, text).encode("latin-1"), mode, []))
        yield found[1].encode("latin-1"), flags and flags.replace("g", ""), cases


def pcre2_lines(text: bytes, spans: list[tuple[int, int] | None]) -> list[str]:
    """One match as pcre2test prints it."""
    while spans[-1] is None:
        spans = spans[:-1]
    return [
        "".join(chr(b) if 32 <= b < 127 else f"\\x{b:02x}" for b in text[slice(*span)])
        if span
        else "<unset>"
        for span in spans
    ]
