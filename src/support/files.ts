import * as fs from "node:fs";
import * as path from "node:path";
import stubbornFs from "stubborn-fs";
import { decodeText, type OnDoubt } from "./encoding.js";
import { BootlaceError, displayPath } from "./errors.js";
import { look } from "./freshness.js";
import { yarnPackage } from "./yarn.js";

export { decodeText, normalizeText } from "./encoding.js";

/** The largest source file that is read: Sass, YAML, JSON or a template. */
export const MAX_TEXT_BYTES = 8 * 1024 * 1024;

const RENAME_MS = 1000;

const REASONS: Record<string, string> = {
  ENOENT: "it does not exist. Check the path",
  ENOTDIR: "a part of its path is a file, not a folder. Check the path",
  EEXIST: "a part of its path is a file, not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Change its permissions or choose another path",
  EPERM: "permission is denied. Change its permissions or choose another path",
  EROFS: "the file system is read-only. Choose another path",
  ENOSPC: "the disk is full. Free some space and try again",
  EDQUOT: "the disk quota is used up. Free some space and try again",
};

/** Turns a file system error into one that names the file and the fix. */
export function fileError(action: string, file: string, cause: unknown): BootlaceError {
  if (cause instanceof BootlaceError) return cause;
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new BootlaceError(`Cannot ${action} ${displayPath(file)}: ${REASONS[code] ?? message}.`, {
    code: "io",
    cause,
  });
}

/** Whether `file` is a regular file. Never throws. */
export function isFile(file: string): boolean {
  return look(file)?.isFile() ?? false;
}

/** Reads a file, refusing one of more than `limit` bytes before it is in memory. */
export function readBytes(file: string, limit = MAX_TEXT_BYTES, seen = look(file)): Buffer {
  try {
    const stats = seen ?? fs.statSync(file);
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new BootlaceError(`Cannot read ${displayPath(file)}: it is not a regular file.`, { code: "io" });
    }
    if (stats.size > limit) {
      throw new BootlaceError(
        `${displayPath(file)} is larger than the limit of ${limit / 1024 / 1024} MB. Split it or make it smaller.`,
        { code: "limit" },
      );
    }
    return fs.readFileSync(file);
  } catch (cause) {
    throw fileError("read", file, cause);
  }
}

/** Reads a text file however it was saved; see {@link decodeText}. */
export function readText(file: string, limit = MAX_TEXT_BYTES, onDoubt?: OnDoubt): string {
  return decodeText(readBytes(file, limit), onDoubt && ((warning) => onDoubt({ ...warning, file })));
}

/** The URL of `file` from `dir`. A file on another drive or share is one segment, which decodes to its whole path. */
export function relativeUrl(dir: string, file: string, paths: path.PlatformPath = path): string {
  const relative = paths.relative(dir, file);
  return (paths.isAbsolute(relative) ? [relative] : relative.split(paths.sep))
    .map(encodeURIComponent)
    .join("/")
    .replace(/[()']/g, (char) => `%${char.charCodeAt(0).toString(16)}`)
    .replaceAll("%40", "@");
}

/**
 * Writes a file whole or not at all, creating its folder. A file that already has this content is
 * left alone, so that watchers stay quiet. Returns whether it wrote.
 */
export function writeAtomic(file: string, content: string | Uint8Array): boolean {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // Renaming over a device or a pipe would replace it.
      fs.writeFileSync(file, bytes);
      return true;
    }
    if (existing?.size === bytes.length && fs.readFileSync(file).equals(bytes)) return false;
    const target = existing ? fs.realpathSync(file) : file;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    temporary = path.join(path.dirname(target), `.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    fs.writeFileSync(temporary, bytes, { mode: existing?.mode });
    // On Windows, a rename fails for as long as a virus scanner or a server has the target open.
    stubbornFs.retry.renameSync({ timeout: RENAME_MS })(temporary, target);
    return true;
  } catch (cause) {
    if (temporary !== undefined && isFile(temporary)) fs.rmSync(temporary, { force: true });
    throw fileError("write", file, cause);
  }
}

/** The path without links, or as it is if nothing is there. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

/** `dir`, then each folder above it. */
export function ancestors(dir: string): string[] {
  const parent = path.dirname(dir);
  return parent === dir ? [dir] : [dir, ...ancestors(parent)];
}

/** Whether `file` is `dir` or is under it. */
export function isInside(dir: string, file: string): boolean {
  const relative = path.relative(dir, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** The innermost package that holds `file`, and the name under which it is installed. `dir` has forward slashes. */
export function installedPackage(file: string): { dir: string; name: string } | undefined {
  const [dir, name] = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll(path.sep, "/")) ?? [];
  return dir && name ? { dir, name } : undefined;
}

/** The version of the package in `dir`. */
export function packageVersion(dir: string): string {
  return (JSON.parse(readText(path.join(dir, "package.json"))) as { version: string }).version;
}

/** The folder of an installed package, as Node would find it from `from`. */
export function findPackage(
  name: string,
  from: string,
  exists: (file: string) => boolean = isFile,
): string | undefined {
  const installed = ancestors(path.resolve(from)).map((dir) => path.join(dir, "node_modules", name));
  return [...yarnPackage(name, from), ...installed].find((dir) => exists(path.join(dir, "package.json")));
}
