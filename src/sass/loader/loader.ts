import * as path from "node:path";
import { pathToFileURL } from "node:url";
import { Lru } from "../../support/lru.js";
import { blankComments } from "../syntax/scan.js";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { excerpt } from "../../support/excerpt.js";
import type { Inputs } from "./inputs.js";
import {
  copy,
  floorIndex,
  locationOf,
  textOf,
  type Chunk,
  type Edit,
  type Source,
  type Span,
} from "../syntax/document.js";
import { withBraces } from "../syntax/indented.js";
import { computesLoad, findLoads, type Load } from "../syntax/loads.js";
import { statementsOf, type Statement } from "../syntax/statements.js";
import { isOwnFile, ownSource } from "./own.js";
import { isInPackage, Resolver, type Search } from "./resolve.js";

/** The most loads of different stylesheets, found or not, in one theme. */
const MAX_LOADS = 5000;
/** The longest chain of files that each load the next. */
const MAX_CHAIN = 500;

/** Most of a kit's partials load nothing. A backslash may spell a name in another way. */
const MAY_LOAD = /@(?:import|use|forward)|load|@[\w-]*\\/;

const SCHEME = "bootlace:";
/** Tells an entry's text, which may never have been saved, from the file at its path. */
const ENTRY_MARK = "$entry";

export interface Link extends Load {
  /** Undefined where no file was found. Sass reports that, if it gets there. */
  readonly target?: Source;
}

/**
 * The stylesheets of one build. Their loads are resolved here and not by Sass, because pieces from
 * many folders end up in one document. `printing` says that another compiler gets them.
 * With `verbatim`, every file is a document of its own, so its loads stay as written and Sass asks for each.
 */
export class Loader {
  readonly inputs: Inputs;
  readonly printing: boolean;
  readonly #verbatim: boolean;
  readonly resolver: Resolver;
  /** More edits for every source, which {@link render} applies. */
  amend: (source: Source) => Edit[] = () => [];
  readonly #resolved = new Map<string, string | undefined>();
  readonly #depths = new Map<Source, number>();
  readonly #files = new Map<string, Source>();
  readonly #links = new Map<Source, Link[]>();
  readonly #linkStarts = new Map<Source, number[]>();
  readonly #edits = new Map<Source, { edits: Edit[]; starts: number[] }>();
  readonly #urlOf = new Map<Source, string>();
  readonly #served = new Set<Source | undefined>();
  readonly #byUrl = new Map<string, Source>();

  constructor(search: Search, inputs: Inputs, printing: boolean, verbatim = false) {
    this.inputs = inputs;
    this.printing = printing;
    this.#verbatim = verbatim;
    this.resolver = new Resolver(search, inputs);
  }

