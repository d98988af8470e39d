import { expect, test } from "vitest";
import { report, site } from "./support.js";

const ROOT = ["functions", "variables", "mixins", "root"]
  .map((name) => `@import "bootstrap/scss/${name}";\n`)
  .join("");
const RULE = ".a { color: var(--success); top: var(--danger); }\n";

const renames = async (dir) =>
  (await report(dir)).edits
    .filter(({ file }) => file === "site.scss")
    .map(({ to }) => to)
    .join()
    .match(/bs-\w+/g);

test("a custom property that an empty prefix defines keeps its name", async () => {
  const dir = site({ "site.scss": `$variable-prefix: "";\n${ROOT}${RULE}` }, "bootstrap5.1");
  expect(await renames(dir)).toBeNull();
  expect((await report(dir)).manual).toEqual([]);
});

test("a custom property that the project defines by interpolation keeps its name", async () => {
  const own = "@each $name in success { .night { --#{$name}: lime; } }\n";
  expect(await renames(site({ "site.scss": ROOT + own + RULE }))).toEqual(["bs-danger"]);
});

test("under another prefix, an old custom property is listed", async () => {
  const dir = site({ "site.scss": `$prefix: "app-";\n${ROOT}${RULE}` });
  expect(await renames(dir)).toBeNull();
  expect((await report(dir)).manual).toContainEqual({
    file: "site.scss",
    line: 6,
    message:
      "Bootstrap 5 calls this `--bs-success`, but the project sets `$prefix`. Write that prefix in place of `bs-`.",
  });
});
