import * as path from "node:path";
import { pathToFileURL } from "node:url";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { excerpt } from "../../support/excerpt.js";
import type { Inputs } from "./inputs.js";
import {
  copy,
  floorIndex,
  locationOf,
  type Chunk,
  type Edit,
  type Source,
  type Span,
} from "../syntax/document.js";
import { computesLoad, type Load } from "../syntax/loads.js";
import { isOwnFile, knownLoads, ownSource } from "./own.js";
import { isInPackage, Resolver, type Search } from "./resolve.js";
import { loadsOf, syntaxOf } from "../syntax/sources.js";

/** The most loads of different stylesheets, found or not, in one theme. */
export const MAX_LOADS = 5000;
/** The longest chain of files that each load the next. */
const MAX_CHAIN = 500;

const SCHEME = "bootlace:";
/** Tells an entry's text, which may never have been saved, from the file at its path. */
const ENTRY_MARK = "$entry";

export interface Link extends Load {
  /** Undefined where no file was found. Sass reports that, if it gets there. */
  readonly target?: Source;
}

export const isCssImport = ({ rule, url }: Load): boolean => rule === "import" && url.endsWith(".css");

export const NOTHING: Source = { file: "an included CSS file", text: "", author: "generated" };

/** Our own files load only each other, so their links are the same in every build. */
const ownLinks = new WeakMap<Source, Link[]>();

/**
 * The stylesheets of one build. Their loads are resolved here and not by Sass, because pieces from
 * many folders end up in one document. `printing` says that another compiler gets them.
 * With `verbatim`, every file is a document of its own, so its loads stay as written and Sass asks for each.
 */
export class Loader {
  readonly inputs: Inputs;
  readonly printing: boolean;
  readonly verbatim: boolean;
  /** Whether `@import "x.css"` includes the file. Sass leaves it to the browser. */
  readonly includesCss: boolean;
  readonly resolver: Resolver;
  /** More edits for every source, which {@link render} applies. */
  amend: (source: Source) => Edit[] = () => [];
  /** Imports whose files are loaded before the entry. In their own place, Sass gets nothing. */
  hoisted: readonly Link[] = [];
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
    this.verbatim = verbatim;
    this.includesCss = !verbatim || search.inlineCss === true;
    this.resolver = new Resolver(search, inputs);
  }

  /** The stylesheet that `url` means in `from`. */
  find(url: string, from: Source | undefined, fromImport: boolean): Source | undefined {
    if (url.startsWith(SCHEME)) return this.at(url);
    if (/^(?:file:|\/)/i.test(url) || path.isAbsolute(url)) this.inputs.tieToRoot();
    return this.#find(url, from, fromImport);
  }

  #find(url: string, from: Source | undefined, fromImport: boolean): Source | undefined {
    const dir = from && path.isAbsolute(from.file) ? path.dirname(from.file) : this.inputs.root;
    const key = `${fromImport}\0${dir}\0${url}`;
    const { resolved } = this.inputs;
    if (!resolved.has(key)) {
      if (resolved.size >= MAX_LOADS) {
        throw new BootlaceError(`This theme loads more than ${MAX_LOADS} files. Load fewer.`, {
          code: "limit",
        });
      }
      resolved.set(key, this.resolver.resolve(url, dir, fromImport));
    }
    const file = resolved.get(key);
    return file === undefined ? undefined : this.open(file, from);
  }

  /** The stylesheet at this path. */
  open(file: string, from?: Source): Source {
    let source = this.#files.get(file);
    if (source === undefined) {
      const isFramework = (this.verbatim && isInPackage(file)) || this.resolver.bootstrapOf(file);
      source = isOwnFile(file)
        ? ownSource(file)
        : this.inputs.readSource(file, isFramework ? "framework" : undefined);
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
    const isJoined = this.verbatim && url.startsWith(`${SCHEME}/`) && !url.endsWith(ENTRY_MARK);
    return isJoined ? this.#find(url.replace(SCHEME, "file://"), undefined, fromImport) : this.at(url);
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
    const known = source.author === "framework" && isOwnFile(source.file) ? ownLinks : this.#links;
    let links = known.get(source);
    if (links === undefined) {
      const loads = (source.author === "framework" && knownLoads(source.text)) || loadsOf(source);
      links = loads.map((load) => {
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
      known.set(source, links);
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

  /** These sources and all that they load, a framework's files included, each once and in Sass's order. */
  everything(sources: Iterable<Source>): Source[] {
    const seen = new Set<Source>();
    const visit = (source: Source | undefined): void => {
      if (!source || seen.has(source)) return;
      seen.add(source);
      for (const { target } of this.links(source)) visit(target);
    };
    for (const source of sources) visit(source);
    return [...seen];
  }

  /** What to write in a load to get this source. */
  urlOf(source: Source): string {
    let url = this.#urlOf.get(source);
    if (url === undefined) {
      url = `${SCHEME}source-${this.#urlOf.size}`;
      // Sass would leave the import of a URL that ends in `.css` to the browser.
      if (this.verbatim && path.isAbsolute(source.file) && syntaxOf(source) !== "css") {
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
    const { edits, starts } = this.#editsOf(span.source);
    const inside = edits
      .slice(floorIndex(starts, span.start - 1), floorIndex(starts, span.end) + 1)
      .filter((edit) => edit.start >= span.start && edit.end <= span.end);
    return copy(span, [...extra, ...inside]);
  }

  #editsOf(source: Source): { edits: Edit[]; starts: number[] } {
    let found = this.#edits.get(source);
    if (found === undefined) {
      const links = !this.verbatim
        ? this.links(source)
        : this.includesCss && source.text.includes(".css")
          ? this.links(source).filter(isCssImport)
          : [];
      const loads = links.flatMap((link): Edit[] => {
        const { start, end, rule, as, url } = link;
        const target = this.hoisted.includes(link) ? NOTHING : link.target;
        if (!target) return [];
        const namespace = path.posix.basename(url.replace(/^(?:~|pkg:)/, "")).replace(/^_|\..*/g, "");
        const text = `"${this.urlOf(target)}"${rule === "use" && as === undefined ? ` as ${namespace}` : ""}`;
        return [{ start, end, text }];
      });
      const edits = [...loads, ...this.amend(source)].sort((a, b) => a.start - b.start);
      this.#edits.set(source, (found = { edits, starts: edits.map(({ start }) => start) }));
    }
    return found;
  }
}
