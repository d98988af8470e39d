// The Contrast tab: the audit of the stylesheet on screen, for the colour mode on screen.
import { byId, element, plural } from "./dom.js";
import { onChange, setVariables, shownMode, state } from "./state.js";

function pair({ label, foreground, background, ratio, passes, fix }) {
  const style = { color: foreground, backgroundColor: background };
  const apply = () => setVariables({ [fix.variable]: fix.value });
  return element(
    "div",
    { className: "pair", dataset: passes ? {} : { fails: "" } },
    element("span", { className: "sample", style, ariaHidden: "true" }, "Aa"),
    element("span", {}, label),
    element("span", { className: "ratio" }, `${ratio.toFixed(2)}:1`),
    fix && element("button", { type: "button", className: "fix", onclick: apply }, `Set $${fix.variable} to ${fix.value}`),
  );
}

export function startContrast() {
  const passing = element("details");
  let shown = {};
  onChange(() => {
    const { contrast } = state;
    const mode = shownMode();
    if (!contrast || (shown.contrast === contrast && shown.mode === mode)) return;
    shown = { contrast, mode };
    const pairs = contrast.filter((result) => result.mode === mode);
    const failed = pairs.filter(({ passes }) => !passes).sort((a, b) => a.ratio - b.ratio);
    const passed = pairs.filter(({ passes }) => passes);
    byId("failures").textContent = failed.length;
    byId("failures").hidden = failed.length === 0;
    byId("verdict").textContent = failed.length
      ? `${failed.length} of ${plural(pairs.length, "pair")} below WCAG AA in ${mode} mode`
      : `All ${plural(pairs.length, "pair")} meet WCAG AA in ${mode} mode`;
    passing.replaceChildren(element("summary", {}, `${passed.length} passing`), ...passed.map(pair));
    byId("pairs").replaceChildren(...failed.map(pair), passing);
  });
}
