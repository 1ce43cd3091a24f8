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
