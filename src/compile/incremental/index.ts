import type { Sass } from "../engine/pool.js";
import type { Program } from "../program/assemble.js";
import type { Layout } from "../program/layout.js";
import type { Run } from "../run.js";

export async function compileChanges(
  _sass: Sass,
  _program: Program,
  _layout: Layout,
): Promise<{ run: Run; css: string } | undefined> {
  return undefined;
}
