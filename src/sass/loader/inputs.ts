import * as fs from "node:fs";
import * as path from "node:path";
import type { Warning } from "../../support/errors.js";
import { isFile, MAX_TEXT_BYTES } from "../../support/files.js";
import { look } from "../../support/freshness.js";
import { digest } from "../../support/hash.js";
import type { Source } from "../syntax/document.js";
import { Snapshot, snapshotOf } from "./snapshots.js";

/** A file that the CSS refers to. */
export interface Asset {
  /** Its path relative to the stylesheet, such as `assets/logo-1a2b3c4d.png`. */
  readonly name: string;
  /** The file that it is a copy of. */
  readonly source: string;
  readonly content: Uint8Array;
}

/** The assets that `css` refers to, by itself or through a stylesheet that it imports. */
export function assetsIn(css: string, assets: readonly Asset[]): Asset[] {
  const used = new Set(assets.filter(({ name }) => css.includes(name)));
  for (const { name, content } of used) {
    const text = /\.css$/i.test(name) ? new TextDecoder().decode(content) : "";
    for (const asset of assets) if (text.includes(asset.name)) used.add(asset);
  }
  return assets.filter((asset) => used.has(asset));
}

/** The largest font or image that a stylesheet may refer to. */
const MAX_ASSET_BYTES = 32 * 1024 * 1024;

/**
 * What a build saw at a path relative to the root: a file's digest, whether it was there, where its links led,
 * or, of the root, that it was this very folder.
 */
export type Observation = readonly [
  path: string,
  seen: string | boolean | { readonly real: string } | { readonly root: string },
];

/** A path relative to `root` with forward slashes, which survives moving the project. A label stays as it is. */
export function portablePath(root: string, file: string): string {
  if (!path.isAbsolute(file)) return file;
  // A kit has thousands of paths, and `relative` is slow.
  const isInside = file.startsWith(root + path.sep) && !file.endsWith(path.sep);
  return `./${(isInside ? file.slice(root.length + 1) : path.relative(root, file)).replaceAll(path.sep, "/")}`;
}

export function absolutePath(root: string, file: string): string {
  if (!file.startsWith("./")) return file;
  // A kit has thousands of paths, and `resolve` is slow.
  const isPlain = !file.startsWith("./..") && !file.endsWith("/") && !root.endsWith(path.sep);
  return isPlain ? root + file.slice(1).replaceAll("/", path.sep) : path.resolve(root, file.slice(2));
}

/** All of a build's access to the project's files, recorded so that the cache can tell when it is stale. */
export class Inputs {
  readonly root: string;
  readonly assets = new Map<string, Asset>();
  /** Of characters that could not be read. */
  readonly warnings: Warning[] = [];
  /** The file that each load led to. A build's loaders share it. */
  readonly resolved = new Map<string, string | undefined>();
  readonly #seen = new Map<string, Observation[1]>();
  readonly #listings = new Map<string, Set<string> | undefined>();
  readonly #snapshots = new Map<string, Snapshot>();
  readonly #drafts: Readonly<Record<string, string>>;

  /** `drafts` are read in place of the files at their paths. */
  constructor(root: string, drafts: Readonly<Record<string, string>> = {}) {
    this.root = root;
    this.#drafts = drafts;
  }

  exists = (file: string): boolean => {
    if (!this.#seen.has(file)) this.#seen.set(file, isFile(file));
    return this.#seen.get(file) !== false;
  };

  /** The same for one of the many paths that a load tries. Listing a folder once is faster than looking for each. */
  mayBeLoaded(file: string): boolean {
    const cut = file.lastIndexOf(path.sep) + 1;
    const [dir, name] = [file.slice(0, cut), file.slice(cut)];
    if (!this.#listings.has(dir)) this.#listings.set(dir, listing(dir));
    // Some file systems ignore case, and how a letter with an accent is spelt.
    const isAbsent = /^[ -~]*$/.test(name) && this.#listings.get(dir)?.has(name.toLowerCase()) === false;
    if (isAbsent && !this.#seen.has(file)) this.#seen.set(file, false);
    return this.exists(file);
  }

  readText = (file: string): string => this.readSource(file).text;

  readSource(file: string, author?: Source["author"]): Source {
    const snapshot = this.#read(file);
    for (const doubt of snapshot.decoded.doubts)
      if (!this.warnings.includes(doubt)) this.warnings.push(doubt);
    return snapshot.source(author);
  }

  realPath(dir: string): string {
    const real = realPath(dir);
    this.#seen.set(dir + path.sep, { real: portablePath(this.root, real) });
    return real;
  }

  /**
   * Keeps a copy of the project from using this build's result. After `@import "/site/palette"`, the copy would
   * check its own `_palette.scss`, though Sass reads the original's.
   */
  tieToRoot(): void {
    this.#seen.set(this.root, { root: this.root });
  }

  /** Ships a file beside the stylesheet and returns its URL, which carries a hash of its content. */
  addAsset = (source: string, content: Uint8Array = this.#read(source, MAX_ASSET_BYTES).bytes): string => {
    const { name: stem, ext } = path.parse(source);
    const plain = (text: string): string => text.normalize("NFKD").replace(/[^\w.-]+/g, "-");
    const name = `assets/${plain(stem)}-${digest(content).slice(0, 8)}${plain(ext)}`;
    this.assets.set(name, { name, source, content });
    return name;
  };

  // A file is read once a build, so what is hashed is what was compiled.
  #read(file: string, limit = MAX_TEXT_BYTES): Snapshot {
    let snapshot = this.#snapshots.get(file);
    if (snapshot === undefined) {
      this.exists(file);
      const draft = this.#drafts[file];
      snapshot = draft === undefined ? snapshotOf(file, limit) : new Snapshot(file, "", Buffer.from(draft));
      this.#snapshots.set(file, snapshot);
      this.#seen.set(file, snapshot.digest);
    }
    return snapshot;
  }

  /** As {@link observations}, but with absolute paths. */
  get seen(): Iterable<Observation> {
    return this.#seen;
  }

  observations(): Observation[] {
    return Array.from(this.#seen, ([file, seen]) => [portablePath(this.root, file), seen]);
  }
}

/** The names in a folder, in lower case. Undefined if it is there but cannot be listed. */
function listing(dir: string): Set<string> | undefined {
  if (!look(dir)) return new Set();
  try {
    return new Set(fs.readdirSync(dir).map((name) => name.toLowerCase()));
  } catch {
    return undefined;
  }
}

function realPath(dir: string): string {
  return look(dir) ? fs.realpathSync.native(dir) : dir;
}

/** Whether the files are still as a build saw them. */
export function unchanged(root: string, observations: readonly Observation[]): boolean {
  // Most often a file of the project's own has changed, and a kit has thousands of paths to look at.
  const isLikely = ([file, seen]: Observation): boolean =>
    typeof seen === "string" && !file.includes("node_modules");
  return [...observations.filter(isLikely), ...observations.filter((each) => !isLikely(each))].every(
    ([relative, seen]) => {
      const file = absolutePath(root, relative);
      if (typeof seen === "boolean") return isFile(file) === seen;
      if (typeof seen === "object")
        return "root" in seen ? seen.root === root : portablePath(root, realPath(file)) === seen.real;
      try {
        return snapshotOf(file, MAX_ASSET_BYTES).digest === seen;
      } catch {
        return false;
      }
    },
  );
}
