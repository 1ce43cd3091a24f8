import os

import pytest

from regex_equiv.runtime.cache import cached


@pytest.fixture
def cache_home(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cached("table", "v1", lambda: "first") == "first"
    return tmp_path


def test_the_cache_serves_only_the_same_source(cache_home):
    assert cached("table", "v1", lambda: "second") == "first"
    assert cached("table", "v2", lambda: "second") == "second"


@pytest.mark.parametrize("level", ["", "regex-equiv", "regex-equiv/*"])
def test_no_cache_is_loaded_from_where_others_can_write(cache_home, level):
    os.chmod(next(cache_home.glob(level)) if level else cache_home, 0o777)
    assert cached("table", "v1", lambda: "second") == "second"


def test_a_damaged_cache_is_rebuilt(cache_home):
    (path,) = cache_home.glob("*/*")
    path.write_text(path.read_text().replace("first", "wrong"))
    assert cached("table", "v1", lambda: "second") == "second"


def is_cached():
    """Return True if a value that is built once is served the second time."""
    assert cached("other", "v1", lambda: "first") == "first"
    return cached("other", "v1", lambda: "second") == "first"


def test_the_cache_is_created_in_the_home_folder_for_its_owner_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", "")
    monkeypatch.setenv("HOME", str(tmp_path))
    assert is_cached()
    assert next(tmp_path.glob(".cache/regex-equiv/*")).is_file()
    assert [path.stat().st_mode & 0o777 for path in sorted(tmp_path.rglob("*"))] == [
        0o700,
        0o700,
        0o600,
    ]


@pytest.mark.parametrize("mode", [0o720, 0o702])
def test_a_folder_that_the_group_or_others_can_write_to_is_not_used(cache_home, mode):
    cache_home.chmod(mode)
    assert not is_cached()


def test_the_folder_of_another_user_is_not_used(cache_home, monkeypatch):
    monkeypatch.setattr(os, "getuid", lambda: cache_home.stat().st_uid + 1)
    assert not is_cached()


def test_a_system_without_user_ids_has_no_cache(cache_home, monkeypatch):
    monkeypatch.delattr(os, "getuid")
    assert not is_cached()


def test_a_relative_or_impossible_folder_is_not_used(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    for folder in ("relative", tmp_path / "file"):
        monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
        assert not is_cached()
