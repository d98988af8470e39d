// The Design tab: colours, type and shape.
import { byId, element, fill, textBox, toHex } from "./dom.js";
import {
  compiledValue,
  endGesture,
  isEdited,
  onChange,
  setVariables,
  inShownMode,
  state,
  valueOf,
} from "./state.js";

const THEME_COLORS = ["primary", "secondary", "success", "info", "warning", "danger", "light", "dark"];

const label = (text) => element("span", { className: "label" }, text);
const capitalize = (text) => text[0].toUpperCase() + text.slice(1);

/** `target` gives the variable to set and, where that may be unset, the one that shows its effect. */
function color(title, target) {
  const set = (value, gesture) => setVariables({ [target()[0]]: value }, gesture);
  const picker = element("input", { type: "color", ariaLabel: `Pick ${title.toLowerCase()}` });
  picker.oninput = () => set(picker.value, title);
  picker.onchange = endGesture;
  const text = textBox({}, (value) => set(/^[\da-f]{6}$/i.test(value) ? `#${value}` : value));
  const row = element("div", { className: "color" }, picker, element("label", {}, label(title), text));
  onChange(() => {
    const [name, shownBy = name] = target();
    const value = isEdited(name) ? valueOf(name) : compiledValue(shownBy);
    fill(text, value ?? "");
    fill(picker, toHex(value) ?? toHex(compiledValue(shownBy)) ?? "#808080");
    row.toggleAttribute("data-edited", isEdited(name));
  });
  return row;
}

// On a dark preset, `$background` and `$foreground` set dark mode. Any other theme has a second pair for it.
function surface(name, shownBy) {
  return () => {
    if (inShownMode(name) !== name) return [inShownMode(name)];
    if (state.darkOnly) return [name, `${shownBy}-dark`];
    return state.mode === "dark" ? [`${shownBy}-dark`] : [name, shownBy];
  };
}

function font(title, name, groups) {
  const own = new Option();
  const options = groups.map(({ label, fonts }) =>
    element("optgroup", { label }, ...fonts.map((font) => new Option(font.label, font.value))),
  );
  const select = element(
    "select",
    { onchange: () => setVariables({ [name]: select.value }) },
    own,
    ...options,
  );
  const row = element("label", { className: "field" }, label(title), select);
  onChange(() => {
    const edit = isEdited(name) ? valueOf(name) : "";
    const listed = groups.some(({ fonts }) => fonts.some(({ value }) => value === edit));
    own.value = listed ? "" : edit;
    own.text = listed ? "The theme's own" : familyName(valueOf(name));
    fill(select, edit);
    row.toggleAttribute("data-edited", isEdited(name));
  });
  return row;
}

function familyName(stack = "") {
  if (stack.includes("font-sans-serif")) return familyName(compiledValue("font-family-sans-serif"));
  if (stack === "null") return "Same as body";
  const first = stack.split(",")[0].replace(/["'()]/g, "");
  return /^(system-ui|-apple-system|ui-monospace|SFMono-Regular)$/.test(first) ? "System default" : first;
}

/** `followers` keep Bootstrap's proportion to this variable. It has no effect while `enabledBy` is false. */
function slider(title, name, { unit, followers = {}, enabledBy, ...range }) {
  const isOff = () => valueOf(enabledBy) === "false";
  const input = element("input", { type: "range", ...range, onchange: endGesture });
  const output = element("output", { ariaHidden: "true" });
  input.oninput = () => {
    const sizes = Object.entries({ [name]: 1, ...followers }).map(([variable, factor]) => [
      variable,
      `${Number((input.value * factor).toFixed(4))}${unit}`,
    ]);
    setVariables({ ...Object.fromEntries(sizes), ...(isOff() && { [enabledBy]: "true" }) }, name);
  };
  const row = element("label", { className: "field" }, label(title), input, output);
  onChange(() => {
    const value = isOff() ? "0" : (valueOf(name) ?? "");
    const scale = unit === "rem" && value.endsWith("px") ? 1 / 16 : 1;
    fill(input, String(parseFloat(value) * scale || 0));
    input.style.setProperty("--filled", `${((input.value - range.min) / (range.max - range.min)) * 100}%`);
    output.value = input.ariaValueText = value;
    row.toggleAttribute("data-edited", isEdited(name));
  });
  return row;
}

function toggle(title, name) {
  const input = element("input", { type: "checkbox" });
  input.onchange = () => setVariables({ [name]: String(input.checked) });
  const row = element("label", { className: "switch" }, input, label(title));
  onChange(() => {
    input.checked = valueOf(name) === "true";
    row.toggleAttribute("data-edited", isEdited(name));
  });
  return row;
}

export function startDesign(fonts) {
  byId("colors").append(
    ...THEME_COLORS.map((name) => color(capitalize(name), () => [inShownMode(name)])),
    color("Background", surface("background", "body-bg")),
    color("Text", surface("foreground", "body-color")),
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
  const controls = byId("design").querySelectorAll("input, select");
  onChange(() => controls.forEach((control) => (control.disabled = state.variables.size === 0)));
}
