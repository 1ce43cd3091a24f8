"""Every way to build a pattern works in every language, and gives the text that running it gives.

Each program puts the string `ab?` into the variable `p`, along with other text.
"""

import pytest

from .in_memory import changes_of
from .programs import LANGUAGES, Program

# For each idiom: the code in Python, JavaScript, Java, Go and PHP. `|||` ends the declarations.
IDIOMS = {
    "reassignment": (
        'p = "x"\np = "ab?"',
        'let p = "x"; p = "ab?"',
        'String p = "x"; p = "ab?";',
        'p := "x"; p = "ab?"',
        '$p = "x"; $p = "ab?";',
    ),
    "appending": (
        'p = "x"\np += "ab?"',
        'let p = "x"; p += "ab?"',
        'String p = "x"; p += "ab?";',
        'p := "x"; p += "ab?"',
        '$p = "x"; $p .= "ab?";',
    ),
    "a helper function": (
        'def g§(t): return "(?:" + t + ")c"|||p = g§("ab?")',
        'const g§ = (t) => `(?:${t})c`|||const p = g§("ab?")',
        'static String g§(String t) { return "(?:" + t + ")c"; }|||String p = g§("ab?");',
        'func g§(t string) string { return "(?:" + t + ")c" }|||p := g§("ab?")',
        'function g§($t) { return "(?:$t)c"; }|||$p = g§("ab?");',
    ),
    "a helper function with a condition": (
        'def g§(n):\n if n > 1: return "ab?"\n return "x"|||p = g§(2)',
        'function g§(n) { if (n > 1) return "ab?"; return "x" }|||const p = g§(2)',
        'static String g§(int n) { return n > 1 ? "ab?" : "x"; }|||String p = g§(2);',
        'func g§(n int) string { if n > 1 { return "ab?" }; return "x" }|||p := g§(2)',
        'function g§($n) { if ($n > 1) { return "ab?"; } else return "x"; }|||$p = g§(2);',
    ),
    "a table lookup": (
        'T§ = {"j": "x", "k": "ab?"}|||p = T§["k"]',
        'const T§ = { j: "x", k: "ab?" }|||const p = T§.k',
        'private static Map<String, String> T§ = Map.of("j", "x", "k", "ab?");|||'
        'String p = T§.get("k");',
        'var t§ = map[string]string{"j": "x", "k": "ab?"}|||p := t§["k"]',
        'const T§ = ["j" => "x", "k" => "ab?"];|||$p = T§["k"];',
    ),
    "a changed element": (
        'w = ["x", "y"]\nw[1] = "ab?"\np = w[1] + w[0]',
        'const w = ["x", "y"]; w[1] = "ab?"; const p = w[1] + w[0]',
        'String[] w = {"x", "y"}; w[1] = "ab?"; String p = w[1] + w[0];',
        'w := []string{"x", "y"}; w[1] = "ab?"; p := w[1] + w[0]',
        '$w = ["x", "y"]; $w[1] = "ab?"; $p = $w[1] . $w[0];',
    ),
    "repeat": (
        'p = "ab?" * 2',
        'const p = "ab?".repeat(2)',
        'String p = "ab?".repeat(2);',
        'p := strings.Repeat("ab?", 2)',
        '$p = str_repeat("ab?", 2);',
    ),
    "join": (
        'w = ["x"]\nw.append("ab?")\np = "|".join(w)',
        'const w = ["x"]; w.push("ab?"); const p = w.join("|")',
        'var w = new ArrayList<>(List.of("x")); w.add("ab?"); String p = String.join("|", w);',
        'w := []string{"x"}; w = append(w, "ab?"); p := strings.Join(w, "|")',
        '$w = ["x"]; $w[] = "ab?"; $p = implode("|", $w);',
    ),
    "replace": (
        'p = "X-X".replace("X", "ab?")',
        'const p = "X-X".replaceAll("X", "ab?")',
        'String p = "X-X".replace("X", "ab?");',
        'p := strings.ReplaceAll("X-X", "X", "ab?")',
        '$p = str_replace("X", "ab?", "X-X");',
    ),
    "format": (
        'p = "{1}-{0}c{{{2}}}".format("ab?", "x", 2) + "%s%d" % ("y", 3)',
        'const p = `${"x"}-${"ab?"}c{${2}}`',
        'String p = String.format("%2$s-%1$sc{%3$d}%s", "ab?", "x", 2);',
        'p := fmt.Sprintf("%[2]s-c{%d}%[1]v", "ab?", "x", 2)',
        "$p = sprintf('%2$s-%1$sc{%3$d}%s', 'ab?', 'x', 2);",
    ),
    "a loop": (
        'p = ""\nfor w in ["x", "ab?"]:\n if p: p += "|"\n p += w',
        'let p = ""; for (const w of ["x", "ab?"]) { if (p) p += "|"; p += w }',
        'String p = ""; for (String w : List.of("x", "ab?"))'
        ' { if (!p.isEmpty()) p += "|"; p += w; }',
        'p := ""; for i, w := range []string{"x", "ab?"} { if i > 0 { p += "|" }; p += w }',
        '$p = ""; foreach (["x", "ab?"] as $i => $w) { if ($i > 0) $p .= "|"; $p .= $w; }',
    ),
    "mapping or a builder": (
        'p = "".join(f"(?:{w})" for w in ("x", "ab?"))',
        'const p = ["x", "ab?"].map((w) => `(?:${w})`).join("")',
        'var b = new StringBuilder("x"); b.append("|").append("ab?"); String p = b.toString();',
        'var b strings.Builder; b.WriteString("x|"); fmt.Fprintf(&b, "%s", "ab?"); p := b.String()',
        '$p = implode("", array_map(fn($w) => "(?:$w)", ["x", "ab?"]));',
    ),
}
# For each language: how to return the text of `p`, and how to apply it.
ENDINGS = {
    "python": ("return p", "return bool(re.fullmatch(p, s))"),
    "javascript": ("return p", "return new RegExp(`^(?:${p})$`).test(s)"),
    "java": ("return p;", "return Pattern.compile(p).matcher(s).matches();"),
    "go": ("return p", 'return regexp.MustCompile("^(?:" + p + ")$").MatchString(s)'),
    "php": ("return $p;", 'return preg_match("/^(?:$p)$/", $s);'),
}


