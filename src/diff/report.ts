import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { compareCss } from "./compare.js";
import type { DiffOptions, DiffReport, Side } from "./types.js";
import { compareVariables } from "./variables.js";

const sizeOf = async ({ css }: Side): Promise<DiffReport["size"]["to"]> => ({
  bytes: Buffer.byteLength(css),
  gzip: (await promisify(gzip)(css)).length,
});

/** Does the work of `diff`, on sides that are built and options that have been checked. */
export async function compareSides(old: Side, next: Side, options: DiffOptions = {}): Promise<DiffReport> {
  const { content, root = "." } = options;
  const templates = content && (await import("../inspect/content.js")).templateFiles([content].flat(), root);
  const sizes = Promise.all([sizeOf(old), sizeOf(next)]);
  const declarations = compareCss(old, next);
  const changed = declarations.length > 0;
  const { notes, ...contrast } = changed
    ? await (await import("./contrast.js")).compareContrast(old, next, options)
    : { broken: [], mended: [], worse: [], notes: [] };
  const classes = changed && templates ? await import("./classes.js") : undefined;
  const lostClasses = classes?.lostClasses(old, next, templates || []) ?? [];
  const [from, to] = await sizes;
  return {
    changed,
    passes: contrast.broken.length + lostClasses.length === 0,
    contrast,
    lostClasses,
    variables: old.variables && next.variables ? compareVariables(old.variables, next.variables) : [],
    declarations: classes?.usedFirst(declarations, templates || []) ?? declarations,
    size: { from, to },
    notes: [...(old.notes ?? []), ...(next.notes ?? []), ...notes],
  };
}
