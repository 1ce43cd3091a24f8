// The automatic fixes of eslint-plugin-regexp's recommended rules.
const { Linter } = require("eslint");
const plugin = require("eslint-plugin-regexp");

const linter = new Linter();
const config = [(plugin.default ?? plugin).configs["flat/recommended"]];

require("./serve")((pattern, flags) => {
  const call = (source) => `export default new RegExp(${JSON.stringify(source)}, "${flags}");`;
  const { output } = linter.verifyAndFix(call(pattern), config);
  // What a fix leaves is again a call with two strings, or a literal.
  const capture = function (source, flags = "") {
    return { source, flags };
  };
  const fixed = new Function("RegExp", output.replace("export default", "return"))(capture);
  return { pattern: fixed.source, flags: fixed.flags };
});
