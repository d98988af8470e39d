import { Parser } from "htmlparser2";
import { PRERELEASE, readBanners, type Product, type Stated } from "./banners.js";
import type { Banner } from "./types.js";

type Found = Stated & { kind: Banner["kind"] };

// `/npm/bootstrap@5.3.3/`, `/ajax/libs/twitter-bootstrap/4.6.2/` or `/bootswatch/3.4.1/`, but no `@scope/bootstrap`.
const PACKAGE = new RegExp(
  String.raw`(?<!@[\w.-]{1,50})[/:](?:twitter-)?(bootstrap|bootswatch)(?:@|%40|/)(?:[~^v]|%5e)?` +
    String.raw`(\d{1,4}(?:\.\d{1,4}){0,2}${PRERELEASE})(?=(?:\.x|\+\d)?(?:[/?]|$))`,
  "dgi",
);

/** A quoted address in a stylesheet or script, or one in `url()`. */
const ADDRESS = /(?:["'`]|url\()((?:https?:)?\/\/[^\s"'`()]{1,2000})/gi;

function readAddress(address: string, offset: number): Found[] {
  if (!/^\s*(?:https?:)?\/\//i.test(address)) return [];
  return [...address.trimEnd().matchAll(PACKAGE)].map(({ 1: product = "", 2: version = "", indices }) => ({
    kind: "link",
    product: product.toLowerCase() as Product,
    version: version.toLowerCase(),
    offset: offset + (indices?.[2]?.[0] ?? 0),
  }));
}

/** The links to a CDN in any text. */
export function linksIn(text: string, start = 0): Found[] {
  return [...text.matchAll(ADDRESS)].flatMap(({ 0: whole, 1: address = "", index }) =>
    readAddress(address, start + index + whole.length - address.length),
  );
}

function readCode(text: string, start = 0): Found[] {
  return [
    ...readBanners(text).map((banner): Found => ({
      ...banner,
      kind: "banner",
      offset: start + banner.offset,
    })),
    ...linksIn(text, start),
  ];
}

/** Only what a browser loads or runs counts: not a comment, a code sample or an ordinary link. */
function readHtml(text: string): Found[] {
  const found: Found[][] = [];
  let tag = "";
  const parser: Parser = new Parser({
    onopentagname: (name) => (tag = name),
    onclosetag: () => (tag = ""),
    onattribute(name, value) {
      if (!(tag === "link" && name === "href") && !(tag === "script" && name === "src")) return;
      const inside = text.slice(parser.startIndex, parser.endIndex + 1).indexOf(value);
      found.push(readAddress(value, parser.startIndex + Math.max(inside, 0)));
    },
    ontext(code) {
      if (tag === "script" || tag === "style") found.push(readCode(code, parser.startIndex));
    },
  });
  parser.end(text);
  return found.flat();
}

export const isHtmlFile = (file: string): boolean => /\.x?html?$/i.test(file);
const isCodeFile = (file: string): boolean => /\.(?:s?css|less|[cm]?[jt]sx?|json)$/i.test(file);

/** The versions that a file states, each once. A template may be a page or code, so it is read as both. */
export function scan(file: string, text: string): Banner[] {
  let found: Found[];
  if (isHtmlFile(file)) found = readHtml(text);
  else if (isCodeFile(file)) found = readCode(text);
  else found = [...readCode(text).filter(({ kind }) => kind === "banner"), ...readHtml(text)];

  const banners = new Map<string, Banner>();
  const positionOf = positionsIn(text);
  for (const { product, version, kind, offset } of found.sort((a, b) => a.offset - b.offset)) {
    const key = `${product} ${version}`;
    if (!banners.has(key)) banners.set(key, { file, ...positionOf(offset), product, version, kind });
  }
  return [...banners.values()];
}

/** Gives the line and column of offsets that come in rising order. */
export function positionsIn(text: string): (offset: number) => { line: number; column: number } {
  let [line, lineStart, lineEnd] = [1, 0, text.indexOf("\n")];
  return (offset) => {
    while (lineEnd !== -1 && lineEnd < offset) {
      [line, lineStart, lineEnd] = [line + 1, lineEnd + 1, text.indexOf("\n", lineEnd + 1)];
    }
    return { line, column: offset - lineStart + 1 };
  };
}
