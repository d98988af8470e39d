// Builds a project's themes as they were at a git revision.
import * as fs from "node:fs";
import * as path from "node:path";
import type { CompileOptions } from "../compile/types.js";
import { findConfig } from "../project/find.js";
import { type Job, type JobRequest, planJobs } from "../project/jobs.js";
import { BootlaceError } from "../support/errors.js";
import { glob, isGlob } from "../support/glob.js";
import { type Row, withPaths } from "../support/option-rows.js";
import { OPTIONS } from "../support/option-table.js";
import { packageNotes } from "./packages.js";
import { borrowed, type Revision } from "./revision.js";
import { jobSide } from "./sides.js";
import type { Side } from "./types.js";

/** By name. It changes the working folder while it runs, since a config that is a script may read that. */
export async function sidesAt(
  revision: Revision,
  request: JobRequest,
  isBare: boolean,
  options: CompileOptions,
  guard: <T>(work: () => Promise<T>) => Promise<T>,
): Promise<Map<string, Side>> {
  const today = process.cwd();
  const cwd = revision.inCopy(today);
  fs.mkdirSync(cwd, { recursive: true });
  const lent = lendConfig(revision, request, today);
  process.chdir(cwd);
  try {
    return await guard(async () => {
      const sides = new Map<string, Side>();
      for (const job of await jobsIn(revision, request, today)) {
        const side = await jobSide(job, isBare, options);
        sides.set(job.name, { ...side, notes: notesOn(revision, job, [...(side.files ?? []), ...lent]) });
      }
      return sides;
    });
  } finally {
    process.chdir(today);
  }
}

/** The change that adds a config is compared too: today's stands in, and is returned. */
function lendConfig(revision: Revision, { config, inputs = [] }: JobRequest, today: string): string[] {
  const file =
    config === undefined
      ? inputs.length === 0 && !findConfig(revision.inCopy(today)) && findConfig(today)
      : config && path.resolve(config);
  if (!file || fs.existsSync(revision.inCopy(file))) return [];
  fs.cpSync(file, revision.inCopy(file), { dereference: true });
  return [file];
}

async function jobsIn(revision: Revision, request: JobRequest, today: string): Promise<Job[]> {
  const cwd = process.cwd();
  const moved = (file: string): string => revision.inCopy(path.resolve(today, file));
  const movedInput = (input: string): string =>
    input.startsWith("!") ? `!${movedInput(input.slice(1))}` : path.isAbsolute(input) ? moved(input) : input;
  const options = Object.entries(request.options ?? {}).map(([key, value]) => {
    const row = (OPTIONS as Record<string, Row>)[key] as Row;
    return [key, withPaths(value, key === "layers" ? { ...row, path: true } : row, moved)];
  });
  const given = request.inputs ?? [];
  const config = typeof request.config === "string" ? moved(request.config) : request.config;
  // A theme that came later has no old side.
  const inputs = given
    .map(movedInput)
    .filter(
      (input) =>
        input.startsWith("!") || (isGlob(input, cwd) ? glob([input], cwd).length > 0 : fs.existsSync(input)),
    );
  if (given.length > 0 && inputs.every((input) => input.startsWith("!"))) return [];
  const jobs = await planJobs({ ...request, inputs, config, only: [], options: Object.fromEntries(options) });
  return jobs.filter(({ name }) => !request.only?.length || request.only.includes(name));
}

function notesOn(revision: Revision, job: Job, files: readonly string[]): string[] {
  const today = borrowed(revision, files).map((file) => path.relative(revision.top, file));
  if (job.input && borrowed(revision, [job.input]).length > 0)
    throw new BootlaceError(
      `git does not track ${path.relative(".", job.input)}. Compare the theme's source, or two files.`,
    );
  const names = today.slice(0, 5).join(", ") + (today.length > 5 ? " and others" : "");
  return [
    ...packageNotes(revision, job.input ? path.dirname(job.input) : job.root, files),
    ...(today.length > 0
      ? [`Both sides read today's ${names}, so a change there is not in this report.`]
      : []),
  ];
}
