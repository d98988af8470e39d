// The Sass variables whose values differ between two themes.
import * as path from "node:path";
import { MODES } from "../bootstrap/modes.js";
import type { VariableInfo } from "../compile/types.js";
import { tidy } from "../finish/write/spelling.js";
import type { VariablesByMode } from "../inspect/variables.js";
import { spellValue } from "./values.js";
import type { VariableChange } from "./types.js";

const isSame = (a?: string, b?: string): boolean =>
  a === b ||
  (a !== undefined && b !== undefined && spellValue("--x", tidy(a)) === spellValue("--x", tidy(b)));

export function compareVariables(old: VariablesByMode, next: VariablesByMode): VariableChange[] {
  const changes = [...new Set([...next.light.keys(), ...old.light.keys()])].flatMap((name) => {
    const [light, dark] = MODES.map((mode) => changeOf(name, old[mode].get(name), next[mode].get(name)));
    const hasOwn = dark && (dark.from !== light?.from || dark.to !== light.to);
    return [...(light ? [light] : []), ...(hasOwn ? [{ ...dark, mode: "dark" as const }] : [])];
  });
  // A new version of a framework adds hundreds, which must not bury the user's own.
  const rank = ({ name, derived, from, to }: VariableChange): number => {
    const isUsers = [old, next].some(({ light }) => light.get(name)?.setBy === "user");
    return derived ? 3 : isUsers ? 0 : from !== null && to !== null ? 1 : 2;
  };
  return changes.sort((a, b) => rank(a) - rank(b));
}

function changeOf(name: string, old?: VariableInfo, next?: VariableInfo): VariableChange | undefined {
  if (isSame(old?.value, next?.value)) return undefined;
  const { setBy, file, line } = next ?? {};
  return {
    name,
    from: old?.value ?? null,
    to: next?.value ?? null,
    derived: old?.expression === next?.expression,
    ...(setBy === "user" && file && path.isAbsolute(file) && { file, line }),
  };
}
