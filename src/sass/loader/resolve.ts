import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { ancestors, isFile } from "../../support/files.js";
import { ownFile } from "../../support/own-files.js";
import { yarnPackage } from "../../support/yarn.js";
import type { Source } from "../syntax/document.js";
import type { Inputs } from "./inputs.js";
import { declaredPaths, isStylesheet } from "./package-exports.js";
import { isHelperFile, isOwnFile, ownBootstrap, ownBootstrapDir } from "./own.js";

/** Where loads are looked for. */
export interface Search {
  readonly root: string;
  readonly loadPaths: readonly string[];
  readonly alias?: Readonly<Record<string, string>>;
  readonly inlineCss?: boolean;
  /** The package that `bootstrap` means, in place of the installed one. */
  readonly bootstrap?: string;
}

/** As for `sass`, the folders of `SASS_PATH` come after the load paths, and count from the working folder. */
export function withSassPath(loadPaths: readonly string[]): string[] {
  const { SASS_PATH } = process.env;
  return [
    ...loadPaths,
    ...(SASS_PATH ? SASS_PATH.split(path.delimiter).map((dir) => path.resolve(dir)) : []),
  ];
}

const LANDMARKS = [["bootstrap.scss"], ["_reboot.scss", "content/_reboot.scss"], ["mixins/_grid.scss"]];

