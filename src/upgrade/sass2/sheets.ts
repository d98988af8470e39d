// The Sass that is to be upgraded: the files among the command's paths, and the `<style>` blocks of components.
import { isPartial, isSass } from "../../project/init/project-files.js";
import { tokenize } from "../../sass/syntax/tokens.js";
import { BootlaceError } from "../../support/errors.js";
import { readMarker } from "../../theme/layer-file.js";
import { loaderFor } from "../compile.js";
import type { Entry, Project } from "../types.js";

const COMPONENT = /\.(?:vue|svelte|astro)$/i;
const STYLE = /(?<=^<style\b[^>]*\blang=["']?(s[ac]ss)\b[^>]*>)[^]*?(?=<\/style>)/gim;

/** A file of Sass. A block has the name of a file beside its component, from which its loads count. */
export interface Sheet {
  readonly file: string;
  readonly text: string;
  /** The file that holds it, and where it starts in that. */
  readonly holder: string;
  readonly offset: number;
  /** Whether a tool might give it to Sass on its own. */
  readonly standsAlone: boolean;
}

export function sheetsOf({ chosen, read }: Project): Sheet[] {
  return [...chosen].flatMap((holder): Sheet[] => {
    if (isSass(holder)) {
      const text = read(holder);
      const standsAlone = !isPartial(holder) && !tokenize(text).some(readMarker);
      return [{ file: holder, text, holder, offset: 0, standsAlone }];
    }
    return Array.from(
      COMPONENT.test(holder) ? read(holder).matchAll(STYLE) : [],
      ({ 0: text, 1: lang, index }) => ({
        file: `${holder}.${index}.${lang}`,
        text,
        holder,
        offset: index,
        standsAlone: true,
      }),
    );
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
