// Whose a declaration is: the user's, the framework's, or that of another installed package.
import type { VariableInfo } from "../compile/types.js";
import type { Program } from "../program/program.js";
import { isHelperFile } from "../sass/loader/own.js";
import type { Source } from "../sass/syntax/document.js";
import { installedPackage } from "../support/files.js";

export interface VariableSetter extends Pick<VariableInfo, "setBy" | "package"> {
  /** Whether that package is another than the framework. */
  readonly isForeign?: boolean;
}

/** The name under which the package of this file is installed. */
const packageOf = (file: string): string | undefined => installedPackage(file)?.name;

/** Returns a function that corrects `role`, which tells only where among the theme's parts a file runs. */
export function settersIn({
  recipe,
  entry,
  loader,
}: Program): (source: Source, role: VariableSetter["setBy"]) => VariableSetter {
  // A published theme that the user names as an input is theirs.
  const inputs = new Set(recipe.pieces.map(({ file }) => packageOf(file)));
  const framework = packageOf(entry.found?.file ?? "");
  return ({ file }, role) => {
    const name = packageOf(file);
    if (name === undefined || role === "preset" || isHelperFile(file)) return { setBy: role };
    if (role === "user" && inputs.has(name)) return { setBy: role };
    const isFramework = name === framework || loader.resolver.bootstrapOf(file) !== undefined;
    return { setBy: "bootstrap", package: name, isForeign: !isFramework };
  };
}
