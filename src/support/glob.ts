import * as fs from "node:fs";
import * as path from "node:path";
import { fileError, isFile } from "./files.js";
import { requireOwn } from "./own-files.js";

/** Whether `pattern` has glob syntax and is not the name of something that exists. */
export function isGlob(pattern: string, cwd: string): boolean {
  return /[*?[{(]|^!/.test(pattern) && !fs.existsSync(path.resolve(cwd, pattern));
}

/**
 * The files that match, as sorted absolute paths. A pattern that starts with `!` leaves files out.
 * `node_modules` is searched only by patterns that name it.
 */
export function glob(patterns: readonly string[], cwd: string, caseSensitive = true): string[] {
  const fastGlob = requireOwn("fast-glob") as typeof import("fast-glob");
  const portable = patterns.map((pattern) => (path.sep === "\\" ? pattern.replaceAll("\\", "/") : pattern));
  const named = portable.some((pattern) => !pattern.startsWith("!") && pattern.includes("node_modules"));
  const options = {
    cwd,
    ignore: named ? [] : ["**/node_modules/**"],
    caseSensitiveMatch: caseSensitive,
    // As in a shell, `**` does not enter a linked folder, which may lead back to where it started.
    followSymbolicLinks: !portable.some((pattern) => pattern.includes("**")),
    onlyFiles: false,
  };
  try {
    const matches = fastGlob.sync(portable, options).map((file) => path.resolve(cwd, file));
    return matches.filter(isFile).sort();
  } catch (cause) {
    throw fileError("search", (cause as NodeJS.ErrnoException).path ?? cwd, cause);
  }
}
