import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBanners } from "../../src/check/banners.js";
import { checkBanners } from "../../src/check/check.js";
import { compareWithRange, compareWithVersion } from "../../src/check/compare.js";
import { scan } from "../../src/check/scan.js";
import { project, REPO } from "../support/project.js";

const banner = (version, name = "Bootstrap") =>
  `/*!\n * ${name} v${version} (https://getbootstrap.com/)\n */`;
const stock = (file) => readFileSync(join(REPO, "node_modules", file), "utf8");
const stated = (found) => found.map(({ product, version }) => `${product} ${version}`);
const check = (files, options = {}, patterns = ".") =>
  checkBanners(patterns, { root: project(files).root, ...options });
const codes = ({ problems }) => problems.map(({ severity, code }) => `${severity} ${code}`);

describe("banners", () => {
  test.each([
    ["/*!\n * Bootstrap  v5.3.9 (https://getbootstrap.com/)", "bootstrap 5.3.9"],
    ['@charset "UTF-8";/*! Bootstrap v4.6.2 */', "bootstrap 4.6.2"],
    ["/*!\n * Bootstrap v3.0.0\n *", "bootstrap 3.0.0"],
    ["/**\n* bootstrap.js v3.0.0 by @fat and @mdo", "bootstrap 3.0.0"],
    [" * Bootstrap Grid v4.0.0-beta.2 (https://", "bootstrap 4.0.0-beta.2"],
    [" * Bootstrap Reboot v5.0.0-alpha1 (https://", "bootstrap 5.0.0-alpha1"],
    [" * Bootstrap Utilities v5.1.3 (https://", "bootstrap 5.1.3"],
    ["  * Bootstrap base-component.js v5.2.3 (https://", "bootstrap 5.2.3"],
    [" * Bootstrap: tooltip.js v3.3.7\n", "bootstrap 3.3.7"],
    [" * Bootstrap (v4.3.1): util.js\n", "bootstrap 4.3.1"],
    ["@import url(//x);/*!\n * bootswatch v3.3.7+1\n", "bootswatch 3.3.7"],
    [String.raw`push([1,"/*!\r\n * Bootstrap v3.4.1\r\n */"])`, "bootstrap 3.4.1"],
    ["bootstrap/dist/js/bootstrap.js:\n  (*!\n    * Bootstrap v5.3.3 (https://", "bootstrap 5.3.3"],
  ])("%j is %s", (text, expected) => expect(stated(readBanners(text))).toEqual([expected]));

  test.each([
    "/*!\n * Bootstrap Icons v1.11.3 (https://icons.getbootstrap.com/)",
    "/*!\n * Bootstrap-select v1.13.14",
    "/*!\n * Start Bootstrap v7.0.7",
    "/*!\n * Datepicker for Bootstrap v1.9.0",
    "/*!\n * Bootstrap datepicker.js v1.0.0",
    "/* Bootstrap v4.6.2 had this rule */",
    'alert("Bootstrap v4.6.2")',
  ])("%j is not a banner", (text) => expect(readBanners(text)).toEqual([]));

  test("every file that Bootstrap ships has its version and nothing else", async () => {
    const report = await checkBanners(["node_modules/bootstrap/dist", "node_modules/bootstrap/js/dist"], {
      root: REPO,
    });
    expect(report.problems).toEqual([]);
    expect(report.files.length).toBeGreaterThan(40);
    expect(stated(report.banners)).toEqual(report.files.map(() => "bootstrap 5.3.9"));
  });

  test("one deep in a bundle is found, with its line and column", () => {
    const text = `${"var a=1;\n".repeat(200_000)}x();/*! Bootstrap v4.6.2 */`;
    expect(scan("app.js", text)).toMatchObject([{ version: "4.6.2", line: 200_001, column: 20 }]);
  });
});

