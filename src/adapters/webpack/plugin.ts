// The plugin for webpack and for Rspack, which has the same interface.
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import type { Compilation, Compiler, WebpackError } from "webpack";
import { ownFile } from "../../support/own-files.js";
import { FOLDER, Modules, OURS, parseScriptImport } from "../core/modules.js";
import type { BootlacePluginOptions } from "../core/options.js";
import type { Search } from "../core/search.js";
import { requireVersion } from "../core/versions.js";
import { SHARED, withoutStack, type Context, type SassOptions, type Shared } from "./context.js";
import { keepBrowsers, keepLicences, warnOfLowering } from "./minifier.js";
import { placeFor, withTheme } from "./rules.js";

export interface BootlacePlugin {
  apply(compiler: unknown): void;
}

const NAME = "bootlace";
const LOADER = fileURLToPath(new URL("loader.js", import.meta.url));

export function createPlugin(options: BootlacePluginOptions, bundler: string): BootlacePlugin {
  const modules = new Modules(options, bundler);
  return { apply: (compiler) => apply(compiler as Compiler, modules) };
}

function apply(compiler: Compiler, modules: Modules): void {
  const { version, rspackVersion } = Object(compiler.webpack) as Record<string, string | undefined>;
  if (rspackVersion) requireVersion("Rspack", "1", rspackVersion);
  else requireVersion("webpack", "5", version);
  const { NormalModule, NormalModuleReplacementPlugin } = compiler.webpack;
  const { module: settings } = compiler.options;

  // In a request, `#` would start a fragment.
  const escaped = (file: string): string => file.replaceAll("#", rspackVersion ? "\u200b#" : "\0#");

  // The loader makes the module from nothing. Under the name before `!=!`, the project's rules for CSS take it.
  new NormalModuleReplacementPlugin(OURS, (data) => {
    const wanted = parseScriptImport(data.request);
    if (wanted === undefined) return;
    const stem = wanted.name ?? NAME;
    const file =
      wanted.kind === "css"
        ? placeFor(`${FOLDER}/${stem}.css`, settings.rules, compiler.context, data.context)
        : path.join(compiler.context, `${stem}.mjs`);
    // Under Rspack, an inlined asset's media type and css-loader's `modules` go by this file's path.
    const source = wanted.kind === "css" ? ownFile("assets", FOLDER, "empty.css") : LOADER;
    const query = new URLSearchParams({ ...wanted });
    data.request = `${escaped(file)}${/\?.*/.exec(data.request)?.[0] ?? ""}!=!${escaped(LOADER)}?${query}!${escaped(source)}`;
  }).apply(compiler);

  const forSass = new Set<SassOptions | ((context: Context) => SassOptions | undefined) | undefined>();
  settings.rules = withTheme(settings.rules, (options) => forSass.add(options));

  function search(context: Context): Search {
    const { alias = {}, modules: folders = [] } = compiler.options.resolve;
    const pairs = Array.isArray(alias)
      ? alias.map((each) => [each.name, each.alias])
      : Object.entries(alias || {});
    const ofSass = [...forSass].map((options) =>
      typeof options === "function" ? options(context) : options,
    );
    return {
      aliases: pairs.flatMap(([prefix, targets]) => [targets].flat().map((each) => [prefix, each] as const)),
      loadPaths: [
        ...new Set(ofSass.flatMap((each) => [...(each?.loadPaths ?? []), ...(each?.includePaths ?? [])])),
        ...folders.filter((dir) => path.isAbsolute(dir)),
      ],
    };
  }

  if (!rspackVersion) keepBrowsers(compiler, modules);
  keepLicences(compiler, modules);
  warnOfLowering(compiler);
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    // No file has the plugin's options, so a cache on disk could not tell that they changed.
    const { cache } = compiler.options;
    const shared: Shared = {
      modules,
      search,
      isCacheable: typeof cache !== "object" || cache.type === "memory",
    };
    NormalModule.getCompilationHooks(compilation).loader.tap(
      NAME,
      (context) => void Object.assign(context, { [SHARED]: shared }),
    );
  });
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE;
    compilation.hooks.processAssets.tap({ name: NAME, stage }, () => refuseUnresolved(compilation));
  });
}

const UNRESOLVED = new RegExp(
  String.raw`(?:@import\s*(?:url\()?["']?virtual:bootlace|(?:@import\s*|url\()["']?[^)"']*/${FOLDER}/)`,
);

/** A setting that the plugin cannot see may keep the bundler from following a stylesheet's imports or URLs. */
function refuseUnresolved(compilation: Compilation): void {
  for (const { name, source } of compilation.getAssets()) {
    const found = /\.css(?:\?|$)/.test(name) && UNRESOLVED.exec(source.source().toString());
    if (!found) continue;
    const [what, option] = found[0].startsWith("@import")
      ? ["the theme", "import"]
      : ["the theme's fonts and images", "url"];
    const message = `${name} lacks ${what}, since the rule for CSS does not follow them. Turn on its \`${option}\` option.`;
    compilation.errors.push(withoutStack(message) as WebpackError);
  }
}
