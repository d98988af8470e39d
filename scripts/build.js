// Builds dist/: the library, the CLI's bundle and the precompiled presets.
// With --quick it skips type checks, declarations and presets, and takes about a second.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { BUNDLED, bundleCli } from "./bundle-cli.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const quick = process.argv.includes("--quick");

function node(script) {
  try {
    // npm prints the name of a packed tarball on stdout, so the build keeps off it.
    execFileSync(process.execPath, [script], { stdio: ["ignore", 2, 2] });
  } catch {
    console.error(`The build failed in ${script}.`);
    process.exit(1);
  }
}

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^LICENSE/.test(entry));
  return `=== ${name} ===\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
}

if (quick) {
  await build({ entryPoints: ["src/**/*.ts"], outdir: "dist", outbase: "src", target: "node20" });
} else {
  // The output of a renamed source file must not be shipped. The presets' script tidies its own folder.
  mkdirSync("dist", { recursive: true });
  for (const name of readdirSync("dist")) {
    if (name !== "presets") rmSync(`dist/${name}`, { recursive: true });
  }
  node(createRequire(import.meta.url).resolve("typescript/bin/tsc"));
  node("scripts/variable-types.js");
}
await bundleCli();
writeFileSync("dist/LICENSES.txt", ["bootstrap", "bootswatch", ...BUNDLED].map(licenceOf).join("\n\n"));
if (!quick) node("scripts/precompile.js");
