import type { Edit } from "../types.js";

/** What the parts of an upgrade have found so far. Offsets count in the files as they are. */
export class Draft {
  readonly notes: { readonly file: string; readonly offset: number; readonly message: string }[] = [];
  /** The files with an edit that would be wrong if it were made twice. */
  readonly once = new Set<string>();
  readonly #edits = new Map<string, Edit[]>();

  get edits(): Edit[] {
    return [...this.#edits.values()].flat();
  }

  /** Of two edits at one place, as in a partial of two entries, the first stands. */
  edit(file: string, start: number, end: number, text: string): void {
    const edits = this.#edits.get(file) ?? [];
    const overlaps = (other: Edit): boolean =>
      (other.start < end && start < other.end) || (other.start === start && other.end === end);
    if (!edits.some(overlaps)) edits.push({ file, start, end, text });
    this.#edits.set(file, edits);
  }

  rename(file: string, { name, offset }: { name: string; offset: number }, text: string): void {
    if (text !== name) this.edit(file, offset, offset + name.length, text);
  }

  /** Leaves something to a person. */
  list(file: string, offset: number, message: string): void {
    this.notes.push({ file, offset, message });
  }
}
