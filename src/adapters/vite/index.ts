import * as path from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin, ResolvedConfig, Rollup, ViteDevServer } from "vite";
import { MODE_ATTRIBUTE } from "../../bootstrap/modes.js";
import { withRootAttribute } from "../../html/documents/start-tags.js";
import type { ThemeConfig } from "../../project/types.js";
import type { Watched } from "../../project/watcher.js";
import { BootlaceError, formatProblem } from "../../support/errors.js";
import {
  Modules,
  parseImport,
  parseScriptImport,
  type BundlerHost,
  type ModuleRequest,
} from "../core/modules.js";
import { requireVersion } from "../core/versions.js";
import { addBrowsers, keepInexact, restoreLicences } from "./minifier.js";
import { addCssImporter, addSassImporter, searchOf, STYLESHEET } from "./settings.js";
import { updateModule, Watchers } from "./watching.js";

/** The options of a config file, which they beat. Paths start at Vite's root. */
export interface BootlacePluginOptions extends Omit<ThemeConfig, "output" | "hash"> {
  /** A config file, or `false` for none. Default: the one in the root, unless there is an `input` or a `theme`. */
  config?: string | false;
}

/**
 * Makes `import "virtual:bootlace.css"` give the configured theme. Where the config has several,
 * `virtual:bootlace/NAME.css` gives each.
 *
 * @example
 * export default defineConfig({ plugins: [bootlace({ preset: "flatly", input: "acme.scss" })] });
 */
