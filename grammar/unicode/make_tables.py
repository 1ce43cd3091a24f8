"""Regenerate the tables in this folder by testing every character on each engine.

Engines differ in their Unicode versions and property names, so each has its own table. The script
needs node, npm, PHP 8.2, a JDK, glibc and `pip install pcre2 google-re2 regex`; `regex` only
supplies candidate property names. The arguments select tables: javascript (which also writes pcre2
and re2), java, posix and go. For go, the variables GO, GO_1_24 and GO_1_19 name the `go` commands
of the current release and of those two. The format is described in
regex_equiv/charset/engine_tables.py.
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
from regex_equiv.charset.engine_tables import CaseFolding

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


def encode_ranges(ranges):
    """Return sorted inclusive ranges as the hexadecimal distances between their edges."""
    edges = [0, *(edge for first, last in ranges for edge in (first, last + 1))]
    return " ".join(f"{edges[index] - edges[index - 1]:x}" for index in range(1, len(edges)))


def encode_strings(strings):
    """Return the distinct strings in order, each as hexadecimal code points joined by dots."""
    return " ".join(".".join(f"{ord(char):x}" for char in text) for text in sorted(set(strings)))


def write_table(name, engine, properties, lists):
    """Write `name`.txt. Properties that have the same characters share a line."""
    names_by_value = {}
    for key, ranges in sorted(properties.items()):
        names_by_value.setdefault(encode_ranges(ranges), []).append(key)
    lines = [f"# {engine}. Made by make_tables.py from data of Unicode, Inc. (Unicode License v3)."]
    lines += [f"{' '.join(names)}:{value}" for value, names in names_by_value.items()]
    lines += [f"@{key}:{encode_strings(strings)}" for key, strings in lists.items()]
    (HERE / f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="ascii")
    print(name, engine, len(properties), "names")


def query_node():
    """Return the tables that javascript.js prints, after installing the packages that it needs."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["npm", "install", "--silent", "--prefix", folder, *NPM_PACKAGES], check=True
        )
        environment = {**os.environ, "NODE_PATH": os.path.join(folder, "node_modules")}
        return json.loads(
            subprocess.check_output(["node", HERE / "javascript.js"], env=environment)
        )


def query_properties(compile_pattern, error, names):
    """Return the ranges of each property in `names` that the engine accepts."""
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
    """Return, for each character of `cased` with variants, all that it matches ignoring case."""
    found = (compile_pattern(f"(?i){char}".encode()).findall(cased.encode()) for char in cased)
    return [b"".join(chars).decode() for chars in found if len(chars) > 1]


def compile_pcre2(pattern):
    """Compile `pattern` with PCRE2 in Unicode mode."""
    return pcre2.compile(pattern, pcre2.UNICODE)


def changed_since_php(properties):
    """Return the ranges of the characters whose properties differ in PHP 8.2's older PCRE2."""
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
    """Compile `pattern` with RE2, without logging errors."""
    options = re2.Options()
    options.log_errors = False
    return re2.compile(pattern, options)


def write_java():
    """Write Java's table.

    Names are stored as the engine looks them up: exactly for gc=, and in capitals for the others.
    """
    patterns = {f"gc={name}": f"\\p{{gc={name}}}" for name in JAVA_PROPERTIES.split()}
    patterns |= {f"is={name}": f"\\p{{Is{name}}}" for name in JAVA_UNICODE_PROPERTIES.split()}
    caseless = re.compile("(?i)lower|upper|title|=L[ult]$")
    patterns |= {
        f"i,{key}": f"(?i){pattern}" for key, pattern in patterns.items() if caseless.search(key)
    }
    command = ["java", "--add-opens", "java.base/java.lang=ALL-UNNAMED", HERE / "Tables.java"]
    lines = subprocess.check_output([*command, *map(" ".join, patterns.items())], text=True)
    *sets, upper, lower, version = map(str.split, lines.splitlines())
    pairs = {
        name: [*zip(map(int, numbers[::2]), map(int, numbers[1::2]), strict=True)]
        for name, *numbers in (*sets, upper, lower)
    }
    cases = {
        name: [chr(code) + chr(mapped_code) for code, mapped_code in pairs.pop(f"@{name}")]
        for name in ("upper", "lower")
    }
    write_table("java", f"JDK {version[1]}", pairs, cases)


