import { Checker } from "./checker.js";
import { dialects, python } from "./facts.js";
import { addressOf, fill, setValue, stateOf } from "./state.js";
import * as view from "./view.js";

const { byId, copyOnClick, element } = view;
const SIDES = ["left", "right"];
const EDITORS = [...SIDES, "left_replace", "right_replace"];
const MAX_FILE_BYTES = 500_000;
// Matching time is asked for only once typing pauses, so that it never holds up the next verdict.
const TIMING_DELAY_MS = 200;
const DIALECT_LABELS = {
  python: `Python ${python}`,
  javascript: "JavaScript",
  java: "Java",
  pcre2: "PCRE2",
  php: "PHP",
  re2: "RE2",
  go: "Go",
  "posix-ere": "grep -E, sed -E",
  "posix-bre": "grep, sed",
  textbook: "Textbook",
  brics: "dk.brics",
};
const PANELS = { automata: view.showAutomata, derivatives: view.showDerivatives };

const form = byId("form");
const checker = new Checker((share) => (byId("progress").value = share));
let addressTimer;
let timingTimer;
let hasVerdict = false;

function ask(task, show) {
  checker.add({ task, state: stateOf(form), show, onSlow: () => show({ says: "Working…" }) });
}

function askPanel(task) {
  if (byId(task).open && hasVerdict) ask(task, PANELS[task]);
}

function askTiming() {
  const actionsFor = (side) => ({
    search: (show) => checker.addSearch({ task: "faster", state: { ...stateOf(form), side }, show }),
    use(pattern) {
      set({ [side]: pattern });
      byId(side).focus();
    },
  });
  ask("timing", (answer) => view.showTiming(answer, SIDES.map(actionsFor)));
}

function tryString() {
  const show = (answer) => view.showTrial(byId("text").value ? answer : {});
  if (byId("text").value) ask("trial", show);
  else show();
}

function showVerdict(answer) {
  const state = stateOf(form);
  view.showVerdict(answer);
  view.showNotes(answer);
  for (const name of EDITORS) view.mirror(name, state[name], answer.field === name ? answer : {});
  hasVerdict = answer.outcome !== "error";
  byId("result").setAttribute("aria-busy", false);
  byId("progress").hidden = true;
  byId("relation").hidden = Boolean(answer.failed);
  byId("further").hidden = !hasVerdict;
  if (!answer.failed) {
    ask("relation", view.showRelation);
    ask("notes", view.showNotes);
  }
  Object.keys(PANELS).forEach(askPanel);
  if (hasVerdict) timingTimer = setTimeout(askTiming, TIMING_DELAY_MS);
}

function showWorking() {
  showVerdict({ failed: true, outcome: "error" });
  view.showStatus("working", "Working…", element("p", "says", "This is a hard pair. You can go on typing."));
  byId("progress").removeAttribute("value");
  byId("progress").hidden = false;
}

function update() {
  const state = stateOf(form);
  for (const name of EDITORS) view.mirror(name, state[name]);
  for (const side of SIDES) {
    byId(`${side}-template`).hidden = state.same !== "output";
    byId(`${side}-box`).classList.toggle("has-file", Boolean(state[`${side}_file`]));
    byId(`${side}-file-name`).textContent = state[`${side}_name`] || "A file";
  }
  for (const choice of form.elements.purpose) {
    choice.checked = choice.value === `${state.mode} ${state.same}`;
  }
  byId("result").setAttribute("aria-busy", true);
  clearTimeout(timingTimer);
  view.showTiming({});
  checker.dropAll();
  checker.add({ task: "verdict", state, show: showVerdict, onSlow: showWorking });
  tryString();
}

function remember() {
  // Browsers refuse a change of address for each key.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", addressOf(stateOf(form))), 150);
}

function restore() {
  clearTimeout(addressTimer);
  fill(form, location.hash.length > 1 ? location.hash : document.querySelector("#examples a").hash);
  update();
  const state = stateOf(form);
  const isUnusual = !form.elements.purpose.value;
  const narrowing = ["alphabet", "ascii", "within", "excluding", "groups", "only_groups", "literal"];
  byId("options").open = isUnusual || narrowing.some((name) => state[name]);
}

function set(values) {
  for (const [name, value] of Object.entries(values)) setValue(form.elements[name], value);
  update();
  remember();
}

async function takeFile(side, file) {
  if (!file) return;
  if (file.size > MAX_FILE_BYTES) {
    view.mirror(side, stateOf(form)[side], { says: "This file is too large for the page." });
    return;
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const content = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) || "=";
  set({ [`${side}_file`]: content, [`${side}_name`]: file.name });
}

for (const side of SIDES) {
  const order = (name) => Object.keys(DIALECT_LABELS).indexOf(name);
  for (const name of dialects.toSorted((a, b) => order(a) - order(b))) {
    form.elements[`${side}_dialect`].add(new Option(DIALECT_LABELS[name] ?? name, name));
  }
  const box = byId(`${side}-box`);
  const picker = byId(`${side}-picker`);
  box.ondragover = (event) => event.dataTransfer.types.includes("Files") && event.preventDefault();
  box.ondrop = (event) => {
    if (event.dataTransfer.files.length) event.preventDefault();
    takeFile(side, event.dataTransfer.files[0]);
  };
  picker.onchange = () => takeFile(side, picker.files[0]).then(() => (picker.value = ""));
  byId(`${side}-open`).onclick = () => picker.click();
  byId(`${side}-remove`).onclick = () => {
    set({ [`${side}_file`]: "", [`${side}_name`]: "" });
    byId(side).focus();
  };
}

let leftDialect;
form.elements.left_dialect.addEventListener("focus", ({ target }) => (leftDialect = target.value));
document.addEventListener("input", ({ target }) => {
  target.exact = undefined;
  if (target.name === "purpose") {
    const [mode, same] = target.value.split(" ");
    set({ mode, same, ...(same === "groups" ? {} : { groups: "" }) });
  } else if (target.name === "same" && target.value === "output") {
    set({ groups: "", mode: form.elements.mode.value === "search" ? "search" : "finditer" });
  } else if (target.name === "same" && target.value !== "groups") {
    set({ groups: "" });
  } else if (target.name === "groups" && target.value && form.elements.same.value !== "output") {
    set({ same: "groups" });
  } else if (target.name === "only_groups" && target.checked && form.elements.same.value !== "output") {
    set({ same: "groups" });
  } else if (target.name === "text") {
    tryString();
    remember();
  } else if (target.name === "left_dialect" && leftDialect === form.elements.right_dialect.value) {
    // Most people compare within one dialect, so the right side follows the left.
    set({ right_dialect: (leftDialect = target.value) });
  } else if (target.name) {
    set({});
  }
});
form.onsubmit = (event) => event.preventDefault();
for (const task of Object.keys(PANELS)) byId(task).ontoggle = () => askPanel(task);
copyOnClick(byId("copy-command"), () => byId("command").textContent);
copyOnClick(byId("copy-link"), () => new URL(addressOf(stateOf(form)), location).href);
byId("python-version").textContent = python;
onhashchange = ({ newURL }) => {
  // A pending `remember` may have overwritten the address just before this event.
  history.replaceState(null, "", newURL);
  restore();
};
restore();
