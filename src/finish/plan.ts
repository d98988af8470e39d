import * as fs from "node:fs";
import { findPackage, packageVersion } from "../support/files.js";
import { settle, type Row } from "../support/option-rows.js";
import { FINISH_OPTIONS, type FinishOptions } from "../support/option-table.js";
import { ownPackage } from "../support/own-files.js";
import { chooseBrowsers } from "./browser-config.js";
import type { FinishPlan, ProjectFiles } from "./types.js";
import { SIX_QUERIES } from "../bootstrap/six/marks.js";

export type { FinishPlan } from "./types.js";

const BROWSER_TOOLS = ["browserslist", "caniuse-lite"];
const READS_OTHER_FILES = /\b(?:extends|stats|config|current node)\b/i;
const READS_THE_DATE = /\b(?:years?|baseline|maintained)\b/i;

/** Fills in the defaults and notes what decides the browsers. It runs on every cache hit. */
export function planFinish(options: FinishOptions, files: ProjectFiles): FinishPlan {
  const { targets, content, ...settled } = settle(options, FINISH_OPTIONS, files.root);
  const browsers = chooseBrowsers(targets, files);
  const plan = {
    ...settled,
    content: content === undefined ? undefined : [content].flat().map((glob) => glob.trim()),
    browsers,
    browsersId: browsers ? idOf(browsers.queries.join()) : "",
  };
  return { ...plan, key: cacheKey(plan) };
}

/** The plan with Bootstrap 6's own browsers, where the project names none. */
export function forSix(plan: FinishPlan): FinishPlan {
  return plan.browsers
    ? plan
    : { ...plan, browsers: { queries: SIX_QUERIES }, browsersId: idOf(SIX_QUERIES.join()) };
}

function idOf(queries: string): string | undefined {
  if (READS_OTHER_FILES.test(queries)) return undefined;
  const today = READS_THE_DATE.test(queries) ? new Date().toISOString().slice(0, 10) : "";
  return JSON.stringify([queries, today, ...BROWSER_TOOLS.map(version)]);
}

function cacheKey({ browsers, browsersId, ...options }: Omit<FinishPlan, "key">): string | undefined {
  const rows: Record<string, Row> = FINISH_OPTIONS;
  const uncached = Object.entries(options).some(
    ([key, value]) => rows[key]?.uncached && [value ?? []].flat().length > 0,
  );
  if (uncached || browsersId === undefined) return undefined;
  // Autoprefixer is pinned, so Bootlace's own version stands for it. These are not.
  const tools = [
    ...(options.rtl ? ["rtlcss"] : []),
    ...(options.minifier === "cssnano" ? BROWSER_TOOLS : []),
  ];
  const grid = process.env.AUTOPREFIXER_GRID ?? false;
  return JSON.stringify([options, browsersId, grid, tools.map(version)]);
}

const versions = new Map<string, string>();

function version(name: string): string {
  let found = versions.get(name);
  if (found === undefined) {
    const dir =
      name === "caniuse-lite" ? findPackage(name, fs.realpathSync(ownPackage("browserslist"))) : undefined;
    found = `${name}@${packageVersion(dir ?? ownPackage(name))}`;
    versions.set(name, found);
  }
  return found;
}
