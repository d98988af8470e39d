// Turns pieces into statements, layer by layer.
import { BootlaceError } from "../../errors.js";
import { writesCss } from "../bootstrap/library.js";
import type { Layer, Piece } from "../recipe.js";
import { locationOf, whole, type Source, type Span } from "../scss/document.js";
import { blankComments, definitions, mayAssign, reads } from "../scss/scan.js";
import { parseStatements, type Statement } from "../scss/statements.js";
import { isInPackage } from "./resolve.js";
import { syntaxOf, type Link, type Sheets } from "./sheets.js";

const MAX_STATEMENTS = 200_000;

/** A statement, or a whole CSS file. */
export interface Item extends Statement {
  /** For an import that Sass itself follows: the code of all that it loads. */
  readonly imported?: string;
}

export type Layers = Record<Exclude<Layer, "set" | "defaults">, Item[]> & {
  /** One list for each call, in the order of the calls. */
  readonly set: Item[][];
  readonly defaults: Item[][];
  /** The user's file that loads Bootstrap itself, with the load that does. */
  stylesheet?: { readonly source: Source; readonly bootstrap: string; readonly link: Link };
  /** Every piece. */
  readonly sources: Source[];
};

export function sourceOf({ file, text, line, generated, literalUrls }: Piece): Source {
  return { file, text, firstLine: line, author: generated ? "generated" : "user", literalUrls };
}

const parsed = new WeakMap<Source, Statement[]>();

export function statementsOf(source: Source): Statement[] {
  let statements = parsed.get(source);
  if (statements === undefined) parsed.set(source, (statements = parseStatements(source)));
  return statements;
}

