// Puts the theme in each page of the user's app. This works from outside the frame, on the live document, so
// it sees the styles that scripts add, and the app's Content Security Policy has no script of ours to allow.
import { all, around } from "../dom.js";
import { classesOf, fileName, sheetsOf, themeSheets, type AppSheet, type Wanted } from "./app-sheets.js";
import { byId } from "./elements.js";
import { onMessage } from "./server.js";
import { state, update } from "./state.js";

const MARK = "data-bootlace-theme";
const NAMES_SHOWN = 5;

const frame = byId<HTMLIFrameElement>("frame");
let wanted: Wanted | undefined;
/** The frame's document, which is `null` on another origin. */
let page: Document | null | undefined;
/** The app's stylesheets that the theme stands in for. It has the place of the last, which won the cascade. */
let replaced: AppSheet[] = [];
let blocked = new Set<string>();

/** The URL of a published stylesheet for the page in the frame. It is whole, since the page may have a `<base>`. */
export function besideApp(href: string): string {
  const last = replaced.at(-1);
  if (!last || !wanted || !href.startsWith(`${wanted.editorPath}/`)) return href;
  const path = wanted.besidePath + href.slice(wanted.editorPath.length);
  return `${location.origin}${path}?url=${encodeURIComponent(last.url)}`;
}

function swap(): void {
  if (!page || !wanted) return;
  const before = replaced;
  const sheets = sheetsOf(page, `${location.origin}${wanted.editorPath}/`);
  replaced = themeSheets(sheets, wanted);
  const last = replaced.at(-1);
  if (last?.owner !== before.at(-1)?.owner || (last && !page.querySelector(`[${MARK}]`))) {
    for (const old of all(`[${MARK}]`, page)) old.remove();
    if (last) {
      // The theme's links go after this mark, and so have the same place in the cascade.
      const mark = page.createElement("meta");
      mark.setAttribute(MARK, "");
      last.owner.after(mark);
      window.bootlacePreview?.adopt(page);
    }
  }
  // The elements stay as they are, for the dev server or the framework that keeps track of them.
  const isThemed = page.querySelector(`link[${MARK}]`) !== null;
  for (const { sheet } of before) if (!replaced.some((each) => each.sheet === sheet)) sheet.disabled = false;
  for (const { sheet } of replaced) sheet.disabled = isThemed;
  if (page.readyState === "complete") say(notesOn(page, sheets, wanted));
}

function list(names: readonly string[]): string {
  const more = names.length - NAMES_SHOWN;
  return names.slice(0, NAMES_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function notesOn(shown: Document, sheets: AppSheet[], { stylesheet, classes, downId }: Wanted): string[] {
  if (shown.contentType !== "text/html" || shown.getElementById(downId)) return [];
  if (replaced.length === 0) {
    const names = sheets.map(fileName).filter(Boolean);
    const what = stylesheet === undefined ? "looks like the theme's" : `matches --stylesheet ${stylesheet}`;
    const advice = names.length > 0 ? ` Name one with --stylesheet: ${list(names)}.` : "";
    return [`No stylesheet of this page ${what}, so edits do not show here.${advice}`];
  }
  const kept = new Set(classes);
  const notes = replaced.flatMap((each) => {
    const lost = [...each.classes].filter((name) => !kept.has(name) && shown.getElementsByClassName(name)[0]);
    if (lost.length === 0) return [];
    return (
      `The theme replaces ${fileName(each) || "a <style> element"}, but lacks its rules for ` +
      `${list(lost.map((name) => `.${name}`))}, which this page uses. Preview the Sass that builds it.`
    );
  });
  if (blocked.size > 0) notes.push(`The app's Content Security Policy blocks ${list([...blocked])}.`);
  return notes;
}

function say(appNotes: string[]): void {
  if (appNotes.join() !== (state.appNotes ?? []).join()) update({ appNotes });
}

/** A link that a script makes from the app's data has not been through the proxy. */
function keepInFrame(event: Event): void {
  const link = around<HTMLAnchorElement>(event, "a[href]");
  if (link && link.origin === wanted?.origin)
    link.href = location.origin + link.href.slice(link.origin.length);
}

/** Starts on the frame's document, if that is a new one. */
function follow(): boolean {
  const next = frame.contentDocument;
  if (next === page || next?.URL === "about:blank") return false;
  [page, replaced, blocked] = [next, [], new Set()];
  if (!next) {
    say(["The frame has left the app, so edits do not show. Go back, or reload the editor."]);
    return true;
  }
  const isStyle = (node: Node): boolean => /^(?:link|style|meta)$/i.test(node.nodeName);
  new MutationObserver((records) => {
    const nodes = records.flatMap((each) => [each.target, ...each.addedNodes, ...each.removedNodes]);
    if (nodes.some(isStyle)) swap();
  }).observe(next, { subtree: true, childList: true, characterData: true, attributeFilter: [MARK] });
  for (const type of ["load", "error"])
    next.addEventListener(type, ({ target }) => isStyle(target as Node) && swap(), { capture: true });
  next.addEventListener("click", keepInFrame, { capture: true });
  next.addEventListener("securitypolicyviolation", ({ disposition, effectiveDirective, blockedURI }) => {
    if (disposition !== "enforce" || !/^(?:style|font)/.test(effectiveDirective)) return;
    if (URL.canParse(blockedURI)) blocked.add(new URL(blockedURI).origin);
    swap();
  });
  next.defaultView?.addEventListener("pagehide", awaitPage);
  swap();
  return true;
}

/** No event tells of a new document before it is painted, with the app's own stylesheet. */
function awaitPage(): void {
  const last = page;
  const look = (): void => void (page !== last || follow() || requestAnimationFrame(look));
  look();
}

export function startApp(): void {
  onMessage("app", (message) => {
    if (!wanted) {
      frame.addEventListener("load", () => follow() || swap());
      awaitPage();
    }
    wanted = { ...message, classes: [...classesOf(message.css)] };
    swap();
  });
}
