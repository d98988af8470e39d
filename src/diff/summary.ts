import type { DiffReport } from "./types.js";

const count = (amount: number, one: string, many = `${one}s`): string =>
  `${amount} ${amount === 1 ? one : many}`;

/** A report in one line, the most important first. A bare list of declarations will do too. */
export function summarize(report: Pick<DiffReport, "declarations"> & Partial<DiffReport>): string {
  const { declarations, contrast, lostClasses = [], variables = [] } = report;
  if (declarations.length === 0)
    return report.notes?.length ? "No change in what was compared." : "No change.";
  const lost = new Set(lostClasses.map(({ name }) => name)).size;
  const components = new Set(declarations.map(({ component }) => component)).size;
  const parts = [
    contrast?.broken.length &&
      `${count(contrast.broken.length, "pair newly fails", "pairs newly fail")} contrast`,
    contrast?.mended.length && count(contrast.mended.length, "pair is mended", "pairs are mended"),
    lost && count(lost, "class in use is gone", "classes in use are gone"),
    variables.length && `${count(variables.length, "variable")} changed`,
    `${count(declarations.length, "declaration")} changed in ${count(components, "component")}`,
  ];
  return `${parts.filter(Boolean).join("; ")}.`;
}
