// The tab holds its changes, so they outlive a reload and a restart of the server.
import type { Mode } from "../../bootstrap/modes.js";
import type { Changes, Contrast, Rejected, Result, Settings, Variable } from "../../preview/messages.js";
import { byId } from "./elements.js";
import { send } from "./server.js";

export const { project }: Settings = JSON.parse(byId("settings").dataset.json ?? "");

const STORAGE_KEY = `bootlace-editor-${project}`;
const HISTORY_LENGTH = 200;

/** What outlives a reload. `mode` and `rtl` are unset until their buttons are pressed. */
interface Remembered {
  changes: Changes;
  past: Changes[];
  future: Changes[];
  mode?: Mode;
  rtl?: boolean;
}

interface State extends Remembered {
  revision: number;
  connected: boolean;
  /** The mode and the direction that the page in the frame gives itself. */
  pageMode?: string;
  pageRtl?: boolean;
  /** Why the proxied app in the frame may not look as it will once the theme is built. */
  appNotes?: readonly string[];
  /** Of the stylesheet on screen. */
  darkOnly: boolean;
  shownRtl: boolean;
  result?: Result;
  variables: ReadonlyMap<string, Variable>;
  contrast?: Contrast;
  /** How the last export went, until the next result makes that out of date. */
  exported?: { error?: string; notes?: readonly string[] };
  /** The files that the last save wrote, until the next edit. */
  savedIn?: readonly string[];
  /** The messages of the errors that were closed, and still hold. */
  dismissed: readonly string[];
}

const listeners: (() => void)[] = [];
/** The gesture that is under way, and what it found. */
let open: { gesture: string; before: Remembered } | undefined;

export const state: Readonly<State> = {
  changes: {},
  past: [],
  future: [],
  ...recall(),
  revision: 0,
  connected: false,
  darkOnly: false,
  shownRtl: false,
  variables: new Map(),
  dismissed: [],
};

// Storage throws where it is turned off or full. The changes then last as long as the page.
function recall(): Partial<Remembered> {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
  } catch {
    return {};
  }
}

function remember({ changes, past, future, mode, rtl }: Remembered): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ changes, past, future, mode, rtl }));
  } catch {
    // See recall().
  }
}

export const onChange = (listener: () => void): void => void listeners.push(listener);

export function update(next: Partial<State>): void {
  const rtl = state.rtl ?? state.pageRtl;
  Object.assign(state, next);
  if ("changes" in next || rtl !== (state.rtl ?? state.pageRtl)) {
    const { revision } = Object.assign(state, { revision: state.revision + 1 });
    send({ changes: state.changes, rtl: state.rtl ?? state.pageRtl, revision });
  }
  if ("changes" in next || "rtl" in next || "mode" in next) remember(state);
  const focused = document.activeElement;
  for (const listener of listeners) listener();
  // A button that has done its work often goes, which would send the keyboard back to the top of the page.
  if (focused?.matches(":disabled") || focused?.checkVisibility() === false)
    document.querySelector<HTMLElement>("[role=tab][aria-selected=true]")?.focus();
}

const isSame = (one: Changes, other: Changes | undefined): boolean =>
  JSON.stringify(one) === JSON.stringify(other);

/** An empty value gives its variable or option back to the theme. */
function merged(changes: Changes, more: Changes): Changes {
  return Object.fromEntries(Object.entries({ ...changes, ...more }).filter(([, value]) => value));
}

/** Changes with the same `gesture`, such as those of one drag, are one step of undo until `endGesture`. */
function commit(changes: Changes, gesture?: string): void {
  if (isSame(changes, state.changes)) return update({});
  const continues = gesture !== undefined && isUnderWay(gesture);
  const before = { changes: state.changes, past: state.past, future: state.future };
  if (!continues) open = gesture === undefined ? undefined : { gesture, before };
  const past = continues ? state.past : [...state.past, state.changes].slice(-HISTORY_LENGTH);
  update({ changes, past, future: [], savedIn: undefined });
}

export const isUnderWay = (gesture: string): boolean => open?.gesture === gesture;
export const isInGesture = (): boolean => open !== undefined;
export const endGesture = (): void => (open = undefined);
export const change = (more: Changes, gesture?: string): void => commit(merged(state.changes, more), gesture);
export const reset = (): void => commit({});

/** Ends a gesture as if it had never begun. */
export function cancelGesture(gesture: string): void {
  const before = isUnderWay(gesture) ? open?.before : undefined;
  endGesture();
  update(before ?? {});
}

/** Drops the changes that the files now hold. Undo cannot take those back, so its steps go too. */
export function forget(saved: Changes): void {
  const left = Object.entries(state.changes).filter(([name, value]) => saved[name] !== value);
  update({ changes: Object.fromEntries(left), past: [], future: [] });
}

/** Takes back one change as if it had never been made, and leaves those that came after it. */
export function withdraw({ name, value, kept = "" }: Rejected): void {
  const without = (step: Changes): Changes => (step[name] === value ? merged(step, { [name]: kept }) : step);
  const past = [...state.past, state.changes]
    .map(without)
    .filter((step, at, steps) => !isSame(step, steps[at + 1]));
  update({ changes: past.pop(), past, future: state.future.map(without) });
}

function travel(from: "past" | "future", to: "past" | "future"): void {
  const changes = state[from].at(-1);
  if (!changes) return;
  endGesture();
  update({ changes, [from]: state[from].slice(0, -1), [to]: [...state[to], state.changes] });
}

export const undo = (): void => travel("past", "future");
export const redo = (): void => travel("future", "past");

/** Whether the stylesheet on screen is known to have no dark mode. */
export function isLightOnly(): boolean {
  const pairs = state.contrast?.pairs ?? [];
  return !state.darkOnly && pairs.length > 0 && pairs.every(({ mode }) => mode === "light");
}

/** The value for the page's mode attribute. A page may have a mode besides Bootstrap's two. */
export function modeAttribute(): string {
  if (state.mode === undefined && state.pageMode !== undefined) return state.pageMode;
  return state.darkOnly ? "dark" : isLightOnly() ? "light" : (state.mode ?? "light");
}

/** The direction of the page. After a press of the button, it waits for its stylesheet. */
export function isRtl(): boolean {
  return (state.rtl === undefined ? (state.pageRtl ?? state.result?.saved.rtl) : undefined) ?? state.shownRtl;
}

export const shownMode = (): Mode => (modeAttribute() === "dark" ? "dark" : "light");

/** The changes that the server has left out, and that the tab still holds. */
export const rejected = (): Rejected[] =>
  state.result?.rejected.filter(({ name, value }) => state.changes[name] === value) ?? [];
