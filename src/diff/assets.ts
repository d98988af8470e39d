// The files behind a stylesheet's relative URLs.
import { isUtf8 } from "node:buffer";
import * as path from "node:path";
import { cssReferences, isFileUrl, replaceUrls } from "../css/urls.js";
import { decodeUrl } from "../sass/loader/resolve.js";
import { decodeText, isFile, readBytes } from "../support/files.js";
import { digest } from "../support/hash.js";
import type { DiffStylesheet } from "./types.js";

const MAX_BYTES = 64 * 1024 * 1024;

export interface FoundAsset {
  /** Its path from the stylesheet. */
  readonly name: string;
  readonly content: Uint8Array;
}

/** The file that `url` leads to. `from` is the name of the imported stylesheet that has the URL, if one does. */
export function assetAt({ assets, dir }: DiffStylesheet, url: string, from = ""): FoundAsset | undefined {
  if (!isFileUrl(url)) return undefined;
  const name = path.posix.join(path.posix.dirname(from), decodeUrl(url.replace(/[?#].*/s, "")));
  const shipped = assets?.find((asset) => asset.name === name);
  if (shipped || dir === undefined) return shipped;
  const file = path.resolve(dir, name);
  return isFile(file) ? { name, content: readBytes(file, MAX_BYTES) } : undefined;
}

/** A byte that is no UTF-8 keeps its number, so that two of them differ. */
export function decodeCss(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  if (!text.includes("\uFFFD") || isUtf8(bytes)) return text;
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[\x80-\xff]/g, (byte) => `\uFFFD${byte.charCodeAt(0).toString(16)}`);
}

/** The text of a stylesheet, and of each file that it imports. */
export function sheetsOf(sheet: DiffStylesheet): string[] {
  const texts = new Map([["", sheet.css]]);
  for (const [from, css] of texts) {
    for (const { url, isImport } of cssReferences(css)) {
      const found = isImport && assetAt(sheet, url, from);
      if (found && !texts.has(found.name)) texts.set(found.name, decodeCss(found.content));
    }
  }
  return [...texts.values()];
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
        hashes.set(name, digest(/\.css$/i.test(name) ? hashed(decodeCss(content), name) : content));
      }
      return `url(${hashes.get(name)}${/#[^\s"'()]*/.exec(url)?.[0] ?? ""})`;
    });
  return (css) => hashed(css);
}
