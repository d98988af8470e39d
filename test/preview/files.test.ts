import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { formatHex } from "culori";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { statusOf, until } from "../live/support.js";
import { computed, openPage } from "../support/browser.js";
import { run } from "../support/cli.js";
import { BIN, launch } from "../support/process.js";
import { layers, project } from "../support/project.js";
import { click, cssOnScreen, exportAs, openEditor, startPreview } from "./support.js";

const WITH_PARTIAL = {
  "a.scss": layers({ defaults: '@import "tone";' }),
  "_tone.scss": "$primary: #7a1f5c;",
};

test("a saved partial restyles every tab, and an error shows over the last good style until it is mended", async () => {
  const dir = project(WITH_PARTIAL);
  const cli = await startPreview(dir, "a.scss");
  expect(cli.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  const tabs = [await openEditor(cli.url), await openEditor(cli.url)];
  await tabs[0].enter("Danger", "#aa0000");
  await tabs[0].themed().fill("#invite-email", "kept");

  dir.write("_tone.scss", "$primary: #1f7a5c;");
  for (const tab of tabs) await tab.shows("--bs-primary", "#1f7a5c");

  dir.write("_tone.scss", "// <b>\n$primary: $nope; // <img src=x>");
  for (const tab of tabs) {
    expect(await tab.getByRole("alert").innerText()).toMatch(/_tone\.scss:2:11[^]*<img src=x>/);
    await tab.shows("--bs-primary", "#1f7a5c");
  }
  expect(cli.stderr).toContain("_tone.scss:2:11");

  dir.write("_tone.scss", "$primary: #5c1f7a;");
  for (const tab of tabs) {
    await tab.shows("--bs-primary", "#5c1f7a");
    await tab.waitForSelector("#overlay", { state: "hidden" });
  }
  await tabs[0].shows("--bs-danger", "#aa0000");
  await tabs[1].shows("--bs-danger", "#dc3545");
  expect(await tabs[0].themed().inputValue("#invite-email")).toBe("kept");
});

test("a preview starts on a broken brand file, follows it, and exports it with its comments", async () => {
  const dir = project({ "_brand.yml": "color:\n  primary: [\n" });
  const page = await openEditor((await startPreview(dir, "_brand.yml")).url);
  expect(await page.getByRole("alert").innerText()).toContain("_brand.yml:");
  dir.write("_brand.yml", 'color:\n  # Our plum\n  primary: "#7a1f5c"\n  tertiary: "#3b6e22"\n');
  await page.frameLocator("#frame").locator(".btn-tertiary").waitFor();
  await page.shows("--bs-primary", "#7a1f5c");
  await page.enter("Success", "#117733");
  const { text } = await exportAs(page, "_brand.yml");
  expect(text).toContain('# Our plum\n  primary: "#7a1f5c"\n  tertiary: "#3b6e22"\n  success: "#117733"\n');
  expect(await page.innerText("#notices")).toBe("");
});

test("each half of a light and dark colour is edited in its own mode, and exported", async () => {
  const dir = project({ "_brand.yml": 'color:\n  primary: { light: "#005f73", dark: "#94d2bd" }\n' });
  const page = await openEditor((await startPreview(dir, "_brand.yml")).url);
  await page.enter("Primary", "#7a1f5c");
  await page.shows("--bs-primary", "#7a1f5c");
  await page.getByRole("button", { name: "Dark", exact: true }).click();
  await page.shows("--bs-primary", "#94d2bd");
  const box = page.getByRole("textbox", { name: "Primary", exact: true });
  await until(async () => expect(await box.inputValue()).toBe("#94d2bd"));
  await page.enter("Primary", "#e0a1cc");
  await page.shows("--bs-primary", "#e0a1cc");
  const { text } = await exportAs(page, "_brand.yml");
  expect(parse(text).color).toEqual({ primary: { light: "#7a1f5c", dark: "#e0a1cc" } });
  dir.write("out.scss", (await exportAs(page, "Layer file")).text);
  expect((await run(dir, "build out.scss")).stdout).toBe(await cssOnScreen(page));
});

test("a colour set in dark mode leaves light mode alone, and the export has both", async () => {
  const brand =
    'color:\n  primary: "#005f73"\n  foreground: "#202030"\n  background: "#fffdf8"\n  light: background\n';
  const dir = project({ "_brand.yml": brand });
  const page = await openEditor((await startPreview(dir, "_brand.yml --include buttons")).url);
  const reaches = (title) =>
    page.locator(".color", { hasText: title }).getByRole("img").getAttribute("title");
  expect(await reaches("Primary")).toBe("Edits reach both modes");
  await click(page, "Dark");
  const textColor = await computed(page.themed(), "body", "color");
  await expect.poll(() => reaches("Primary"), { timeout: 30_000 }).toBe("Edits reach dark mode only");
  await page.enter("Primary", "#8fc7ff");
  await page.enter("Background", "#101828");
  await page.shows("background-color", "rgb(16, 24, 40)", "body");
  await page.shows("color", textColor, "body");
  await page.shows("background-color", "rgb(143, 199, 255)", ".btn-primary");
  await click(page, "Light");
  await page.shows("background-color", "rgb(0, 95, 115)", ".btn-primary");
  await page.shows("background-color", "rgb(255, 253, 248)", "body");
  await page.enter("Background", "#fff4dc");
  await page.shows("background-color", "rgb(255, 244, 220)", ".btn-light");
  expect(await reaches("Primary")).toBe("Edits reach light mode only");

  const { text } = await exportAs(page, "_brand.yml");
  expect(parse(text)).toEqual({
    color: {
      primary: { light: "#005f73", dark: "#8fc7ff" },
      foreground: { light: "#202030", dark: formatHex(textColor) },
      background: { light: "#fff4dc", dark: "#101828" },
      light: "background",
    },
  });
});

test("the layer export can be saved over a file in a subfolder, and the CSS export has its images", async () => {
  const source = layers({ defaults: "$primary: #7a1f5c;", rules: ".hero { background: url(img/dot.svg); }" });
  const dir = project({ "look/acme.scss": source, "look/img/dot.svg": "<svg/>" });
  const page = await openEditor((await startPreview(dir, "look/acme.scss --include buttons")).url);
  await page.enter("Primary", "#1f7a5c");
  await page.getByRole("combobox", { name: "Code" }).selectOption({ label: "Roboto Mono" });
  await page.settled();
  expect((await exportAs(page, "CSS")).text).toContain(`data:image/svg+xml;base64,${btoa("<svg/>")}`);

  const { name, text } = await exportAs(page, "Layer file");
  expect([name, text.match(/\$primary.*|url\(img.*|scss:set/g)]).toEqual([
    "acme.scss",
    ["$primary: #1f7a5c;", "url(img/dot.svg); }"],
  ]);
  const shown = await cssOnScreen(page);
  dir.write("look/acme.scss", text);
  expect(await run(dir, "build look/acme.scss -o out/a.css")).toMatchObject({ code: 0 });
  expect(dir.read("out/a.css")).toBe(shown);
  expect((await exportAs(page, "Layer file")).text).toBe(text);
});

test("a project on Bootstrap 4 opens, and takes a colour", async () => {
  const imports = ["functions", "variables", "root"].map((name) => `@import "bootstrap4/scss/${name}";\n`);
  const dir = project({ "a.scss": `$primary: #7a1f5c;\n${imports.join("")}` });
  dir.link("bootstrap4");
  const page = await openEditor((await startPreview(dir, "a.scss")).url);
  await page.enter("Primary", "#1f7a5c");
  await page.shows("--primary", "#1f7a5c");
  expect((await exportAs(page, "Layer file")).text).toContain(`\n$primary: #1f7a5c;\n${imports.join("")}`);
});

test("--page follows links as a static host does, and a page keeps its own mode and direction", async () => {
  const dir = project({
    "index.html": '<!doctype html><a href="docs">Docs</a>',
    "docs/index.html": '<html data-bs-theme="dark" dir="rtl"><a class="text-end" href="../about">About</a>',
    "about.html": `<html data-bs-theme="sepia"><p onclick="document.documentElement.dataset.bsTheme = 'dark'">Us</p>`,
  });
  const page = await openEditor((await startPreview(dir, "--page index.html")).url);
  const frame = page.frameLocator("#frame");
  const root = () => frame.locator("html").evaluate(({ dataset, dir }) => [dataset.bsTheme, dir]);
  const pressed = () =>
    page.$$eval(".bar [aria-pressed=true]:not([data-width])", (all) => all.map(({ title }) => title));
  await frame.getByText("Docs").click();
  await page.shows("text-align", "left", ".text-end");
  expect([await root(), await pressed()]).toEqual([
    ["dark", "rtl"],
    ["Dark", "Right to left"],
  ]);

  await frame.getByText("About").click();
  await frame.getByText("Us").waitFor();
  await expect.poll(root, { timeout: 20_000 }).toEqual(["sepia", ""]);
  await frame.getByText("Us").click();
  await expect.poll(pressed, { timeout: 20_000 }).toEqual(["Dark"]);
  await click(page, "Light");
  expect(await root()).toEqual(["light", ""]);
});

test("a tab reconnects after Ctrl+C and a restart, and keeps its edits through that and a reload", async () => {
  const dir = project(WITH_PARTIAL);
  const { child, done } = launch(process.execPath, [BIN, "preview", "a.scss", "--port", "0"], {
    cwd: dir.root,
  });
  onTestFinished(() => void child.kill());
  const url = (await once(child.stdout, "data"))[0].trim();
  const page = await openEditor(url);
  await page.enter("Danger", "#ab0102");
  await page.shows("--bs-danger", "#ab0102");
  child.kill("SIGINT");
  await done;
  await page.getByText("Reconnecting").waitFor();

  dir.write("_tone.scss", "$primary: #1f7a5c;");
  const second = await startPreview(dir, "a.scss", new URL(url).port);
  await page.shows("--bs-primary", "#1f7a5c");
  await page.shows("--bs-danger", "#ab0102");
  expect((await exportAs(page, "CSS")).text).toContain("#ab0102");
  await page.reload();
  await page.shows("--bs-danger", "#ab0102");

  const watchers = () => process.getActiveResourcesInfo().filter((name) => name === "FSEventWrap");
  expect(watchers()).not.toEqual([]);
  expect(await second.stop()).toBe(0);
  await until(() => expect(watchers()).toEqual([]));
});

test("--page puts the theme in place of a page's Bootstrap, and serves only what a page needs", async () => {
  const html = (text) =>
    `<!doctype html><title>Shop</title>
    <link rel="stylesheet" href="https://cdn.example/bootstrap.min.css"><link rel="stylesheet" href="own.css">
    <button class="btn btn-primary">${text}</button><a href="more/">More</a>`;
  const dir = project({
    ...WITH_PARTIAL,
    "site/index.html": html("Buy"),
    "site/own.css": ".btn { border-radius: 11px; }",
    "site/more/index.html": `<meta http-equiv="Content-Security-Policy" content="script-src 'none'">
      <p class="text-primary">Second page</p>`,
    "site/data.json": "{}",
    "site/.hidden.css": "",
    "outside.css": "",
  });
  const { url } = await startPreview(dir, "a.scss --page site/index.html");
  const page = await openEditor(url);
  await page.shows("background-color", "rgb(122, 31, 92)", ".btn");
  await page.shows("border-radius", "11px", ".btn");
  await page.enter("Primary", "#1f7a5c");

  const frame = page.frameLocator("#frame");
  dir.write("site/index.html", html("Order"));
  await frame.getByText("Order").waitFor();
  await page.shows("background-color", "rgb(31, 122, 92)", ".btn");
  await frame.getByText("More").click();
  await page.shows("color", "rgb(31, 122, 92)", ".text-primary");
  expect(page.blocked).toEqual([]);

  const paths = ["/own.css", "/data.json", "/.hidden.css", "/../outside.css", "/..%2Foutside.css"];
  expect(await Promise.all(paths.map((path) => statusOf(url, { path })))).toEqual([200, 404, 404, 404, 404]);
});

test("--out writes a showcase that works from disk and has every component", async () => {
  const dir = project(WITH_PARTIAL);
  expect(await run(dir, "preview a.scss --out site")).toMatchObject({ code: 0, stdout: "site/index.html\n" });
  const page = await openPage({ viewport: { width: 360, height: 740 } });
  await page.goto(pathToFileURL(dir.path("site/index.html")).href);
  expect(await computed(page, ".btn-primary", "background-color")).toBe("rgb(122, 31, 92)");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const components = `accordion alert badge breadcrumb btn btn-close btn-group card carousel collapse dropdown
    form-check form-control form-floating form-range form-select input-group list-group modal nav navbar
    offcanvas pagination placeholder popover progress spinner-border table toast tooltip`.split(/\s+/);
  const isAbsent = (names) => names.filter((name) => !document.querySelector(`.${name}`));
  expect(await page.evaluate(isAbsent, components)).toEqual([]);

  await page.getByRole("button", { name: "Sections" }).click();
  // The switch moves while the menu opens.
  await page.waitForFunction(() => !document.querySelector(".collapsing"));
  await page.getByRole("switch", { name: "Dark mode" }).click();
  await until(async () => expect(await computed(page, "body", "background-color")).toBe("rgb(33, 37, 41)"));
  await page.getByRole("button", { name: "New order" }).click();
  await page.getByRole("dialog", { name: "New order" }).waitFor();
  expect([...page.failures, ...page.blocked]).toEqual([]);
});

test.each([
  ["--port 70000", 2, "from 0 to 65535"],
  ["--out site --port 1", 2, "cannot be used with"],
  ["--page a.scss", 2, "--page takes an HTML file"],
  ["--page gone.html", 1, "gone.html: it does not exist"],
  ["--preset flatley", 2, "Did you mean `flatly`?"],
  ["--out .", 2, "index.html is not a showcase"],
  ["gone.scss", 1, "gone.scss"],
])("preview %s stops with a reason", async (args, code, reason) => {
  const result = await run(project({ ...WITH_PARTIAL, "index.html": "Mine" }), `preview ${args}`);
  expect(result).toEqual({ code, stdout: "", stderr: expect.stringContaining(reason) });
});
