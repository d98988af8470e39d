// Trying other values for variables. Those that may decide different properties share a compile.
import type { VariableInfo } from "../../compile/types.js";
import type { Style } from "../../contrast/cascade.js";
import { isColor } from "./properties.js";

const AT_ONCE = 4;

export interface Trial {
  readonly name: string;
  readonly value: string;
  /** The properties that it may decide. */
  readonly properties: readonly string[];
}

/** The properties that each variable changes. `changes` gives undefined for values that do not compile. */
export async function runTrials(
  trials: readonly Trial[],
  changes: (values: Record<string, string>) => Promise<readonly string[] | undefined>,
): Promise<Map<string, readonly string[]>> {
  const groups: Trial[][] = [];
  for (const trial of trials) {
    const isApart = ({ properties }: Trial): boolean =>
      !properties.some((each) => trial.properties.includes(each));
    const group = groups.find((each) => each.every(isApart));
    if (group) group.push(trial);
    else groups.push([trial]);
  }

  const found = new Map<string, readonly string[]>();
  const run = async (group: readonly Trial[]): Promise<void> => {
    const changed = await changes(Object.fromEntries(group.map(({ name, value }) => [name, value])));
    // A change that nobody expected shows that one of them reaches further, perhaps into another's properties.
    const isClear = changed?.every((each) => group.some(({ properties }) => properties.includes(each)));
    if (isClear || group.length === 1) for (const { name } of group) found.set(name, changed ?? []);
    else for (const trial of group) await run([trial]);
  };
  const queue = groups.values();
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      for (const group of queue) await run(group);
    }),
  );
  return found;
}

/** A value of the same kind, far from the one that the variable has. */
export function otherValue({ name, value, type }: VariableInfo, style?: Style): string | undefined {
  if (["map", "bool", "token"].includes(type)) return undefined;
  const text = style?.substitute(value)?.text || value;
  const [, number, unit = ""] = /^(-?[\d.]+)([a-z%]*)$/i.exec(text) ?? [];
  if (/weight/.test(name)) return text === "800" ? "200" : "800";
  if (number !== undefined && (Number(number) !== 0 || unit))
    return `${Number(number) * (unit === "%" || (Number(number) <= 1 && !unit) ? 0.5 : 2) || 3}${unit}`;
  if (/shadow/.test(name)) return "0 0 3px #c83296";
  if (isColor(text) || /(?:color|bg)(?:-dark)?$/.test(name))
    return text === "#c83296" ? "#3296c8" : "#c83296";
  if (/font-(?:family|sans|mono)/.test(name)) return "cursive";
  if (/decoration/.test(name)) return "overline";
  if (/style/.test(name)) return undefined;
  return /line-height/.test(name) ? "2.3" : "2.3rem";
}
