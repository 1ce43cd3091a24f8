"""Times the module that the first argument names, for ../measuring.py: re or re2."""

import sys
from collections import deque
from importlib import import_module
from time import perf_counter

_MAX_RUNS = 5
_ENOUGH_SECONDS = 0.02


def _seconds(name: str, mode: str, letters: str, pattern: str | bytes, text: str | bytes) -> float:
    """Return the shortest time of a few runs."""
    module = import_module(name)
    flags = [sum(getattr(module, flag) for flag in letters.upper())] if name == "re" else []
    compiled = module.compile(pattern, *flags)
    times: list[float] = []
    while len(times) < _MAX_RUNS and sum(times) < _ENOUGH_SECONDS:
        started = perf_counter()
        found = getattr(compiled, mode)(text)
        if mode == "finditer":
            deque(found, maxlen=0)
        times.append(perf_counter() - started)
    return min(times)


def _decoded(digits: str, encoding: str) -> str | bytes:
    data = bytes.fromhex(digits)
    return data if encoding == "latin-1" else data.decode(encoding, "surrogatepass")


def _main() -> None:
    for line in sys.stdin:
        mode, letters, encoding, *fields = line.rstrip("\n").split(",")
        pattern, text = (_decoded(field, encoding) for field in fields)
        try:
            print(_seconds(sys.argv[1], mode, letters, pattern, text), flush=True)
        except Exception as error:
            print(ascii(str(error) or type(error).__name__)[1:-1], flush=True)


if __name__ == "__main__":
    _main()
