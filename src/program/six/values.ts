// What colours, fonts and a brand have set. They are written as defaults for Bootstrap 5, whose names stay ours.
import { sourceOf } from "../layers.js";
import type { Mode } from "../../bootstrap/modes.js";
import { parseColor } from "../../color/parse.js";
import { statementsOf } from "../../sass/syntax/statements.js";
import { variableOf } from "../../sass/syntax/expressions.js";
import type { Piece } from "../recipe.js";

export interface Given {
  /** The last piece that sets it. */
  readonly piece: Piece;
  light?: string;
  dark?: string;
}

const SYNONYMS: Readonly<Record<string, string>> = { foreground: "body-color", background: "body-bg" };

export class SixValues {
  readonly all = new Map<string, Given>();

  constructor(defaults: readonly Piece[]) {
    for (const piece of defaults) {
      for (const { name, valueStart, valueEnd } of statementsOf(sourceOf(piece)).flatMap(
        (each) => each.assignments,
      )) {
        const key = SYNONYMS[name] ?? name;
        const value = piece.text.slice(valueStart, valueEnd).trim();
        // A later colour takes the place of an earlier one in both modes.
        this.all.set(
          key,
          piece.dark ? { ...this.all.get(key), piece, dark: value } : { piece, light: value },
        );
      }
    }
    // Design tokens give a dark value as Bootstrap 5 takes it, in a variable such as `$body-bg-dark`.
    for (const [name, { piece, light: dark }] of [...this.all]) {
      const base = /^(.+-(?:color|bg))-dark$/.exec(name)?.[1];
      if (base === undefined || !parseColor(dark ?? "")) continue;
      const given = this.all.get(base) ?? { piece };
      if (given.piece.file === piece.file) this.all.set(base, { dark, ...given });
    }
  }

  /** The value in this mode, with references followed. One to a name that nothing sets is left. */
  in(mode: Mode, name: string, seen = new Set<string>()): string | undefined {
    const key = SYNONYMS[name] ?? name;
    const given = seen.has(key) ? undefined : this.all.get(key);
    const value = given?.[mode] ?? (isOfPage(key) || key === "border-color" ? undefined : given?.light);
    const next = value && variableOf(value);
    return next ? (this.in(mode, next, seen.add(key)) ?? `$${SYNONYMS[next] ?? next}`) : value;
  }

  /** The mode to take a colour from. `light: background` has no dark value of its own unless the page has one. */
  fixedMode(mode: Mode, name: string): Mode {
    return isOfPage(this.in(mode, name)?.slice(1) ?? "") ? "light" : mode;
  }
}

/** A light page's colours are of no use to the dark one. */
export const isOfPage = (name: string): boolean => name === "body-bg" || name === "body-color";
