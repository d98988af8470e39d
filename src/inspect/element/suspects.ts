// The variables that may have given a declaration its value, by what its Sass says. Only a compile can tell.
import { SourceMap, type SourceMapPayload } from "node:module";
import * as path from "node:path";
import type { CompiledTheme, VariableInfo } from "../../compile/types.js";
import type { Winner } from "../../contrast/cascade.js";
import { floorIndex, lineStarts } from "../../sass/syntax/document.js";
import { blankComments, mentions } from "../../sass/syntax/scan.js";

const MOST_GUESSES = 3;
/** Words that a variable's name has in the place of the property's. */
const SYNONYMS: Readonly<Record<string, string>> = {
  background: "bg",
  margin: "spacer",
  padding: "spacer",
  h: "headings",
};

export interface Place {
  readonly file: string;
  readonly line: number;
}

export class Suspects {
  readonly #map: SourceMap;
  readonly #texts: ReadonlyMap<string, string>;
  readonly #starts: number[];

  constructor(
    { css, map = "" }: CompiledTheme,
    private readonly variables: ReadonlyMap<string, VariableInfo>,
    private readonly root: string,
  ) {
    const payload = JSON.parse(map) as SourceMapPayload;
    this.#map = new SourceMap(payload);
    this.#texts = new Map(payload.sources.map((name, index) => [name, payload.sourcesContent[index] ?? ""]));
    this.#starts = lineStarts(css);
  }

  placeOf({ placed, declaration }: Winner): Place | undefined {
    const { file, line } = (placed.offset >= 0 && this.#sassAt(placed.offset + declaration.start)) || {};
    // Sass without a file has a label, such as `addRules()`.
    return file && line
      ? { file: /\.\w+$/.test(file) ? path.resolve(this.root, file) : file, line }
      : undefined;
  }

  /** Likeliest first. */
  of({ placed: { offset, rule }, declaration }: Winner): string[] {
    const code = offset < 0 ? "" : (this.#sassAt(offset + declaration.start)?.rest ?? "");
    const named = [...mentions(/^(?:#\{[^{}]*\}|[^;{}])*/.exec(code)?.[0] ?? "")].filter(
      (name) => !/prefix$/.test(name),
    );
    const globals = named.filter((name) => this.variables.has(name));
    // The parameter of a mixin may have the name of a variable.
    const isPlain =
      globals.length === named.length && !globals.some((name) => /^(?:color|border-radius)$/.test(name));
    if (isPlain) return globals;

    const words = new Set(
      `${rule.selector} ${declaration.property}`
        .split(/[^a-z\d]+/i)
        .flatMap((word) => [word, SYNONYMS[word] ?? word]),
    );
    const likeness = (name: string): number => {
      const parts = name.split("-");
      const shared = parts.filter((part) => words.has(part)).length;
      return (shared * shared) / parts.length;
    };
    const best = (names: readonly string[]): string[] =>
      names.toSorted((a, b) => likeness(b) - likeness(a)).slice(0, MOST_GUESSES);
    const all = [...this.variables.values()];
    const inRule = [...mentions(blockOf(this.#sassAt(offset + rule.start)?.rest ?? ""))].filter((name) =>
      this.variables.has(name),
    );
    const value = ` ${plain(declaration.value)} `;
    const alike = all.filter((each) => each.type !== "bool" && value.includes(` ${plain(each.value)} `));
    const maps = all.filter(
      (each) =>
        each.type === "map" && each.value.length < 2000 && each.value.includes(`: ${declaration.value}`),
    );
    return [
      ...globals,
      ...best(inRule),
      ...best(alike.filter(({ name }) => likeness(name) > 0).map(({ name }) => name)),
      ...all
        .filter(({ name, type }) => type === "color" && words.has(name) && name !== "color")
        .map(({ name }) => name),
      ...best(all.filter(({ name }) => likeness(name) >= 2).map(({ name }) => name)).slice(0, 1),
      ...best(maps.map(({ name }) => name)),
      ...best(alike.filter(({ reads }) => reads.length === 0).map(({ name }) => name)).slice(0, 1),
    ];
  }

  /** Where the CSS at this offset was written, and the Sass from there on. */
  #sassAt(offset: number): (Place & { rest: string }) | undefined {
    const row = floorIndex(this.#starts, offset);
    const entry = this.#map.findEntry(row, offset - (this.#starts[row] ?? 0));
    if (!("originalSource" in entry) || !entry.originalSource || entry.generatedLine !== row)
      return undefined;
    const { originalSource: file, originalLine, originalColumn } = entry;
    const text = this.#texts.get(file) ?? "";
    const start = (lineStarts(text)[originalLine] ?? 0) + originalColumn;
    return { file, line: originalLine + 1, rest: blankComments(text.slice(start, start + 5000)) };
  }
}

/** Finishing writes `0.5rem` as `.5rem`. */
const plain = (value: string): string =>
  value
    .replace(/(?<![\w.])0\./g, ".")
    .replace(/[()]/g, " ")
    .trim();

/** The rule at the start of this Sass. */
function blockOf(code: string): string {
  let depth = 0;
  for (const { 0: brace, index } of code.matchAll(/#\{[^{}]*\}|[{}]/g))
    if (brace.length === 1 && (depth += brace === "{" ? 1 : -1) === 0) return code.slice(0, index);
  return code;
}
