// regexp-tree's optimiser as a rewriter:
//   npm install --prefix examples
//   regex-equiv fuzz --dialect javascript --jsonl --command 'node examples/optimise.js'
const { optimize } = require("regexp-tree");

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { pattern, flags } = JSON.parse(line);
  try {
    const result = optimize(new RegExp(pattern, flags));
    console.log(JSON.stringify({ pattern: result.getSource(), flags: result.getFlags() }));
  } catch (error) {
    console.log(JSON.stringify({ error: String(error) }));
  }
});
