import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import postcss from "postcss";
import { describe, expect, test } from "vitest";
import { Theme } from "../../../src/index.js";
import { renderDocument, tags } from "../../../src/html/index.js";
import { pageFluid } from "../../../src/pages/index.js";
import { computed, openPage, serve } from "../../support/browser.js";
import { run } from "../../support/cli.js";
import { REPO } from "../../support/project.js";
import { ENTRY, finishedSix, sixProject } from "../../support/six.js";
import { failure } from "../../support/themes.js";

function declarations(css) {
  const found = [];
  const plain = (text) =>
    text
      .replace(/\\([\da-f]{2,5}) /g, (_, hex) => String.fromCodePoint(parseInt(hex, 16)))
      .replace(/[ \n]+/g, " ");
  postcss.parse(css).walkDecls(({ parent, prop, value, important }) => {
    found.push(
      plain(
        `${parent.parent?.params ?? ""} ${parent.selector ?? parent.params} ${prop}: ${value} ${important}`,
      ),
    );
  });
  return found;
}

test("the entry gives the declarations of the package's own stylesheet", async () => {
  const { css, bootstrapVersion, warnings } = await sixProject().theme.compile({ minify: false });
  expect([bootstrapVersion, warnings]).toEqual(["6.0.0-alpha.1", []]);
  expect(declarations(css)).toEqual(declarations(finishedSix()));
});

describe("the prefix", () => {
  const own = `${ENTRY}.own { --gap: 1px; --bs-kept: 2px; top: var(--gap); color: var(--primary-fg); content: "--gap";
    transition: --gap 1s; anchor-name: --here } @container style(--gap: 1px) { .inner { top: 0 } }`;

  test("goes before the project's properties too, once", async () => {
    const css = await sixProject({ "site.scss": own }).theme.toCss();
    expect(css).toContain(
      '.own{--bs-gap:1px;--bs-kept:2px;top:var(--bs-gap);color:var(--bs-primary-fg);content:"--gap";transition:--bs-gap 1s;anchor-name:--here}@container style(--bs-gap: 1px)',
    );
  });

  test("can be turned off, or be the project's own", async () => {
    const { dir, theme } = sixProject({ "site.scss": own });
    const { stdout } = await run(dir, "build site.scss --no-property-prefix");
    expect(stdout.match(/--bs-[\w-]+/g)).toEqual(["--bs-kept"]);
    const plugin = createRequire(import.meta.url)("postcss-prefix-custom-properties")({ prefix: "x-" });
    expect(await theme.toCss({ postcss: [plugin] })).toContain(".own{--x-gap:1px");
  });
});

test.each([
  ["node_modules/bootstrap/dist/css/bootstrap.css", "v6.0.0-alpha.1"],
  [`${REPO}node_modules/bootstrap5.1/dist/css/bootstrap.min.css`, "v5.1.3"],
])("the finished %s is not laid over another Bootstrap", async (file, version) => {
  const { dir } = sixProject();
  const { stdout } = await run(dir, ["build", file, "-o", "out.css", "--json"]);
  expect(JSON.parse(stdout).themes[0].build.input).toBe("as-it-stands");
  expect(dir.read("out.css").match(/(?<=Bootstrap +)v\d\S+/g)).toEqual([version]);
  expect((await run(dir, ["diff", file, "out.css", "--exit-code"])).code).toBe(0);
});

test("the minified files are finished too, though bootstrap.min.css has no banner", async () => {
  const { dir } = sixProject({ "index.html": '<a data-bs-toggle="dialog">' });
  for (const name of ["bootstrap-grid", "bootstrap"]) {
    const file = `node_modules/bootstrap/dist/css/${name}.min.css`;
    const { stdout } = await run(dir, `build ${file} -o out.css --content index.html --json`);
    expect(JSON.parse(stdout).themes[0]).toMatchObject({ build: { input: "as-it-stands" } });
    expect(dir.read("out.css")).not.toContain("v5.3");
  }
  expect(dir.read("out.css")).toContain(".dialog-open");
});

test("`rtl` does not mirror it a second time", async () => {
  const { theme } = sixProject();
  const { css, warnings } = await theme.compile({ rtl: true });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("nothing is mirrored")]);
  expect(css).toBe(await theme.toCss());
});

test("`--script` warns of a stylesheet without the prefix", async () => {
  const { stderr } = await run(sixProject().dir, "build site.scss -o out --script --no-property-prefix");
  expect(stderr).toContain("this stylesheet has them without `bs-`");
});

test.each(["#in", ":host"])("under the scope %s, a utility's colour is not inherited", async (scope) => {
  const { css, warnings } = await sixProject().theme.compile({ scope });
  expect(warnings).toEqual([]);
  const html = `<style>${css}</style><div class="bg-black"><p class="bg-50">Text</p></div>`;
  const page = await openPage();
  await page.setContent(
    `<div id="in">${scope === ":host" ? `<template shadowrootmode="open">${html}</template>` : html}</div>`,
  );
  expect(await computed(page, ".bg-black", "background-color")).toBe("rgb(0, 0, 0)");
  expect(await computed(page, "p", "background-color")).toBe("rgba(0, 0, 0, 0)");
});

