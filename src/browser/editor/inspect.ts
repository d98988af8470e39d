// The Inspect tab: the variables that decide how the chosen element looks.
import type { Mode } from "../../bootstrap/modes.js";
import type { Picked } from "../../preview/messages.js";
import { byId, element } from "./elements.js";
import { nameOf, pick } from "./picker.js";
import { request } from "./server.js";
import { spotOf } from "./spot.js";
import { isInGesture, onChange, shownMode, state } from "./state.js";
import { keyOf } from "./values.js";
import { variableRow, type Row } from "./variables.js";

const frame = byId<HTMLIFrameElement>("frame");
let chosen: Element | undefined;
let place: { url: string; path: string; name: string } | undefined;
let picking: AbortController | undefined;
let sections = new Map<string, Row & { key: string }>();
let answer: readonly Picked[] = [];
let turns = 0;
let askedFor: string | undefined;

/** The element in the same place of the frame's page, which has loaded again or been drawn anew. */
function findAgain(): Element | undefined {
  const found = place && frame.contentDocument?.querySelector(place.path);
  return found && found.baseURI === place?.url && nameOf(found) === place.name ? found : undefined;
}

function pathOf(target: Element): string {
  const parent = target.parentElement;
  return parent ? `${pathOf(parent)} > :nth-child(${[...parent.children].indexOf(target) + 1})` : ":root";
}

const isOnPage = (target: Element): boolean =>
  target.isConnected && target.ownerDocument === frame.contentDocument;

/** All that the list depends on. An edit can cut a chain, as `$card-cap-bg: red` cuts off `$body-color`. */
const circumstances = (): string =>
  JSON.stringify([shownMode(), state.result?.saved.hash, state.changes, frame.clientWidth]);

function section({ property, variables, rule }: Picked): Row {
  const value = element("span", { className: "hint" });
  const rows = variables.map((name) => variableRow(name, `inspect-${property}`, () => modeOf(name)));
  const source =
    rule &&
    element(
      "p",
      { className: "hint" },
      "From the rule ",
      element("code", {}, rule.selector.slice(0, 120)),
      rule.place ? ` at ${rule.place}` : ", which is not the theme's",
    );
  const heading = element("h2", {}, property, value);
  return {
    node: element("section", { ariaLabel: property }, heading, ...rows.map(({ node }) => node), source),
    refresh() {
      value.title = value.textContent = chosen ? getComputedStyle(chosen).getPropertyValue(property) : "";
      for (const row of rows) row.refresh();
    },
  };
}

/** A rule that reads `$link-color` itself does not follow `$link-color-dark`, so the edit must not go there. */
const modeOf = (name: string): Mode => (keyOf(name) === `${name}-dark` ? "light" : shownMode());

/** A section stays as it is while it has the focus, so that a picker stays open. */
function list(found: readonly Picked[]): void {
  const before = sections;
  answer = found;
  sections = new Map(
    found.map((each) => {
      const [old, key] = [before.get(each.property), JSON.stringify(each)];
      const stays = old && (old.key === key || old.node.contains(document.activeElement));
      return [each.property, stays ? old : { ...section(each), key }];
    }),
  );
  const nodes = [...sections.values()].map(({ node }) => node);
  const parent = byId("properties");
  for (const { node } of before.values()) if (!nodes.includes(node)) node.remove();
  nodes.forEach((node, at) => node.isConnected || parent.insertBefore(node, parent.children[at] ?? null));
  refresh();
}

async function ask(target: Element): Promise<void> {
  const turn = ++turns;
  askedFor = circumstances();
  byId("picked").textContent = nameOf(target);
  if (sections.size === 0) byId("inspect-hint").textContent = "Trying which variables change it";
  byId("properties").ariaBusy = "true";
  const found = await request("element", spotOf(target)).catch(() => undefined);
  if (turn !== turns) return;
  list(found ?? []);
  byId("properties").ariaBusy = "false";
  byId("inspect-hint").textContent = found ? "" : "There is no answer until the theme builds.";
}

function refresh(): void {
  for (const each of sections.values()) each.refresh();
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
  if (target !== chosen) list([]);
  place = { url: target.baseURI, path: pathOf(target), name: nameOf(target) };
  await ask(watched(target));
}

/** Makes it the chosen one. Its values also change when the pointer leaves it, and until a transition ends. */
function watched(target: Element): Element {
  for (const type of ["pointerleave", "transitionend"]) target.addEventListener(type, refresh);
  return (chosen = target);
}

/** `show` brings up the tab. */
export function startInspect(show: () => void): void {
  byId("pick").onclick = () => void choose(show);
  const update = (): void => {
    if (chosen && !isOnPage(chosen) && frame.contentDocument?.readyState === "complete") {
      chosen = findAgain();
      if (chosen) watched(chosen);
      else byId("inspect-hint").textContent = "This element is no longer on the page.";
    }
    refresh();
    if (!chosen || !isOnPage(chosen) || byId("inspect").hidden || isInGesture()) return;
    if (state.result?.revision === state.revision && circumstances() !== askedFor) void ask(chosen);
  };
  onChange(update);
  frame.addEventListener("load", update);
  byId("properties").addEventListener("change", update);
  byId("properties").addEventListener("focusout", () => setTimeout(() => list(answer)));
  new ResizeObserver(update).observe(frame);
}
