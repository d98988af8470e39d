import * as fs from "node:fs";
import * as path from "node:path";
import { BootlaceError, displayPath, usageError } from "../../support/errors.js";
import { ancestors, fileError, isInside, writeAtomic } from "../../support/files.js";
import { checkList } from "./resolve.js";
import type { HtmlDependency } from "./dependency.js";
import { encodeFilePath } from "../tags/escape.js";
import { readSource, sourceDir, toPath } from "./source.js";

/**
 * Copies the files of each local dependency to `libDir/name-version`, and returns the dependencies
 * with those folders as their sources. Nothing is written unless every file can be read.
 */
export function copyDependencies(
  dependencies: Iterable<HtmlDependency>,
  libDir: string | URL,
): HtmlDependency[] {
  const root = toPath(libDir);
  const list = checkList(dependencies);
  const files = new Map<string, Buffer>();
  for (const dependency of list) {
    for (const file of dependency.files()) {
      const target = path.join(root, dependency.folder, file);
      // Where the file is missing, read() has the message.
      const bytes = readSource(dependency.source, file) ?? (dependency.read(file) as Buffer);
      if (files.get(target)?.equals(bytes) === false) {
        throw usageError(
          `Two dependencies have different files for ${displayPath(target)}. Rename one of them.`,
        );
      }
      checkTarget(root, target);
      files.set(target, bytes);
    }
  }
  // Writing the bytes, not copying the file, leaves a read-only source's permissions behind.
  for (const [target, bytes] of files) writeAtomic(target, bytes);
  return list.map((dependency) =>
    dependency.isLocal
      ? dependency.with({
          source: { dir: path.join(root, dependency.folder) },
          assets: dependency.files(),
          allFiles: false,
        })
      : dependency,
  );
}

/** Refuses a target that a symbolic link would carry out of `root`. */
function checkTarget(root: string, target: string): void {
  try {
    const existing = ancestors(target).find((each) => fs.existsSync(each)) as string;
    if (!isInside(root, existing) || isInside(fs.realpathSync(root), fs.realpathSync(existing))) return;
  } catch (cause) {
    throw fileError("write", target, cause);
  }
  throw new BootlaceError(
    `Cannot write ${displayPath(target)}: a link leads it out of ${displayPath(root)}. Remove the link.`,
    { code: "io" },
  );
}

/** A copy of a dependency on disk that links to its files by their path from `baseDir`, which must contain them. */
export function makeDependencyRelative(dependency: HtmlDependency, baseDir: string | URL): HtmlDependency {
  checkList([dependency]);
  if (!dependency.isLocal) return dependency;
  const base = toPath(baseDir);
  const dir = sourceDir(dependency.source);
  if (dir === undefined || !isInside(base, dir)) {
    throw usageError(
      `The files of ${dependency.name} are not under ${displayPath(base)}. Put them there with copyDependencies() first.`,
    );
  }
  return dependency.linkedAt(encodeFilePath(path.relative(base, dir).split(path.sep).join("/")) || ".");
}
