// Loads and compiles an entry as plain Sass does, with files that exist only in memory.
import * as path from "node:path";
import { withSass, type Sass } from "../sass/engine/pool.js";
import type { Host, Message, Position } from "../sass/engine/types.js";
import { Inputs } from "../sass/loader/inputs.js";
import { Loader } from "../sass/loader/loader.js";
import { isWrittenByUser, withSassPath } from "../sass/loader/resolve.js";
import { lineStarts, locationOf, type Source, type Span } from "../sass/syntax/document.js";
import { syntaxOf } from "../sass/syntax/sources.js";
import { checkDepth } from "../sass/syntax/statements.js";
import { BootlaceError, displayPath } from "../support/errors.js";
import { DEFAULT_TIMEOUT } from "../support/limits.js";
import type { Entry, Project } from "./types.js";

/** How the project differs from what is on the disk. */
export interface Overlay {
  /** Edited and new files, as `changedTexts` gives them. */
  readonly texts?: ReadonlyMap<string, string>;
  /** Folders, each with the one whose files are read in place of its own. */
  readonly folders?: ReadonlyMap<string, string>;
}

/** `loader.everything([loader.open(entry.input)])` gives all that the entry loads. */
export function loaderFor(project: Project, entry: Entry, { texts, folders }: Overlay = {}): Loader {
  const { root } = project;
  const moved = (file: string): string => {
    const [from, to] = [...(folders ?? [])].find(([dir]) => file.startsWith(dir + path.sep)) ?? ["", ""];
    return to + file.slice(from.length);
  };
  const [disk, inputs] = [new Inputs(root), new Inputs(root)];
  inputs.readSource = (file, author) => ({
    file,
    author,
    text: texts?.get(file) ?? project.read(moved(file)),
  });
  inputs.mayBeLoaded = (file) => texts?.has(file) || disk.mayBeLoaded(moved(file));
  return new Loader({ ...entry, root, loadPaths: withSassPath(entry.loadPaths) }, inputs, false, true);
}

export interface Compiled {
  readonly css: string;
  /** Sass's warnings, each with the places that led to it, the innermost first. */
  readonly messages: readonly (Message & { readonly spans: readonly Span[] })[];
}

/** Throws a `BootlaceError` at the user's line. `sass` is another compiler than Bootlace's. */
export async function compileEntry(
  project: Project,
  entry: Entry,
  options: Overlay & { readonly signal?: AbortSignal; readonly sass?: Sass } = {},
): Promise<Compiled> {
  const loader = loaderFor(project, entry, options);
  const spansOf = (trace: readonly Position[]): Span[] =>
    trace.flatMap(({ url, line, column, length = 1 }) => {
      const source = loader.at(url);
      const start = (lineStarts(source?.text ?? "")[line] ?? 0) + column;
      return source ? { source, start, end: start + length } : [];
    });
  const messages: Compiled["messages"][number][] = [];
  const host: Host = {
    resolve(url, from, fromImport) {
      const found = loader.request(url, from, fromImport);
      return found && loader.urlOf(found);
    },
    load(url) {
      const source = loader.at(url) as Source;
      return { contents: source.text, syntax: syntaxOf(source) };
    },
    log: (message) => messages.push({ ...message, spans: spansOf(message.trace) }),
  };
  const source = loader.open(entry.input);
  for (const each of loader.reachable([source])) if (isWrittenByUser(each)) checkDepth(each);
  // A module runs as the file would on its own, in either syntax.
  const request = {
    url: "bootlace:entry",
    text: `@use "${loader.urlOf(source)}" as entry;`,
    sourceMap: false,
  };
  const outcome = await (options.sass?.(request, host) ??
    withSass({ timeout: DEFAULT_TIMEOUT, signal: options.signal }, (sass) => sass(request, host)));
  if (!outcome.error) return { css: outcome.css, messages };
  const spans = spansOf(outcome.error.trace);
  const [inner] = spans;
  const shown = spans.find((span) => isWrittenByUser(span.source)) ?? inner;
  const place = inner && shown?.source !== inner.source ? locationOf(inner) : undefined;
  const inside = place?.file ? ` (in ${displayPath(place.file)}:${place.line})` : "";
  throw new BootlaceError(outcome.error.text + inside, shown ? locationOf(shown) : { file: entry.input });
}
