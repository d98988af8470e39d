import { BOOTSTRAP_TARGETS } from "./default-browsers.js";
import { eightBitEdits } from "./eight-bit.js";
import { frame, unframe } from "./framing.js";
import { runLightning } from "./lightning.js";
import { edit, type Sheet } from "./sheet.js";
import { readMarks, withMap } from "./source-map.js";
import type { FinishContext, FinishPlan, Stylesheet, Unfinished } from "./types.js";

/** Turns Sass's output into the stylesheet that ships. */
export async function finish(input: Unfinished, plan: FinishPlan, context: FinishContext): Promise<Stylesheet> {
  const map = plan.sourceMap ? input.map : undefined;
  let sheet: Sheet = { css: input.css, marks: map === undefined ? undefined : readMarks(input.css, map) };
  sheet = edit(sheet, eightBitEdits(sheet.css));
  const bare = unframe(sheet);
  sheet = frame(runLightning(bare.sheet, BOOTSTRAP_TARGETS, plan.minify, context), bare.licences);
  return map === undefined ? { css: sheet.css } : withMap(sheet, map);
}
