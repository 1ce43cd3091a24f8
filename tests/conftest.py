import gc

import pytest
from hypothesis import HealthCheck, settings

from regex_equiv.questions import bounded

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# These files take more than a few seconds each. `pytest -m quick` runs all the others.
SLOW_FILES = """
    api/test_limits automata/test_automata batch/test_batch changes/test_checks changes/test_diff
    changes/test_finding changes/test_java_mutations changes/test_python_patterns
    changes/test_verdicts cli/test_failures decide/test_congruence derivatives/test_linear_form
    dialects/test_dialects dialects/test_posix dialects/test_python_differential
    dialects/test_python_syntax dialects/test_random_syntax dialects/test_soak fuzz/test_fuzz
    fuzz/test_reach questions/test_hard_kinds questions/test_heuristics questions/test_large_bounds
    questions/test_narrowing rules/test_rules substitutions/test_outputs
    substitutions/test_templates timing/test_classes timing/test_measuring
"""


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