def write_posix():
    """Write the table of glibc's character classes and upper-case mapping in C.UTF-8."""
    locale.setlocale(locale.LC_ALL, "C.UTF-8")
    libc, codes = ctypes.CDLL(None), range(0x110000)
    properties = {}
    for name in POSIX_CLASSES.split():
        belongs = getattr(libc, f"isw{name}")
        properties[name] = list(CharSet.of(map(chr, filter(belongs, codes))).ranges())
    upper = [chr(code) + chr(libc.towupper(code)) for code in codes if libc.towupper(code) != code]
    write_table("posix", " ".join(platform.libc_ver()) + ", C.UTF-8", properties, {"upper": upper})


def write_go():
    """Write the tables of three releases of Go.

    The current one ignores case and separators in names, so its names are stored without them.
    An entry i,NAME is what NAME matches when case is ignored, if that is not its other cases too.
    """
    lines = (HERE / "javascript.txt").read_text().splitlines()[1:]
    names = {name.rpartition("=")[2] for line in lines for name in line.partition(":")[0].split()}
    for table, variable in {"go": "GO", "go-1.24": "GO_1_24", "go-1.19": "GO_1_19"}.items():
        command = [os.environ[variable], "run", HERE / "tables.go", *sorted(names)]
        engine, found, families = json.loads(subprocess.check_output(command))
        folding, properties = CaseFolding(families), {}
        for name, sets in found.items():
            exact, caseless = (
                CharSet.from_ranges(zip(ends[::2], ends[1::2], strict=True)) for ends in sets
            )
            key = name.replace("_", "").lower() if table == "go" else name
            properties[key] = list(exact.ranges())
            if caseless != folding.closure(exact):
                properties[f"i,{key}"] = list(caseless.ranges())
        write_table(table, engine, properties, {"case": families})


def write_javascript_pcre2_re2():
    """Write three tables together, because Node supplies names to try on the other two engines."""
    node = query_node()
    cased = "".join(sorted(set("".join(node["cases"]["case"]))))
    cases = {key: [text for text in found if len(text) > 1] for key, found in node["cases"].items()}
    write_table("javascript", node["engine"], node["properties"], {**node["strings"], **cases})

    values = sorted({name.rpartition("=")[2] for name in node["properties"]})
    known = _regex.get_properties()
    loose_names = {name.lower().replace("_", "") for name in [*values, *known, *known["SCRIPT"][1]]}
    names = [*loose_names, "l&", "xan", "xps", "xsp", "xuc", "xwd"]
    names += [f"{kind}={name}" for kind in ("sc", "scx") for name in loose_names]
    names += [f"bc={name.lower()}" for name in known["BIDICLASS"][1]]
    properties = query_properties(compile_pcre2, pcre2.PatternError, names)
    engine = f"PCRE2 {pcre2.__libpcre2_version__}, Unicode {unicode_version(properties['l'])}"
    properties["Changed"] = changed_since_php(properties)
    write_table("pcre2", engine, properties, {"case": case_variants(compile_pcre2, cased)})

    properties = query_properties(compile_re2, re2.error, values)
    engine = f"RE2, Unicode {unicode_version(properties['L'])}"
    write_table("re2", engine, properties, {"case": case_variants(compile_re2, cased)})


def unicode_version(letters):
    """Return an engine's Unicode version, judged by the newest letter in the ranges `letters`.

    Neither the PCRE2 binding nor the RE2 binding reports the version.
    """
    new_letters = {"17.0": 0x10940, "16.0": 0x105C0, "15.1": 0x2EBF0, "15.0": 0x11F04}
    for version, code in new_letters.items():
        if any(first <= code <= last for first, last in letters):
            return version
    return "14.0 or earlier"


if __name__ == "__main__":
    makers = {
        "javascript": write_javascript_pcre2_re2,
        "java": write_java,
        "posix": write_posix,
        "go": write_go,
    }
    for table in sys.argv[1:] or makers:
        makers[table]()
