import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { RedisConnection } from "./connection.js";

/** A holder renews its lease while it lives, so a lock outlasts a killed process by this long at most. */
const LEASE_MS = 3000;
/** Past this, compiling twice is better than waiting on. */
const MAX_WAIT_MS = 15_000;
const MAX_POLL_MS = 100;

// A lease may have run out and gone to another process, whose lock must be left alone.
const ifOwner = (command: string): string =>
  `if redis.call("GET", KEYS[1]) == ARGV[1] then return redis.call(${command}) end return 0`;
const RENEW = ifOwner(`"PEXPIRE", KEYS[1], ${LEASE_MS}`);
const RELEASE = ifOwner('"DEL", KEYS[1]');

/** Waits for the lock and returns its release. A lock only saves work, so without Redis it is skipped. */
export async function acquire(connection: RedisConnection, key: string): Promise<() => Promise<void>> {
  const token = randomUUID();
  const deadline = performance.now() + MAX_WAIT_MS;
  for (let pause = 10; ; pause = Math.min(pause * 1.5, MAX_POLL_MS)) {
    const reply = await connection.attempt((send) => send("SET", key, token, "NX", "PX", String(LEASE_MS)));
    if (reply) break;
    if (reply === undefined || performance.now() > deadline) return async () => {};
    await sleep(pause);
  }
  const run = (script: string): Promise<unknown> =>
    connection.attempt((send) => send("EVAL", script, "1", key, token));
  const renewal = setInterval(() => void run(RENEW), LEASE_MS / 4).unref();
  return async () => {
    clearInterval(renewal);
    await run(RELEASE);
  };
}
