// Answers become elements here. Text only ever goes in as text.
export const byId = (id) => document.getElementById(id);
const SIDE_NAMES = ["Left", "Right"];

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

export function copyOnClick(button, text) {
  const label = button.textContent;
  button.onclick = async () => {
    const copying = navigator.clipboard?.writeText(text()) ?? Promise.reject();
    button.textContent = await copying.then(() => "Copied", () => "Not allowed here");
    setTimeout(() => (button.textContent = label), 1500);
  };
}

const button = (label, onclick) => Object.assign(element("button", "", label), { type: "button", onclick });
const code = (text) => element("code", "string", text);
const noteItems = (notes) => notes.map((text) => element("li", "", text));
const piece = ({ text, unseen }) => (unseen ? element("span", "unseen", text) : text);

function string(pieces) {
  if (!pieces.length) return element("i", "quiet", "the empty string");
  return element("code", "string", ...pieces.map(piece));
}

function highlighted(segments) {
  const parts = segments.flatMap(({ isMatch, pieces }) =>
    isMatch ? [element("mark", "", ...pieces.map(piece))] : pieces.map(piece),
  );
  return parts.length ? element("code", "string", ...parts) : string([]);
}

function side({ matches, says, marked, rows, output }, index) {
  const table = (rows ?? []).map(({ label, span, text, isGroup }) =>
    element(
      "tr",
      isGroup ? "group" : "",
      Object.assign(element("th", "", label), { scope: "row" }),
      element("td", "", text ? string(text) : element("i", "quiet", "took no part")),
      element("td", "quiet", span),
    ),
  );
  return element(
    "div",
    `side ${matches ? "yes" : "no"}`,
    element("p", "", element("b", "", SIDE_NAMES[index]), ` ${says}`),
    table.length && highlighted(marked),
    table.length && element("table", "", element("tbody", "", ...table)),
    output && element("p", "output", element("span", "quiet", "Output "), highlighted(output)),
  );
}

export function showStatus(outcome, heading, ...rest) {
  byId("result").dataset.outcome = outcome;
  byId("status").replaceChildren(element("h2", "", heading), ...rest.filter(Boolean));
}

export function showVerdict(answer) {
  const { outcome, says, names } = answer;
  const place = answer.side ? ` in the ${answer.side} ${answer.part === "template" ? "replacement" : "pattern"}` : "";
  const headings = { equivalent: "Equivalent", different: "Different", undecided: "Undecided" };
  showStatus(
    outcome,
    headings[outcome] ?? `Error${place}`,
    element("p", "says", says),
    answer.string && element("p", "witness", string(answer.string)),
    names?.length && element("p", "quiet", names.join(", ")),
  );
  byId("sides").replaceChildren(...(answer.sides ?? []).map(side));
  byId("question").textContent = answer.question ? `Asked: ${answer.question}` : "";
  byId("command").textContent = answer.command ?? "";
  byId("share").hidden = !answer.command;
}

export function showNotes({ notes = [] }) {
  byId("notes").replaceChildren(...noteItems(notes));
}

function rewrite({ pattern, says, question, condition, edits, notes }, index, use) {
  const edit = ({ at, old, new: text, reason }) => {
    const change = text ? [" becomes ", code(text)] : [" is removed"];
    return element("li", "", `At ${at}, `, code(old), ...change, `: ${reason}`);
  };
  const copy = button("Copy pattern");
  copyOnClick(copy, () => pattern);
  return element(
    "div",
    "rewrite",
    element("p", "title", says),
    condition && element("p", "condition", condition),
    element("p", "suggestion", code(pattern)),
    element("div", "bar", copy, button(`Use as ${SIDE_NAMES[index].toLowerCase()} pattern`, () => use(pattern))),
    element("ul", "edits", ...edits.map(edit)),
    element("ul", "notes", ...noteItems(notes)),
    element("p", "quiet", `Proved equivalent for: ${question}`),
  );
}

// The button that searches for a faster pattern. The search's result takes its place.
function advice(index, { search, use }) {
  const box = Object.assign(element("div", "advice"), { tabIndex: -1 });
  const show = ({ says, rewrites = [] }) =>
    box.replaceChildren(element("p", "", says), ...rewrites.map((found) => rewrite(found, index, use)));
  const start = () => {
    box.focus();
    show({ says: "Searching… This can take up to a minute." });
    search(show);
  };
  box.append(button(`Find a faster ${SIDE_NAMES[index].toLowerCase()} pattern`, start));
  return box;
}

// `actions` has the functions `search` and `use` for each side.
export function showTiming({ times = [], says, failed, isTimeout }, actions) {
  const underlined = ({ depth, text }) => (depth ? element("u", depth > 1 && "inner", text) : text);
  const time = ({ name, isLinear, pattern, says: cause, input }, index) =>
    element(
      "div",
      `side ${isLinear ? "yes" : input ? "slow" : "unknown"}`,
      element("p", "", element("b", "", SIDE_NAMES[index]), ` matching time: ${name}`),
      pattern && element("code", "string", ...pattern.map(underlined)),
      cause && element("p", "quiet", cause),
      input && element("p", "", "Slow input: ", code(input)),
      input && advice(index, actions[index]),
    );
  byId("times").replaceChildren(...times.map(time));
  // The verdict already reports any failure other than a timeout.
  if (says && (!failed || isTimeout)) byId("times").append(element("p", "quiet", `Matching time: ${says}`));
}

export function showRelation({ says, regions = [] }) {
  const labels = ["Only left matches", "Both match", "Only right matches"];
  const region = (found, index) =>
    element(
      "div",
      found ? "region" : "region empty",
      element("dt", "", labels[index]),
      element("dd", "", found ? string(found.string) : "no string"),
      found?.names.length && element("dd", "quiet", found.names.join(", ")),
    );
  byId("relation-says").textContent = says;
  byId("regions").replaceChildren(...regions.map(region));
}

export function showTrial({ sides = [], remark, says }) {
  byId("tried").replaceChildren(...sides.map(side));
  byId("trial-says").textContent = remark ?? says ?? "";
}

export function showAutomata({ drawings, says }) {
  const figure = (drawing, index) => {
    const caption = `${SIDE_NAMES[index]}: ${drawing.says}`;
    const made = element("figure", "", element("figcaption", "", caption));
    if (drawing.svg) {
      const svg = new DOMParser().parseFromString(drawing.svg, "image/svg+xml").documentElement;
      svg.setAttribute("role", "img");
      svg.setAttribute("aria-label", caption);
      made.append(Object.assign(element("div", "drawing", svg), { tabIndex: 0 }));
    }
    return made;
  };
  byId("drawings").replaceChildren(...(drawings?.map(figure) ?? [element("p", "quiet", says)]));
}

export function showDerivatives({ lines, says }) {
  byId("pairs").textContent = lines ?? says;
}

// A copy of the pattern lies behind its box, to size the box and to mark a place in it.
export function mirror(name, text, { position, says } = {}) {
  const end = position + (text.codePointAt(position) > 0xffff ? 2 : 1);
  const mark = element("mark", "", text.slice(position, end) || " ");
  const parts = position === undefined ? [text] : [text.slice(0, position), mark, text.slice(end)];
  byId(`${name}-mirror`).replaceChildren(...parts, "\u200b");
  byId(`${name}-problem`).textContent = says ?? "";
  byId(name).setAttribute("aria-invalid", Boolean(says));
}
