// Reads a project's templates and stylesheets, and sets aside what has a copy of Bootstrap in it.
import * as path from "node:path";
import { selectorsIn } from "../../check/classes.js";
import { isBundle, readTemplate, stylesIn, TEMPLATES, type Template } from "../../check/template.js";
import { MAX_TEXT_BYTES, readText } from "../../support/files.js";
import { peek } from "../../support/freshness.js";
import { ownPackage } from "../../support/own-files.js";
import type { Project } from "../types.js";
import { readSheet, type Sheet } from "./sheet.js";

export interface SiteFiles {
  readonly project: Project;
  readonly templates: readonly Template[];
  readonly sheets: readonly Sheet[];
  /** Files in languages that are not rewritten, but may hold markup. */
  readonly others: readonly Template[];
  /** Stylesheets and scripts that were vendored or built, and may have Bootstrap in them. */
  readonly built: readonly string[];
  /** Bootlace's own Bootstrap, and its classes. */
  readonly stockCss: string;
  readonly stock: ReadonlySet<string>;
}

const MARKUP = new Set(`js mjs cjs html htm ${TEMPLATES}`.split(/\s+/));
const OTHERS = new Set("py rb java kt cs go ex coffee md markdown mdx aspx ascx vm".split(" "));
const STYLES = new Set(["css", "scss", "sass", "less"]);
/** Sites keep a copy among their own files, and its `.sr-only` is not theirs. */
const FONT_AWESOME = /font-?awesome[^\\/]*[\\/]|font-?awesome(?:-all)?\.css$/i;

export const classesOf = (css: string): Set<string> =>
  new Set(selectorsIn(css).flatMap(({ names }) => names));

export function readSite(project: Project): SiteFiles {
  const [templates, others, sheets] = [[] as Template[], [] as Template[], [] as Sheet[]];
  const isBuildable = (file: string): boolean => /\.(?:css|[cm]?js)$/i.test(file);
  const isSmall = (file: string): boolean => (peek(file)?.size ?? 0) <= MAX_TEXT_BYTES;
  const built = project.foreign.filter((file) => isBuildable(file) && isSmall(file));
  for (const file of project.own) {
    const [name, language] = [path.basename(file), path.extname(file).slice(1).toLowerCase()];
    const isMarkup = MARKUP.has(language) || (project.named.includes(file) && language !== "json");
    if (!isMarkup && !STYLES.has(language) && !OTHERS.has(language)) continue;
    if (!isSmall(file) && (isBuildable(file) || OTHERS.has(language))) continue;
    const text = project.read(file);
    // A video may be called `.ts`.
    if (text.includes("\0\0")) continue;
    if (isBundle(name, text) || FONT_AWESOME.test(path.relative(project.root, file))) built.push(file);
    else if (STYLES.has(language)) sheets.push(readSheet(file, text, language));
    else if (isMarkup) {
      const template = readTemplate(file, text);
      templates.push(template);
      for (const { language: each, start, css } of stylesIn(template.text, file))
        sheets.push(readSheet(file, text.slice(0, start + css.length), each, start));
    } else {
      const samples = /^m/.test(language) ? /```[^]*?```|`[^`\n]*`/g : /^\s*#.*/gm;
      others.push(
        readTemplate(
          file,
          text.replace(samples, (sample) => " ".repeat(sample.length)),
        ),
      );
    }
  }
  const stockCss = readText(path.join(ownPackage("bootstrap"), "dist/css/bootstrap.css"));
  return { project, templates, sheets, others, built, stockCss, stock: classesOf(stockCss) };
}
