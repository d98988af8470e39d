import { readFileSync, statSync } from "node:fs";
import * as path from "node:path";
import type { OnLoadResult, PartialMessage, Plugin } from "esbuild";
import { BootlaceError, type Warning } from "../../support/errors.js";
import { Modules, OURS, parseScriptImport, type BundlerHost } from "../core/modules.js";
import type { BootlacePluginOptions } from "../core/options.js";
import { requireVersion } from "../core/versions.js";
import { compileSass } from "./sass.js";

export type { BootlacePluginOptions };

const NAME = "bootlace";

// A plugin cannot change what esbuild serves, so the theme goes through its minifier. That writes these newer
// forms unless it is told that they are not supported.
const NEWER_FORMS = ["hex-rgba", "inset-property", "gradient-double-position", "rebecca-purple"];

/**
 * Makes `import "virtual:bootlace.css"` give the configured theme.
 *
 * @example
 * await build({ entryPoints: ["main.js"], bundle: true, outdir: "dist", plugins: [bootlace({ preset: "flatly" })] });
 */
export default function bootlace(options: BootlacePluginOptions = {}): Plugin {
  const modules = new Modules(options, "esbuild");
  return {
    name: NAME,
    setup(build) {
      requireVersion("esbuild", "0.21", build.esbuild?.version);
      const settings = build.initialOptions;
      const root = settings.absWorkingDir ?? process.cwd();
      const assets = new Set<string>();
      if (settings.minify || settings.minifySyntax)
        settings.supported = {
          ...Object.fromEntries(NEWER_FORMS.map((form) => [form, false])),
          ...settings.supported,
        };

      /** Runs `load`, and adds what it watched, warned of and threw. */
      async function reporting(load: (host: BundlerHost) => Promise<OnLoadResult>): Promise<OnLoadResult> {
        const [paths, warnings]: [string[], PartialMessage[]] = [[], []];
        const result = await load({
          root,
          search: { aliases: Object.entries(settings.alias ?? {}), loadPaths: settings.nodePaths ?? [] },
          sourceMap: (asked) => Boolean(settings.sourcemap) && asked !== false,
          urlOf: (file) => (assets.add(file), `${NAME}-asset:${encodeURIComponent(file)}`),
          watch: ({ files = [], missing = [] }) => paths.push(...files, ...missing),
          warn: (warning) => warnings.push(messageOf(warning, root)),
        }).catch((error: unknown) => {
          if (!(error instanceof BootlaceError)) throw error;
          const problems = error.problems.length > 0 ? error.problems : [{ ...error, message: error.reason }];
          return { errors: problems.map((problem) => messageOf(problem, root)) };
        });
        const watchDirs = paths.filter((each) => statSync(each, { throwIfNoEntry: false })?.isDirectory());
        return {
          ...result,
          warnings,
          watchDirs,
          watchFiles: paths.filter((each) => !watchDirs.includes(each)),
        };
      }

      build.onResolve(
        { filter: OURS },
        ({ path: specifier }) => parseScriptImport(specifier) && { path: specifier, namespace: NAME },
      );
      build.onLoad({ filter: OURS, namespace: NAME }, ({ path: specifier }) =>
        reporting(async (host) => {
          const wanted = parseScriptImport(specifier)!;
          const { code, map } = await modules.load(wanted, host);
          const comment =
            map &&
            `/*# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")} */`;
          return { contents: code + (comment ?? ""), loader: wanted.kind === "css" ? "css" : "js" };
        }),
      );

      // esbuild has no Sass. Another plugin for it keeps the files that do not ask for the theme.
      const hasSass = settings.plugins?.some(({ name }) => /s[ac]ss/i.test(name));
      build.onLoad({ filter: /\.s[ac]ss$/, namespace: "file" }, ({ path: file }) => {
        if (hasSass && !readFileSync(file, "utf8").includes("bootlace:theme")) return undefined;
        return reporting(async (host) => ({
          contents: await compileSass(file, modules, host),
          loader: /\.module\.\w+$/.test(file) ? "local-css" : "css",
        }));
      });

      // Any URL but an asset's is one of the site's, which esbuild would look for on disk.
      build.onResolve({ filter: /^/, namespace: NAME }, ({ path: url }) => {
        const [, file, suffix] = /^bootlace-asset:([^?#]*)(.*)/.exec(url) ?? [];
        return file === undefined ? { external: true } : { path: decodeURIComponent(file), suffix };
      });
      build.onLoad({ filter: /bootlace-bundler/ }, ({ path: file }) => {
        if (!assets.has(file) || settings.loader?.[path.extname(file)]) return undefined;
        return { contents: readFileSync(file), loader: "file" };
      });
    },
  };
}

function messageOf({ message, file, line, column = 1, frame }: Warning, root: string): PartialMessage {
  const lineText = frame?.split("\n")[0]?.replace(/^\s*\d+ \| /, "");
  const shown = file !== undefined && path.isAbsolute(file) ? path.relative(root, file) : file;
  return {
    text: message,
    location: shown === undefined ? null : { file: shown, line, column: column - 1, lineText },
  };
}
