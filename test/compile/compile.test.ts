import { execFileSync } from "node:child_process";
import { decode } from "@jridgewell/sourcemap-codec";
import { describe, expect, test, vi } from "vitest";
import { Theme } from "../../src/index.js";
import { rootValue, valueOf } from "../support/css.js";
import { installedProject, succeed } from "../support/process.js";
import { layers } from "../support/project.js";
import { failure, small, themeOf } from "../support/themes.js";

const ENDLESS = "@while true { $a: 1; }";

describe("errors", () => {
  test("have the user's file, line and a frame", async () => {
    const { dir, theme } = themeOf({
      "a.scss": layers({ defaults: "$a: 1;", rules: "a {\n  color: $primry;\n}" }),
    });
    expect(await failure(theme.compile())).toMatchObject({
      reason: "Undefined variable. Nothing declares $primry before this line. Did you mean `$primary`?",
      file: dir.path("a.scss"),
      line: 5,
      frame: "5 |   color: $primry;\n  |          ^^^^^^^",
    });
  });

  test.each([
    ['@import "part";', "_part.scss", 2, "Mine"],
    ['\n@import "nothing";', "a.scss", 3, "Can't find stylesheet"],
    [".a { @include button-variant(1px, 2px); }", "a.scss", 2, "is not a color"],
    [".a { top: 0;", "a.scss", 2, "never closed"],
    [".a { top: math.div(1, 2); }", "a.scss", 2, 'Add `@use "sass:math";`'],
    ['@import "twin";', "a.scss", 2, "Rename or remove one"],
    [`${".a {".repeat(5000)}`, "a.scss", 2, "more than 100 levels"],
    ['@import "a";', "a.scss", 2, "already being loaded"],
  ])("point into the right file: %#", async (rules, file, line, reason) => {
    const files = {
      "a.scss": layers({ rules }),
      "_part.scss": '\n@error "Mine";',
      "twin.scss": "",
      "_twin.scss": "",
    };
    const { dir, theme } = themeOf(files, { include: [] });
    expect(await failure(theme.compile())).toMatchObject({
      file: dir.path(file),
      line,
      reason: expect.stringContaining(reason),
    });
  });
});

test("the user's warnings show once, and Bootstrap's and packages' deprecations not at all", async () => {
  const { theme } = themeOf({
    "a.scss": layers({
      rules: '@each $i in 1 2 3 { @warn "Mine"; }\n.a { top: (4px / 2); }\n@import "old";',
    }),
    "node_modules/old/index.scss": ".b { top: (4px / 2); }",
  });
  const { warnings } = await theme.compile();
  expect(warnings).toMatchObject([
    { message: "Mine", line: 2 },
    { message: expect.stringContaining("math.div"), line: 3 },
  ]);
});

test("a warning of Bootstrap's about a value points at that value", async () => {
  const theme = small().addDefaults("\n$grid-breakpoints: (xs: 0, sm: 900px, md: 700px);");
  expect((await theme.compile()).warnings).toMatchObject([
    { message: expect.stringContaining("ascending"), line: 2 },
  ]);
});

test("the source map leads to the user's files and lines, and to Bootstrap's", async () => {
  const text = layers({
    defaults: "$primary: #7a1f5c;",
    rules: '\n.mine { color: $primary; }\n@import "part";',
  });
  const { theme } = themeOf(
    { "scss/a.scss": text, "scss/_part.scss": "\n\n.part { order: 1; }" },
    { include: ["badge"] },
  );
  const { css, map } = await theme.addRules(".inline { order: 2; }").compile({ sourceMap: true });
  const { sources, sourcesContent, mappings } = JSON.parse(map);
  const placeOf = (selector) => {
    const lines = css.slice(0, css.indexOf(`${selector}{`)).split("\n");
    const [, source, line] = decode(mappings)[lines.length - 1].findLast(
      ([column]) => column <= lines.at(-1).length,
    );
    expect(sourcesContent[source].split("\n")[line]).toContain(selector);
    return `${sources[source]}:${line + 1}`;
  };
  expect([".mine", ".part", ".inline"].map(placeOf)).toEqual([
    "scss/a.scss:5",
    "scss/_part.scss:3",
    "addRules():1",
  ]);
  expect(placeOf(".badge")).toMatch(/^node_modules\/bootstrap\/scss\/_badge\.scss:/);
});

