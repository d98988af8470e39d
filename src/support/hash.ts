import { createHash } from "node:crypto";

/** The SHA-256 of `content`, or of a list's texts one after another, as 32 hexadecimal digits. */
export function digest(content: string | Uint8Array | readonly string[]): string {
  const hash = createHash("sha256");
  for (const part of [content].flat()) hash.update(part);
  return hash.digest("hex").slice(0, 32);
}
