// Markup that depends on its element: classes that stay but mean something else, and buttons with a cross.
import type { Template } from "../../check/template.js";
import type { Use } from "../../markup/templates.js";
import { groupsOf } from "../../support/groups.js";
import type { Range } from "../../support/strings.js";
import type { UpgradeDraft } from "./draft.js";

const CROSS =
  /^\s*(?:<span\b[^<>]*>\s*)?(?:&times;?|&#215;|&#xd7;|×|<i class=\\?["'][\w -]*(?:fa-times|fa-xmark|bi-x|-close)\\?["']><\/i>)?\s*(?:<\/span>\s*)?$/i;
/** The same in Pug, as the next line or the rest of this one. */
const PUG_CROSS =
  /^((?:[.#][\w-]+)*(?:\([^()]*\))?)((?:\n\s+span(?:\([^()]*\))?)?(?: +&times;| +×|\n\s+i[.\w]*\.fa-times))? *\n/;

/** The last is a plugin's, which copies the classes to a button with an arrow of its own. */
const DRAWS_ARROW = /^(?:custom-select|form-select|selectpicker)$/;
const GIVES_NO_COLOR = /^(?:badge|badge-pill|(?:[mp][a-z]?|float|d|align)-.+)$/;

/** What to take out of a `close` button, since `btn-close` draws the cross. Undefined if it holds anything else. */
export function crossIn({ text, tags }: Template, offset: number): Range | undefined {
  const tag = tags.around(offset);
  if (!tag) {
    const after = offset + "close".length;
    const [, head = "", cross] =
      (text[offset - 1] === "." && PUG_CROSS.exec(text.slice(after, after + 400))) || [];
    return cross ? { start: after + head.length, end: after + head.length + cross.length } : undefined;
  }
  const end = /^(?:button|a)$/.test(tag.name) ? tags.inside(tag)?.at(-1)?.start : undefined;
  if (end === undefined) return undefined;
  // A label for screen readers stays.
  const label = /\s*<span class=\\?["'](?:sr-only|visually-hidden)\\?["']>[^<>]*<\/span>\s*$/;
  const content = text.slice(tag.end, end).replace(label, "");
  return CROSS.test(content)
    ? { start: tag.end, end: tag.end + (content.trim() ? content.length : 0) }
    : undefined;
}

/** Removes a plain wrapper inside an `input-group`, and tells whether it did. */
export function unwrap(
  { file, text, tags, classes }: Template,
  { name, offset }: Use,
  draft: UpgradeDraft,
): boolean {
  const open = /^input-group-(?:append|prepend)$/.test(name) ? tags.around(offset) : undefined;
  const close = open && tags.inside(open)?.at(-1);
  if (!open || !close) return false;
  const lineStart = (at: number): number => text.lastIndexOf("\n", at) + 1;
  const isPlain =
    /^<(?:div|span)\s+class(?:Name)?=["'][\w-]+["']\s*>$/.test(text.slice(open.start, open.end)) &&
    // In JSX, `{open && <div>…</div>}` has room for only one element.
    /(?<!=)[>}]\s*$/.test(text.slice(Math.max(0, open.start - 1000), open.start)) &&
    classes.some((use) => use.name === "input-group" && use.offset < offset);
  // Branches of code may each open a tag, so the layout has to agree that these two are a pair.
  const [first, last] = [open, close].map(({ start }) => text.slice(lineStart(start), start));
  if (!isPlain || (first !== last && lineStart(open.start) !== lineStart(close.start))) return false;
  for (const { start, end } of [open, close]) {
    const isAlone = text[end] === "\n" && text.slice(lineStart(start), start).trim() === "";
    draft.edit(file, isAlone ? lineStart(start) : start, end + Number(isAlone), "");
  }
  draft.list(
    file,
    offset,
    `Bootstrap 5 has no \`${name}\`, so this wrapper is removed. Check that no script counts on it.`,
  );
  return true;
}

/** For a template that was written for Bootstrap 4. */
export function upgradeElements({ file, text, tags, classes }: Template, draft: UpgradeDraft): void {
  const elements = groupsOf(classes, ({ owner }) => [owner]);
  elements.forEach((uses, index) => {
    const { list, offset } = uses[0];
    const tag = tags.around(offset);
    const isSelect = tag
      ? tag.name === "select"
      : /(?:^|\s)%?select[.\w#(-]*$/.test(text.slice(Math.max(0, offset - 80), offset));
    // `form-control` now hides a list's arrow. It stays for the rules and scripts that look for it.
    for (const use of isSelect && !list.some((name) => DRAWS_ARROW.test(name)) ? uses : []) {
      const [, size] = /^form-control(-sm|-lg|)$/.exec(use.name) ?? [];
      if (size !== undefined && use.separator)
        draft.rename(file, use, `${use.name}${use.separator}form-select${size}`);
    }
    // Version 5.3 has buttons here, and leaves a list its numbers.
    const indicators = uses.find(({ name }) => name === "carousel-indicators");
    if (indicators?.separator && /^[ou]l$/.test(tag?.name ?? "") && !list.includes("list-unstyled"))
      draft.rename(file, indicators, `${indicators.name}${indicators.separator}list-unstyled`);
    const isWhole = tag && !/[{<@+$]/.test(text.slice(tag.start + 1, tag.end));
    if (isWhole && list.includes("badge") && list.every((name) => GIVES_NO_COLOR.test(name)))
      draft.list(file, offset, "A `badge` has white text now. Give it a colour, such as `text-bg-light`.");
    const around = elements[index - 1]?.[0].list.find((name) => /^(?:tooltip|popover)$/.test(name));
    if (around && list.includes("arrow"))
      draft.list(file, offset, `Bootstrap 5 calls this \`arrow\` \`${around}-arrow\`. Write that.`);
    const next = elements[index + 1]?.[0].list ?? [];
    if (
      list.includes("nav-item") &&
      list.includes("active") &&
      !list.includes("nav-link") &&
      !next.includes("active")
    )
      draft.list(file, offset, "Bootstrap 5 ignores `active` on a `nav-item`. Put it on the `nav-link`.");
    if (list.includes("navbar") && ![...list, ...next].some((name) => /^(?:container|p[xl]?-\d)/.test(name)))
      draft.list(
        file,
        offset,
        "A `navbar` has no padding at its sides now. Put a `container-fluid` inside it.",
      );
  });
}
