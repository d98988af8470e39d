import { BootlaceError } from "../errors.js";
import { didYouMean } from "../support/suggest.js";
import type { CacheStore, CompileOptions } from "./types.js";

export const DEFAULT_TIMEOUT = 30_000;

const NAMES = Object.keys({
  cache: 0,
  colorMode: 0,
  content: 0,
  fonts: 0,
  minifier: 0,
  minify: 0,
  onWarning: 0,
  postcss: 0,
  rtl: 0,
  safelist: 0,
  signal: 0,
  sourceMap: 0,
  strict: 0,
  targets: 0,
  timeout: 0,
} satisfies Record<keyof CompileOptions, 0>);

export function usageError(reason: string): BootlaceError {
  return new BootlaceError(reason, { code: "usage" });
}

/** Refuses anything but an object with some of these keys. */
export function checkKeys(options: unknown, names: readonly string[], what: string): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw usageError(`The ${what} options must be an object.`);
  }
  const unknown = Object.keys(options).find((key) => !names.includes(key));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, names) || ` The options are ${names.join(", ")}.`;
  throw usageError(`\`${unknown}\` is not a ${what} option.${hint}`);
}

/** Checks the options that finishing does not. */
export function checkOptions(options: CompileOptions): void {
  checkKeys(options, NAMES, "compile");
  const { cache = true, timeout = DEFAULT_TIMEOUT, strict = false, signal, onWarning } = options;
  const store = Object(cache) as Partial<CacheStore>;
  if (typeof cache !== "boolean" && (typeof store.get !== "function" || typeof store.set !== "function")) {
    throw usageError("The option cache must be true, false or a store with get() and set().");
  }
  if (typeof timeout !== "number" || !(timeout > 0 && timeout < 2 ** 31)) {
    throw usageError(`The option timeout must be a number of milliseconds above 0, but it is ${String(timeout)}.`);
  }
  if (typeof strict !== "boolean") throw usageError("The option strict must be true or false.");
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw usageError("The option signal must be an AbortSignal.");
  }
  if (onWarning !== undefined && typeof onWarning !== "function") {
    throw usageError("The option onWarning must be a function.");
  }
}

export function abortedError(signal: AbortSignal | undefined): BootlaceError {
  return new BootlaceError("The compile was aborted.", { code: "aborted", cause: signal?.reason });
}
