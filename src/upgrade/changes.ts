// From edits to the files that they give: as text, as a patch, and on the disk.
import * as fs from "node:fs";
import * as path from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { floorIndex, lineStarts } from "../sass/syntax/document.js";
import { BootlaceError, displayPath } from "../support/errors.js";
import { fileError, readBytes, writeAtomic } from "../support/files.js";
import { groupsOf } from "../support/groups.js";
import { editedBytes, textOf } from "./saved.js";
import type { Changes, Edit, ManualStep, Project } from "./types.js";

export interface ChangedFile {
  readonly file: string;
  /** Absent for a new file. */
  readonly before?: Buffer;
  readonly after: Buffer;
}

export function changedFiles(project: Project, { edits, created = [] }: Changes): ChangedFile[] {
  const edited = groupsOf(edits, ({ file }) => [file]).map((group) => {
    const { file } = group[0];
    const before = readBytes(file);
    if (textOf(before) !== project.read(file))
      throw new BootlaceError(`${displayPath(file)} changed during the upgrade. Run the command again.`);
    return { file, before, after: editedBytes(before, group) };
  });
  return [
    ...edited.filter(({ before, after }) => !before.equals(after)),
    ...created.map(({ file, text }) => ({ file, after: Buffer.from(text) })),
  ].sort((a, b) => (a.file < b.file ? -1 : 1));
}

/** The new text of each file that changes. */
export function changedTexts(project: Project, changes: Changes): Map<string, string> {
  return new Map(changedFiles(project, changes).map(({ file, after }) => [file, textOf(after)]));
}

/** Gives the line of an offset in a text, counted from 1. */
export function linesOf(text: string): (offset: number) => number {
  const starts = lineStarts(text);
  return (offset) => floorIndex(starts, offset) + 1;
}

const editsIn = ({ edits }: Changes, file: string): Edit[] =>
  edits.filter((edit) => edit.file === file).sort((a, b) => a.start - b.start);

/** Where an offset of the edited text is in the file as it is. One inside an edit is at its start. */
export function offsetBefore(changes: Changes, file: string, offset: number): number {
  let shift = 0;
  for (const { start, end, text } of editsIn(changes, file)) {
    if (offset < start + shift + text.length) return Math.min(offset - shift, start);
    shift += text.length - (end - start);
  }
  return offset - shift;
}

/** The steps with the lines that they have once the edits are made. */
export function movedSteps(project: Project, changes: Changes, steps: readonly ManualStep[]): ManualStep[] {
  const edits = listEdits(project, { edits: changes.edits });
  const breaks = (text: string): number => text.split("\n").length - 1;
  const shifts = edits.flatMap(({ file, line, from, to }) =>
    breaks(to) === breaks(from) ? [] : { file, line, by: breaks(to) - breaks(from) },
  );
  return steps.map((step) => {
    const above = shifts.filter(({ file, line }) => file === step.file && line < step.line);
    return {
      ...step,
      line: Math.max(
        1,
        above.reduce((line, { by }) => line + by, step.line),
      ),
    };
  });
}

/** The edits as `--json` gives them. A new file is one edit from nothing. */
export function listEdits(
  project: Project,
  { edits, created = [] }: Changes,
): { file: string; line: number; from: string; to: string }[] {
  return [
    ...groupsOf(edits, ({ file }) => [file]).flatMap((group) => {
      const before = project.read(group[0].file);
      const lineOf = linesOf(before);
      return group
        .sort((a, b) => a.start - b.start)
        .map(({ file, start, end, text }) => ({
          file,
          line: lineOf(start),
          from: before.slice(start, end),
          to: text,
        }));
    }),
    ...created.map(({ file, text }) => ({ file, line: 1, from: "", to: text })),
  ];
}

/** A unified patch of the files' bytes, with paths from `dir`. */
export function patchOf(files: readonly ChangedFile[], dir: string): Buffer {
  const patches = files.map(({ file, before, after }) => {
    const name = Buffer.from(path.relative(dir, file).replaceAll(path.sep, "/")).toString("latin1");
    // `patch` ends a name at its first space, unless a tab follows it.
    const end = name.includes(" ") ? "" : undefined;
    const [old, fresh] = [before?.toString("latin1") ?? "", after.toString("latin1")];
    return createTwoFilesPatch(before ? `a/${name}` : "/dev/null", `b/${name}`, old, fresh, end, end, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    });
  });
  return Buffer.from(patches.join(""), "latin1");
}

/** Writes every file, or leaves them all as they were. */
export function writeAll(files: readonly ChangedFile[]): void {
  for (const { file, before } of files) {
    try {
      // A rename would replace a read-only file without complaint.
      if (before) fs.accessSync(file, fs.constants.W_OK);
    } catch (cause) {
      throw fileError("write", file, cause);
    }
  }
  const written: ChangedFile[] = [];
  try {
    for (const each of files) {
      writeAtomic(each.file, each.after);
      written.push(each);
    }
  } catch (error) {
    for (const { file, before } of written) {
      if (before) writeAtomic(file, before);
      else fs.rmSync(file);
    }
    throw error;
  }
}
