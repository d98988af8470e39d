// The Save button, and the dialog that shows the patch before it is written.
import type { Patch } from "../../preview/messages.js";
import { buttonById, byId, element, plural } from "./elements.js";
import { request } from "./server.js";
import { forget, onChange, state, update } from "./state.js";

const OFFLINE = { error: "The preview is not running. Start it again, and your edits come back." };
const KINDS: Record<string, string> = { "+": "added", "-": "removed", "@": "hunk" };

const dialog = byId<HTMLDialogElement>("saving");
const write = buttonById("write");
let turns = 0;

function say(text: string, isError = false): void {
  byId("save-status").textContent = text;
  byId("save-status").toggleAttribute("data-error", isError);
}

function fileView({ name, patch }: Patch["files"][number]): HTMLElement {
  const lines = patch.slice(patch.search(/^@@/m)).trimEnd().split("\n");
  const rows = lines.map((line) =>
    element(
      "span",
      { className: KINDS[line.charAt(0)] ?? "" },
      `${line.replace(/^@@ -(\d+).*/, "Line $1")}\n`,
    ),
  );
  return element("section", {}, element("h3", {}, name), element("pre", {}, ...rows));
}

async function open(): Promise<void> {
  const turn = ++turns;
  write.disabled = true;
  write.textContent = "Write";
  byId("patch").replaceChildren();
  say("Checking that your files will build to what is on screen.");
  dialog.showModal();
  const answer = await request("patch").catch(() => OFFLINE);
  if (turn !== turns) return;
  if ("error" in answer) return say(answer.error, true);
  const { id, files, unsaved, isPlain, refusal } = answer;
  const left = unsaved.map(({ reason }) => element("li", {}, reason));
  const title = element("h3", {}, "Not saved, and kept in this tab");
  if (left.length > 0)
    byId("patch").append(element("section", { className: "unsaved" }, title, element("ul", {}, ...left)));
  byId("patch").append(...files.map(fileView));
  if (files.length === 0)
    return say(left.length > 0 ? "There is nothing to write." : "Your files have these values already.");
  if (refusal !== undefined) return say(refusal, true);
  const builds = `${isPlain ? "This is plain Sass, and" : "This"} builds to what is on screen`;
  say(left.length > 0 ? `${builds}, less what is not saved.` : `${builds}.`);
  write.textContent = `Write ${plural(files.length, "file")}`;
  write.disabled = false;
  write.onclick = () => save(id, files);
}

async function save(id: string, files: Patch["files"]): Promise<void> {
  write.disabled = true;
  const answer = await request("save", id).catch(() => OFFLINE);
  if ("error" in answer) return say(answer.error, true);
  dialog.close();
  forget(answer.saved);
  update({ savedIn: files.map(({ name }) => name) });
}

export function startSaving(): void {
  byId("save").onclick = open;
  byId("save-cancel").onclick = () => dialog.close();
  onChange(() => (buttonById("save").disabled = Object.keys(state.changes).length === 0));
}
