// Puts a render on the page, with the user's focus and whatever of their input is newer than it.
import {
  controlsByName,
  isButton,
  isSame,
  setState,
  stateOf,
  type Control,
  type ControlGroup,
} from "./controls.js";
import { holdPlace, replaceAround, twinOf } from "./focus.js";
import { awaitOptions, takeDraft } from "./restore.js";
import { forgetEdits, identityOf, isAhead, isEditingIn, noteEdit } from "./typing.js";

/** The state that its render gave each group, by the group's first control. */
const given = new WeakMap<Control, string[]>();

/** The control that had the focus when a new session took it away. Its own output may come in a later message. */
let interrupted: { old: Element; returnTo: (element: HTMLElement) => void } | undefined;

const fieldsIn = (root: ParentNode): Map<string, ControlGroup> =>
  new Map([...controlsByName(root)].filter(([, [first]]) => !isButton(first) && first.type !== "hidden"));

/** The states of the controls in `target` that the user has taken further than `content` has. */
function newerEdits(target: Element, content: DocumentFragment): Map<string, string[]> {
  const [before, edits] = [fieldsIn(target), new Map<string, string[]>()];
  if (!isEditingIn(target)) return edits;
  for (const [name, group] of fieldsIn(content)) {
    const old = before.get(name);
    if (old?.[0].type !== group[0].type) continue;
    const hasFocus = old.some((control) => control === document.activeElement);
    const isUnchanged = isSame(stateOf(group), given.get(old[0]));
    if (hasFocus && isUnchanged && identityOf(old, target) !== identityOf(group, content)) continue;
    if (isAhead(old[0], stateOf(group), { hasFocus, isUnchanged })) edits.set(name, stateOf(old));
  }
  return edits;
}

/** `wasStale` says that `target` shows what an earlier session sent, which may be another record. */
export function replaceContent(target: Element, content: DocumentFragment, wasStale: boolean): void {
  const active = document.activeElement;
  const old = active && active !== target && target.contains(active) ? active : undefined;
  const twin = old && twinOf(old, target, content);
  const returnTo = old && holdPlace(old);
  const names = [...fieldsIn(target).keys()];
  const edits = wasStale ? new Map<string, string[]>() : newerEdits(target, content);
  const rendered = new Map([...fieldsIn(content)].map(([name, group]) => [name, stateOf(group)]));

  if (wasStale && old && returnTo) interrupted = { old, returnTo };
  const isKept = !wasStale && old && twin && replaceAround(old, twin, target, content);
  if (!isKept) target.replaceChildren(content);

  const restored = new Set<string>();
  let successor: Control | undefined;
  for (const [name, group] of controlsByName(target)) {
    const [state, draft] = [rendered.get(name), takeDraft(group)];
    if (draft) restored.add(name);
    // Keys that are meant for one record must not land in the editor of another, so only a draft has a successor.
    successor ??= draft && group[draft.indexOf(interrupted?.old as Control)];
    if (!state) continue;
    const drafted = draft && draft[0] !== group[0] && !isSame(stateOf(draft), given.get(draft[0]));
    const wanted = drafted ? stateOf(draft) : edits.get(name);
    if (wanted || (isKept && group.includes(old as Control))) setState(group, wanted ?? state);
    if (drafted) awaitOptions(group, draft);
    given.set(group[0], state);
  }
  for (const name of names) if (!edits.has(name) && !restored.has(name)) forgetEdits(name);
  // A draft that is restored counts as typed just now, since the session has yet to render it.
  if (successor) noteEdit(successor);
  if (twin && !wasStale) returnTo?.(isKept ? (old as HTMLElement) : twin);
  else if (successor && document.activeElement === document.body) interrupted?.returnTo(successor);
}
