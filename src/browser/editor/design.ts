// The Design tab: colours, type and shape.
import type { Settings } from "../../preview/messages.js";
import { all } from "../dom.js";
import { byId, element, fill } from "./elements.js";
import { change, endGesture, isLightOnly, onChange, shownMode, state } from "./state.js";
import { compiledValue, isChanged, keyOf, valueOf, variableControls } from "./values.js";

const THEME_COLORS = ["primary", "secondary", "success", "info", "warning", "danger", "light", "dark"];

const label = (text: string): HTMLElement => element("span", { className: "label" }, text);

const lacks = (name: string): boolean => state.variables.size > 0 && !state.variables.has(name);

/** Keeps a row up to date, and marks it while its variable is changed. */
function following(row: HTMLElement, name: string, refresh: () => void): HTMLElement {
  onChange(() => {
    refresh();
    row.hidden = lacks(name);
    row.toggleAttribute("data-edited", isChanged(name));
  });
  return row;
}

function color(name: string, title = name.charAt(0).toUpperCase() + name.slice(1)): HTMLElement {
  const { picker, text, reach, refresh } = variableControls(name, title.toLowerCase());
  const row = element("div", { className: "color" }, picker, element("label", {}, label(title), text), reach);
  return following(row, name, refresh);
}

/** The row for `name`, or for Bootstrap's own variable while the project uses that name for something else. */
function pageColor(name: string, bootstraps: string, title: string): HTMLElement {
  const [usual, other] = [color(name, title), color(bootstraps, title)];
  onChange(() => {
    const [shown, spare] = state.variables.get(name)?.isNamesake ? [other, usual] : [usual, other];
    if (spare.isConnected) spare.replaceWith(shown);
  });
  return usual;
}

function reachHint(): string {
  if (lacks("primary")) return "This Bootstrap has no variables for its colours. Set them with --color.";
  if (state.darkOnly) return "This theme has only a dark mode.";
  if (isLightOnly()) return "This theme has no dark mode.";
  if (shownMode() === "dark" && keyOf("primary") === "primary")
    return "Plain Sass gives a theme colour one value for both modes. Background and Text are for dark mode only.";
  return shownMode() === "dark"
    ? "A colour set here is for dark mode only."
    : "A colour set here is for both modes, unless it has a dark value of its own.";
}

function font(title: string, name: string, groups: Settings["fonts"]["text"]): HTMLElement {
  const own = new Option();
  const options = groups.map(({ label, fonts }) =>
    element("optgroup", { label }, ...fonts.map((font) => new Option(font.label, font.value))),
  );
  const select = element("select", {}, own, ...options);
  select.onchange = () => change({ [name]: select.value });
  return following(element("label", { className: "field" }, label(title), select), name, () => {
    const chosen = state.changes[name] ?? "";
    const listed = groups.some(({ fonts }) => fonts.some(({ value }) => value === chosen));
    own.value = listed ? "" : chosen;
    own.text = listed ? "The theme's own" : familyName(valueOf(name));
    fill(select, chosen);
  });
}

function familyName(stack = ""): string {
  if (stack.includes("font-sans-serif")) return familyName(compiledValue("font-family-sans-serif"));
  if (stack === "null") return "Same as body";
  const first = (stack.split(",")[0] ?? "").replace(/["'()]/g, "");
  return /^(system-ui|-apple-system|ui-monospace|SFMono-Regular)$/.test(first) ? "System default" : first;
}

interface Slider {
  min: number;
  max: number;
  step: number;
  unit: string;
  /** Variables that keep Bootstrap's proportion to this one. */
  followers?: Record<string, number>;
  /** The variable has no effect while this one is false. */
  enabledBy?: string;
}

function slider(
  title: string,
  name: string,
  { min, max, step, unit, followers, enabledBy = "" }: Slider,
): HTMLElement {
  const isOff = (): boolean => valueOf(enabledBy) === "false";
  const input = element("input", { type: "range", min: `${min}`, max: `${max}`, step: `${step}` });
  const output = element("output", { ariaHidden: "true" });
  input.onchange = endGesture;
  input.oninput = () => {
    const sizes = Object.entries({ [name]: 1, ...followers }).map(([variable, factor]) => [
      variable,
      `${Number((input.valueAsNumber * factor).toFixed(4))}${unit}`,
    ]);
    change({ ...Object.fromEntries(sizes), ...(isOff() && { [enabledBy]: "true" }) }, name);
  };
  return following(element("label", { className: "field" }, label(title), input, output), name, () => {
    const value = isOff() ? "0" : (valueOf(name) ?? "");
    const scale = unit === "rem" && value.endsWith("px") ? 1 / 16 : 1;
    fill(input, String(parseFloat(value) * scale || 0));
    input.style.setProperty("--filled", `${((input.valueAsNumber - min) / (max - min)) * 100}%`);
    output.value = input.ariaValueText = value;
  });
}

function toggle(title: string, name: string): HTMLElement {
  const input = element("input", { type: "checkbox" });
  input.onchange = () => change({ [name]: String(input.checked) });
  const row = element("label", { className: "switch" }, input, label(title));
  return following(row, name, () => (input.checked = valueOf(name) === "true"));
}

export function startDesign(fonts: Settings["fonts"]): void {
  byId("colors").append(
    ...THEME_COLORS.map((name) => color(name)),
    pageColor("background", "body-bg", "Background"),
    pageColor("foreground", "body-color", "Text"),
  );
  byId("type").append(
    font("Body", "font-family-base", fonts.text),
    font("Headings", "headings-font-family", fonts.text),
    font("Code", "font-family-monospace", fonts.code),
    slider("Size", "font-size-base", { min: 0.75, max: 1.375, step: 0.0625, unit: "rem" }),
  );
  const followers = { "border-radius-sm": 2 / 3, "border-radius-lg": 4 / 3 };
  byId("shape").append(
    slider("Radius", "border-radius", {
      min: 0,
      max: 1.5,
      step: 0.125,
      unit: "rem",
      followers,
      enabledBy: "enable-rounded",
    }),
    slider("Spacing", "spacer", { min: 0.5, max: 2, step: 0.125, unit: "rem" }),
    slider("Borders", "border-width", { min: 0, max: 4, step: 1, unit: "px" }),
    toggle("Shadows", "enable-shadows"),
    toggle("Gradients", "enable-gradients"),
  );
  // A value that arrived while someone was starting to type would end up in their text.
  onChange(() => {
    for (const control of all<HTMLInputElement>("input, select", byId("design")))
      control.disabled = state.variables.size === 0;
    byId("reach").textContent = reachHint();
  });
}
