import { rspack } from "@rspack/core";
import { build } from "vite";
import { expect, test } from "vitest";
import forRspack from "../../../dist/adapters/rspack/index.js";
import { openBuilt } from "../../adapters/support.js";
import { settings } from "../../adapters/vite/support.js";
import { computed } from "../../support/browser.js";
import { sixProject } from "../../support/six.js";

const FILES = {
  "main.js": 'import "virtual:bootlace.css";',
  "index.html": '<!doctype html><p class="bg-2">Text</p><script type="module" src="/main.js"></script>',
};

test("after Vite's minifier, the greys still have their hue", async () => {
  const { dir } = sixProject(FILES);
  await build(settings(dir, { input: "site.scss" }));
  expect(await computed(await openBuilt(dir), "p", "background-color")).toMatch(/^oklch\(.* 245\)$/);
});

test("Rspack warns until its minifier has the targets that the warning names", async () => {
  const { dir } = sixProject(FILES);
  const warningsWith = (optimization) =>
    new Promise((resolve) => {
      const config = {
        context: dir.root,
        mode: "production",
        entry: "./main.js",
        output: { path: dir.path("dist") },
        module: { rules: [{ test: /\.css$/, type: "css" }] },
        performance: false,
        optimization,
        plugins: [forRspack({ input: "site.scss" })],
      };
      rspack(config, (_, stats) => resolve(stats.toJson({ all: false, warnings: true }).warnings));
    });
  const [{ message }] = await warningsWith({});
  const targets = /targets "(.*)"/.exec(message)[1].split(", ");
  const minimizer = [new rspack.LightningCssMinimizerRspackPlugin({ minimizerOptions: { targets } })];
  expect(await warningsWith({ minimizer })).toEqual([]);
  expect(dir.read("dist/main.css")).not.toMatch(/:lang\(|:lab\(/);
});
