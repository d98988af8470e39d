// A project's entries that load Bootstrap: as they are, and with Bootlace's Bootstrap in place of theirs.
import * as path from "node:path";
import { versionIn } from "../../bootstrap/versions.js";
import type { Loader } from "../../sass/loader/loader.js";
import { isOwnFile, ownBootstrapDir } from "../../sass/loader/own.js";
import { isInPackage } from "../../sass/loader/resolve.js";
import type { Source } from "../../sass/syntax/document.js";
import { syntaxOf } from "../../sass/syntax/sources.js";
import { isFile } from "../../support/files.js";
import { ownFile, ownPackage } from "../../support/own-files.js";
import { loaderFor } from "../compile.js";
import type { Entry, Project } from "../types.js";

export interface Build {
  readonly entry: Entry;
  /** The `scss` folder of the project's Bootstrap. Absent where that is not installed. */
  readonly dir?: string;
  readonly version?: string;
  /** All that it loads. */
  readonly files: ReadonlySet<string>;
  /** That Bootstrap's files, and the other files of other people that the entry loads. */
  readonly bootstrap: readonly Source[];
  readonly libraries: readonly Source[];
  /** The same entry on Bootstrap 5.3. */
  readonly next: {
    readonly entry: Entry;
    readonly folders: ReadonlyMap<string, string>;
    readonly loader: Loader;
    readonly bootstrap: readonly Source[];
  };
}

/** A class that gives a copy of Bootstrap 4 away, since no theme has a reason to name it. */
export const ONLY_IN_FOUR = ".modal-scrollbar-measure";

export function buildOf(project: Project, entry: Entry): Build | undefined {
  const loader = loaderFor(project, entry);
  const sources = loader.everything([loader.open(entry.input)]);
  const dirOf = ({ file }: Source): string | undefined => loader.resolver.bootstrapOf(file);
  const namesIt = (source: Source): boolean =>
    (source.text.includes(ONLY_IN_FOUR) && syntaxOf(source) !== "css") ||
    loader.links(source).some(({ url, target }) => !target && /\bbootstrap\//.test(url));
  if (!sources.some((source) => dirOf(source) ?? namesIt(source))) return undefined;

  const bootstrap = sources.filter((source) => dirOf(source) && !isOwnFile(source.file));
  const dir = bootstrap[0] && dirOf(bootstrap[0]);
  const banner =
    dir && ["mixins/_banner.scss", "bootstrap.scss"].map((name) => path.join(dir, name)).find(isFile);
  const own = new Set(project.own);
  const folders = new Map<string, string>();
  // A copy inside a kit stays the kit's.
  if (dir && !isInPackage(dir)) folders.set(dir, ownBootstrapDir());
  for (const { file } of sources) {
    const [folder, theme = ""] = /^.*[\\/]bootswatch[\\/]dist[\\/](\w+)/.exec(file) ?? [];
    if (folder) folders.set(folder, ownFile("dist/presets", theme));
  }
  const next = { ...entry, bootstrap: ownPackage("bootstrap") };
  const nextLoader = loaderFor(project, next, { folders });
  const others = nextLoader.everything([nextLoader.open(entry.input)]);
  return {
    entry,
    dir,
    version: banner && versionIn(project.read(banner)),
    files: new Set(sources.map(({ file }) => file)),
    bootstrap,
    libraries: others.filter((source) => !own.has(source.file) && !dirOf(source)),
    next: { entry: next, folders, loader: nextLoader, bootstrap: others.filter(dirOf) },
  };
}
