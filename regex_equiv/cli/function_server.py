"""Run with `module:name` as its argument, this offers that function as a JSON Lines rewriter.

`fuzz --function` runs it so, in a process of its own, where a hang or a hard crash can be ended.
"""

import json
import os
import sys
from functools import reduce
from importlib import import_module


def main() -> None:
    # What the function prints must not be taken for an answer.
    answers = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)
    module, _, name = sys.argv[1].partition(":")
    function = reduce(getattr, name.split("."), import_module(module))
    for line in sys.stdin:
        try:
            answer = function(json.loads(line)["pattern"])  # type: ignore[operator]
            is_pair = isinstance(answer, tuple) and len(answer) == 2
            fields = {"pattern": answer[0], "flags": answer[1]} if is_pair else {"pattern": answer}
        except Exception as error:
            fields = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(fields, default=lambda value: [repr(value)]), file=answers)


if __name__ == "__main__":
    main()
