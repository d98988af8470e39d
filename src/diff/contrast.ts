// The pairs whose contrast differs between two audits.
import { isBootstrapCss, isIgnored, runAudit } from "../inspect/audit.js";
import { entryOf } from "../inspect/baseline.js";
import type { AuditReport, ContrastPair } from "../inspect/types.js";
import { onSide } from "./sides.js";
import type { ContrastChange, DiffOptions, DiffReport, Side } from "./types.js";

export async function compareContrast(
  old: Side,
  next: Side,
  options: DiffOptions,
): Promise<DiffReport["contrast"] & { notes: string[] }> {
  const audited = (side: Side, name: string): Promise<AuditReport | undefined> =>
    onSide(`${name} side`, () => {
      const { css, ...templates } = side.whole ?? { css: side.css };
      const settings = { ...templates, level: options.level, darkSelector: options.darkSelector ?? side.darkSelector };
      return isBootstrapCss(css) ? runAudit(css, settings, () => true) : undefined;
    });
  const [was, is] = [await audited(old, "old"), await audited(next, "new")];
  if (!is) {
    const notes = next.css
      ? ["Contrast was not measured, since the new stylesheet is not one of Bootstrap."]
      : [];
    return { broken: [], mended: [], worse: [], notes };
  }
  const ignored = isIgnored(
    [was, is].flatMap((report) => [...(report?.pairs ?? []), ...(report?.unmeasured ?? [])]),
    options.ignore,
  );
  const counts = ({ id, mode, ownMode }: Pick<ContrastPair, "id" | "mode" | "ownMode">): boolean =>
    !ignored(id) && (options.mode === undefined || options.mode === (ownMode ?? mode));
  const earlier = new Map(was?.pairs.map((pair) => [entryOf(pair), pair]));
  const pairs = is.pairs
    .filter(counts)
    .map((pair): ContrastChange => {
      const before = earlier.get(entryOf(pair));
      if (!before) return pair;
      const { foreground, background, ratio, passes } = before;
      return { ...pair, before: { foreground, background, ratio, passes } };
    })
    .sort((a, b) => Number(!a.before) - Number(!b.before) || a.ratio - b.ratio);
  const lost = new Set(
    is.unmeasured.filter((pair) => counts(pair) && earlier.has(entryOf(pair))).map(({ id }) => id),
  );
  return {
    broken: pairs.filter(({ passes, before }) => !passes && (before?.passes ?? true)),
    mended: pairs.filter(({ passes, before }) => passes && before?.passes === false),
    worse: pairs.filter(
      ({ passes, ratio, before }) => !passes && before?.passes === false && ratio < before.ratio,
    ),
    notes:
      lost.size > 0
        ? [
            `The contrast of these can no longer be measured, so check it in a browser: ${[...lost].join(", ")}.`,
          ]
        : [],
  };
}
