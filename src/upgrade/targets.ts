import { usageError } from "../support/errors.js";
import type { Target } from "./types.js";

/** What `--to` takes. Each is loaded when it is asked for. */
export const TARGETS: Record<string, () => Promise<{ upgrade: Target }>> = {
  "5.3": () => import("./bootstrap/index.js"),
  sass2: () => import("./sass2/index.js"),
};

export async function loadTarget(name: string): Promise<Target> {
  const key = name.trim().toLowerCase();
  const load = Object.hasOwn(TARGETS, key) ? TARGETS[key] : undefined;
  if (load) return (await load()).upgrade;
  const reason = /^v?6(?:\.|$)/.test(key)
    ? "An upgrade to Bootstrap 6 waits for a stable release of it."
    : `There is no target called \`${name}\`.`;
  throw usageError(`${reason} Write --to ${Object.keys(TARGETS).join(" or --to ")}.`);
}
