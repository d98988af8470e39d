// Choosing an element of the themed page, by mouse or keyboard. The outline is the editor's, so the page stays as it is.
import { byId } from "./elements.js";

const frame = byId<HTMLIFrameElement>("frame");
const SWALLOWED = ["pointerdown", "mousedown", "pointerup", "mouseup", "click", "submit"];

export const nameOf = ({ localName, classList }: Element): string => [localName, ...classList].join(".");

function outline(target: Element | undefined): void {
  const box = byId("outline");
  box.hidden = !target;
  if (!target) return;
  const { x, y, width, height } = target.getBoundingClientRect();
  Object.assign(box.style, {
    left: `${frame.offsetLeft + x}px`,
    top: `${y}px`,
    width: `${width}px`,
    height: `${height}px`,
  });
  byId("pointed").textContent = nameOf(target);
}

function neighbour(from: Element, key: string): Element | null | undefined {
  const shown = (parent: Element | null): Element[] =>
    [...(parent?.children ?? [])].filter((each) => each.checkVisibility());
  const siblings = shown(from.parentElement);
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (step) return siblings[siblings.indexOf(from) + step];
  return key === "ArrowUp" ? from.parentElement : shown(from)[0];
}

/** Resolves to the element that is chosen, or to nothing if Escape or `signal` ends it. */
export function pick(start: Element | undefined, signal: AbortSignal): Promise<Element | undefined> {
  const [view, page] = [frame.contentWindow, frame.contentDocument];
  if (!view || !page) return Promise.resolve(undefined);
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  return new Promise((resolve) => {
    let current = start?.isConnected && start.ownerDocument === page ? start : page.body;
    const point = (target: unknown): void => {
      if (target instanceof (view as Window & typeof globalThis).Element) current = target;
      outline(current);
    };
    const end = (chosen?: Element): void => {
      listening.abort();
      outline(undefined);
      resolve(chosen);
    };
    const swallow = (event: Event): void => {
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    // A disabled control gets no events, but it is found by its place.
    const under = ({ clientX, clientY }: MouseEvent): unknown => page.elementFromPoint(clientX, clientY);
    const onKey = (event: KeyboardEvent): void => {
      // Only Tab needs the focus in the page, and some apps reload when they get it.
      if (event.key === "Tab" && !page.hasFocus()) view.focus();
      if (!/^(?:Arrow\w+|Enter| |Escape)$/.test(event.key)) return;
      swallow(event);
      if (!event.key.startsWith("Arrow")) return end(event.key === "Escape" ? undefined : current);
      const next = neighbour(current, event.key);
      next?.scrollIntoView({ block: "nearest", behavior: "instant" });
      point(next);
    };
    view.addEventListener(
      "pointerup",
      (event) => {
        point(under(event));
        // The click that follows must not reach the page either.
        setTimeout(() => end(current), 50);
      },
      options,
    );
    for (const type of SWALLOWED) view.addEventListener(type, swallow, options);
    for (const target of [view, window]) target.addEventListener("keydown", onKey, options);
    view.addEventListener("pointermove", (event) => point(under(event)), options);
    view.addEventListener("focusin", ({ target }) => point(target), options);
    view.addEventListener("scroll", () => point(current), options);
    view.addEventListener("pagehide", () => end(), options);
    signal.addEventListener("abort", () => end(), options);
    point(current);
  });
}
