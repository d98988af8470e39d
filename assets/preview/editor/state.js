// The tab holds its edits, so they outlive a reload and a restart of the server.
const STORAGE_KEY = "bootlace-preview";
const HISTORY_LENGTH = 200;
const NO_EDITS = { variables: {} };

const listeners = [];
let openGesture;

export const state = {
  /** What undo covers: `{ preset?, variables }`. */
  edits: NO_EDITS,
  past: [],
  future: [],
  mode: "light",
  rtl: undefined,
  ...recall(),
  /** Counts what was sent, so that the server can say which edits a result is for. */
  revision: 0,
  connected: false,
  /** The rest is from the server; src/preview/tab.ts describes it. */
  result: undefined,
  darkOnly: false,
  shownRtl: false,
  variables: new Map(),
  contrast: undefined,
};

// Storage throws where it is turned off or full. The edits then last as long as the page.
function recall() {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY));
  } catch {
    return undefined;
  }
}

function remember() {
  const { edits, past, future, mode, rtl } = state;
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ edits, past, future, mode, rtl }));
  } catch {
    // See recall().
  }
}

export const onChange = (listener) => listeners.push(listener);

export function update(changes) {
  Object.assign(state, changes);
  if ("edits" in changes || "rtl" in changes) {
    window.bootlace.setInput("edits", { ...state.edits, rtl: state.rtl, revision: ++state.revision });
  }
  if ("edits" in changes || "rtl" in changes || "mode" in changes) remember();
  for (const listener of listeners) listener();
}

/** Edits with the same `gesture`, such as those of one drag, are one step of undo until `endGesture`. */
function commit(edits, gesture) {
  if (JSON.stringify(edits) === JSON.stringify(state.edits)) return update({});
  const continues = gesture !== undefined && gesture === openGesture;
  openGesture = gesture;
  const past = continues ? state.past : [...state.past, state.edits].slice(-HISTORY_LENGTH);
  update({ edits, past, future: [] });
}

export const endGesture = () => void (openGesture = undefined);

/** An empty value gives the variable back to the theme. */
export function setVariables(changes, gesture) {
  const entries = Object.entries({ ...state.edits.variables, ...changes }).filter(([, value]) => value);
  commit({ ...state.edits, variables: Object.fromEntries(entries) }, gesture);
}

export const setPreset = (preset) => commit({ ...state.edits, preset });
export const reset = () => commit(NO_EDITS);

function travel(from, to) {
  if (state[from].length === 0) return;
  endGesture();
  update({ edits: state[from].at(-1), [from]: state[from].slice(0, -1), [to]: [...state[to], state.edits] });
}

export const undo = () => travel("past", "future");
export const redo = () => travel("future", "past");

export const shownMode = () => (state.darkOnly ? "dark" : state.mode);
export const isEdited = (name) => Object.hasOwn(state.edits.variables, name);
export const compiledValue = (name) => state.variables.get(name)?.value;
export const valueOf = (name) => (isEdited(name) ? state.edits.variables[name] : compiledValue(name));
/** A colour that the theme gives for each mode has a second variable, `NAME.dark`. */
export const inShownMode = (name) =>
  shownMode() === "dark" && state.variables.has(`${name}.dark`) ? `${name}.dark` : name;
