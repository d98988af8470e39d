import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { computed, openPage } from "../support/browser.js";
import { installedProject, succeed } from "../support/process.js";
import { REPO } from "../support/project.js";

test("Tom Select takes its page's colours, from one stylesheet", async () => {
  const dir = installedProject();
  cpSync(join(REPO, "examples/themed-widget"), dir.root, { recursive: true });
  await succeed(process.execPath, ["build.js"], { cwd: dir.root });

  const page = await openPage();
  for (const [name, color, stylesheets] of [
    ["used", "rgb(122, 31, 92)", ["bootlace-layout", "bootstrap-css", "tom-select-css"]],
    ["added", "rgb(122, 31, 92)", ["bootlace-layout", "bootstrap-css"]],
    ["alone", "rgb(13, 110, 253)", ["tom-select-css"]],
  ]) {
    await page.goto(pathToFileURL(dir.path(`site/${name}.html`)).href);
    await page.click(".ts-control");
    await page.click(".ts-dropdown >> text=Fig");
    await page.click(".item >> text=Fig");
    expect(await computed(page, ".item.active", "background-color")).toBe(color);
    expect(await page.$$eval("link", (all) => all.map(({ href }) => /lib\/(\D+)-\d/.exec(href)[1]))).toEqual(
      stylesheets,
    );
  }

  await page.goto(pathToFileURL(dir.path("site/used.html")).href);
  await page.$eval("html", (root) => (root.dataset.bsTheme = "dark"));
  expect(await computed(page, ".ts-dropdown", "color")).toBe("rgb(222, 226, 230)");
  expect(page.failures).toEqual([]);
});
