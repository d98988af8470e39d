// Loading the CLI, and Node's hashes, takes most of the time of a build that has nothing to do. So such a
// build notes every path that it looked at, and while none of them changes, the same command ends here.
import * as fs from "node:fs";
import { createRequire } from "node:module";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { cacheDir } from "../support/cache-dir.js";
import { writeAtomic } from "../support/files.js";
import { isSettled, look, onLook, peek, stampOf } from "../support/freshness.js";

interface Note {
  readonly command: string;
  readonly surroundings: string;
  readonly stamps: readonly [file: string, stamp: string][];
  readonly report: string;
}

/** FNV-1a, twice. It needs no module, and keeps the environment's values out of the note. */
function fingerprint(text: string): string {
  let [a, b] = [0x811c9dc5, text.length];
  for (let at = 0; at < text.length; at++) {
    a = Math.imul(a ^ text.charCodeAt(at), 0x01000193);
    b = Math.imul(b ^ text.charCodeAt(text.length - 1 - at), 0x01000193);
  }
  return `${a >>> 0}-${b >>> 0}`;
}

function thisRun(): { file: string } & Pick<Note, "command" | "surroundings"> {
  const command = JSON.stringify([new URL(".", import.meta.url), process.cwd(), process.argv.slice(2)]);
  // A browserslist query may depend on the day.
  const day = Math.floor(Date.now() / 86_400_000);
  const surroundings = fingerprint(JSON.stringify([process.version, process.env, day]));
  return { file: path.join(cacheDir(), `run-${fingerprint(command)}.bootlace`), command, surroundings };
}

/** What this command reported when it last had nothing to do, if all that it depended on is as it was then. */
export function lastReport(): string | undefined {
  try {
    const { file, command, surroundings } = thisRun();
    const note = JSON.parse(fs.readFileSync(file, "utf8")) as Note;
    const isSame = note.command === command && note.surroundings === surroundings;
    return isSame && note.stamps.every(([each, stamp]) => stampOf(peek(each)) === stamp)
      ? note.report
      : undefined;
  } catch {
    return undefined;
  }
}

/** Starts noting paths. Call the result if the run turns out to have found its outputs as they should be. */
export function startNote(): (report: string, outputs: readonly string[]) => void {
  const modules = (): number => Object.keys(createRequire(import.meta.url).cache).length;
  const [started, loaded] = [Date.now(), modules()];
  const seen = new Map<string, fs.Stats | undefined>();
  onLook((file, stats) => void (seen.has(file) || seen.set(file, stats)));
  return (report, outputs) => {
    // A package looks at paths and tells no one, as a glob does.
    if (modules() > loaded || !outputs.every(look) || !look(fileURLToPath(import.meta.url))) return;
    if (![...seen.values()].every((stats) => stats === undefined || isSettled(stats, started))) return;
    const { file, ...run } = thisRun();
    const stamps = Array.from(seen, ([each, stats]): [string, string] => [each, stampOf(stats)]);
    try {
      writeAtomic(file, JSON.stringify({ ...run, stamps, report } satisfies Note));
    } catch {
      // The next run takes the usual way.
    }
  };
}