test("a relative url() resolves from the file that wrote it, also when it is computed", async () => {
  const { dir, theme } = themeOf(
    {
      "a.scss": layers({
        defaults: '@import "deep/tone";',
        rules: `.a { background: $paper; } .b { background: url("img/a%20b.png?v=1#x"); }
          .c { background: url(/site.png), url(https://example.com/a.png), url(#id), url("data:image/png;base64,AA=="); }
          .d { background: url(gone.png); }
          @import "deep/fonts";`,
      }),
      "deep/_tone.scss": "$paper: url(img/paper.png);",
      "deep/_fonts.scss":
        '$dir: "./img"; $file: "img/f.woff2"; .e { a: url("#{$dir}/f.woff2"); b: url($file); }',
      "deep/img/paper.png": "deep",
      "deep/img/f.woff2": "font",
      "img/paper.png": "shallow",
      "img/a b.png": "spaced",
    },
    { include: [] },
  );
  const { css, assets, warnings, files } = await theme.compile();
  const contentAt = (selector, property) =>
    String(assets.find(({ name }) => valueOf(css, selector, property).includes(name))?.content);
  expect([
    contentAt(".a", "background"),
    contentAt(".b", "background"),
    contentAt(".e", "a"),
    contentAt(".e", "b"),
  ]).toEqual([...["deep", "spaced", "font", "font"]]);
  expect(valueOf(css, ".b", "background")).toMatch(/^url\("assets\/a-b-[\da-f]{8}\.png#x"\)$/);
  expect(valueOf(css, ".c", "background")).toBe(
    'url(/site.png),url(https://example.com/a.png),url(#id),url("data:image/png;base64,AA==")',
  );
  expect(warnings).toMatchObject([{ message: expect.stringContaining("`gone.png` is not there"), line: 6 }]);
  expect([valueOf(css, ".d", "background"), files.includes(dir.path("img/a b.png"))]).toEqual([
    "url(gone.png)",
    true,
  ]);
});

test("a component is compiled against the theme, without the theme's rules", async () => {
  const theme = new Theme("flatly")
    .addDefaults({ primary: "#7a1f5c" })
    .addRules("$gap: 2px; .other { top: 0; }");
  const component = { name: "widget", sass: { text: ".widget { color: $primary; top: $gap; }" } };
  expect((await theme.compileComponent(component)).css).toBe(".widget{color:#7a1f5c;top:2px}\n");
  expect(valueOf(await theme.addComponent(component).toCss(), ".widget", "color")).toBe("#7a1f5c");
});

