import type { CompileOptions } from "../compile/types.js";
import { isRemote } from "../fonts/faces.js";
import { relink } from "../css/urls.js";
import {
  headContent,
  provide,
  renderDependencies,
  renderFragment,
  tags,
  type Child,
  type HtmlDependency,
} from "../html/index.js";
import { createHandler } from "../pages/serve/handler.js";
import { Payload } from "../pages/serve/respond.js";
import type { Handler } from "../pages/serve/types.js";
import { CURRENT_PAGE, ON_WIDGET, WIDGET_ATTRIBUTE } from "../pages/theme/context.js";
import { resolveTheme } from "../pages/theme/resolve.js";
import type { PageTheme, ThemeProvider } from "../pages/theme/types.js";
import { Lru } from "../support/lru.js";
import { BOOTSTRAP_CSS, BOOTSTRAP_JS } from "../theme/dependencies.js";
import { isTheme, type Theme } from "../theme/theme.js";
import type { Style } from "./messages.js";

export const LIB_PATH = "/lib";
const MAX_WIDGETS = 1000;

/** The theme against which an output's themed components compile. */
export interface ThemeChoice {
  readonly theme?: Theme;
  readonly compile: CompileOptions;
}

export function lookOf(given: PageTheme, compile: CompileOptions = {}): ThemeChoice {
  const theme = isTheme(given) ? given : (given as ThemeProvider | null | undefined)?.theme;
  return { theme, compile: { ...compile, signal: undefined } };
}

/** Gives URLs to what sessions send after their page has loaded: themes, and the files of outputs. */
export class Publisher {
  /** That of the page, where every tab gets the same one. */
  pageLook: ThemeChoice = { compile: {} };
  readonly #handler: Handler;
  /** A tab names its page's themed components by id, and a swap of its theme compiles them again. */
  readonly #widgets = new Lru<Child>(MAX_WIDGETS);

  constructor(private readonly basePath = "") {
    // A session lives in one process, so its files need no cache that other servers can read.
    this.#handler = createHandler({}, { basePath, compile: { cache: false } });
  }

  /** Answers a request for a published file, and no other. `?local` asks for a stylesheet without remote imports. */
  async respond(request: Request): Promise<Response | undefined> {
    const isLocal = new URL(request.url).search === "?local";
    const response = await this.#handler.fetch(isLocal ? new Request(request.url) : request);
    if (response.status === 404) return undefined;
    if (!isLocal || !response.headers.get("content-type")?.startsWith("text/css")) return response;
    const css = relink(await response.text(), ({ url, isImport }) =>
      isImport && isRemote(url) ? "data:text/css," : undefined,
    );
    const headers = new Headers({ "cache-control": "no-cache" });
    return new Payload(css, "text/css; charset=utf-8").respond(request, { headers });
  }

  add(dependencies: readonly HtmlDependency[]): Promise<void> {
    return this.#handler.add(dependencies);
  }

  /** `content`, with a mark in `<head>` for each of its themed components. Their ids are added to `ids`. */
  marked(content: Child, ids: string[] = []): Child {
    const mark = (id: string, widget: Child): Child => {
      this.#widgets.set(id, widget);
      ids.push(id);
      return headContent(tags.meta({ [WIDGET_ATTRIBUTE]: id }));
    };
    return provide(ON_WIDGET, mark, content);
  }

  /** The HTML of `content`, the tags that load its dependencies, and the ids of its themed components. */
  async fragment(
    content: Child,
    look: ThemeChoice,
    base: string,
  ): Promise<{ html: string; head: string; widgets: string[] }> {
    const libPrefix = base + LIB_PATH;
    const widgets: string[] = [];
    const rendered = await renderFragment(this.marked(content, widgets), {
      libPrefix,
      context: [[CURRENT_PAGE, look]],
    });
    // The page has its Bootstrap, and a second copy would cover the theme.
    const needed = rendered.dependencies.filter(
      ({ name }) => name !== BOOTSTRAP_CSS && name !== BOOTSTRAP_JS,
    );
    await this.add(needed);
    return { html: rendered.html, head: String(renderDependencies(needed, { libPrefix })), widgets };
  }

  async style(theme: Theme | ThemeProvider, options: CompileOptions, base = this.basePath): Promise<Style> {
    const { dependencies, mode } = await resolveTheme(theme, options);
    return { stylesheets: await this.#publishStyles(dependencies, base), mode };
  }

  /** The stylesheets of a themed component under `look`, if this process has rendered it. */
  async widgetStyles(
    id: string,
    look: ThemeChoice,
    base: string,
    signal: AbortSignal,
  ): Promise<string[] | undefined> {
    const widget = this.#widgets.get(id);
    if (widget === undefined) return undefined;
    const { dependencies } = await renderFragment(widget, { signal, context: [[CURRENT_PAGE, look]] });
    return this.#publishStyles(dependencies, base);
  }

  async #publishStyles(dependencies: readonly HtmlDependency[], base: string): Promise<string[]> {
    const styles = dependencies.filter(({ stylesheet }) => stylesheet.length > 0);
    await this.add(styles);
    return styles.flatMap((dependency) =>
      dependency.stylesheet
        .filter(({ rel }) => /stylesheet/i.test(rel))
        .map(({ href }) => dependency.url(href, base + LIB_PATH)),
    );
  }
}
