"""What users stored with a release opens whole."""

import pickle
from functools import cache
from pathlib import Path

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads

from .stored import EXTENSIONS, automata, values

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/values.pickle"))
by_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
todays = cache(values)
NOT_STORED = {"stats": None, "notes": None}
NOT_ESTIMATED = {"is_estimated": None, "slow_length": None, "failure": None}


def view(value):
    """All that a user can see of a value, but what only later releases know of it."""
    if isinstance(value, Exception):
        message = str(value).removeprefix(f"in the {getattr(value, 'side', '')} pattern: ")
        return type(value), message, vars(value) | {"side": None}
    if isinstance(value, rx.Row):
        return value.index, view(value.result), view(value.error)
    if isinstance(value, rx.Rule) and value.exponential:
        time = value.exponential.as_dict() | {"timeout": None}
        return value.outcome, value.as_dict() | NOT_STORED | {"exponential": time}
    if isinstance(value, rx.Rule | rx.Mark):
        return type(value), value.outcome, value.as_dict() | NOT_STORED
    if isinstance(value, rx.Automaton):
        return value, dict(value.labels), dict(getattr(value, "merged", {}))
    if isinstance(value, rx.Comparison | rx.Relation):
        return value, str(value), value.stats.algorithm, value.as_dict() | NOT_STORED
    if isinstance(value, rx.Complexity):
        return value, value.explanation, value.as_dict() | NOT_ESTIMATED
    return type(value), value, str(value)


@by_release
def test_pickles(release):
    stored = pickle.loads((release / "values.pickle").read_bytes())
    assert len(stored) >= 26
    for name, value in stored.items():
        assert view(value) == view(todays()[name]), name


def test_todays_pickles():
    for name, value in pickle.loads(pickle.dumps(todays())).items():
        assert view(value) == view(todays()[name]), name
        for later in ("side", "notes"):
            assert getattr(value, later, None) == getattr(todays()[name], later, None), name


@by_release
@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("name", ["dfa", "nfa"])
def test_automaton_files(release, name, extension):
    stored, machine = rx.load(release / f"{name}.{extension}"), automata()[name]
    assert rx.equivalent(stored, machine)
    assert view(stored) == view(loads(machine.dumps({"txt": "table"}.get(extension, extension))))
    if extension == "json":
        assert view(stored) == view(machine)


def test_notes_and_sides_are_stored_since_62ed9ce():
    stored = pickle.loads((Path(__file__).parent / "62ed9ce" / "values.pickle").read_bytes())
    assert [note.kind for note in stored["noted"].notes] == ["ascii-agrees"]
    assert stored["sided error"].side == "within"
    assert stored["mark wrong"].wrongly_rejected == "babb"
    assert stored["narrowed"].options.updated(mode="search").within == "x.*"
