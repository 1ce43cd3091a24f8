// Answers one JSON request a line with what Node's RegExp does. Spans count code points under u and v.
const readline = require("readline");

function matches(pattern, flags, mode, text) {
  const base = flags.replace(/[gd]/g, "") + "d";
  const sticky = base.replace("y", "") + "y";
  if (mode === "finditer") return [...text.matchAll(new RegExp(pattern, base + "g"))];
  const regex = {
    search: () => new RegExp(pattern, base),
    match: () => new RegExp(pattern, sticky),
    fullmatch: () => new RegExp(`(?:${pattern})(?![\\s\\S])`, sticky),
  }[mode]();
  const match = regex.exec(text);
  return match ? [match] : [];
}

function answer({ pattern, flags, mode, texts, template }) {
  try {
    new RegExp(pattern, flags).exec("");
  } catch (error) {
    return null;
  }
  return texts.map((text) => {
    if (template !== undefined) {
      const all = flags.replace("g", "") + (mode === "finditer" ? "g" : "");
      return text.replace(new RegExp(pattern, all), template);
    }
    const offset = (at) => (/[uv]/.test(flags) ? [...text.slice(0, at)].length : at);
    return matches(pattern, flags, mode, text).map((match) =>
      match.indices.map((span) => (span ? span.map(offset) : null)),
    );
  });
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  console.log(JSON.stringify(answer(JSON.parse(line))));
});
