import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import * as fs from "node:fs";
import type { Socket } from "node:net";
import * as path from "node:path";
import type { AsyncCompiler, StringOptions } from "sass-embedded";
import { ownBundle, ownPackage, requireOwn } from "../../support/own-files.js";
import { failure, sassOptions, success } from "./sass-api.js";
import { MAX_HEAP_MB, type Engine } from "./types.js";

/** The Dart compiler did not run on this machine at all. */
export class CannotStart extends Error {}

const HEAP = [
  `--old_gen_heap_size=${MAX_HEAP_MB}`,
  // The young generation keeps its first 2 MB. Touching more costs a compile more time than it saves in collections.
  "--new_gen_garbage_threshold=0",
  // So little is not worth waking another thread for.
  "--scavenger_tasks=1",
];

// By default the heap grows by 140 MB at a time, which a server with several compilers would feel. Smaller steps
// make a whole compile a tenth slower.
const LEAN = ["--old_gen_growth_rate=32"];

/** The package's own code for talking to a compiler; see scripts/bundle.js. */
interface SassHost {
  connect(child: ChildProcessWithoutNullStreams): Promise<AsyncCompiler>;
}

let sass: SassHost | undefined;

// The package has no option for the Dart VM's flags, does not notice that its child died, and does not let
// Node exit while the child idles. So the child is ours.
function spawnCompiler(isRoomy: boolean): ChildProcessWithoutNullStreams {
  const dir = fs.realpathSync(ownPackage("sass-embedded"));
  const { compilerCommand } = requireOwn(path.join(dir, "dist/lib/src/compiler-path.js")) as {
    compilerCommand: string[];
  };
  const [dart, snapshot] = compilerCommand;
  if (!dart || !snapshot || dart === process.execPath) throw new Error("No native build for this platform.");
  // It runs in its own folder, so that it outlives the removal of the working one.
  return spawn(dart, [...HEAP, ...(isRoomy ? [] : LEAN), snapshot, "--embedded"], {
    cwd: path.dirname(dart),
    windowsHide: true,
  });
}

/** Starts Dart Sass in a child process. */
export async function startNative(isRoomy = false): Promise<Engine> {
  // Dart starts up while the code that talks to it loads.
  const child = spawnCompiler(isRoomy);
  const connected = (sass ??= ownBundle("sass-host") as SassHost).connect(child);
  let alive = true;
  let answered = false;
  let complaint = "";
  let onDeath: ((cause: unknown) => void) | undefined;
  child.stderr
    .removeAllListeners("data")
    .on("data", (data) => (complaint = `${complaint}${data}`.slice(0, 500)));
  child.stdout.once("data", () => (answered = true));
  child.stdin.on("error", () => undefined);
  const died = (cause: unknown): void => {
    alive = false;
    onDeath?.(cause);
  };
  child.on("error", died).on("exit", (code, signal) => died(`It ended with ${signal ?? `code ${code}`}`));

  const compiler = await connected;
  const engine: Engine = {
    get alive() {
      return alive;
    },
    async compile(request, host) {
      try {
        return await new Promise((resolve, reject) => {
          onDeath = reject;
          if (!alive) throw new Error("It has ended");
          const options = sassOptions(request, host) as unknown as StringOptions<"async">;
          compiler.compileStringAsync(request.text, options).then(success, failure).then(resolve, reject);
        });
      } catch (cause) {
        const killed = child.killed || child.signalCode === "SIGKILL" || child.signalCode === "SIGTERM";
        const exhausted = /stack overflow|memory|heap/i.test(`${complaint}${cause}`);
        engine.kill();
        throw new (answered || killed || exhausted ? Error : CannotStart)(`${complaint}${cause}`);
      }
    },
    hold(held) {
      // Bun has these methods only on the streams that could keep it running.
      for (const handle of [child, child.stdin, child.stdout, child.stderr] as Partial<Socket>[]) {
        handle[held ? "ref" : "unref"]?.();
      }
    },
    kill() {
      alive = false;
      child.kill("SIGKILL");
    },
  };
  return engine;
}
