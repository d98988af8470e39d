import { cpSync, readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { cacheInfo, clearCache } from "../../src/cache/disk.js";
import { findCompiled } from "../../src/compile/results.js";
import { Theme } from "../../src/index.js";
import { rootValue, valueOf } from "../support/css.js";
import { layers, project } from "../support/project.js";
import { failure, memoryStore, small, themeOf } from "../support/themes.js";

afterEach(() => vi.unstubAllEnvs());

const FILES = {
  "a.scss": layers({ defaults: '@import "tone";', rules: '.a { background: url(a.png); } @warn "Mine";' }),
  "lib/_tone.scss": "$primary: #7a1f5c;",
  "a.png": "one",
};
const OPTIONS = { loadPaths: ["lib"], include: [] };

/** The same entries as another process would see them: with nothing in memory. */
const reopened = ({ get, set }) => ({ get, set });

test("a second build is a hit with all that the first gave, in this process or another", async () => {
  const { theme } = themeOf(FILES, OPTIONS);
  const cache = memoryStore();
  const first = await theme.compile({ cache, sourceMap: true });
  expect(first.origin).toBe("compiled");
  for (const store of [cache, reopened(cache)]) {
    expect(await theme.compile({ cache: store, sourceMap: true })).toEqual({ ...first, origin: "cache" });
  }
  expect(await findCompiled(first.hash, reopened(cache))).toMatchObject({
    css: first.css,
    assets: [{ name: first.assets[0].name }],
  });
  expect((await theme.compile({ cache, minify: false })).origin).toBe("compiled");
});

test("an edit is seen even at the same size and time, as are a shadowing file and a changed asset", async () => {
  const { dir, theme } = themeOf(FILES, OPTIONS);
  const primary = async () => rootValue((await theme.compile()).css, "--bs-primary");
  const { hash, missing } = await theme.compile();
  const { atime, mtime } = statSync(dir.path("lib/_tone.scss"));
  dir.write("a.png", "two");
  expect((await theme.compile()).hash).not.toBe(hash);
  dir.write("lib/_tone.scss", "$primary: #1f7a5c;");
  utimesSync(dir.path("lib/_tone.scss"), atime, mtime);
  expect(await primary()).toBe("#1f7a5c");
  expect(missing).toContain(dir.path("_tone.scss"));
  dir.write("_tone.scss", "$primary: #5c1f7a;");
  expect(await primary()).toBe("#5c1f7a");
  rmSync(dir.path("_tone.scss"));
  expect(await primary()).toBe("#1f7a5c");
});

test("a file that has long been as it is, and so is kept in memory, is seen to change at the same size and time", async () => {
  const { dir, theme } = themeOf(
    { "a.scss": '@import "b";', "_b.scss": ".b { order: 1; }" },
    { passthrough: true },
  );
  const { atime, mtime } = statSync(dir.path("_b.scss"));
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect((await theme.compile()).css).toContain("order:1");
  dir.write("_b.scss", ".b { order: 2; }");
  utimesSync(dir.path("_b.scss"), atime, mtime);
  expect((await theme.compile()).css).toContain("order:2");
});

test("moving the project changes neither the CSS nor its hash, and its warnings move along", async () => {
  const { dir, theme } = themeOf(FILES, OPTIONS);
  const cache = memoryStore();
  const before = await theme.compile({ cache });
  const root = project().path("moved é #1");
  cpSync(dir.root, root, { recursive: true });
  const moved = new Theme(undefined, { root, ...OPTIONS }).addLayerFile("a.scss");
  expect(await moved.compile({ cache: false })).toMatchObject({ css: before.css, hash: before.hash });
  expect((await moved.compile({ cache })).warnings).toMatchObject([{ file: `${root}/a.scss` }]);
});

test("equal requests share one compile, which outlives a caller that gives up", async () => {
  const cache = memoryStore();
  const set = vi.spyOn(cache, "set");
  const controller = new AbortController();
  const compile = (options) =>
    small()
      .addDefaults({ primary: "#654321" })
      .compile({ cache, ...options });
  const [quitter, ...others] = [failure(compile({ signal: controller.signal })), compile(), compile()];
  setTimeout(() => controller.abort());
  expect((await quitter).code).toBe("aborted");
  for (const { css } of await Promise.all(others)) expect(rootValue(css, "--bs-primary")).toBe("#654321");
  expect(set.mock.calls.filter(([key]) => key.startsWith("theme-"))).toHaveLength(1);
});

test("plugins run on every build, while Sass's part is cached", async () => {
  const cache = memoryStore();
  const withRule = (order) =>
    small()
      .addDefaults({ primary: "#654322" })
      .compile({ cache, postcss: [(root) => void root.append(`.p{order:${order}}`)] });
  const results = [await withRule(1), await withRule(2)];
  expect(results.map(({ css, origin }) => [valueOf(css, ".p", "order"), origin])).toEqual([
    ["1", "compiled"],
    ["2", "cache"],
  ]);
});

test("a damaged entry, or one of another version, costs only a recompile", async () => {
  const theme = small().addDefaults({ primary: "#654323" });
  const cache = memoryStore();
  const { css } = await theme.compile({ cache });
  const damages = [
    (bytes) => bytes.subarray(0, -5),
    (bytes) => Buffer.from(String(bytes).replaceAll("654323", "654324").replace("warnings", "warningz")),
    (bytes) => Buffer.from(String(bytes).replace("bootlace-1", "bootlace-2")),
    () => "not bytes",
  ];
  for (const damage of damages) {
    for (const [key, bytes] of cache.entries) cache.entries.set(key, damage(bytes));
    expect(await theme.compile({ cache: reopened(cache) })).toMatchObject({ css, origin: "compiled" });
  }
});

test("a store that fails, or a folder that cannot be written, does not fail the build", async () => {
  const theme = small().addDefaults({ primary: "#654325" });
  const broken = () => Promise.reject(new Error("down"));
  expect((await theme.compile({ cache: { get: broken, set: broken, lock: broken } })).origin).toBe(
    "compiled",
  );
  vi.stubEnv("BOOTLACE_CACHE_DIR", project({ file: "" }).path("file/cache"));
  expect([(await theme.compile()).origin, (await theme.compile()).origin]).toEqual(["compiled", "cache"]);
});

test("cache: false stores nothing; the disk is bounded; clearing takes only our files", async () => {
  const dir = project({ "notes.txt": "mine" });
  vi.stubEnv("BOOTLACE_CACHE_DIR", dir.root).stubEnv("BOOTLACE_CACHE_MB", "1");
  const themed = (order) => new Theme().addRules(`.a { order: ${order}; }`);
  await small().compile({ cache: false });
  expect(readdirSync(dir.root)).toEqual(["notes.txt"]);
  for (let order = 0; order < 7; order++) await themed(order).compile();
  expect(cacheInfo().bytes).toBeGreaterThan(500_000);
  expect(cacheInfo().bytes).toBeLessThanOrEqual(1024 * 1024);
  clearCache();
  expect(readdirSync(dir.root)).toEqual(["notes.txt"]);
  expect((await themed(6).compile()).origin).toBe("compiled");
});

test("a copy of a project sees an edit to the original's partial that it imports by absolute path", async () => {
  const [original, copy] = [project(), project()];
  const files = {
    "t.scss": `@import "${original.path("tone")}";`,
    "_tone.scss": '@import "inner";',
    "_inner.scss": "$primary: #7a1f5c;",
  };
  for (const dir of [original, copy]) for (const [name, text] of Object.entries(files)) dir.write(name, text);
  const build = ({ root }) => new Theme(undefined, { root, include: [] }).addLayerFile("t.scss").toCss();
  expect(await build(original)).toContain("--bs-primary:#7a1f5c");
  original.write("_inner.scss", "$primary: #1f7a5c;");
  expect(await build(copy)).toContain("--bs-primary:#1f7a5c");
});
