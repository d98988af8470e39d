// The Variables tab: a search over every variable of the theme.
import { byId, element, fill, plural, textBox, toHex } from "./dom.js";
import { endGesture, isEdited, onChange, setVariables, state, valueOf } from "./state.js";

const PAGE_SIZE = 40;
const SET_BY = { user: "yours", preset: "preset", bootstrap: "" };

let limit = PAGE_SIZE;
let rows = new Map();
let order = [];
let orderedFor;

function row(name) {
  const set = (value, gesture) => setVariables({ [name]: value }, gesture);
  const text = textBox({ id: `variable-${name}` }, set);
  const picker = element("input", { type: "color", ariaLabel: `Pick $${name}`, onchange: endGesture });
  picker.oninput = () => set(picker.value, name);
  const revert = element("button", { type: "button", className: "icon", title: `Revert $${name}` });
  revert.append(byId("undo").firstElementChild.cloneNode(true));
  revert.onclick = () => set("");
  const source = element("span", { className: "hint" });
  const node = element(
    "div",
    { className: "variable" },
    element("div", {}, element("label", { className: "label", htmlFor: text.id }, `$${name}`), source),
    element("div", {}, picker, text, revert),
  );
  function refresh() {
    const variable = state.variables.get(name);
    const hex = variable?.type === "color" && (toHex(valueOf(name)) ?? toHex(variable.value));
    fill(text, valueOf(name) ?? "");
    text.readOnly = variable?.editable === false;
    text.title = text.readOnly ? "Maps, images and paths are edited in your files." : "";
    picker.hidden = !hex;
    if (hex) fill(picker, hex);
    source.textContent = isEdited(name) ? "" : (SET_BY[variable?.setBy] ?? "");
    node.toggleAttribute("data-edited", isEdited(name));
  }
  return { node, refresh };
}

function search(query) {
  const words = query.toLowerCase().replaceAll("$", "").replaceAll("_", "-").split(/\s+/).filter(Boolean);
  const whole = words.join("-");
  const rank = (name) => {
    if (whole) return name === whole ? 0 : name.startsWith(whole) ? 1 : name.includes(whole) ? 2 : 3;
    return isEdited(name) ? 0 : state.variables.get(name).setBy === "user" ? 1 : 2;
  };
  const names = new Set([...state.variables.keys(), ...Object.keys(state.edits.variables)]);
  const text = (name) => `${name} ${state.variables.get(name)?.value.slice(0, 60) ?? ""}`.toLowerCase();
  return [...names]
    .filter((name) => words.every((word) => text(name).includes(word)))
    .sort((a, b) => rank(a) - rank(b));
}

export function showVariables() {
  if (byId("variables").hidden) return;
  // Rows keep their places while values change, so that a picker stays open and the focus stays put.
  const key = `${state.variables.size} ${byId("search").value}`;
  if (key !== orderedFor || !byId("results").contains(document.activeElement)) {
    order = search(byId("search").value);
    orderedFor = key;
  }
  const names = order.slice(0, limit);
  if (names.join() !== [...rows.keys()].join()) {
    rows = new Map(names.map((name) => [name, rows.get(name) ?? row(name)]));
    byId("results").replaceChildren(...[...rows.values()].map(({ node }) => node));
  }
  for (const { refresh } of rows.values()) refresh();
  byId("matches").textContent = order.length ? plural(order.length, "variable") : "No variable matches.";
  byId("more").hidden = order.length <= limit;
}

export function startVariables() {
  const showUpTo = (count) => {
    limit = count;
    showVariables();
  };
  byId("search").oninput = () => showUpTo(PAGE_SIZE);
  byId("more").onclick = () => showUpTo(limit + PAGE_SIZE * 2);
  onChange(showVariables);
}
