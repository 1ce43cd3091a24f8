"""Generate programs in each language, mutate them, and run both versions.

No mutation that changes the output may pass. A program combines a way to get a pattern into `R`
with a way to use it. `«a¦b»` is a choice, and a mutation changes one choice.
"""

# ruff: noqa: E501

import os
import re
from collections import Counter
from random import Random

import pytest

from .in_memory import changes_of
from .mutations import TEXTS
from .programs import LANGUAGES, Program

ROUNDS = int(os.environ.get("PROGRAM_ROUNDS", "1"))
PATTERN = "«(a)(b)?¦(a)([b])?¦(a)(b)¦(a+)(b)?¦((a))(b)?¦(b)?(a)¦^(a)(b)?¦(a)(b)??»"
# `P` is the text of the pattern, and `|||` ends the declarations.
SOURCES = {
    "python": [
        "R = re.compile('P'«¦, re.I»)",
        "_R§ = re.compile('P')|||R = _R§",
        "def g§(): return re.compile('P')|||R = g§()",
        "def g§(p, f=«0¦re.I»): return re.compile(p, f)|||R = g§('P')",
        "_T§ = {'j': re.compile('(A)()'), 'k': re.compile('P')}|||R = _T§['«k¦j»']",
        "class C§:\n def __init__(self): self._r = re.compile('P')|||R = C§()._r",
        "A, B = re.compile('P'), re.compile('(A)()')\nR = «A if s[1:] else B¦B if s[1:] else A»",
        "w = ['P']\nv = w\nv.append('«¦b»')\nR = re.compile(''.join(w))",
    ],
    "javascript": [
        "const R = /P/«¦g¦i¦y»",
        "const G§ = /P/«¦g»|||const R = G§",
        "const g§ = () => new RegExp('P', '«¦g¦i»')|||const R = g§()",
        "const T§ = { j: /(A)()/, k: /P/ }|||const R = T§.«k¦j»",
        "class C§ { #r = /P/«¦g»; r() { return this.#r } }|||const R = new C§().r()",
        "const A = /P/, B = /(A)()/, R = s[1] ? «A : B¦B : A»",
        "function g§(w) { w.unshift('«¦b»') }|||const w = ['P']; g§(w); const R = RegExp(w.join(''))",
    ],
    "java": [
        'var R = Pattern.compile("P"«¦, Pattern.CASE_INSENSITIVE»);',
        'private static final Pattern G§ = Pattern.compile("P");|||var R = G§;',
        'private static Pattern g§(String p) { return Pattern.compile(p); }|||var R = g§("P");',
        'static class C§ { private Pattern r§; C§() { this.r§ = Pattern.compile("P"); } }|||'
        "var R = new C§().r§;",
        'Pattern A = Pattern.compile("P"), B = Pattern.compile("(A)()"), R;'
        "«if (s.length() > 1) R = A; else R = B;¦if (s.length() > 1) R = B; else R = A;»",
        'static void g§(StringBuilder b) { b.append("«¦b»"); }|||'
        'var w = new StringBuilder("P"); g§(w); var R = Pattern.compile(w.toString());',
    ],
    "go": [
        "R := regexp.MustCompile(`«¦(?i)»P`)",
        "var g§ = regexp.MustCompile(`P`)|||R := g§",
        "R, _ := regexp.Compile(`P`)",
        "func g§(p string) *regexp.Regexp { return regexp.MustCompile(p) }|||R := g§(`P`)",
        "type t§ struct { r§ *regexp.Regexp }|||v := &t§{«r§: ¦»regexp.MustCompile(`P`)}; R := v.r§",
        "R, B := regexp.MustCompile(`P`), regexp.MustCompile(`(A)()`); if len(s) > 1 { R = B }",
        'func g§(w []string) { w[1] = "«¦b»" }|||'
        'w := []string{`P`, ""}; g§(w); R := regexp.MustCompile(strings.Join(w, ""))',
    ],
    "php": [
        "$R = '/P/«¦i¦A»';",
        "const G§ = '~P~';|||$R = G§;",
        "function g§($p) { return \"/$p/«¦i»\"; }|||$R = g§('P');",
        "class C§ { const J = '/(A)()/', K = '/P/'; }|||$R = C§::«K¦J»;",
        "$A = '/P/'; $B = '/(A)()/'; $R = strlen($s) > 1 ? «$A : $B¦$B : $A»;",
        "function g§(&$p) { $p .= '«¦b»'; }|||$p = 'P'; g§($p); $R = \"/$p/\";",
    ],
}
USES = {
    "python": [
        "return bool(R.«search¦match¦fullmatch»(s«¦, 1¦, 0, 1»))",
        "m = R.search(s)\nreturn m and m«[0]¦[1]¦[2]¦.group(2, 1)¦.start()¦.end(1)¦.span()[1]¦.lastindex»",
        "«x, y¦y, x¦x, *y¦*y, x» = R.search(s).groups(«¦'-'»)\nreturn x",
        "return [«x¦x[0]¦x[1]» for x in R.findall(s)]",
        "return R.«findall¦split»(s)",
        "return [m«[1]¦[2]¦.end()» for m in R.finditer(s)]",
        r"return R.«sub¦subn»(«''¦r'\1'¦r'\2'¦lambda m: m[1]¦lambda m: m[0]», s«¦, 1¦, 2»)",
        r"return R.search(s).expand(r'«\1¦\2»')",
        "f = R.«match¦search»\nreturn bool(f(s))",
        "return «R.sub('', s)¦s.replace('a', '')»",
        "def h(m): return m.group(«1¦2»)\nreturn h(R.search(s))",
    ],
    "javascript": [
        "return [R.«test¦exec»(s), R.test(s)]",
        "const m = s.match(R); return m«?.[0]¦?.[1]¦?.[2]¦?.index¦?.length¦?.at(1)¦?.slice(2)»",
        "const [«x¦, x¦, , x¦, ...x»] = R.exec(s) ?? []; return x",
        "return s.«replace¦replaceAll»(R, «''¦'$1'¦'$2'¦(m, x) => x¦(m, y, x) => x»)",
        "return s.«split(R)¦split(R, 1)¦split('a')¦search(R)»",
        "R.test(s); return RegExp.«$1¦$2¦lastMatch»",
        "return [...s.matchAll(new RegExp(R, 'g'))].map((m) => m«[1]¦[2]¦.index»)",
        "const h = (m) => m?.[«1¦2»]; return h(R.exec(s))",
    ],
    "java": [
        "return R.matcher(s).«find()¦matches()¦lookingAt()¦find(1)¦results().count()»;",
        "var m = R.matcher(s); return m.find() ? m.«group()¦group(1)¦group(2)¦start()¦end(1)» : null;",
        "var m = R.matcher(s); int n = 0; «if¦while» (m.find()) n++; return n;",
        'return R.matcher(s).«replaceAll¦replaceFirst»(«""¦"$1"¦"$2"¦r -> r.group(1)¦r -> r.group()»);',
        "return R.matcher(s).results().map(r -> r.«group(1)¦group(2)¦end()»).toList();",
        "return List.of(R.split(s«¦, 2¦, -1»));",
        'return «R.matcher(s).replaceAll("")¦s.replace("a", "")»;',
    ],
    "go": [
        "return R.«MatchString¦FindString¦FindStringIndex¦FindStringSubmatch»(s)",
        "m := R.FindStringSubmatch«¦Index»(s); if m == nil { return 0 }; return m[«0¦1¦2»]",
        "var x []any; for _, m := range R.FindAllStringSubmatch(s, «-1¦1¦2») { x = append(x, m[«1¦2»]) }; return x",
        'return R.ReplaceAll«¦Literal»String(s, "«¦$1¦$2¦${1}x¦$1x»")',
        "_ = R; return «R.Split(s, -1)¦R.Split(s, 2)¦strings.Split(s, `a`)»",
        "return R.FindStringIndex(s)[«0¦1»]",
        'return string(R.ExpandString(nil, "«$1¦$2»", s, R.FindStringSubmatchIndex(s)))',
        "return R.FindStringSubmatch(s)[«1:¦2:¦:2»]",
    ],
    "php": [
        "return preg_match«¦_all»($R, $s);",
        "preg_match«¦_all»($R, $s, $m«¦, PREG_OFFSET_CAPTURE¦, 0, 1»); return $m[«0¦1¦2»] ?? 0;",
        "preg_match($R, $s, $m, PREG_OFFSET_CAPTURE); return $m[1][«0¦1»];",
        "preg_match($R, $s, $m); «[, $x, $y]¦[, $y, $x]¦list($x)» = $m; return $x;",
        "preg_match_all($R, $s, $m, PREG_SET_ORDER); $x = []; foreach ($m as $r) $x[] = $r[«0¦1»]; return $x;",
        "return preg_«replace¦filter»($R, '«¦$1¦$2¦\\\\0»', $s«¦, 1¦, 2»);",
        "return preg_replace_callback($R, fn($m) => $m[«0¦1»], $s);",
        "return «preg_split($R, $s)¦preg_split($R, $s, 2)¦explode('a', $s)¦preg_split($R, $s, -1, PREG_SPLIT_DELIM_CAPTURE)»;",
    ],
}


