// What a target of `bootlace upgrade` is given, and what it returns. Every path is absolute.
import type { BootlaceError } from "../support/errors.js";

/** A stylesheet that the project builds. */
export interface Entry {
  readonly input: string;
  readonly loadPaths: readonly string[];
  readonly alias?: Readonly<Record<string, string>>;
  /** The package that its config gives for `bootstrap`. */
  readonly bootstrap?: string;
}

export interface Project {
  readonly root: string;
  /** The files that the project's authors wrote: none that was installed, copied or built. */
  readonly own: readonly string[];
  /** The other files, apart from those of installed packages. */
  readonly foreign: readonly string[];
  /** The own files among the command's paths, or all of them where it names none. Edit only these. */
  readonly chosen: ReadonlySet<string>;
  /** The files and folders that the command names. */
  readonly named: readonly string[];
  readonly entries: readonly Entry[];
  /** A file's text, with `\n` line ends and no byte-order mark. Offsets count in this text. */
  read(file: string): string;
}

/** Replaces `[start, end)` of a file's text. Edits do not overlap. Each `\n` becomes the file's own line end. */
export interface Edit {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Changes {
  readonly edits: readonly Edit[];
  /** Files that do not exist yet. */
  readonly created?: readonly { readonly file: string; readonly text: string }[];
}

/** Something that a person has to do. The message gives the reason and the fix. */
export interface ManualStep {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export interface Upgrade extends Changes {
  readonly manual: readonly ManualStep[];
  /** What was checked, ready to print. The command ends with it. */
  readonly proof: string;
  /** Why the result fails its proof. The patch and the steps are printed, nothing is written, and the exit code is 1. */
  readonly failure?: BootlaceError;
  /** The edits are sound, and are written, but the target is known not to be reached. The exit code is 1. */
  readonly fallsShort?: boolean;
}

export interface TargetOptions {
  /** The version of Bootstrap that the project is written for, if the user says so. */
  readonly from?: string;
  readonly signal?: AbortSignal;
}

/** It changes no file. For a project that it cannot read or build, it throws a `BootlaceError`. */
export type Target = (project: Project, options: TargetOptions) => Promise<Upgrade>;
