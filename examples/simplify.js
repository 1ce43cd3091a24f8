// refa's simplifier. Its trees have no groups, so ask for the same spans.
const { JS, Transformers, transform } = require("refa");

require("./serve")((pattern, flags) => {
  let expression;
  try {
    const parser = JS.Parser.fromLiteral({ source: pattern, flags });
    expression = parser.parse({ assertions: "parse", backreferences: "throw", simplify: false }).expression;
  } catch {
    return null; // A backreference, or syntax that refa does not read.
  }
  const [unicode, unicodeSets, sticky] = [..."uvy"].map((flag) => flags.includes(flag));
  const literal = JS.toLiteral(transform(Transformers.simplify(), expression), {
    flags: { unicode, unicodeSets, sticky },
  });
  return { pattern: literal.source, flags: literal.flags };
});
