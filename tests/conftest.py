import compileall
import gc
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import regex_equiv
from regex_equiv.questions import bounded

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=120,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# These files take about 1.5 seconds or more each. `pytest -m quick` runs all the others.
SLOW_FILES = """
    api/test_limits api/test_types automata/test_automata batch/test_batch changes/test_diff
    changes/test_finding changes/test_git changes/test_java_mutations changes/test_uses
    changes/test_verdicts cli/test_failures compatibility/test_first_interface
    compatibility/test_second_interface compatibility/test_third_interface
    decide/test_algorithms decide/test_congruence dialects/test_go questions/test_only_groups
    derivatives/test_constructs derivatives/test_linear_form dialects/test_dialects
    dialects/test_java dialects/test_posix dialects/test_python_differential
    dialects/test_random_syntax dialects/test_soak fileformats/test_automaton_files fuzz/test_fuzz
    fuzz/test_reach grading/test_grading lowering/test_alignment notes/test_notes
    questions/test_cases questions/test_hard_kinds questions/test_heuristics
    questions/test_large_bounds questions/test_narrowing questions/test_segments rules/test_rules
    substitutions/test_outputs substitutions/test_templates tests/test_docs timing/test_classes
    timing/test_commands timing/test_counted timing/test_measuring timing/test_references
"""


def pytest_configure(config):
    """Compile the package once, or under PYTHONDONTWRITEBYTECODE each child process would."""
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(Path(regex_equiv.__file__).parent, quiet=2)


def pytest_collection_modifyitems(items):
    slow = set(SLOW_FILES.split())
    for item in items:
        if f"{item.path.parent.name}/{item.path.stem}" not in slow:
            item.add_marker(pytest.mark.quick)


def pytest_collection_finish():
    """Collect garbage less often, and never scan the modules and test items again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture
def small_search_budgets(monkeypatch):
    """Make the bounded search give up sooner, since an undecided pair uses up every budget."""
    for name in ("_BYTES_PER_SEARCH", "_BYTES_FOR_SHORTENING", "_BYTES_FOR_CANDIDATES"):
        monkeypatch.setattr(bounded, name, getattr(bounded, name) // 8)
