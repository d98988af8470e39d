// Finds a project's root, its entries, and which of its files its authors wrote.
import * as fs from "node:fs";
import * as path from "node:path";
import { readLoads } from "../program/entry.js";
import { configCandidates, findConfig } from "../project/find.js";
import { discover } from "../project/init/discover.js";
import { isPartial, isSass, ProjectFiles } from "../project/init/project-files.js";
import { studier } from "../project/init/study.js";
import { Inputs } from "../sass/loader/inputs.js";
import { Resolver } from "../sass/loader/resolve.js";
import { BootlaceError } from "../support/errors.js";
import { ancestors, isFile, isInside, readBytes, realPath } from "../support/files.js";
import { glob, isGlob } from "../support/glob.js";
import { loaderFor } from "./compile.js";
import { textOf } from "./saved.js";
import type { Entry, Project } from "./types.js";

const BUILT =
  /(?:^|\/)(?:dist|_site|_build|target|staticfiles|static\/(?:admin|rest_framework)|coverage|obj)\/|^(?:deps|tmp|var)\//;
const VENDORED = /(?:^|\/)(?:vendors?|third[-_]?party|webjars)\//i;
/** These hold a folder for each library. Among sources they are as often the project's own. */
const LIBRARIES = /^(?!(?:.*\/)?(?:src|s[ac]ss)\/).*\b(?:libs?|plugins)\/[^/]+\/.*\.(?:[cm]?js|s?css|html)$/i;
/** A shop's `views/vendors/` holds pages, and `scss/vendors/_bootstrap.scss` a project's list of imports. */
const OWN_AFTER_ALL =
  /^(?!vendor\/).*\b(?:(?:views|templates|pages)\/(?:.*\/)?vendors?\/.*|(?:s[ac]ss|styles\w*)\/vendors?\/_[^/]+)$/i;

/** `paths` are files, folders and globs, from `cwd`. */
export async function openProject(paths: readonly string[], cwd: string): Promise<Project> {
  const named = paths.flatMap((each) => expand(each, cwd));
  const root = rootOf(named, realPath(cwd));
  const files = new ProjectFiles(root);
  const resolver = new Resolver({ root, loadPaths: [] }, new Inputs(root));
  const frameworks = new Set(
    files.all
      .filter((file) => path.basename(file) === "_reboot.scss")
      .flatMap((file) => resolver.bootstrapOf(file) ?? [])
      .map((dir) => (/^bootstrap/i.test(path.basename(path.dirname(dir))) ? path.dirname(dir) : dir)),
  );
  const isNamed = new Set(named);
  const isOwn = (file: string): boolean => {
    const name = files.relative(file);
    // A link may lead anywhere, and no patch applies through one.
    if (realPath(file) !== file || ancestors(file).some((dir) => dir !== root && frameworks.has(dir)))
      return false;
    if (/\.min\.\w+$/i.test(name)) return false;
    // To name a folder is to say that it is one's own. Among vendored ones, that holds for Sass alone.
    const base = ancestors(file).find((each) => isNamed.has(each)) ?? root;
    const rest = path.relative(base, file).replaceAll(path.sep, "/");
    const isVendored = VENDORED.test(isSass(file) ? rest : name) && !OWN_AFTER_ALL.test(name);
    return !isVendored && !BUILT.test(rest) && !LIBRARIES.test(rest);
  };
  const own = new Set(files.all.filter(isOwn));
  const texts = new Map<string, string>();
  const project = {
    root,
    own: [...own],
    foreign: files.all.filter((file) => !own.has(file)),
    chosen: new Set(
      [...own].filter((file) => named.length === 0 || ancestors(file).some((each) => isNamed.has(each))),
    ),
    named,
    entries: [] as Entry[],
    read(file: string): string {
      if (!texts.has(file)) texts.set(file, textOf(readBytes(file)));
      return texts.get(file) as string;
    },
  };
  if (project.chosen.size === 0)
    throw new BootlaceError("There is no file to upgrade: what is installed or vendored is never changed.");
  const found = [...(await configured(project)), ...discover(root, () => undefined)];
  const loaded = new Set(found.flatMap((each) => ("loads" in each ? each.loads : [])));
  const given = named.filter((file) => isSass(file) && !isPartial(file) && !loaded.has(file));
  for (const entry of [...found, ...given.map((input) => studier(files)({ input, loadPaths: [] }))]) {
    if (own.has(entry.input) && !project.entries.some(({ input }) => input === entry.input))
      project.entries.push(entry);
  }
  return project;
}

function expand(pattern: string, cwd: string): string[] {
  const target = path.resolve(cwd, pattern);
  const found = isGlob(pattern, cwd) ? glob([pattern], cwd) : fs.existsSync(target) ? [target] : [];
  if (found.length === 0) throw new BootlaceError(`\`${pattern}\` matches no file. Check the path.`);
  if (found.some((file) => path.relative(cwd, file).split(path.sep).includes("node_modules")))
    throw new BootlaceError(
      `\`${pattern}\` is in node_modules, which is never changed. Name your own files.`,
    );
  return found.map(realPath);
}

/** The nearest folder around the paths that has a manifest or a config, or is the working folder. */
function rootOf(named: readonly string[], cwd: string): string {
  const around = ancestors(named[0] ?? cwd).filter(
    (dir) => !isFile(dir) && named.every((each) => isInside(dir, each)),
  );
  const isRoot = (dir: string): boolean =>
    dir === cwd || [path.join(dir, "package.json"), ...configCandidates(dir)].some(isFile);
  return around.find(isRoot) ?? around[0] ?? cwd;
}

/** The config's inputs that pass through. The others are themes, which only Bootlace can build. */
async function configured(project: Project): Promise<Entry[]> {
  if (findConfig(project.root) === undefined) return [];
  const { planJobs } = await import("../project/jobs.js");
  const entries: Entry[] = [];
  for (const job of await planJobs({ cwd: project.root })) {
    if (job.input === undefined || !isSass(job.input)) continue;
    const { loadPaths = [], alias, bootstrap, passthrough } = (await job.load()).theme.options;
    const entry = { input: job.input, loadPaths, alias, bootstrap };
    const loader = loaderFor(project, entry);
    if (passthrough ?? readLoads(loader.open(job.input), loader).found) entries.push(entry);
  }
  return entries;
}
