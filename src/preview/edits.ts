import type { VariableInfo } from "../compile/types.js";
import { BootlaceError } from "../errors.js";
import { isRecord } from "../live/protocol.js";
import { excerpt } from "../support/excerpt.js";
import { googleFont } from "../theme/fonts.js";
import type { Theme } from "../theme/theme.js";
import { variableName } from "../theme/values.js";
import { googleFamilies, WEIGHTS } from "./fonts.js";
import { isPlainValue } from "./values.js";

const MAX_EDITS = 500;
const NAMES_A_PATH = /(^|[-_])(path|url|dir|file)$/i;

/** What one tab has changed. */
export interface Edits {
  readonly preset?: string;
  readonly variables: Readonly<Record<string, string>>;
  readonly rtl?: boolean;
}

/** Checks what a browser sent. */
export function parseEdits(input: unknown): Edits {
  const { preset, variables = {}, rtl } = isRecord(input) ? input : {};
  const entries = isRecord(variables) ? Object.entries(variables) : [];
  if (entries.length > MAX_EDITS) {
    throw new BootlaceError(`A tab holds at most ${MAX_EDITS} edits. Export them, and preview that file.`, {
      code: "limit",
    });
  }
  for (const [name, value] of entries) {
    if (!/^[a-z][\w-]{0,99}$/i.test(name) || NAMES_A_PATH.test(name)) throw notEditable(name);
    if (typeof value !== "string" || !isPlainValue(value)) {
      throw new BootlaceError(
        `$${name} cannot be \`${excerpt(typeof value === "string" ? value : JSON.stringify(value))}\` here. The editor takes colours, lengths, keywords, font names and other variables. Write Sass and paths in your layer file.`,
      );
    }
  }
  return {
    preset: typeof preset === "string" ? preset : undefined,
    variables: Object.fromEntries(entries) as Edits["variables"],
    rtl: typeof rtl === "boolean" ? rtl : undefined,
  };
}

/** Maps, images and paths are not. */
export function isEditable({ name, type, value }: VariableInfo): boolean {
  return (
    !NAMES_A_PATH.test(name) &&
    type !== "map" &&
    !/url\(|"[^"]*\w[./]\w[^"]*"|^[\w./-]*[./][a-z]+$/i.test(value)
  );
}

/** A copy of `base` with the edits on top. `known` are its variables. */
export function applyEdits(base: Theme, { preset, variables }: Edits, known: readonly VariableInfo[]): Theme {
  const spelt = new Set(Object.keys(variables).map(variableName));
  const locked = known.find((info) => spelt.has(info.name) && !isEditable(info));
  if (locked) throw notEditable(locked.name);
  const theme = base.clone();
  if (preset !== undefined) theme.preset = preset;
  for (const family of googleFamilies(Object.values(variables))) {
    theme.addFonts(googleFont(family, { weight: WEIGHTS }));
  }
  return spelt.size > 0 ? theme.set(variables) : theme;
}

function notEditable(name: string): BootlaceError {
  return new BootlaceError(
    `$${excerpt(name)} cannot be edited here. Set maps, images and paths in your layer file.`,
  );
}
