// Builds a new config's themes, without writing them, and compares each with plain Sass.
import * as path from "node:path";
import { isSix } from "../../bootstrap/six/marks.js";
import type { CompiledTheme, CompileOptions } from "../../compile/types.js";
import { stepsOf } from "../../css/scan.js";
import { cssReferences, isFileUrl, replaceUrls } from "../../css/urls.js";
import { Deadline } from "../../finish/deadline.js";
import { finish } from "../../finish/index.js";
import { forSix, planFinish } from "../../finish/plan.js";
import { Inputs } from "../../sass/loader/inputs.js";
import { decodeUrl } from "../../sass/loader/resolve.js";
import { BootlaceError, displayPath, type Warning } from "../../support/errors.js";
import { excerpt } from "../../support/excerpt.js";
import { isFile, readBytes, readText } from "../../support/files.js";
import { DEFAULT_TIMEOUT } from "../../support/limits.js";
import { planJobs, type Job } from "../jobs.js";
import { warningsOf } from "../outputs.js";
import { plainSass } from "./plain-sass.js";
import { someOf } from "./project-files.js";
import type { Discovered } from "./study.js";

export interface Proof {
  readonly input: string;
  readonly output: string;
  /** How many there are in both stylesheets. Absent where a preset is meant to change them. */
  declarations?: number;
  assets: number;
  warnings: number;
  /** Why it does not build, or how it differs. */
  error?: BootlaceError;
  /** What the site would lack, though the CSS is that of Sass. */
  notes: Warning[];
}

export async function* prove(
  root: string,
  found: readonly Discovered[],
  signal?: AbortSignal,
): AsyncGenerator<Proof> {
  for (const [index, job] of (await planJobs({ cwd: root })).entries()) {
    const build = found[index] as Discovered;
    const proof: Proof = {
      input: build.input,
      output: job.output as string,
      assets: 0,
      warnings: 0,
      notes: [],
    };
    try {
      await examine(job, build, proof, signal);
    } catch (error) {
      if (!(error instanceof BootlaceError) || error.code === "aborted") throw error;
      proof.error = error;
      proof.notes.push(...adviceFor(error, build));
    }
    yield proof;
  }
}

async function examine(job: Job, build: Discovered, proof: Proof, signal?: AbortSignal): Promise<void> {
  const { theme, options } = await job.load();
  // This has a time limit and plain Sass has none, so it goes first.
  const ours = await theme.compile({ ...options, signal });
  proof.assets = ours.assets.length;
  proof.warnings = warningsOf(job, ours).length;
  proof.notes = lacks(ours, proof);
  if (theme.preset !== "bootstrap") return;
  const six = isSix(ours.bootstrapVersion) ? build.frameworkFile : undefined;
  const plain = async (): Promise<string> =>
    finished(await plainSass(build, job.root), options, job.root, six);
  const theirs = await plain();
  const [actual, expected] = [statementsOf(ours.css), statementsOf(theirs)];
  const difference =
    differenceOf(actual, expected) ?? (build.command && swappedFile(ours, theirs, proof.output));
  if (!difference) return void (proof.declarations = actual.length);
  const reason =
    theirs === (await plain()) ? difference : "Sass gives other CSS in each run, as with `random()`.";
  throw new BootlaceError(reason, { file: build.input });
}

/** Sass's CSS with the prefixes, white space and direction that ours has. */
async function finished(css: string, options: CompileOptions, root: string, six?: string): Promise<string> {
  const inputs = new Inputs(root);
  const { exists, readText, addAsset } = inputs;
  const context = { root, six, mode: "light", exists, readText, addAsset, watch() {}, warn() {} } as const;
  const plan = planFinish({ ...options, sourceMap: false }, inputs);
  return (
    await finish({ css }, six ? forSix(plan) : plan, new Deadline({ timeout: DEFAULT_TIMEOUT }), context)
  ).css;
}

