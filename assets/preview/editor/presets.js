import { byId, element } from "./dom.js";
import { compiledValue, onChange, setPreset, state } from "./state.js";

const DOTS = ["primary", "secondary", "success", "warning", "danger"];

const dots = (colorOf) => DOTS.map((name) => element("i", { style: { backgroundColor: colorOf(name) ?? "" } }));

function choice({ name, colors }) {
  const thumbnail = element(
    "span",
    { className: "thumbnail", style: { backgroundColor: colors["body-bg"], color: colors["body-color"] } },
    element("span", { className: "dots" }, ...dots((color) => colors[color])),
  );
  const onclick = () => setPreset(name === state.result?.ownPreset ? undefined : name);
  return element("button", { type: "button", value: name, onclick }, thumbnail, name);
}

export function startPresets(presets) {
  const choices = presets.map(choice);
  byId("presets").append(...choices);
  onChange(() => {
    const current = state.edits.preset ?? state.result?.ownPreset ?? "";
    byId("preset-name").textContent = current;
    byId("preset-dots").replaceChildren(...dots(compiledValue));
    for (const button of choices) button.ariaPressed = button.value === current;
  });
}
