import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { lookup } from "mrmime";
import type { LoaderContext } from "webpack";
import { BootlaceError, formatProblem } from "../../support/errors.js";
import { FOLDER, type BundlerHost, type Modules } from "../core/modules.js";
import type { Search } from "../core/search.js";

/** The key under which the plugin leaves {@link Shared} on each loader's context. */
export const SHARED = Symbol.for("bootlace.webpack");

export const CSS_LOADER = /(?:^|[\\/])css-loader(?:$|[\\/?])/;

export interface Shared {
  readonly modules: Modules;
  readonly isCacheable: boolean;
  search(context: Context): Search;
}

export interface SassOptions {
  importers?: unknown[];
  quietDeps?: boolean;
  loadPaths?: string[];
  includePaths?: string[];
}

export type Context = LoaderContext<unknown> & { readonly [SHARED]: Shared };

/** The fault is in the user's file, so a JavaScript stack would only bury it. */
export function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { name: "", stack: "", hideStack: true });
}

export const toLoaderError = (error: Error): Error =>
  error instanceof BootlaceError ? withoutStack(error.message) : error;

/** Whether a URL or a path is that of a theme's stylesheet or of one of its assets. */
export const isOfTheme = (place: string): boolean => place.split(/[\\/]/).includes(FOLDER);

/** Whether the bundler follows this module's URLs. It does not where it takes CSS as text, as for `asset/inline`. */
function followsUrls({ loaders, _module: module }: Context): boolean {
  if (loaders.some(({ path }) => CSS_LOADER.test(path))) return true;
  return Boolean(module?.type.startsWith("css")) && Object(module?.parserOptions).url !== false;
}

const dataUrl = (file: string): string =>
  `data:${lookup(file) ?? "application/octet-stream"};base64,${readFileSync(file, "base64")}`;

export function hostOf(context: Context): BundlerHost {
  return {
    root: context.rootContext,
    search: context[SHARED].search(context),
    sourceMap: (asked) => asked ?? context.sourceMap ?? false,
    // webpack cuts the path of a file URL at a `#`, however that is written.
    urlOf: (file) => (followsUrls(context) && !file.includes("#") ? pathToFileURL(file).href : dataUrl(file)),
    watch({ files = [], missing = [] }) {
      if (!context[SHARED].isCacheable) context.cacheable(false);
      for (const file of [...files, ...missing]) {
        const stats = statSync(file, { throwIfNoEntry: false });
        context[
          stats ? (stats.isDirectory() ? "addContextDependency" : "addDependency") : "addMissingDependency"
        ](file);
      }
    },
    warn: (warning) => context.emitWarning(withoutStack(formatProblem(warning))),
  };
}
