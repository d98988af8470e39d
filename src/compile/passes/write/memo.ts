import { detached } from "../../../support/strings.js";
import { shipped } from "../../cache/shipped.js";

const MAX_BYTES = 4 * 1024 * 1024;
const ENTRY_BYTES = 100;

/**
 * The results of a pure function of text, for each of its settings. Those for the default settings, `""`,
 * start with what the package's build saved, which spares a new process most of the work.
 */
export class Memo<T> {
  /** Its name beside the precompiled Bootstrap. */
  readonly file: string;
  readonly #known = new Map<string, Map<string, T>>();
  #saved: Map<string, T> | undefined;
  #bytes = 0;

  constructor(file: string) {
    this.file = file;
  }

  get(settings: string, text: string): T | undefined {
    return (settings === "" ? this.#open().get(text) : undefined) ?? this.#known.get(settings)?.get(text);
  }

  /** `bytes` is the size of `result`. */
  set(settings: string, text: string, result: T, bytes: number): void {
    const size = text.length + bytes + ENTRY_BYTES;
    if (size > MAX_BYTES / 2) return;
    // Starting over now and then costs less than keeping an order of use on each of a thousand hits.
    if ((this.#bytes += size) > MAX_BYTES) {
      this.#known.clear();
      this.#bytes = size;
    }
    const results = this.#known.get(settings) ?? new Map<string, T>();
    this.#known.set(settings, results.set(detached(text), result));
  }

  /** The content for {@link file}. */
  save(): string {
    return JSON.stringify([...(this.#known.get("") ?? [])]);
  }

  #open(): Map<string, T> {
    return (this.#saved ??= new Map(
      JSON.parse(shipped("bootstrap", this.file)?.bytes.toString() ?? "[]") as [string, T][],
    ));
  }
}
