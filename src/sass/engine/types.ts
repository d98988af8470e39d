/** A zero-based place in a stylesheet that Sass loaded. */
export interface Position {
  readonly url: string;
  readonly line: number;
  readonly column: number;
  readonly length?: number;
}

/** Something that Sass said. `trace` starts at the innermost place. */
export interface Message {
  readonly kind: "error" | "warning" | "deprecation" | "debug";
  readonly text: string;
  readonly trace: readonly Position[];
}

/** Answers Sass's requests for stylesheets. */
export interface Host {
  resolve(url: string, from: string | undefined, fromImport: boolean): string | undefined;
  load(url: string): { contents: string; syntax: "scss" | "indented" | "css" };
  log(message: Message): void;
}

export interface Request {
  readonly url: string;
  readonly text: string;
  readonly sourceMap: boolean;
}

export type Outcome =
  | {
      readonly css: string;
      readonly map?: { sources: string[]; mappings: string };
      readonly error?: undefined;
    }
  | { readonly error: Message };

/** A project's own `sass` or `sass-embedded`. */
export interface SassPackage {
  readonly dir: string;
  readonly name: string;
  readonly version: string;
  readonly major: number;
}

/** Which compiler a job needs. */
export interface EngineChoice {
  /** It takes the place of our own Sass. */
  readonly from?: SassPackage;
  /** Whether speed counts for more than memory. */
  readonly isRoomy?: boolean;
}

/** One running Sass compiler, which does one compile at a time. */
export interface Engine {
  /** Rejects only if the compiler dies. */
  compile(request: Request, host: Host): Promise<Outcome>;
  /** Whether it keeps Node alive. */
  hold(held: boolean): void;
  kill(): void;
  readonly alive: boolean;
}

/** The most memory that one compiler may use for its heap. */
export const MAX_HEAP_MB = 1024;
