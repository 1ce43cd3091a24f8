"""Fuzz the JavaScript tools in examples/, and put each finding to Node.

First: npm install --prefix examples. It needs the `test` extra too.
"""

import argparse
import json
import subprocess
import sys
from typing import Any

import regex_equiv as rx
from regex_equiv.text import code_units
from tests.support.engines import engine
from tests.support.oracle import visible

ADAPTERS = ("optimise", "regexpu", "eslint", "simplify")


def is_confirmed(finding: dict[str, Any]) -> bool:
    node, result = engine("javascript"), finding["result"]
    if not node.is_valid(finding["pattern"], finding["flags"]):
        return False
    if finding["rewrite"] is None:
        return True
    if result is None:
        return not node.is_valid(finding["rewrite"], finding["flags"])
    seen = []
    for side, pattern in (("left", finding["pattern"]), ("right", finding["rewrite"])):
        flags, text = result[f"{side}_flags"], result["counterexample"]
        (matches,) = node.run(pattern, flags, "search", [text])
        # Spans count in different units with and without u, so what they cover is compared.
        units = rx.parse(pattern, dialect="javascript", flags=flags)._pattern.units.split(text)
        seen.append(
            [
                (code_units(units[:a]), code_units(units[:b]))
                for a, b in visible(matches, "spans") or ()
            ]
        )
    return seen[0] != seen[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("adapters", nargs="*", default=ADAPTERS)
    parser.add_argument("--seconds", default="30")
    arguments, unconfirmed = parser.parse_args(), 0
    for adapter in arguments.adapters:
        command = [sys.executable, "-m", "regex_equiv", "fuzz", "--dialect", "javascript", "--json"]
        command += ["--jsonl", "--command", f"node examples/{adapter}.js", "--keep-going"]
        done = subprocess.run([*command, "--seconds", arguments.seconds], stdout=subprocess.PIPE)
        summary = json.loads(done.stdout)
        print(f"{adapter}: {summary['checked']:,} checked, {len(summary['findings'])} findings")
        for finding in summary["findings"]:
            unconfirmed += not (is_real := is_confirmed(finding))
            result = finding["result"] or {
                "counterexample": finding["detail"][:60],
                "right_flags": "",
            }
            print(
                f"  {'confirmed' if is_real else 'NOT CONFIRMED'} {finding['kind']}: "
                f"/{finding['pattern']}/{finding['flags']}  /{(finding['rewrite'] or '')[:60]}/"
                f"{result['right_flags']}  {result['counterexample']!a}".encode(
                    errors="replace"
                ).decode()
            )
    raise SystemExit(bool(unconfirmed))


if __name__ == "__main__":
    main()
