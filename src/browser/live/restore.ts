// A new session renders its outputs afresh. Where one comes back as it was, what the user entered stays.
import {
  controlsByName,
  isSame,
  pick,
  picked,
  stateOf,
  type Control,
  type ControlGroup,
} from "./controls.js";
import { contextOf, outputsAround } from "./renders.js";

interface Draft {
  /** Until these are replaced, the user may go on typing in them. */
  group: ControlGroup;
  outputs: string[];
  context: string[];
}

const drafts = new Map<string, Draft>();
/** The outputs that this session has rendered. */
const rendered = new Set<string>();
/** What was picked in a select whose options come in a message of their own. */
const awaited = new WeakMap<Control, string[]>();

export function rememberControls(): void {
  drafts.clear();
  rendered.clear();
  for (const [name, group] of controlsByName()) {
    const context = contextOf(group[0]);
    if (context?.length) drafts.set(name, { group, context, outputs: outputsAround(group[0]) });
  }
}

/** Only an output's first render stands for what was on the page. A later one shows something else. */
export function countRender(id: string): void {
  if (rendered.has(id)) forgetDrafts((outputs) => outputs.includes(id));
  else if (drafts.size > 0) rendered.add(id);
}

export function forgetDrafts(test: (outputs: string[]) => boolean = () => true): void {
  for (const [name, { outputs }] of drafts) if (test(outputs)) drafts.delete(name);
}

export function forgetDraft([first]: ControlGroup): void {
  drafts.delete(first.name);
  awaited.delete(first);
}

/** The controls from before the reconnect that `group` stands for. It takes their place as the draft. */
export function takeDraft(group: ControlGroup): ControlGroup | undefined {
  const [first] = group;
  const draft = drafts.get(first.name);
  if (!draft || !isSame(draft.outputs, outputsAround(first)) || !isSame(draft.context, contextOf(first)))
    return undefined;
  // An output around this one may have its own first render yet to come.
  drafts.set(first.name, { ...draft, group });
  return draft.group;
}

/** Keeps for later the picks of `old` that a select does not offer yet. */
export function awaitOptions(group: ControlGroup, old: ControlGroup): void {
  const wanted = awaited.get(old[0]) ?? picked(old);
  if (group[0] instanceof HTMLSelectElement && !isSame(wanted, stateOf(group))) awaited.set(group[0], wanted);
}

export function pickAwaited(group: ControlGroup): void {
  const wanted = awaited.get(group[0]);
  if (wanted) pick(group, wanted);
  awaited.delete(group[0]);
}

/** The user has changed this control. Unless that only adds to a draft, the next render may be its answer. */
export function moveOnFrom(control: Control): void {
  awaited.delete(control);
  if (!drafts.get(control.name)?.group.includes(control)) drafts.clear();
}
