import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder that is removed when the process ends. */
export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), "bootlace-bench-"));
  process.on("exit", () => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

let count = 0;

/** A colour that no case has had yet. */
export function newColor() {
  return `#${((++count * 0x9e3779) % 0xffffff).toString(16).padStart(6, "0")}`;
}
