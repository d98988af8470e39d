import { createRequire } from "node:module";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { BootlaceError } from "../errors.js";
import { findPackage } from "./files.js";

// This module is two folders deep in src/, in dist/ and in the CLI's bundle alike.
const ROOT = path.resolve(fileURLToPath(import.meta.url), "../../..");

/** A path inside the Bootlace package, such as `ownFile("scss")`. */
export function ownFile(...segments: string[]): string {
  return path.join(ROOT, ...segments);
}

/** The folder of one of Bootlace's own dependencies. */
export function ownPackage(name: string): string {
  const dir = findPackage(name, ROOT);
  if (dir !== undefined) return dir;
  throw new BootlaceError(`The package ${name} is missing. Install Bootlace again.`, { code: "io" });
}

/** Loads one of Bootlace's own dependencies at the moment it is needed. */
export function requireOwn(name: string): unknown {
  return createRequire(ownFile("package.json"))(name);
}
