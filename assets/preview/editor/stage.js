// The frame that holds the themed page, and the overlay above it.
import { byId } from "./dom.js";
import { onChange, shownMode, state, undo, update } from "./state.js";

const frame = byId("frame");
let page, pageVersion, style, dismissed, failedExport;
let turns = 0;

async function restyle() {
  if (!page) return;
  const turn = ++turns;
  const swapped = style && (await window.bootlace.swapStylesheets(page, style.stylesheets));
  if (turn !== turns) return;
  // Until a swap works, the page has the stylesheet that it was served with.
  const shown = swapped ? style : !("ready" in frame.dataset) && state.result?.own;
  if (shown) {
    page.documentElement.dir = shown.rtl ? "rtl" : "ltr";
    update({ darkOnly: shown.mode === "dark", shownRtl: shown.rtl });
  }
  frame.dataset.ready = "";
}

/** Each page in the frame calls this from its head, so that it never shows another tab's style. */
function adopt(adopted) {
  page = adopted;
  delete frame.dataset.ready;
  if (style || state.result) void restyle();
}

function currentProblem() {
  if (failedExport) return { title: "The export failed", message: failedExport, hint: "" };
  const { error, revision } = state.result ?? {};
  if (!error || (error.from === "edits" && revision !== state.revision)) return undefined;
  return error.from === "edits"
    ? { ...error, title: "That edit does not work", hint: "The page keeps its last good style." }
    : { ...error, title: "The theme does not build", hint: "Save a fix, and the page updates." };
}

function render() {
  if (page?.documentElement) page.documentElement.dataset.bsTheme = shownMode();
  const problem = currentProblem();
  byId("overlay").hidden = !problem || (!failedExport && dismissed === state.result);
  if (!problem) return;
  byId("problem-title").textContent = problem.title;
  byId("problem").textContent = problem.message;
  byId("problem-hint").textContent = problem.hint;
  byId("problem-undo").hidden = problem.from !== "edits" || state.past.length === 0;
}

export function showExportError(message) {
  failedExport = message;
  render();
}

export function startStage(url) {
  window.bootlacePreview = { adopt };
  frame.src = url;
  // A page's own Content Security Policy may stop its call.
  frame.onload = () => {
    const loaded = frame.contentDocument;
    if (loaded === page) return;
    if (loaded?.querySelector("link[data-bootlace-theme]")) adopt(loaded);
    else frame.dataset.ready = "";
  };
  document.addEventListener("bootlace:beforetheme", (event) => {
    event.preventDefault();
    style = event.detail;
    void restyle();
  });
  // With no style to wait for, the frame shows the one that it was served with.
  window.bootlace.onMessage("result", () => style || restyle());
  window.bootlace.onMessage("page", (version) => {
    const isStale = pageVersion !== undefined && pageVersion !== version;
    pageVersion = version;
    if (!isStale) return;
    if (frame.contentDocument) frame.contentWindow.location.reload();
    else frame.src = url;
  });
  byId("problem-undo").onclick = undo;
  byId("dismiss").onclick = () => {
    dismissed = state.result;
    showExportError(undefined);
  };
  for (const button of document.querySelectorAll("[data-width]")) {
    button.onclick = () => {
      frame.style.width = button.dataset.width;
      for (const other of button.parentElement.children) other.ariaPressed = other === button;
    };
  }
  onChange(render);
}
