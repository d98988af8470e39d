import { createHash } from "node:crypto";

/** The SHA-256 of `content`, as 32 hexadecimal digits. */
export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}
