import { readdirSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { createProgram } from "../../src/cli/run.js";
import { planFinish } from "../../src/finish/plan.js";
import { Theme } from "../../src/index.js";
import { FINISH_OPTIONS, OPTIONS, OUTPUT_OPTIONS } from "../../src/support/option-table.js";
import { run } from "./cli.js";
import { project } from "./project.js";
import { failure } from "./themes.js";

/** What to give a flag that has no choices, where `sample` will not do. */
const SAMPLES = {
  preset: "flatly",
  set: "a=1",
  colors: "moss=red",
  layers: "a.scss",
  alias: "@=src",
  darkSelector: "body.dark",
  timeout: "77",
  tokens: "a.json",
  sassModule: "_a.scss",
};

const rows = Object.entries(OPTIONS);
const argumentsOf = (key, flags) => [
  /--[\w-]+/.exec(flags)[0],
  ...(flags.includes("<") ? [SAMPLES[key] ?? OPTIONS[key].rule[2]?.at(-1) ?? "sample"] : []),
];
const accepted = (await createProgram({})).commands.flatMap((command) =>
  rows.flatMap(([key, { flags = {} }]) =>
    command.options
      .filter((option) => option.flags in flags && !["init", "check"].includes(command.name()))
      // Its templates prune nothing.
      .filter(() => `${command.name()} ${key}` !== "diff content")
      .map((option) => [command.name(), argumentsOf(key, option.flags), key]),
  ),
);
afterEach(() => vi.restoreAllMocks());

/** What the command asks of the library. The first call ends it, so nothing is compiled. */
async function request(dir, command, args) {
  let asked;
  for (const method of ["compile", "describeVariables"]) {
    vi.spyOn(Theme.prototype, method).mockImplementation(async function (options) {
      asked ??= JSON.stringify([this.preset, this.options, this.pieces(), options]);
      throw new Error("Enough.");
    });
  }
  const { stderr } = await run(dir, [
    command,
    ...(command === "preview" ? ["--out", "site"] : []),
    ...(command === "diff" ? ["a.scss", "a.scss"] : []),
    "--no-config",
    ...args,
  ]);
  expect(asked, stderr).toBeDefined();
  return asked;
}

// A token map needs an input of tokens, which test/brand/token-files.test.ts gives it.
test.each(accepted.filter(([, , key]) => !(key in OUTPUT_OPTIONS) && key !== "tokenMap"))(
  "%s %j reaches the library",
  async (command, args) => {
    const dir = project({ "a.scss": "a { top: 0 }" });
    expect(await request(dir, command, args)).not.toBe(await request(dir, command, []));
  },
);

test.each(accepted.filter(([, , key]) => key in OUTPUT_OPTIONS))(
  "%s %j changes what is written",
  async (command, args) => {
    const written = async (more) => {
      const dir = project();
      await run(dir, "build -o out --hash --rtl --include root");
      expect(
        await run(dir, [command, "-o", "out", ...(args[0] === "--clean" ? ["--hash"] : []), ...more]),
      ).toMatchObject({ code: 0 });
      return readdirSync(dir.root, { recursive: true }).sort();
    };
    expect(await written(args)).not.toEqual(await written([]));
  },
);

test("vars --timeout ends an endless compile", async () => {
  const dir = project({ "a.scss": "/*-- scss:functions --*/\n@while true {}" });
  expect(await run(dir, "vars a.scss --timeout 200")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("within 0.2 s"),
  });
});

test.each(Object.entries(FINISH_OPTIONS))("%s is in the cache key, or rules one out", (key, row) => {
  const keyOf = (options) => planFinish(options, { root: "/", exists: () => false }).key;
  const value = [true, false, ...(row.rule[2] ?? []), SAMPLES[key], "sample", ["sample"], [{}]].find(
    (each) => each !== row.default && each !== undefined && row.rule[0](each),
  );
  expect(keyOf({ [key]: value })).not.toBe(keyOf({}));
});

test.each([
  [
    { minifier: "csnano" },
    'must be "lightningcss" or "cssnano", but it is "csnano". Did you mean `cssnano`?',
  ],
  [{ rtl: "yes" }, 'must be true or false, but it is "yes".'],
  [{ content: [] }, "must be one or more globs"],
  [{ postcss: ["autoprefixer"] }, "must be an array of PostCSS plugins"],
  [{ timeout: 2 ** 31 }, "must be a number of milliseconds"],
])("the library and a config refuse %o in the same words", async (options, words) => {
  expect(await failure(new Theme().compile(options))).toMatchObject({
    code: "usage",
    reason: expect.stringContaining(words),
  });
  const dir = project({ "bootlace.config.json": JSON.stringify(options) });
  expect((await run(dir, "build")).stderr).toContain(words);
});
