"""Reporting figures against their targets."""

import sys


class Targets:
    def __init__(self) -> None:
        self._missed = 0

    def check(self, text: str, is_met: bool) -> None:
        self._missed += not is_met
        print(f"{'met   ' if is_met else 'MISSED'} {text}", flush=True)

    def share(self, what: str, part: int, whole: int, target: float) -> None:
        text = f"{what}: {part:,} of {whole:,} ({part / whole:.2%}; target {target:.1%})"
        self.check(text, part >= target * whole)

    def none_wrong(self, what: str, wrong: list[object]) -> None:
        self.check(f"{what}: {len(wrong)} wrong", not wrong)
        for case in wrong[:20]:
            print(f"         {ascii(case)[:200]}")

    def exit(self) -> None:
        sys.exit(1 if self._missed else 0)