function firstOf(list: Iterable<string>, find: (each: string) => string | undefined): string | undefined {
  for (const each of list) {
    const found = find(each);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function isInPackage(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

/** Whether the user can be told to change it: it is not generated, a framework's or a package's. */
export function isWrittenByUser({ author = "user", file }: Source): boolean {
  return author === "user" && !isInPackage(file);
}

/** Finds the file that a load means, by Sass's rules. Each path that is tried is recorded. */
export class Resolver {
  readonly #search: Search;
  readonly #inputs: Inputs;
  readonly #copies = new Map<string, string | undefined>();

  constructor(search: Search, inputs: Inputs) {
    this.#search = search;
    this.#inputs = inputs;
  }

  /** Looks in `dir`, and then in an alias's folder, or else in the load paths, `node_modules` and the root. */
  resolve(url: string, dir: string, fromImport: boolean): string | undefined {
    const { root, loadPaths, bootstrap } = this.#search;
    const at = (target: string): string | undefined =>
      this.#stylesheet(this.#inChosenBootstrap(path.resolve(target)), fromImport);
    if (/^file:/i.test(url)) return at(decodeUrl(url));
    const [prefix] = /^(?:~|pkg:)/.exec(url) ?? [];
    const name = decodeUrl(url.slice(prefix?.length));
    if (/^bootlace\/\w+$/.test(name)) return at(ownFile("scss", path.basename(name)));
    const under = (bases: readonly string[]): string | undefined =>
      prefix ? undefined : firstOf(bases, (base) => at(path.join(base, name)));
    // The search ends at an alias. Past `bootstrap=vendor/bs` it would find another Bootstrap without a word.
    const aliased = this.aliased(decodeUrl(url));
    if (aliased !== undefined) return under([dir]) ?? at(aliased);
    if (path.isAbsolute(name)) return at(name);

    const inBootstrap = /^bootstrap(?:$|\/scss(?:\/(.+))?$)/.exec(name);
    const ofBootstrap = (scss: string): string | undefined =>
      inBootstrap ? at(path.join(scss, inBootstrap[1] ?? "bootstrap")) : undefined;
    const near = under([dir, ...loadPaths]);
    if (near !== undefined || name.startsWith(".")) return near ?? under([root]);
    if (inBootstrap && bootstrap !== undefined) return ofBootstrap(path.join(bootstrap, "scss"));
    // pnpm links a package into the project, and keeps its dependencies beside the real folder.
    const real = isInPackage(dir) ? this.#inputs.realPath(dir) : dir;
    const starts = prefix === "~" ? [real, dir, root] : [dir, root, real];
    const [, pack = "", inside] = /^(?:node_modules\/)?((?:@[^/]+\/)?[^/]+)(?:\/(.+))?$/.exec(name) ?? [];
    const homes = [
      ...starts.flatMap((start) => yarnPackage(pack, start)),
      ...starts.flatMap(ancestors).map((folder) => path.join(folder, "node_modules", pack)),
    ];
    const installed = firstOf(new Set(homes), (home) => {
      const declared = (): string | undefined =>
        firstOf(declaredPaths(this.#manifest(home), inside), (file) => at(path.join(home, file)));
      const direct = (): string | undefined => at(path.join(home, inside ?? ""));
      // Bundlers go on to `main`, which many older packages of Sass rely on.
      const main = (): string | undefined => {
        const file = inside === undefined && this.#manifest(home).main;
        return isStylesheet(file) ? at(path.join(home, file)) : undefined;
      };
      return (prefix === "pkg:" ? (declared() ?? direct()) : (direct() ?? declared())) ?? main();
    });
    return installed ?? under([root]) ?? ofBootstrap(ownBootstrapDir());
  }

  /** The path that the longest alias makes of `name`. `@` fits `@`, `@/a` and `~@/a`, but not `@scope/a`. */
  aliased(name: string): string | undefined {
    const fitting = Object.entries(this.#search.alias ?? {}).flatMap(([key, dir]) => {
      const prefix = key.trim().replace(/\/+$/, "");
      const fits = [prefix, `~${prefix}`].find((each) => name === each || name.startsWith(`${each}/`));
      return fits === undefined ? [] : { dir, rest: name.slice(fits.length) };
    });
    const [best] = fitting.sort((a, b) => a.rest.length - b.rest.length);
    return best && path.join(best.dir, best.rest);
  }

  /** The `scss` folder that `file` belongs to, if that is laid out like Bootstrap's. */
  bootstrapOf(file: string): string | undefined {
    const own = ownBootstrapDir();
    if (file.startsWith(own + path.sep)) return own;
    const dir = path.dirname(file);
    if (!this.#copies.has(dir)) {
      // These are not observations: no load tried them, so the watcher has no reason to wait for them.
      const isCopy = (folder: string): boolean =>
        LANDMARKS.every((names) => names.some((name) => isFile(path.join(folder, name))));
      this.#copies.set(dir, ancestors(dir).slice(0, 2).find(isCopy));
    }
    return this.#copies.get(dir);
  }

  /** Under the `bootstrap` option, every way into `node_modules/bootstrap` leads to that package instead. */
  #inChosenBootstrap(target: string): string {
    const { bootstrap } = this.#search;
    if (bootstrap === undefined || target.startsWith(bootstrap + path.sep)) return target;
    const inside = /[\\/]node_modules[\\/]bootstrap[\\/](?!node_modules)(.*)/.exec(target)?.[1];
    return inside === undefined ? target : path.join(bootstrap, inside);
  }

  // A folder without a manifest is no package to Node, but it is to other Sass tools.
  #manifest(dir: string): Record<string, unknown> {
    const file = path.join(dir, "package.json");
    try {
      return this.exists(file) ? Object(JSON.parse(this.#inputs.readText(file))) : {};
    } catch {
      return {};
    }
  }

  #stylesheet(target: string, fromImport: boolean): string | undefined {
    const variants = fromImport ? [".import", ""] : [""];
    const [extension] = /\.(?:s[ac]ss|css)$/i.exec(target) ?? [];
    if (extension !== undefined)
      return firstOf(variants, (variant) =>
        this.#only(target.slice(0, -extension.length) + variant, [extension]),
      );
    const stems = [target, `${target}${path.sep}index`].flatMap((stem) =>
      variants.map((variant) => stem + variant),
    );
    return firstOf(stems, (stem) => this.#only(stem, [".scss", ".sass"]) ?? this.#only(stem, [".css"]));
  }

  #only(stem: string, extensions: readonly string[]): string | undefined {
    const name = stem.lastIndexOf(path.sep) + 1;
    const partial = `${stem.slice(0, name)}_${stem.slice(name)}`;
    const found: string[] = [];
    for (const extension of extensions)
      for (const file of [stem + extension, partial + extension]) if (this.exists(file)) found.push(file);
    const [first, second] = found;
    if (first === undefined || second === undefined) return first;
    throw new BootlaceError(
      `This could mean ${displayPath(first)} or ${displayPath(second)}. Rename or remove one of them.`,
    );
  }

  exists(file: string): boolean {
    if (!isOwnFile(file)) return this.#inputs.mayBeLoaded(file);
    return isHelperFile(file) ? isFile(file) : ownBootstrap().files.has(file);
  }
}

/** The path that a relative URL or a file URL stands for. One that is malformed stays as it is. */
export function decodeUrl(url: string): string {
  try {
    return /^file:/i.test(url) ? fileURLToPath(url) : decodeURIComponent(url);
  } catch {
    return url;
  }
}
