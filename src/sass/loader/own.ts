// The Sass that is installed with Bootlace. The tools' version stands for it in cache keys.
import * as path from "node:path";
import { readText } from "../../support/files.js";
import { ownFile, ownPackage } from "../../support/own-files.js";
import type { Source } from "../syntax/document.js";

let bootstrap: string | undefined;
let helpers: string | undefined;
const sources = new Map<string, Source>();

/** The `scss` folder of the Bootstrap that Bootlace depends on. */
export function ownBootstrapDir(): string {
  return (bootstrap ??= path.join(ownPackage("bootstrap"), "scss"));
}

/** Whether it is one of Bootlace's files of functions and mixins. They assign no variable of anyone else's. */
export function isHelperFile(file: string): boolean {
  return file.startsWith((helpers ??= ownFile("scss") + path.sep));
}

export function isOwnFile(file: string): boolean {
  return isHelperFile(file) || file.startsWith(ownBootstrapDir() + path.sep);
}

/** One object for each file, so that what is worked out about it lasts from build to build. */
export function ownSource(file: string, read: (file: string) => string = readText): Source {
  let source = sources.get(file);
  if (source === undefined) sources.set(file, (source = { file, text: read(file), author: "framework" }));
  return source;
}
