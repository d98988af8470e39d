// Errors in an overlay above the page, and notices at the top of the panel.
import { byId, element } from "./elements.js";
import { onMessage } from "./server.js";
import { onChange, rejected, state, undo, update, withdraw } from "./state.js";

interface Problem {
  readonly title: string;
  readonly message: string;
  readonly hint?: string;
  /** Takes back the change that caused it. */
  readonly undo?: () => void;
}

function problems(): Problem[] {
  const { exported, result, revision, past } = state;
  const title = "That edit does not work";
  const found: Problem[] = rejected().map((change) => ({
    title,
    message: change.message,
    hint: "It is left out. Your other edits apply.",
    undo: () => withdraw(change),
  }));
  const { from, message = "" } = result?.error ?? {};
  if (from === "files")
    found.push({ title: "The theme does not build", message, hint: "Save a fix, and the page updates." });
  if (from === "changes" && result?.revision === revision) {
    found.push({
      title,
      message,
      hint: "The page keeps its last good style.",
      undo: past.length > 0 ? undo : undefined,
    });
  }
  if (exported?.error !== undefined) found.push({ title: "The export failed", message: exported.error });
  return found;
}

const isDismissed = ({ message }: Problem): boolean => state.dismissed.includes(message);

export function dismiss(): void {
  if (byId("overlay").hidden) return;
  if (state.exported?.error !== undefined) update({ exported: undefined });
  update({ dismissed: problems().map(({ message }) => message) });
}

function notice(kind: string, text: string, onclick?: () => void): HTMLElement {
  const button = onclick && element("button", { type: "button", onclick }, "Undo the edit");
  return element("li", { className: kind }, text, button);
}

function render(): void {
  const all = problems();
  const open = all.findLast((problem) => !isDismissed(problem));
  byId("overlay").hidden = !open;
  if (open && byId("problem").textContent !== open.message) byId("problem").textContent = open.message;
  byId("problem-title").textContent = open?.title ?? "";
  byId("problem-hint").textContent = open?.hint ?? "";
  byId("problem-undo").hidden = !open?.undo;
  byId("problem-undo").onclick = open?.undo ?? null;

  const notices = [
    ...(state.appNotes ?? []).map((note) => notice("warning", note)),
    ...all.filter(isDismissed).map(({ message, undo }) => notice("error", message, undo)),
    ...(state.exported?.notes ?? []).map((note) => notice("warning", `About the export: ${note}`)),
    ...(state.result?.warnings ?? []).map((warning) => notice("warning", warning)),
  ];
  const list = byId("notices");
  if (list.textContent !== notices.map(({ textContent }) => textContent).join(""))
    list.replaceChildren(...notices);
}

export function startProblems(): void {
  onMessage("result", (result) => {
    const messages = [result.error, ...result.rejected].map((each) => each?.message);
    update({
      result,
      exported: undefined,
      dismissed: state.dismissed.filter((each) => messages.includes(each)),
    });
  });
  byId("dismiss").onclick = dismiss;
  onChange(render);
}
