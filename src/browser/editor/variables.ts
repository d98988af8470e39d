// The Variables tab: a search over every variable of the theme.
import { byId, element, icon, plural } from "./elements.js";
import { onChange, shownMode, state } from "./state.js";
import { compiledValue, isChanged, setVariable, variableControls } from "./values.js";

const PAGE_SIZE = 40;
const SET_BY = { user: "yours", preset: "preset", bootstrap: "" };

export interface Row {
  readonly node: HTMLElement;
  refresh(): void;
}

const query = byId<HTMLInputElement>("search");
let limit = PAGE_SIZE;
let rows = new Map<string, Row>();
let order: string[] = [];
let orderedFor: string | undefined;

/** A variable with its editor. `list` tells it from the same one in another list. */
export function variableRow(name: string, list = "variable", mode = shownMode): Row {
  const { picker, text, reach, refresh } = variableControls(name, `$${name}`, mode);
  text.id = `${list}-${name}`;
  const revert = element(
    "button",
    { type: "button", className: "icon", title: `Revert $${name}` },
    icon("undo"),
  );
  revert.onclick = () => {
    text.focus();
    setVariable(name, "", mode());
  };
  const setBy = element("span", { className: "hint" });
  const node = element(
    "div",
    { className: "variable" },
    element("div", {}, element("label", { className: "label", htmlFor: text.id }, `$${name}`), setBy, reach),
    element("div", {}, picker, text, revert),
  );
  return {
    node,
    refresh() {
      const variable = state.variables.get(name);
      refresh();
      text.readOnly = variable?.editable === false;
      text.title = text.readOnly ? "Maps, images and paths are edited in your files." : "";
      setBy.textContent = isChanged(name, mode()) || !variable ? "" : SET_BY[variable.setBy];
      node.toggleAttribute("data-edited", isChanged(name, mode()));
    },
  };
}

function search(): string[] {
  const words = query.value
    .toLowerCase()
    .replaceAll("$", "")
    .replaceAll("_", "-")
    .split(/\s+/)
    .filter(Boolean);
  const whole = words.join("-");
  const changed = Object.keys(state.changes).flatMap((key) =>
    key.startsWith("--") ? [] : key.replace(/\.dark$/, ""),
  );
  const rank = (name: string): number => {
    if (whole) return name === whole ? 0 : name.startsWith(whole) ? 1 : name.includes(whole) ? 2 : 3;
    return changed.includes(name) ? 0 : state.variables.get(name)?.setBy === "user" ? 1 : 2;
  };
  const text = (name: string): string => `${name} ${compiledValue(name)?.slice(0, 60) ?? ""}`.toLowerCase();
  return [...new Set([...state.variables.keys(), ...changed])]
    .filter((name) => words.every((word) => text(name).includes(word)))
    .sort((a, b) => rank(a) - rank(b));
}

export function showVariables(): void {
  if (byId("variables").hidden) return;
  // Rows keep their places while values change, so that a picker stays open and the focus stays put.
  if (query.value !== orderedFor || !byId("results").contains(document.activeElement)) {
    order = search();
    orderedFor = query.value;
  }
  const names = order.slice(0, limit);
  if (names.join() !== [...rows.keys()].join()) {
    rows = new Map(names.map((name) => [name, rows.get(name) ?? variableRow(name)]));
    byId("results").replaceChildren(...[...rows.values()].map(({ node }) => node));
  }
  for (const { refresh } of rows.values()) refresh();
  byId("matches").textContent = order.length ? plural(order.length, "variable") : "No variable matches.";
  byId("more").hidden = order.length <= limit;
}

export function startVariables(): void {
  const showUpTo = (count: number): void => {
    limit = count;
    showVariables();
  };
  query.oninput = () => showUpTo(PAGE_SIZE);
  byId("more").onclick = () => showUpTo(limit + PAGE_SIZE * 2);
  onChange(showVariables);
}
