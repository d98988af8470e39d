// A variable as the controls see it: in the colour mode on screen.
import type { Mode } from "../../bootstrap/modes.js";
import type { Changes } from "../../preview/messages.js";
import { element, fill, icon, textBox, toHex } from "./elements.js";
import {
  cancelGesture,
  change,
  endGesture,
  isLightOnly,
  isUnderWay,
  rejected,
  shownMode,
  state,
} from "./state.js";

const PAGE_COLORS = ["background", "foreground"];

/** The name of the change that sets a variable in this mode. */
export function keyOf(name: string, mode: Mode = shownMode()): string {
  return mode === "dark" ? (state.variables.get(name)?.darkName ?? name) : name;
}

export const isChanged = (name: string): boolean => Object.hasOwn(state.changes, keyOf(name));
export const compiledValue = (name: string): string | undefined =>
  state.variables.get(name)?.value[shownMode()];
export const valueOf = (name: string): string | undefined =>
  isChanged(name) ? state.changes[keyOf(name)] : compiledValue(name);

export function setVariable(name: string, value: string, gesture?: string): void {
  const changes = { [keyOf(name)]: value };
  change(value && PAGE_COLORS.includes(name) ? withPartner(changes) : changes, gesture);
}

/** Once one of the page's colours has a dark value, the light value of the other would reach dark mode. */
function withPartner(changes: Changes): Changes {
  const next = { ...state.changes, ...changes };
  const colors = PAGE_COLORS.flatMap((name) => state.variables.get(name) ?? []);
  const withDark = colors.filter(
    ({ name, darkName, hasDark }) => darkName !== name && (hasDark || darkName in next),
  );
  const other = colors.find((color) => !withDark.includes(color));
  if (withDark.length === 0 || !other || !(other.setBy === "user" || other.name in next)) return changes;
  return { ...changes, [other.darkName]: other.value.dark };
}

/** The modes that a change to this variable reaches from the mode on screen. */
function reachOf(name: string): Mode[] {
  if (isLightOnly()) return ["light"];
  if (state.darkOnly || keyOf(name) !== name || name.endsWith("-dark")) return ["dark"];
  const isSplit = state.variables.get(name)?.isSplit || `${name}.dark` in state.changes;
  return isSplit ? ["light"] : ["light", "dark"];
}

/** The controls for one variable, and the function that brings them up to date. */
export function variableControls(
  name: string,
  title: string,
): { picker: HTMLInputElement; text: HTMLInputElement; reach: HTMLElement; refresh(): void } {
  const picker = element("input", { type: "color", ariaLabel: `Pick ${title}`, onchange: endGesture });
  picker.dataset.variable = name;
  let opening: string | undefined;
  // All that a page sees of Escape in the picker is that the colour is again the one that it opened with.
  picker.oninput = () =>
    picker.value === opening ? cancelGesture(name) : setVariable(name, picker.value, name);
  const text = textBox({}, (typed) => {
    // A value is often copied with more of its line, as in `$primary: #0a6b5b !default; // teal`.
    const value = typed.replace(
      /^(?:\$|--)?[\w-]+\s*:\s*|\s*(?:!default\s*)?(?:[;,]\s*)*(?:\/\/.*|\/\*.*\*\/)?$/g,
      "",
    );
    setVariable(name, !picker.hidden && /^[\da-f]{6}$/i.test(value) ? `#${value}` : value || typed);
  });
  const reach = element("span", { className: "reach", role: "img" });
  function refresh(): void {
    const hex = toHex(valueOf(name)) ?? toHex(compiledValue(name));
    fill(text, valueOf(name) ?? "");
    fill(picker, hex ?? "#808080");
    if (!isUnderWay(name)) opening = picker.value;
    picker.hidden = state.variables.has(name) && hex === undefined;
    text.ariaInvalid = String(rejected().some((each) => each.name === keyOf(name)));
    const modes = reachOf(name);
    const label = modes.length > 1 ? "Edits reach both modes" : `Edits reach ${modes[0]} mode only`;
    if (reach.title === label) return;
    reach.title = reach.ariaLabel = label;
    reach.replaceChildren(...modes.map((mode) => icon(mode === "dark" ? "moon" : "sun")));
  }
  return { picker, text, reach, refresh };
}
