"""`complexity` and `optimize` give no all-clear for an argument that was probably misread."""

import json
import re
import shlex

import pytest

from .in_process import run_here, run_in_process

SLOW = r"^(\w+\s?)*$"
DOUBLED = SLOW.replace("\\", "\\\\")
# Each of these alternations is ambiguous only under its flag.
FLAGGED = [(r".a|\na", "S"), (r"a$\n|a\s", "M"), ("a b|[a]b", "X"), (r".a|\na", "DOTALL")]


def following_the_advice(output, arguments):
    """The arguments that the message tells the user to give instead."""
    *options, text = arguments
    if "add --literal" in output:
        return [*options, "--literal", text]
    if "drop --literal" in output:
        options.remove("--literal")
    return [*options, *shlex.split(re.search("type (.*)", output)[1])]


@pytest.mark.parametrize("command", ["complexity", "optimize"])
@pytest.mark.parametrize(
    "arguments",
    [
        [f"/{SLOW}/"],
        [f"/{SLOW}/gi"],
        [f"/{SLOW}/y"],
        [f" /{SLOW}/;"],
        [f"#{SLOW}#"],
        [f"%r{{{SLOW}}}"],
        [f'r"{SLOW}"'],
        [f"'{SLOW}'"],
        [f'"{DOUBLED}"'],
        [DOUBLED],
        [f're.compile(r"{SLOW}")'],
        [f'pattern = re.compile(r"{SLOW}")'],
        ['re.match(r"^(?:ab|AB)+$", text, re.I)'],
        ["--mode", "fullmatch", r'"(\\w+\\s?)*"'],
        ["--dialect", "java", f'"{DOUBLED}"'],
        ["--dialect", "java", f'Pattern.compile("{DOUBLED}")'],
        ["--dialect", "java", f"/{SLOW}/"],
        ["--dialect", "javascript", f'new RegExp("{DOUBLED}")'],
        ["--dialect", "javascript", f"/{DOUBLED}/"],
        ["--dialect", "pcre2", f"'/{SLOW}/u'"],
        ["--dialect", "php", f"'/{SLOW}/'"],
        ["--dialect", "javascript", f"/{SLOW}/.test(s)"],
        ["--dialect", "javascript", f"s.replace(/{SLOW}/g, '')"],
        ["--dialect", "java", DOUBLED],
        [f"“{SLOW}”"],
        ['"-?^(a+)+b"'],
        *([f're.compile(r"^(?:{body})*x", re.{flag})'] for body, flag in FLAGGED),
        ["--bytes", f'rb"{SLOW}"'],
        ["--literal", f'r"{SLOW}"'],
    ],
    ids=" ".join,
)
def test_a_pasted_slow_pattern_gets_advice_that_works(command, arguments):
    done = run_in_process(command, *arguments)
    assert (done.status, done.stdout.split()[0]) == (3, "undecided")
    advised = run_in_process("complexity", *following_the_advice(done.stdout, arguments))
    assert advised.stdout.startswith("quadratic" if "java" in arguments else "exponential")


@pytest.mark.parametrize("command", ["complexity", "optimize"])
@pytest.mark.parametrize("text", ["/^abc$/", 'r"^a+$"', "app.py", ".", "src/"])
def test_as_typed_overrides_the_doubt(command, text, tmp_path):
    (tmp_path / "app.py").touch()
    (tmp_path / "src").mkdir()
    done = run_here(command, "--json", text, cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["undecided"]) == (3, True)
    done = run_here(command, "--as-typed", text, cwd=tmp_path)
    assert (done.returncode, "--literal" in done.stderr) == (0, False)


@pytest.mark.parametrize(
    "text",
    [r"/users/\d+/", '"[^"]*"', r"'\w+'", r"\\d+", r"/\w+@/", "#a#", "a$b", "app.py", r"(\\.|\w)*"],
)
def test_an_ordinary_pattern_keeps_its_answer(text):
    done = run_in_process("complexity", "--mode", "fullmatch", text)
    assert (done.status, done.stdout.split()[0]) == (0, "linear")


def test_a_pattern_that_is_slow_as_typed_keeps_its_answer():
    assert run_in_process("complexity", '"(a+)+"').status == 1


def test_as_typed_turns_off_the_guess_at_a_javascript_literal():
    arguments = "complexity", "--dialect", "javascript", f"/{SLOW}/"
    assert run_in_process(*arguments).status == 1
    assert run_in_process(*arguments, "--as-typed").status == 0
    assert run_in_process(*arguments, "--as-typed", "--literal").status == 2


def test_a_pasted_pattern_in_a_file_is_doubted_too():
    assert run_in_process("optimize", "--file", "-", input=f"/{SLOW}/\n").status == 3


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        ("simplify a+", "regex-equiv optimize"),
        ("normalize a+", "regex-equiv --help"),
        ("compare a b", "regex-equiv check"),
        ("--mode search explain a+", "regex-equiv check --explain"),
        ("--dialect go optimize a+", "a command must come before any option"),
        ("optimize optimi[sz]e", "check -- optimize PATTERN"),
        ("complexity complex(ity)?", "check -- complexity PATTERN"),
        ("optimize opt", None),
        ("colour colou?r", None),
        ("size s.ze", None),
        ("check simplify a+", None),
        ("--mode search -- simplify a+", None),
        ("--alphabet simplify a b", None),
    ],
)
def test_hints_about_commands(arguments, hint):
    lines = run_in_process(*arguments.split()).stderr.splitlines()
    hints = [line for line in lines if line.startswith("hint:")]
    assert [hint in line for line in hints] == ([True] if hint else [])