export function readLayers(pieces: readonly Piece[], sheets: Sheets): Layers {
  const layers: Layers = {
    ...{ uses: [], functions: [], set: [], defaults: [], variables: [], maps: [], mixins: [], rules: [] },
    sources: [],
  };
  const inlined = new Set<Source>();
  for (const piece of pieces) {
    const source = sourceOf(piece);
    layers.sources.push(source);
    const found = bootstrapLoad(source, sheets);
    if (found && piece.layer === "unsorted" && found.bootstrap !== undefined && !layers.stylesheet) {
      layers.stylesheet = { source, bootstrap: found.bootstrap, link: found.link };
      continue;
    }
    if (found) {
      throw new BootlaceError(
        "This loads Bootstrap's CSS, which the theme already has. Remove it, or build a file without `scss:` markers that imports Bootstrap's Sass.",
        locationOf(found.at),
      );
    }
    if (syntaxOf(source) === "css") {
      layers.rules.push({ ...whole(source), kind: "rule", code: "", assignments: [], open: false });
      continue;
    }
    const isSetup = !["uses", "mixins", "rules"].includes(piece.layer);
    const items = isSetup
      ? flatten(source, sheets, inlined, piece.layer === "unsorted")
      : statementsOf(source);
    const defaults: Item[] = [];
    const layerOf =
      piece.layer === "unsorted" ? sorter() : (item: Item) => (item.kind === "use" ? "uses" : piece.layer);
    for (const item of items) {
      const layer = layerOf(item) as Layer;
      (layer === "set" || layer === "defaults" ? defaults : layers[layer]).push(item);
    }
    if (!["set", "defaults", "unsorted"].includes(piece.layer)) continue;
    const calls = piece.layer === "set" ? layers.set : layers.defaults;
    calls.push([...((piece.continues && calls.pop()) || []), ...defaults]);
  }
  const seen = new Set<string>();
  layers.uses = layers.uses.filter((item) => {
    const target = sheets.linksIn(item)[0]?.target?.file ?? "";
    const key =
      target +
      item.code
        .replace(target ? /(["']).*?\1/ : /^/, "")
        .replace(/["';\s]+/g, " ")
        .trim();
    return item.kind !== "use" || (!seen.has(key) && seen.add(key));
  });
  return layers;
}

/** The first load, in `source` or what it loads, of Bootstrap's rules. Compiled ones have no `bootstrap` folder. */
function bootstrapLoad(
  source: Source,
  sheets: Sheets,
): { at: Span; link: Link; bootstrap?: string } | undefined {
  for (const from of sheets.reachable([source])) {
    if (from.author === "library") continue;
    for (const link of sheets.links(from)) {
      const file = link.target?.file ?? "";
      const bootstrap = link.target?.author === "library" ? sheets.resolver.bootstrapOf(file) : undefined;
      const at = { source: from, start: link.start, end: link.end };
      if (bootstrap !== undefined && writesCss(bootstrap, file)) return { at, link, bootstrap };
      if (/[\\/]bootstrap(?:\.rtl)?(?:\.min)?\.css$/.test(file)) return { at, link };
    }
  }
  return undefined;
}

/** The statements of `source`, with those of its partials in place of their imports where that means the same. */
function flatten(
  source: Source,
  sheets: Sheets,
  inlined: Set<Source>,
  sorting: boolean,
  above: Source[] = [],
): Item[] {
  const inline = (target: Source | undefined): Item[] | undefined => {
    if (!target || syntaxOf(target) !== "scss" || target === source || above.includes(target))
      return undefined;
    if (target.author === "library") {
      // Bootstrap's declarations are in every theme, and Bootlace's own are needed once.
      if (sheets.resolver.bootstrapOf(target.file) || inlined.has(target)) return [];
      inlined.add(target);
    }
    const isScoped = ({ kind, code }: Item): boolean =>
      kind === "use" && !/^@use\s+["']sass:\w+["']\s*;?$/.test(code);
    if (statementsOf(target).some(isScoped)) return undefined;
    const items = flatten(target, sheets, inlined, sorting, [...above, source]);
    // A package's stylesheet is rules: its variables are its own affair.
    const isPackage = isInPackage(target.file) && !isInPackage(source.file);
    return sorting && isPackage && items.some(({ kind }) => kind === "rule") ? undefined : items;
  };
  let count = 0;
  return statementsOf(source).flatMap((statement): Item[] => {
    if (statement.kind !== "import") return [statement];
    const links = sheets.linksIn(statement);
    const isWhole = links.length === statement.code.replace(/(["']).*?\1/g, "").split(",").length;
    const parts = isWhole ? links.map(({ target }) => inline(target)) : [undefined];
    if (parts.every((part) => part !== undefined)) {
      count += parts.reduce((sum, part) => sum + part.length, 0);
      if (count <= MAX_STATEMENTS) return parts.flat();
      throw new BootlaceError(
        `These imports add up to more than ${MAX_STATEMENTS} statements. Import each file once.`,
        {
          code: "limit",
          ...locationOf(statement),
        },
      );
    }
    const loaded = sheets.reachable(links.flatMap(({ target }) => target ?? []));
    return [{ ...statement, imported: Array.from(loaded, ({ text }) => blankComments(text)).join("\n") }];
  });
}

/** Sorts the statements of a file without markers, which it must be given in order. */
function sorter(): (item: Item) => Layer {
  const declared = new Set<string>();
  // What rules have seen keeps its value for them, so a later declaration of it stays among the rules.
  const seen = new Set<string>();
  const amongRules = new Set<string>();
  return (item) => {
    const { kind, code, imported } = item;
    if (kind === "use") return "uses";
    const names = [...item.assignments.map(({ name }) => `$${name}`), ...definitions(code)];
    const onlyDeclares = imported
      ? !imported.replaceAll("#{", "").includes("{") && mayAssign(imported).size > 0
      : false;
    if (kind === "rule" || (kind === "import" && !onlyDeclares)) {
      for (const name of declared) seen.add(name);
      declared.clear();
      for (const name of mayAssign(imported ?? "")) amongRules.add(name);
      return "rules";
    }
    const isCallable = kind === "function" || kind === "mixin";
    const readsRules = !isCallable && [...reads(code)].some((name) => amongRules.has(name));
    if (kind === "comment" || readsRules || names.some((name) => seen.has(name))) {
      for (const { name } of item.assignments) amongRules.add(name);
      return "rules";
    }
    for (const name of names) declared.add(name);
    return kind === "function" ? "functions" : kind === "mixin" ? "mixins" : "defaults";
  };
}
