import { availableParallelism } from "node:os";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { setting } from "../../support/settings.js";
import { abortedError, type Limits } from "../../support/limits.js";
import { CannotStart, startNative } from "./native.js";
import { MAX_HEAP_MB, type Engine, type SassPackage, type EngineChoice } from "./types.js";

const IDLE_MS = 30_000;

/** Compiles on the engine that a job was given. */
export type Sass = Engine["compile"];

const idle = new Map<Engine, NodeJS.Timeout>();
const kinds = new WeakMap<Engine, string>();
const busy = new Set<Engine>();
const queue = new Set<() => void>();
let running = 0;
let nativeWorks = process.env.BOOTLACE_SASS !== "js";

// A compiler in the middle of an endless loop would outlive us.
process.once("exit", () => busy.forEach((engine) => engine.kill()));

/**
 * Runs `job` once a compiler is free. Each has a process to itself, so killing one that is past its
 * time limit harms no other compile.
 */
export async function withSass<T>(
  { timeout, signal, from, isRoomy }: Limits & EngineChoice,
  job: (sass: Sass) => Promise<T>,
): Promise<T> {
  await takeSlot(signal);
  let engine: Engine | undefined;
  let stopped: BootlaceError | undefined;
  const stop = (error: BootlaceError): void => {
    stopped ??= error;
    engine?.kill();
  };
  const onAbort = (): void => stop(abortedError(signal));
  const timer = setTimeout(() => stop(timeoutError(timeout)), timeout);
  signal?.addEventListener("abort", onAbort);
  if (signal?.aborted) onAbort();

  const sass: Sass = async (request, host) => {
    try {
      if (stopped) throw stopped;
      const outcome = await (engine ??= await takeEngine({ from, isRoomy })).compile(request, host);
      if (stopped) throw stopped;
      return outcome;
    } catch (cause) {
      if (stopped || !(cause instanceof CannotStart)) throw stopped ?? crashError(cause, from);
      nativeWorks = false;
      if (engine) putBack(engine);
      engine = undefined;
      return sass(request, host);
    }
  };
  try {
    // The compiler starts while the job prepares its Sass.
    engine = await takeEngine({ from, isRoomy });
    return await job(sass);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
    if (engine) putBack(engine);
    const [next] = queue;
    if (next) next();
    else running--;
  }
}

async function takeSlot(signal: AbortSignal | undefined): Promise<void> {
  if (signal?.aborted) throw abortedError(signal);
  if (running < setting("BOOTLACE_COMPILERS", availableParallelism())) {
    running++;
    return;
  }
  const limit = setting("BOOTLACE_QUEUE_LIMIT", 256);
  if (queue.size >= limit) {
    throw new BootlaceError(
      `${limit} themes are already waiting to compile. Try again later, or raise BOOTLACE_QUEUE_LIMIT.`,
      { code: "busy" },
    );
  }
  await new Promise<void>((resolve, reject) => {
    const leave = (settle: () => void) => (): void => {
      queue.delete(start);
      signal?.removeEventListener("abort", drop);
      settle();
    };
    const start = leave(resolve);
    const drop = leave(() => reject(abortedError(signal)));
    queue.add(start);
    signal?.addEventListener("abort", drop);
  });
}

async function takeEngine({ from, isRoomy = false }: EngineChoice): Promise<Engine> {
  const kind = from ? `${from.version} ${from.dir}` : String(isRoomy);
  let engine: Engine | undefined;
  // The one used last is taken first, so that the others time out when work is light.
  for (const [candidate, timer] of [...idle].reverse()) {
    if (kinds.get(candidate) !== kind) continue;
    clearTimeout(timer);
    idle.delete(candidate);
    if (candidate.alive) {
      engine = candidate;
      break;
    }
  }
  if (!engine && nativeWorks && !from)
    engine = await startNative(isRoomy).catch(() => void (nativeWorks = false));
  engine ??= (await import("./portable.js")).startPortable(from);
  kinds.set(engine, kind);
  busy.add(engine);
  engine.hold(true);
  return engine;
}

function putBack(engine: Engine): void {
  busy.delete(engine);
  if (!engine.alive) return;
  engine.hold(false);
  const retire = (): void => {
    idle.delete(engine);
    engine.kill();
  };
  idle.set(engine, setTimeout(retire, IDLE_MS).unref());
}

function timeoutError(timeout: number): BootlaceError {
  return new BootlaceError(
    `Sass did not finish within ${timeout / 1000} s. Look for a loop that never ends, or raise the timeout option.`,
    { code: "timeout" },
  );
}

function crashError(cause: unknown, from: SassPackage | undefined): BootlaceError {
  const detail = cause instanceof Error ? cause.message : String(cause);
  if (/stack overflow|call stack/i.test(detail)) {
    return new BootlaceError(
      "Sass ran out of stack. Look for a function or mixin that calls itself without end.",
      {
        code: "limit",
      },
    );
  }
  if (/memory|heap|invalid string length/i.test(detail)) {
    return new BootlaceError(
      `Sass needed more than ${MAX_HEAP_MB} MB of memory. Look for a loop that never ends.`,
      {
        code: "limit",
      },
    );
  }
  return new BootlaceError(
    from
      ? `${from.name} ${from.version} in ${displayPath(from.dir)} did not run: ${detail.split("\n")[0]?.replace(/\.$/, "")}. Install it again, or leave the \`sass\` option out.`
      : "The Sass compiler stopped in the middle of this compile. Try again.",
    {
      code: "compiler",
      cause,
    },
  );
}
