import type { Cache } from "../cache/cache.js";
import type { Warning } from "../support/errors.js";
import type { Settled } from "../support/option-rows.js";
import type { FINISH_OPTIONS, FinishOptions } from "../support/option-table.js";
import type { Follow, Readable } from "./readable/types.js";

/** What a pass's own source map calls the CSS that the pass was given. */
export const DRAFT_NAME = "bootlace-theme.css";

/** CSS with its source map as JSON, where one was asked for. */
export interface Stylesheet {
  css: string;
  map?: string;
}

/** Sass's expanded output, with relative URLs already resolved. */
export interface Unfinished extends Stylesheet {
  /** The same theme compiled with its dark colours, where it has any. */
  darkCss?: string;
}

/** A cache, and what tells one project's stylesheet from the others in it. */
export interface Keeping {
  readonly cache: Cache;
  readonly project: string;
}

/** The only way that finishing touches files, so that the cache knows all that it depended on. */
export interface FinishContext {
  /** The project's folder. */
  readonly root: string;
  /** Set for Bootstrap 6: one of its files, which is CSS if it came finished. */
  readonly six?: string;
  readonly keeping?: Keeping;
  /** Whether the theme is dark on a page that sets no colour mode. */
  readonly mode: "light" | "dark";
  exists(file: string): boolean;
  readText(file: string): string;
  /** Ships a file beside the stylesheet and returns the URL to write for it. */
  addAsset(file: string): string;
  /** Reports a file, or a folder at any depth, whose changes call for another build. */
  watch(path: string): void;
  warn(warning: Warning): void;
  /** Sass's output again, with a source map. It costs a compile. */
  withSourceMap?(): Promise<Stylesheet>;
  readonly darkSelector?: string;
  /** The variables that have a dark value. */
  readonly darkValues?: readonly string[];
  /** Set by a pass that lets the page set these custom properties. */
  settable?: readonly string[];
  /** Set for a theme that asks for it. */
  readonly readable?: Readable;
  /** Set by a pass whose colours change in the browser, so that `readable` can keep text passing on them. */
  follow?: Follow;
}

/** The part of the context that planning needs. */
export type ProjectFiles = Pick<FinishContext, "root" | "exists" | "readText">;

/** Browserslist queries, and the file that they were read from. */
export interface BrowserChoice {
  readonly queries: readonly string[];
  readonly file?: string;
}

/** Checked options with every default filled in. */
export interface FinishPlan extends Readonly<
  Omit<Settled<FinishOptions, typeof FINISH_OPTIONS>, "targets" | "content">
> {
  /** Covers all that affects the output. Undefined where the output must not be cached. */
  readonly key: string | undefined;
  /** Undefined for Bootstrap's own list. */
  readonly browsers: BrowserChoice | undefined;
  /** Covers all that decides the browsers: `""` for Bootstrap's own, and undefined where nothing can. */
  readonly browsersId: string | undefined;
  readonly content: readonly string[] | undefined;
}
