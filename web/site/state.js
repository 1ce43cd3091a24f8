// The state is the form's fields, and is kept in the address after #.
const SIDES = ["left", "right"];
const USUAL = { dialect: "python", flags: "", mode: "fullmatch", same: "strings" };

export function stateOf(form) {
  // FormData would turn each line break into CRLF.
  const fields = [...form.elements].filter(({ name }) => name && name !== "purpose");
  const valueOf = (field) => (field.type === "checkbox" ? (field.checked ? "true" : "") : field.value);
  return Object.fromEntries(fields.map((field) => [field.name, field.exact ?? valueOf(field)]));
}

export function addressOf(state) {
  const entries = { ...state, ...(state.same === "output" ? {} : { left_replace: "", right_replace: "" }) };
  for (const name of ["dialect", "flags", "replace"]) {
    if (state[`left_${name}`] !== state[`right_${name}`]) continue;
    entries[name] = state[`left_${name}`];
    for (const side of SIDES) delete entries[`${side}_${name}`];
  }
  const isNeeded = ([key, value]) => SIDES.includes(key) || value !== (USUAL[key] ?? "");
  return `#${new URLSearchParams(Object.entries(entries).filter(isNeeded))}`;
}

export function setValue(field, value) {
  field.value = value;
  // A field changes what it cannot hold: a carriage return, or a choice that it lacks.
  field.exact = field.value === value ? undefined : value;
}

export function fill(form, address) {
  const given = new URLSearchParams(address.slice(1));
  if (["replace", "left_replace", "right_replace"].some((name) => given.has(name))) given.set("same", "output");
  if ((given.get("groups") || given.get("only_groups")) && given.get("same") !== "output") given.set("same", "groups");
  if (given.get("same") === "output" && !given.has("mode")) given.set("mode", "finditer");
  for (const name of Object.keys(stateOf(form))) {
    const field = form.elements[name];
    const shared = name.replace(/^(left|right)_(?=dialect|flags|replace)/, "");
    const value = given.get(name) ?? given.get(shared) ?? USUAL[shared] ?? "";
    if (field.type === "checkbox") {
      field.checked = !["", "0", "false"].includes(value.toLowerCase());
    } else {
      setValue(field, value);
    }
  }
}
