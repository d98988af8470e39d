import type { Warning } from "../../support/errors.js";
import type { Command } from "./shell.js";

/** One stylesheet that the project builds. All paths are absolute. */
export interface SassBuild {
  readonly input: string;
  readonly output?: string;
  readonly loadPaths: readonly string[];
  readonly minify?: boolean;
  readonly sourceMap?: boolean;
  readonly rtl?: boolean;
  /** The `sass` command that builds it, if one does. */
  readonly command?: Command;
}

/** Hears of something that the config does not carry over. */
export type AddNote = (note: Warning) => void;
