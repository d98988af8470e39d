// Arguments that Bootstrap looks up, does not find, and goes on without. Only Sass knows their values, so each
// such function gets a check, which writes no CSS, on its way to the compiler.
import type { Message, Position } from "../sass/engine/types.js";
import { isWrittenByUser } from "../sass/loader/resolve.js";
import { statementsIfKnown, syntaxOf } from "../sass/syntax/sources.js";
import { copy, type Chunk, type Edit, type Source, type Span } from "../sass/syntax/document.js";
import { definitions } from "../sass/syntax/scan.js";
import { isDefinition } from "../sass/syntax/statements.js";
import { codeTokens, isSign } from "../sass/syntax/tokens.js";
import { LOOKUPS, type MapLookup } from "../bootstrap/lookups.js";
import { usageOf } from "../sass/syntax/usage.js";

const MARK = "bootlace ignored: ";
export const IGNORES = ", so Bootstrap ignores it";
const HEADS = LOOKUPS.map(({ name }) =>
  name.startsWith("@") ? `@mixin ${name.slice(1)}(` : `@function ${name}(`,
);
const mayDefine = (text: string): boolean => HEADS.some((head) => text.includes(head));

const known = new WeakMap<Source, Edit[]>();

function checksIn(source: Source): Edit[] {
  let edits = known.get(source);
  if (edits !== undefined) return edits;
  const statements = syntaxOf(source) === "scss" && mayDefine(source.text) ? statementsIfKnown(source) : [];
  edits = (statements ?? []).flatMap((statement) => {
    const { code, start } = statement;
    const [name] = isDefinition(statement) && mayDefine(code) ? definitions(code) : [];
    const lookup = LOOKUPS.find((each) => each.name === name && isBootstraps(each, code));
    const brace = lookup && codeTokens(code).find((token) => isSign(token, "{"));
    return brace ? [{ start: start + brace.end, end: start + brace.end, text: check(lookup, code) }] : [];
  });
  known.set(source, edits);
  return edits;
}

/** A function of that name which merely passes its arguments on, or has others, is someone else's. */
function isBootstraps({ names, map }: MapLookup, code: string): boolean {
  const { mentions, calls, memberCalls, reads } = usageOf(code);
  const looksUp =
    typeof map !== "string" || calls.has("map-get") || memberCalls.has("get") || names[0] === "map";
  return (
    looksUp &&
    names.every((name) => mentions.has(name)) &&
    !reads.has(names[typeof map === "string" ? 1 : 0] as string)
  );
}

function check({ keys, map, what }: MapLookup, code: string): string {
  const among = typeof map === "string" ? map : map(usageOf(code).words);
  const isUnknown = `$-key and $-key != "" and type-of(${among}) == map and not map-has-key(${among}, $-key)`;
  const text = `${MARK}\`#{inspect($-key)}\` is not ${what}${IGNORES}. Use one of: #{map-keys(${among})}.`;
  return `@each $-key in ${keys} { @if ${isUnknown} { @warn "${text}"; } }`;
}

/** The chunks, with the checks in those that define such a function. */
export function withChecks(chunks: readonly Chunk[]): Chunk[] {
  return chunks.flatMap((chunk) => {
    const { from, copied } = chunk;
    const edits =
      from && copied
        ? checksIn(from.source).filter(({ start }) => start > from.start && start < from.end)
        : [];
    return from && edits.length > 0 ? copy(from, edits) : chunk;
  });
}

/** A check's warning is kept only if the call is the user's own. Any other message stays as it is. */
export function atCall(
  message: Message,
  origin: (position: Position) => Span | undefined,
): Message | undefined {
  if (!message.text.startsWith(MARK)) return message;
  const spans = message.trace.map(origin);
  const [inner] = spans;
  // One of these functions calls another, but only within its file.
  const call = spans.findIndex((span) => span?.source !== inner?.source);
  const caller = spans[call]?.source;
  if (!caller || !isWrittenByUser(caller)) return undefined;
  return { ...message, text: message.text.slice(MARK.length), trace: message.trace.slice(call) };
}
