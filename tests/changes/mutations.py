"""Compare the verdicts on versions of small programs with what the programs print."""

from itertools import permutations, product

from .in_memory import changes_of

TEXTS = ["".join(chars) for n in range(4) for chars in product("abA", repeat=n)]


def unreported(path, programs, outputs):
    """The edits that change the output, but are called equivalent or are not mentioned.

    Each program is a list of its versions. `outputs` has one line for each version, in order.
    """
    output_of = dict(zip((code for codes in programs for code in codes), outputs, strict=True))
    return [
        (old, new)
        for codes in programs
        for old, new in permutations(codes, 2)
        if output_of[old] != output_of[new]
        and all(change.outcome == "equivalent" for change in changes_of((path, old, new)))
    ]
