import { byId, element } from "./dom.js";
import { compiledValue, onChange, setPreset, state } from "./state.js";

const DOTS = ["primary", "secondary", "success", "warning", "danger"];

const dots = (colorOf) =>
  DOTS.map((name) => element("i", { style: { backgroundColor: colorOf(name) ?? "" } }));

function thumbnail(colors = {}) {
  return element(
    "span",
    { className: "thumbnail", style: { backgroundColor: colors["body-bg"], color: colors["body-color"] } },
    element("span", { className: "dots" }, ...dots((color) => colors[color])),
  );
}

function choice(name) {
  const onclick = () => setPreset(name === state.result?.own.preset ? undefined : name);
  return element("button", { type: "button", value: name, onclick }, thumbnail(), name);
}

export function startPresets(presets) {
  const choices = presets.map(choice);
  byId("presets").append(...choices);
  // The colours are read from every preset's stylesheet, so they wait until someone reaches for the picker.
  let painting;
  const paint = async () => {
    const colors = await window.bootlace.request("presets");
    for (const button of choices) button.firstChild.replaceWith(thumbnail(colors[button.value]));
  };
  byId("preset").onpointerenter = byId("presets").onbeforetoggle = () => {
    // Warnings above the button move it down.
    byId("presets").style.setProperty("--top", `${byId("preset").getBoundingClientRect().bottom + 4}px`);
    painting ??= paint().catch(() => (painting = undefined));
  };
  onChange(() => {
    const current = state.edits.preset ?? state.result?.own.preset ?? "";
    byId("preset-name").textContent = current;
    byId("preset-dots").replaceChildren(...dots(compiledValue));
    for (const button of choices) button.ariaPressed = button.value === current;
  });
}
