// The `sass` option compiles with the project's own package.
import { expect, test } from "vitest";
import { Theme } from "../../src/index.js";
import { project, REPO } from "../support/project.js";

/** A package that is our Sass under another version, and that signs its CSS. */
const signing = (version) => ({
  "node_modules/sass/package.json": JSON.stringify({ name: "sass", version }),
  "node_modules/sass/index.js": `const sass = require(${JSON.stringify(`${REPO}/node_modules/sass`)});
    exports.compileString = (...given) => ({ css: sass.compileString(...given).css + "\\n.by-${version.replaceAll(".", "-")} { top: 0; }" });`,
});
const SITE = { "package.json": "{}", "site.scss": '@import "part";', "_part.scss": ".a { top: 1px + 1px; }" };
const compile = (dir, sass, options) =>
  new Theme(undefined, { root: dir.root, sass, passthrough: true })
    .addLayerFile("site.scss")
    .compile(options);

test.each(["sass", "sass-embedded"])("%s is found by its folder, and by the project's", async (name) => {
  const dir = project(SITE);
  dir.link(name);
  for (const sass of [`node_modules/${name}`, "."]) {
    const { css, build } = await compile(dir, sass);
    expect(css.trim()).toBe(".a{top:2px}");
    expect(build.whole.reason).toBe("your own Sass compiles it");
  }
});

test("an update of that package reaches the next build, and our own Sass is not replaced", async () => {
  const dir = project({ ...SITE, ...signing("1.70.0") });
  expect((await compile(dir, ".")).css).toContain(".by-1-70-0");
  expect((await compile(dir, ".")).origin).toBe("cache");
  for (const [name, text] of Object.entries(signing("1.71.0"))) dir.write(name, text);
  expect((await compile(dir, ".")).css).toContain(".by-1-71-0");
  expect((await compile(dir, undefined)).css).not.toContain(".by-");
});

test.each(["sass", "sass-embedded"])(
  "%s reports an error at its line, and is stopped in time",
  async (name) => {
    const dir = project({ ...SITE, "_part.scss": "\n.a { top: $nope; }" });
    dir.link(name);
    await expect(compile(dir, ".")).rejects.toMatchObject({ file: dir.path("_part.scss"), line: 2 });
    dir.write("_part.scss", "@while true {}");
    await expect(compile(dir, ".", { timeout: 1500 })).rejects.toMatchObject({ code: "timeout" });
  },
);

test("a version that lacks what a theme needs is named as the cause", async () => {
  const dir = project({
    ...signing("1.70.0"),
    "node_modules/sass/index.js": `const sass = require(${JSON.stringify(`${REPO}/node_modules/sass`)});
      exports.compileString = (text, { importers: [given], ...options }) => {
        const older = (code) => code.replace(".is-legacy(", ".is-absent(");
        const load = (url) => ({ ...given.load(url), contents: older(given.load(url).contents) });
        return sass.compileString(older(text), { ...options, importers: [{ ...given, load }] });
      };`,
    "package.json": "{}",
    "site.scss": "$primary: darken(#369, 5%);",
  });
  await expect(
    new Theme(undefined, { root: dir.root, sass: "." }).addLayerFile("site.scss").compile(),
  ).rejects.toMatchObject({
    reason: expect.stringContaining("needs Sass 1.79 or later, and yours is 1.70.0"),
    line: 1,
  });
});

test.each([
  ["node_modules/sas", signing("1.70.0"), /There is no Sass in .*sas\. Name the folder/],
  [".", signing("1.32.0"), /is sass 1\.32\.0, but the `sass` option takes version 1\.45 to 2/],
  [
    ".",
    { ...signing("2.0.0"), "node_modules/sass/index.js": "require('gone')" },
    /sass 2\.0\.0 in .* did not run: Cannot find module 'gone'/,
  ],
])("%s is refused with the cause", async (sass, files, message) => {
  await expect(compile(project({ ...SITE, ...files }), sass)).rejects.toThrow(message);
});
