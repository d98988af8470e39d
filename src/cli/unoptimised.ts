import { setFlagsFromString } from "node:v8";

/** Beyond this much CSS, optimised code pays for itself. */
const MOST_CHARACTERS = 1_000_000;

/**
 * Runs `work` on `size` characters of CSS without V8's optimising compiler. That takes nearly as much processor
 * time as the work, which is over before the optimised code can make up for it.
 */
export async function unoptimised<T>(size: number, work: () => Promise<T>): Promise<T> {
  // The user's own flags, such as --jitless, stay as they are.
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join();
  if (size > MOST_CHARACTERS || /jitless|opt\b|turbo/.test(flags)) return work();
  setFlagsFromString("--no-opt");
  try {
    return await work();
  } finally {
    // V8 accepts saved code only under the flags that it was saved with.
    setFlagsFromString("--opt");
  }
}
