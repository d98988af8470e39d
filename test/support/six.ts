import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Theme } from "../../src/index.js";
import { project, REPO } from "./project.js";

const SIX = join(REPO, "node_modules/bootstrap6");
export const ENTRY = '@use "bootstrap/scss/bootstrap";\n';
export const finishedSix = () => readFileSync(join(SIX, "dist/css/bootstrap.css"), "utf8");

/** A project with Bootstrap 6 installed, and the theme of its `site.scss`. */
export function sixProject(files = {}, options = {}) {
  const dir = project({ "site.scss": ENTRY, ...files });
  cpSync(SIX, dir.path("node_modules/bootstrap"), {
    recursive: true,
    filter: (file) => !file.endsWith(".map"),
  });
  return { dir, theme: new Theme(undefined, { root: dir.root, ...options }).addLayerFile("site.scss") };
}
