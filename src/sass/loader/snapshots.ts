// A file's content, kept for as long as its stamp stays the same. A watcher's next build then reads, hashes and
// parses only the files that changed, and checking a cache record leaves nothing for the compile to read again.
import type { Warning } from "../../support/errors.js";
import { decodeText, readBytes } from "../../support/files.js";
import { isSettled, look, stampOf } from "../../support/freshness.js";
import { digest } from "../../support/hash.js";
import { Lru } from "../../support/lru.js";
import type { Source } from "../syntax/document.js";

const MAX_BYTES = 4 * 1024 * 1024;
const ENTRY_BYTES = 300;

export class Snapshot {
  readonly file: string;
  readonly stamp: string;
  readonly bytes: Buffer;
  readonly digest: string;
  #decoded: { text: string; doubts: Warning[] } | undefined;
  readonly #sources = new Map<Source["author"], Source>();

  constructor(file: string, stamp: string, bytes: Buffer) {
    [this.file, this.stamp, this.bytes, this.digest] = [file, stamp, bytes, digest(bytes)];
  }

  /** Its text, and a warning for each line with a character that could not be read. */
  get decoded(): { text: string; doubts: readonly Warning[] } {
    const doubts: Warning[] = [];
    return (this.#decoded ??= {
      text: decodeText(this.bytes, (doubt) => doubts.push({ ...doubt, file: this.file })),
      doubts,
    });
  }

  /** The same object each time, so that what is worked out about it lasts from build to build. */
  source(author: Source["author"]): Source {
    if (!this.#sources.has(author))
      this.#sources.set(author, { file: this.file, text: this.decoded.text, ...(author && { author }) });
    return this.#sources.get(author) as Source;
  }
}

const recent = new Lru<Snapshot>(MAX_BYTES);

export function snapshotOf(file: string, limit: number): Snapshot {
  const [now, stats, known] = [Date.now(), look(file), recent.get(file)];
  if (known?.stamp === stampOf(stats) && known.bytes.length <= limit) return known;
  const snapshot = new Snapshot(file, stampOf(stats), readBytes(file, limit, stats));
  if (stats && isSettled(stats, now) && stats.size < MAX_BYTES / 4)
    recent.set(file, snapshot, stats.size + ENTRY_BYTES);
  return snapshot;
}
