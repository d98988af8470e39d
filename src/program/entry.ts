// The file that Sass is to compile: the user's, if it loads a framework, or else one that we generate.
import * as path from "node:path";
import { recogniser, type Found } from "../bootstrap/recognise.js";
import { sassPackage } from "../sass/loader/compiler.js";
import type { Link, Loader } from "../sass/loader/loader.js";
import { ownBootstrapDir } from "../sass/loader/own.js";
import { isInPackage } from "../sass/loader/resolve.js";
import { locationOf, type Source } from "../sass/syntax/document.js";
import { mayLoadCss } from "../sass/syntax/sources.js";
import { usageOf } from "../sass/syntax/usage.js";
import { BootlaceError, displayPath, type SourceLocation } from "../support/errors.js";
import type { Piece, Recipe } from "./recipe.js";

export interface Entry {
  /** The user's file. A generated entry has none. */
  readonly piece?: Piece;
  readonly source: Source;
  readonly found?: Found;
  /** The load that leads to the framework, for errors about it. */
  readonly at?: SourceLocation;
  /** Whether Sass gets nothing but this file and the values of `set`. */
  readonly passesThrough: boolean;
  /** Where the framework's variables are: among the entry's, in the module with this path, or out of reach. */
  readonly scope: "global" | { readonly module: string } | "hidden";
}

/** The entry of a theme that loads no framework itself: one import of Bootstrap. */
export function generatedEntry({ bootstrap, sass }: Recipe, loader: Loader): Entry {
  const file = path.join(
    bootstrap === undefined ? ownBootstrapDir() : path.join(bootstrap, "scss"),
    "bootstrap.scss",
  );
  if (!loader.resolver.exists(file)) {
    throw new BootlaceError(
      `${displayPath(bootstrap ?? "")} has no scss/bootstrap.scss. Name the folder of a Bootstrap package, such as node_modules/bootstrap.`,
    );
  }
  const main = loader.open(file);
  // Bootstrap calls functions that Sass 2 no longer has.
  const missing = sassPackage(sass, loader.inputs)?.major === 2 ? '@import "bootlace/sass2";\n' : "";
  const source = {
    file: "the theme",
    text: `${missing}@import "${loader.urlOf(main)}";\n`,
    author: "generated",
  } as const;
  return {
    source,
    found: recogniser(loader)(main, true) ?? { name: displayPath(bootstrap ?? file), file, hasRules: true },
    passesThrough: false,
    scope: "global",
  };
}

/** The entry and the files that it loads, down to the framework's. */
export function filesOfEntry(entry: Entry, loader: Loader): Set<Source> {
  const sources = loader.reachable([entry.source]);
  return new Set([...sources].filter(({ author }) => author !== "framework"));
}

/** The framework's files that `entry` loads, in Sass's order. */
export function frameworkFiles(entry: Source, loader: Loader, seen = new Set([entry])): Source[] {
  return loader.links(entry).flatMap(({ target }) => {
    if (!target || seen.has(target)) return [];
    return [
      ...(target.author === "framework" || isInPackage(target.file) ? [target] : []),
      ...frameworkFiles(target, loader, seen.add(target)),
    ];
  });
}

/** A source, and the loads that lead to it. */
export interface Reached {
  readonly source: Source;
  readonly path: readonly (Link & { readonly source: Source })[];
}

/** A source and all that its text loads, each once and in Sass's order. It reads no more than is asked for. */
export function* walk(
  source: Source,
  loader: Loader,
  path: Reached["path"] = [],
  seen = new Set([source]),
): Generator<Reached> {
  yield { source, path };
  if (source.author === "framework") return;
  for (const link of loader.links(source)) {
    if (!link.target || seen.has(link.target)) continue;
    yield* walk(link.target, loader, [...path, { ...link, source }], seen.add(link.target));
  }
}

/** What the text of `source`, and of all that it loads, shows. */
export interface Reading {
  readonly found?: Found;
  readonly path: Reached["path"];
  /** Whether only Sass can tell, because a load may be computed or may never run. */
  readonly isDoubtful: boolean;
}

export function readLoads(entry: Source, loader: Loader): Reading {
  const recognise = recogniser(loader);
  let isDoubtful = false;
  for (const { source, path } of walk(entry, loader)) {
    const found = recognise(source, !isInPackage(path.at(-1)?.source.file ?? ""));
    if (found) return { found, path, isDoubtful: path.some(({ rule }) => rule === "load-css") };
    isDoubtful ||= mayLoadCss(source.text) && usageOf(source.text).words.has("load-css");
  }
  return { path: [], isDoubtful };
}

/** Refuses a layer that would give the stylesheet Bootstrap's rules a second time. */
export function refuseSecondBootstrap(source: Source, loader: Loader): void {
  const recognise = recogniser(loader);
  for (const { source: loaded, path } of walk(source, loader)) {
    const link = path.findLast((each) => each.source === source || !isInPackage(each.source.file));
    if (link && recognise(loaded)?.hasRules) throw secondBootstrap(locationOf(link));
  }
}

/** The same for what Sass loaded for a theme, which shows the loads that are computed. */
export function refuseLoadedBootstrap(loaded: Iterable<Source>, loader: Loader): void {
  const recognise = recogniser(loader);
  for (const source of loaded) {
    if (source.author === "framework" && recognise(source)?.hasRules)
      throw secondBootstrap({ file: source.file });
  }
}

function secondBootstrap(place: SourceLocation): BootlaceError {
  return new BootlaceError(
    "This loads Bootstrap's CSS, which the theme already has. Remove it, or build a file without `scss:` markers that imports Bootstrap's Sass.",
    place,
  );
}
