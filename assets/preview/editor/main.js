import { startContrast } from "./contrast.js";
import { startDesign } from "./design.js";
import { byId, element, plural } from "./dom.js";
import { startPresets } from "./presets.js";
import { showExportError, startStage } from "./stage.js";
import { onChange, redo, reset, shownMode, state, undo, update } from "./state.js";
import { showVariables, startVariables } from "./variables.js";

const settings = JSON.parse(byId("settings").dataset.json);
const tabs = [...document.querySelectorAll("[role=tab]")];
const modeButtons = document.querySelectorAll("button[data-mode]");

function status() {
  const { connected, result, revision } = state;
  if (!connected) return result ? ["offline", "Reconnecting"] : ["busy", "Connecting"];
  if (result?.revision !== revision) return ["busy", "Compiling"];
  if (result.error) return ["error", "Showing the last good style"];
  return ["ready", `${result.name} · ${Math.round(result.bytes / 1000)} kB`];
}

function render() {
  const { edits, past, future, darkOnly, result } = state;
  const count = Object.keys(edits.variables).length + (edits.preset ? 1 : 0);
  [byId("status").dataset.state, byId("status").textContent] = status();
  byId("undo").disabled = past.length === 0;
  byId("redo").disabled = future.length === 0;
  byId("reset").disabled = count === 0;
  byId("edit-count").textContent = count ? `${plural(count, "edit")} in this tab` : "No edits";
  byId("rtl").ariaPressed = state.rtl ?? state.shownRtl;
  byId("warnings").replaceChildren(...(result?.warnings ?? []).map((text) => element("li", {}, text)));
  document.documentElement.dataset.mode = shownMode();
  for (const button of modeButtons) button.ariaPressed = button.dataset.mode === shownMode();
  modeButtons[0].disabled = darkOnly;
  modeButtons[0].title = darkOnly ? "This theme is always dark" : "Light";
}

function selectTab(chosen) {
  for (const tab of tabs) {
    tab.ariaSelected = tab === chosen;
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
  byId("fold").ariaExpanded = true;
  chosen.focus();
  showVariables();
}

// A link alone would leave a failed export unexplained.
async function download(event) {
  event.preventDefault();
  const { href } = event.currentTarget;
  if (!href) return;
  byId("exports").hidePopover();
  try {
    const response = await fetch(href);
    if (!response.ok) return showExportError(await response.text());
    const name = decodeURIComponent(response.headers.get("content-disposition").split("''").at(-1));
    const url = URL.createObjectURL(await response.blob());
    element("a", { href: url, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  } catch {
    showExportError("The preview is not running. Start it again, and your edits come back.");
  }
}

for (const [index, tab] of tabs.entries()) {
  tab.onclick = () => selectTab(tab);
  tab.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step) selectTab(tabs.at((index + step) % tabs.length));
  };
}
for (const button of modeButtons) {
  button.onclick = () => state.darkOnly || update({ mode: button.dataset.mode });
}
for (const link of byId("exports").children) link.onclick = download;
byId("fold").onclick = () => (byId("fold").ariaExpanded = byId("fold").ariaExpanded !== "true");
byId("rtl").onclick = () => update({ rtl: !(state.rtl ?? state.shownRtl) });
byId("undo").onclick = undo;
byId("redo").onclick = redo;
byId("reset").onclick = reset;
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
  if (event.target.matches("[data-typing], [type=search]")) return;
  event.preventDefault();
  (event.shiftKey ? redo : undo)();
});

const { onMessage } = window.bootlace;
onMessage("result", (result) => update({ result }));
onMessage("exports", (urls) => {
  for (const [format, url] of Object.entries(urls)) byId(`export-${format}`).href = url;
});
onMessage("contrast", (contrast) => update({ contrast }));
onMessage("variables", (list) => update({ variables: new Map(list.map((item) => [item.name, item])) }));
document.addEventListener("bootlace:connected", () => update({ connected: true, result: undefined }));
document.addEventListener("bootlace:disconnected", () => update({ connected: false }));

startStage(settings.pageUrl);
startPresets(settings.presets);
startDesign(settings.fonts);
startVariables();
startContrast();
onChange(render);
update({ edits: state.edits });
