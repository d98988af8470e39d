// Follows a stylesheet's loads, to learn what it takes to build it.
import * as path from "node:path";
import { isSix } from "../../bootstrap/six/marks.js";
import { readLoads } from "../../program/entry.js";
import { Inputs } from "../../sass/loader/inputs.js";
import { isCssImport, Loader } from "../../sass/loader/loader.js";
import { isOwnFile } from "../../sass/loader/own.js";
import { isWrittenByUser } from "../../sass/loader/resolve.js";
import { findUrlCalls } from "../../sass/syntax/urls.js";
import { BootlaceError } from "../../support/errors.js";
import { isFile, readText } from "../../support/files.js";
import { glob } from "../../support/glob.js";
import { addsPrefix, configuredAliases, configuredLoadPaths } from "./build-files.js";
import type { ProjectFiles } from "./project-files.js";
import type { SassBuild } from "./types.js";

export interface Discovered extends SassBuild {
  readonly alias?: Readonly<Record<string, string>>;
  readonly inlineCss?: boolean;
  /** What it loads, such as `Bootstrap 4.6.2`. Without one, Bootlace would take the file for a theme. */
  readonly framework?: string;
  /** The file that shows it. */
  readonly frameworkFile?: string;
  /** Under Bootstrap 6, whether the project adds a prefix to custom properties after Sass. */
  readonly propertyPrefix?: boolean;
  /** Whether the framework's rules are among what it loads. */
  readonly hasRules?: boolean;
  /** Whether the file is itself part of a copy of Bootstrap. */
  readonly isFramework?: boolean;
  /** Whether one of its loads leads nowhere. */
  readonly isBroken: boolean;
  readonly loads: readonly string[];
}

type Attempt = SassBuild & Pick<Discovered, "alias">;

/** Returns a function that adds to a build each alias and load path that one of its loads needs. */
export function studier(files: ProjectFiles): (build: SassBuild) => Discovered {
  const { root } = files;
  const inputs = new Inputs(root);
  const configured = configuredLoadPaths(files);
  // People put Bootstrap's own folder on the load path, too.
  const loadable = [...files.all, ...glob(["node_modules/bootstrap/scss/**/*.scss"], root)];
  const stylesheets = loadable.filter((file) => /\.s?[ac]ss$/.test(file));
  const aliases = new Map<string, string[]>();

  /** The alias by which `url` leads to a file. Many tools have `@` or `~` without saying so in a project's files. */
  const aliasFor = (url: string, leads: (file: string) => boolean): [string, string][] => {
    const [, prefix, rest = ""] = /^~?([^./:][^/:]*)\/([^?#]+)/.exec(url) ?? [];
    if (prefix === undefined) return [];
    if (!aliases.has(prefix))
      aliases.set(
        prefix,
        [prefix, `~${prefix}`].flatMap((each) => configuredAliases(files, each)),
      );
    const unstated = /^[@~]{1,2}$/.test(prefix) ? foldersWith(rest, loadable) : [];
    const dir = [...(aliases.get(prefix) ?? []), ...unstated].find((each) => leads(path.join(each, rest)));
    return dir === undefined ? [] : [[prefix, dir]];
  };

  const study = (build: Attempt): Discovered => {
    const loader = new Loader({ ...build, root }, inputs, false);
    const { resolver } = loader;
    const source = { file: build.input, text: readText(build.input) };
    const reached = [...loader.reachable([source])];
    const links = reached.flatMap((each) => (each.author === "framework" ? [] : loader.links(each)));
    const own = reached.filter(isWrittenByUser);
    const needed = [
      ...own.flatMap((each) =>
        loader
          .links(each)
          .flatMap(({ url }) => aliasFor(url, (file) => !!resolver.resolve(file, root, true))),
      ),
      ...own.flatMap(({ text }) =>
        findUrlCalls(text).flatMap(({ parts }) => aliasFor(parts[0] ?? "", isFile)),
      ),
    ].find(([prefix]) => !build.alias?.[prefix]);
    if (needed && !build.command)
      return study({ ...build, alias: { ...build.alias, [needed[0]]: needed[1] } });

    const loads = links.filter((link) => !isCssImport(link));
    // Our own Bootstrap stands in only for a project that has none.
    const lost = loads.filter(
      ({ target, url }) => (!target || isOwnFile(target.file)) && !/^[.~]|:/.test(url),
    );
    const added = lost
      .flatMap(({ url }) => foldersWith(url, stylesheets))
      .find((dir) => !build.loadPaths.includes(dir));
    if (added !== undefined) return study({ ...build, loadPaths: [...build.loadPaths, added] });
    const { found } = readLoads(source, loader);
    return {
      ...build,
      inlineCss: !build.command && links.some((link) => isCssImport(link) && link.target),
      framework: found?.name,
      frameworkFile: found?.file,
      propertyPrefix: isSix(found?.version) ? addsPrefix(files) : undefined,
      hasRules: found?.hasRules,
      isFramework: resolver.bootstrapOf(build.input) !== undefined,
      isBroken: loads.some(({ target }) => !target),
      loads: reached.slice(1).map(({ file }) => file),
    };
  };

  return (build) => {
    const given = configured.flatMap(({ home, dir }) => (build.input.startsWith(home + path.sep) ? dir : []));
    const attempt = {
      ...build,
      loadPaths: [...new Set([...(build.command ? [] : given), ...build.loadPaths])],
    };
    try {
      return study(attempt);
    } catch (error) {
      if (!(error instanceof BootlaceError)) throw error;
      // Building the file reports it.
      return { ...attempt, isBroken: true, loads: [] };
    }
  };
}

/** The folders from which `url` leads to one of the files, the shallowest first. */
function foldersWith(url: string, files: readonly string[]): string[] {
  const plain = (name: string): string =>
    name
      .replaceAll(path.sep, "/")
      .replace(/\/_([^/]*)$/, "/$1")
      .replace(/(?:\/index)?(?:\.s?[ac]ss)?$/, "");
  const ending = plain(`/${url}`);
  return files
    .map(plain)
    .flatMap((file) => (file.endsWith(ending) ? path.resolve(file.slice(0, -ending.length)) : []))
    .sort((a, b) => a.length - b.length);
}
