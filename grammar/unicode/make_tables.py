"""Rewrite the tables in this folder by asking each engine about every character.

Engines differ in their Unicode versions and in their names, so each has its own table.
Needs node, npm, PHP 8.2, a JDK, glibc and `pip install pcre2 google-re2 regex`; `regex` only
suggests names. Arguments choose among the tables: javascript (with pcre2 and re2), java, posix.
The format is described in regex_equiv/charset/engine_tables.py.
"""

import ctypes
import json
import locale
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pcre2
import re2
from regex import _regex

from regex_equiv.charset import NO_CHARS, SURROGATES, CharSet

HERE = Path(__file__).parent
NPM_PACKAGES = [
    "regenerate-unicode-properties",
    "unicode-canonical-property-names-ecmascript",
    "unicode-property-aliases-ecmascript",
    "unicode-property-value-aliases-ecmascript",
]
JAVA_PROPERTIES = """Cn Lu Ll Lt Lm Lo Mn Me Mc Nd Nl No Zs Zl Zp Cc Cf Co Cs Pd Ps Pe Pc Po
    Sm Sc Sk So
    Pi Pf L M N Z C P S LC LD L1 all ASCII Alnum Alpha Blank Cntrl Digit Graph Lower Print Punct
    Space Upper XDigit javaLowerCase javaUpperCase javaAlphabetic javaIdeographic javaTitleCase
    javaDigit javaDefined javaLetter javaLetterOrDigit javaJavaIdentifierStart
    javaJavaIdentifierPart javaUnicodeIdentifierStart javaUnicodeIdentifierPart
    javaIdentifierIgnorable javaSpaceChar javaWhitespace javaISOControl javaMirrored"""
JAVA_UNICODE_PROPERTIES = """ALPHA LOWER UPPER SPACE PUNCT XDIGIT ALNUM CNTRL DIGIT BLANK GRAPH
    PRINT ALPHABETIC ASSIGNED CONTROL HEXDIGIT HEX_DIGIT IDEOGRAPHIC JOINCONTROL JOIN_CONTROL LETTER
    LOWERCASE NONCHARACTERCODEPOINT NONCHARACTER_CODE_POINT TITLECASE PUNCTUATION UPPERCASE
    WHITESPACE WHITE_SPACE WORD"""
POSIX_CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit"
EVERY_CHAR = "".join(chr(code) for code in range(0x110000) if not 0xD800 <= code <= 0xDFFF).encode()


def spelled_ranges(ranges):
    edges = [0, *(edge for first, last in ranges for edge in (first, last + 1))]
    return " ".join(f"{edges[index] - edges[index - 1]:x}" for index in range(1, len(edges)))


def spelled_strings(strings):
    return " ".join(".".join(f"{ord(char):x}" for char in text) for text in sorted(set(strings)))


def write(name, engine, properties, lists):
    names_by_value = {}
    for key, ranges in sorted(properties.items()):
        names_by_value.setdefault(spelled_ranges(ranges), []).append(key)
    lines = [f"# {engine}. Made by make_tables.py from data of Unicode, Inc. (Unicode License v3)."]
    lines += [f"{' '.join(names)}:{value}" for value, names in names_by_value.items()]
    lines += [f"@{key}:{spelled_strings(strings)}" for key, strings in lists.items()]
    (HERE / f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="ascii")
    print(name, engine, len(properties), "names")


def ask_node():
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["npm", "install", "--silent", "--prefix", folder, *NPM_PACKAGES], check=True
        )
        environment = {**os.environ, "NODE_PATH": os.path.join(folder, "node_modules")}
        return json.loads(
            subprocess.check_output(["node", HERE / "javascript.js"], env=environment)
        )


def ask(compile_pattern, error, names):
    properties = {}
    for name in names:
        try:
            runs = compile_pattern(f"\\p{{{name}}}+".encode()).finditer(EVERY_CHAR)
        except error:
            continue
        texts = (run[0].decode() for run in runs)
        properties[name] = [(ord(text[0]), ord(text[-1])) for text in texts]
    return properties


def case_variants(compile_pattern, cased):
    found = (compile_pattern(f"(?i){char}".encode()).findall(cased.encode()) for char in cased)
    return [b"".join(chars).decode() for chars in found if len(chars) > 1]


def compile_pcre2(pattern):
    return pcre2.compile(pattern, pcre2.UNICODE)


