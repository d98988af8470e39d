// The Inspect tab: the variables that decide how the chosen element looks.
import type { Picked } from "../../preview/messages.js";
import { byId, element } from "./elements.js";
import { nameOf, pick } from "./picker.js";
import { request } from "./server.js";
import { spotOf } from "./spot.js";
import { onChange, shownMode, state } from "./state.js";
import { variableRow } from "./variables.js";

let chosen: Element | undefined;
let picking: AbortController | undefined;
let refreshers: (() => void)[] = [];
let askedFor: string | undefined;

/** An edit of a value leaves the list as it is, so that its rows keep the focus. */
const circumstances = (): string =>
  [
    shownMode(),
    state.result?.saved.hash,
    state.changes["--preset"],
    chosen?.ownerDocument.defaultView?.innerWidth,
  ].join();

function section(target: Element, { property, variables, rule }: Picked): HTMLElement {
  const value = element("span", { className: "hint" });
  refreshers.push(() => {
    value.title = value.textContent =
      target.ownerDocument.defaultView?.getComputedStyle(target).getPropertyValue(property) ?? "";
  });
  const rows = variables.map((name) => variableRow(name, `inspect-${property}`));
  refreshers.push(...rows.map(({ refresh }) => refresh));
  const source =
    rule &&
    element(
      "p",
      { className: "hint" },
      "From the rule ",
      element("code", {}, rule.selector.slice(0, 120)),
      rule.place ? ` at ${rule.place}` : ", which is not the theme's",
    );
  return element(
    "section",
    { ariaLabel: property },
    element("h2", {}, property, value),
    ...rows.map(({ node }) => node),
    source,
  );
}

async function ask(target: Element): Promise<void> {
  const asked = (askedFor = circumstances());
  byId("picked").textContent = nameOf(target);
  byId("inspect-hint").textContent = "Trying which variables change it";
  byId("properties").ariaBusy = "true";
  const found = await request("element", spotOf(target)).catch(() => undefined);
  if (target !== chosen || asked !== askedFor) return;
  refreshers = [];
  byId("properties").replaceChildren(...(found ?? []).map((each) => section(target, each)));
  byId("properties").ariaBusy = "false";
  byId("inspect-hint").textContent = found ? "" : "There is no answer until the theme builds.";
  refresh();
}

function refresh(): void {
  for (const each of refreshers) each();
}

async function choose(show: () => void): Promise<void> {
  if (picking) return picking.abort();
  picking = new AbortController();
  show();
  byId("pick").ariaPressed = "true";
  byId("picking").hidden = false;
  const target = await pick(chosen, picking.signal);
  picking = undefined;
  byId("pick").ariaPressed = "false";
  byId("picking").hidden = true;
  show();
  if (!target) return;
  if (target !== chosen) byId("properties").replaceChildren();
  await ask((chosen = target));
}

/** `show` brings up the tab. */
export function startInspect(show: () => void): void {
  byId("pick").onclick = () => void choose(show);
  const update = (): void => {
    refresh();
    if (!chosen?.isConnected || byId("inspect").hidden || state.result?.revision !== state.revision) return;
    if (circumstances() !== askedFor) void ask(chosen);
  };
  onChange(update);
  new ResizeObserver(update).observe(byId("frame"));
}
