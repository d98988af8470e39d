import type { Piece } from "../compile/recipe.js";
import { nearest } from "../support/suggest.js";
import type { Entry } from "./entry.js";
import type { Report } from "./report.js";

const LAYERS = ["uses", "functions", "defaults", "mixins", "rules"] as const;

/** What `defaults.bootstrap` and `defaults.shiny.theme` say. Later items win. */
export interface BrandDefaults {
  preset?: Entry;
  readonly items: ({ readonly variable: string; readonly entry: Entry } | { readonly sass: Piece })[];
}

/** Reads the `defaults` section. The rest of it belongs to other tools. */
export function brandDefaults(section: Entry | undefined, report: Report): BrandDefaults {
  const warnIfClose = (keys: string[]) => (key: string, entry: Entry) => {
    if (nearest(key, keys)) report.unknownKey(key, entry, keys);
  };
  const { bootstrap, shiny } = report.fields(
    section,
    ["bootstrap", "shiny"],
    warnIfClose(["bootstrap", "shiny"]),
  );
  const { theme } = report.fields(shiny, ["theme"], warnIfClose(["theme"]));
  const result: BrandDefaults = { items: [] };
  const addVariable = (variable: string, entry: Entry): void => void result.items.push({ variable, entry });

  for (const block of [bootstrap, theme]) {
    // Brands written before `defaults` had a key of its own list variables directly.
    const fields =
      block?.text === undefined
        ? report.fields(block, ["preset", "version", ...LAYERS], addVariable)
        : { preset: block };
    result.preset = fields.preset ?? result.preset;
    const version = report.text(fields.version);
    if (version !== undefined && !/^5(\.|$)/.test(version)) {
      report.warn(
        `Bootlace builds Bootstrap 5, so ${fields.version?.path} is ignored. Remove it or write 5.`,
        fields.version?.span,
      );
    }
    for (const layer of LAYERS) {
      for (const entry of report.list(fields[layer])) {
        if (layer === "defaults" && entry.value instanceof Map)
          entry.value.forEach((value, name) => addVariable(name, value));
        else if (entry.text === undefined) report.expected(entry, "Sass", " Start a block of text with `|`.");
        else result.items.push({ sass: { ...report.origin(entry), layer, text: entry.text } });
      }
    }
  }
  return result;
}
