import { MessageChannel, Worker } from "node:worker_threads";
import { ownFile } from "../../support/own-files.js";
import { MAX_HEAP_MB, type Engine, type Host, type Outcome, type SassPackage } from "./types.js";

/** What the worker sends: a call to the host, or the end of a compile. */
export type WorkerMessage = { method: keyof Host; args: unknown[] } | { outcome: Outcome };

/** Starts the JavaScript build of Sass, or the project's package, in a thread, where a compile that never ends can be stopped. */
export function startPortable(from?: SassPackage): Engine {
  const { port1: replies, port2: port } = new MessageChannel();
  const replied = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(ownFile("dist/sass/engine/portable-worker.js"), {
    workerData: { port, replied, dir: from?.dir },
    transferList: [port],
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  let alive = true;
  let death: unknown;
  let job: { host: Host; resolve(outcome: Outcome): void; reject(cause: unknown): void } | undefined;
  const died = (cause: unknown): void => {
    alive = false;
    death ??= cause;
    job?.reject(death);
  };
  worker.on("error", died).on("exit", (code) => died(new Error(`It ended with code ${code}`)));
  worker.on("message", (message: WorkerMessage) => {
    if ("outcome" in message) return job?.resolve(message.outcome);
    try {
      replies.postMessage({ value: job && Reflect.apply(job.host[message.method], job.host, message.args) });
    } catch (error) {
      replies.postMessage({ error: String(error) });
    }
    Atomics.store(replied, 0, 1);
    Atomics.notify(replied, 0);
  });

  return {
    get alive() {
      return alive;
    },
    compile: (request, host) =>
      new Promise((resolve, reject) => {
        if (death !== undefined) return reject(death);
        job = { host, resolve, reject };
        worker.postMessage(request);
      }),
    hold: (held) => worker[held ? "ref" : "unref"](),
    kill() {
      alive = false;
      void worker.terminate();
    },
  };
}
