// The frame that holds the themed page.
import type { Style } from "../../live/messages.js";
import type { Settings } from "../../preview/messages.js";
import { all } from "../dom.js";
import { besideApp } from "./app.js";
import { byId } from "./elements.js";
import { listenForKeys } from "./keys.js";
import { onMessage } from "./server.js";
import { modeOf, setMode } from "./page-mode.js";
import { isRtl, modeAttribute, onChange, state, update } from "./state.js";

declare global {
  interface Window {
    bootlacePreview?: { adopt(page: Document): void };
  }
}

/** A colour on its way, and stylesheets that follow its custom property. */
interface Dragged {
  readonly stylesheets: readonly string[];
  readonly property: string;
  readonly color: string;
}

const frame = byId<HTMLIFrameElement>("frame");
const painted = new Set<string>();
let page: Document | undefined;
let style: (Style & { rtl: boolean }) | undefined;
let dragged: Dragged | undefined;
let turns = 0;

async function restyle(): Promise<void> {
  if (!page) return;
  const turn = ++turns;
  const hrefs = style && (dragged ?? style).stylesheets.map(besideApp);
  const swapped = hrefs && (await window.bootlace.swapStylesheets(page, hrefs));
  if (turn !== turns) return;
  for (const property of painted) {
    if (property !== dragged?.property) page.documentElement.style.removeProperty(property);
  }
  // Until a swap works, the page has the stylesheet that it was served with.
  const shown = swapped ? style : !("ready" in frame.dataset) && state.result?.saved;
  if (shown) update({ darkOnly: shown.mode === "dark", shownRtl: shown.rtl });
  frame.dataset.ready = "";
}

/** Shows a colour without waiting for a compile, or goes back to the compiled stylesheet. */
export function paint(next: Dragged | undefined): void {
  const needsSwap = next?.stylesheets !== dragged?.stylesheets;
  dragged = next;
  if (next) {
    painted.add(next.property);
    page?.documentElement.style.setProperty(next.property, next.color);
  }
  if (needsSwap) void restyle();
}

/** A user's page keeps its mode and direction until a button asks for another, and its own switches work. */
function follow(followed: Document, darkSelector: string | undefined): void {
  const root = followed.documentElement;
  const pageRtl = (): boolean | undefined => ({ rtl: true, ltr: false })[root.dir];
  update({ pageMode: modeOf(followed, darkSelector), pageRtl: pageRtl() });
  new MutationObserver(() => {
    const pageMode = modeOf(followed, darkSelector);
    const changed = {
      ...(pageMode !== modeAttribute() && { pageMode, mode: undefined }),
      ...((root.dir === "rtl") !== isRtl() && { pageRtl: pageRtl(), rtl: undefined }),
    };
    if (Object.keys(changed).length > 0) update(changed);
  }).observe(root, { attributes: true, subtree: darkSelector !== undefined });
}

export function startStage({ pageUrl, isOwnPage, darkSelector }: Settings): void {
  /** Each page in the frame calls this from its head, so that it never shows another tab's style. */
  function adopt(adopted: Document): void {
    page = adopted;
    delete frame.dataset.ready;
    listenForKeys(page);
    if (isOwnPage) follow(page, darkSelector);
    else update({});
    if (style || state.result) void restyle();
  }

  window.bootlacePreview = { adopt };
  frame.src = pageUrl;
  // A page's own Content Security Policy may stop its call.
  frame.onload = () => {
    const loaded = frame.contentDocument;
    // The page had no body yet when it called.
    if (loaded === page)
      return update(isOwnPage && page && darkSelector ? { pageMode: modeOf(page, darkSelector) } : {});
    if (loaded?.querySelector("link[data-bootlace-theme]")) adopt(loaded);
    else frame.dataset.ready = "";
  };
  document.addEventListener("bootlace:beforetheme", (event) => {
    event.preventDefault();
    style = event.detail;
    void restyle();
  });
  // Where no style came before it, the frame shows the one that it was served with.
  onMessage("result", () => style || restyle());
  let pageVersion: string | undefined;
  onMessage("page", (version) => {
    const isStale = pageVersion !== undefined && pageVersion !== version;
    pageVersion = version;
    if (!isStale) return;
    if (frame.contentDocument) frame.contentDocument.location.reload();
    else frame.src = pageUrl;
  });
  const widths = all("[data-width]");
  for (const button of widths) {
    button.onclick = () => {
      frame.style.width = button.dataset.width ?? "";
      for (const other of widths) other.ariaPressed = String(other === button);
    };
  }
  onChange(() => {
    const root = page?.documentElement;
    if (!root) return;
    setMode(root.ownerDocument, modeAttribute(), darkSelector);
    if ((root.dir === "rtl") !== isRtl()) root.dir = isRtl() ? "rtl" : "ltr";
  });
}
