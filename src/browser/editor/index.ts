// The preview's editor. This file has its bars and its tabs.
import type { Mode } from "../../bootstrap/modes.js";
import type { Settings } from "../../preview/messages.js";
import { all } from "../dom.js";
import { startApp } from "./app.js";
import { startContrast } from "./contrast.js";
import { startDesign } from "./design.js";
import { startDragging } from "./drag.js";
import { buttonById, byId, plural } from "./elements.js";
import { startExports } from "./exports.js";
import { startInspect } from "./inspect.js";
import { listenForKeys } from "./keys.js";
import { startPresets } from "./presets.js";
import { startProblems } from "./problems.js";
import { startSaving } from "./save.js";
import { onMessage } from "./server.js";
import { startStage } from "./stage.js";
import {
  isLightOnly,
  isRtl,
  onChange,
  project,
  redo,
  reset,
  shownMode,
  state,
  undo,
  update,
} from "./state.js";
import { showVariables, startVariables } from "./variables.js";

const settings: Settings = JSON.parse(byId("settings").dataset.json ?? "");
const tabs = all("[role=tab]");
const modeButtons = all<HTMLButtonElement>("button[data-mode]");

function status(): [state: string, text: string] {
  const { connected, result, revision } = state;
  if (!connected) return result ? ["offline", "Reconnecting"] : ["busy", "Connecting"];
  if (result?.revision !== revision) return ["busy", "Compiling"];
  const { shown, rejected } = result;
  if (!shown) return ["error", "Showing the last good style"];
  if (rejected.length > 0) return ["error", `${shown.name} · ${plural(rejected.length, "edit")} left out`];
  return ["ready", `${shown.name} · ${Math.round(shown.bytes / 1000)} kB`];
}

function render(): void {
  const { changes, past, future, darkOnly } = state;
  const count = Object.keys(changes).length;
  [byId("status").dataset.state, byId("status").textContent] = status();
  buttonById("undo").disabled = past.length === 0;
  buttonById("redo").disabled = future.length === 0;
  buttonById("reset").disabled = count === 0;
  byId("edit-count").textContent = count
    ? plural(count, "edit")
    : state.savedIn
      ? `Saved ${plural(state.savedIn.length, "file")}`
      : "No edits";
  byId("rtl").ariaPressed = String(state.rtl ?? isRtl());
  document.documentElement.dataset.mode = shownMode();
  for (const button of modeButtons) {
    button.ariaPressed = String(button.dataset.mode === shownMode());
    button.disabled = button.dataset.mode === "light" ? darkOnly : isLightOnly();
    const reason = darkOnly ? "This theme is always dark" : "This theme has no dark mode";
    button.title = button.disabled ? reason : (button.ariaLabel ?? "");
  }
}

function selectTab(chosen: HTMLElement): void {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
  }
  byId("fold").ariaExpanded = "true";
  chosen.focus();
  showVariables();
}

for (const [index, tab] of tabs.entries()) {
  tab.onclick = () => selectTab(tab);
  tab.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step) selectTab(tabs.at((index + step) % tabs.length) ?? tab);
  };
}
for (const button of modeButtons) {
  button.onclick = () => button.ariaPressed === "true" || update({ mode: button.dataset.mode as Mode });
}
byId("fold").onclick = () => (byId("fold").ariaExpanded = String(byId("fold").ariaExpanded !== "true"));
byId("rtl").onclick = () => update({ rtl: !(state.rtl ?? isRtl()) });
byId("undo").onclick = undo;
byId("redo").onclick = redo;
byId("reset").onclick = reset;
listenForKeys(document);

// Another project now has the port. It has a page and edits of its own.
onMessage("project", (served) => served === project || location.reload());
onMessage("contrast", (contrast) => update({ contrast }));
onMessage("variables", (list) => update({ variables: new Map(list.map((each) => [each.name, each])) }));
document.addEventListener("bootlace:connected", () => update({ connected: true, result: undefined }));
document.addEventListener("bootlace:disconnected", (event) => {
  // The status in the bar says so, in place of the live client's notice.
  event.preventDefault();
  update({ connected: false });
});

startProblems();
startStage(settings);
startApp();
startExports();
startSaving();
startPresets(settings.presets);
startDesign(settings.fonts);
startVariables();
startContrast();
startInspect(() => selectTab(byId("tab-inspect")));
startDragging();
onChange(render);
update({ changes: state.changes });