describe("CDN links", () => {
  test.each([
    ["https://cdn.jsdelivr.net/npm/bootstrap@5.3.3/dist/css/bootstrap.min.css", ["bootstrap 5.3.3"]],
    ["https://unpkg.com/bootstrap@5", ["bootstrap 5"]],
    ["https://cdnjs.cloudflare.com/ajax/libs/twitter-bootstrap/4.6.2/css/bootstrap.css", ["bootstrap 4.6.2"]],
    ["//maxcdn.bootstrapcdn.com/bootswatch/3.3.7/flatly/bootstrap.min.css", ["bootswatch 3.3.7"]],
    [
      "https://cdn.jsdelivr.net/gh/twbs/bootstrap@v5.0.0-beta1/dist/css/bootstrap.css",
      ["bootstrap 5.0.0-beta1"],
    ],
    ["https://cdn.jsdelivr.net/npm/bootstrap-icons@1.11.3/font/bootstrap-icons.css", []],
    ["https://cdn.jsdelivr.net/npm/@acme/bootstrap@1.0.0/a.css", []],
    ["https://example.com/bootstrap/404.css", []],
  ])("%s states %j", (url, expected) => {
    expect(stated(scan("a.html", `<LINK rel=stylesheet HREF=${url}>`))).toEqual(expected);
    expect(stated(scan("a.php", `<?php echo 1 ?><script src='${url}'></script>`))).toEqual(expected);
    expect(stated(scan("a.css", `@import url(${url});`))).toEqual(expected);
  });

  test("a page counts what a browser would load, and not what it shows", () => {
    const url = (version) => `https://unpkg.com/bootstrap@${version}/x`;
    const page = `<!-- <link href="${url("3.0.0")}"> -->
      <a href="${url("3.1.0")}">old</a><pre>&lt;link href="${url("3.2.0")}"&gt; ${banner("3.3.0")}</pre>
      <script type="importmap">{ "imports": { "bootstrap": "${url("5.3.1")}" } }</script>
      <style>${banner("5.3.2")}</style>
      <link
        href="${url("5.3.3")}">`;
    expect(scan("a.html", page).map(({ version, line }) => [version, line])).toEqual([
      ["5.3.1", 5],
      ["5.3.2", 7],
      ["5.3.3", 10],
    ]);
  });
});

