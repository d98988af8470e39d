import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import { layers, project } from "../support/project.js";

const dir = project({
  "acme.scss": layers({ defaults: "$primary: #7a1f5c;" }),
  "bootlace.config.json": '{ "preset": "flatly", "input": "acme.scss" }',
});
const json = async (args) => JSON.parse((await run(dir, `vars ${args} --json`)).stdout);

test("each variable has its value and who set it", async () => {
  const { stdout } = await run(dir, "vars");
  expect(stdout).toMatch(/^\$primary +#7a1f5c +user +acme\.scss:2$/m);
  expect(stdout).toMatch(/^\$warning +#f39c12 +preset +flatly\/\S+\.scss:\d+$/m);
  expect(stdout).toMatch(/^\$spacer +1rem +bootstrap +scss\/_variables\.scss:\d+$/m);
  expect(stdout).not.toContain("\x1b");
});

test("a query matches parts of names in any case style", async () => {
  const rows = await json("inputBg");
  expect(rows.map(({ name }) => name)).toContain("form-check-input-bg");
  expect(rows.find(({ name }) => name === "input-bg")).toMatchObject({
    value: "var(--bs-body-bg)",
    resolved: "#fff",
  });
  expect(await run(dir, "vars primray")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("`primary`?"),
  });
});

test("--changed lists what the user set and what follows from it", async () => {
  const names = (await json("acme.scss --changed")).map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["primary", "link-color", "primary-bg-subtle"]));
  expect(names).not.toContain("danger");
});

test("a terminal gets swatches", async () => {
  const { stdout } = await run(dir, "vars primary", { color: true });
  expect(stdout).toContain("\x1b[48;2;122;31;92m  \x1b[0m #7a1f5c");
});
