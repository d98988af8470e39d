// One CommonJS file starts several times faster than a graph of ES modules.
import { readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

/** Small packages that most runs need. The rest stay outside, and load when they are used. */
export const BUNDLED = ["commander", "fastest-levenshtein", "jsonc-parser"];

export async function bundleCli() {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  rmSync("dist/bin", { recursive: true, force: true });
  await build({
    entryPoints: ["src/cli/main.ts"],
    // Two folders deep, as src/support/own-files.ts expects.
    outfile: "dist/bin/cli.cjs",
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20.19",
    mainFields: ["module", "main"],
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
}
