// The warning of the declarations that keep their compiled colours.
import * as path from "node:path";
import type { Draft } from "../finish/draft.js";
import { mappedTree } from "../finish/places.js";
import type { FinishContext } from "../finish/types.js";
import { isInPackage } from "../sass/loader/resolve.js";
import { declarationsOf } from "./declarations.js";

const MAX_LISTED = 100;
/** Bootstrap's own, which most themes have. Finding no line for them would cost a compile. */
const ICONS = /\{ --[\w-]*(?:form-switch-bg|accordion-btn-(?:active-)?icon) \}/;

/** Lists each with its line, and the user's own first. The warning is at the first of those. */
export async function warnOfMissed(
  keys: readonly string[],
  draft: Draft,
  context: FinishContext,
): Promise<void> {
  if (keys.length === 0) return;
  const tree = keys.every((key) => ICONS.test(key)) ? undefined : await mappedTree(draft, context);
  const declarations = tree && declarationsOf(tree.root);
  const missed = keys
    .map((key) => {
      const declaration = declarations?.get(key);
      const place = declaration && tree?.locate(declaration);
      const file = place?.file === "compiled CSS" ? undefined : place?.file;
      return { key, file, place, isOwn: file !== undefined && !isInPackage(file) };
    })
    .sort((one, other) => Number(other.isOwn) - Number(one.isOwn));
  const lines = missed.slice(0, MAX_LISTED).map(({ key, file, place }) => {
    const name =
      file &&
      path.relative(context.root, path.resolve(context.root, file)).replace(/^.*node_modules[\\/]/, "");
    return `\n  ${key.trimEnd()}${name ? `  ${name}:${place?.line}` : ""}`;
  });
  const count = keys.length === 1 ? "1 declaration" : `${keys.length} declarations`;
  const more = keys.length > MAX_LISTED ? `\n  and ${keys.length - MAX_LISTED} more` : "";
  context.warn({
    message: `${count} cannot follow the colours in \`runtime\`, and will keep the compiled colour:${lines.join("")}${more}`,
    ...(missed[0]?.isOwn && missed[0].place),
  });
}
