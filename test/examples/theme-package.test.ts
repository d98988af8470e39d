import { cpSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { computed, openPage } from "../support/browser.js";
import { installedProject, succeed } from "../support/process.js";
import { REPO } from "../support/project.js";

function copy(name) {
  const dir = installedProject();
  cpSync(join(REPO, "examples/theme-package", name), dir.root, { recursive: true });
  return dir;
}

test("a packed theme is another project's theme: as built, mirrored and recoloured", async () => {
  const [harbour, site] = [copy("harbour"), copy("site")];
  await succeed("npm", ["pack"], { cwd: harbour.root, env: harbour.env });
  const installed = site.path("node_modules/harbour-theme");
  mkdirSync(installed);
  await succeed("tar", ["xzf", harbour.path("harbour-theme-1.0.0.tgz"), "--strip-components=1"], {
    cwd: installed,
  });
  rmSync(harbour.path("scss"), { recursive: true });
  await succeed(process.execPath, ["build.js"], { cwd: site.root });

  const page = await openPage();
  const waves = [];
  page.on("requestfinished", (request) => request.url().endsWith(".svg") && waves.push(request.url()));
  for (const [name, color, direction] of [
    ["index", "rgb(11, 93, 122)", "left"],
    ["rtl", "rgb(11, 93, 122)", "right"],
    ["plum", "rgb(122, 31, 92)", "left"],
  ]) {
    waves.length = 0;
    await page.goto(pathToFileURL(site.path(`dist/${name}.html`)).href);
    await page.$eval("h1", (heading) => heading.classList.add("ms-3"));
    expect(await computed(page, "h1", "background-color")).toBe(color);
    expect(await computed(page, "h1", `margin-${direction}`)).toBe("16px");
    expect(await page.evaluate("bootstrap.Modal.VERSION")).toMatch(/^5\.3\./);
    expect(await page.locator("link[href*='bootstrap-css'], link[href*='harbour']").count()).toBe(1);
    await expect.poll(() => waves.length).toBe(1);
  }
  expect(page.failures).toEqual([]);
});
