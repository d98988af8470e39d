import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import glob from "fast-glob";
import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";

function repository(files) {
  const dir = project(files);
  const git = (...args) =>
    execFileSync(
      "git",
      ["-c", "user.name=A", "-c", "user.email=a@a.test", "-c", "protocol.file.allow=always", ...args],
      { cwd: dir.root, stdio: "pipe" },
    );
  git("init", "-b", "main");
  git("add", ".");
  git("commit", "-m", "First");
  return { ...dir, git };
}

async function reports(dir, args = "", folder = ".") {
  const { stdout, stderr } = await run({ root: dir.path(folder) }, `diff --base main --format json ${args}`);
  expect(stderr).toBe("");
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const values = ({ declarations }) => declarations.map(({ from, to }) => `${from} to ${to}`);

test("a config's themes are compared from a subfolder, and nothing on disk changes", async () => {
  const config = (themes) =>
    `export default { passthrough: true, loadPaths: [process.cwd() + "/parts"], themes: ${JSON.stringify(themes)} };`;
  const dir = repository({
    "web/bootlace.config.mjs": config({ a: "a.scss", b: "b.scss", gone: "b.scss" }),
    "web/a.scss": '@use "kit"; @use "size"; a { top: size.$top + kit.$more }',
    "web/b.scss": "b { top: 0 }",
    "web/parts/_size.scss": "$top: 1px;",
  });
  dir.write("node_modules/kit/_index.scss", "$more: 10px;");
  dir.write("web/parts/_size.scss", "$top: 2px;");
  dir.git("add", "web");
  dir.write("web/parts/_size.scss", "$top: 3px;");
  dir.write("web/bootlace.config.mjs", config({ a: "a.scss", b: "b.scss", fresh: "b.scss" }));
  const state = () =>
    glob
      .sync("**", { cwd: dir.root, dot: true })
      .map((file) => [file, statSync(dir.path(file)).mtimeMs, readFileSync(dir.path(file), "latin1")]);
  const before = state();

  expect((await reports(dir, "", "web")).map((report) => [report.name, ...values(report)])).toEqual([
    ["a", "11px to 13px"],
    ["b"],
    ["fresh", "null to 0"],
    ["gone", "0 to null"],
  ]);
  expect(await reports(dir, "--theme a", "web")).toHaveLength(1);
  expect(state()).toEqual(before);
});

test("absolute paths, workspaces, submodules and images are those of the revision", async () => {
  const inner = repository({ "_b.scss": "b { top: 1px }" });
  const dir = repository({
    ".gitignore": "node_modules",
    "a.scss": '@use "@acme/kit"; @use "sub/b"; @use "c"; p { background: url(p.png) }',
    "p.png": "one",
    "packages/kit/_index.scss": "a { top: 1px }",
    "parts/_c.scss": "i { top: 1px }",
  });
  dir.git("submodule", "add", inner.root, "sub");
  dir.git("commit", "-m", "Second");
  mkdirSync(dir.path("node_modules/@acme"), { recursive: true });
  symlinkSync(dir.path("packages/kit"), dir.path("node_modules/@acme/kit"), "junction");
  for (const file of ["packages/kit/_index.scss", "sub/_b.scss", "parts/_c.scss"])
    dir.write(file, dir.read(file).replace("1px", "2px"));
  dir.write("p.png", "two");
  const [report] = await reports(dir, `${dir.path("a.scss")} --passthrough -I ${dir.path("parts")}`);
  expect(report.declarations.map(({ selector }) => selector)).toEqual(["a", "b", "i", "p"]);
});

test.each([
  ["package-lock.json", JSON.stringify({ packages: { "node_modules/kit": { version: "1.2.0" } } }), "1.2.0"],
  ["package-lock.json", JSON.stringify({ dependencies: { kit: { version: "1.2.0" } } }), "1.2.0"],
  [
    "yarn.lock",
    'kit@^1.0.0, kit@^1.1.0:\r\n  version "1.2.0"\r\n\r\nkit@^2.0.0:\r\n  version "2.0.0"\r\n',
    "1.2.0",
  ],
  ["yarn.lock", '"kit@npm:^1.0.0":\n  version: 1.2.0\n', "1.2.0"],
  ["pnpm-lock.yaml", "packages:\n\n  /kit/1.2.0_peer@1.0.0:\n    dev: false\n", "1.2.0"],
  [
    "pnpm-lock.yaml",
    "packages:\n\n  kit@1.2.0:\n    resolution: {}\n  kit-more@2.0.0:\n    resolution: {}\n",
    "1.2.0",
  ],
  ["no-lock", "", "^1.0.0"],
])("a package that had another version is named, from %s", async (lock, text, version) => {
  const dir = repository({
    "a.scss": '@use "kit";',
    "package.json": '{ "dependencies": { "kit": "^1.0.0" } }',
    [lock]: text,
  });
  dir.write("node_modules/kit/_index.scss", "a { top: 0 }");
  const notes = async (installed) => {
    dir.write("node_modules/kit/package.json", JSON.stringify({ version: installed }));
    return (await reports(dir, "a.scss --passthrough"))[0].notes;
  };
  expect(await notes("2.0.0")).toEqual([
    expect.stringContaining(`kit was ${version} at main, but both sides are built with the installed 2.0.0.`),
  ]);
  expect(await notes("1.2.0")).toEqual([]);
});

test("a file that git ignores is never compared with itself in silence", async () => {
  const dir = repository({
    ".gitignore": "made",
    "a.scss": '@use "made/b";',
    "made/_b.scss": "b { top: 0 }",
    "made/a.css": "a { top: 0 }",
  });
  expect((await reports(dir, "a.scss --passthrough"))[0].notes).toEqual([
    expect.stringMatching(/^Both sides read today's made._b.scss/),
  ]);
  expect((await run(dir, "diff made/a.css --base main")).stderr).toContain("git does not track");
});

test("an unknown revision, a folder outside git and an old side that fails are errors of the old side", async () => {
  const dir = repository({ "a.scss": "a {\n  top: $nope }" });
  dir.write("a.scss", "a { top: 0 }");
  expect(await run(dir, "diff a.scss --base nope")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("old side (nope): git knows no revision `nope`."),
  });
  expect(await run(dir, "diff a.scss --base main")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/old side \(main\): [^]*\n {2}a.scss:2:8/),
  });
  expect((await run(project({ "a.scss": "" }), "diff a.scss --base main")).stderr).toMatch(
    /old side \(main\): git says: not a git repository/,
  );
});

test("a config that the revision lacks stands in for it", async () => {
  const dir = repository({ "a.scss": "a { top: 0 }" });
  dir.write("a.scss", "a { top: 1px }");
  dir.write("bootlace.config.json", '{ "input": "a.scss", "passthrough": true }');
  const [report] = await reports(dir);
  expect([values(report), report.notes[0]]).toEqual([
    ["0 to 1px"],
    expect.stringContaining("today's bootlace.config.json"),
  ]);
});
