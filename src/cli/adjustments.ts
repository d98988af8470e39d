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
  const LOWER = "may be lower than before";
  if (isListed) {
    const lineOf = (each: Unmended): string =>
      `  ${modeName(each).padEnd(5)}  ${each.what} on ${each.on.join(", ")}${each.mayBeLower ? `, inside another surface: ${LOWER}` : ""}\n`;
    return `${name}: not mended\n${unmended.map(lineOf).join("")}`;
  }
  const surfaces = (list: readonly Unmended[]): string =>
    count(new Set(list.flatMap(({ on }) => on)).size, "surface");
  const [failing, lower] = [
    unmended.filter((each) => !each.mayBeLower),
    unmended.filter((each) => each.mayBeLower),
  ];
  const kinds = groupsOf(failing, ({ what }) => [what]).map(
    (group) => `${group[0].what} on ${surfaces(group)}`,
  );
  return (
    (kinds.length > 0 ? `${name}: not mended: ${kinds.join(", ")}.\n` : "") +
    (lower.length > 0
      ? `${name}: some text ${LOWER} on ${surfaces(lower)} that another shows through.\n`
      : "")
  );
}
