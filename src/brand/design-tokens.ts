// Reads groups of design tokens, in the DTCG format or with the older `value` and `type`, and follows references.
import { BootlaceError, type SourceLocation } from "../support/errors.js";
import { excerpt } from "../support/excerpt.js";
import { didYouMean } from "../support/suggest.js";
import { isPlainObject } from "../support/values.js";
import { modified, textOf } from "./token-values.js";

const MAX_DEPTH = 100;
/** Counted with each extension and reference followed, so a few lines cannot stand for millions of values. */
const MAX_STEPS = 1_000_000;
const ALIAS = /^\{([^{}]+)\}$/;
/** Early versions of Tokens Studio wrote `$a.b`. */
const REFERENCES = /\{([^{}]+)\}|\$([a-z][\w-]*(?:\.[\w-]+)*)/gi;

type Group = Record<string, unknown>;
export type KeyPath = readonly (string | number)[];
export type Locate = (keys: KeyPath) => SourceLocation;

export interface WrittenToken {
  readonly path: readonly string[];
  /** Its set or collection, which references may leave out. */
  readonly set?: string;
  /** The keys that lead to it in the file. */
  readonly place: KeyPath;
  readonly type?: unknown;
  readonly groupType?: unknown;
  readonly value: unknown;
  /** Tokens Studio's change to a colour, such as `{ type: "darken", value: 0.2, space: "hsl" }`. */
  readonly modify?: unknown;
}

export interface DesignToken extends WrittenToken {
  /** Its own, else that of the token that it is an alias of, else that of its nearest group that has one. */
  readonly type?: string;
  /** The tokens that its references name, each as its {@link fullName}. They are followed in `value`. */
  readonly needs: ReadonlySet<string>;
  /** Why it has no value. That is an error only once the token is used. */
  readonly problem?: () => BootlaceError;
}

export interface TokenFile {
  readonly all: readonly WrittenToken[];
  /** A later token takes the place of an earlier one with its path. */
  readonly light: readonly WrittenToken[];
  /** Those for dark mode, where the file keeps them apart from their paths. */
  readonly dark?: readonly WrittenToken[];
  /** A `tokenMap` that comes with the format. */
  readonly roles?: Readonly<Record<string, string>>;
}

export const fullName = ({ set, path }: WrittenToken): string =>
  (set === undefined ? path : [set, ...path]).join(".");

/** Tools disagree on letter case and separators, as in `{Gray/Light 1}` for `gray.light-1`. */
const looseName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/\s*[/.]\s*/g, ".")
    .replace(/[\s_]+/g, "-");

const member = (node: unknown, key: string): unknown =>
  typeof node === "object" && node !== null && Object.hasOwn(node, key) ? (node as Group)[key] : undefined;

function isToken(node: unknown): node is Group {
  if (!isPlainObject(node)) return false;
  if ("$value" in node || "$ref" in node) return true;
  // A group may have a member that is called `value`.
  const { value, type } = node;
  const isMember = isPlainObject(value) && !("unit" in value) && ("value" in value || "$value" in value);
  return value !== undefined && (typeof type === "string" || !isMember);
}

/** The path that `{a.b}` or the JSON pointer `#/a/b` names. */
function pathOf(reference: unknown): string[] | undefined {
  if (typeof reference !== "string") return undefined;
  if (!reference.startsWith("#/")) return ALIAS.exec(reference.trim())?.[1]?.trim().split(".");
  const unescape = (key: string): string =>
    key.replaceAll("%20", " ").replaceAll("~1", "/").replaceAll("~0", "~");
  return reference.slice(2).split("/").map(unescape);
}

/** The dotted paths that a value, or a member of it, refers to. */
export const referencesOf = (value: unknown): string[] =>
  (isPlainObject(value) ? Object.values(value) : [value]).flatMap((each) =>
    typeof each === "string" ? Array.from(each.matchAll(REFERENCES), ([, a, b]) => (a ?? b)!.trim()) : [],
  );

function limiter(locate: Locate): (depth: number, count?: number) => void {
  let steps = 0;
  return (depth, count = 1) => {
    if (depth <= MAX_DEPTH && (steps += count) <= MAX_STEPS) return;
    throw new BootlaceError(
      `These tokens are past the limit of ${MAX_DEPTH} levels or ${MAX_STEPS} values. Look for a group that extends itself.`,
      { code: "limit", ...locate([]) },
    );
  };
}

/** Style Dictionary's own output has these beside a token's value. */
const NOT_A_CHILD = /^(?:\$(?!root$)|(?:value|original|attributes|extensions)$)/;

