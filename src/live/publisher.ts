import type { CompileOptions } from "../compile/types.js";
import { renderDependencies, renderFragment, type Child, type HtmlDependency } from "../html/index.js";
import { createHandler } from "../pages/serve/handler.js";
import { CURRENT_PAGE } from "../pages/theme/context.js";
import { resolveTheme } from "../pages/theme/resolve.js";
import type { PageTheme, ThemeProvider } from "../pages/theme/types.js";
import { BOOTSTRAP_CSS, BOOTSTRAP_JS } from "../theme/dependencies.js";
import { isTheme, type Theme } from "../theme/theme.js";

export const LIB_PATH = "/lib";

/** What a tab needs to show a theme. */
export interface Style {
  readonly stylesheets: readonly string[];
  readonly mode: "light" | "dark";
}

/** The theme against which an output's themed components compile. */
export interface Look {
  readonly theme?: Theme;
  readonly compile: CompileOptions;
}

export function lookOf(given: PageTheme, compile: CompileOptions = {}): Look {
  const theme = isTheme(given) ? given : (given as ThemeProvider | null | undefined)?.theme;
  return { theme, compile: { ...compile, signal: undefined } };
}

/** Gives URLs to what sessions send after their page has loaded: themes, and the files of outputs. */
export class Publisher {
  /** That of the page, where every tab gets the same one. */
  pageLook: Look = { compile: {} };
  // A session lives in one process, so its files need no cache that other servers can read.
  readonly #handler = createHandler({}, { compile: { cache: false } });

  /** Answers a request for a published file, and no other. */
  async respond(request: Request): Promise<Response | undefined> {
    if (!new URL(request.url).pathname.startsWith(`${LIB_PATH}/`)) return undefined;
    const response = await this.#handler.fetch(request);
    return response.status === 404 ? undefined : response;
  }

  add(dependencies: readonly HtmlDependency[]): Promise<void> {
    return this.#handler.add(dependencies);
  }

  /** The HTML of `content`, and the tags that load its dependencies. */
  async fragment(content: Child, look: Look): Promise<{ html: string; head: string }> {
    const libPrefix = LIB_PATH;
    const rendered = await renderFragment(content, { libPrefix, context: [[CURRENT_PAGE, look]] });
    // The page has its Bootstrap, and a second copy would cover the theme.
    const needed = rendered.dependencies.filter(
      ({ name }) => name !== BOOTSTRAP_CSS && name !== BOOTSTRAP_JS,
    );
    await this.add(needed);
    return { html: rendered.html, head: String(renderDependencies(needed, { libPrefix })) };
  }

  async style(theme: Theme | ThemeProvider, options: CompileOptions): Promise<Style> {
    const { dependencies, mode } = await resolveTheme(theme, options);
    const styles = dependencies.filter(({ stylesheet }) => stylesheet.length > 0);
    await this.add(styles);
    const stylesheets = styles.flatMap((dependency) =>
      dependency.stylesheet
        .filter(({ rel }) => /stylesheet/i.test(rel))
        .map(({ href }) => dependency.url(href, LIB_PATH)),
    );
    return { stylesheets, mode };
  }
}
