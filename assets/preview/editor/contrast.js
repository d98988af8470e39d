// The Contrast tab: the audit of the stylesheet on screen, for the colour mode on screen.
import { byId, element, plural } from "./dom.js";
import { inShownMode, onChange, setVariables, shownMode, state, update } from "./state.js";

function fixButton({ variable, color, breaks }) {
  const cost = breaks > 0 ? ` (${plural(breaks, "other pair")} would fail)` : "";
  const onclick = () => setVariables({ [inShownMode(variable)]: color });
  return element(
    "button",
    { type: "button", className: "fix", onclick },
    `Set $${variable} to ${color}${cost}`,
  );
}

function pair({ id, foreground, background, ratio, required, passes }, fix) {
  const style = { color: foreground, backgroundColor: background };
  return element(
    "div",
    { className: "pair", dataset: passes ? {} : { fails: "" } },
    element("span", { className: "sample", style, ariaHidden: "true" }, "Aa"),
    element("span", {}, id),
    element("span", { className: "ratio", title: `It needs ${required}:1` }, `${ratio.toFixed(2)}:1`),
    fix && fixButton(fix),
  );
}

async function findFixes() {
  Object.assign(byId("suggest"), { disabled: true, textContent: "Trying colours" });
  const fixes = await window.bootlace.request("fixes", shownMode()).catch(() => undefined);
  Object.assign(byId("suggest"), { disabled: false, textContent: "Suggest fixes" });
  update({ fixes });
}

export function startContrast() {
  const passing = element("details");
  let shown = [];
  byId("suggest").onclick = findFixes;
  onChange(() => {
    const { contrast } = state;
    const mode = shownMode();
    const fixes =
      state.fixes?.hash === contrast?.hash && state.fixes?.mode === mode ? state.fixes.fixes : undefined;
    if (!contrast || [contrast, mode, fixes].every((each, index) => each === shown[index])) return;
    shown = [contrast, mode, fixes];
    const pairs = contrast.pairs.filter((result) => result.mode === mode);
    const failed = pairs.filter(({ passes }) => !passes).sort((a, b) => a.ratio - b.ratio);
    const passed = pairs.filter(({ passes }) => passes);
    byId("failures").textContent = failed.length;
    byId("failures").hidden = failed.length === 0;
    byId("suggest").hidden = failed.length === 0 || fixes !== undefined;
    byId("verdict").textContent = failed.length
      ? `${failed.length} of ${plural(pairs.length, "pair")} below WCAG AA in ${mode} mode`
      : `All ${plural(pairs.length, "pair")} meet WCAG AA in ${mode} mode`;
    if (pairs.length === 0) byId("verdict").textContent = contrast.error ?? `The theme has no ${mode} mode.`;
    passing.replaceChildren(
      element("summary", {}, `${passed.length} passing`),
      ...passed.map((each) => pair(each)),
    );
    passing.hidden = passed.length === 0;
    const fixFor = ({ id }) => fixes?.find((fix) => fix.id === id);
    byId("pairs").replaceChildren(...failed.map((each) => pair(each, fixFor(each))), passing);
  });
}
