// The files behind a stylesheet's relative URLs.
import * as path from "node:path";
import { isFileUrl, replaceUrls } from "../css/urls.js";
import { decodeUrl } from "../sass/loader/resolve.js";
import { decodeText, isFile, readBytes } from "../support/files.js";
import { digest } from "../support/hash.js";
import type { DiffStylesheet } from "./types.js";

const MAX_BYTES = 64 * 1024 * 1024;

export interface Found {
  /** Its path from the stylesheet. */
  readonly name: string;
  readonly content: Uint8Array;
}

/** The file that `url` leads to. `from` is the name of the imported stylesheet that has the URL, if one does. */
export function assetAt({ assets, dir }: DiffStylesheet, url: string, from = ""): Found | undefined {
  if (!isFileUrl(url)) return undefined;
  const name = path.posix.join(path.posix.dirname(from), decodeUrl(url.replace(/[?#].*/s, "")));
  const shipped = assets?.find((asset) => asset.name === name);
  if (shipped || dir === undefined) return shipped;
  const file = path.resolve(dir, name);
  return isFile(file) ? { name, content: readBytes(file, MAX_BYTES) } : undefined;
}

/** Returns a function that writes a hash of each file in the place of its URL, so that contents are compared. */
export function hashingUrls(sheet: DiffStylesheet): (css: string) => string {
  const hashes = new Map<string, string>();
  const hashed = (css: string, from?: string): string =>
    replaceUrls(css, ({ url }) => {
      const { name, content } = assetAt(sheet, url, from) ?? {};
      if (name === undefined || content === undefined)
        return `url(${JSON.stringify(url.replace(/^\.\//, ""))})`;
      if (!hashes.has(name)) {
        // A stylesheet that imports itself finds this entry.
        hashes.set(name, "");
        hashes.set(name, digest(/\.css$/i.test(name) ? hashed(decodeText(content), name) : content));
      }
      return `url(${hashes.get(name)}${/#[^\s"'()]*/.exec(url)?.[0] ?? ""})`;
    });
  return (css) => hashed(css);
}