def mutations(template, random):
    """A random version of `template`, and for each of its choices up to two other versions."""
    parts = [part.split("¦") for part in re.split("[«»]", template)]
    chosen = [random.choice(options) for options in parts]
    versions = [chosen]
    for index, options in enumerate(parts):
        others = [option for option in options if option != chosen[index]]
        for option in random.sample(others, min(2, len(others))):
            versions.append([*chosen[:index], option, *chosen[index + 1 :]])
    return [Program(*reversed("".join(each).rpartition("|||")[::2])) for each in versions]


def families(name):
    """In each round, every way to get a pattern and every way to use one is in some family."""
    random = Random(name)
    for _ in range(ROUNDS):
        pairs = [(source, random.choice(USES[name])) for source in SOURCES[name]]
        pairs += [(random.choice(SOURCES[name]), use) for use in USES[name]]
        for source, use in pairs:
            yield mutations(re.sub(r"\bP\b", PATTERN, source) + "\n" + use, random)


@pytest.mark.parametrize("name", LANGUAGES)
def test_no_mutation_that_changes_the_output_passes(name, tmp_path):
    language, groups = LANGUAGES[name], list(families(name))
    programs = [program for group in groups for program in group]
    outputs = dict(zip(programs, language.outputs(programs, TEXTS, tmp_path), strict=True))
    counts, passed = Counter(), []
    for old, *others in groups:
        for new in others:
            changes = changes_of((language.path, language.source(old), language.source(new)))
            outcomes = {change.outcome for change in changes}
            verdict = next(
                (each for each in ("different", "undecided") if each in outcomes), "passed"
            )
            counts[verdict, outputs[old] != outputs[new]] += 1
            if verdict == "passed" and outputs[old] != outputs[new]:
                passed.append((old, new))
    print(name, dict(counts))
    assert not passed, "\n".join(f"{old}\n{new}\n" for old, new in passed)
    assert counts["different", True] > counts["undecided", True] / 2
    assert counts["passed", False] > 0