describe("init", () => {
  const scripts = { css: "sass -I node_modules site.scss site.css" };
  test.each([
    [{}, "--fg-body:"],
    [{ "postcss-prefix-custom-properties": "*" }, "--bs-fg-body:"],
  ])("keeps the names that the build with %o has", async (devDependencies, name) => {
    const { dir } = sixProject({ "package.json": JSON.stringify({ scripts, devDependencies }) });
    expect(await run(dir, "init")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("equals plain Sass"),
    });
    await run(dir, "build");
    expect(dir.read("site.css")).toContain(name);
  });

  test.each([
    [{}, "#7a1f5c"],
    [{ "_brand.yml": 'color: { primary: "#123456" }' }, "#123456"],
  ])("starts on the installed version from %o", async (files, primary) => {
    const { dir } = sixProject(files);
    rmSync(dir.path("site.scss"));
    await run(dir, "init");
    expect(await run(dir, "build --strict")).toMatchObject({ code: 0 });
    expect(dir.read("dist/theme.css")).toContain(`--bs-primary-500:${primary}`);
  });
});

test("its script is a module, and works with the pruned stylesheet", async () => {
  const body = `<button class="btn-solid theme-primary" data-bs-toggle="dialog" data-bs-target="#d">Open</button>
    <dialog class="dialog" id="d"><p class="md:d-none">Text</p></dialog>
    <div class="form-range"><input class="form-range-input" type="range" value="30"></div>`;
  const { dir } = sixProject({ "index.html": body });
  const { stderr } = await run(dir, "build site.scss -o out --hash --script --content index.html");
  expect(stderr).not.toContain("warning");
  const { file, script } = JSON.parse(dir.read("out/bootlace-manifest.json")).themes.site;
  expect(script.type).toBe("module");
  expect(dir.read(`out/${file}`)).not.toMatch(/\.carousel|\.otp-slot|\.accordion/);

  const origin = await serve(({ url }, response) => {
    const html = `<link rel="stylesheet" href="${file}"><script type="${script.type}" src="${script.file}"></script>${body}`;
    const type = url.endsWith(".js") ? "text/javascript" : url.endsWith(".css") ? "text/css" : "text/html";
    response.setHeader("content-type", type).end(type === "text/html" ? html : dir.read(`out${url}`));
  });
  const page = await openPage();
  await page.goto(origin);
  await page.click("button");
  await page.waitForSelector("html.dialog-open");
  expect(await computed(page, "html", "overflow-y")).toBe("hidden");
  expect(await computed(page, "p", "display")).toBe("none");
  expect(await computed(page, ".form-range", "--bs-range-fill")).toMatch(/^(?:30%|0\.3)$/);
  expect(dir.read(`out/${file}`)).toContain("var(--bs-range-fill");
});

test("a theme's dependencies link the script as a module", async () => {
  const { html } = await renderDocument(tags.body(await sixProject().theme.dependencies()));
  expect(html).toMatch(/<script [^>]*type="module"/);
});

test("the option `bootstrap` may name version 6", async () => {
  const { dir } = sixProject();
  const theme = new Theme(undefined, { root: dir.root, bootstrap: "node_modules/bootstrap" });
  expect(await theme.addColors({ primary: "#123456" }).toCss()).toContain("--bs-primary-500:#123456");
});

test.each([
  ["--preset flatly", "Presets wait for a stable release"],
  ["--set primary=red", "Bootstrap 6 has no $primary. Use `--color primary=...`"],
  ["--runtime primary", "`runtime` cannot be used with Bootstrap 6.0.0-alpha.1"],
  ["--sass-module _theme.scss", "has no Sass module"],
  ["--exclude card", "Choosing components cannot be used"],
  ["--layer more.scss", "A further layer (more.scss) cannot be used"],
  ["--color contrast=red", "`contrast` already has another meaning in Bootstrap 6"],
  ["--color gray-100=red", "Bootstrap 6 has nothing that stands for $gray-100"],
])("%s is an error", async (flags, message) => {
  const { code, stderr } = await run(
    sixProject({ "more.scss": "$primary: red;" }).dir,
    `build site.scss ${flags}`,
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test("page functions wait for a stable release", async () => {
  const { dir, theme } = sixProject();
  for (const each of [theme, dir.path("node_modules/bootstrap/dist/css/bootstrap.css")])
    expect((await failure(() => renderDocument(pageFluid({ theme: each })))).message).toContain(
      "until version 6 is stable",
    );
});

test("a variable of Bootstrap 5 that nothing reads gets a warning at its line", async () => {
  const text = `$own: 1px;\n$primary: red;\n$danger: red;\n@use "bootstrap/scss/bootstrap" with ($red: $danger);`;
  const { warnings } = await sixProject({ "site.scss": text }).theme.compile();
  expect(warnings.map(({ line, message }) => [line, message])).toEqual([
    [2, expect.stringContaining("--color primary=")],
  ]);
});

test("`upgrade --to 5.3` refuses a project on version 6, and edits nothing", async () => {
  const manifest = '{ "dependencies": { "bootstrap": "6.0.0-alpha.1" } }';
  const { dir } = sixProject({ "package.json": manifest });
  const { code, stderr } = await run(dir, "upgrade --to 5.3 --write");
  expect([code, stderr]).toEqual([1, expect.stringContaining("which is past 5.3")]);
  expect(dir.read("package.json")).toBe(manifest);
});
