// The Sass that is installed with Bootlace. The tools' version stands for it in cache keys.
import * as fs from "node:fs";
import * as path from "node:path";
import { decodeText, fileError, readBytes, readText, isFile } from "../../support/files.js";
import { look, stampOf } from "../../support/freshness.js";
import { digest } from "../../support/hash.js";
import { ownFile, ownPackage } from "../../support/own-files.js";
import type { Source } from "../syntax/document.js";
import type { Load } from "../syntax/loads.js";

/** The Sass of the Bootstrap that Bootlace depends on. */
export interface OwnBootstrap {
  /** Its `scss` folder. */
  readonly dir: string;
  readonly files: ReadonlyMap<string, Buffer>;
  /** It is pinned, but a package manager can still override or patch it. */
  readonly digest: string;
}

let bootstrapDir: string | undefined;
let helpers: string | undefined;
let own: OwnBootstrap | undefined;
const stamps = new Map<string, string>();
const sources = new Map<string, Source>();

export function ownBootstrapDir(): string {
  return (bootstrapDir ??= path.join(ownPackage("bootstrap"), "scss"));
}

export function ownBootstrap(): OwnBootstrap {
  if (own) return own;
  const dir = ownBootstrapDir();
  const files = new Map<string, Buffer>();
  const readFolder = (folder: string): void => {
    stamps.set(folder, stampOf(look(folder)));
    for (const name of fs.readdirSync(folder).sort()) {
      const file = folder + path.sep + name;
      if (name.endsWith(".scss")) {
        const stats = look(file);
        stamps.set(file, stampOf(stats));
        files.set(file, readBytes(file, undefined, stats));
      } else if (!name.includes(".") && name !== "tests") readFolder(file);
    }
  };
  try {
    readFolder(dir);
  } catch (cause) {
    throw fileError("read", dir, cause);
  }
  return (own = { dir, files, digest: digest(Buffer.concat([...files.values()])) });
}

/** Forgets our Bootstrap if it was edited. npm installs one copy for us and for the project, whose author may do that. */
export function refreshOwnBootstrap(): void {
  if ([...stamps].every(([file, stamp]) => stampOf(look(file)) === stamp)) return;
  own = undefined;
  stamps.clear();
  sources.clear();
}

/** Whether it is one of Bootlace's files of functions and mixins. They assign no variable of anyone else's. */
export function isHelperFile(file: string): boolean {
  return file.startsWith((helpers ??= ownFile("scss") + path.sep));
}

export function isOwnFile(file: string): boolean {
  return isHelperFile(file) || file.startsWith(ownBootstrapDir() + path.sep);
}

/** One object for each file, so that what is worked out about it lasts from build to build. */
export function ownSource(file: string): Source {
  let source = sources.get(file);
  if (source === undefined) {
    const bytes = ownBootstrap().files.get(file);
    sources.set(
      file,
      (source = { file, text: bytes ? decodeText(bytes) : readText(file), author: "framework" }),
    );
  }
  return source;
}

/** Where the package's build leaves the loads of our Bootstrap's files, by their paths from its `scss` folder. */
export const ownLoadsFile = (): string => ownFile("dist/presets", `loads-${ownBootstrap().digest}.json`);

const shippedLoads = new WeakMap<OwnBootstrap, Map<string, Load[]>>();

/** The loads in a text that our Bootstrap has too. Reading its `_variables.scss` would take a new process 10 ms. */
export function knownLoads(text: string): Load[] | undefined {
  const bootstrap = ownBootstrap();
  if (!shippedLoads.has(bootstrap)) {
    const all = isFile(ownLoadsFile()) ? (JSON.parse(readText(ownLoadsFile())) as [string, Load[]][]) : [];
    shippedLoads.set(
      bootstrap,
      new Map(all.map(([name, loads]) => [ownSource(path.join(bootstrap.dir, name)).text, loads])),
    );
  }
  return shippedLoads.get(bootstrap)?.get(text);
}
