import { readFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { expect, test } from "vitest";
import { compareSides } from "../../src/diff/report.js";
import { jobSide } from "../../src/diff/sides.js";
import { diff, Theme } from "../../src/index.js";
import { planJob } from "../../src/project/jobs.js";
import { run } from "../support/cli.js";
import { layers, project, REPO } from "../support/project.js";

const stock = readFileSync(join(REPO, "node_modules/bootstrap/dist/css/bootstrap.css"), "utf8");
const FILES = {
  "old.scss": layers({ defaults: "$code-color: #333;\n$kbd-color: #333;", rules: ".tagline { top: 0 }" }),
  "new.scss": layers({ defaults: "$code-color: #999;\n$spacer: 2rem;" }),
  "site/a.html": '<!-- <p class="tagline"> -->\n<p class="btn tagline other">',
};

test("the report has contrast, classes, variables and declarations, in that order", async () => {
  const dir = project(FILES);
  const args = "diff old.scss new.scss --content site/*.html";
  const { code, stdout } = await run(dir, `${args} --format json`);
  const report = JSON.parse(stdout);
  expect([code, stdout.trim().split("\n").length, report.changed]).toEqual([1, 1, true]);
  expect(report.contrast.broken).toContainEqual(
    expect.objectContaining({
      id: "code",
      mode: "light",
      ratio: 2.85,
      before: expect.objectContaining({ ratio: 12.63 }),
    }),
  );
  expect(report.contrast.mended).toContainEqual(expect.objectContaining({ id: "kbd", mode: "light" }));
  expect(report.lostClasses).toEqual([{ name: "tagline", file: "site/a.html", line: 2 }]);
  const names = (derived) =>
    report.variables.filter((each) => each.derived === derived).map(({ name }) => name);
  expect(report.variables.map(({ name }) => name)).toEqual([...names(false), ...names(true)]);
  expect(names(false).sort()).toEqual(["code-color", "kbd-color", "spacer"]);
  expect(report.variables).toContainEqual({ name: "card-spacer-x", from: "1rem", to: "2rem", derived: true });
  expect(report.declarations).toContainEqual({
    context: "@media (min-width:768px)",
    selector: ".m-md-3",
    property: "margin",
    from: "1rem !important",
    to: "2rem !important",
    component: "utilities",
  });

  const text = (await run(dir, args)).stdout;
  expect(text).toMatch(
    /^Text that newly fails[^]*#999999 on #ffffff is 2.85:1[^]*mended[^]*\.tagline {2}site\/a.html:2[^]*\$spacer: 1rem → 2rem {2}new.scss:3[^]*derived[^]*Declarations: utilities[^]*Size: /,
  );
  expect(
    Math.max(
      ...text
        .split("\n\n")
        .slice(4)
        .map((block) => block.split("\n").length),
    ),
  ).toBeLessThanOrEqual(10);
  const github = (await run(dir, `${args} --format github`)).stdout;
  expect(github).toMatch(/^::error file=new.scss,line=\d::.*2\.85:1/m);
  expect(github).toMatch(/^::error file=site\/a.html,line=2::.*\.tagline$/m);
  expect((await run(dir, "diff old.scss new.scss --ignore code")).code).toBe(0);
});

test("a harmless change exits with 1 only under --exit-code, and no change never does", async () => {
  const dir = project({ "a.css": "a { top: 0 }", "b.css": "a { top: 1px }", "c.css": "a{top:0px}" });
  const codes = [];
  for (const args of ["b.css", "b.css --exit-code", "c.css --exit-code"])
    codes.push((await run(dir, `diff a.css ${args}`)).code);
  expect(codes).toEqual([0, 1, 0]);
  expect((await run(dir, "diff a.css c.css")).stdout).toContain("a.css → c.css: No change.\n");
});

test("an error names its side, and wrong usage exits with 2", async () => {
  const dir = project({ "a.css": stock, "bad.scss": "a {\n  top: $nope;\n}" });
  expect(await run(dir, "diff a.css bad.scss")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/^error: Cannot build the new side \(bad.scss\): [^]*bad.scss:2:8/),
  });
  expect((await run(dir, "diff gone.css a.css")).stderr).toContain(
    "the old side (gone.css): Cannot read gone.css",
  );
  for (const args of ["a.css", "a.css a.css --rtl", "- -", "a.css a.css --format xml"])
    expect(await run(dir, `diff ${args}`)).toMatchObject({ code: 2, stdout: "" });
  expect((await run(dir, "diff a.css a.css --content nowhere/*.html")).stderr).toContain(
    'matches the content "nowhere/*.html"',
  );
});

