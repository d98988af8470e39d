// The Sass that is to be upgraded: the files among the command's paths, and the `<style>` blocks of components.
import * as path from "node:path";
import { isSass } from "../../project/init/project-files.js";
import { BootlaceError } from "../../support/errors.js";
import { loaderFor } from "../compile.js";
import type { Entry, Project } from "../types.js";
import type { Prepended } from "./prepended.js";

const COMPONENT = /\.(?:vue|svelte|astro)$/i;
const STYLE = /(?<=^<style\b[^>]*\blang=["']?(s[ac]ss)\b[^>]*>)[^]*?(?=<\/style>)/gim;

/** A file of Sass. A block has the name of a file beside its component, from which its loads count. */
export interface SheetText {
  readonly file: string;
  readonly text: string;
  /** The file that holds it, and where it starts in that. */
  readonly holder: string;
  readonly offset: number;
  /** How much of the text is not in that file, but is put in front by the bundler. */
  readonly lead: number;
}

export function sheetsOf({ chosen, read }: Project, prepended: readonly Prepended[]): SheetText[] {
  return [...chosen].flatMap((holder): SheetText[] => {
    if (isSass(holder)) return [{ file: holder, text: read(holder), holder, offset: 0, lead: 0 }];
    const config = prepended.find(({ file }) => holder.startsWith(path.dirname(file) + path.sep));
    const blocks = COMPONENT.test(holder) ? read(holder).matchAll(STYLE) : [];
    return Array.from(blocks, ({ 0: text, 1: lang, index }) => {
      const head = (lang === "scss" && config?.head) || "";
      const [file, lead] = [`${holder}.${index}.${lang}`, head.length];
      return { file, text: head + text, holder, offset: index - lead, lead };
    });
  });
}

/** The entry and all that it loads. Where that cannot be told, its build says why. */
export function loadedBy(project: Project, entry: Entry, texts?: ReadonlyMap<string, string>): string[] {
  try {
    const loader = loaderFor(project, entry, { texts });
    return loader.everything([loader.open(entry.input)]).map(({ file }) => file);
  } catch (error) {
    if (error instanceof BootlaceError) return [entry.input];
    throw error;
  }
}

/** To name an entry is to name its own partials too. An entry that loads none of the chosen files does not count. */
export function narrowed(project: Project): Project {
  const own = new Set(project.own);
  const loads = new Map(
    project.entries.map((entry) => [entry, loadedBy(project, entry).filter((file) => own.has(file))]),
  );
  const partials = [...loads].flatMap(([{ input }, files]) => (project.named.includes(input) ? files : []));
  const chosen = new Set([...project.chosen, ...partials]);
  const entries = project.entries.filter((entry) => loads.get(entry)?.some((file) => chosen.has(file)));
  return { ...project, chosen, entries };
}
