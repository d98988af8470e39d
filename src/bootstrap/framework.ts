import * as path from "node:path";
import { BootlaceError, displayPath } from "../support/errors.js";
import { decodeText } from "../support/files.js";
import { digest } from "../support/hash.js";
import { Lru } from "../support/lru.js";
import type { Inputs } from "../sass/loader/inputs.js";
import { ownSource } from "../sass/loader/own.js";
import { copy, type Chunk, type Source } from "../sass/syntax/document.js";
import { ownBootstrap } from "./own.js";
import { IMPORT, isThemed, SETUP, THEMED_VERSION, versionIn } from "./versions.js";

/** One of the partials that write Bootstrap's CSS. */
export interface Component {
  readonly name: string;
  readonly source: Source;
}

/** The Sass of one copy of Bootstrap. */
export class Framework {
  /** Its `scss` folder. */
  readonly dir: string;
  readonly version: string;
  readonly components: readonly Component[];
  /** By absolute path. */
  readonly sources = new Map<string, Source>();
  readonly #inlined = new Map<Source, Chunk[]>();

  constructor(dir: string, open: (file: string) => Source) {
    this.dir = dir;
    const load = (file: string): Source => {
      let source = this.sources.get(file);
      if (source === undefined) {
        this.sources.set(file, (source = open(file)));
        for (const [, name = ""] of source.text.matchAll(IMPORT)) load(partial(path.dirname(file), name));
      }
      return source;
    };
    const entry = load(path.join(dir, "bootstrap.scss"));
    const banner = this.sources.get(partial(dir, "mixins/banner")) ?? entry;
    this.version = versionIn(banner.text) ?? "of an unknown version";
    if (!isThemed(this.version)) {
      throw new BootlaceError(
        `${displayPath(dir)} is Bootstrap ${this.version}, but themes are built on ${THEMED_VERSION}.x. Install bootstrap@${THEMED_VERSION}, or build a file that imports this one.`,
      );
    }
    this.components = Array.from(entry.text.matchAll(IMPORT), ([, name = ""]) => name)
      .filter((name) => !SETUP.includes(name))
      .map((name) => ({ name: name.replace(/\/api$/, ""), source: this.source(name) }));
  }

  /** A partial by the name under which `bootstrap.scss` imports it. */
  source(name: string): Source {
    const source = this.sources.get(partial(this.dir, name));
    if (source) return source;
    throw new BootlaceError(`${displayPath(this.dir)} does not import "${name}". Install Bootstrap again.`);
  }

  /** The source with its imports in their places, which spares Sass two requests for each. */
  inline(source: Source): Chunk[] {
    let chunks = this.#inlined.get(source);
    if (chunks === undefined) {
      chunks = [];
      let start = 0;
      for (const { 0: statement, 1: name = "", index } of source.text.matchAll(IMPORT)) {
        const imported = this.sources.get(partial(path.dirname(source.file), name)) as Source;
        chunks.push(...copy({ source, start, end: index }), ...this.inline(imported));
        start = index + statement.length;
      }
      chunks.push(...copy({ source, start, end: source.text.length }), { text: "\n" });
      this.#inlined.set(source, chunks);
    }
    return chunks;
  }

  /** The source and all that it imports. */
  filesOf(source: Source): Source[] {
    return [...new Set(this.inline(source).flatMap(({ from }) => from?.source ?? []))];
  }
}

function partial(dir: string, name: string): string {
  return path.join(dir, path.dirname(name), `_${path.basename(name)}.scss`);
}

let own: Framework | undefined;
const others = new Lru<Framework>(4);

export function ownFramework(): Framework {
  const { dir, files } = ownBootstrap();
  return (own ??= new Framework(dir, (file) =>
    ownSource(file, () => decodeText(files.get(file) ?? Buffer.of())),
  ));
}

/** Whether each of its files has the same text as ours. */
export function isLikeOurs({ sources }: Framework): boolean {
  const ours = [...ownFramework().sources.values()];
  return [...sources.values()].every(({ text }, index) => text === ours[index]?.text);
}

/** The Bootstrap in the `scss` folder `dir`. A user's copy is read through `inputs`, so an edit to it is seen. */
export function frameworkAt(dir: string, inputs: Inputs): Framework {
  if (dir === ownBootstrap().dir) return ownFramework();
  if (!inputs.exists(path.join(dir, "bootstrap.scss"))) {
    throw new BootlaceError(
      `${displayPath(path.dirname(dir))} has no scss/bootstrap.scss. Name the folder of a Bootstrap ${THEMED_VERSION} package, such as node_modules/bootstrap.`,
    );
  }
  const fresh = new Framework(dir, (file) => ({ file, text: inputs.readText(file), author: "framework" }));
  const key = digest(dir + Array.from(fresh.sources.values(), ({ text }) => text).join("\0"));
  const framework = others.get(key) ?? fresh;
  others.set(key, framework);
  return framework;
}
