"""Rewriters with planted faults. Run as a script, it serves the one named, a line for a line."""

import os
import sys
import time


def correct(pattern):
    return f"{pattern}(?:)"


def language(pattern):
    return pattern.replace("a+", "a*")


def span(pattern):
    return pattern.replace("a*?", "a*")


def group(pattern):
    return pattern.replace("(a)", "a()")


def invalid(pattern):
    return pattern.replace("b", "(")


def crash(pattern):
    if "b" in pattern:
        raise KeyError("planted")
    return pattern


def death(pattern):
    return os._exit(7) if "b" in pattern else pattern


def hang(pattern):
    if "b" in pattern:
        time.sleep(600)
    return pattern


def talkative(pattern):
    if "b" in pattern:
        print("saw a b", flush=True)
    return pattern


def long(pattern):
    return "a" * 17_000_000 if "b" in pattern else pattern


def tiring(pattern, asked=[]):  # noqa: B006
    asked.append(pattern)
    return pattern + "x" * (len(asked) > 5)


def unchanged(pattern):
    return pattern


if __name__ == "__main__":
    if sys.argv[2:]:
        print(sys.argv[2], flush=True)
    for line in sys.stdin:
        print(globals()[sys.argv[1]](line[:-1]), flush=True)
