import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { installedProject, launch, succeed } from "../support/process.js";
import { REPO } from "../support/project.js";

function site() {
  const dir = installedProject();
  cpSync(join(REPO, "examples/migrate-site"), dir.root, { recursive: true });
  const script = (name) => [
    "bash",
    ["-c", JSON.parse(dir.read("package.json")).scripts[name]],
    { cwd: dir.root, env: dir.env },
  ];
  return { dir, script };
}

test("the page looks the same after the move", async () => {
  const { dir, script } = site();
  const page = await openPage();
  const looks = [];
  for (const name of ["css:before", "css"]) {
    await succeed(...script(name));
    await page.goto(pathToFileURL(dir.path("public/index.html")).href);
    looks.push(
      await page.$$eval("body, body *", (elements) =>
        elements.map((element) => {
          const { color, backgroundColor, borderRadius, font, padding } = getComputedStyle(element);
          return {
            color,
            backgroundColor,
            borderRadius,
            font,
            padding,
            box: element.getBoundingClientRect().toJSON(),
          };
        }),
      ),
    );
  }
  expect(looks[1]).toEqual(looks[0]);
  expect(looks[1][1]).toMatchObject({ backgroundColor: "rgb(31, 92, 122)", padding: "48px" });
  expect(dir.read("public/css/site.css")).toMatch(/\.masthead\{[^}]*-webkit-user-select:none/);
});

test("its CI passes, and fails on an old script and on faint text", async () => {
  const { dir, script } = site();
  await succeed(...script("ci"));

  const page = dir.read("public/index.html");
  dir.write("public/index.html", page.replace("@5.3.9", "@5.1.3"));
  expect(await launch(...script("ci")).done).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Bootstrap 5.1.3"),
  });

  dir.write("public/index.html", page);
  dir.write("scss/custom.scss", dir.read("scss/custom.scss").replace("#a3245f", "#ffaacc"));
  expect(await launch(...script("ci")).done).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("$code-color"),
  });
});
