import { BootlaceError } from "../errors.js";
import type { Sass } from "./engine/pool.js";
import type { Host, Message, Outcome, Position } from "./engine/types.js";
import type { Program } from "./program/assemble.js";
import type { Layout } from "./program/layout.js";
import { syntaxOf } from "./program/sheets.js";
import { Document, type Chunk, type Source, type Span } from "./scss/document.js";
import { checkDepth } from "./scss/statements.js";

const ENTRY = "bootlace:entry";
const MAX_MESSAGES = 1000;

/** The URL of a stylesheet whose text is decided only when Sass gets to its import. */
export const LATE = "bootlace:late";

export interface RunOptions {
  readonly sourceMap?: boolean;
  /** Gives the text of {@link LATE}. */
  readonly late?: (messages: readonly Message[]) => string;
}

/** One run of Sass over a program, which can tell afterwards where each place in it was written. */
export class Run {
  readonly program: Program;
  readonly messages: Message[] = [];
  /** The files that Sass loaded. */
  readonly loaded = new Set<Source>();
  readonly #layout: Layout;
  readonly #documents = new Map<string, Document>();

  constructor(program: Program, layout: Layout) {
    this.program = program;
    this.#layout = layout;
  }

  async compile(
    sass: Sass,
    entry: readonly Chunk[],
    { sourceMap = false, late }: RunOptions = {},
  ): Promise<Outcome> {
    const { sheets } = this.program;
    let failure: unknown;
    // Sass would pass on only the text of an error that is thrown here.
    const guarded = <T>(fallback: T, action: () => T): T => {
      try {
        return action();
      } catch (error) {
        failure ??= error;
        return fallback;
      }
    };
    const host: Host = {
      resolve: (url, from, fromImport) =>
        guarded(undefined, () => {
          if (url.startsWith("bootlace:")) return sheets.at(url) || (url === LATE && late) ? url : undefined;
          const found = sheets.find(url, sheets.at(from ?? ""), fromImport);
          return found && sheets.urlOf(found);
        }),
      load: (url) =>
        guarded({ contents: '@error "stop";', syntax: "scss" }, () => {
          const source = sheets.at(url);
          if (!source) return { contents: late?.(this.messages) ?? "", syntax: "scss" };
          if (source.author !== "library") checkDepth(source);
          this.loaded.add(source);
          return { contents: this.#add(url, this.#layout.serve(source)), syntax: syntaxOf(source) };
        }),
      log: (message) => {
        if (this.messages.length < MAX_MESSAGES || message.text.startsWith("bootlace-"))
          this.messages.push(message);
      },
    };
    const outcome = await sass({ url: ENTRY, text: this.#add(ENTRY, entry), sourceMap }, host);
    if (failure !== undefined) throw failure instanceof Error ? failure : new BootlaceError(String(failure));
    return outcome;
  }

  origin({ url, line, column, length }: Position): Span | undefined {
    return this.#documents.get(url)?.origin(line, column, length);
  }

  #add(url: string, chunks: readonly Chunk[]): string {
    const document = new Document(chunks);
    this.#documents.set(url, document);
    return document.text;
  }
}
