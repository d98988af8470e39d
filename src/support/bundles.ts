// Loading hundreds of small files and compiling their JavaScript takes longer than most builds. So the
// package's build joins them into bundles, and saves V8's bytecode for each; see scripts/bundle.js.
import * as fs from "node:fs";
import { createRequire } from "node:module";
import * as path from "node:path";
import { Script } from "node:vm";

/** Bytecode is safe to load only in the very same build of V8. Elsewhere the bundle is compiled as usual. */
export function bytecodeFile(bundle: string): string {
  return `${bundle}.${process.versions.v8}-${process.platform}-${process.arch}.bin`;
}

/** Runs a bundle as a CommonJS module. V8 loses `import()` in saved bytecode, so that is handed in. */
export function loadBundle(file: string, dynamicImport?: (url: string) => Promise<unknown>): unknown {
  const bytecode = bytecodeFile(file);
  const script = new Script(fs.readFileSync(file, "latin1"), {
    filename: file,
    cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
  });
  const module = { exports: {} };
  const start = script.runInThisContext() as (...args: unknown[]) => void;
  start(module.exports, createRequire(file), module, file, path.dirname(file), dynamicImport);
  return module.exports;
}
