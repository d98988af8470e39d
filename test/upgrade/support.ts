import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as sass from "sass-embedded";
import { expect } from "vitest";
import { run } from "../support/cli.js";
import { project, REPO } from "../support/project.js";

export const packageDir = (name) => join(REPO, "node_modules", name);
export const manifest = (range) => `{\n  "dependencies": { "bootstrap": "${range}" }\n}\n`;

/** A project with this package installed as `bootstrap`. */
export function site(files, name = "bootstrap4") {
  const dir = project({ "package.json": manifest(name === "bootstrap4" ? "^4.6.2" : "~5.1.3"), ...files });
  mkdirSync(dir.path("node_modules"), { recursive: true });
  symlinkSync(packageDir(name), dir.path("node_modules/bootstrap"), "junction");
  return dir;
}

export async function report(dir, flags = "") {
  const { code, stdout, stderr } = await run(dir, `upgrade --to 5.3 --json ${flags}`);
  return { code, stderr, ...(stdout && JSON.parse(stdout)) };
}

/** Writes the upgrade, and makes sure that a second run changes nothing. */
export async function upgraded(dir, flags = "") {
  const first = await report(dir, `--write ${flags}`);
  expect([first.code, first.stderr]).toEqual([0, ""]);
  expect(await report(dir, flags)).toMatchObject({ code: 0, edits: [] });
  return { ...first, steps: first.manual.map(({ file, line, message }) => `${file}:${line} ${message}`) };
}

/** What plain Sass makes of a file, with this package as `bootstrap`. */
export async function cssOn(name, file) {
  const findFileUrl = (url) => new URL(url.replace(/^~?bootstrap\//, ""), `file://${packageDir(name)}/`);
  return (await sass.compileAsync(file, { importers: [{ findFileUrl }], logger: sass.Logger.silent })).css;
}
