// Answers one JSON request a line with refa, and says how long it took.
const { DFA, NFA, JS, isDisjointWith } = require("refa");

const options = { maxCharacter: 0xffff };
const many = () => NFA.nodeFactory;

function dfa(machine) {
  return DFA.fromFA(machine, DFA.nodeFactory);
}

function complement(machine) {
  const other = dfa(machine);
  other.complement();
  return other;
}

function built([kind, ...rest], letters) {
  if (kind === "text") {
    const parser = JS.Parser.fromLiteral({ source: rest[0], flags: "" });
    return NFA.fromRegex(parser.parse({ maxNodes: Infinity }).expression, options, {}, many());
  }
  const parts = rest.map((part) => built(part, letters));
  if (kind === "not") {
    return NFA.fromIntersection(complement(parts[0]), built(["text", `[${letters}]*`]), many());
  }
  return parts.reduce((first, second) => {
    if (kind === "and") return NFA.fromIntersection(first, second, many());
    first[kind === "cat" ? "append" : "union"](second, many());
    return first;
  });
}

function answer([question, left, right, letters]) {
  const [first, second] = [left, right].map((side) => built(side, letters));
  if (question === "overlaps") return !isDisjointWith(first, second, Infinity);
  if (question === "subset") return isDisjointWith(first, complement(second), Infinity);
  const [one, other] = [first, second].map(dfa);
  one.minimize();
  other.minimize();
  return one.structurallyEqual(other);
}

for (let n = 0; n < 200; n++) answer(["equivalent", ["text", `(a|b)*a(ab|b*c){${n % 4}}`], ["text", "(a*b)*c"]]);
console.log("ready");
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  const started = performance.now();
  let verdict = null;
  try {
    verdict = answer(request);
  } catch {
    // A failure counts as unsolved.
  }
  console.log(JSON.stringify([verdict, (performance.now() - started) / 1000]));
});
