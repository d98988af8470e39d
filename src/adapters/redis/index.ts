import { createRequire } from "node:module";
import type { CacheStore } from "../../compile/types.js";
import { BootlaceError, usageError, type Warning } from "../../support/errors.js";
import { checkOptions, ofType, type OptionRule } from "../../support/options.js";
import { RedisConnection, RETRY_MS } from "./connection.js";
import { acquire } from "./lock.js";

export interface RedisStoreOptions {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. */
  url: string;
  /** Starts every key. Default: `"bootlace:"`. */
  prefix?: string;
  /** Milliseconds that a record is kept after it was last written or read. Default: 30 days. */
  ttl?: number;
  /** Milliseconds to wait for a connection or an answer before going on without Redis. Default: 1,000. */
  timeout?: number;
  /** Hears of each outage once. Default: a line on stderr. */
  onWarning?: (warning: Warning) => void;
}

export interface RedisStore extends Required<CacheStore> {
  /** Closes the connection for good. A process also exits without it. */
  close(): Promise<void>;
}

const DAY_MS = 24 * 60 * 60 * 1000;
const MAX_UNSENT_BYTES = 16 * 1024 * 1024;

const milliseconds = (most: number): OptionRule => [
  (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) <= most,
  `a whole number of milliseconds from 1 to ${most}`,
];

/**
 * A cache in Redis, so that several servers compile a theme once. It connects on first use. While Redis
 * is down or slow, reads miss and each server compiles for itself.
 *
 * @example
 * const cache = redisStore({ url: process.env.REDIS_URL });
 * const { css } = await theme.compile({ cache });
 */
export function redisStore(options: RedisStoreOptions): RedisStore {
  checkOptions("redisStore()", options, {
    url: undefined,
    prefix: ofType("string"),
    ttl: milliseconds(3650 * DAY_MS),
    timeout: milliseconds(DAY_MS),
    onWarning: ofType("function"),
  });
  const { url, prefix = "bootlace:", ttl = 30 * DAY_MS, timeout = 1000, onWarning = printWarning } = options;
  const host = hostOf(url);
  requireClient();
  const connection = new RedisConnection(url.trim(), timeout, (reason) =>
    onWarning({ message: `Redis at ${host} failed: ${reason.replace(/\.$/, "")}. Going on without it.` }),
  );

  // A page may already link to a theme that was compiled in an outage, so its records are sent afterwards.
  const unsent = new Map<string, Uint8Array>();
  let retry: NodeJS.Timeout | undefined;

  async function write(key: string, value: Uint8Array): Promise<boolean> {
    const bytes = Buffer.from(value.buffer, value.byteOffset, value.length);
    const reply = await connection.attempt((send) => send("SET", prefix + key, bytes, "PX", String(ttl)));
    if (reply !== undefined) unsent.delete(key);
    return reply !== undefined;
  }

  function sendLater(): void {
    let size = 0;
    for (const [key, value] of [...unsent].reverse()) {
      if ((size += value.length) > MAX_UNSENT_BYTES) unsent.delete(key);
    }
    retry ??= setTimeout(async () => {
      for (const [key, value] of unsent) if (!(await write(key, value))) break;
      retry = undefined;
      if (unsent.size > 0) sendLater();
    }, RETRY_MS + 50).unref();
  }

  return {
    async get(key) {
      const value = await connection.attempt((send) => {
        // A read-only replica refuses this, and can still serve the record.
        send("PEXPIRE", prefix + key, String(ttl)).catch(() => {});
        return send("GET", prefix + key);
      });
      return value instanceof Uint8Array ? value : unsent.get(key);
    },
    async has(key) {
      return (await connection.attempt((send) => send("PEXPIRE", prefix + key, String(ttl)))) === 1;
    },
    async set(key, value) {
      if (await write(key, value)) return;
      unsent.set(key, value);
      sendLater();
    },
    lock: (key) => acquire(connection, `${prefix}lock:${key}`),
    async close() {
      clearTimeout(retry);
      unsent.clear();
      connection.close();
    },
  };
}

function printWarning({ message }: Warning): void {
  console.warn(`warning: ${message}`);
}

// The URL may hold a password, so no message quotes it.
function hostOf(url: unknown): string {
  try {
    const { protocol, host, pathname, username, password } = new URL(url as string);
    decodeURIComponent(username + password);
    if (typeof url === "string" && /^rediss?:$/.test(protocol) && host && /^\/?\d*$/.test(pathname))
      return host;
  } catch {
    // The error below says what a URL must be.
  }
  throw usageError(
    `redisStore() needs a \`url\` such as "redis://127.0.0.1:6379/0", but it is ${url ? "something else" : "not set"}. ` +
      "Percent-encode any special characters in a password.",
  );
}

function requireClient(): void {
  let version: string;
  try {
    ({ version } = createRequire(import.meta.url)("redis/package.json") as { version: string });
  } catch (cause) {
    throw new BootlaceError("bootlace/redis needs the package `redis`. Run `npm install redis`.", {
      code: "usage",
      cause,
    });
  }
  if (parseInt(version) < 5)
    throw usageError(
      `bootlace/redis needs the package \`redis\` 5 or later, and this one is ${version}. Upgrade it.`,
    );
}
