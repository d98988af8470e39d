// Builds one side of a comparison.
import * as path from "node:path";
import type { CompileOptions } from "../compile/types.js";
import { finishedCss } from "../inspect/finished.js";
import type { Job } from "../project/jobs.js";
import { BootlaceError } from "../support/errors.js";
import type { Theme } from "../theme/theme.js";
import type { Side } from "./types.js";

/** Does `work`, and names the side in its error. */
export async function onSide<T>(side: string, work: () => Promise<T> | T): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof BootlaceError)) throw cause;
    const { reason, code, line, column, frame, problems } = cause;
    // An error with several problems borrows the first one's place.
    const place = problems.length === 0 && { file: cause.file, line, column, frame };
    throw new BootlaceError(`Cannot build the ${side}: ${reason}`, { code, ...place, problems, cause });
  }
}

export async function themeSide(theme: Theme, options: CompileOptions, dir = theme.root): Promise<Side> {
  const { variablesByMode } = await import("../inspect/variables.js");
  const [{ css, assets, files }, variables] = await Promise.all([
    theme.compile(options),
    variablesByMode(theme, options),
  ]);
  return { css, assets, dir, files, variables, darkSelector: theme.options.darkSelector };
}

/** `isBare` says that no flag or config makes a theme of the input, so that any plain CSS is taken as it is. */
export async function jobSide(job: Job, isBare: boolean, options: CompileOptions = {}): Promise<Side> {
  const css = finishedCss(job.input, isBare);
  if (css !== undefined) return { css, dir: path.dirname(job.input as string), files: job.files };
  const loaded = await job.load();
  const file = job.output ?? job.input;
  const dir = file && path.isAbsolute(file) ? path.dirname(file) : job.root;
  return themeSide(loaded.theme, { ...loaded.options, ...options }, dir);
}
