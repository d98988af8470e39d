// The project's minifier takes a theme with the rest of the CSS. This keeps the theme's browsers and its licences.
import type { Compiler } from "webpack";
import { isSixCss, SIX_QUERIES } from "../../bootstrap/six/marks.js";
import { browsersOf, oldestOf, versionText } from "../core/browsers.js";
import { lackingLicences } from "../core/licences.js";
import type { Modules } from "../core/modules.js";

const NAME = "bootlace";

interface Minimizing {
  minimizeOptions?: { css?: false | { vendorPrefixes?: boolean; environment?: object } };
}

/** webpack's own minifier drops what the project's browsers do not need, so it is told of the theme's too. */
export function keepBrowsers(compiler: Compiler, modules: Modules): void {
  const environment = { browsers: [] as string[], vendorPrefixes: true };
  compiler.hooks.environment.tap(NAME, () => {
    const { optimization, target, context = "" } = compiler.options;
    const options = (optimization as Minimizing).minimizeOptions;
    // With such a target, the config itself names the browsers.
    if (!options?.css || String(target).includes("browserslist:")) return;
    environment.vendorPrefixes = options.css.vendorPrefixes !== false;
    options.css = { environment, ...options.css };
    compiler.hooks.beforeCompile.tapPromise(NAME, async () => {
      const own = String(target).includes("browserslist") ? undefined : "defaults";
      const oldest = oldestOf([await modules.browsers(context), browsersOf(own, context)]);
      environment.browsers = Object.entries(oldest).map(
        ([name, version]) => `${name} ${versionText(version)}`,
      );
    });
  });
}

/** Rspack's minifier writes for old browsers unless it is told otherwise, and a plugin cannot tell it. */
export function warnOfLowering(compiler: Compiler): void {
  const { Compilation, WebpackError } = compiler.webpack;
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    const stage = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1;
    compilation.hooks.processAssets.tap({ name: NAME, stage }, () => {
      for (const { name, source } of compilation.getAssets()) {
        const css = /\.css(?:\?|$)/.test(name) ? source.source().toString() : "";
        if (!isSixCss(css) || !css.includes("--lightningcss-light")) continue;
        const message = `The minifier has rewritten Bootstrap 6 in ${name} for browsers that it does not support, which breaks nested colour modes and dir="rtl". Give the minifier the targets "${SIX_QUERIES.join(", ")}".`;
        compilation.warnings.push(new WebpackError(message));
      }
    });
  });
}

export function keepLicences(compiler: Compiler, { licences }: Modules): void {
  const { Compilation, sources } = compiler.webpack;
  const minifying = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE;
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    const before = new Map<string, string[]>();
    compilation.hooks.processAssets.tap({ name: NAME, stage: minifying - 1 }, () => {
      for (const { name, source } of compilation.getAssets())
        if (/\.css(?:\?|$)/.test(name)) before.set(name, licences.in(source.source().toString()));
    });
    // Files get their hashes and their integrity values later.
    compilation.hooks.processAssets.tap({ name: NAME, stage: minifying + 1 }, () => {
      for (const [name, comments] of before) {
        const source = compilation.getAsset(name)?.source;
        const lacking = source && lackingLicences(source.source().toString(), comments, "css");
        if (!lacking?.text) continue;
        const restored = new sources.ReplaceSource(source!);
        restored.insert(lacking.at, lacking.text);
        compilation.updateAsset(name, restored);
      }
    });
  });
}
