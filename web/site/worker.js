// Runs the checker in Pyodide. Each request gets one message with `answer`.
import { downloadBytes } from "./facts.js";
import createPyodideModule from "./vendor/pyodide.asm.js";
import { loadPyodide } from "./vendor/pyodide.js";

const vendor = new URL("vendor/", import.meta.url).href;

// Pyodide fetches its own files, so this is the one place to count them.
const plainFetch = fetch;
let received = 0;
self.fetch = async (...request) => {
  const response = await plainFetch(...request);
  if (!response.ok) postMessage({ broken: `${response.url}: ${response.status}` });
  count(response.clone().body.getReader());
  return response;
};

async function count(reader) {
  for (let chunk; !(chunk = await reader.read()).done; ) {
    received += chunk.value.length;
    postMessage({ progress: received / downloadBytes });
  }
}

async function start() {
  const [pyodide, checker] = await Promise.all([
    loadPyodide({ indexURL: vendor, createPyodideModule, env: { XDG_CACHE_HOME: "/checker/cache" } }),
    fetch(`${vendor}checker.zip`).then((response) => response.arrayBuffer()),
  ]);
  pyodide.unpackArchive(checker, "zip", { extractDir: "/checker" });
  // The cache is trusted only if no one else could have written it.
  return pyodide.runPython(`
import pathlib, sys
for path in pathlib.Path("/checker").glob("cache/**"):
    path.chmod(0o700)
sys.path.append("/checker")
from page import answer
answer`);
}

let viz;
async function drawn({ dot, says }) {
  if (!dot) return { says };
  viz ??= import("./vendor/viz.js").then((module) => module.instance());
  const graphAttributes = { bgcolor: "transparent" };
  return { says, svg: (await viz).renderString(dot, { format: "svg", graphAttributes }) };
}

const started = start();
onmessage = async ({ data: { task, state, seconds } }) => {
  try {
    const answer = JSON.parse((await started)(task, JSON.stringify(state), seconds));
    answer.drawings &&= await Promise.all(answer.drawings.map(drawn));
    postMessage({ answer });
  } catch (error) {
    postMessage({ broken: String(error).trim().split("\n").at(-1) });
  }
};
