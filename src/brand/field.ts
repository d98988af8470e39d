import { BootlaceError, type SourceLocation } from "../support/errors.js";

/** The largest `_brand.yml`. A full one is about 3 kB. */
export const MAX_BYTES = 256 * 1024;
export const MAX_DEPTH = 32;
/** Counted with every alias expanded, so a few nested aliases cannot stand for millions of values. */
const MAX_VALUES = 10_000;

/** A run of the file's text. */
export interface TextRun {
  readonly offset: number;
  readonly length: number;
}

/** One value of a brand, and where it was written. Values of an object have no spans or line. */
export interface Field {
  /** Such as `color.primary` or `typography.fonts[0]`. */
  readonly path: string;
  readonly value: string | number | boolean | null | readonly Field[] | ReadonlyMap<string, Field>;
  /** A scalar as it was typed: `007` and `1e3` are numbers to YAML, but may be meant as text. */
  readonly text?: string;
  readonly span?: TextRun;
  readonly keySpan?: TextRun;
  /** The line on which the value's content starts. */
  readonly line?: number;
}

export function childPath(parent: string, key: string | number): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  return parent === "" ? key : `${parent}.${key}`;
}

/** Returns a function to call for each value, which throws once a limit is passed. */
export function limiter(): (depth: number, where?: () => SourceLocation) => void {
  let count = 0;
  return (depth, where) => {
    if (depth <= MAX_DEPTH && ++count <= MAX_VALUES) return;
    throw new BootlaceError(
      depth > MAX_DEPTH
        ? `The brand is nested deeper than the limit of ${MAX_DEPTH} levels. Look for a value that contains itself.`
        : `The brand has more than the limit of ${MAX_VALUES} values, counting each use of an alias. Make it smaller.`,
      { code: "limit", ...where?.() },
    );
  };
}

/** The fields of a brand that was given as an object. */
export function fieldOfObject(data: unknown): Field {
  const visit = limiter();
  const convert = (value: unknown, path: string, depth: number): Field => {
    visit(depth);
    if (value === null || value === undefined) return { path, value: null };
    if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") {
      return { path, value, text: String(value) };
    }
    if (Array.isArray(value)) {
      return {
        path,
        value: Array.from(value, (item, index) => convert(item, childPath(path, index), depth + 1)),
      };
    }
    if (Object.prototype.toString.call(value) !== "[object Object]") {
      throw new BootlaceError(`${path || "A brand"} must be plain data: text, numbers, arrays and objects.`, {
        code: "usage",
      });
    }
    const pairs = Object.entries(value).filter(([, item]) => item !== undefined);
    return {
      path,
      value: new Map(pairs.map(([key, item]) => [key, convert(item, childPath(path, key), depth + 1)])),
    };
  };
  return convert(data, "", 0);
}
