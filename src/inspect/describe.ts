// The final value of each variable, and the declaration that gave it.
import * as path from "node:path";
import { eightBit } from "../finish/write/eight-bit.js";
import type { Program } from "../program/program.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import { declarationsIn, statementsOf } from "../sass/syntax/statements.js";
import { frameworkFiles } from "../program/entry.js";
import { setValues } from "../program/set.js";
import type { Recipe } from "../program/recipe.js";
import { floorIndex, lineStarts, textOf, type Source, type Span } from "../sass/syntax/document.js";
import { blankComments, closure, mentions } from "../sass/syntax/scan.js";
import { SURFACES } from "../program/surfaces.js";
import type { CompileOptions, VariableInfo } from "../compile/types.js";
import { callOf, configurationOf } from "../sass/syntax/expressions.js";
import { inquiring, META } from "./ask-theme.js";
import { type VariableSetter, settersIn } from "./setters.js";
import { isSix } from "../bootstrap/six/marks.js";
import { compile } from "../compile/pipeline.js";

type Described = Omit<VariableInfo, "changed"> & VariableSetter;

export async function describeVariables(
  recipe: Recipe,
  options: CompileOptions = {},
): Promise<VariableInfo[]> {
  const { preset, root, sass } = recipe;
  const { variables, isKit, six, bootstrap = recipe.bootstrap } = await describe(recipe, options);
  const tokens = six ? await tokensOf(recipe, bootstrap, options) : [];
  // A kit has no preset to compare with.
  if (isKit)
    return [
      ...variables.map(({ isForeign, ...info }) => ({ ...info, changed: info.setBy === "user" })),
      ...tokens,
    ];
  const plain = await describe({ preset, root, bootstrap, sass, loadPaths: [], pieces: [] }, options);
  const before = new Map(plain.variables.map(({ name, value }) => [name, value]));
  const reads = new Map(variables.map((info) => [info.name, info.reads]));
  const setBy = new Map(variables.map((info) => [info.name, info.isForeign ? "package" : info.setBy]));
  // A kit that sets `$primary` changes all that Bootstrap derives from it, and none of that is the user's doing.
  const isFromPackage = ({ name }: Described): boolean => {
    const setters = new Set([...closure([name], (each) => reads.get(each))].map((each) => setBy.get(each)));
    return setBy.get(name) === "package" || (setters.has("package") && !setters.has("user"));
  };
  return variables.map(({ isForeign, ...info }) => ({
    ...info,
    changed: before.get(info.name) !== info.value && !isFromPackage(info),
  }));
}

/** Bootstrap 6 keeps its colours and sizes in custom properties, so those are listed too. */
async function tokensOf(
  recipe: Recipe,
  bootstrap: string | undefined,
  { cache, timeout, signal }: CompileOptions,
): Promise<VariableInfo[]> {
  const cssOf = async (each: Recipe): Promise<string> =>
    (await compile(each, { cache, timeout, signal, minify: false }, { files: [], warnings: [] })).css;
  const { preset, root, sass } = recipe;
  const plain =
    bootstrap === undefined ? recipe : { preset, root, bootstrap, sass, loadPaths: [], pieces: [] };
  const [css, stock] = await Promise.all([cssOf(recipe), cssOf(plain)]);
  return (await import("./six.js")).tokenVariables(css, stock);
}

const describe = inquiring((program) => {
  const declarations = [...declarationsOf(program)];
  const starts = new Map<Source, number[]>();
  const setterOf = settersIn(program);
  const described = (
    name: string,
    { setBy, span }: VariableDeclaration,
    type: string,
    value: string,
  ): Described => {
    const { source, start } = span;
    const expression = blankComments(textOf(span)).replace(/\s+/g, " ");
    if (!starts.has(source)) starts.set(source, lineStarts(source.text));
    const row = source.author === "generated" ? 0 : floorIndex(starts.get(source) ?? [], start);
    const place = { file: source.file, line: (source.firstLine ?? 1) + row };
    return {
      name,
      value: eightBit(value),
      type,
      ...setterOf(source, setBy),
      ...place,
      expression,
      reads: [...mentions(expression)],
    };
  };
  return {
    // Files without markers declare their own variables among the rules.
    afterRules: program.layers.inPlace.some(({ assignments }) => assignments.length > 0),
    questions: declarations.map(([name, { span, otherwise }]) => ({
      given: name,
      fields: [
        `${META}type-of($${name})`,
        `#{${META}inspect($${name})}`,
        ...(otherwise ? [`((${textOf(span)}) == null)`] : []),
      ],
    })),
    conclude: (answers) => ({
      isKit: program.entry.piece !== undefined && !program.entry.found?.hasOurPartials,
      six: isSix(program.entry.found?.version),
      bootstrap: bootstrapOf(program),
      variables: declarations.flatMap(([name, first], index) => {
        const [type, value = "", isVoid] = answers[index] ?? [];
        return type === undefined
          ? []
          : described(name, (isVoid === "true" && first.otherwise) || first, type, value);
      }),
    }),
  };
});

