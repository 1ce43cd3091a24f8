// regexp-tree's optimiser.
const { optimize, parse } = require("regexp-tree");

require("./serve")((pattern, flags) => {
  const source = pattern.replace(/\\.|\//gs, (sign) => (sign === "/" ? "\\/" : sign));
  let tree;
  try {
    tree = parse(`/${source || "(?:)"}/${flags}`);
  } catch {
    return null; // Outside its parser's syntax, which is no fault of the optimiser.
  }
  const result = optimize(tree);
  return { pattern: result.getSource(), flags: result.getFlags() };
});
