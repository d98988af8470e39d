// Pug, Haml and Slim: their elements, and the blocks whose lines are not elements.

export const isIndented = (file: string): boolean => /\.(?:pug|jade|haml|slim)$/i.test(file);

export interface IndentedBlock {
  /** What its first line says, without the indent. */
  readonly heading: string;
  readonly kind: "comment" | "other";
  /** Of that line, of the lines under it, and of their end. */
  readonly start: number;
  readonly body: number;
  readonly end: number;
}

/** The first lines of comments, and of blocks of text, script or CSS. */
const HEADINGS: readonly { language: RegExp; comment: RegExp; other: RegExp }[] = [
  { language: /\.haml$/i, comment: /^(?:-#|\/$)/, other: /^:\w/ },
  { language: /\.slim$/i, comment: /^\/(?!\[)/, other: /^(?:[|']|\w+(?: [^:]*=[^:]*)?:$)/ },
  {
    language: /\.(?:pug|jade)$/i,
    comment: /^\/\//,
    other: /^(?::\w|-$|(?:[\w.#-]+(?:: [\w.#-]+)?)?(?:\(.*\)[\w.#-]*|\))?\.$)/,
  },
];

export function blocksIn(text: string, file: string): IndentedBlock[] {
  const { comment, other } = HEADINGS.find(({ language }) => language.test(file)) ?? {};
  const blocks: { -readonly [Key in keyof IndentedBlock]: IndentedBlock[Key] }[] = [];
  let depth = Infinity;
  for (const { 0: line, 1: indent = "", index } of comment ? text.matchAll(/^([ \t]*)\S.*/gm) : []) {
    const [heading, end, open] = [line.trim(), index + line.length, blocks.at(-1)];
    if (open && indent.length > depth) {
      open.end = end;
      continue;
    }
    const kind = comment?.test(heading) ? "comment" : other?.test(heading) ? "other" : undefined;
    depth = kind ? indent.length : Infinity;
    if (kind) blocks.push({ heading, kind, start: index + indent.length, body: end, end });
  }
  return blocks;
}

const NAMES = String.raw`(?:[.#][\w-]+)`;
const ATTRIBUTES = String.raw`\((?:[^()]|\([^()]{0,200}\)){0,1000}\)`;
// In Pug, `li: a.link` is two elements, `#[b.lead]` is one inside text, and classes may follow the attributes.
const HEAD = new RegExp(
  String.raw`(?:^[ \t]*|(?<=^[ \t]{0,200}[\w.#-]{1,200}(?:\([^\n]{0,200}\))?): +|#\[)(?=[%+.#\w])[%+]?[\w-]*` +
    String.raw`${NAMES}*(?:(${ATTRIBUTES})${NAMES}+)?`,
  "gm",
);

/** The classes that are written with a dot. */
export function shorthandsIn(
  text: string,
  file: string,
): { name: string; offset: number; owner: number; separator: "." }[] {
  if (!isIndented(file)) return [];
  const blocks = blocksIn(text, file);
  return [...text.matchAll(HEAD)].flatMap(({ 0: head, 1: attributes = "", index: owner }) => {
    if (blocks.some(({ body, end }) => body <= owner && owner < end) && !head.startsWith("#[")) return [];
    const names = head.replace(attributes, " ".repeat(attributes.length)).matchAll(/(?<=\.)[\w-]+/g);
    return Array.from(names, ({ 0: name, index }) => ({
      name,
      offset: owner + index,
      owner,
      separator: ".",
    }));
  });
}
