"""The examples in the README and the manual give what they show."""

import doctest
import re
import shlex

import pytest

from regex_equiv.automata import loads

from .support.command import ROOT, run

README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, "", "", 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        example.split("\n", 1)
        for page in PAGES
        for block in blocks(page, "console")
        for example in block.split("$ regex-equiv ")[1:]
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_shell_examples(command, expected):
    assert run(*shlex.split(command), cwd=ROOT).stdout == expected


def test_the_first_command():
    arguments = shlex.split(blocks(README, "sh")[0].rpartition("/regex-equiv ")[2])
    assert run(*arguments).stdout.startswith("equivalent")


def test_ci_runs_the_readmes_test_command():
    assert blocks(README, "sh")[1] in (ROOT / ".ci" / "run").read_text(encoding="utf-8")


def test_the_example_files_load():
    page = ROOT / "docs" / "automata.md"
    (table,), (document,) = (blocks(page, language) for language in ("text", "json"))
    assert loads(table).accepts("bab")
    assert loads(document).accepts("y")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), (path, anchor)
