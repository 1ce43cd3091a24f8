"""Test the shell command that repeats a comparison."""

import subprocess

import pytest

import regex_equiv as rx
from regex_equiv.options import Options
from regex_equiv.results import Side
from regex_equiv.results.command import check_command

START = "regex-equiv check --mode fullmatch --same "
A, B = Side("python", "a", ""), Side("python", "b+ c", "")
SLASHES = Side("javascript", "/a/", "")


@pytest.mark.parametrize(
    ("options", "sides", "rest"),
    [
        ({}, (A, B), "strings --dialect python -- a 'b+ c'"),
        ({"groups": "1=2"}, (A, A), "groups --groups=1=2 --dialect python -- a a"),
        ({"alphabet": rx.ASCII}, (A, A), "strings --ascii --dialect python -- a a"),
        ({"alphabet": "ab"}, (A, A), "strings --alphabet=ab --dialect python -- a a"),
        ({}, [A._replace(flags="i")] * 2, "strings --dialect python --flags=i -- a a"),
        (
            {"within": "/a/"},
            (SLASHES, Side("python", "/a/", "i")),
            r"strings '--within=\/a/' --left-dialect javascript --right-dialect python "
            r"--right-flags=i -- '\/a/' /a/",
        ),
        (
            {"excluding": "/a/", "guesses_literals": True},
            (SLASHES, SLASHES),
            r"strings --excluding=/a/ --dialect javascript -- '\/a/' '\/a/'",
        ),
        (
            {"literal": True},
            (SLASHES, SLASHES),
            "strings --literal --dialect javascript -- /a/ /a/",
        ),
    ],
)
def test_the_command_has_the_options_of_the_question(options, sides, rest):
    assert check_command(Options(**options), sides) == START + rest


@pytest.mark.parametrize(
    ("files", "rest"),
    [
        (["right"], "'--right-file=b+ c' -- a"),
        (["left", "right"], "--left-file=a '--right-file=b+ c'"),
    ],
)
def test_an_operand_can_be_a_file(files, rest):
    assert check_command(Options(), (A, B), files) == f"{START}strings --dialect python {rest}"


def test_unprintable_characters_reach_the_shell_as_escapes():
    pattern = "a1'\x1bé\\n"
    word = check_command(Options(), (A, A._replace(pattern=pattern))).split()[-1]
    assert word == r"$'a1\x27\x1b\xc3\xa9\x5cn'"
    assert subprocess.check_output(["bash", "-c", f"printf %s {word}"]) == pattern.encode()
