// Builds one side of a comparison.
import * as path from "node:path";
import { looksLikeBootstrap } from "../check/banners.js";
import type { CompileOptions } from "../compile/types.js";
import type { Job } from "../project/jobs.js";
import { BootlaceError } from "../support/errors.js";
import { readBytes } from "../support/files.js";
import type { Theme } from "../theme/theme.js";
import { decodeCss } from "./assets.js";
import type { Side } from "./types.js";

const MAX_BYTES = 16 * 1024 * 1024;
const MARKER = /\/\*\s*-+\s*scss\s*:/i;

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
  const { scope, content, safelist, ...rest } = options;
  const whole =
    scope || content
      ? { css: (await theme.compile({ ...rest, onWarning() {} })).css, content, safelist, root: theme.root }
      : undefined;
  return { css, assets, dir, files, variables, whole, darkSelector: theme.options.darkSelector };
}

/**
 * A file of CSS is finished, unless it has markers or a config builds it. Without `isBare`, flags make a theme
 * of the input, and so only a whole Bootstrap is.
 */
export async function jobSide(job: Job, isBare: boolean, options: CompileOptions = {}): Promise<Side> {
  const { input = "", files } = job;
  const css =
    /\.css$/i.test(input) && files[0] === input ? decodeCss(readBytes(input, MAX_BYTES)) : undefined;
  if (css !== undefined && !MARKER.test(css) && (isBare || looksLikeBootstrap("", css)))
    return { css, dir: path.dirname(input), files };
  const loaded = await job.load();
  const file = job.output ?? job.input;
  const dir = file && path.isAbsolute(file) ? path.dirname(file) : job.root;
  return themeSide(loaded.theme, { ...loaded.options, ...options }, dir);
}
