// Figma's variables, as its REST API and the plugins that export them give them: each with a value for each mode.
import { isPlainObject } from "../support/values.js";
import type { KeyPath, TokenFile, WrittenToken } from "./design-tokens.js";
import { modeOf } from "./token-meanings.js";

type Fields = Record<string, unknown>;

interface Variable {
  readonly fields: Fields;
  readonly place: KeyPath;
  readonly collection: Fields;
  /** By the id or the name of a mode. */
  readonly values: Fields;
}

const MAX_DEPTH = 8;

/** Plugins differ in how they wrap the collections, so variables are looked for at any depth. */
function survey(data: unknown): { variables: Variable[]; collections: Map<unknown, Fields> } {
  const variables = new Map<string, Variable>();
  const collections = new Map<unknown, Fields>();
  (function visit(node: unknown, place: KeyPath, collection: Fields, mode?: unknown): void {
    if (typeof node !== "object" || node === null || place.length > MAX_DEPTH) return;
    const fields = node as Fields;
    const isListed = place.at(-2) === "variables";
    const inMode = isListed && typeof mode === "string" && "value" in fields;
    const values = inMode ? { [mode]: fields.value } : (fields.valuesByMode ?? (isListed && fields.values));
    if (isPlainObject(values)) {
      const name = String(fields.name ?? place.at(-1));
      const key = inMode ? `${String(collection.name)}.${name}` : place.join(".");
      const known = variables.get(key);
      if (known) Object.assign(known.values, values);
      else variables.set(key, { fields: { ...fields, name }, place, collection, values: { ...values } });
      return;
    }
    const isCollection = typeof fields.modes === "object";
    if (isCollection) collections.set(fields.id ?? place.at(-1), fields);
    const inner = place.at(-2) === "modes" ? fields.name : mode;
    for (const [key, child] of Object.entries(fields))
      if (!/^\$|^extensions$/.test(key))
        visit(
          child,
          [...place, Array.isArray(node) ? Number(key) : key],
          isCollection ? fields : collection,
          inner,
        );
  })(data, [], {});
  return { variables: [...variables.values()], collections };
}

function nameOfMode(id: string, { modes }: Fields): string {
  const name: unknown = Array.isArray(modes)
    ? modes.map(Object).find(({ modeId }) => modeId === id)?.name
    : Object(modes)[id];
  return typeof name === "string" ? name : id;
}

export function figmaTokens(data: unknown): TokenFile | undefined {
  const { variables, collections } = survey(data);
  if (variables.length === 0) return undefined;
  const collectionOf = ({ fields, collection }: Variable): Fields =>
    collections.get(fields.variableCollectionId ?? fields.collectionId ?? "") ?? collection;
  const setOf = (variable: Variable): string => String(collectionOf(variable).name ?? "variables");
  const byId = new Map<unknown, Variable>(
    variables.map((each) => [each.fields.id ?? each.place.at(-1), each]),
  );

  const [all, light, dark]: [WrittenToken[], WrittenToken[], WrittenToken[]] = [[], [], []];
  for (const variable of variables) {
    const { fields, place, values } = variable;
    const collection = collectionOf(variable);
    const valueIn = (mode: string): unknown => {
      const { type, id, name, collection: other, alias } = Object(values[mode]) as Fields;
      if (typeof alias === "string") return `{${alias}}`;
      if (type !== "VARIABLE_ALIAS")
        return name === undefined ? values[mode] : `{${String(other)}.${String(name)}}`;
      const target = byId.get(id);
      // A variable of another collection may be missing, while its value is given.
      if (!target)
        return Object(Object(fields.resolvedValuesByMode)[mode]).resolvedValue ?? `{${String(id)}}`;
      return `{${setOf(target)}.${String(target.fields.name).replaceAll("/", ".")}}`;
    };
    const modes = Object.keys(values);
    const kindOf = (mode: string): string | undefined => modeOf(nameOfMode(mode, collection));
    const usual = [...modes.filter((mode) => mode === collection.defaultModeId), ...modes];
    const first =
      usual.find((mode) => kindOf(mode) === "light") ??
      usual.find((mode) => kindOf(mode) !== "dark") ??
      usual[0];
    const second = usual.find((mode) => kindOf(mode) === "dark") ?? first;
    for (const mode of modes) {
      const token = {
        path: String(fields.name).split("/"),
        set: mode === first || mode === second ? setOf(variable) : nameOfMode(mode, collection),
        place: typeof place.at(-1) === "number" ? [...place, "name"] : place,
        type: /^color$/i.test(String(fields.resolvedType ?? fields.type)) ? "color" : undefined,
        value: valueIn(mode),
      };
      all.push(token);
      if (mode === first) light.push(token);
      if (mode === second) dark.push(token);
    }
  }
  return { all, light, dark };
}
