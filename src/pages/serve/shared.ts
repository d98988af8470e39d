import type { CompileOptions } from "../../compile/types.js";
import type { Files } from "../../theme/dependencies.js";

export async function share(_folder: string, _files: Files, _cache: CompileOptions["cache"]): Promise<void> {}
export async function findShared(
  _folder: string,
  _cache: CompileOptions["cache"],
): Promise<Files | undefined> {
  return undefined;
}
