import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import { project, REPO } from "../support/project.js";

const stock = readFileSync(join(REPO, "node_modules/bootstrap/dist/css/bootstrap.css"), "utf8");
const withText = (kbd, mark) =>
  `${stock} kbd { color: ${kbd}; background: #fff } mark { color: ${mark}; background: #fff }`;

test("a baseline accepts what failed, refuses what is new or worse, and names what passes", async () => {
  const dir = project({ "a.css": withText("#999", "#000") });
  const audit = (more = "") => run(dir, `audit a.css --baseline known.json ${more}`);
  expect(await audit()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Write one with --update-baseline."),
  });
  expect(await audit("--update-baseline")).toMatchObject({ code: 0, stderr: "Wrote known.json.\n" });
  const written = dir.read("known.json");
  expect(written).toMatch(
    /^\{\n {2}"format": 1,\n[^]*\n {6}"kbd \(dark\)": 2.85,\n {6}"kbd \(light\)": 2.85,\n/,
  );
  const entries = Object.keys(JSON.parse(written).themes.a);
  expect(entries).toEqual(entries.toSorted());
  expect(await audit()).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("a: no pair is new or worse"),
  });

  dir.write("a.css", withText("#aaa", "#999"));
  const failed = await audit();
  expect([failed.code, failed.stdout.match(/^fail: .*/gm)]).toEqual([
    1,
    ["fail: kbd (light and dark)", "fail: mark (light and dark)"],
  ]);
  expect(failed.stdout).toContain("is 2.32:1, below 4.5:1. The baseline has 2.85:1.");

  dir.write("a.css", withText("#888", "#000"));
  expect((await audit()).code).toBe(0);
  dir.write("a.css", withText("#000", "#000"));
  expect(await audit()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^mended: .*kbd \(light\), kbd \(dark\)\./m),
  });
  expect(dir.read("known.json")).toBe(written);
});

test("an update keeps the themes and the mode that it did not measure, and drops a name's hash", async () => {
  const themes = { a: { "kbd (dark)": 2, "kbd (light)": 2 }, b: { "kbd (light)": 3 } };
  const dir = project({ "a-1b2c3d4e.css": stock, "known.json": JSON.stringify({ format: 1, themes }) });
  await run(dir, "audit a-1b2c3d4e.css --baseline known.json --update-baseline --mode light");
  const { a, b } = JSON.parse(dir.read("known.json")).themes;
  expect([a["kbd (dark)"], a["kbd (light)"], b]).toEqual([2, undefined, themes.b]);
});

test.each([
  ['{ "name": "site" }', "This is no baseline"],
  ['{ "format": 2, "themes": {} }', "Update Bootlace."],
  ['{ "format": 1, "themes": { "a": {\n"kbd (light)": "low" } } }', "known.json:2"],
  ["<<<<<<< HEAD", "not valid JSON"],
])("%s is refused, and not replaced", async (text, message) => {
  const dir = project({ "a.css": stock, "known.json": text });
  expect(await run(dir, "audit a.css --baseline known.json --update-baseline")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
  expect(dir.read("known.json")).toBe(text);
});

test.each(["a.css", "--preset bootstrap"])(
  "--content measures only the components in use, in %s",
  async (input) => {
    const dir = project({
      "a.css": stock,
      "a.html": '<button class="btn btn-warning">',
      "b.js": "`alert alert-${kind}`",
    });
    const { stdout } = await run(
      dir,
      `audit ${input} --content a.html --content b.js --safelist toast,toast-body --ignore kbd --no-suggest --json`,
    );
    const ids = new Set(JSON.parse(stdout).themes[0].pairs.map(({ id }) => id));
    expect([...ids]).toEqual(
      expect.arrayContaining(["body", "link", "btn-warning:hover", "alert-danger", "toast"]),
    );
    expect(
      [...ids].filter((id) => /primary|card|table|code|mark/.test(id) && !id.startsWith("alert")),
    ).toEqual([]);
  },
);
