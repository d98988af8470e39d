import * as path from "node:path";
import { planJob, type JobRequest } from "../config/jobs.js";
import type { Warning } from "../errors.js";
import { saveHtml } from "../html/index.js";
import { darkModeSwitch } from "../pages/index.js";
import { showcasePage } from "./showcase.js";
import { build } from "./source.js";

/** Writes the showcase into `dir`, as a site that needs no server. */
export async function saveShowcase(
  request: JobRequest,
  dir: string,
): Promise<{ file: string; warnings: Warning[] }> {
  const built = await build(await planJob(request));
  const page = showcasePage(built, { modeSwitch: darkModeSwitch() });
  const { file, warnings } = await saveHtml(page, path.join(dir, "index.html"));
  return { file, warnings: [...built.compiled.warnings, ...warnings] };
}
