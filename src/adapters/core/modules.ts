// What every bundler gets from a theme, under which names, and from which files.
import * as path from "node:path";
import { pathToFileURL } from "node:url";
import type { CompiledTheme } from "../../compile/types.js";
import { type Job, planJobs } from "../../project/jobs.js";
import { tokenFiles } from "../../project/token-files.js";
import { type Watched, watchedByError } from "../../project/watcher.js";
import { usageError, type Warning } from "../../support/errors.js";
import { writeAtomic } from "../../support/files.js";
import { digest } from "../../support/hash.js";
import type { Browsers } from "./browsers.js";
import { Licences } from "./licences.js";
import { readOptions, type BootlacePluginOptions } from "./options.js";
import { searchOptions, type Search } from "./search.js";

/** Each kind of module: its name for the only theme, and for one of several. */
const NAMES = {
  css: ["virtual:bootlace.css", "virtual:bootlace/NAME.css"],
  tokens: ["bootlace:tokens", "bootlace:tokens/NAME"],
  sass: ["bootlace:theme", "bootlace:theme/NAME"],
} as const;

/** Matches the start of every module's name. Go can read it too, for esbuild. */
export const OURS = /^(virtual:bootlace[./]|bootlace:)/;

/** The folder in `node_modules/.cache` for files that a bundler is to read. */
export const FOLDER = "bootlace-bundler";

export interface ModuleRequest {
  readonly kind: keyof typeof NAMES;
  /** Undefined for the only theme. */
  readonly name?: string;
}

/** What an import asks for, if it is one of ours. */
export function parseImport(specifier: string): ModuleRequest | undefined {
  const [bare = ""] = specifier.split("?");
  for (const [kind, [only, several]] of Object.entries(NAMES) as [
    ModuleRequest["kind"],
    readonly [string, string],
  ][]) {
    const [before = "", after = ""] = several.split("NAME");
    if (bare === only) return { kind };
    if (bare.startsWith(before) && bare.endsWith(after))
      return { kind, name: bare.slice(before.length, bare.length - after.length) };
  }
  return undefined;
}

/** The same for an import in a script or a stylesheet, which the Sass module is not for. */
export function parseScriptImport(specifier: string): ModuleRequest | undefined {
  const wanted = parseImport(specifier);
  return wanted?.kind === "sass" ? undefined : wanted;
}

/** What differs between bundlers, for one load. */
export interface BundlerHost {
  readonly root: string;
  /** A folder for files that the bundler is to read. Default: one in `node_modules/.cache`. */
  readonly dir?: string;
  /** Whether to make a source map, given what the theme's options say. */
  sourceMap?(asked: boolean | undefined): boolean;
  readonly search: Search;
  /** The URL under which the bundler finds a file. */
  urlOf(file: string): string;
  /** Hears of all that the module depends on, also when loading fails. */
  watch(watched: Watched): void;
  warn(warning: Warning): void;
}

export interface LoadedModule {
  readonly code: string;
  /** As JSON, with absolute sources. */
  readonly map?: string;
}

export class Modules {
  readonly licences = new Licences();
  readonly #request: ReturnType<typeof readOptions>;

  constructor(options: BootlacePluginOptions, bundler: string) {
    this.#request = readOptions(options, bundler);
  }

  async load(wanted: ModuleRequest, host: BundlerHost): Promise<LoadedModule> {
    try {
      const { theme, options, missing } = await (await this.#job(wanted, host)).load();
      host.watch({ missing });
      if (wanted.kind !== "css") {
        const limits = { cache: options.cache, timeout: options.timeout };
        // Only a compile tells which files a theme reads. Its warnings come with the stylesheet.
        host.watch(await theme.compile(limits));
        return {
          code:
            wanted.kind === "sass"
              ? await theme.toSassModule(limits)
              : tokenFiles("tokens.js", await theme.tokens(limits))[0]![1],
        };
      }
      const sourceMap = host.sourceMap?.(options.sourceMap) ?? false;
      const compiled = await theme.compile({ ...options, sourceMap, onWarning: host.warn });
      host.watch(compiled);
      this.licences.learn(compiled.css);
      return {
        code: withAssetFiles(compiled, host),
        map: compiled.map && withAbsoluteSources(compiled.map, theme.root),
      };
    } catch (error) {
      host.watch(watchedByError(error));
      throw error;
    }
  }

  /** The theme as a Sass module, if `url` asks for it. It is a file, as a bundler takes only those for dependencies. */
  async findSass(url: string, host: BundlerHost): Promise<URL | null> {
    const wanted = parseImport(url);
    return wanted?.kind === "sass" ? pathToFileURL(await this.save(wanted, host)) : null;
  }

  /** Writes the Sass module or the stylesheet to a file, for a tool that reads its imports from disk. */
  async save(wanted: ModuleRequest, host: BundlerHost): Promise<string> {
    const { code } = await this.load(wanted, { ...host, sourceMap: undefined });
    return write(host, `theme-${digest(code).slice(0, 16)}.${wanted.kind === "sass" ? "scss" : "css"}`, code);
  }

  /** The browsers that the themes are built for. None after a fault, which loading the theme reports. */
  async browsers(root: string): Promise<Browsers> {
    const { browsersOf, oldestOf } = await import("./browsers.js");
    try {
      const jobs = await planJobs({ ...this.#request, cwd: root });
      const loaded = await Promise.all(jobs.map((job) => job.load()));
      return oldestOf(loaded.map(({ theme, options }) => browsersOf(options.targets, theme.root)));
    } catch {
      return {};
    }
  }

  /** Whether there is one theme, and it is dark. Undefined after a fault, which loading the theme reports. */
  async isDark(root: string): Promise<boolean | undefined> {
    try {
      const [job, ...others] = await planJobs({ ...this.#request, cwd: root });
      return others.length === 0 && (await job?.load())?.theme.mode === "dark";
    } catch {
      return undefined;
    }
  }

  async #job({ kind, name }: ModuleRequest, { root, search, watch }: BundlerHost): Promise<Job> {
    const fallback = searchOptions(search, root);
    const jobs = await planJobs(
      { ...this.#request, cwd: root, fallback, only: name === undefined ? [] : [name] },
      watch,
    );
    if (jobs.length === 1) return jobs[0]!;
    const names = jobs.map((job) => `"${NAMES[kind][1].replace("NAME", () => job.name)}"`);
    throw usageError(`There are several themes. Import one of ${names.join(", ")}.`);
  }
}

function write({ root, dir }: BundlerHost, name: string, content: string | Uint8Array): string {
  const file = path.join(dir ?? path.join(root, "node_modules/.cache", FOLDER), name);
  writeAtomic(file, content);
  return file;
}

/**
 * The CSS with URLs that lead to copies. A server may refuse a file from outside the project, and a copy's
 * name changes with its content, which a hot update needs.
 */
function withAssetFiles({ css, assets }: CompiledTheme, host: BundlerHost): string {
  return assets.reduce((text, { name, content }) => {
    const url = host.urlOf(write(host, name, content)).replace(/[()']/g, "\\$&");
    return text.replaceAll(encodeURI(name), () => url);
  }, css);
}

function withAbsoluteSources(json: string, root: string): string {
  const map = JSON.parse(json) as { sources: string[] };
  return JSON.stringify({ ...map, sources: map.sources.map((source) => path.resolve(root, source)) });
}
