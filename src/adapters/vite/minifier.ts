// Vite minifies a theme with the rest of the project's CSS. This keeps the theme's browsers and its licences.
import * as path from "node:path";
import type { ResolvedConfig, Rollup } from "vite";
import { versionText, type Browsers } from "../core/browsers.js";
import { lackingLicences } from "../core/licences.js";

/** The engines that `build.cssTarget` can name, by browserslist's names. */
const ENGINES: Record<string, string> = {
  chrome: "chrome",
  edge: "edge",
  firefox: "firefox",
  ie: "ie",
  ios_saf: "ios",
  opera: "opera",
  safari: "safari",
};

/**
 * What Lightning CSS writes in place of these for old browsers behaves differently in new ones: `margin-inline-start`
 * would follow `lang`, and not `dir`, and a mix of a grey in `lab()` loses its hue. Each has its bit in Lightning CSS's `Features`.
 */
const INEXACT: [feature: number, use: RegExp][] = [
  [1 << 2, /:dir\(/i],
  [1 << 11, /color-mix\(\s*in oklch/i],
  [
    1 << 19,
    /[{;\s](?:(?:margin|padding|inset|border)-(?:inline|block|start|end)|(?:min-|max-)?(?:inline|block)-size|text-align:\s*(?:start|end))/i,
  ],
  [1 << 20, /light-dark\(/i],
];

/** Adds these browsers to those that Vite writes CSS for. */
export function addBrowsers(vite: ResolvedConfig, browsers: Browsers): void {
  for (const { build } of [vite, ...Object.values(vite.environments ?? {})]) {
    const own = [build.cssTarget || []].flat();
    const added = Object.entries(browsers).flatMap(([name, version]) =>
      ENGINES[name] ? ENGINES[name] + versionText(version) : [],
    );
    // esbuild heeds only one version of each engine.
    const oldestFirst = [...own, ...added].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    build.cssTarget = oldestFirst.filter((each, at) => engineOf(each) !== engineOf(oldestFirst[at - 1]));
  }
}

/** Has the minifier leave those of the inexact features that `css` uses. Leaving logical properties lets it write `inset`. */
export function keepInexact(vite: ResolvedConfig, css: string): void {
  const options = (vite.css.lightningcss ??= {});
  for (const [feature, use] of INEXACT)
    if (use.test(css)) options.exclude = (options.exclude ?? 0) | (feature & ~(options.include ?? 0));
}

const engineOf = (target = ""): string => target.replace(/\d.*/, "");

/** Puts each module's licences back into the file that has its CSS. */
export function restoreLicences(
  bundle: Rollup.OutputBundle,
  licences: ReadonlyMap<string, string[]>,
  isSplit: boolean,
): void {
  const files = Object.values(bundle);
  const sheets = files.filter((file): file is Rollup.OutputAsset => /\.css$/.test(file.fileName));
  const named = (name: string): Rollup.OutputAsset[] =>
    sheets.filter((sheet) => [sheet.name, ...(sheet.originalFileNames ?? [])].includes(name));
  for (const chunk of files) {
    if (chunk.type !== "chunk") continue;
    for (const id of chunk.moduleIds) {
      const comments = licences.get(id);
      if (comments === undefined) continue;
      const [file = "", query] = id.split("?");
      const flags = new URLSearchParams(query);
      const own = sheets.filter(({ fileName }) => chunk.viteMetadata?.importedCss.has(fileName));
      if (flags.has("transform-only")) add(named(`${path.parse(file).name}.css`), comments);
      else if (flags.has("inline")) add([chunk], comments);
      else add(isSplit ? (own.length > 0 ? own : [chunk]) : named("style.css"), comments);
    }
  }
}

function add(files: (Rollup.OutputAsset | Rollup.OutputChunk)[], comments: string[]): void {
  for (const file of files) {
    const code = file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
    const { at, text } = lackingLicences(code, comments, file.type === "chunk" ? "script" : "css");
    if (text)
      Object.assign(file, {
        [file.type === "chunk" ? "code" : "source"]: code.slice(0, at) + text + code.slice(at),
      });
  }
}
