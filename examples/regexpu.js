// regexpu-core, lowering the flags u, v and s, properties and modifiers to older JavaScript.
const rewritePattern = require("regexpu-core");

const features = ["unicodeFlag", "unicodeSetsFlag", "dotAllFlag", "unicodePropertyEscapes", "modifiers"];
const options = Object.fromEntries(features.map((feature) => [feature, "transform"]));

require("./serve")((pattern, flags) => {
  let newFlags = flags;
  const onNewFlags = (value) => (newFlags = value);
  const lowered = rewritePattern(pattern, flags, { ...options, onNewFlags });
  return { pattern: lowered, flags: newFlags.replace(/[uvs]/g, "") };
});
