"""Tests of pairing, of reading from git, and of the `diff` command."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from ..cli.in_process import run_here
from ..support.command import ROOT, environment, run
from ..support.engines import optional_module


def module(*lines):
    return "\n".join(["import re", *lines, ""])


def pairs(changes):
    return {(change["left"], change["right"], change["outcome"]) for change in changes}


def test_moved_lines_and_renamed_files_change_nothing(repository):
    lines = [f"R{n} = re.compile('a{{{n}}}')" for n in range(8)]
    old = {"a.py": module(*lines), "b.py": module("B = re.compile('b')")}
    new = {"a.py": None, "x/c.py": module(*lines[::-1], "B = re.compile('b')"), "b.py": module()}
    assert repository.changes(old, new) == []


def test_patterns_that_trade_places_have_changed(repository):
    texts = (module(f"A = re.compile('{a}')", f"B = re.compile('{b}')") for a, b in ("xy", "yx"))
    changes = repository.changes(*({"a.py": text} for text in texts))
    assert pairs(changes) == {("x", "y", "different"), ("y", "x", "different")}


def test_pairing_by_similarity_and_by_place(repository):
    old = "t = [/one/, /[0-9]+px/, /(?:red|green)!/, /two/, /p/, /three/]"
    new = r"t = [/one/, /(?:red|green|blue)!/, /\d+px/, /two/, /q/, /three/, /more/]"
    assert pairs(repository.changes({"a.js": old}, {"a.js": new})) == {
        ("[0-9]+px", r"\d+px", "equivalent"),
        ("(?:red|green)!", "(?:red|green|blue)!", "different"),
        ("p", "q", "different"),
        (None, "more", "added"),
    }


def test_a_pattern_that_moves_to_another_file_and_changes(repository):
    old = {"a.py": module("A = re.compile('[a-z]+@[a-z]+')"), "b.py": ""}
    new = {"a.py": "", "b.py": module("A = re.compile('[a-z]+@[a-z]*')")}
    (change,) = repository.changes(old, new)
    assert (change["old_path"], change["path"], change["outcome"]) == ("a.py", "b.py", "different")


def test_what_cannot_be_paired_is_listed(repository):
    old, new = module("A = re.compile('abc')"), module("B = re.compile('[0-9]+')")
    assert pairs(repository.changes({"a.py": old}, {"a.py": new})) == {
        ("abc", None, "undecided"),
        (None, "[0-9]+", "added"),
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_files_as_people_save_them(repository, encoding):
    name = "ü \"'\n-$(x)*.py"
    coding = "# coding: latin-1" if encoding == "latin-1" else "#"
    old, new = (
        f"{coding}\r\nimport re\r\nre.compile('{pattern}')\r\n" for pattern in ("é+", "éé*")
    )
    junk = {"b.js": b"/\0" * 50 + b"\0" * 100, "c.png": b"re.compile("}
    (change,) = repository.changes(
        {name: old.encode(encoding)}, {name: new.encode(encoding), **junk}
    )
    assert (change["path"], change["line"], change["right"]) == (name, 3, "éé*")


@pytest.mark.parametrize(
    ("name", "broken"), [("a.py", "import re\nre.compile("), ("a.js", "a = /b/ )(")]
)
def test_a_syntax_error_affects_only_its_file(repository, name, broken):
    changes = repository.changes(
        {name: "f('it must be [0-9]+')", "z.js": "/a/"}, {name: broken, "z.js": "/b/"}
    )
    assert {
        change["path"]: change["outcome"] for change in changes if change["outcome"] != "added"
    } == {
        name: "undecided",
        "z.js": "different",
    }


def test_a_missing_parser_is_a_message(repository, tmp_path_factory):
    repository.changes({"a.js": "/[0-9]+/"}, {"a.js": "/[a-z]+/"})
    hiding = tmp_path_factory.mktemp("hiding")
    (hiding / "tree_sitter.py").write_text("raise ImportError(name='tree_sitter')")
    done = run("diff", "HEAD~", cwd=repository.folder, PYTHONPATH=f"{hiding}{os.pathsep}{ROOT}")
    assert done.returncode == 3
    assert "pip install tree-sitter" in done.stdout


def test_revisions_paths_and_statuses(repository):
    def status(*arguments, cwd="."):
        return run_here("diff", *arguments, cwd=repository.folder / cwd).returncode

    repository.commit({"x/a.js": "/a+/", "y/b.js": ""})
    repository.commit({"x/a.js": "/aa*/"})
    repository.write({"x/a.js": "/a*/"})
    assert [status(), status("--staged"), status("HEAD~", "HEAD"), status("HEAD~")] == [1, 0, 0, 1]
    assert [status("--", "y"), status("--", "x"), status(cwd="y"), status("HEAD~..")] == [
        0,
        1,
        1,
        0,
    ]
    repository.git("add", "-A")
    assert [status(), status("--staged"), status("--cached", "--same", "spans")] == [0, 1, 1]
    assert status("nonsense") == 2
    outside = run("diff", cwd=repository.folder / "x", GIT_DIR="nowhere")
    assert (outside.returncode, "not a git repository" in outside.stderr) == (2, True)


@pytest.mark.parametrize(
    ("name", "template"),
    [
        ("a.py", "import re\nA = re.compile('{}')  #{}\n"),
        ("a.py", "import re\nA = re.compile(\n    '{}',\n)  #{}\n"),
        ("a.js", "//{1}\na = /{0}/\n"),
    ],
)
def test_a_comment_accepts_one_change(repository, name, template):
    accept = " regex-equiv: accept"
    repository.commit({name: template.format("a", "")})
    repository.commit({name: template.format("b", accept)})
    assert run_here("diff", "HEAD~", cwd=repository.folder).returncode == 0
    repository.write({name: template.format("c", accept)})
    assert run_here("diff", cwd=repository.folder).returncode == 1


def test_the_example_in_the_readme(repository):
    template = module("", "NAME = re.compile(r'{}')", "NUMBER = re.compile(r'{}')")
    template += "\ndef is_valid(s):\n    return bool(NAME.fullmatch(s) or NUMBER.fullmatch(s))\n"
    repository.commit({"lexer.py": template.format("[a-z]+_*", "[0-9][0-9]*")})
    repository.write({"lexer.py": template.format("[a-z]+_?", "[0-9]+")})
    shown = f"$ regex-equiv diff\n{run('diff', cwd=repository.folder).stdout}```"
    assert shown in (ROOT / "README.md").read_text(encoding="utf-8")


def test_annotations_and_json(repository):
    repository.commit({"a,b.js": "\n/a%/"})
    repository.write({"a,b.js": "\n/a%\x1b/"})
    annotation, _summary = run_here(
        "diff", "--format", "github", cwd=repository.folder
    ).stdout.splitlines()
    assert annotation.startswith("::error file=a%2Cb.js,line=2,title=regex-equiv::different")
    assert "a%25\\x1b" in annotation
    row = json.loads(run_here("diff", "--json", cwd=repository.folder).stdout)
    batch_row = json.loads(run_here("batch", input='{"left": "a", "right": "b"}').stdout)
    assert set(batch_row) <= set(row)


def test_the_hook_under_pre_commit(repository):
    """The hook as it is published, but with the package that is installed already."""
    yaml = optional_module("yaml", "pre-commit")
    tool = [sys.executable, "-m", "pre_commit"]
    subprocess.run([*tool, "validate-manifest", ROOT / ".pre-commit-hooks.yaml"], check=True)
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    config = {"repos": [{"repo": "local", "hooks": [hook | {"language": "system"}]}]}
    repository.commit({".pre-commit-config.yaml": json.dumps(config)})
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    variables = environment(PATH=path, PRE_COMMIT_HOME=str(repository.folder / ".git" / "hooks"))

    def run_hook(*arguments):
        done = subprocess.run(
            [*tool, "run", *arguments], cwd=repository.folder, env=variables, capture_output=True
        )
        return done.returncode, done.stdout.decode().strip().splitlines()[-1]

    repository.commit({"script": "#!/usr/bin/env node\nx = /a/"})
    repository.write({"script": "#!/usr/bin/env node\nx = /a|b/"})
    repository.git("add", "-A")
    failure = 1, "1 regex changed: the one at script:2 now matches in 'b'"
    assert run_hook() == failure
    repository.commit({})
    assert run_hook("--from-ref", "HEAD~", "--to-ref", "HEAD") == failure
    status, summary = run_hook("--all-files")
    assert (status, summary.partition(",")[0]) == (0, "nothing was checked")
