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

export const isChanged = (name: string, mode = shownMode()): boolean =>
  Object.hasOwn(state.changes, keyOf(name, mode));
export const compiledValue = (name: string, mode = shownMode()): string | undefined =>
  state.variables.get(name)?.value[mode];
export const valueOf = (name: string, mode = shownMode()): string | undefined =>
  isChanged(name, mode) ? state.changes[keyOf(name, mode)] : compiledValue(name, mode);

export function setVariable(name: string, value: string, mode: Mode, gesture?: string): void {
  const changes = { [keyOf(name, mode)]: value };
  const isPageColor = PAGE_COLORS.includes(name) && !state.variables.get(name)?.isNamesake;
  change(value && isPageColor ? withPartner(changes) : changes, gesture);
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

/** The modes that a change to this variable reaches from `mode`. */
function reachOf(name: string, mode: Mode): Mode[] {
  if (isLightOnly()) return ["light"];
  if (state.darkOnly || keyOf(name, mode) !== name || name.endsWith("-dark")) return ["dark"];
  const isSplit = state.variables.get(name)?.isSplit || `${name}.dark` in state.changes;
  return isSplit ? ["light"] : ["light", "dark"];
}

/** The controls for one variable, and the function that brings them up to date. */
export function variableControls(
  name: string,
  title: string,
  mode = shownMode,
): { picker: HTMLInputElement; text: HTMLInputElement; reach: HTMLElement; refresh(): void } {
  const picker = element("input", { type: "color", ariaLabel: `Pick ${title}`, onchange: endGesture });
  picker.dataset.variable = name;
  let opening: string | undefined;
  // All that a page sees of Escape in the picker is that the colour is again the one that it opened with.
  picker.oninput = () =>
    picker.value === opening ? cancelGesture(name) : setVariable(name, picker.value, mode(), name);
  const text = textBox({}, (typed) => {
    // A value is often copied with more of its line, as in `$primary: #0a6b5b !default; // teal`.
    const value = typed.replace(
      /^(?:\$|--)?[\w-]+\s*:\s*|\s*(?:!default\s*)?(?:[;,]\s*)*(?:\/\/.*|\/\*.*\*\/)?$/g,
      "",
    );
    setVariable(name, !picker.hidden && /^[\da-f]{6}$/i.test(value) ? `#${value}` : value || typed, mode());
  });
  const reach = element("span", { className: "reach", role: "img" });
  function refresh(): void {
    const hex = toHex(valueOf(name, mode())) ?? toHex(compiledValue(name, mode()));
    fill(text, valueOf(name, mode()) ?? "");
    fill(picker, hex ?? "#808080");
    if (!isUnderWay(name)) opening = picker.value;
    picker.hidden = state.variables.has(name) && hex === undefined;
    text.ariaInvalid = String(rejected().some((each) => each.name === keyOf(name, mode())));
    const modes = reachOf(name, mode());
    const label = modes.length > 1 ? "Edits reach both modes" : `Edits reach ${modes[0]} mode only`;
    if (reach.title === label) return;
    reach.title = reach.ariaLabel = label;
    reach.replaceChildren(...modes.map((mode) => icon(mode === "dark" ? "moon" : "sun")));
  }
  return { picker, text, reach, refresh };
}