def program(language, idiom, ending, text="ab?"):
    outside, _, body = IDIOMS[idiom][list(LANGUAGES).index(language)].rpartition("|||")
    return Program(*(part.replace("ab?", text) for part in (f"{body}\n{ending}", outside)))


@pytest.fixture(scope="module", params=LANGUAGES)
def built(request, tmp_path_factory):
    """A language, and the text that it builds for each idiom."""
    name = request.param
    programs = [program(name, idiom, ENDINGS[name][0]) for idiom in IDIOMS]
    lines = LANGUAGES[name].outputs(programs, [""], tmp_path_factory.mktemp(name))
    return name, dict(zip(IDIOMS, (line.strip('"') for line in lines), strict=True))


@pytest.mark.parametrize("idiom", IDIOMS)
@pytest.mark.parametrize(("new", "outcome"), [("ab{0,1}", "equivalent"), ("ac?", "different")])
def test_an_edit_is_decided_on_the_real_text(built, idiom, new, outcome):
    name, texts = built
    language = LANGUAGES[name]
    versions = (language.source(program(name, idiom, ENDINGS[name][1], t)) for t in ("ab?", new))
    (change,) = changes_of((language.path, *versions))
    assert change.outcome == outcome
    frames = (texts[idiom], f"^(?:{texts[idiom]})$", f"/^(?:{texts[idiom]})$/")
    assert change.old.source in frames


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("go", 'p := fmt.Sprintf("%1$s", "ab?")'),
        ("php", "$p = sprintf('%[1]s', 'ab?');"),
        ("php", "$p = sprintf('%v', 'ab?');"),
        ("java", 'String p = String.format("%v", "ab?");'),
        ("python", 'p = "%1$s" % "ab?"'),
    ],
)
def test_the_format_verbs_of_another_language_are_not_evaluated(name, code):
    language = LANGUAGES[name]
    old = language.source(Program(f"{code}\n{ENDINGS[name][1]}"))
    changes = changes_of((language.path, old, old.replace("ab?", "ab{0,1}")))
    assert {change.outcome for change in changes} == {"undecided"}
