import { requireOwn } from "../../support/own-files.js";
import type { Range } from "../../support/strings.js";

/** An attribute. The span is that of its value. */
export interface ScannedAttribute extends Range {
  name: string;
  isQuoted: boolean;
}

export type HtmlToken = Range &
  (
    | { type: "open"; name: string; attributes: ScannedAttribute[] }
    | { type: "close"; name: string }
    /** `inside` names the element whose start tag comes right before the text. */
    | { type: "text"; inside: string | undefined }
    | { type: "comment" | "declaration" }
  );

/** Cuts HTML into tokens that cover all of it, in order. It builds no tree, so it mends nothing. */
export function scanHtml(html: string): HtmlToken[] {
  const { Tokenizer, QuoteType } = requireOwn("htmlparser2") as typeof import("htmlparser2");
  const tokens: HtmlToken[] = [];
  const nameAt = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  let done = 0;
  let tag = { name: "", attributes: [] as ScannedAttribute[] };
  let attribute: ScannedAttribute;

  const take = (end: number): Range => ({
    start: done,
    end: (done = Math.max(done, Math.min(end, html.length))),
  });
  const endStartTag = (last: number): void => void tokens.push({ type: "open", ...tag, ...take(last + 1) });
  const comment = (_: number, last: number): void => void tokens.push({ type: "comment", ...take(last + 1) });
  const declaration = (_: number, last: number): void =>
    void tokens.push({ type: "declaration", ...take(last + 1) });
  const ignore = (): void => {};

  const tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      onopentagname: (start, end) => void (tag = { name: nameAt(start, end), attributes: [] }),
      onattribname: (start, end) =>
        void (attribute = { name: html.slice(start, end), start: end, end, isQuoted: false }),
      onattribdata: (start, end) => void Object.assign(attribute, { start, end }),
      onattribend(quote) {
        tag.attributes.push({
          ...attribute,
          isQuoted: quote === QuoteType.Single || quote === QuoteType.Double,
        });
      },
      onopentagend: endStartTag,
      onselfclosingtag: endStartTag,
      onclosetag(start, end) {
        tokens.push({
          type: "close",
          name: nameAt(start, end),
          ...take(html.indexOf(">", end) + 1 || html.length),
        });
      },
      ontext(_, end) {
        const last = tokens.at(-1);
        if (last?.type === "text") tokens[tokens.length - 1] = { ...last, end: take(end).end };
        else
          tokens.push({ type: "text", inside: last?.type === "open" ? last.name : undefined, ...take(end) });
      },
      oncomment: comment,
      oncdata: comment,
      ondeclaration: declaration,
      onprocessinginstruction: declaration,
      onattribentity: ignore,
      ontextentity: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  // What is left is a tag that never closes.
  if (done < html.length) declaration(done, html.length);
  return tokens;
}
