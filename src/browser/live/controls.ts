// Reads and changes form controls.
import type { InputMessage } from "../../live/messages.js";
import { all } from "../dom.js";

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement | HTMLButtonElement;

/** The controls of one name, which are one input. */
export type ControlGroup = [Control, ...Control[]];

export const isButton = ({ type }: Control): boolean => type === "button" || type === "submit";

export const isCheckable = (control: Control): control is HTMLInputElement & { type: "checkbox" | "radio" } =>
  control.type === "checkbox" || control.type === "radio";

export function controlsByName(root: ParentNode = document): Map<string, ControlGroup> {
  const groups = new Map<string, ControlGroup>();
  for (const control of all<Control>(":is(input, select, textarea, button)[name]", root)) {
    if (!control.name || control.type === "file") continue;
    const group = groups.get(control.name);
    // Forms pair a hidden field with a control, to post something when that is empty. The control is the input.
    if (!group || (group[0].type === "hidden" && control.type !== "hidden" && !isButton(control)))
      groups.set(control.name, [control]);
    else if (control.type !== "hidden" || group[0].type === "hidden") group.push(control);
  }
  return groups;
}

/** The values that a select, or a group of checkboxes or radio buttons, has picked. */
export function picked(group: ControlGroup): string[] {
  const [first] = group;
  const chosen =
    first instanceof HTMLSelectElement
      ? [...first.selectedOptions]
      : group.filter((control) => isCheckable(control) && control.checked);
  return chosen.map(({ value }) => value);
}

export function valueOf(group: ControlGroup): unknown {
  const [first] = group;
  if (first.type === "radio") return picked(group)[0] ?? null;
  if (first.type === "checkbox" && group.length === 1 && !first.closest("[data-bootlace-list]"))
    return picked(group).length > 0;
  if (first.type === "checkbox" || first.type === "select-multiple") return picked(group);
  if (first.type === "number" || first.type === "range") return first.value ? Number(first.value) : null;
  return first.value;
}

/** Picks those of `values` that the group offers. One that takes a single value stays as it is without any. */
export function pick(group: ControlGroup, values: readonly string[]): void {
  const [first] = group;
  const choices = first instanceof HTMLSelectElement ? [...first.options] : group.filter(isCheckable);
  const takesOne = first.type === "radio" || first.type === "select-one";
  for (const choice of choices) {
    const isWanted = values.includes(choice.value);
    if (takesOne && !isWanted) continue;
    if (choice instanceof HTMLOptionElement) choice.selected = isWanted;
    else choice.checked = isWanted;
  }
}

export const isChoice = (control: Control): boolean =>
  isCheckable(control) || control instanceof HTMLSelectElement;

/** What a group has picked, or else the text of each of its controls. */
export const stateOf = (group: ControlGroup): string[] =>
  isChoice(group[0]) ? picked(group) : group.map(({ value }) => value);

export const isSame = (a: readonly string[], b: readonly string[] | undefined): boolean =>
  a.length === b?.length && a.every((each, index) => each === b[index]);

/** Leaves alone a control that has its value already, and with it the caret and a half-typed number. */
export function setState(group: ControlGroup, state: readonly string[]): void {
  if (group[0] instanceof HTMLSelectElement) return pick(group, state);
  group.forEach((control, index) => {
    const value = state[index] ?? control.value;
    if (isCheckable(control)) control.checked = state.includes(control.value);
    else if (control.value !== value) control.value = value;
  });
}

export function updateControls(group: ControlGroup, { value, disabled, options }: InputMessage): void {
  for (const control of group) {
    if (disabled !== undefined) control.disabled = disabled;
    if (options && control instanceof HTMLSelectElement) {
      const before = picked([control]);
      control.replaceChildren(
        ...options.map((each) =>
          typeof each === "object" ? new Option(each.label, each.value) : new Option(each, each),
        ),
      );
      pick([control], before);
    }
    if (value === undefined) continue;
    const wanted = [value].flat().map(String);
    const isSwitch = control.type === "checkbox" && group.length === 1 && typeof value === "boolean";
    if (isCheckable(control)) control.checked = isSwitch ? value : wanted.includes(control.value);
    else if (control.type === "select-multiple") pick([control], wanted);
    else control.value = String(value ?? "");
  }
}