const pathOf = (url: string): string => decodeUrl(url.replace(/[?#].*/s, ""));

/** Each declaration with the rules around it. A copied file has a new name, so only a file's type counts here. */
function statementsOf(css: string): string[] {
  const text = replaceUrls(
    css,
    ({ url }) => ` url(${isFileUrl(url) ? `*${path.extname(pathOf(url))}` : url})`,
  );
  const around: string[] = [];
  return Array.from(stepsOf(text)).flatMap(({ code, stop, depth }) => {
    const plain = code
      .replace(/\s+/g, " ")
      .replace(/ ?url\(/g, " url(")
      .trim();
    around.length = depth;
    if (stop === "{") around.push(plain);
    return stop === "{" || plain === "" ? [] : [...around, plain].join(" { ") + " }".repeat(depth);
  });
}

function differenceOf(actual: readonly string[], expected: readonly string[]): string | undefined {
  const longer = actual.length > expected.length ? actual : expected;
  const at = longer.findIndex((_, index) => actual[index] !== expected[index]);
  if (at === -1) return undefined;
  const shown = (statement = ""): string => `\`${statement.split(" { ").map(excerpt).join(" { ")}\``;
  const surplus = new Map<string, number>();
  for (const each of actual) surplus.set(each, (surplus.get(each) ?? 0) + 1);
  for (const each of expected) surplus.set(each, (surplus.get(each) ?? 0) - 1);
  const only = (side: string, sign: number): string[] => {
    const [first, ...more] = [...surplus].flatMap(([each, count]) => (count * sign > 0 ? each : []));
    return first
      ? [`Only ${side} has ${shown(first)}${more.length > 0 ? ` and ${more.length} more` : ""}.`]
      : [];
  };
  return (
    [...only("Bootlace's CSS", 1), ...only("plain Sass's CSS", -1)].join(" ") ||
    `The order differs: where plain Sass has ${shown(expected[at])}, Bootlace has ${shown(actual[at])}.`
  );
}

/** After a `sass` command, a URL counts from the output. Bootlace may have found another file beside the source. */
function swappedFile({ css, assets }: CompiledTheme, theirs: string, output: string): string | undefined {
  const references = cssReferences(css);
  for (const [index, { url }] of cssReferences(theirs).entries()) {
    const served = path.resolve(path.dirname(output), pathOf(url));
    const copy = assets.find(({ name }) => name === pathOf(references[index]?.url ?? ""));
    if (copy && isFile(served) && !readBytes(served, Infinity).equals(readBytes(copy.source, Infinity)))
      return `\`${excerpt(url)}\` leads to ${displayPath(served)} today, but Bootlace would copy ${displayPath(copy.source)}. Start the URL with \`/\`, or rename one of them.`;
  }
  return undefined;
}

function lacks({ css, assets, files }: CompiledTheme, { input, output }: Proof): Warning[] {
  const isThere = (name: string): boolean =>
    assets.some((asset) => asset.name === name) || isFile(path.resolve(path.dirname(output), name));
  const missing = cssReferences(css).flatMap(({ url }) =>
    isFileUrl(url) && !isThere(pathOf(url)) ? pathOf(url) : [],
  );
  const helpers = css.match(/\b(?:asset|image|font)[-_](?:url|path|data-url)(?=\()/g) ?? [];
  const directives = files.filter(
    (file) => /\.s[ac]ss$/.test(file) && /^\s*(?:\/\/|\/?\*)= *require/m.test(readText(file)),
  );
  return [
    missing.length > 0 &&
      `These URLs lead to no file, from the source or from the output: ${someOf(missing)}.`,
    helpers.length > 0 &&
      `Only Sprockets or Compass fills in ${someOf(helpers.map((name) => `\`${name}()\``))}. Write \`url()\` with the file's path.`,
    directives.length > 0 &&
      `Only Sprockets follows \`= require\`, in ${someOf(directives.map(displayPath))}. Write \`@import\`.`,
  ].flatMap((message) => (message ? { message, file: input } : []));
}

/** What another tool does to the file before Sass reads it. */
function adviceFor({ frame = "" }: BootlaceError, { input }: Discovered): Warning[] {
  if (/@(?:import|use) .*\*/.test(frame))
    return [
      { message: "Sass has no imports by pattern: a plugin does those. Import each file by its name." },
    ];
  if (!/\{[{%]|<%/.test(frame) && !readText(input).startsWith("---")) return [];
  const message =
    "This is a template, which a site generator fills in before Sass reads it. Take out its tags and front matter, and write the values in their place.";
  return [{ message, file: input }];
}
