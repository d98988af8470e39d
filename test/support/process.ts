import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { project, REPO } from "./project.js";

export const BIN = join(REPO, "bin/bootlace.cjs");

/** Starts a program in `cwd`. `done` gives its exit code and output, and rejects only if it cannot start. */
export function launch(command, args, { cwd, env = {}, timeout = 110_000, detached = false } = {}) {
  // A user's shell has none of the variables that npm and the test runner set for this repository.
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_(local_)?prefix)|VITEST|NODE_ENV$|NODE_PATH$)/.test(name),
  );
  const child = spawn(command, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout,
    detached,
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const done = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => resolve({ code: code ?? signal, ...output }));
  });
  return { child, done };
}

/** Runs a program and returns its stdout, or throws with all that it printed. */
export async function succeed(command, args, options) {
  const { code, stdout, stderr } = await launch(command, args, options).done;
  if (code === 0) return stdout;
  throw new Error(
    `${[command, ...args].join(" ")}\nended with ${code}:\n${stdout.slice(-3000)}\n${stderr.slice(-3000)}`,
  );
}

/** A project in which the built `bootlace` and all of this repository's packages are installed. */
export function installedProject(files = {}) {
  const dir = project({ "package.json": '{ "private": true, "type": "module" }\n', ...files });
  const packages = readdirSync(join(REPO, "node_modules")).filter((name) => !name.startsWith("."));
  for (const name of ["bootlace", ...packages]) dir.link(name);
  mkdirSync(dir.path("node_modules/.bin"));
  symlinkSync(BIN, dir.path("node_modules/.bin/bootlace"));
  const path = [dir.path("node_modules/.bin"), join(REPO, "node_modules/.bin"), process.env.PATH];
  return { ...dir, env: { PATH: path.join(delimiter), npm_config_offline: "true" } };
}
