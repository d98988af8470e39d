import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from "node:worker_threads";
import { requireOwn } from "../../support/own-files.js";
import type { WorkerMessage } from "./portable.js";
import { failure, sassOptions, SILENCED, success } from "./sass-api.js";
import type { Host, Request } from "./types.js";

type Api = typeof import("sass-embedded");

const { port, replied, dir } = workerData as { port: MessagePort; replied: Int32Array; dir?: string };
// The two packages implement one API. Versions before 1.70 have no compiler object, and before 1.74 no deprecations.
const sass = requireOwn(dir ?? "sass") as Pick<Api, "compileString"> & Partial<Api>;
const compiler = sass.initCompiler?.() ?? sass;
const isActive = (id: (typeof SILENCED)[number]): boolean => sass.deprecations?.[id]?.status === "active";
const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

// The asynchronous API is far slower in JavaScript, so this thread blocks until the host replies.
function ask<Method extends keyof Host>(method: Method): Host[Method] {
  return ((...args: unknown[]) => {
    Atomics.store(replied, 0, 0);
    send({ method, args });
    Atomics.wait(replied, 0, 0);
    const { value, error } = receiveMessageOnPort(port)?.message as { value: unknown; error?: string };
    if (error !== undefined) throw new Error(error);
    return value;
  }) as Host[Method];
}

const host: Host = { resolve: ask("resolve"), load: ask("load"), log: ask("log") };

parentPort?.on("message", (request: Request) => {
  try {
    send({
      outcome: success(
        compiler.compileString(request.text, sassOptions(request, host, SILENCED.filter(isActive))),
      ),
    });
  } catch (error) {
    send({ outcome: failure(error) });
  }
});
