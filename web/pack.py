"""Pack the checker, with its bytecode and cached tables, and the standard library for the page.

build.py runs this script inside Pyodide, through pack.js.
"""

import compileall
import json
import os
import py_compile
import shutil
import sys
from importlib import import_module
from zipfile import ZIP_DEFLATED, ZipFile

shutil.copytree("/build/checker", "/checker")
os.environ["XDG_CACHE_HOME"] = "/checker/cache"
sys.path += ["/checker", "/build/tools"]
sys.dont_write_bytecode = True
for name in os.listdir("/checker/regex_equiv/grammar"):
    if name.endswith(".lark") and name != "skeleton.lark":
        import_module("regex_equiv.parsing.tables").load_tables(name.removesuffix(".lark"))
import_module("regex_equiv.charset.re_tables").cased_chars()
for unused in ("batch", "changes", "cli", "fuzz", "grading", "rules", "timing/timers"):
    shutil.rmtree(f"/checker/regex_equiv/{unused}")
unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
assert compileall.compile_dir("/checker", quiet=1, invalidation_mode=unchecked)
shutil.make_archive("/checker", "zip", "/checker")

# Pyodide ships the standard library as source. Precompile the modules that the page uses, which
# would otherwise take a second at each start.
for name in ("page", "regex_equiv.automata", "regex_equiv.fileformats.jflap", "pathlib"):
    import_module(name)
used = {getattr(module, "__file__", None) for module in sys.modules.values()}
library = next(path for path in sys.path if path.endswith(".zip"))
with ZipFile(library) as old, ZipFile("/python_stdlib.zip", "w", ZIP_DEFLATED) as new:
    for name in old.namelist():
        if f"{library}/{name}" in used:
            py_compile.compile(
                old.extract(name, "/tmp"), "/one.pyc", name, invalidation_mode=unchecked
            )
            new.write("/one.pyc", f"{name}c")
        else:
            new.writestr(name, old.read(name))
dialects = import_module("regex_equiv.dialects").DIALECT_NAMES
# Pyodide returns the value of this last expression to pack.js.
json.dumps({"python": "{}.{}".format(*sys.version_info), "dialects": dialects})
