// An output may depend on a control inside it. Its render then comes late, and must not undo the user's edit.
import { controlsByName, isChoice, isSame, stateOf, type Control, type ControlGroup } from "./controls.js";

const MAX_UNANSWERED = 200;

/** The states that the user has given each input, and that no render has shown yet. */
const unanswered = new Map<string, string[][]>();
/** The name of the input that the user changed last, unless the session has been told something else since. */
let editing: string | undefined;

export function noteEdit(control: Control): void {
  const group = controlsByName().get(control.name);
  if (!group) return;
  editing = control.name;
  unanswered.set(editing, [...(unanswered.get(editing) ?? []), stateOf(group)].slice(-MAX_UNANSWERED));
}

/** The next render may answer something other than the edit, such as a chat's "send", and clear the control. */
export function endEditing(): void {
  editing = undefined;
}

/** After a click, a render is the app's way to reset a form or to show another record. */
export function forgetEdits(name?: string): void {
  if (name === undefined) unanswered.clear();
  else unanswered.delete(name);
}

export const isEditingIn = (root: Element | null): boolean =>
  root !== null && editing !== undefined && unanswered.has(editing) && controlsByName(root).has(editing);

/** An app may trim or format the text that it renders back. */
const gist = (state: string[]): string[] =>
  state.map((text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""));

/** What tells a control from one of the same name for another record or question. */
export function identityOf(group: ControlGroup, root: Node): string {
  const [first] = group;
  // Other data may count the results, or be a script's or a browser extension's.
  const keys = Object.entries(first.dataset).filter(([name]) => /^(id|key)$|(Id|Key)$/.test(name));
  if (!isChoice(first)) return JSON.stringify([first.type, keys]);
  const marks = [first.type, { ...first.dataset }];
  // A tick may bring the next question, which must not come answered. Results follow their filter.
  const before = new Range();
  before.setStart(root, 0);
  before.setEndBefore(first);
  const choices = first instanceof HTMLSelectElement ? [...first.options] : group;
  const labels = group.map((each) => (each.closest("label") ?? each.labels?.[0])?.textContent);
  return JSON.stringify([...marks, String(before), labels, choices.map(({ value }) => value)]);
}

export interface Comparison {
  hasFocus: boolean;
  /** Whether the render gives the control just what the last one gave it. */
  isUnchanged: boolean;
}

/** Whether what the user has entered is newer than the `rendered` state of this control. */
export function isAhead(
  control: Control,
  rendered: string[],
  { hasFocus, isUnchanged }: Comparison,
): boolean {
  const states = unanswered.get(control.name);
  if (!states) return false;
  if (isUnchanged && hasFocus) return true;
  const exact = states.findIndex((state) => isSame(state, rendered));
  const isLoose = exact === -1 && hasFocus && !isChoice(control);
  const echoed = isLoose ? states.findIndex((state) => isSame(gist(state), gist(rendered))) : exact;
  // A control that the user has left, and that comes back empty, is being reset.
  if (echoed === -1 || (!hasFocus && (isUnchanged || !rendered.some(Boolean)))) return false;
  states.splice(0, isLoose ? echoed : echoed + 1);
  return true;
}
