import * as fs from "node:fs";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { BootlaceError, displayPath, usageError } from "../../support/errors.js";
import { fileError, findPackage, isFile, isInside, readBytes } from "../../support/files.js";
import { ownFile } from "../../support/own-files.js";
import { checkOptions } from "../../support/options.js";
import { describe, isPlainObject } from "../../support/values.js";

/** Where a dependency's files are. */
export type DependencySource =
  /** A URL that already serves them. */
  | { readonly href: string }
  /** A folder; a relative one starts at the working folder. */
  | { readonly dir: string | URL }
  /** An installed package, found from `from` (pass `import.meta.url`) or from the working folder. */
  | { readonly package: string; readonly subdir?: string; readonly from?: string | URL }
  /** Files in memory, by relative path. */
  | { readonly files: Readonly<Record<string, string | Uint8Array>> };

/** The largest file that a dependency may have. */
export const MAX_FILE_BYTES = 256 * 1024 * 1024;
const MAX_FILES = 50_000;

/** A path from a path or a `file:` URL. */
export function toPath(file: string | URL): string {
  if (typeof file === "string" && file !== "" && !file.startsWith("file:")) return path.resolve(file);
  try {
    return fileURLToPath(file);
  } catch {
    throw usageError(
      `Expected a path or a file: URL, not ${describe(file instanceof URL ? file.href : file)}.`,
    );
  }
}

/** Normalises a path inside a dependency, and refuses one that leads out of it. */
export function innerPath(owner: string, file: string): string {
  const normal = path.posix.normalize(file.replaceAll("\\", "/"));
  if (/^(?:\/|\.\.(?:\/|$)|[a-z][a-z\d+.-]*:)|\0/i.test(normal)) {
    throw usageError(
      `${owner}: ${describe(file)} is outside its source. Use a relative path inside the source.`,
    );
  }
  return normal;
}

/** A checked, frozen copy of `source` that no longer depends on the working folder. */
export function checkSource(owner: string, source: DependencySource): DependencySource {
  const given: Record<string, unknown> = isPlainObject(source) ? source : {};
  const kinds = ["href", "dir", "package", "files"].filter((key) => given[key] !== undefined);
  if (kinds.length !== 1) {
    throw usageError(`${owner}: source must be one of { href }, { dir }, { package, subdir } and { files }.`);
  }
  checkOptions(`${owner}: source`, source, kinds[0] === "package" ? ["package", "subdir", "from"] : kinds);
  const text = (key: string, value = given[key]): string => {
    if (typeof value === "string") return value;
    throw usageError(`${owner}: source.${key} must be text, not ${describe(value)}.`);
  };
  if ("href" in source)
    return Object.freeze({ href: text("href", given.href instanceof URL ? given.href.href : undefined) });
  if ("dir" in source) return Object.freeze({ dir: toPath(source.dir) });
  if ("package" in source) {
    return Object.freeze({
      package: innerPath(owner, text("package")),
      subdir: innerPath(owner, text("subdir", source.subdir ?? ".")),
      from: toPath(source.from ?? "."),
    });
  }
  const entries = isPlainObject(source.files) ? Object.entries(source.files) : undefined;
  if (!entries?.every(([, content]) => typeof content === "string" || content instanceof Uint8Array)) {
    throw usageError(`${owner}: source.files must be an object of text or bytes by path.`);
  }
  const files = Object.fromEntries(entries.map(([file, content]) => [innerPath(owner, file), content]));
  return Object.freeze({ files: Object.freeze(files) });
}

/** The folder of a source that is on disk. */
export function sourceDir(source: DependencySource | undefined): string | undefined {
  if (source === undefined || "href" in source || "files" in source) return undefined;
  if ("dir" in source) return String(source.dir);
  const root = findPackage(source.package, String(source.from)) ?? findPackage(source.package, ownFile());
  if (root !== undefined) return path.join(root, source.subdir ?? ".");
  throw new BootlaceError(
    `The package ${source.package} is not installed. Run \`npm install ${source.package}\`.`,
    { code: "io" },
  );
}

/** A file of a local source, declared or not. `file` has been through {@link innerPath}. */
export function readSource(source: DependencySource | undefined, file: string): Buffer | undefined {
  if (source !== undefined && "files" in source) {
    const content = Object.hasOwn(source.files, file) ? source.files[file] : undefined;
    return content === undefined ? undefined : Buffer.from(content);
  }
  const dir = sourceDir(source);
  if (dir === undefined || !isFile(path.join(dir, file))) return undefined;
  return readBytes(path.join(dir, file), MAX_FILE_BYTES);
}

/** The files under `folder` of `root`, but not hidden ones, `node_modules` or links that lead out of `root`. */
export function listFiles(root: string, folder = "."): string[] {
  const found: string[] = [];
  const visit = (relative: string, realRoot: string, above: string[]): void => {
    const real = fs.realpathSync(path.join(root, relative));
    if (above.includes(real)) return;
    for (const child of fs.readdirSync(real, { withFileTypes: true })) {
      if (child.name.startsWith(".") || child.name === "node_modules") continue;
      const stats = child.isSymbolicLink() ? linkInside(path.join(real, child.name), realRoot) : child;
      const file = path.posix.join(relative, child.name);
      if (stats?.isDirectory()) visit(file, realRoot, [...above, real]);
      else if (stats?.isFile() && found.push(file) > MAX_FILES) {
        throw new BootlaceError(
          `${displayPath(root)} has more than ${MAX_FILES} files. Name a smaller folder.`,
          { code: "limit" },
        );
      }
    }
  };
  try {
    visit(folder, fs.realpathSync(root), []);
  } catch (cause) {
    throw fileError("read", path.join(root, folder), cause);
  }
  return found.sort();
}

function linkInside(link: string, realRoot: string): fs.Stats | undefined {
  if (!fs.existsSync(link)) return undefined;
  return isInside(realRoot, fs.realpathSync(link)) ? fs.statSync(link) : undefined;
}
