// Each row of the manual's table of limits, with input just past it.
import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { htmlTemplate } from "../../src/html/index.js";
import { audit, diff, Theme } from "../../src/index.js";
import { run } from "./cli.js";
import { project, REPO } from "./project.js";
import { failure, small } from "./themes.js";

const MB = 2 ** 20;
const ENDLESS = "@while true {}";
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nested = (depth) => JSON.parse(`${"[".repeat(depth)}1${"]".repeat(depth)}`);
const inProject = (files) => small(undefined, { root: project(files).root });
afterEach(() => vi.unstubAllEnvs());

/** A file of this size, which takes no room on the disk. */
function sized(name, bytes) {
  const dir = project({ [name]: "" });
  truncateSync(dir.path(name), bytes);
  return dir.path(name);
}

async function refused(words, action, code = "limit") {
  expect(await failure(action)).toMatchObject({ code, message: expect.stringContaining(words) });
}

async function refusedByCli(words, dir, args) {
  expect(await run(dir, args)).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
}

const ROWS = {
  async "A Sass, JSON or template file, or Sass text | 8 MB"() {
    await refused("8 MB", () =>
      small()
        .addLayerFile(sized("a.scss", 8 * MB + 1))
        .compile(),
    );
    await refused("8 MB", () => small().addRules(" ".repeat(8 * MB + 1)));
    await refused("8 MB", () => htmlTemplate(" ".repeat(8 * MB + 1)));
    expect((await run(project(), ["build", "-c", sized("a.json", 8 * MB + 1)])).stderr).toContain("8 MB");
  },
  async "Nesting in Sass | 100 levels"() {
    const compile = (depth) =>
      small()
        .addRules(`${"a{".repeat(depth)}top:0${"}".repeat(depth)}`)
        .toCss();
    expect(await compile(100)).toContain("a a{top:0}");
    await refused("100 levels", () => compile(101));
  },
  async "Stylesheets that a theme loads | 5,000, in chains of up to 500"() {
    // Each spelling of a path is a load of its own.
    const imports = times(5001, (index) => `@import "${index}/../a";`).join("\n");
    await refused("5000", () => inProject({ "_a.scss": "" }).addRules(imports).compile());
    const chain = Object.fromEntries(times(502, (index) => [`_p${index}.scss`, `@import "p${index + 1}";`]));
    await refused("500 levels", () => inProject(chain).addRules('@import "p0";').compile());
  },
  async "Statements that one file's imports add to the defaults | 200,000"() {
    const files = { "_a.scss": "$a: 1;".repeat(1000), "_b.scss": '@import "a";'.repeat(201) };
    await refused("200000", () => inProject(files).addDefaults('@import "b";').compile());
  },
  async "A chain of defaults that each wait for a later one | 500"() {
    const chain = times(502, (index) => `$v${index}: $v${index + 1} !default;`).join("\n");
    await refused("500", () => small().addDefaults(`${chain} $v502: 1 !default;`).compile());
  },
  async "Functions that one default can reach | 1,000"() {
    const functions = times(1001, (index) => `@function f${index}() { @return f${index + 1}(); }`).join("\n");
    await refused("1000", () => small().addFunctions(functions).addDefaults("$spacer: f0();").compile());
  },
  async "A value in an object | 100,000 characters, 20 levels"() {
    small().addDefaults({ a: "a".repeat(100_000), b: nested(20) });
    await refused("100000", () => small().addDefaults({ a: "a".repeat(100_001) }));
    await refused("20 levels", () => small().addDefaults({ a: nested(21) }));
  },
  async "Colours in one `addColors()` | 100"() {
    const add = (count) =>
      small().addColors(Object.fromEntries(times(count, (index) => [`c${index}`, "red"])));
    add(100);
    await refused("100", () => add(101));
  },
  async "An image or font | 32 MB"() {
    const compile = (bytes) =>
      small(undefined, { root: join(sized("a.png", bytes), "..") })
        .addRules("a { background: url(a.png) }")
        .compile({ cache: false });
    expect((await compile(9 * MB)).assets).toHaveLength(1);
    await refused("32 MB", () => compile(32 * MB + 1));
  },
  async "A compile, with its finishing | 30 s (`timeout`)"() {
    await refused("0.2 s", () => small().addRules(ENDLESS).compile({ timeout: 200 }), "timeout");
  },
  async "The compiler's memory | 1 GB"() {
    const doubling = `$a: "${"a".repeat(1000)}"; @for $i from 1 through 30 { $a: $a + $a; }`;
    await refused("1024 MB", () => small().addRules(doubling).compile({ cache: false }));
  },
  async "Compiles that wait | 256 (`BOOTLACE_QUEUE_LIMIT`)"() {
    vi.stubEnv("BOOTLACE_COMPILERS", "1");
    const controllers = times(258, () => new AbortController());
    const all = controllers.map(({ signal }) =>
      failure(small().addRules(ENDLESS).compile({ cache: false, signal })),
    );
    await Promise.race(all);
    for (const controller of controllers.reverse()) controller.abort();
    expect((await Promise.all(all)).filter(({ code }) => code === "busy")).toHaveLength(1);
  },
  async "A `_brand.yml` | 256 kB, 32 levels, 10,000 values with its aliases expanded"() {
    const brand = (text) => () => Theme.fromBrand(project({ "_brand.yml": text }).path("_brand.yml"));
    await refused("larger than", brand(`#${" ".repeat(256 * 1024)}`));
    await refused("32 levels", brand(`x-a: ${JSON.stringify(nested(33))}`));
    await refused("10000", brand(`x-a: &a [${"1,".repeat(100)}]\nx-b: [${"*a,".repeat(100)}]`));
  },
  async "A JSON config | 64 levels"() {
    const dir = project({ "bootlace.config.json": JSON.stringify({ set: nested(65) }) });
    expect((await run(dir, "build")).stderr).toContain("64 levels");
  },
  async "A file for `check` | 64 MB"() {
    await refusedByCli("64 MB", project(), ["check", sized("a.css", 64 * MB + 1)]);
  },
  async "Declarations and nesting in CSS for `diff` | 1,000,000, counted for each selector; 50 levels"() {
    const many = `${times(1001, (index) => `.a${index}`).join()}{${times(1000, (index) => `--a${index}:0`).join(";")}}`;
    await refused("1000000", () => diff("a{top:0}", many));
    await refused("50 deep", () => diff("a{top:0}", `${"@media all{".repeat(52)}a{top:0}${"}".repeat(52)}`));
  },
  async "A stylesheet for `audit` or `diff` | 16 MB"() {
    await refused("16 MB", () => diff("a{top:0}", " ".repeat(16 * MB + 1)));
    const css = await small(undefined, { include: ["badge"] }).toCss();
    const dir = project({ "a.css": css + `/*${" ".repeat(16 * MB - css.length - 4)}*/` });
    expect(JSON.parse((await run(dir, "audit a.css --json")).stdout).themes).toHaveLength(1);
    await refusedByCli("16 MB", dir, ["audit", sized("b.css", 16 * MB + 1)]);
    await refused("16 MB", () => audit(" ".repeat(16 * MB + 1)));
  },
};

test("the table has these rows", () => {
  const rows = readFileSync(join(REPO, "docs/limits.md"), "utf8")
    .match(/^\| .*/gm)
    .slice(2);
  expect(rows.map((row) => row.slice(1, -1).replace(/ +/g, " ").trim())).toEqual(Object.keys(ROWS));
});

test.each(Object.entries(ROWS))("%s", (_, holds) => holds());