export function listTokens(data: Group, locate: Locate): WrittenToken[] {
  const step = limiter(locate);
  const fail = (path: readonly string[], reason: string): never => {
    throw new BootlaceError(`${excerpt(path.join("."))} ${reason}`, locate(path));
  };

  /** A group over the one that it extends. Groups merge, and a token takes the place of another whole. */
  const extended = (group: Group, path: readonly string[], depth: number): Group => {
    step(depth);
    if (group.$extends === undefined) return group;
    const { $extends: reference, ...own } = group;
    const target = pathOf(member(reference, "$ref") ?? reference);
    const base = target && find(target, depth + 1);
    if (!isPlainObject(base) || isToken(base))
      return fail(path, "extends something that is not a group. Check the name.");
    const merge = (below: unknown, above: unknown): unknown => {
      step(depth);
      if (![below, above].every((each) => isPlainObject(each) && !isToken(each))) return above ?? below;
      const keys = Object.keys({ ...(below as Group), ...(above as Group) });
      return Object.fromEntries(keys.map((key) => [key, merge(member(below, key), member(above, key))]));
    };
    return merge(base, own) as Group;
  };
  const find = (path: readonly string[], depth: number): unknown =>
    path.reduce<unknown>((node, key, index) => {
      const child = member(node, key);
      return isPlainObject(child) ? extended(child, path.slice(0, index + 1), depth) : child;
    }, data);

  const list = (group: Group, path: string[], type: unknown): WrittenToken[] =>
    Object.entries(group).flatMap(([key, node]) => {
      if (!isPlainObject(node) || (key.startsWith("$") && key !== "$root")) return [];
      const own = [...path, key];
      const groupType = group.$type ?? (typeof group.type === "string" ? group.type : type);
      step(own.length);
      if (!isToken(node)) return list(extended(node, own, 0), own, groupType);
      const others = Object.entries(node).filter(([name]) => !NOT_A_CHILD.test(name));
      const [child] = list(Object.fromEntries(others), own, undefined);
      if (child) {
        fail(
          own,
          `has both a value and the token \`${excerpt(child.path.slice(own.length).join("."))}\`, which the format forbids. Move its value into a token called \`$root\` beside that one.`,
        );
      }
      const value = "$value" in node ? node.$value : "$ref" in node ? { $ref: node.$ref } : node.value;
      const modify = member(member(node.$extensions, "studio.tokens"), "modify");
      return { path: own, place: own, type: node.$type ?? node.type, groupType, value, modify };
    });
  return list(data, [], undefined);
}

/** The tokens that apply in one mode, between which references are followed. */
export class TokenSet {
  /** Without those whose place a later one takes. */
  readonly tokens: readonly WrittenToken[];
  readonly #named = new Map<string, WrittenToken>();
  readonly #done = new Map<WrittenToken, DesignToken & { size: number }>();
  readonly #open: WrittenToken[] = [];
  readonly #locate: Locate;
  readonly #step: ReturnType<typeof limiter>;

  /** `others` are found only where none of `tokens` has the name. */
  constructor(tokens: readonly WrittenToken[], others: readonly WrittenToken[], locate: Locate) {
    const pathName = ({ path }: WrittenToken): string => path.join(".");
    for (const group of [others.toReversed(), tokens]) {
      for (const spell of [looseName, String])
        for (const nameOf of [fullName, pathName])
          for (const token of group) this.#named.set(spell(nameOf(token)), token);
    }
    this.tokens = tokens.filter((token) => this.#named.get(pathName(token)) === token);
    this.#locate = locate;
    this.#step = limiter(locate);
  }

  /** Style Dictionary's older references end in `.value`, and Figma's may name a group for its `$root`. */
  find(name: string): WrittenToken | undefined {
    const names = [name, name.replace(/\.value$/, ""), `${name}.$root`];
    return [...names, ...names.map(looseName)].map((each) => this.#named.get(each)).find(Boolean);
  }

  /** With a leading space. */
  adviceFor(name: string): string {
    const names = this.tokens.map(({ path }) => path.join("."));
    const inside = names.find((each) => each.startsWith(`${name}.`));
    return inside ? ` It is a group: name a token, such as \`${excerpt(inside)}\`.` : didYouMean(name, names);
  }

  resolve(token: WrittenToken): DesignToken & { size: number } {
    const known = this.#done.get(token);
    if (known) return known;
    const open = this.#open;
    const error = (reason: string): BootlaceError =>
      new BootlaceError(`${excerpt(fullName(token))} ${reason}`, this.#locate(token.place));
    if (open.includes(token)) {
      const cycle = [...open.slice(open.indexOf(token)).slice(0, 20), token];
      throw error(
        `is in a cycle: ${cycle.map((each) => excerpt(fullName(each))).join(" -> ")}. Give one of them a value.`,
      );
    }
    this.#step(open.push(token));
    let size = 0;
    const needs = new Set<string>();
    let aliased: DesignToken | undefined;
    let problem: DesignToken["problem"];

    const valueAt = (reference: unknown, isWhole: boolean): unknown => {
      const keys = pathOf(reference) ?? [];
      const cut = keys.includes("$value") ? keys.indexOf("$value") : keys.length;
      const name = keys.slice(0, cut).join(".");
      const written = this.find(name);
      const target = written && this.resolve(written);
      const found = keys.slice(cut + 1).reduce(member, target?.value);
      problem ??= target?.problem;
      if (!target || found === undefined) {
        problem ??= () =>
          error(
            `refers to \`${excerpt(String(reference))}\`, which is not in this file.${(!target && this.adviceFor(name)) || " Check the name, or export all sets as one file."}`,
          );
        return undefined;
      }
      needs.add(fullName(target));
      size += target.size;
      this.#step(0, target.size);
      if (isWhole && cut >= keys.length - 1) aliased = target;
      return found;
    };
    const follow = (value: unknown, depth: number): unknown => {
      this.#step(depth);
      size++;
      if (Array.isArray(value)) return value.map((each) => follow(each, depth + 1));
      if (isPlainObject(value)) {
        if (value.$ref !== undefined) return valueAt(value.$ref, depth === 0);
        return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, follow(each, depth + 1)]));
      }
      if (typeof value !== "string") return value;
      const [first] = value.matchAll(REFERENCES);
      if (first?.[0] === value.trim()) return valueAt(`{${first[1] ?? first[2]}}`, depth === 0);
      return value.replace(REFERENCES, (_, a?: string, b?: string) => textOf(valueAt(`{${a ?? b}}`, false)));
    };

    const plain = follow(token.value, 0);
    const value = token.modify ? modified(plain, follow(token.modify, 1)) : plain;
    const type = token.type ?? aliased?.type ?? token.groupType;
    open.pop();
    const result = {
      ...token,
      type: typeof type === "string" ? type : undefined,
      value,
      needs,
      problem,
      size,
    };
    this.#done.set(token, result);
    return result;
  }
}
