import type { createClient } from "redis";
import { BootlaceError } from "../../support/errors.js";

/** Sends one command. Strings come back as bytes. */
export type Send = (...command: (string | Buffer)[]) => Promise<unknown>;

interface Opened {
  client: Pick<ReturnType<typeof createClient>, "isOpen" | "destroy">;
  /** Ends a socket that is still connecting, which the client cannot. */
  socket: AbortController;
  ready: Promise<unknown>;
  send: Send;
}

/** After a failure, Redis is left alone this long, so that an outage costs one wait and not one a call. */
export const RETRY_MS = 2000;
// A config file makes a new store each time that it is read, and never closes the last.
const IDLE_MS = 30_000;

/** A connection that opens on first use, never waits long and never keeps the process alive. */
export class RedisConnection {
  #current: Opened | undefined;
  #idle: NodeJS.Timeout | undefined;
  #retryAt = 0;
  #lastProblem: string | undefined;
  #closed = false;

  constructor(
    private readonly url: string,
    private readonly timeout: number,
    private readonly onProblem: (reason: string) => void,
  ) {}

  /** The result of `action`, or `undefined` where Redis is down, slow or refuses it. */
  async attempt<Result>(action: (send: Send) => Promise<Result>): Promise<Result | undefined> {
    const redis = await loadRedis();
    if (this.#closed || performance.now() < this.#retryAt) return undefined;
    const current = (this.#current = this.#current?.client.isOpen ? this.#current : this.#open(redis));
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.#drop(), IDLE_MS + this.timeout).unref();
    try {
      await within(this.timeout, current.ready);
      const result = await within(this.timeout, action(current.send));
      if (this.#retryAt > 0) [this.#retryAt, this.#lastProblem] = [0, undefined];
      return result;
    } catch (error) {
      // The calls that shared a dropped connection fail with it, which is no news.
      if (current !== this.#current) return undefined;
      // A full or read-only server refuses writes, and still answers reads.
      if (!(error instanceof redis.ErrorReply && current.client.isOpen)) {
        this.#retryAt = performance.now() + RETRY_MS;
        this.#drop();
      }
      const { message, code } = error as NodeJS.ErrnoException;
      const reason = message || (code ?? "the connection failed");
      if (reason !== this.#lastProblem) this.onProblem((this.#lastProblem = reason));
      return undefined;
    }
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#idle);
    this.#drop();
  }

  #open(redis: typeof import("redis")): Opened {
    const socket = new AbortController();
    const client = redis.createClient({
      url: this.url,
      // Version 2 of the protocol needs no handshake, and every server and proxy speaks it.
      RESP: 2,
      disableClientInfo: true,
      // The client's own timer would blame Redis for a moment in which this process was busy.
      socket: { reconnectStrategy: false, connectTimeout: 0, signal: socket.signal },
    });
    // Each failure also rejects a call, which reports it.
    client.on("error", () => {});
    client.unref();
    const typeMapping = { [redis.RESP_TYPES.BLOB_STRING]: Buffer };
    return {
      client,
      socket,
      ready: client.connect(),
      send: (...command) => client.sendCommand(command, { typeMapping }),
    };
  }

  #drop(): void {
    if (this.#current?.client.isOpen) this.#current.client.destroy();
    this.#current?.socket.abort();
    this.#current = undefined;
  }
}

let loading: Promise<typeof import("redis")> | undefined;

function loadRedis(): Promise<typeof import("redis")> {
  return (loading ??= import("redis").catch((cause: unknown) => {
    throw new BootlaceError("Cannot load the package `redis`. Run `npm install redis` again.", {
      code: "io",
      cause,
    });
  }));
}

// Its timer also keeps the process alive until the answer comes, which the socket does not.
async function within<Result>(timeout: number, answer: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    // When this process was the slow one, the answer is already waiting, and is read before an immediate.
    timer = setTimeout(() => setImmediate(reject, new Error(`no answer within ${timeout} ms`)), timeout);
  });
  try {
    return await Promise.race([answer, late]);
  } finally {
    clearTimeout(timer);
  }
}
