import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

// One scratch folder for the run holds every test's files and the cache, so the user's is untouched.
export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), "bootlace-test-"));
  process.env.BOOTLACE_TEST_DIR = scratch;
  process.env.BOOTLACE_CACHE_DIR = join(scratch, "cache");
  // A worker saves V8's code in the cache as it ends, and Vitest runs a teardown before it waits for its workers.
  process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));
}
