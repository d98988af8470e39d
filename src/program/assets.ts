// A URL may be computed, so only the CSS shows it; only the Sass shows which file wrote it. The Sass is
// left as it is: each URL is matched with the `url()`s that can give it, and a source map settles any doubt.
import * as path from "node:path";
import type { Warning } from "../support/errors.js";
import { excerpt } from "../support/excerpt.js";
import { locationOf, type Source, type Span } from "../sass/syntax/document.js";
import { closure, mentions } from "../sass/syntax/scan.js";
import { expressionOf } from "../sass/syntax/statements.js";
import { codeTokens, isSign, unescape } from "../sass/syntax/tokens.js";
import { computedIn, findUrlCalls, type UrlCall } from "../sass/syntax/urls.js";
import { usageOf } from "../sass/syntax/usage.js";
import type { Inputs } from "../sass/loader/inputs.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import { isOwnFile } from "../sass/loader/own.js";
import { isInPackage, type Resolver } from "../sass/loader/resolve.js";
import { isFileUrl, NOT_A_FILE, replaceUrls } from "../css/urls.js";
import { AssetFiles, fragmentOf } from "./asset-files.js";
import { variableOf } from "../sass/syntax/expressions.js";

const NAMES_FILE = String.raw`url\(\s*(?:["'](?!${NOT_A_FILE})|(?!\s|${NOT_A_FILE}))|image-set\(`;
const HAS_FILE = new RegExp(NAMES_FILE, "i");
const MAY_SHIP = new RegExp(String.raw`${NAMES_FILE}|@import\s*["'](?!${NOT_A_FILE})`, "i");

export interface AssetContext {
  readonly inputs: Inputs;
  readonly resolver: Resolver;
  /** The pieces, and the files that Sass loaded for them. */
  readonly pieces: readonly Source[];
  readonly loaded: Iterable<Source>;
  /** What Sass logged. Among it are the texts that values came out with: see scss/_strangers.scss. */
  readonly notes: readonly string[];
  /** Where the value at an offset of the CSS was written. Only a compile with a source map can tell. */
  readonly originAt?: (offset: number) => Span | undefined;
  readonly warn: (warning: Warning) => void;
}

interface Site extends UrlCall {
  readonly source: Source;
}

/** What becomes of a URL if `site` wrote it: it leads to a file, or it stays, perhaps with a warning. */
interface Reading {
  readonly site: Site;
  readonly file?: string;
  readonly problem?: string;
}

