// Both sides are built with the packages that are installed, so a revision that had others has to be named.
import * as path from "node:path";
import semver from "semver";
import { ancestors, installedPackage, isFile, readText, realPath } from "../support/files.js";
import type { Revision } from "./revision.js";

const MAX_LOCK_BYTES = 128 * 1024 * 1024;

type Table<Value> = Record<string, Value | undefined> | undefined;
type Manifest = { version?: string } & Record<`${"d" | "devD" | "optionalD"}ependencies`, Table<string>>;
type NpmLock = Record<"packages" | "dependencies", Table<{ version?: string }>>;

function jsonIn<T>(file: string): Partial<T> {
  try {
    return Object(JSON.parse(readText(file, MAX_LOCK_BYTES))) as T;
  } catch {
    return {};
  }
}

/** The versions of `name` in the lock file of `dir`, for a project in one of `inner`. */
function lockedIn(dir: string, inner: readonly string[], name: string): string[] {
  for (const file of ["npm-shrinkwrap.json", "package-lock.json"]) {
    const { packages, dependencies } = jsonIn<NpmLock>(path.join(dir, file));
    const keys = inner.map((each) =>
      path.relative(dir, path.join(each, "node_modules", name)).replaceAll(path.sep, "/"),
    );
    const found = keys.map((key) => packages?.[key]).find(Boolean) ?? dependencies?.[name];
    if (found?.version) return [found.version.replace(/^npm:.*@/, "")];
  }
  const escaped = name.replace(/[^\w/@-]/g, "\\$&");
  const patterns = {
    // `bootstrap@^5.1.0:` or `"bootstrap@npm:^5.1.0":`, and the version on the next line.
    "yarn.lock": String.raw`^"?${escaped}@.*:\n +version:? "?(\d[^"\s]*)`,
    // `/bootstrap/5.1.3_peers:`, `/bootstrap@5.1.3(peers):` or `bootstrap@5.1.3:`.
    "pnpm-lock.yaml": String.raw`^  ['"]?/?${escaped}[@/](\d[^\s_(:'"]*)`,
  };
  return Object.entries(patterns).flatMap(([lock, pattern]) => {
    const text = isFile(path.join(dir, lock)) ? readText(path.join(dir, lock), MAX_LOCK_BYTES) : "";
    return Array.from(text.matchAll(new RegExp(pattern, "gm")), ([, version = ""]) => version);
  });
}

/** What the revision says of a package that is now at `installed`, if it says otherwise. */
function otherVersion(dirs: readonly string[], name: string, installed: string): string | undefined {
  const range = dirs
    .map((dir) => jsonIn<Manifest>(path.join(dir, "package.json")))
    .map(
      (each) =>
        each.dependencies?.[name] ?? each.devDependencies?.[name] ?? each.optionalDependencies?.[name],
    )
    .find(Boolean)
    ?.replace(/^npm:.*@/, "");
  const fits = (version: string): boolean =>
    !range || !semver.validRange(range) || semver.satisfies(version, range, { includePrerelease: true });
  for (const [index, dir] of dirs.entries()) {
    // A lock file may hold several versions, of which the project's own is the one in its range.
    const locked = lockedIn(dir, dirs.slice(0, index + 1), name);
    const versions = [...new Set(locked.some(fits) ? locked.filter(fits) : locked)];
    if (versions.length > 0) return versions.includes(installed) ? undefined : versions.join(" or ");
  }
  return fits(installed) ? undefined : range;
}

/** A note for each package among `files` that had another version. `from` is the theme's folder in the copy. */
export function packageNotes(revision: Revision, from: string, files: readonly string[]): string[] {
  const dirs = ancestors(from).filter((dir) => dir.length >= revision.dir.length);
  const homes = new Map(
    files.flatMap((file) => {
      const { dir: home, name } = installedPackage(file) ?? {};
      return home && name ? [[name, home] as const] : [];
    }),
  );
  return [...homes].flatMap(([name, home]) => {
    const { version } = jsonIn<Manifest>(path.join(home, "package.json"));
    // A workspace's package is part of the revision.
    const other = version && !realPath(home).startsWith(revision.dir) && otherVersion(dirs, name, version);
    return other
      ? `${name} was ${other} at ${revision.ref}, but both sides are built with the installed ${version}. What that update changed is not in this report.`
      : [];
  });
}
