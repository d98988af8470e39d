// Finds the project's own Sass, which the `sass` option names.
import * as path from "node:path";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { findPackage } from "../../support/files.js";
import type { SassPackage } from "../engine/types.js";
import type { Inputs } from "./inputs.js";

/** The faster one first. */
const NAMES = ["sass-embedded", "sass"];
/** The first version with the API that is used here. */
const OLDEST = [1, 45] as const;

/** The Sass package in `dir`, or the one that is installed for it. Its manifest is observed, so an update is a miss. */
export function sassPackage(dir: string | undefined, inputs: Inputs): SassPackage | undefined {
  if (dir === undefined) return undefined;
  const read = (home: string | undefined): SassPackage[] => {
    const file = path.join(home ?? "", "package.json");
    if (home === undefined || !inputs.exists(file)) return [];
    const { name = "", version = "" } = manifestOf(inputs.readText(file));
    return NAMES.includes(name) ? [{ dir: home, name, version, major: parseInt(version) }] : [];
  };
  // A misspelt `node_modules/sas` must not lead to whatever is installed above it.
  const isProject =
    inputs.exists(path.join(dir, "package.json")) && !path.dirname(dir).endsWith("node_modules");
  const [found] = [
    ...read(dir),
    ...(isProject ? NAMES.flatMap((name) => read(findPackage(name, dir, inputs.exists))) : []),
  ];
  if (!found) {
    throw new BootlaceError(
      `There is no Sass in ${displayPath(dir)}. Name the folder of a \`sass\` or \`sass-embedded\` package, such as node_modules/sass, or of a project that has one installed.`,
      { code: "usage" },
    );
  }
  const minor = Number(found.version.split(".")[1]);
  if (found.major === 2 || (found.major === OLDEST[0] && minor >= OLDEST[1])) return found;
  throw new BootlaceError(
    `${displayPath(found.dir)} is ${found.name} ${found.version}, but the \`sass\` option takes version ${OLDEST.join(".")} to 2. Install one of those, or leave the option out.`,
    { code: "usage" },
  );
}

function manifestOf(text: string): { name?: string; version?: string } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
