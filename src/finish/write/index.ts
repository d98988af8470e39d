import { detached } from "../../support/strings.js";
import { writeBlocks, type Style, type Written } from "./blocks.js";
import { loadAutoprefixer, prefixWhole } from "../autoprefixer.js";
import type { Pass } from "../draft.js";
import { isVendors } from "./items.js";
import { readKept, writeKept, type Finished, type Kept } from "./kept.js";
import { keyOfBlock, recallBlock, rememberBlock, restoreBlocks, shippedBlocks } from "./memo.js";
import { Prefixes } from "./prefixes.js";
import { savedAnswers } from "./saved-answers.js";
import { startOfCode } from "../../css/scan.js";
import type { FinishPlan, Keeping } from "../types.js";

/** Writing the project's blocks to the cache pays once this share of a stylesheet was new. */
const WORTH_KEEPING = 1 / 5;

/** Reads what earlier builds saved. What the package's build saved holds only for Bootstrap's own browsers. */
export async function prepare(plan: FinishPlan, keeping?: Keeping): Promise<void> {
  const features = await readKept(plan, keeping, restoreBlocks);
  if (plan.browsers !== undefined) return void (features ?? loadAutoprefixer());
  shippedBlocks();
  savedAnswers();
}

/**
 * Drops white space and comments, adds prefixes, rounds Sass's colours and puts the licences first, in one
 * scan of the text. Every rule and declaration stays, in its place.
 */
export const pass: Pass = async (draft, plan, context) => {
  const features = await readKept(plan, context.keeping, restoreBlocks);
  const prefixes = new Prefixes(plan, context.root, draft.deadline, features);
  const isWhole = plan.minifier === "cssnano" || prefixes.needsWhole((await draft.text()).css);
  if (isWhole) await prefixWhole(draft, plan, context.root);
  const { css, map } = await draft.text();
  const style = {
    minify: plan.minify,
    prefixes: isWhole ? undefined : prefixes,
    checkLimits: draft.deadline.check,
  };
  const settings = `${style.minify ? "" : "readable"}${map === undefined ? "" : "mapped"}${style.prefixes?.id ?? "plain"}`;
  const { texts, offsets, licences, blocks, fresh } = writeAll(css, style, settings, map !== undefined);
  if (prefixes.hasAsked || (plan.browsers && !features) || fresh > css.length * WORTH_KEEPING)
    await writeKept(plan, context.keeping, { features: prefixes.features, blocks });
  const banner = [...new Set(licences)].map((each) => `${each.replace(/<\/(?=style)/gi, "<\\/")}\n`).join("");
  const finished = [detached(banner), ...texts, texts.findLast(Boolean)?.endsWith("\n") ? "" : "\n"].join("");
  if (map === undefined) return draft.replace({ css: finished });
  const { mergeMaps, segmentsOf } = await import("../source-map.js");
  draft.replace({ css: finished, map: mergeMaps(segmentsOf(offsets, finished, banner.length, css), map) });
};

function writeAll(
  css: string,
  style: Style,
  settings: string,
  isMapped: boolean,
): { texts: string[]; offsets: number[]; licences: string[]; blocks: Kept["blocks"]; fresh: number } {
  const ofBootstrap = settings === "" ? shippedBlocks() : undefined;
  const blocks: [string, Finished][] = [];
  let fresh = 0;
  const licences: string[] = [];
  const offsets: number[] = [];
  const texts: string[] = [];
  let length = 0;
  let end = css.startsWith("\uFEFF") ? 1 : 0;
  for (let start: number; (start = startOfCode(css, end, licences)) < css.length;) {
    // Sass ends a top-level block so. The guess is remembered only once a scan has borne it out.
    end = endOfBlocks(css, start);
    const source = css.slice(start, end);
    let finished = ofBootstrap?.get(source);
    const key = finished ? "" : keyOfBlock(settings, source);
    if (!finished && (finished = recallBlock(key))) blocks.push([key, finished]);
    if (!finished) {
      fresh += source.length;
      style.checkLimits();
      const written = writeBlocks(css, start, end, style);
      const joined = detached(written.parts.join(""));
      finished = isMapped ? [joined, offsetsOf(written, start)] : [joined];
      if (written.end === end && end < css.length && written.licences.length === 0) {
        rememberBlock(key, finished);
        blocks.push([key, finished]);
      }
      for (const licence of written.licences) licences.push(licence);
      end = written.end;
    }
    finished[1]?.forEach((offset, index) => offsets.push(offset + (index % 2 === 0 ? length : start)));
    texts.push(finished[0]);
    length += finished[0].length;
  }
  return { texts, offsets, licences, blocks, fresh };
}

/** A vendor's block may be the prefixed copy of the next one, so the two go together. */
function endOfBlocks(css: string, start: number): number {
  for (let at = start; ;) {
    const brace = css.indexOf("\n}", at);
    if (brace === -1) return css.length;
    if (!isVendors(css.slice(at, brace).split("{", 1).join().trimStart())) return brace + 2;
    at = brace + 2;
  }
}

function offsetsOf({ parts, origins }: Written, start: number): number[] {
  const offsets: number[] = [];
  let length = 0;
  parts.forEach((part, index) => {
    const code = part.search(/[^ \n}]/);
    if (code !== -1) offsets.push(length + code, origins[index]! - start);
    length += part.length;
  });
  return offsets;
}
