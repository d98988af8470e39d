// What a row of the table of options can say, and the kinds of value that rows start from.
import * as path from "node:path";
import { isObject } from "./values.js";
import { usageError } from "./errors.js";
import { ofType, oneOf, type OptionRule } from "./options.js";

export interface Row<Value = unknown> {
  readonly rule: OptionRule;
  readonly default?: Value;
  /** Its flags, each with its line of help. A flag need not be named after the option. */
  readonly flags?: Readonly<Record<string, string>>;
  /** Turns a flag's text into the value. `earlier` is the value so far, where the flag is repeated. */
  read?(text: string, earlier?: unknown): unknown;
  /** The commands that have the flags. Default: all that use the row's section. */
  readonly commands?: readonly ("build" | "preview" | "audit" | "vars")[];
  /** It is a path, or a list or object of paths, from the folder of the place that gives it. */
  readonly path?: boolean;
  /** The lists or objects of a config's top, of its theme and of the flags are joined, the last one first. */
  readonly joins?: boolean;
  /** No cache key can cover it, so finishing runs on every compile that has it. */
  readonly uncached?: boolean;
  /** It is no key of a config. */
  readonly libraryOnly?: boolean;
}

/** One row for each of these options, and no other. */
export type Rows<Options> = { [Key in keyof Options]-?: Row<Options[Key]> };

type Kind = Pick<Row, "rule" | "read">;

const isString = (value: unknown): value is string => typeof value === "string";
const isText = (value: unknown): value is string => isString(value) && value.trim() !== "";
const listOf = (accepts: OptionRule[0]) => (value: unknown) => Array.isArray(value) && value.every(accepts);

export const onOff: Kind = { rule: ofType("boolean") };

export const choice = (...choices: string[]): Kind => ({ rule: oneOf(...choices) });

export const text: Kind = { rule: [isText, "a string that is not empty"] };

/** Each use of the flag adds one. */
export const strings: Kind = {
  rule: [listOf(isString), "an array of strings"],
  read: (value, earlier: string[] = []) => [...earlier, value],
};

export const commaSeparated = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(/[\s,]+/).filter(Boolean),
];

/** The flag takes several at once. */
export const names: Kind = { ...strings, read: commaSeparated };

export const textOrList: Kind = {
  ...strings,
  rule: [
    (value) => [value].flat().every(isString) && [value].flat().some(isText),
    "a string or an array of strings",
  ],
};

export const globs: Kind = {
  ...strings,
  rule: [
    (value) => {
      const list = [value].flat();
      return list.every(isText) && list.some((glob) => !glob.trim().startsWith("!"));
    },
    'one or more globs, such as "site/**/*.html"',
  ],
};

/** The flag takes names separated by commas, or one `/pattern/`. */
export const patterns: Kind = {
  rule: [
    listOf((item) => isString(item) || item instanceof RegExp),
    "an array of names and regular expressions",
  ],
  read(value, earlier: (string | RegExp)[] = []) {
    const [, source, flags] = /^\/(.+)\/([a-z]*)$/.exec(value) ?? [];
    return [...earlier, ...(source === undefined ? commaSeparated(value) : [new RegExp(source, flags)])];
  },
};

/** Each use of the flag adds one `NAME=VALUE`. */
const pairs =
  (advice: string): Kind["read"] =>
  (pair, earlier: object = {}) => {
    const at = pair.indexOf("=");
    const [name, value] = [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    if (at !== -1 && name && value) return { ...earlier, [name]: value };
    throw usageError(advice);
  };

export const variables: Kind = {
  rule: [isObject, 'an object, such as { "primary": "#7a1f5c" }'],
  read: pairs('Write NAME=VALUE in quotes and without a $, such as "primary=#7a1f5c"'),
};

export const folders: Kind = {
  rule: [
    (value) => isObject(value) && Object.entries(value).flat().every(isText),
    'an object of folders, such as { "@": "src" }',
  ],
  read: pairs("Write PREFIX=FOLDER, such as @=src"),
};

export const milliseconds: Kind = {
  rule: [
    (value) => typeof value === "number" && value > 0 && value < 2 ** 31,
    "a number of milliseconds above 0",
  ],
  read: (value) => (/^\d+$/.test(value) ? Number(value) : NaN),
};

/** Options in which each row that has a default has a value. */
export type Settled<Options, Table> = Options & {
  [
    Key in keyof Options & keyof Table as Table[Key] extends { default: unknown } ? Key : never
  ]-?: NonNullable<Options[Key]>;
};

/** A copy of the options that `rows` has, in the rows' order, with defaults, and with paths counted from `dir`. */
export function settle<Options extends object, Table extends Record<string, Row>>(
  options: Options,
  rows: Table,
  dir: string,
): Settled<Options, Table> {
  const entries = Object.entries(rows).map(([key, row]) => {
    const value = (options as Record<string, unknown>)[key] ?? row.default;
    return [key, placed(value, row, dir)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Settled<Options, Table>;
}

/** A copy of a row's value in which paths are absolute. */
export function placed(value: unknown, row: Row, dir: string): unknown {
  return withPaths(value, row, (given) => path.resolve(dir, given));
}

/** A copy of a row's value in which `change` has rewritten each path. */
export function withPaths(value: unknown, row: Row, change: (path: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => withPaths(item, row, change));
  if (!row.path) return value;
  if (!isObject(value)) return isString(value) ? change(value) : value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withPaths(each, row, change)]));
}

/** The value of a row that joins, where `later` beats `earlier`. */
export function joined(later: unknown, earlier: unknown): unknown {
  return isObject(later) ? { ...(earlier as object), ...later } : [later, earlier ?? []].flat();
}
