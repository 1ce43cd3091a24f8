// For build.py: runs pack.py in Pyodide, since bytecode and Unicode tables belong to its Python.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadPyodide } from "pyodide";

const [scratch, vendor, factsFile] = process.argv.slice(2);
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/build", scratch);
const facts = pyodide.runPython(readFileSync(new URL("pack.py", import.meta.url), "utf8"));
for (const name of ["checker.zip", "python_stdlib.zip"]) {
  writeFileSync(join(vendor, name), pyodide.FS.readFile(`/${name}`));
}
writeFileSync(factsFile, `export const { python, dialects } = ${facts};\n`);
