import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";
import { manifest, packageDir, site } from "../upgrade/support.js";

const PAGE = `<nav class="navbar navbar-expand-lg"><div class="container">
<button id="bar" class="navbar-toggler" data-toggle="collapse" data-target="#links">Menu</button>
<div id="links" class="collapse navbar-collapse"><div class="dropdown ml-auto">
<button id="drop" data-toggle="dropdown">More</button>
<div class="dropdown-menu dropdown-menu-right"><button id="open" data-toggle="modal" data-target="#dialog">Open</button></div>
</div></div></div></nav>
<div id="dialog" class="modal"><div class="modal-dialog"><div class="modal-content">
<button class="close" data-dismiss="modal">&times;</button><div class="jumbotron"></div></div></div></div>
`;

test("the patch applies, and the navbar, dropdown and modal open on 5.3", async () => {
  const dir = site({ "a.html": PAGE });
  const { code, stdout, stderr } = await run(dir, "upgrade --to 5.3");
  expect([code, dir.read("a.html")]).toEqual([0, PAGE]);
  expect(stderr).toMatch(/by hand: `jumbotron`.*\n {2}a.html:8\nFound 11 edits in 2 files, with 1 step/);
  expect(stderr).toMatch(/white text of btn-info is now dark/);
  expect(stderr).toMatch(/declarations changed in \d+ components\.\n$/);
  execFileSync("git", ["apply"], { cwd: dir.root, input: stdout });
  expect(await run(dir, "upgrade --to 5.3")).toMatchObject({ code: 0, stdout: "" });

  const page = await openPage({ viewport: { width: 500, height: 600 }, reducedMotion: "reduce" });
  const dist = (name) => readFileSync(`${packageDir("bootstrap")}/dist/${name}`, "utf8");
  await page.setContent(`<style>${dist("css/bootstrap.css")}</style>${dir.read("a.html")}`);
  await page.addScriptTag({ content: dist("js/bootstrap.bundle.js") });
  // Each can be clicked only once the one before has opened it.
  for (const selector of ["#bar", "#drop", "#open", ".btn-close"]) await page.click(selector);
  await page.waitForSelector("#dialog", { state: "hidden" });
});

test("a site with only a link to a CDN is converted, and the link is listed", async () => {
  const link = '<link rel="stylesheet" href="https://cdn.example/bootstrap/4.5.2/css/bootstrap.min.css">\r\n';
  const dir = project({ "a.html": `\uFEFF${link}<p class="ml-1">\r\n` });
  const { stdout } = await run(dir, "upgrade --to 5.3 --write --json");
  expect(JSON.parse(stdout)).toMatchObject({
    edits: [{ file: "a.html", line: 2, from: "ml-1", to: "ms-1" }],
    manual: [{ file: "a.html", line: 1, message: expect.stringContaining("4.5.2 on a CDN") }],
  });
  expect(dir.read("a.html")).toBe(`\uFEFF${link}<p class="ms-1">\r\n`);
});

test.each([
  ["--to 6", {}, 2, "waits for a stable release"],
  ["--to 5.1", {}, 2, "Write --to 5.3"],
  ["", {}, 2, "--to"],
  ["--to 5.3 --from 3", {}, 2, "from 4 to 5.2"],
  ["--to 5.3 nowhere", {}, 1, "`nowhere` matches no file"],
  ["--to 5.3", { "package.json": manifest("3.4.1") }, 1, "on Bootstrap 3.4.1"],
  ["--to 5.3", { "package.json": "{ a" }, 1, "not valid JSON"],
  ["--to 5.3", { "a.scss": '@import "bootstrap/scss/bootstrap";' }, 1, "--from 4.6"],
])("upgrade %s with %j is an error", async (flags, files, code, message) => {
  const dir = project({ "a.html": PAGE, ...files });
  const result = await run(dir, `upgrade ${flags} --write`);
  expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(message) });
  expect(dir.read("a.html")).toBe(PAGE);
});