/** `css` with each relative URL turned into that of an asset. Undefined where that takes `originAt`. */
export function copyAssets(css: string, context: AssetContext): string | undefined {
  if (!MAY_SHIP.test(css)) return css;
  const files = new AssetFiles(context);
  const sites = new Sites(context, files);
  let isDoubtful = false;
  const resolved = replaceUrls(css, ({ url, start: offset, end, isImport }) => {
    // Whether `@import "a.css";` is included or left alone is for `inlineCss` to say.
    const isLoad = isImport && /^["']\s*(?:;|$)/.test(css.slice(end - 1, end + 9));
    if (isLoad || !isFileUrl(url)) return undefined;
    const agree = (some: Reading[]): boolean => some.every(({ file }) => file === some[0]?.file);
    let readings = sites.read(url);
    if (!agree(readings)) {
      isDoubtful ||= context.originAt === undefined;
      readings = sites.narrow(readings, context.originAt?.(offset));
    }
    const [first] = readings;
    if (first === undefined) return undefined;
    if (first.file !== undefined && agree(readings))
      return `url("${files.ship(first.file)}${fragmentOf(url)}")`;
    const problem = agree(readings)
      ? first.problem
      : "is written in several places, where it means different files";
    const { source, start, parts } = first.site;
    const fix = !agree(readings)
      ? "Rename one of them."
      : parts.length > 1 && isInPackage(source.file)
        ? "Set the package's variable for its folder to a path from your entry, or to one that starts with `/` if the site serves it."
        : "Give its path from this file, or start it with `/` if the site serves it.";
    if (problem !== undefined) {
      context.warn({
        message: `\`${excerpt(url)}\` ${problem}, so it is not copied and its URL stays as it is. ${fix}`,
        ...locationOf({ source, start, end: start + url.length }),
      });
    }
    return undefined;
  });
  return isDoubtful ? undefined : resolved;
}

/** A text in a value that may come from a stranger. */
interface Foreign {
  readonly site: Site;
  readonly text: string;
  readonly isWord: boolean;
  /** Whether the theme's own Sass reads the value. */
  readonly isRead: boolean;
}

/** The `url()`s of a theme's Sass. */
class Sites {
  readonly #inputs: Inputs;
  readonly #files: AssetFiles;
  readonly #sources: Source[];
  readonly #entryFolders: string[];
  readonly #literal = new Map<string, Site[]>();
  readonly #computed: Site[] = [];
  /** As they were written, and as they came out. */
  readonly #foreign: Foreign[] = [];
  readonly #evaluated: Foreign[] = [];

  constructor({ inputs, pieces, loaded, notes }: AssetContext, files: AssetFiles) {
    this.#files = files;
    this.#inputs = inputs;
    this.#sources = [...new Set([...pieces, ...loaded])].filter(({ file }) => !isOwnFile(file));
    const trusted = this.#sources.filter(({ literalUrls }) => !literalUrls);
    this.#entryFolders = pieces
      .filter((each) => !each.literalUrls && each.author === "user")
      .map((each) => this.#folderOf(each));
    for (const source of trusted) {
      for (const call of findUrlCalls(source.text)) {
        const [text = "", more] = call.parts;
        if (more !== undefined) this.#computed.push({ ...call, source });
        else this.#literal.set(text, [...(this.#literal.get(text) ?? []), { ...call, source }]);
      }
    }
    const noted = new Map<string, Set<string>>();
    for (const note of notes) {
      const [, name = "", text] = /^bootlace-text (\S+) (.+)/s.exec(note) ?? [];
      if (text !== undefined) noted.set(name, (noted.get(name) ?? new Set()).add(text).add(unescape(text)));
    }
    for (const source of this.#sources.filter(({ literalUrls }) => literalUrls)) {
      for (const statement of statementsIfKnown(source) ?? []) {
        const { code, start, assignments } = statement;
        const name = assignments[0]?.name ?? "";
        const isRead = this.#sources.some(
          ({ text, author }) =>
            (author ?? "user") === "user" &&
            (usageOf(text).mentions.get(name) ?? 0) > Number(text === source.text),
        );
        // A value that only names a variable has no text of its own.
        const texts = variableOf(expressionOf(statement)) ? [] : (noted.get(name) ?? []);
        for (const text of texts)
          this.#evaluated.push({
            site: { source, start, parts: [] },
            text,
            isWord: /^[\w-]+$/.test(text),
            isRead,
          });
        for (const token of codeTokens(code).filter(
          ({ kind }) => kind === "string" || kind === "url" || kind === "word",
        )) {
          const site = { source, start: start + token.start, parts: [] };
          const text = unescape(token.text.replace(/^["']|["']$/g, ""));
          if (text !== "") this.#foreign.push({ site, text, isWord: token.kind === "word", isRead });
        }
      }
    }
  }

  /** One reading for each place that can have written `url`. */
  read(url: string): Reading[] {
    const own = [...(this.#literal.get(url) ?? []), ...this.#computed].flatMap((site): Reading[] => {
      const computed = computedIn(site, url);
      if (computed === undefined) return [];
      const fills = ({ text, isWord, isRead }: Foreign): boolean =>
        isRead && computed.includes(text) && (!isWord || computed === url);
      const holds = ({ text }: Foreign): boolean =>
        computed !== "" && text.includes("(") && text.includes(url);
      const found = this.#find(url, site.source);
      const isForeign =
        this.#foreign.some(fills) ||
        this.#evaluated.some((each) => fills(each) || (found !== undefined && holds(each)));
      const file = isForeign ? undefined : found;
      return [
        {
          site,
          file,
          problem: isForeign ? "comes from a value, which cannot publish a file" : "is not there",
        },
      ];
    });
    const foreign = this.#foreign.flatMap(({ site, text, isWord }) =>
      !isWord && (text.includes(url) || /url\([^)]*$/i.test(text)) ? [{ site }] : [],
    );
    // Bootstrap rewrites some values, so one that has a URL may have given any that is not written out.
    if (!this.#literal.has(url))
      foreign.push(...this.#evaluated.flatMap(({ site, text }) => (HAS_FILE.test(text) ? { site } : [])));
    // A computed URL fits many, so it is a suspect only where it finds a file, or nothing else fits.
    const likely = own.filter(({ site, file }) => file !== undefined || site.parts.length === 1);
    const isRefused = own.some(({ problem }) => problem !== "is not there");
    // `url("#{$path}")` fits any URL, so a warning points at the one that spells out the most of it.
    own.sort((a, b) => b.site.parts.join("").length - a.site.parts.join("").length);
    return [...(likely.length > 0 || (foreign.length > 0 && !isRefused) ? likely : own), ...foreign];
  }

  /** Those that the expression at `origin` holds, or else reaches through variables. All, if that is none. */
  narrow(readings: Reading[], origin: Span | undefined): Reading[] {
    if (origin === undefined) return readings;
    const text = origin.source.text.slice(origin.start, origin.start + 10_000);
    const length = codeTokens(text).find((token) => isSign(token, ";{}"))?.start ?? text.length;
    const statements = this.#sources.flatMap((source) => statementsIfKnown(source) ?? []);
    const assigning = (name: string): typeof statements =>
      statements.filter(({ assignments }) => assignments.some((each) => each.name === name));
    const names = closure(mentions(text.slice(0, length)), (name) =>
      assigning(name).flatMap(({ code }) => [...mentions(code)]),
    );
    const spans = [{ ...origin, end: origin.start + length }, ...[...names].flatMap(assigning)];
    const found = readings.filter(({ site }) =>
      spans.some(
        ({ source, start, end }) => source === site.source && start <= site.start && site.start < end,
      ),
    );
    return found.length > 0 ? found : readings;
  }

  #folderOf({ file }: Source): string {
    return path.isAbsolute(file) ? path.dirname(file) : this.#inputs.root;
  }

  #find(url: string, source: Source): string | undefined {
    return this.#files.find(url, [this.#folderOf(source), ...this.#entryFolders]);
  }
}
