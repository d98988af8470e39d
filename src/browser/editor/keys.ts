import { around } from "../dom.js";
import { dismiss } from "./problems.js";
import { redo, undo } from "./state.js";

const TEXT_FIELDS = `textarea, [contenteditable]:not([contenteditable=false]),
  input:not([type=checkbox], [type=radio], [type=range], [type=color], [type=file], [type=button], [type=submit])`;

/** The editor's shortcuts. The page in the frame gets keys of its own, so it needs them too. */
export function listenForKeys(page: Document): void {
  // Text that is being typed has the browser's own undo.
  const typing = page === document ? "[data-typing], [type=search]" : TEXT_FIELDS;
  page.addEventListener("keydown", (event) => {
    if (event.key === "Escape") dismiss();
    const isUndoKey = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
    if (!isUndoKey || event.defaultPrevented || around(event, `${typing}, #saving`)) return;
    event.preventDefault();
    (event.shiftKey ? redo : undo)();
  });
}
