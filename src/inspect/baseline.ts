// The failures that a project has accepted for now, so that the audit fails only on the rest.
import { BootlaceError, displayPath } from "../support/errors.js";
import { isFile, readText, writeAtomic } from "../support/files.js";
import { parseJson } from "../support/json.js";
import { isPlainObject } from "../support/values.js";
import type { ContrastPair } from "./types.js";

const FORMAT = 1;
const ENTRY = /^\s*([^\s()]+)\s*\(\s*([^\s()]+)\s*\)\s*$/;

/** The ratios of one theme's failing pairs, by {@link entryOf}. */
export type Accepted = ReadonlyMap<string, number>;

/** Such as `btn-warning:hover (dark)`. */
export const entryOf = ({ id, mode, ownMode }: Pick<ContrastPair, "id" | "mode" | "ownMode">): string =>
  `${id} (${ownMode ?? mode})`;

/** By theme. With `mayBeNew`, a file that is missing or empty has none. */
export function readBaseline(file: string, mayBeNew: boolean): Map<string, Accepted> {
  const text = isFile(file) ? readText(file) : "";
  if (text.trim() === "") {
    if (mayBeNew) return new Map();
    throw new BootlaceError(
      `There is no baseline in ${displayPath(file)}. Write one with --update-baseline.`,
    );
  }
  const { data, locate } = parseJson(file, text, "The baseline");
  const refuse = (reason: string, ...keys: string[]): never => {
    throw new BootlaceError(reason, locate(keys));
  };
  const { format, themes } = Object(data) as Record<string, unknown>;
  if (typeof format === "number" && format > FORMAT)
    refuse(
      `The baseline has format ${format}, and this Bootlace reads format ${FORMAT}. Update Bootlace.`,
      "format",
    );
  if (format !== FORMAT || !isPlainObject(themes))
    refuse(
      `This is no baseline of an audit, which has \`"format": ${FORMAT}\` and \`themes\`. Name another file, or delete this one.`,
      "format",
    );
  const form = 'Write a pair and its ratio, such as `"btn-warning (light)": 2.85`.';
  return new Map(
    Object.entries(themes as object).map(([name, pairs]: [string, unknown]) => {
      if (!isPlainObject(pairs)) refuse(`A theme of the baseline must be an object. ${form}`, "themes", name);
      const entries = Object.entries(pairs as object).map(([key, ratio]: [string, unknown]) => {
        const [, id, mode] = ENTRY.exec(key) ?? [];
        const isRatio = typeof ratio === "number" && ratio >= 1 && ratio <= 21;
        if (!id || !isRatio) refuse(`This is no entry of a baseline. ${form}`, "themes", name, key);
        return [`${id} (${mode})`, ratio as number] as const;
      });
      return [name, new Map(entries)];
    }),
  );
}

/** One pair a line, in an order that no locale changes. */
export function writeBaseline(file: string, themes: ReadonlyMap<string, Accepted>): void {
  const sorted = <T>(entries: Iterable<readonly [string, T]>): Record<string, T> =>
    Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
  const data = { format: FORMAT, themes: sorted([...themes].map(([name, pairs]) => [name, sorted(pairs)])) };
  writeAtomic(file, `${JSON.stringify(data, null, 2)}\n`);
}

export interface BaselineResult {
  /** How many pairs fail no worse than the baseline says. */
  readonly accepted: number;
  /** The entries whose ratio has fallen, each with the baseline's. They are among the failures. */
  readonly worse: Readonly<Record<string, number>>;
  /** The entries that now pass. */
  readonly mended: readonly string[];
}

export const isAccepted = (accepted: Accepted, pair: ContrastPair): boolean =>
  pair.ratio >= (accepted.get(entryOf(pair)) ?? Infinity);

export function againstBaseline(accepted: Accepted, pairs: readonly ContrastPair[]): BaselineResult {
  const listed = pairs.filter((pair) => accepted.has(entryOf(pair)));
  const failing = listed.filter(({ passes }) => !passes);
  const worse = failing.filter((pair) => !isAccepted(accepted, pair)).map(entryOf);
  return {
    accepted: failing.length - worse.length,
    worse: Object.fromEntries(worse.map((entry) => [entry, accepted.get(entry) as number])),
    mended: listed.filter(({ passes }) => passes).map(entryOf),
  };
}

/** The failures of this run, and the entries that its `mode` and `nonText` kept it from measuring. */
export function updated(
  old: Accepted,
  pairs: readonly ContrastPair[],
  run: { mode?: string; nonText?: boolean },
): Accepted {
  const isOutside = (entry: string): boolean =>
    (run.mode !== undefined && !entry.endsWith(`(${run.mode})`)) ||
    (!run.nonText && entry.startsWith("non-text/"));
  return new Map([
    ...[...old].filter(([entry]) => isOutside(entry)),
    ...pairs.filter(({ passes }) => !passes).map((pair) => [entryOf(pair), pair.ratio] as const),
  ]);
}