  /** The stylesheet that `url` means in `from`. */
  find(url: string, from: Source | undefined, fromImport: boolean): Source | undefined {
    const dir = from && path.isAbsolute(from.file) ? path.dirname(from.file) : this.inputs.root;
    const key = JSON.stringify([url, dir, fromImport]);
    if (!this.#resolved.has(key)) {
      if (this.#resolved.size >= MAX_LOADS) {
        throw new BootlaceError(`This theme loads more than ${MAX_LOADS} files. Load fewer.`, {
          code: "limit",
        });
      }
      this.#resolved.set(key, this.resolver.resolve(url, dir, fromImport));
    }
    const file = this.#resolved.get(key);
    if (file === undefined) return undefined;
    let source = this.#files.get(file);
    if (source === undefined) {
      source = isOwnFile(file) ? ownSource(file) : { file, text: this.inputs.readText(file) };
      const isFramework = (this.#verbatim && isInPackage(file)) || this.resolver.bootstrapOf(file);
      if (isFramework && !source.author) source = { ...source, author: "framework" };
      const depth = ((from && this.#depths.get(from)) ?? 0) + 1;
      if (depth > MAX_CHAIN) {
        throw new BootlaceError(
          `These files load each other more than ${MAX_CHAIN} levels deep. Flatten the imports.`,
          { code: "limit" },
        );
      }
      this.#depths.set(source, depth);
      this.#files.set(file, source);
    }
    return source;
  }

  /** Answers Sass. It first joins a relative URL to that of the file it is in, and then asks for it as written. */
  request(url: string, from: string | undefined, fromImport: boolean): Source | undefined {
    if (!url.startsWith(SCHEME)) {
      const source = this.at(from ?? "");
      return source ? this.find(url, source, fromImport) : this.#computed(url, fromImport);
    }
    this.#served.add(this.at(url));
    const isJoined = this.#verbatim && url.startsWith(`${SCHEME}/`) && !url.endsWith(ENTRY_MARK);
    return isJoined ? this.find(url.replace(SCHEME, "file://"), undefined, fromImport) : this.at(url);
  }

  /** A URL that one of the pieces has computed. They share a document, so Sass cannot say which. */
  #computed(url: string, fromImport: boolean): Source | undefined {
    const loading = [...this.#edits.keys()].filter(
      (each) => !this.#served.has(each) && computesLoad(each.text),
    );
    const [first, second] = new Set(
      (loading.length > 0 ? loading : [undefined]).flatMap((each) => this.find(url, each, fromImport) ?? []),
    );
    if (!first || !second) return first;
    throw new BootlaceError(
      `The computed URL \`${excerpt(url)}\` could mean ${displayPath(first.file)} or ${displayPath(second.file)}. Rename one of them.`,
    );
  }

  links(source: Source): readonly Link[] {
    let links = this.#links.get(source);
    if (links === undefined) {
      links = loadsOf(source).map((load) => {
        try {
          return { ...load, target: this.find(load.url, source, load.rule === "import") };
        } catch (cause) {
          if (!(cause instanceof BootlaceError)) throw cause;
          throw new BootlaceError(cause.reason, {
            code: cause.code,
            ...locationOf({ ...load, source }),
            cause,
          });
        }
      });
      this.#links.set(source, links);
    }
    return links;
  }

  linksIn({ source, start, end }: Span): Link[] {
    const links = this.links(source);
    const starts = this.#linkStarts.get(source) ?? links.map((link) => link.start);
    this.#linkStarts.set(source, starts);
    const near = links.slice(floorIndex(starts, start), floorIndex(starts, end) + 1);
    return near.filter((link) => link.start >= start && link.end <= end);
  }

  /** These sources and all that they load, without looking inside Bootstrap's files. */
  reachable(sources: Iterable<Source>): Set<Source> {
    const reached = new Set(sources);
    for (const source of reached) {
      if (source.author === "framework") continue;
      for (const { target } of this.links(source)) if (target) reached.add(target);
    }
    return reached;
  }

  /** What to write in a load to get this source. */
  urlOf(source: Source): string {
    let url = this.#urlOf.get(source);
    if (url === undefined) {
      url = `${SCHEME}source-${this.#urlOf.size}`;
      if (this.#verbatim && path.isAbsolute(source.file)) {
        // Sass gives back unchanged only what is escaped in this way.
        const segments = pathToFileURL(source.file).pathname.split("/").map(decodeURIComponent);
        const mark = this.#files.get(source.file) === source ? "" : ENTRY_MARK;
        url = SCHEME + segments.map(encodeURIComponent).join("/") + mark;
      }
      this.#urlOf.set(source, url);
      this.#byUrl.set(url, source);
    }
    return url;
  }

  at(url: string): Source | undefined {
    return this.#byUrl.get(url);
  }

  /** The span as Sass is to read it. */
  render(span: Span, extra: readonly Edit[] = []): Chunk[] {
    // One declaration of Bootstrap's is no reason to read the whole of its file.
    const isOurs = span.source.author === "framework" && isOwnFile(span.source.file);
    if (isOurs && !MAY_LOAD.test(textOf(span))) return copy(span, extra);
    const { edits, starts } = this.#editsOf(span.source);
    const inside = edits
      .slice(floorIndex(starts, span.start - 1), floorIndex(starts, span.end) + 1)
      .filter((edit) => edit.start >= span.start && edit.end <= span.end);
    return copy(span, [...extra, ...inside]);
  }

  #editsOf(source: Source): { edits: Edit[]; starts: number[] } {
    let found = this.#edits.get(source);
    if (found === undefined) {
      const links = this.#verbatim ? [] : this.links(source);
      const loads = links.flatMap(({ target, start, end, rule, named, url }): Edit[] => {
        if (!target) return [];
        const namespace = path.posix.basename(url.replace(/^(?:~|pkg:)/, "")).replace(/^_|\..*/g, "");
        const text = `"${this.urlOf(target)}"${rule === "use" && !named ? ` as ${namespace}` : ""}`;
        return [{ start, end, text }];
      });
      const edits = [...loads, ...this.amend(source)].sort((a, b) => a.start - b.start);
      this.#edits.set(source, (found = { edits, starts: edits.map(({ start }) => start) }));
    }
    return found;
  }
}

const recentLoads = new Lru<Load[]>(2 * 1024 * 1024);

function loadsOf(source: Source): Load[] {
  const { text } = source;
  if (!MAY_LOAD.test(text)) return [];
  if (syntaxOf(source) === "indented") {
    // There a line's end is a semicolon, and an import needs no quotes.
    const code = blankComments(text);
    const bare = [...code.matchAll(/(?<=^[ \t]*@import[ \t]+(?:[^\s,]+, *)*)[^\s"',(]+(?= *(?:,|$))/gm)].map(
      ({ 0: url, index: start }): Load => ({
        rule: "import",
        url,
        start,
        end: start + url.length,
        named: false,
      }),
    );
    return [...findLoads(code.replaceAll("\n", ";")), ...bare].sort((a, b) => a.start - b.start);
  }
  let loads = recentLoads.get(text);
  if (loads === undefined) recentLoads.set(text, (loads = findLoads(text)), text.length + 200);
  return loads;
}

export function syntaxOf({ file }: Pick<Source, "file">): "scss" | "indented" | "css" {
  return /\.css$/i.test(file) ? "css" : /\.sass$/i.test(file) ? "indented" : "scss";
}

/** The statements of a loaded file, or none if they cannot be told. Whether it is valid is for Sass to say. */
export function statementsIfKnown(source: Source): Statement[] | undefined {
  return syntaxOf(source) === "scss" ? tryStatements(source) : undefined;
}

const outlines = new WeakMap<Source, Source>();

/** The same, also for indented Sass, whose statements are then only to be looked at. */
export function outlineOf(source: Source): Statement[] | undefined {
  if (syntaxOf(source) !== "indented") return statementsIfKnown(source);
  if (!outlines.has(source)) outlines.set(source, { ...source, text: withBraces(source.text) });
  return tryStatements(outlines.get(source) as Source);
}

function tryStatements(source: Source): Statement[] | undefined {
  try {
    return statementsOf(source);
  } catch (error) {
    if (error instanceof BootlaceError) return undefined;
    throw error;
  }
}
