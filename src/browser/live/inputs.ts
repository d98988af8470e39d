// Which of the page's inputs the session has yet to hear.
import { controlsByName, isButton, valueOf } from "./controls.js";
import { isWithheld } from "./renders.js";

/** Inputs that have no control. */
export const ownInputs = new Map<string, unknown>();
/** The clicks that have yet to go out. The session does the counting. */
export const clicks = new Map<string, number>();
/** The JSON of each value that the session has. */
export const sent = new Map<string, string>();

/** Stands in `sent` for a button that the session knows of. It is the JSON of no value. */
const BUTTON = "button";

export const bytesOf = (text: string): number => new Blob([text]).size;

export interface PendingInputs {
  values: Record<string, unknown>;
  clicks: Record<string, number>;
  /** The sizes of the values that no message has room for, by name. */
  oversize: Map<string, number>;
}

/** As many changed inputs as fit in `room` bytes. They count as sent, and the others wait for the next call. */
export function takeChanges(room: number): PendingInputs {
  const values = new Map<string, unknown>();
  // A click counts even if its button has gone since.
  const buttons = new Map(clicks);
  for (const [name, group] of controlsByName()) {
    if (isWithheld(group[0])) continue;
    if (!isButton(group[0])) values.set(name, valueOf(group));
    else if (sent.get(name) !== BUTTON) buttons.set(name, clicks.get(name) ?? 0);
  }
  const oversize = new Map<string, number>();
  let left = room;
  const take = (name: string, json: string, mark = json): boolean => {
    const bytes = bytesOf(`${JSON.stringify(name)}:${json},`);
    if (bytes > room) oversize.set(name, bytes);
    if (bytes > left) return false;
    left -= bytes;
    sent.set(name, mark);
    return true;
  };
  const takenValues = [...new Map([...values, ...ownInputs])].filter(([name, value]) => {
    const json = JSON.stringify(value);
    return sent.get(name) !== json && take(name, json);
  });
  // A button that shares its name with another input gives way to it.
  for (const name of [...values.keys(), ...ownInputs.keys()]) if (buttons.delete(name)) clicks.delete(name);
  const takenClicks = [...buttons].filter(([name, count]) => take(name, String(count), BUTTON));
  for (const [name] of takenClicks) clicks.delete(name);
  return { values: Object.fromEntries(takenValues), clicks: Object.fromEntries(takenClicks), oversize };
}
