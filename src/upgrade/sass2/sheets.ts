// The Sass that a project has beside its entries: the stylesheets of components, and their `<style>` blocks.
import { isPartial, isSass } from "../../project/init/project-files.js";
import { tokenize } from "../../sass/syntax/tokens.js";
import { readMarker } from "../../theme/layer-file.js";
import type { Project } from "../types.js";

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
