// Changes a `_brand.yml`, and keeps its comments, its spelling and the rest of it.
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type Node,
  type YAMLMap,
} from "yaml";
import { plainKey } from "../../brand/report.js";
import { withPlainSpaces } from "../../brand/yaml.js";

type Keys = readonly string[];

const BLOCKS = [
  ["defaults", "bootstrap"],
  ["defaults", "shiny", "theme"],
];

export class BrandFile {
  readonly #document: Document;

  constructor(text: string) {
    this.#document = parseDocument(withPlainSpaces(text), { merge: true });
    if (!isMap(this.#document.contents)) this.#document.contents = this.#document.createNode({});
  }

  get data(): Record<string, unknown> {
    return this.#document.toJS();
  }

  toString(): string {
    return this.#document.toString({ lineWidth: 0 });
  }

  get(keys: Keys): unknown {
    const child = (data: unknown, key: string): unknown =>
      Object.entries(Object(data)).find(([name]) => plainKey(name) === plainKey(key))?.[1];
    return keys.reduce(child, this.data) ?? undefined;
  }

  set(keys: Keys, value: unknown): void {
    const map = this.#section(keys.slice(0, -1));
    const key = spelling(map, keys.at(-1) as string);
    this.#detach(map.get(key, true));
    map.set(key, typeof value === "object" && value ? this.#document.createNode(value) : value);
  }

  /** Adds to a list, which may be missing or written as its one member. */
  add(keys: Keys, value: object): void {
    const map = this.#section(keys.slice(0, -1));
    const key = spelling(map, keys.at(-1) as string);
    if (!isSeq(map.get(key))) this.set(keys, [this.get(keys) ?? []].flat());
    map.addIn([key], this.#document.createNode(value, { flow: true }));
  }

  /** Removes a value, or one member of a list. What that leaves empty goes too. */
  remove(keys: Keys, index?: number): void {
    const map = this.#section(keys.slice(0, -1));
    const key = spelling(map, keys.at(-1) as string);
    const list = map.get(key);
    if (index !== undefined && isSeq(list) && list.items.length > 1) list.delete(index);
    else map.delete(key);
    if (map.items.length === 0 && keys.length > 1) this.remove(keys.slice(0, -1));
  }

  /** Gives a variable a default, in place of any that it has. */
  setDefault(name: string, value: unknown): void {
    const [block = []] = BLOCKS;
    const layer = this.get([...block, "defaults"]);
    const isSass = typeof layer === "string" || Array.isArray(layer);
    const keys = this.#defaultsOf(name).at(-1) ?? (isSass ? [...block, name] : [...block, "defaults", name]);
    this.set(keys, value);
  }

  /** A default beats a value anywhere else in the file. */
  removeDefault(name: string): void {
    for (const keys of this.#defaultsOf(name)) {
      const map = this.#section(keys.slice(0, -1));
      this.#detach(map.get(spelling(map, name), true));
      map.delete(spelling(map, name));
    }
  }

  #defaultsOf(name: string): Keys[] {
    return BLOCKS.flatMap((block) => [
      [...block, name],
      [...block, "defaults", name],
    ]).filter((keys) => this.get(keys) !== undefined);
  }

  /** The map at these keys, which is made where there is none or just the short form of one. */
  #section(keys: Keys): YAMLMap {
    if (keys.length === 0) return this.#document.contents as YAMLMap;
    const parent = this.#section(keys.slice(0, -1));
    const key = spelling(parent, keys.at(-1) as string);
    this.#detach(parent.get(key, true));
    if (!isMap(parent.get(key, true))) {
      const old = this.get(keys) ?? {};
      const short = keys[0] === "typography" ? "family" : "preset";
      const value = typeof old === "string" ? { [short]: old } : old;
      // `defaults` is last by custom.
      const at = parent.items.findIndex((pair) => String(pair.key) === "defaults");
      if (parent.has(key) || at === -1) parent.set(key, this.#document.createNode(value));
      else parent.items.splice(at, 0, this.#document.createPair(key, value));
    }
    return parent.get(key, true) as unknown as YAMLMap;
  }

  /** Gives each alias of a node that is about to change a copy of it. */
  #detach(node: unknown): void {
    if (!isNode(node) || isAlias(node) || !node.anchor) return;
    const value: unknown = node.toJS(this.#document);
    const copy = (): Node => this.#document.createNode(value, { aliasDuplicateObjects: false });
    visit(this.#document, { Alias: (_, alias) => (alias.source === node.anchor ? copy() : undefined) });
    node.anchor = undefined;
  }
}

function spelling(map: YAMLMap, key: string): string {
  const names = map.items.map((pair) => String(isScalar(pair.key) ? pair.key.value : pair.key));
  return names.find((name) => plainKey(name) === plainKey(key)) ?? key;
}