test("a class is gone whatever its name, and wherever a stylesheet imported it from", async () => {
  const dir = project({
    "a.css": String.raw`@import "parts/a.css"; .md\:col-6, .w-1\/2, .moved { top: 0 }`,
    "parts/a.css": '@import "more.css";',
    "parts/more.css": '@import "a.css"; .deep { top: 0 }',
    "b.css": '@import "parts/b.css";',
    "parts/b.css": ".moved { top: 0 }",
    "a.html": '<p class="md:col-6 w-1/2 moved deep col-6">',
  });
  const { lostClasses } = JSON.parse((await run(dir, "diff a.css b.css --content a.html --json")).stdout);
  expect(lostClasses.map(({ name }) => name)).toEqual(["md:col-6", "w-1/2", "deep"]);
});

test("characters that are no UTF-8 differ", async () => {
  const latin = (letter) => Buffer.from(`a { content: "${letter}" }`, "latin1");
  const dir = project({ "a.css": latin("é"), "b.css": latin("è") });
  expect((await run(dir, "diff a.css b.css --exit-code")).code).toBe(1);
  expect((await run(dir, "diff a.css a.css --exit-code")).code).toBe(0);
});

test("a finished Bootstrap on stdin is taken as it is", async () => {
  const { stdout } = await run(project({ "a.css": stock }), "diff - a.css", { stdin: stock });
  expect(stdout).toContain("No change.");
});

test("users' text stays text in Markdown, and a comment stays within GitHub's limit", async () => {
  const many = Array.from({ length: 2000 }, (_, at) => `.part${at} { top: 0 }`).join("");
  const dir = project({ "a.css": "", "`<b>@me.css": `a { content: "\`\`\` <img src=x> [a](b)" } ${many}` });
  const { stdout } = await run(dir, "diff a.css `<b>@me.css --format markdown");
  const html = marked.parse(stdout);
  expect(html).toContain("<code>a.css → `&lt;b&gt;@me.css</code>");
  expect(html).toContain("``` &lt;img src=x&gt; [a](b)");
  expect(html).not.toMatch(/<(?:img|a|b)\b/);
  expect(stdout.length).toBeLessThan(65_536);
});

test("diff() takes themes, compiled themes, text and paths", async () => {
  const dir = project(FILES);
  const theme = new Theme().addLayerFile(dir.path("old.scss"));
  const compiled = await theme.compile();
  for (const same of [compiled, compiled.css, "old.scss"])
    expect(await diff(theme, same, { root: dir.root })).toMatchObject({
      changed: false,
      passes: true,
      variables: [],
    });
  expect((await diff(theme, "new.scss", { root: dir.root, content: "site/*" })).lostClasses).toEqual([
    { name: "tagline", file: dir.path("site/a.html"), line: 2 },
  ]);
  await expect(diff(theme, 5)).rejects.toMatchObject({ code: "usage" });
  await expect(diff(theme, theme, { contnet: "a" })).rejects.toThrow("Did you mean `content`?");
});

test("a dark value is a change of its own, and a widget's contrast is its theme's", async () => {
  const theme = (dark) => new Theme().addColors({ primary: { light: "#1b5e8f", dark } });
  const { variables, contrast } = await diff(theme("#8cf"), theme("#123"), { scope: ".widget" });
  expect(variables[0]).toMatchObject({ name: "primary", mode: "dark", derived: false });
  expect(contrast.broken).toContainEqual(
    expect.objectContaining({ id: "btn-outline-primary", mode: "dark" }),
  );
  expect(contrast.broken.filter(({ mode }) => mode === "light")).toEqual([]);
});

test("a pruned theme's own colours are measured, where its templates use them", async () => {
  const config = (moss) => JSON.stringify({ colors: { moss }, content: "*.html" });
  const dir = project({
    "a.html": '<a class="btn btn-outline-moss">',
    "a.json": config("#252"),
    "b.json": config("#ada"),
  });
  const side = async (file) => jobSide(await planJob({ cwd: dir.root, config: file }), true);
  const { broken } = (await compareSides(await side("a.json"), await side("b.json"))).contrast;
  expect(broken.map(({ id, mode }) => `${id} ${mode}`)).toEqual(["btn-outline-moss light"]);
});

test("--base without an input or a config is refused, since it would find no change", async () => {
  expect(await run(project({ "site.scss": "$primary: teal;" }), "diff --base HEAD")).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("nothing says what to compare"),
  });
});
