"""Small programs in each language, and what the language's own implementation prints for them.

A program is the body of a function of one text `s`. It can also declare things outside of it.
"""

import json
import shutil
import subprocess
import sys
from typing import NamedTuple

from ..support.engines import go_path, need, node_path


class Program(NamedTuple):
    """Names that are declared outside the function must end in `§`, which makes them unique."""

    body: str
    outside: str = ""


class Language(NamedTuple):
    path: str
    function: str
    """The declarations and the function `f§`, as a format string."""
    file: str
    """A whole file, with `@functions@`, `@names@` and `@texts@`."""
    name_of_function: str = "f§"

    def source(self, program):
        """The file that a diff sees."""
        head = self.file.partition("@functions@")[0]
        return head + self._function(program, "") + ("}" if self.path == "Main.java" else "")

    def _function(self, program, suffix):
        body = program.body.replace("\n", "\n ") if self.path == "main.py" else program.body
        return self.function.format(body=body, outside=program.outside).replace("§", suffix)

    def outputs(self, programs, texts, folder):
        """One line for each program, with its results for all `texts`."""
        functions = "".join(self._function(each, str(n)) for n, each in enumerate(programs))
        names = (self.name_of_function.replace("§", str(n)) for n in range(len(programs)))
        code = self.file.replace("@names@", ", ".join(names))
        code = code.replace("@texts@", json.dumps(texts)[1:-1]).replace("@functions@", functions)
        (folder / self.path).write_text(code)
        done = subprocess.run(
            [*self._command(), self.path], cwd=folder, text=True, capture_output=True, timeout=120
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.splitlines()

    def _command(self):
        if self.path == "main.py":
            return [sys.executable]
        if self.path == "main.mjs":
            return [node_path()]
        if self.path == "main.go":
            return [go_path(), "run"]
        if self.path == "main.php":
            need(shutil.which("php"), "PHP")
            return ["php", "-n", "-d", "error_reporting=0"]
        need(shutil.which("javac"), "a JDK")
        return ["java"]


LANGUAGES = {
    "python": Language(
        "main.py",
        "{outside}\ndef f§(s):\n {body}\n",
        """import re
@functions@
def result(f, s):
    try:
        return str(f(s))
    except Exception:
        return "error"
for f in [@names@]:
    print(";".join(result(f, s) for s in [@texts@]))
""",
    ),
    "javascript": Language(
        "main.mjs",
        "{outside}\nfunction f§(s) {{\n{body}\n}}\n",
        """@functions@
function result(f, s) {
    /(?:)/.test(""); // This clears RegExp.$1.
    try { return JSON.stringify(f(s)) } catch { return "error" }
}
for (const f of [@names@]) console.log([@texts@].map((s) => result(f, s)).join(";"));
""",
    ),
    "java": Language(
        "Main.java",
        "{outside}\nstatic Object f§(String s) {{\n{body}\n}}\n",
        """import java.util.*; import java.util.function.*; import java.util.regex.*;
public class Main {
@functions@
    static String result(Function<String, Object> f, String s) {
        try { return String.valueOf(f.apply(s)); } catch (RuntimeException e) { return "error"; }
    }
    public static void main(String[] arguments) {
        for (var f : List.<Function<String, Object>>of(@names@)) {
            var results = List.of(@texts@).stream().map(s -> result(f, s)).toList();
            System.out.println(String.join(";", results));
        }
    }
}""",
        "Main::f§",
    ),
    "go": Language(
        "main.go",
        "{outside}\nfunc f§(s string) any {{\n{body}\n}}\n",
        """package main
import ("fmt"; "regexp"; "strings")
var _ = regexp.QuoteMeta
@functions@
func result(f func(string) any, s string) (text string) {
	defer func() { if recover() != nil { text = "error" } }()
	return fmt.Sprintf("%q", fmt.Sprint(f(s)))
}
func main() {
	for _, f := range []func(string) any{@names@} {
		var results []string
		for _, s := range []string{@texts@} { results = append(results, result(f, s)) }
		fmt.Println(strings.Join(results, ";"))
	}
}
""",
    ),
    "php": Language(
        "main.php",
        "{outside}\nfunction f§($s) {{\n{body}\n}}\n",
        """<?php
@functions@
function result($f, $s) {
    try { return json_encode($f($s)); } catch (Throwable) { return "error"; }
}
foreach ([@names@] as $f) {
    echo implode(";", array_map(fn($s) => result($f, $s), [@texts@])), "\\n";
}
""",
        "'f§'",
    ),
}
