"""Serve the Python function named by the argument `module:name` as a JSON Lines rewriter.

`fuzz --function` runs this module in a separate process, so that the fuzzer can stop a function
that hangs and can survive one that crashes the interpreter.
"""

import json
import os
import sys
from functools import reduce
from importlib import import_module


def main() -> None:
    """Answer each request on standard input with the rewritten pattern or an error."""
    # Send the function's own output to standard error, so it is not mistaken for a response.
    responses = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)
    module, _, name = sys.argv[1].partition(":")
    function = reduce(getattr, name.split("."), import_module(module))
    for line in sys.stdin:
        try:
            rewrite = function(json.loads(line)["pattern"])  # type: ignore[operator]
            has_flags = isinstance(rewrite, tuple) and len(rewrite) == 2
            fields = (
                {"pattern": rewrite[0], "flags": rewrite[1]} if has_flags else {"pattern": rewrite}
            )
        except Exception as error:
            fields = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(fields, default=lambda value: [repr(value)]), file=responses)


if __name__ == "__main__":
    main()
