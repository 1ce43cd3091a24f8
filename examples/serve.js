// Offers a function from a pattern and its flags to { pattern, flags } as a rewriter:
//   npm install --prefix examples
//   regex-equiv fuzz --dialect javascript --jsonl --command 'node examples/optimise.js'
module.exports = (rewrite) =>
  require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    const { pattern, flags } = JSON.parse(line);
    try {
      console.log(JSON.stringify(rewrite(pattern, flags) ?? { pattern: null }));
    } catch (error) {
      console.log(JSON.stringify({ error: String(error) }));
    }
  });
