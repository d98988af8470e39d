import type { Adjustment, Unmended } from "../compile/types.js";
import { groupsOf } from "../support/groups.js";
import { count, modeName } from "./print.js";

/** What `readable` changed in a theme: a sum, and if `isListed` a line for each change of one colour to another. */
export function adjustmentLines(name: string, adjustments: readonly Adjustment[], isListed = false): string {
  if (adjustments.length === 0) return "";
  const modes = [...new Set(["light", "dark", ...adjustments.map(modeName)])].flatMap((mode) => {
    const { length } = adjustments.filter((each) => modeName(each) === mode);
    return length > 0 ? `${length} in ${mode} mode` : [];
  });
  const sum = `${name}: adjusted ${count(adjustments.length, "colour")} to be readable (${modes.join(", ")})`;
  if (!isListed) return `${sum}. --adjustments lists them.\n`;
  const lines = new Map<string, string[]>();
  for (const { what, part, from, to, ratio, ...rest } of adjustments) {
    const change = `  ${modeName(rest).padEnd(5)}  ${from} -> ${to}  ${`${ratio.toFixed(2)}:1`.padStart(7)}`;
    lines.set(change, [...(lines.get(change) ?? []), part === "text" ? what : `${what} (background)`]);
  }
  const body = Array.from(lines, ([change, ids]) => `${change}  ${ids.join(", ")}\n`).join("");
  return `${sum}\n${body}`;
}

/** What `readable` left too faint: each kind of text with its number of surfaces, or if `isListed` with their names. */
export function unmendedLines(name: string, unmended: readonly Unmended[], isListed = false): string {
  if (unmended.length === 0) return "";
  if (isListed) {
    const lines = unmended.map((each) => `  ${modeName(each).padEnd(5)}  ${each.what} on ${each.on.join(", ")}\n`);
    return `${name}: not mended\n${lines.join("")}`;
  }
  const kinds = groupsOf(unmended, ({ what }) => [what]).map(
    (group) => `${group[0].what} on ${count(new Set(group.flatMap(({ on }) => on)).size, "surface")}`,
  );
  return `${name}: not mended are ${kinds.join(", ")}.\n`;
}
