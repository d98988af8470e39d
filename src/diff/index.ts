import * as path from "node:path";
import type { CompileOptions } from "../compile/types.js";
import { AUDIT_OPTIONS } from "../inspect/index.js";
import { usageError } from "../support/errors.js";
import { COMPILE_OPTIONS } from "../support/option-table.js";
import { checkOptions, ofType } from "../support/options.js";
import { isTheme } from "../theme/theme.js";
import { jobSide, onSide, themeSide } from "./sides.js";
import type { DiffInput, DiffOptions, DiffReport, Side } from "./types.js";

/** No stylesheet ends like this. */
const IS_PATH = /^[^{\n]*\.(?:s?css|sass|ya?ml|json|tokens)$/i;

/**
 * What a browser can see of the change from one stylesheet or theme to another, and whether it breaks anything.
 *
 * @example
 * const { changed, contrast } = await diff(new Theme("flatly"), new Theme("flatly").set({ primary: "gold" }));
 * for (const { id, mode, ratio } of contrast.broken) console.log(id, mode, ratio);
 */
export async function diff(old: DiffInput, next: DiffInput, options: DiffOptions = {}): Promise<DiffReport> {
  const { suggest, nonText, ...rules } = AUDIT_OPTIONS;
  checkOptions("diff()", options, { ...COMPILE_OPTIONS, ...rules, root: ofType("string") });
  const { level, mode, ignore, darkSelector, content, root = ".", ...compileOptions } = options;
  const from = await onSide("old side", () => sideOf(old, root, compileOptions));
  const to = await onSide("new side", () => sideOf(next, root, compileOptions));
  return (await import("./report.js")).compareSides(from, to, options);
}

async function sideOf(input: DiffInput, root: string, options: CompileOptions): Promise<Side> {
  if (isTheme(input)) return themeSide(input, options);
  if (typeof input !== "string") {
    if (typeof input?.css === "string") return input;
    throw usageError(
      "diff() takes a Theme, a compiled theme, the text of a stylesheet, or the path of a file.",
    );
  }
  if (!IS_PATH.test(input)) return { css: input };
  const { planJob } = await import("../project/jobs.js");
  return jobSide(await planJob({ cwd: path.resolve(root), inputs: [input] }), true, options);
}
