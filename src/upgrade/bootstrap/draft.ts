import { groupsOf } from "../../support/groups.js";
import type { Edit } from "../types.js";

/** What the parts of an upgrade have found so far. Offsets count in the files as they are. */
export class UpgradeDraft {
  readonly notes: { readonly file: string; readonly offset: number; readonly message: string }[] = [];
  /** The files with an edit that would be wrong if it were made twice. */
  readonly once = new Set<string>();
  readonly #edits = new Map<string, Edit>();

  /** An edit inside another is left out. */
  get edits(): Edit[] {
    return groupsOf(this.#edits.values(), ({ file }) => [file]).flatMap((edits) => {
      let end = 0;
      return edits
        .sort((a, b) => a.start - b.start || a.end - b.end)
        .filter((edit) => edit.start >= end && (end = edit.end) >= 0);
    });
  }

  /** Of two edits at one place, as in a partial of two entries, the first stands. */
  edit(file: string, start: number, end: number, text: string): void {
    const key = `${file} ${start} ${end}`;
    if (!this.#edits.has(key) && (start < end || text)) this.#edits.set(key, { file, start, end, text });
  }

  rename(file: string, { name, offset }: { name: string; offset: number }, text: string): void {
    if (text !== name) this.edit(file, offset, offset + name.length, text);
  }

  /** Leaves something to a person. */
  list(file: string, offset: number, message: string): void {
    this.notes.push({ file, offset, message });
  }
}
