"""The settings in pyproject.toml."""

import pytest

from regex_equiv.changes.settings import Settings, read_settings
from regex_equiv.errors import FileError
from regex_equiv.sources.wrappers import Wrapper

from .in_memory import edit, run_diff

TABLE = "[tool.regex-equiv]\n"


def settings_of(text):
    return read_settings(f"{TABLE}{text}".encode())


@pytest.mark.parametrize("text", ["", "not TOML [", "tool = 'regex-equiv'", TABLE])
def test_a_file_without_settings(text):
    assert read_settings(text.encode()) == Settings()


@pytest.mark.parametrize(
    ("glob", "excluded", "included"),
    [
        ("dist", "dist/x/a.js", "distant/a.js"),
        ("/dist/", "dist/a.js", "x/dist/a.js"),
        ("./dist", "dist/a.js", "dist.js"),
        ("**/dist", "dist/a.js", "redist/a.js"),
        ("**/dist/**", "x/y/dist/a.js", "x/a.js"),
        ("*.min.js", "x/a.min.js", "x/a.js"),
    ],
)
def test_globs(glob, excluded, included):
    settings = settings_of(f"exclude = ['{glob}']")
    assert (settings.is_excluded(excluded), settings.is_excluded(included)) == (True, False)


@pytest.mark.parametrize(
    ("fields", "wrapper"),
    [
        ("", Wrapper("f", 0)),
        (", keyword = 'p'", Wrapper("f", None, "p")),
        (", keyword = 'p', argument = 1", Wrapper("f", 1, "p")),
        (", mode = 'match', same = 'spans'", Wrapper("f", mode="match", same="spans")),
    ],
)
def test_wrappers(fields, wrapper):
    assert settings_of(f"wrappers = [{{name = 'f'{fields}}}]").wrappers == (wrapper,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("exclude = [", "is not valid TOML"),
        pytest.param("exclude = " + "[" * 5000, "is not valid TOML", id="deep"),
        ("exlude = []", "unknown key 'exlude'; use exclude, wrappers"),
        ("exclude = 'a'", "exclude must be of type list"),
        ("exclude = [1]", "exclude must be a list of strings"),
        ("wrappers = ['f']", "wrapper 1 must be a table"),
        ("wrappers = [{name = 'f'}, {name = ''}]", "wrapper 2 has no name"),
        ("wrappers = [{name = 'f', argument = true}]", "argument must be of type int"),
        ("wrappers = [{name = 'f', argument = -1}]", "argument must not be negative"),
        ("wrappers = [{name = 'f', mode = []}]", "mode must be one of "),
    ],
)
def test_bad_settings(text, message):
    with pytest.raises(FileError, match=message):
        settings_of(text)


@pytest.mark.parametrize(("text", "status"), [("['dist']", 0), ("['src']", 1), ("1", 2)])
def test_the_command_uses_the_new_settings(text, status):
    settings = "pyproject.toml", "", f"{TABLE}exclude = {text}"
    assert run_diff([settings, edit("x = /§/", "a", "b", "dist/a.js")]).status == status
