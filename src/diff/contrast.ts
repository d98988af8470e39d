// The pairs whose contrast differs between two audits.
import { isBootstrapCss, isIgnored, runAudit } from "../inspect/audit.js";
import type { ContrastPair } from "../inspect/types.js";
import type { ContrastChange, DiffOptions, DiffReport, Side } from "./types.js";

const keyOf = ({ id, mode, ownMode }: Pick<ContrastPair, "id" | "mode" | "ownMode">): string =>
  `${id} ${ownMode ?? mode}`;

export async function compareContrast(
  old: Side,
  next: Side,
  options: DiffOptions,
  naming: <T>(side: "old" | "new", work: () => Promise<T>) => Promise<T>,
): Promise<DiffReport["contrast"] & { notes: string[] }> {
  const [was, is] = await Promise.all(
    [old, next].map(({ css, darkSelector }, index) =>
      isBootstrapCss(css)
        ? naming(index === 0 ? "old" : "new", () =>
            runAudit(
              css,
              { level: options.level, darkSelector: options.darkSelector ?? darkSelector },
              false,
            ),
          )
        : undefined,
    ),
  );
  if (!is) {
    const notes = ["Contrast was not measured, since the new stylesheet is not one of Bootstrap."];
    return { broken: [], mended: [], worse: [], notes };
  }
  const ignored = isIgnored(
    [was, is].flatMap((report) => [...(report?.pairs ?? []), ...(report?.unmeasured ?? [])]),
    options.ignore,
  );
  const counts = ({ id, mode, ownMode }: Pick<ContrastPair, "id" | "mode" | "ownMode">): boolean =>
    !ignored(id) && (options.mode === undefined || options.mode === (ownMode ?? mode));
  const earlier = new Map(was?.pairs.map((pair) => [keyOf(pair), pair]));
  const pairs = is.pairs
    .filter(counts)
    .map((pair): ContrastChange => {
      const before = earlier.get(keyOf(pair));
      if (!before) return pair;
      const { foreground, background, ratio, passes } = before;
      return { ...pair, before: { foreground, background, ratio, passes } };
    })
    .sort((a, b) => Number(!a.before) - Number(!b.before) || a.ratio - b.ratio);
  const lost = new Set(
    is.unmeasured.filter((pair) => counts(pair) && earlier.has(keyOf(pair))).map(({ id }) => id),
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
