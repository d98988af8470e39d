// A git revision as a folder to build in. The repository is only read: the checkout has an index of its own.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { BootlaceError, usageError } from "../support/errors.js";
import { ancestors, isInside, realPath } from "../support/files.js";

export interface Revision {
  readonly ref: string;
  /** The top of the working tree. */
  readonly top: string;
  /** The top of the copy. */
  readonly dir: string;
  /** Where a path of the working tree is in the copy. Any other stays as it is. */
  inCopy(file: string): string;
  remove(): void;
}

function git(cwd: string, args: string[], env?: Record<string, string>): string {
  // Without these, git would write a shared index, leave files out, or start a daemon.
  const settings = ["core.splitIndex", "core.sparseCheckout", "core.fsmonitor"].flatMap((name) => [
    "-c",
    `${name}=false`,
  ]);
  const { status, stdout, stderr, error } = spawnSync("git", [...settings, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
    // A hook is run with the first two, which would send a submodule's commands to the outer repository.
    env: { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_LFS_SKIP_SMUDGE: "1", ...env },
  });
  if (status === 0) return stdout;
  const reason = error
    ? `git does not start (${error.message}). Install it.`
    : stderr.trim().replace(/^fatal: /, "git says: ");
  throw new BootlaceError(reason, { code: "io" });
}

const listed = (cwd: string, ...args: string[]): string[] => git(cwd, args).split("\0").filter(Boolean);

export function checkOut(ref: string, cwd: string): Revision {
  const top = realPath(git(cwd, ["rev-parse", "--show-toplevel"]).trimEnd());
  const commit = commitOf(ref, top);
  const scratch = realPath(fs.mkdtempSync(path.join(tmpdir(), "bootlace-base-")));
  // The copy lies as deep as the original, so that the packages above that can be above it too.
  const mirror = (file: string): string =>
    path.join(scratch, "tree", file.slice(path.parse(file).root.length));
  const revision: Revision = {
    ref,
    top,
    dir: mirror(top),
    inCopy: (file) => [file, realPath(file)].filter((each) => isInside(top, each)).map(mirror)[0] ?? file,
    remove: () => fs.rmSync(scratch, { recursive: true, force: true }),
  };
  try {
    copy(top, commit, revision, path.join(scratch, "index"));
    for (const above of ancestors(top).slice(1))
      lend(path.join(above, "node_modules"), path.join(mirror(above), "node_modules"), revision);
    return revision;
  } catch (error) {
    revision.remove();
    throw error;
  }
}

function commitOf(ref: string, cwd: string): string {
  try {
    return git(cwd, ["rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`]).trim();
  } catch {
    throw usageError(
      `git knows no revision \`${ref}\`. Check the name. A shallow clone, as in CI, has to fetch it first.`,
    );
  }
}

function copy(repository: string, commit: string, revision: Revision, index: string): void {
  const dir = revision.inCopy(repository);
  fs.mkdirSync(dir, { recursive: true });
  git(repository, ["read-tree", commit], { GIT_INDEX_FILE: index });
  git(repository, ["checkout-index", "--all", `--prefix=${dir.replaceAll(path.sep, "/")}/`], {
    GIT_INDEX_FILE: index,
  });
  fs.rmSync(index);
  for (const line of listed(repository, "ls-tree", "-r", "-d", "-z", commit)) {
    const [, itsCommit, name = ""] = /^160000 commit (\w+)\t(.*)/s.exec(line) ?? [];
    const submodule = path.join(repository, name);
    if (itsCommit && fs.existsSync(path.join(submodule, ".git"))) copy(submodule, itsCommit, revision, index);
  }
  // No revision has what is installed or generated, so today's stands in.
  const untracked = [
    "ls-files",
    "-z",
    "--others",
    "--ignored",
    "--directory",
    "--exclude-standard",
    "--exclude=node_modules",
  ];
  const names = listed(repository, ...untracked);
  // Git also lists a folder in which everything is ignored, before what it holds.
  for (const name of names.filter((each, at) => !(each.endsWith("/") && names[at + 1]?.startsWith(each))))
    lend(path.resolve(repository, name), path.resolve(dir, name), revision);
}

/** Links `source` into the copy. A workspace's package is a link into the working tree, and gets that revision's. */
function lend(source: string, target: string, revision: Revision): void {
  const stats = fs.statSync(source, { throwIfNoEntry: false });
  if (!stats || fs.lstatSync(target, { throwIfNoEntry: false })) return;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  if (stats.isDirectory() && /[\\/]node_modules(?:[\\/]@[^\\/]+)?$/.test(source)) {
    for (const name of fs.readdirSync(source))
      lend(path.join(source, name), path.join(target, name), revision);
    return;
  }
  const real = realPath(source);
  const isWorkspace = real !== source && !real.split(path.sep).includes("node_modules");
  // Windows lets anyone link a folder, but not a file.
  if (!stats.isDirectory() && process.platform === "win32") fs.copyFileSync(source, target);
  else fs.symlinkSync(isWorkspace ? revision.inCopy(real) : source, target, "junction");
}

/** Those of `files` that a build in the copy read from the working tree, apart from installed packages. */
export function borrowed({ top }: Revision, files: readonly string[]): string[] {
  return files
    .map(realPath)
    .filter((file) => isInside(top, file) && !file.split(path.sep).includes("node_modules"));
}
