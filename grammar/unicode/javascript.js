// Prints, as JSON, what this Node takes each Unicode property and case variant to be.
// The packages only suggest names and strings; Node has the last word on each.
const load = (name) => require(name).default ?? require(name);
const valueAliases = load("unicode-property-value-aliases-ecmascript");
const propertyAliases = load("unicode-property-aliases-ecmascript");
const canonicalNames = load("unicode-canonical-property-names-ecmascript");
const suggested = load("regenerate-unicode-properties");

const everyChar = Array.from({ length: 0x110000 }, (_, code) => String.fromCodePoint(code));
// Surrogates go in reverse, so that they do not pair up.
const text = [
  ...everyChar.slice(0, 0xd800),
  ...everyChar.slice(0xd800, 0xe000).reverse(),
  ...everyChar.slice(0xe000),
].join("");

function members(name) {
  const codes = [];
  for (const [run] of text.matchAll(new RegExp(`\\p{${name}}{1,4096}`, "gu"))) {
    for (const char of run) codes.push(char.codePointAt(0));
  }
  const ranges = [];
  for (const code of Uint32Array.from(codes).sort()) {
    if (ranges.length && ranges.at(-1)[1] === code - 1) ranges.at(-1)[1] = code;
    else ranges.push([code, code]);
  }
  return ranges;
}

const names = [...canonicalNames, ...propertyAliases.keys()];
for (const [prefix, property] of [["gc", "General_Category"], ["sc", "Script"], ["scx", "Script"]]) {
  for (const pair of valueAliases.get(property)) names.push(...pair.map((name) => `${prefix}=${name}`));
}
const properties = {};
for (const name of new Set(names)) {
  try {
    properties[name] = members(name);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
}

const strings = {};
for (const name of suggested.get("Property_of_Strings")) {
  const { characters, strings: longer } = require(
    `regenerate-unicode-properties/Property_of_Strings/${name}.js`
  );
  const isMember = new RegExp(`^\\p{${name}}$`, "v");
  const singles = characters.toArray().map((code) => String.fromCodePoint(code));
  strings[name] = [...singles, ...longer].filter((string) => isMember.test(string));
}

const cased = everyChar.filter((char) => /[\p{Cased}\p{CWCM}\p{CWCF}]/u.test(char));
function variants(flags) {
  const chars = cased.filter((char) => flags.includes("u") || char.length === 1);
  const joined = chars.join("");
  return chars.map((char) => joined.match(new RegExp(char, "g" + flags)).join(""));
}

console.log(JSON.stringify({
  engine: `Node ${process.versions.node}, Unicode ${process.versions.unicode}`,
  properties,
  strings,
  cases: { "case": variants("iu"), "legacy-case": variants("i") },
}));