describe("the compiler", () => {
  const compilers = () =>
    execFileSync("ps", ["-o", "pid=,stat=,args=", "--ppid", String(process.pid)], { encoding: "utf8" })
      .split("\n")
      .filter((line) => line.includes("--embedded"));

  test("is killed past the time limit or on abort, and other compiles go on", async () => {
    const controller = new AbortController();
    const late = failure(small().addRules(ENDLESS).compile({ timeout: 500 }));
    const aborted = failure(small().addRules(`${ENDLESS} `).compile({ signal: controller.signal }));
    const fine = small().addDefaults({ primary: "#123457" }).toCss();
    expect((await late).code).toBe("timeout");
    controller.abort();
    expect((await aborted).code).toBe("aborted");
    expect(rootValue(await fine, "--bs-primary")).toBe("#123457");
  });

  test.runIf(process.platform === "linux")(
    "fails only its own compile when it is killed from outside",
    async () => {
      const doomed = failure(small().addRules(ENDLESS).compile({ cache: false }));
      await new Promise((resolve) => setTimeout(resolve, 500));
      await vi.waitFor(() => expect(compilers()).not.toEqual([]));
      for (const line of compilers()) process.kill(parseInt(line), "SIGKILL");
      expect((await doomed).code).toBe("compiler");
      await vi.waitFor(() => expect(compilers()).toEqual([]));
      expect(rootValue(await small().addDefaults({ primary: "#123458" }).toCss(), "--bs-primary")).toBe(
        "#123458",
      );
    },
  );

  test("refuses a function that calls itself without end", async () => {
    const theme = small().addFunctions("@function f($a) { @return f($a); }").addRules("a { top: f(1); }");
    expect(["limit", "timeout"]).toContain((await failure(theme.compile({ timeout: 2000 }))).code);
  });

  test("in JavaScript gives the same CSS, errors and time limit, and the script exits by itself", async () => {
    const dir = installedProject({ "_tone.scss": "$primary: #7a1f5c;" });
    dir.write(
      "main.mjs",
      `import { Theme } from "bootlace";
      const theme = new Theme("flatly").addDefaults('@import "tone"; $link-color: $info;').addRules('@warn "Mine";');
      const { hash, warnings } = await theme.compile();
      const tiny = () => new Theme(undefined, { include: [] });
      const wrong = await tiny().addDefaults("\\n$primary: purpel;").compile({ cache: false }).catch((error) => error.message);
      const late = await tiny().addRules(${JSON.stringify(ENDLESS)}).compile({ timeout: 300 }).catch((error) => error.code);
      console.log(JSON.stringify({ hash, warnings, wrong, late }));`,
    );
    const runWith = (engine) =>
      succeed(process.execPath, ["main.mjs"], {
        cwd: dir.root,
        env: { BOOTLACE_SASS: engine, BOOTLACE_CACHE_DIR: dir.path(engine) },
      }).then(JSON.parse);
    const [native, js] = await Promise.all([runWith("native"), runWith("js")]);
    expect(js).toEqual(native);
    expect(js).toMatchObject({
      warnings: [{ message: "Mine" }],
      wrong: expect.stringContaining("addDefaults():2:11"),
      late: "timeout",
    });
  });

  test("has a bounded queue, and cached themes are served while it is full", async () => {
    const ready = small().addDefaults({ primary: "#123459" });
    await ready.compile();
    vi.stubEnv("BOOTLACE_COMPILERS", "1").stubEnv("BOOTLACE_QUEUE_LIMIT", "1");
    const controller = new AbortController();
    const waiting = [1, 2, 3].map((n) =>
      failure(small().addRules(`${ENDLESS} /* ${n} */`).compile({ signal: controller.signal })),
    );
    expect((await Promise.race(waiting)).code).toBe("busy");
    expect((await ready.compile()).origin).toBe("cache");
    controller.abort();
    expect((await Promise.all(waiting)).map(({ code }) => code).sort()).toEqual([
      "aborted",
      "aborted",
      "busy",
    ]);
    vi.unstubAllEnvs();
  });
});

test("a missing file is reported at the computed URL that spells out the most of it", async () => {
  const rules = '@mixin any($path) { a: url("#{$path}"); }\n$dir: ".";\n.b { b: url("#{$dir}/gone.woff2"); }';
  const { warnings } = await themeOf({ "a.scss": layers({ rules }) }, { include: [] }).theme.compile();
  expect(warnings).toMatchObject([{ frame: expect.stringContaining(".b { b:") }]);
});

test("a package's missing file is to be mended by its variable", async () => {
  const files = {
    "a.scss": layers({ rules: '@import "icons/icons";' }),
    "node_modules/icons/_icons.scss": '$dir: "." !default; .i { src: url("#{$dir}/gone.woff2"); }',
  };
  const { warnings } = await themeOf(files, { include: [] }).theme.compile();
  expect(warnings).toMatchObject([{ message: expect.stringContaining("Set the package's variable") }]);
});