/** The package of the Bootstrap that an entry loads, whose values are the ones to compare with. */
function bootstrapOf({ entry: { piece, found }, loader }: Program): string | undefined {
  const dir = piece && found && loader.resolver.bootstrapOf(found.file);
  return dir && path.basename(dir) === "scss" ? path.dirname(dir) : undefined;
}

interface VariableDeclaration {
  readonly setBy: VariableInfo["setBy"];
  /** Its expression. */
  readonly span: Span;
  /** The one that counts where this is a derived default whose condition fails. */
  otherwise?: VariableDeclaration;
}

const isConditional = (span: Span): boolean =>
  span.source.author === "generated" &&
  callOf(textOf(span))?.name === "if" &&
  callOf(textOf(span))?.args[2] === "null";

/** The declaration that counts for each variable, in Bootstrap's order and then the theme's. */
function declarationsOf(program: Program): Map<string, VariableDeclaration> {
  const { facts, entry, preset, layers, placed, loader } = program;
  const found = new Map<string, VariableDeclaration>();
  const add = (
    setBy: VariableDeclaration["setBy"],
    statements: Program["layers"]["rules"],
    dropped = new Set<number>(),
  ): void => {
    for (const { source, assignments } of statements) {
      for (const { name, valueStart: start, valueEnd: end, guard } of assignments) {
        const before = found.get(name);
        const declaration = { setBy, span: { source, start, end } };
        if (before && isConditional(before.span)) before.otherwise ??= declaration;
        const isOpen = !before || textOf(before.span) === "null";
        const wins =
          isOpen || (setBy === "user" && (guard === undefined ? !dropped.has(end) : dropped.has(guard)));
        if (wins && !/^(?:bootlace)?-/.test(name)) found.set(name, declaration);
      }
    }
  };
  const ownFiles = [...loader.reachable([entry.source])].filter(
    (source) => source.author !== "framework" && statementsIfKnown(source),
  );
  for (const source of ownFiles) {
    add("user", statementsOf(source));
    for (const { code, start, kind } of statementsOf(source)) {
      for (const { name, ...value } of kind === "use" ? configurationOf(code) : [])
        found.set(name, {
          setBy: "user",
          span: { source, start: start + value.start, end: start + value.end },
        });
    }
  }
  for (const { statement, edits } of placed) {
    if (statement.source.author === "framework") continue;
    if (entry.piece && statement.source.file !== SURFACES)
      for (const { name } of statement.assignments) found.delete(name);
    add("user", [statement], new Set(edits.map(({ start }) => start)));
  }
  add("user", [...layers.functions, ...layers.variables]);
  add("preset", preset.defaults.flatMap(statementsOf));
  const declaring = entry.passesThrough ? frameworkFiles(entry.source, loader) : facts.declaring;
  add(
    "bootstrap",
    declaring.flatMap((source) => statementsIfKnown(source) ?? []),
  );
  for (const [name, span] of entry.passesThrough ? setValues(program.set) : [])
    found.set(name, { setBy: "user", span });
  if (preset.rules) {
    const names = declarationsIn([preset.rules]);
    add(
      "preset",
      statementsOf(preset.rules).filter(({ assignments }) => names.has(assignments[0]?.name ?? "")),
    );
  }
  add("user", [
    ...layers.mixins,
    ...layers.inPlace.filter(({ assignments }) => !assignments.some(({ name }) => facts.declared.has(name))),
  ]);
  const sorted = [...new Set([...facts.declared.keys(), ...found.keys()])];
  return new Map(
    sorted.flatMap((name) =>
      found.has(name) ? [[name, found.get(name) as VariableDeclaration] as const] : [],
    ),
  );
}
