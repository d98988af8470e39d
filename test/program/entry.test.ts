// Entries and options that cannot go together, on small parts of Bootstrap.
import { expect, test } from "vitest";
import { Theme } from "../../src/index.js";
import { layers, project } from "../support/project.js";
import { failure, small, themeOf } from "../support/themes.js";

const parts = (home) => `@import "${home}/scss/functions", "${home}/scss/variables", "${home}/scss/mixins";`;

function on(home, text, options) {
  const { dir, theme } = themeOf({ "a.scss": `// Parts\n${text}` }, options);
  dir.link(home);
  return { dir, theme };
}

test("`passthrough` needs a file without markers", async () => {
  const { theme } = themeOf({ "a.scss": layers({ rules: ".a { top: 0; }" }) }, { passthrough: true });
  expect(await failure(theme.compile())).toMatchObject({
    code: "usage",
    reason: expect.stringContaining("without `scss:` markers"),
  });
});

test("a `bootstrap` folder without Sass is named", async () => {
  const dir = project({ "copy/package.json": '{ "name": "bootstrap", "version": "5.3.3" }' });
  const { reason } = await failure(() => small(undefined, { root: dir.root, bootstrap: "copy" }).compile());
  expect(reason).toContain("copy has no scss/bootstrap.scss");
});

test("an entry that loads another Bootstrap than the `bootstrap` option names is told so, at its line", async () => {
  const { dir } = on("bootstrap5.1", `${parts("bootstrap5.1")} .a { color: $primary; }`);
  dir.link("bootstrap");
  const theme = new Theme(undefined, { root: dir.root, bootstrap: "node_modules/bootstrap" });
  const { warnings } = await theme.addLayerFile("a.scss").compile();
  expect(warnings).toMatchObject([
    {
      message: expect.stringContaining("Bootstrap 5.1.3 by its own path"),
      file: dir.path("a.scss"),
      line: 2,
    },
  ]);
});

test("a preset is refused on a Bootstrap without colour modes, at the line that loads it", async () => {
  const { dir, theme } = on("bootstrap5.1", parts("bootstrap5.1"), { preset: "flatly" });
  expect(await failure(theme.compile())).toMatchObject({
    reason: expect.stringContaining("The preset flatly cannot be added to it"),
    file: dir.path("a.scss"),
    line: 2,
  });
});

test("a layer is refused where its rules could not see the parts of Bootstrap", async () => {
  const dir = project({
    "a.scss": '@import "module";',
    "_module.scss": '@use "parts";',
    "_parts.scss": parts("bootstrap5.1"),
  });
  dir.link("bootstrap5.1");
  const theme = new Theme(undefined, { root: dir.root })
    .addLayerFile("a.scss")
    .addRules(".a { color: $primary; }");
  expect(await failure(theme.compile())).toMatchObject({
    reason: expect.stringContaining("cannot see them"),
    file: dir.path("a.scss"),
  });
});
