import * as fs from "node:fs";
import { BootlaceError } from "../support/errors.js";
import { fileError, MAX_TEXT_BYTES } from "../support/files.js";

/** All that a command knows of its process, so that tests can run it in theirs. */
export interface Io {
  /** Writes a result. */
  out(text: string | Uint8Array): void;
  /** Writes progress, a warning or an error. */
  err(text: string): void;
  stdin(): Promise<Uint8Array>;
  /** Whether the stream shows colours. */
  hasColor(stream: "stdout" | "stderr"): boolean;
  /** Ends a command that would run for ever, such as a watcher or a server. */
  readonly signal?: AbortSignal;
  /** Hears of a build whose whole work was to report this, so that the next can be spared. */
  onIdle?(report: string, outputs: readonly string[]): void;
  exitCode: number;
}

const DESCRIPTORS = { stdout: 1, stderr: 2 };

export function processIo(): Io {
  return {
    out: (text) => write("stdout", text),
    err: (text) => write("stderr", text),
    stdin: readStdin,
    hasColor(stream) {
      const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
      if (NO_COLOR) return false;
      if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
      return TERM !== "dumb" && process[stream].isTTY === true;
    },
    exitCode: 0,
  };
}

// Writing to the descriptor spares loading Node's streams, which takes longer than a cached build.
function write(stream: "stdout" | "stderr", text: string | Uint8Array): void {
  // A Windows console needs the stream to translate UTF-8.
  if (process.platform === "win32") return void process[stream].write(text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(DESCRIPTORS[stream], bytes, done);
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      // A reader such as `head` may leave early, and a broken stderr has nowhere to be reported.
      else if (code === "EPIPE" || stream === "stderr") return;
      else throw fileError("write", "to stdout", cause);
    }
  }
}

async function readStdin(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_TEXT_BYTES) {
      throw new BootlaceError(
        `stdin is larger than the limit of ${MAX_TEXT_BYTES / 1024 / 1024} MB. Split it into files.`,
        { code: "limit" },
      );
    }
  }
  return Buffer.concat(chunks);
}
