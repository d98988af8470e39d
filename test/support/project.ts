import { mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPO = fileURLToPath(new URL("../..", import.meta.url));

/** A scratch folder with these files. It is removed when the run ends. */
export function project(files = {}) {
  const root = realpathSync(mkdtempSync(join(process.env.BOOTLACE_TEST_DIR, "project-")));
  const dir = {
    root,
    path: (name) => join(root, name),
    read: (name) => readFileSync(join(root, name), "utf8"),
    write(name, content) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
    },
    /** Makes one of this repository's packages, or `bootlace` itself, installed in the project. */
    link(name) {
      const target = join(root, "node_modules", name);
      mkdirSync(dirname(target), { recursive: true });
      symlinkSync(name === "bootlace" ? REPO : join(REPO, "node_modules", name), target, "junction");
    },
  };
  for (const [name, content] of Object.entries(files)) dir.write(name, content);
  return dir;
}

/** The text of a layer file with these sections. */
export function layers(sections) {
  return Object.entries(sections)
    .map(([name, text]) => `/*-- scss:${name} --*/\n${text}\n`)
    .join("");
}
