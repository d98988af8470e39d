import { requireOwn } from "../../support/own-files.js";
import { shippedGzipBytes } from "../shipped.js";
import type { CompileOptions } from "../types.js";
import { hashOf } from "./index.js";
import { shelfOf } from "./shelf.js";

/** The size of `css` after gzip. Finding it out takes longer than the rest of a cached build, so it is kept. */
export async function gzipSize(css: string, cache: CompileOptions["cache"]): Promise<number> {
  const hash = hashOf(css);
  const shelf = shelfOf(cache);
  const known = shippedGzipBytes(hash) ?? (await shelf?.get<number>(`size-${hash}`))?.data;
  if (known !== undefined) return known;
  const size = (requireOwn("node:zlib") as typeof import("node:zlib")).gzipSync(css).length;
  await shelf?.set(`size-${hash}`, size);
  return size;
}
