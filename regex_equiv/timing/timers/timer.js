// Times Node's RegExp, for ../measuring.py.
const MAX_RUNS = 5;
const ENOUGH_SECONDS = 0.02;

// The engine has separate code for strings without a character above U+00FF.
function decode(hex) {
  const text = Buffer.from(hex, "hex").swap16().toString("utf16le");
  return /[^\0-\xff]/.test(text) ? text : Buffer.from(text, "latin1").toString("latin1");
}

function seconds(mode, letters, pattern, text) {
  const flags = letters.replace(/[gd]/g, "");
  const sticky = flags.replace("y", "") + "y";
  const regex = new RegExp(
    mode === "fullmatch" ? `(?:${pattern})(?![^])` : pattern,
    { search: flags, finditer: flags + "g" }[mode] ?? sticky,
  );
  const run = (input) => (mode === "finditer" ? input.match(regex) : regex.exec(input));
  // V8 compiles a pattern to machine code only after its first run.
  run("");
  const times = [];
  while (times.length < MAX_RUNS && times.reduce((a, b) => a + b, 0) < ENOUGH_SECONDS) {
    regex.lastIndex = 0;
    const started = performance.now();
    run(text);
    times.push((performance.now() - started) / 1000);
  }
  return Math.min(...times);
}

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const [mode, letters, , pattern, text] = line.split(",");
  try {
    console.log(seconds(mode, letters, decode(pattern), decode(text)));
  } catch (error) {
    console.log(error.name);
  }
});
