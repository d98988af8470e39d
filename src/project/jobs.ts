import * as path from "node:path";
import type { CompileOptions } from "../compile/types.js";
import { BootlaceError, type Warning } from "../support/errors.js";
import { isGlob } from "../support/glob.js";
import { OUTPUT_OPTIONS } from "../support/option-table.js";
import { didYouMean } from "../support/suggest.js";
import type { Theme } from "../theme/theme.js";
import { configCandidates, findConfig } from "./find.js";
import { expandInputs, nameOfInput, STDIN } from "./inputs.js";
import type { LoadedConfig } from "./load.js";
import { loadTheme, merged, type ConfigLevel } from "./theme.js";
import type { ThemeConfig } from "./types.js";
import { notingMissing, type Watched } from "./watched.js";

/** What a command line or a plugin asks for. */
export interface JobRequest {
  /** Where relative paths and the search for a config start. Default: the working folder. */
  cwd?: string;
  /** Files and globs; each file is one theme. With none, the config's themes. */
  inputs?: readonly string[];
  /** A config file, or `false` for none. Default: the one in `cwd`, unless there are inputs. */
  config?: string | false;
  /** Keep only the themes with these names. */
  only?: readonly string[];
  /** These beat the config. */
  options?: ThemeConfig;
  /** The config beats these. A ready `theme` takes none. */
  fallback?: ThemeConfig;
  /** The text of the input `-`. */
  stdin?: string;
  /** A doubt about its encoding. */
  warning?: Warning;
}

/** One theme to build. */
export interface Job {
  readonly name: string;
  /** The project's folder: the config's, else the working folder. */
  readonly root: string;
  /** An absolute path, or `-`. */
  readonly input?: string;
  /** The absolute path of the stylesheet, before any hash. */
  readonly output?: string;
  /** What else to write, and how. */
  readonly writes: Pick<ThemeConfig, Exclude<keyof typeof OUTPUT_OPTIONS, "output">>;
  /** The config, the input and the layer files. */
  readonly files: readonly string[];
  /** Reads the files again and makes a new theme. `missing` is what that looked for in vain. */
  load(): Promise<{ theme: Theme; options: CompileOptions; missing: readonly string[] }>;
}

/**
 * Turns flags and a config into one job a theme. It reads the config and expands globs on every call.
 * `watch` hears of what the answer depends on, also when planning fails.
 */
export async function planJobs(request: JobRequest, watch?: (watched: Watched) => void): Promise<Job[]> {
  const { inputs = [], only = [] } = request;
  const cwd = path.resolve(request.cwd ?? ".");
  const loaded = await readConfig(request, cwd, watch);
  const root = loaded === undefined ? cwd : path.dirname(loaded.file);
  const flags: ConfigLevel = { dir: cwd, options: request.options ?? {}, warning: request.warning };
  if (inputs.length > 0) flags.options = { ...flags.options, input: inputs };

  const { themes, ...sharedOptions } = loaded?.config ?? {};
  const shared: ConfigLevel = {
    dir: root,
    options: sharedOptions,
    locate: loaded?.locate,
    warning: loaded?.warning,
  };
  const stacks: ConfigLevel[][] =
    themes === undefined || inputs.length > 0
      ? [
          [
            { ...shared, options: inputs.length > 0 ? { ...sharedOptions, name: undefined } : sharedOptions },
            flags,
          ],
        ]
      : Object.entries(themes).map(([name, theme]) => [
          shared,
          {
            dir: root,
            options: { ...(typeof theme === "string" ? { input: theme } : theme), name },
            locate:
              loaded &&
              ((keys) => loaded.locate(["themes", name, ...(typeof theme === "string" ? [] : keys)])),
          },
          flags,
        ]);

  const jobs = stacks.flatMap((levels) => {
    const base = levels.findLast(({ options }) => options.input !== undefined || options.theme !== undefined);
    if (request.fallback && base?.options.theme === undefined)
      levels.unshift({ dir: cwd, options: request.fallback });
    const patterns = [base?.options.input ?? []].flat();
    const globs = patterns.filter((pattern) => isGlob(pattern, base?.dir ?? root));
    if (base !== undefined && globs.length > 0) watch?.({ globs: [{ patterns: globs, cwd: base.dir }] });
    const files =
      base && patterns.length > 0 ? expandInputs(patterns, base.dir, base.locate?.(["input"])) : [];
    // A glob's themes are named after their files, however many it matches today.
    const several = globs.length > 0 || files.length > 1;
    return (files.length > 0 ? files : [undefined]).map((input) =>
      createJob({ levels, root, input, several, base, configFile: loaded?.file, stdin: request.stdin }),
    );
  });
  const chosen = choose(jobs, only);
  watch?.({ files: chosen.flatMap((job) => job.files) });
  return chosen;
}

/** The one job of a command that works on a single theme. */
export async function planJob(request: JobRequest, watch?: (watched: Watched) => void): Promise<Job> {
  const [job, ...others] = await planJobs(request, watch);
  if (job !== undefined && others.length === 0) return job;
  const names = [job, ...others].map((each) => each?.name).join(", ");
  throw new BootlaceError(`There are several themes: ${names}. Choose one with --theme NAME.`, {
    code: "usage",
  });
}

async function readConfig(
  { config, inputs = [] }: JobRequest,
  cwd: string,
  watch?: (watched: Watched) => void,
): Promise<LoadedConfig | undefined> {
  if (config === false || (config === undefined && inputs.length > 0)) return undefined;
  watch?.({ files: config === undefined ? configCandidates(cwd) : [path.resolve(cwd, config)] });
  const file = config === undefined ? findConfig(cwd) : path.resolve(cwd, config);
  return file === undefined
    ? undefined
    : notingMissing(async () => (await import("./load.js")).loadConfig(file));
}

function createJob(plan: {
  levels: ConfigLevel[];
  root: string;
  base?: ConfigLevel;
  input?: string;
  several: boolean;
  configFile?: string;
  stdin?: string;
}): Job {
  const { levels, root, input } = plan;
  const last = <Key extends keyof ThemeConfig>(key: Key): ThemeConfig[Key] =>
    levels.findLast(({ options }) => options[key] !== undefined)?.options[key];
  const source = plan.base?.options.theme;
  const fallback =
    typeof source === "object" ? source.name : source ? "theme" : (last("preset") ?? "bootstrap");
  const given = plan.several ? undefined : last("name");
  const name = given ?? (input === undefined ? fallback : nameOfInput(input, root));

  const target = levels.findLast(({ options }) => options.output !== undefined);
  const output = target?.options.output && path.resolve(target.dir, target.options.output);
  const layers = levels.flatMap(({ dir, options }) =>
    (options.layers ?? []).map((file) => path.resolve(dir, file)),
  );
  return {
    name,
    root,
    input,
    output:
      output && (/\.css$/i.test(target.options.output ?? "") ? output : path.join(output, `${name}.css`)),
    writes: merged(levels, OUTPUT_OPTIONS),
    files: [plan.configFile, input === STDIN ? undefined : input, ...layers].filter(
      (file) => file !== undefined,
    ),
    load: () =>
      notingMissing(() => loadTheme({ ...plan, name, source: input === undefined ? source : undefined })),
  };
}

function choose(jobs: Job[], only: readonly string[]): Job[] {
  const names = jobs.map((job) => job.name);
  const unknown = only.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, names) || ` The themes are: ${names.join(", ")}.`;
    throw new BootlaceError(`There is no theme called \`${unknown}\`.${hint}`, { code: "usage" });
  }
  return only.length === 0 ? jobs : jobs.filter((job) => only.includes(job.name));
}