export default function bootlace(pluginOptions: BootlacePluginOptions = {}): Plugin {
  const modules = new Modules(pluginOptions, "Vite");
  const watchers = new Watchers();
  /** The file that was last written for each import of a stylesheet's. */
  const saved = new Map<string, string>();
  /** The licences of the themes in each CSS module. */
  const licences = new Map<string, string[]>();
  let vite: ResolvedConfig;
  let server: ViteDevServer | undefined;
  let pageIsDark: boolean | undefined;

  async function modeChanged(): Promise<boolean> {
    return pageIsDark !== undefined && pageIsDark !== ((await modules.isDark(vite.root)) ?? pageIsDark);
  }

  /** Runs `load`, and has `update` called when something that it read changes in development. */
  async function watching<Result>(
    id: string,
    warn: (message: string) => void,
    load: (host: BundlerHost) => Promise<Result>,
    update: (server: ViteDevServer) => Promise<void>,
  ): Promise<Result> {
    const [watched, since]: [Watched[], number] = [[], Date.now()];
    try {
      return await load({
        root: vite.root,
        dir: path.join(vite.cacheDir, "bootlace"),
        search: searchOf(vite),
        sourceMap: (asked) => vite.command === "serve" && (asked ?? vite.css.devSourcemap ?? false),
        urlOf(file) {
          const relative = path.relative(vite.root, file);
          const target = relative.startsWith("..") || path.isAbsolute(relative) ? file : `/${relative}`;
          return encodeURI(target.replaceAll(path.sep, "/"));
        },
        watch: (more) => watched.push(more),
        warn: (warning) => warn(formatProblem(warning)),
      });
    } finally {
      const onChange = (): void =>
        void update(server!).catch((error: Error) => vite.logger.error(error.message));
      if (server && vite.server.watch !== null) watchers.watch(id, watched, since, onChange);
      else if (isWatchingBuild()) watchers.watch(id, watched, since, watchers.rebuild);
    }
  }

  const isWatchingBuild = (): boolean => vite.command === "build" && Boolean(vite.build.watch);

  /** The file for a stylesheet's import, if that asks for this kind of module. */
  async function findFile(url: string, kind: ModuleRequest["kind"]): Promise<string | null> {
    const wanted = parseImport(url);
    if (wanted?.kind !== kind) return null;
    // Vite knows a stylesheet's dependency on the last file, so it hears that this has changed.
    const update = async ({ watcher, ws }: ViteDevServer): Promise<void> => {
      if (saved.has(url)) watcher.emit("change", saved.get(url));
      if (!saved.has(url) || (await modeChanged())) ws.send({ type: "full-reload" });
    };
    const file = await watching(url, vite.logger.warn, (host) => modules.save(wanted, host), update);
    saved.set(url, file);
    return file;
  }

  const finish = (_: unknown, bundle: Rollup.OutputBundle): void =>
    restoreLicences(bundle, licences, vite.build.cssCodeSplit);

  return {
    name: "bootlace",
    config: () => ({
      // Vite 4 has no default for this, and has to get as far as the check of its version.
      css: {},
      // Without code splitting, Vite writes the stylesheet last. Rollup's plugins are the first to see it.
      build: { rollupOptions: { plugins: [{ name: "bootlace:licences", generateBundle: finish }] } },
    }),
    async configResolved(resolved) {
      vite = resolved;
      addSassImporter(vite, (url) =>
        findFile(url, "sass").then((file) => (file ? pathToFileURL(file) : null)),
      );
      addCssImporter(vite, (url) => findFile(url, "css"));
      if (vite.command === "build") addBrowsers(vite, await modules.browsers(vite.root));
    },
    configureServer: (started) => void (server = started),
    options() {
      // Vite tells its own version only from 6.3 on. Version 5 is the first with Rollup 4.
      if (parseInt(this.meta.rollupVersion) < 4) requireVersion("Vite", "5", undefined);
    },

    resolveId(source) {
      const specifier = source.replace(/^(?:\0|\/@bootlace\/)/, "");
      return parseScriptImport(specifier) && `\0${specifier}`;
    },

    async load(id) {
      const wanted = id.startsWith("\0") ? parseImport(id.slice(1)) : undefined;
      if (wanted === undefined) return undefined;
      const [bare = "", query] = id.slice(1).split("?");
      // In a build, Vite writes this module itself, and asks for the CSS under another query.
      if (new URLSearchParams(query).has("url")) {
        const url = `${vite.server.origin ?? ""}${vite.base}@bootlace/${encodeURI(bare)}`;
        return vite.command === "serve" ? `export default ${JSON.stringify(url)};` : undefined;
      }
      return watching(
        id,
        (message) => this.warn(message),
        (host) => modules.load(wanted, host),
        async (running) => updateModule(running, id, await modeChanged()),
      ).catch((error: unknown) => Promise.reject(toViteError(error)));
    },

    buildStart() {
      watchers.rebuilding();
      if (isWatchingBuild()) this.addWatchFile(watchers.signal);
    },

    // Vite has compiled a stylesheet and its imports by now, and has not yet minified it.
    transform(code, id) {
      if (vite.command === "serve" || !STYLESHEET.test(id)) return;
      keepInexact(vite, code);
      licences.set(id, modules.licences.in(code));
      // Rollup would keep the result for as long as the stylesheet's own text stays the same.
      if (isWatchingBuild() && saved.size > 0) this.addWatchFile(watchers.signal);
    },

    // A dark preset draws some components with light colours unless the page says that it is dark.
    async transformIndexHtml(html) {
      pageIsDark = await modules.isDark(vite.root);
      return pageIsDark ? withRootAttribute(html, MODE_ATTRIBUTE, "dark") : html;
    },

    // Before any plugin hashes a file or writes it into a page.
    generateBundle: { order: "pre", handler: finish },

    closeBundle() {
      if (!isWatchingBuild()) watchers.close();
    },
    closeWatcher: watchers.close,
  };
}

/** An error in the shape that Vite's overlay and terminal show with a file, a line and a frame. */
function toViteError(error: unknown): unknown {
  if (!(error instanceof BootlaceError)) return error;
  const { file, line, column = 1, frame, problems } = error;
  const message = problems.length > 0 ? error.message : error.reason;
  return Object.assign(new Error(message), {
    plugin: "bootlace",
    id: file,
    loc: file === undefined || line === undefined ? undefined : { file, line, column },
    frame,
    // The fault is in the user's file, so a JavaScript stack would only bury it.
    stack: "",
  });
}
