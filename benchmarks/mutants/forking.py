"""Run the tests that reach a mutant, in a fork of a process that has collected all the tests.

This takes a fraction of a second for most mutants. It does not see what a test runs in a new
interpreter, or what runs on import, so it can report too many survivors but never too few.
"""

import gc
import hashlib
import importlib
import json
import os
import pkgutil
import signal
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from itertools import groupby, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FunctionType
from typing import Any

import coverage
import hypothesis
import pytest
from _pytest.runner import runtestprotocol

from .mutations import PACKAGE, ROOT, Function, Mutant, all_functions


class ForkingRunner:
    """A pytest plugin that calls `job` with itself, in place of running the collected tests.

    A test is taken to hang once it has used `hang_seconds` of CPU time more than three times what
    it needs without a mutant.
    """

    def __init__(self, job: Callable[["ForkingRunner"], None], hang_seconds: float = 10) -> None:
        self._job = job
        self._hang_seconds = hang_seconds
        self._has_failed = False
        self._items: dict[str, pytest.Item] = {}
        self._seconds: dict[str, float] = {}
        self._tests_by_line: defaultdict[str, set[str]] = defaultdict(set)
        self._catches: defaultdict[Path, Counter[str]] = defaultdict(Counter)
        self._passes_alone: dict[str, bool] = {}

    def start(self, *pytest_arguments: str) -> int:
        """Collect the tests, call the job, and return pytest's exit status."""
        without_shrinking = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
        hypothesis.settings.register_profile("mutants", phases=without_shrinking)
        hypothesis.settings.load_profile("mutants")
        options = ["-qq", "--assert=plain", "--capture=sys", f"--rootdir={ROOT}"]
        return pytest.main([*options, *pytest_arguments], plugins=[self])

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Interrupted("the tests cannot be collected")
        for module in pkgutil.walk_packages([str(PACKAGE)], "regex_equiv."):
            if module.name != "regex_equiv.__main__":
                importlib.import_module(module.name)
        self._loaded = {
            (Path(value.__code__.co_filename), value.__code__.co_qualname): value
            for value in gc.get_objects()
            if type(value) is FunctionType and value.__code__.co_filename.startswith(str(PACKAGE))
        }
        gc.freeze()
        self._items = {item.nodeid: item for item in session.items}
        for path, items in groupby(session.items, key=lambda item: item.path):
            self._load_coverage(path, [item.nodeid for item in items], session.config.cache)
        self._job(self)
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo) -> Any:
        """Record a failure, without spending time on its traceback."""
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            self._has_failed = True
        outcome = "failed" if call.excinfo else "passed"
        return pytest.TestReport(item.nodeid, item.location, {}, outcome, None, call.when)

    def _passes(self, test: str, following: str | None) -> bool:
        self._has_failed = False
        runtestprotocol(self._items[test], log=False, nextitem=self._items.get(following))
        return not self._has_failed

    def _load_coverage(self, path: Path, tests: list[str], cache: pytest.Cache) -> None:
        """Record the time and lines of each test in a file. They are cached until it changes."""
        digest = hashlib.sha256(path.read_bytes() + "".join(tests).encode()).hexdigest()
        if (measured := cache.get(f"mutants/{digest}", None)) is None:
            measured = _in_fork(lambda report: self._measure(tests, report))
            cache.set(f"mutants/{digest}", measured)
        for test, seconds, lines in measured:
            self._seconds[test] = seconds
            for line in lines.split():
                self._tests_by_line[line].add(test)

    def _measure(self, tests: list[str], report: Callable[[Any], None]) -> None:
        """Report the name, the time and the lines of each of `tests` that passes."""
        keys = {
            (str(function.path), line): function.line_key(line)
            for function in all_functions()
            for line in range(function.definition.lineno, function.definition.end_lineno + 1)
        }
        tracer = coverage.Coverage(data_file=None, include=f"{PACKAGE}/*", config_file=False)
        tracer.set_option("run:disable_warnings", ["no-data-collected"])
        seconds = {}
        with tracer.collect():
            for test, following in pairwise([*tests, None]):
                tracer.switch_context(test)
                started = time.perf_counter()
                if self._passes(test, following):
                    seconds[test] = time.perf_counter() - started
        data, lines = tracer.get_data(), defaultdict(list)
        for path in data.measured_files():
            for line, contexts in data.contexts_by_lineno(path).items():
                for test in contexts:
                    lines[test].append(keys.get((path, line), ""))
        for test in seconds:
            report([test, seconds[test], " ".join(lines[test])])

    def tests_that_reach(self, mutant: Mutant) -> list[str]:
        """Return the tests that run the mutant's statement, the most promising first."""
        keys = map(mutant.function.line_key, mutant.lines)
        tests = set().union(*(self._tests_by_line[key] for key in keys))
        catches, own_folder = self._catches[mutant.function.path], f"tests/{mutant.package}/"

        def cost(test: str) -> tuple[float, str]:
            promise = 1 + 10 * test.startswith(own_folder) + 30 * catches[test]
            return self._seconds[test] / promise, test

        return sorted(tests, key=cost)

    def catching_test(self, mutant: Mutant, tests: list[str], seconds: float) -> str | None:
        """Return one of `tests` that fails or hangs with the mutant and passes without it.

        No test is started once `seconds` of CPU time have been used.
        """
        test = self._first_failure(mutant, tests, seconds) if tests else None
        if test is None:
            return None
        if test not in self._passes_alone:
            self._passes_alone[test] = self._first_failure(None, [test], seconds) is None
        if not self._passes_alone[test]:
            return self.catching_test(mutant, tests[tests.index(test) + 1 :], seconds)
        self._catches[mutant.function.path][test] += 1
        return test

    def _first_failure(self, mutant: Mutant | None, tests: list[str], seconds: float) -> str | None:
        def run(report: Callable[[Any], None]) -> None:
            report(None)
            if mutant is not None:
                mutant.plant(self._loaded_function(mutant.function))
            deadline = time.process_time() + seconds
            for test, following in pairwise([*tests, None]):
                # The last report names the test that failed, also if a timer ends the process.
                report(test)
                limit = self._hang_seconds + 3 * self._seconds[test]
                signal.setitimer(signal.ITIMER_PROF, limit)
                signal.setitimer(signal.ITIMER_REAL, 10 * limit)
                if not self._passes(test, following):
                    return
                if time.process_time() > deadline:
                    break
            report(None)

        return _in_fork(run)[-1]

    def _loaded_function(self, function: Function) -> FunctionType:
        return self._loaded[function.path, function.qualified_name]


def _in_fork(action: Callable[[Callable[[Any], None]], None]) -> list[Any]:
    """Run `action` in a child process, and return the values that it passed to its argument."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        reports = Path(folder, "reports.jsonl")
        if (child := os.fork()) == 0:
            try:
                os.setsid()
                os.chdir(folder)
                os.environ["PYTEST_DEBUG_TEMPROOT"] = folder
                for stream in range(3):
                    os.dup2(os.open(os.devnull, os.O_RDWR), stream)
                with reports.open("w") as file:
                    action(lambda value: print(json.dumps(value), file=file, flush=True))
            finally:
                os._exit(0)
        try:
            os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
        finally:
            # This also ends the engines and the workers that the child started.
            with suppress(ProcessLookupError):
                os.killpg(child, signal.SIGKILL)
            os.waitpid(child, 0)
        return [json.loads(line) for line in reports.read_text().splitlines()]
