"""Every edit to a use that changes what the JDK computes is reported, and not as equivalent."""

import json
import shutil
import subprocess

from ..support.engines import need
from .mutations import TEXTS, unreported

MATCHER = 'Matcher m = Pattern.compile("(a)(b)?").matcher(s);'
# In each program, any of the alternatives can take the place of §.
PROGRAMS = {
    "M return m.§;": "matches() find() lookingAt() find(1) find(2) results().count() "
    "region(1,2).find() region(0,2).find() region(0,2).matches()",
    "M m.region(§); return m.find();": "0,1 1,2",
    "M int i = s.length() % 2; return m.find() ? m.§ : null;": "group() group(1) group(2) start() "
    "end() end(1) group(i) group(i+1) groupCount()",
    "M int n = 0; § (m.find()) n++; return n;": "if while",
    "M return (m.§);": 'replaceAll("$1") replaceAll("$2") replaceFirst("$1") '
    "replaceAll(r->r.group(1)) replaceAll(r->r.group())",
    "M var b = new StringBuilder(); while (m.find()) m.appendReplacement(b, §); return b;": (
        '"$1" "$2"'
    ),
    "return List.of(s.§);": 'split("a") split("a",2) split("a",-1) split("a+") replace("a","") '
    'replaceAll("a","") replaceFirst("a","") matches("a")',
    'return Pattern.compile("a", §).matcher(s).find();': "0 2 Pattern.CASE_INSENSITIVE "
    "Pattern.CASE_INSENSITIVE+Pattern.CASE_INSENSITIVE",
    'return Pattern.compile("a").§.test(s);': "asPredicate() asMatchPredicate()",
    "return this.p.matcher(s).§();": "find matches",
}
FIELD = 'private Pattern p = Pattern.compile("a");'
RUNNER = """import java.util.*; import java.util.function.*; import java.util.regex.*;
public class Main {
    static void print(Function<String, Object> f) {
        for (String s : new String[] {%s}) {
            try { System.out.print(f.apply(s) + ";"); }
            catch (RuntimeException e) { System.out.print("error;"); }
        }
        System.out.println();
    }
    public static void main(String[] arguments) { %s }
}"""


def test_no_change_of_behavior_goes_unreported(tmp_path):
    need(shutil.which("javac"), "a JDK")
    programs = [
        [
            f"class A {{ {FIELD} Object f(String s) {{ {version} }} }}"
            for version in (
                body.replace("M ", MATCHER).replace("§", each) for each in alternatives.split()
            )
        ]
        for body, alternatives in PROGRAMS.items()
    ]
    calls = "".join(f"{{ {code} print(new A()::f); }}" for codes in programs for code in codes)
    (tmp_path / "Main.java").write_text(RUNNER % (json.dumps(TEXTS)[1:-1], calls))
    outputs = subprocess.check_output(["java", tmp_path / "Main.java"], text=True, timeout=60)
    assert unreported("A.java", programs, outputs.splitlines()) == []
