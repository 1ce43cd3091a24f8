"""Build the page into web/dist/. Needs pip, and npm with Node 20 or later."""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

WEB = Path(__file__).resolve().parent
NODE_MODULES = WEB / "node_modules"
LARK = "lark==1.3.1"
# Files to copy from node_modules, and their new names. Some web servers do not serve .mjs files as
# JavaScript, so those become .js.
VENDOR_FILES = {
    "pyodide/pyodide.mjs": "pyodide.js",
    "pyodide/pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide/pyodide.asm.wasm": "pyodide.asm.wasm",
    "pyodide/pyodide-lock.json": "pyodide-lock.json",
    "@viz-js/viz/dist/viz.js": "viz.js",
}
FETCHED_AT_START = ("pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip", "checker.zip")


def run(program: str, *arguments: str | Path) -> None:
    """Run a program in the web folder, and exit with a message if it is missing or fails."""
    if (executable := shutil.which(program)) is None:
        sys.exit(f"error: {program} is not installed; see https://nodejs.org/")
    if subprocess.run([executable, *arguments], cwd=WEB).returncode:
        sys.exit(f"error: {Path(program).name} failed, so web/dist was not changed")


def build(site: Path, scratch: Path) -> None:
    """Build the site into the new folder `site`, using `scratch` for intermediate files."""
    run("npm", "install", "--no-package-lock", "--no-audit", "--no-fund", "--loglevel=error")
    run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", scratch, WEB.parent, LARK)
    for wheel in scratch.glob("*.whl"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(scratch / ("tools" if wheel.name.startswith("lark") else "checker"))
    shutil.copytree(WEB / "site", site)
    for name in (WEB / "python").glob("*.py"):
        shutil.copy(name, scratch / "checker")
    (vendor := site / "vendor").mkdir()
    for source, name in VENDOR_FILES.items():
        shutil.copy(NODE_MODULES / source, vendor / name)
    run("node", WEB / "pack.js", scratch, vendor, site / "facts.js")
    size = sum((vendor / name).stat().st_size for name in FETCHED_AT_START)
    with open(site / "facts.js", "a", encoding="utf-8") as facts:
        facts.write(f"export const downloadBytes = {size};\n")


def main() -> None:
    """Build the site in a temporary folder, and replace web/dist only if the build succeeds."""
    with tempfile.TemporaryDirectory() as scratch:
        build(site := Path(scratch, "site"), Path(scratch))
        shutil.rmtree(WEB / "dist", ignore_errors=True)
        shutil.copytree(site, WEB / "dist")
    print(f"built {WEB / 'dist'}")


if __name__ == "__main__":
    main()