describe("comparing", () => {
  test("another minor fails, naming the file and both versions", async () => {
    const report = await check({ "a.css": banner("5.3.9"), "b.js": banner("5.2.3") });
    expect(report).toMatchObject({ ok: false, expected: "5.3.9" });
    expect(report.problems).toMatchObject([
      {
        code: "mismatch",
        file: expect.stringMatching(/b\.js$/),
        line: 2,
        message: expect.stringMatching(/5\.2\.3.*5\.3\.9/),
      },
    ]);
  });

  test("the project's Bootstrap is expected where it has one", async () => {
    const files = { "a.css": banner("4.6.2"), "node_modules/bootstrap/package.json": '{"version":"4.6.2"}' };
    expect(await check(files, { strict: true })).toMatchObject({ ok: true, expected: "4.6.2" });
  });

  test("patch drift warns, fails under strict, and fails outside an exact range", async () => {
    const files = { "a.css": banner("5.3.3") };
    expect(await check(files)).toMatchObject({
      ok: true,
      problems: [{ severity: "warning", code: "patch-drift" }],
    });
    expect((await check(files, { strict: true })).ok).toBe(false);
    expect(codes(await check(files, { expect: "5.3.9" }))).toEqual(["error out-of-range"]);
    expect(codes(await check(files, { expect: "~5.3" }))).toEqual([]);
  });

  test("inside a range, the odd file out is held to the others", async () => {
    const files = {
      "a.js": banner("5.1.0"),
      "b.css": banner("5.2.3"),
      "c.css": banner("5.2.3"),
      "d.js": banner("5.2.0"),
    };
    const report = await check(files, { expect: "^5" });
    expect(codes(report)).toEqual(["error mismatch", "warning patch-drift"]);
    expect(report.problems[0].message).toMatch(/5\.1\.0.*b\.css is 5\.2\.3/);
  });

  test("Bootswatch may differ by a patch from the Bootstrap beside it, but no more", async () => {
    const theme = (version) => ({ "a.css": banner(version, "Bootswatch") + banner("5.3.9") });
    expect(codes(await check(theme("5.3.8")))).toEqual([]);
    expect(codes(await check(theme("5.3.8"), { expect: "5.3.9" }))).toEqual([]);
    expect(codes(await check(theme("5.2.0")))).toEqual(["error mismatch"]);
    expect(codes(await check(theme("5.2.0"), { expect: "5" }))).toEqual(["error mismatch"]);
    expect(codes(await check({ "a.css": banner("5.3.8", "Bootswatch") }))).toEqual(["warning patch-drift"]);
  });

  test("a link that gives part of a version is compared as far as it goes", async () => {
    const page = (version) => ({
      "a.html": `<script src="https://unpkg.com/bootstrap@${version}"></script>`,
    });
    expect(codes(await check(page("5")))).toEqual([]);
    expect(codes(await check(page("5.2")))).toEqual(["error mismatch"]);
    expect(codes(await check(page("4"), { expect: "^5" }))).toEqual(["error out-of-range"]);
  });

  test.each(["css/bootstrap.min.css", "css/bootstrap-grid.css", "js/bootstrap.bundle.min.js"])(
    "%s without its banner, under another name, warns",
    async (file) => {
      const stripped = stock(`bootstrap/dist/${file}`).replace(/\/\*![^]*?\*\//, "");
      const user = ":root{--bs-primary:red}.btn-primary{color:red}";
      const report = await check({
        [`app.${file.split("/")[0]}`]: stripped,
        "mine.css": user,
        "ok.css": banner("5.3.9"),
      });
      expect(report).toMatchObject({
        ok: true,
        problems: [{ code: "missing-banner", file: expect.stringMatching(/app\.\w+$/) }],
      });
    },
  );
});

describe("nothing to check", () => {
  test("is a failure", async () => {
    const good = { "a.css": banner("5.3.9") };
    expect(codes(await check(good, {}, "dist/*.css"))).toEqual(["error no-files"]);
    expect(codes(await check(good, {}, []))).toEqual(["error no-files"]);
    expect(codes(await check(good, {}, ["a.css", "gone.css"]))).toEqual(["error no-files"]);
    expect(codes(await check(good, {}, ["a.css", "*.js"]))).toEqual(["warning no-files"]);
    expect(codes(await check({ "a.css": "a{}" }))).toEqual(["error no-banners"]);
  });

  test("a folder is searched in any letter case, without node_modules and exclusions", async () => {
    const old = banner("3.4.1");
    const files = {
      "site (1)/A.CSS": banner("5.3.9"),
      "site (1)/old/a.js": old,
      "site (1)/node_modules/x/a.js": old,
    };
    const report = await check(files, {}, ["site (1)", "!**/old"]);
    expect([report.ok, report.files.length]).toEqual([true, 1]);
  });

  test.each([[{ expect: "" }], [{ expect: "latest" }], [{ strikt: true }]])("%j is wrong usage", (options) =>
    expect(check({}, options)).rejects.toMatchObject({ code: "usage" }),
  );
});

test("UTF-16 with CRLF reads as UTF-8 does", async () => {
  const text = `\uFEFF${banner("4.6.2").replaceAll("\n", "\r\n")}`;
  expect((await check({ "a.css": Buffer.from(text, "utf16le") })).banners).toMatchObject([
    { version: "4.6.2", line: 2 },
  ]);
});

const FRAGMENTS = [
  "/*!",
  " * ",
  "Bootstrap v",
  "bootswatch v",
  "5.3.9",
  "05.0.00",
  "5",
  "-rc.01",
  "-beta",
  ".",
  "\n",
  "\\n",
];
const MARKUP = ['<link href="', "<style>", "//x/bootstrap@", '"', "/", "<!--", "@", "url("];

test("any text can be scanned and compared, and a version is where it is said to be", () => {
  const texts = fc.array(fc.oneof(fc.constantFrom(...FRAGMENTS, ...MARKUP), fc.string()), { size: "large" });
  const starts = fc.constantFrom("* Bootstrap v05.0.00", "* Bootstrap v5.3.9", '"//x/bootstrap@5', "");
  fc.assert(
    fc.property(starts, texts, fc.constantFrom("a.css", "a.html", "a.erb"), (start, parts, file) => {
      const text = start + parts.join("");
      const found = scan(file, text);
      for (const { line, column, version, kind } of found) {
        const rest = text.split("\n")[line - 1].slice(column - 1);
        if (kind === "banner") expect(rest.toLowerCase().slice(0, version.length)).toBe(version);
      }
      compareWithRange(found, "^5");
      compareWithVersion(found, { version: "5.3.9", owner: "ours" });
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("megabytes of near misses are scanned within the test's time limit", () => {
  for (const unit of ["* ", " ", "*\\n", '"//', "/bootstrap@", "* Bootstrap v1.", "@a"]) {
    const text = unit.repeat(1_000_000 / unit.length);
    expect(scan("a.erb", `<link href='//${text}'>`)).toEqual([]);
  }
}, 20_000);
