"""Break the core in small ways, one at a time, and list the breaks that no test notices."""

import argparse
import ast
import os
import resource
import shutil
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
SOURCES = ("decide", "derivatives", "terms", "lowering", "graphs/minimization.py")
# The quick tests of the core. A run stops at its first failure.
TESTS = """
    questions terms/test_normal_forms.py terms/test_printing.py decide/test_algorithms.py
    decide/test_effort.py
    derivatives automata/test_worked_examples.py api/test_api.py test_docs.py::test_python_examples
    graphs lowering api/test_limits.py::test_wide_counters_under_search_stay_small
    api/test_limits.py::test_congruence_tames_the_nth_last_letter
"""
SECONDS = 75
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

    def source(self) -> bytes:
        lines, node = self.path.read_bytes().splitlines(keepends=True), self.node
        before = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
        after = b"".join(lines[node.end_lineno - 1 :])[node.end_col_offset :]
        text = self.text if isinstance(node, ast.stmt) else f"({self.text})"
        return before + text.encode() + after

    def __str__(self) -> str:
        place = f"{self.path.relative_to(ROOT)}:{self.node.lineno}"
        return f"{place}: {ast.unparse(self.node)}  =>  {self.text}"


def variants(node: ast.AST) -> Iterator[str]:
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


def behaviour(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes below `node`, less annotations, assertions and estimates of cost."""
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if not isinstance(child, ast.AST) or field in ("annotation", "returns", "keywords"):
                continue
            is_cost = isinstance(child, ast.Expr) and "budget." in ast.unparse(child)
            if not is_cost and not isinstance(child, ast.Assert):
                yield child
                yield from behaviour(child)


def mutants(root: Path) -> Iterator[Mutant]:
    for name in SOURCES:
        place = root / "regex_equiv" / name
        for path in sorted(place.glob("*.py")) or [place]:
            for function in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(function, ast.FunctionDef) and function.col_offset <= 4:
                    for node in behaviour(function):
                        yield from (Mutant(path, node, text) for text in variants(node))


def passes(mutant: Mutant | None) -> bool:
    with TemporaryDirectory() as folder:
        ignored = shutil.ignore_patterns(".*", "node_modules")
        tree = shutil.copytree(ROOT, Path(folder, "tree"), ignore=ignored)
        if mutant is not None:
            (tree / mutant.path.relative_to(ROOT)).write_bytes(mutant.source())
        command = [sys.executable, "-m", "pytest", "-xq"]
        command += [f"tests/{name}" for name in TESTS.split()]
        try:
            done = subprocess.run(command, cwd=tree, capture_output=True, timeout=SECONDS)
        except subprocess.TimeoutExpired:
            return False
        return done.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", type=int, nargs="+", help="run just these numbers again")
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_DATA, (MAX_BYTES, MAX_BYTES))
    possible = list(mutants(ROOT))
    chosen = dict(enumerate(Random(arguments.seed).sample(possible, arguments.count)))
    numbers, survivors = arguments.only or list(chosen), 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = pool.map(passes, [None, *map(chosen.get, numbers)])
        if not next(outcomes):
            pool.shutdown(cancel_futures=True)
            raise SystemExit("the tests fail without any mutant")
        for number, survived in zip(numbers, outcomes, strict=True):
            survivors += survived
            print(f"{'SURVIVED' if survived else 'killed  '} {number} {chosen[number]}", flush=True)
    print(f"{survivors} of {len(numbers)} survived; {len(possible):,} mutants are possible")


if __name__ == "__main__":
    main()
