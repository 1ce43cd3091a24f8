"""Plant small bugs in the package, one at a time, and report which of them the tests catch."""

import argparse
import ast
import os
import resource
import shutil
import signal
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "regex_equiv"
# The test folders that exercise a package. They follow the folder of its own name, if there is one.
OTHER_TESTS = {
    "automata": "fileformats cli",
    "charset": "terms dialects",
    "cli": "batch grading fuzz changes",
    "decide": "questions",
    "derivatives": "questions dialects",
    "fileformats": "automata batch rules fuzz",
    "graphs": "automata",
    "lowering": "questions dialects",
    "matching": "questions dialects",
    "parsing": "notes dialects",
    "results": "api cli",
    "runtime": "api cli",
    "syntax": "questions rules dialects",
    "terms": "derivatives questions",
    "top level": "api questions cli",
}
# A mutant in these packages gets an empty cache, so that it neither hides behind nor spoils one.
CACHE_WRITERS = ("charset", "parsing", "runtime")
# A test run that takes longer than this is taken to hang, and so to have caught the mutant.
MAX_SECONDS = 1_200
MAX_SECONDS_PER_TEST = 120
MAX_BYTES = 6 << 30
SWAPS = {
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
}
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "NOTHING": "EPSILON"}


class Mutant(NamedTuple):
    path: Path
    node: ast.stmt | ast.expr
    text: str
    """The code that replaces the node."""

    @property
    def package(self) -> str:
        first, *rest = self.path.relative_to(PACKAGE).parts
        return first if rest else "top level"

    def source(self) -> bytes:
        """Return the contents of the file with the mutation applied."""
        lines, node = self.path.read_bytes().splitlines(keepends=True), self.node
        before = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
        after = b"".join(lines[node.end_lineno - 1 :])[node.end_col_offset :]
        text = self.text if isinstance(node, ast.stmt) else f"({self.text})"
        return before + text.encode() + after

    def __str__(self) -> str:
        place = f"{self.path.relative_to(ROOT)}:{self.node.lineno}"
        return f"{place}: {ast.unparse(self.node)}  =>  {self.text}"


def variants(node: ast.AST) -> Iterator[str]:
    """Yield the code of each small change to `node`."""
    changed = copy(node)
    match node:
        case ast.Compare(ops=[first, *rest]):
            changed.ops = [SWAPS[type(first)](), *rest]
            yield ast.unparse(changed)
        case ast.BinOp(op=op) | ast.BoolOp(op=op) if type(op) in SWAPS:
            changed.op = SWAPS[type(op)]()
            yield ast.unparse(changed)
            yield ast.unparse(node.left if isinstance(node, ast.BinOp) else node.values[0])
        case ast.UnaryOp(op=ast.Not() | ast.Invert()):
            yield ast.unparse(node.operand)
        case ast.IfExp():
            yield from map(ast.unparse, (node.body, node.orelse))
        case ast.Constant(value=bool(value)):
            yield str(not value)
        case ast.Constant(value=int(value)):
            yield str(value + 1)
        case ast.Name(id=name) if name in NAMES:
            yield NAMES[name]
        case ast.Expr(value=ast.Call()) | ast.AugAssign() | ast.Continue() | ast.Break():
            yield "pass"


def mutable_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the nodes below `node`, except annotations, assertions and estimates of cost."""
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if not isinstance(child, ast.AST) or field in ("annotation", "returns", "keywords"):
                continue
            is_cost = isinstance(child, ast.Expr) and "budget." in ast.unparse(child)
            if not is_cost and not isinstance(child, ast.Assert):
                yield child
                yield from mutable_nodes(child)


def all_mutants() -> Iterator[Mutant]:
    """Yield every mutant of the functions and methods in the package."""
    for path in sorted(PACKAGE.rglob("*.py")):
        for function in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(function, ast.FunctionDef) and function.col_offset <= 4:
                for node in mutable_nodes(function):
                    yield from (Mutant(path, node, text) for text in variants(node))


def nearest_tests(package: str) -> list[str]:
    """Return the tests that are most likely to catch a mutant in `package`."""
    names = [package, *OTHER_TESTS.get(package, "").split(), "test_docs.py"]
    return [f"tests/{name}" for name in names if (ROOT / "tests" / name).exists()]


def tests_pass(mutant: Mutant | None, scope: str) -> bool:
    """Run the tests on a copy of the project that has the mutant, until one of them fails."""
    with TemporaryDirectory() as folder:
        ignored = shutil.ignore_patterns(".git", ".venv", ".*_cache", "node_modules", "dist")
        tree = shutil.copytree(ROOT, Path(folder, "tree"), ignore=ignored)
        tests = ["tests"] if scope == "all" or mutant is None else nearest_tests(mutant.package)
        if mutant is not None:
            (tree / mutant.path.relative_to(ROOT)).write_bytes(mutant.source())
        command = [sys.executable, "-m", "pytest", "-xq", *tests]
        command += ["-m", "quick"] if scope == "quick" else []
        command += ["-o", f"faulthandler_timeout={MAX_SECONDS_PER_TEST}"]
        command += ["-o", "faulthandler_exit_on_timeout=true"]
        environment = {**os.environ, "PYTHONPATH": str(tree)}
        if mutant is not None and mutant.package in CACHE_WRITERS:
            environment["XDG_CACHE_HOME"] = folder
        with subprocess.Popen(
            command,
            cwd=tree,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            try:
                return process.wait(MAX_SECONDS) == 0
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="the size of the random sample")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--packages", nargs="+", help="draw the sample from these packages only")
    parser.add_argument("--only", type=int, nargs="+", help="run only these numbers of the sample")
    parser.add_argument(
        "--tests",
        choices=("quick", "nearest", "all"),
        default="nearest",
        help="the quick ones of the nearest tests, all the nearest tests, or the whole suite",
    )
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_DATA, (MAX_BYTES, MAX_BYTES))
    packages = arguments.packages
    possible = [mutant for mutant in all_mutants() if not packages or mutant.package in packages]
    sample = Random(arguments.seed).sample(possible, min(arguments.count, len(possible)))
    chosen = {number: sample[number] for number in arguments.only or range(len(sample))}
    tried, caught = Counter[str](), Counter[str]()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        run = partial(tests_pass, scope=arguments.tests)
        outcomes = pool.map(run, [None, *chosen.values()])
        if not next(outcomes):
            pool.shutdown(cancel_futures=True)
            raise SystemExit("the tests fail without any mutant")
        for (number, mutant), survived in zip(chosen.items(), outcomes, strict=True):
            tried.update([mutant.package, "all"])
            caught.update([] if survived else [mutant.package, "all"])
            print(f"{'SURVIVED' if survived else 'caught  '} {number} {mutant}", flush=True)
    print(f"{len(possible):,} mutants are possible.\n\n| Package | Tried | Caught |\n|---|---|---|")
    for package in sorted(tried):
        print(f"| {package} | {tried[package]} | {caught[package]} |")


if __name__ == "__main__":
    main()