def changed_since_php(properties):
    """The characters that have other properties in the older PCRE2 of PHP 8.2."""
    script = """$all = stream_get_contents(STDIN);
        foreach (array_slice($argv, 1) as $name)
            if (@preg_match_all("/\\p{{$name}}+/u", $all, $runs)) $found[$name] = array_map(
                fn($run) => [bin2hex(substr($run, 0, 4)), bin2hex(substr($run, -4))], $runs[0]);
        echo json_encode($found);"""
    answer = subprocess.check_output(["php", "-r", script, "--", *properties], input=EVERY_CHAR)
    changed = NO_CHARS
    for name, runs in json.loads(answer).items():
        ends = ([bytes.fromhex(end).decode(errors="ignore") for end in run] for run in runs)
        older = CharSet.from_ranges((ord(head[0]), ord(tail[-1])) for head, tail in ends)
        newer = CharSet.from_ranges(properties[name])
        changed |= (older - newer) | (newer - older)
    return list((changed - SURROGATES).ranges())


def compile_re2(pattern):
    options = re2.Options()
    options.log_errors = False
    return re2.compile(pattern, options)


def write_java():
    """Names are kept as the engine looks them up: gc= exactly, and the others in capitals."""
    asked = {f"gc={name}": f"\\p{{gc={name}}}" for name in JAVA_PROPERTIES.split()}
    asked |= {f"is={name}": f"\\p{{Is{name}}}" for name in JAVA_UNICODE_PROPERTIES.split()}
    caseless = re.compile("(?i)lower|upper|title|=L[ult]$")
    asked |= {f"i,{key}": f"(?i){own}" for key, own in asked.items() if caseless.search(key)}
    command = ["java", "--add-opens", "java.base/java.lang=ALL-UNNAMED", HERE / "Tables.java"]
    lines = subprocess.check_output([*command, *map(" ".join, asked.items())], text=True)
    *sets, upper, lower, version = map(str.split, lines.splitlines())
    pairs = {
        name: [*zip(map(int, r[::2]), map(int, r[1::2]), strict=True)]
        for name, *r in (*sets, upper, lower)
    }
    cases = {
        name: [chr(a) + chr(b) for a, b in pairs.pop(f"@{name}")] for name in ("upper", "lower")
    }
    write("java", f"JDK {version[1]}", pairs, cases)


def write_posix():
    locale.setlocale(locale.LC_ALL, "C.UTF-8")
    libc, codes = ctypes.CDLL(None), range(0x110000)
    properties = {}
    for name in POSIX_CLASSES.split():
        belongs = getattr(libc, f"isw{name}")
        properties[name] = list(CharSet.of(map(chr, filter(belongs, codes))).ranges())
    upper = [chr(code) + chr(libc.towupper(code)) for code in codes if libc.towupper(code) != code]
    write("posix", " ".join(platform.libc_ver()) + ", C.UTF-8", properties, {"upper": upper})


def write_others():
    node = ask_node()
    cased = "".join(sorted(set("".join(node["cases"]["case"]))))
    cases = {key: [text for text in found if len(text) > 1] for key, found in node["cases"].items()}
    write("javascript", node["engine"], node["properties"], {**node["strings"], **cases})

    values = sorted({name.rpartition("=")[2] for name in node["properties"]})
    known = _regex.get_properties()
    loose = {name.lower().replace("_", "") for name in [*values, *known, *known["SCRIPT"][1]]}
    names = [*loose, "l&", "xan", "xps", "xsp", "xuc", "xwd"]
    names += [f"{kind}={name}" for kind in ("sc", "scx") for name in loose]
    names += [f"bc={name.lower()}" for name in known["BIDICLASS"][1]]
    properties = ask(compile_pcre2, pcre2.PatternError, names)
    engine = f"PCRE2 {pcre2.__libpcre2_version__}, Unicode {unicode_version(properties['l'])}"
    properties["Changed"] = changed_since_php(properties)
    write("pcre2", engine, properties, {"case": case_variants(compile_pcre2, cased)})

    properties = ask(compile_re2, re2.error, values)
    engine = f"RE2, Unicode {unicode_version(properties['L'])}"
    write("re2", engine, properties, {"case": case_variants(compile_re2, cased)})


def unicode_version(letters):
    """Neither binding tells; the newest of these letters that it knows does."""
    firsts = {"17.0": 0x10940, "16.0": 0x105C0, "15.1": 0x2EBF0, "15.0": 0x11F04}
    for version, code in firsts.items():
        if any(first <= code <= last for first, last in letters):
            return version
    return "14.0 or earlier"


if __name__ == "__main__":
    makers = {"javascript": write_others, "java": write_java, "posix": write_posix}
    for table in sys.argv[1:] or makers:
        makers[table]()
