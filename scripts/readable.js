// Asks axe-core in Chromium about the showcase under `readable`: every preset, with seeded primaries, in both modes.
// With --nests N, it asks instead whether any text on that many nested surfaces got worse.
//   node scripts/readable.js [--nests 0] [--colors 20] [--level AA] [--seed 1] [PRESET...]
import { parseArgs } from "node:util";
import { chromium } from "playwright-core";
import { renderDocument } from "../dist/html/index.js";
import { Theme } from "../dist/index.js";
import { showcasePage } from "../dist/preview/showcase.js";
import { contrastViolations, primaries, showShowcase } from "./axe-showcase.js";
import { nestedMarkup, worseTexts } from "./nested-markup.js";
import { findChromium } from "./test-setup.js";

const option = (value) => ({ type: "string", default: value });
const { values, positionals } = parseArgs({
  options: { nests: option("0"), colors: option("20"), level: option("AA"), seed: option("1") },
  allowPositionals: true,
});
const presets = positionals.length > 0 ? positionals : Theme.presets().map(({ name }) => name);
// The user's cache has no use for these.
const cache = { get: async () => undefined, set: async () => {} };

const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND"],
});
const page = await browser.newPage();
const stock = new Theme();
await showShowcase(
  page,
  await renderDocument(showcasePage({ theme: stock, compiled: await stock.compile(), options: {} }, {})),
);

let [pages, failures] = [0, 0];
for (const primary of primaries(Number(values.colors), Number(values.seed))) {
  for (const preset of presets) {
    const { css, warnings } = await new Theme(preset, { readable: values.level })
      .addColors({ primary })
      .compile({ cache });
    // The manual names the presets whose translucent surfaces always get this warning.
    const found = warnings.map(({ message }) => message).filter((each) => !each.includes("show through"));
    const plain = values.nests !== "0" && (await new Theme(preset).addColors({ primary }).toCss({ cache }));
    for (const mode of ["light", "dark"]) {
      const faults = plain
        ? await worseTexts(
            page,
            nestedMarkup(Number(values.nests), pages + 1),
            plain,
            css,
            mode,
            values.level,
          )
        : (await contrastViolations(page, css, mode, values.level)).map((each) =>
            Object.values(each).join(" "),
          );
      found.push(...faults.map((fault) => `${mode}: ${fault}`));
      pages++;
    }
    for (const line of new Set(found)) console.log(`${preset} ${primary} ${line}`);
    failures += found.length;
  }
  console.log(`After ${primary}: ${pages} pages, ${failures} violations and warnings.`);
}
await browser.close();
process.exitCode = failures > 0 ? 1 : 0;
