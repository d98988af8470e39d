// The names that a stretch of SCSS uses. Mixins are named with `@` in front, and variables without their `$`.
import { Lru } from "../../support/lru.js";
import { canonical, isSign, nameOf, plainString, tokenize, type Token } from "./tokens.js";

/** An assignment with `!global`. Its offsets are into the text. */
export interface GlobalAssignment {
  readonly name: string;
  readonly start: number;
  readonly valueEnd: number;
  /** Where its flags end. */
  readonly end: number;
  readonly guarded: boolean;
}

class Names {
  /** How often it names each variable that is not in a module's namespace, for whatever purpose. */
  readonly mentions = new Map<string, number>();
  /** The variables that must exist before it runs: not its parameters, locals or keyword arguments. */
  readonly reads = new Set<string>();
  /** The variables whose existence it tests. */
  readonly tests = new Set<string>();
  /** The variables from outside that a `!default` of its own would give way to. */
  readonly guarded = new Set<string>();
  /** Every variable that it may assign, in any scope, or pass by name. */
  readonly assigns = new Set<string>();
  readonly globals: GlobalAssignment[] = [];
  /** The functions and mixins that it calls, looks up by name, or tests for. */
  readonly calls = new Set<string>();
  /** Those of them that it looks up or tests for. */
  readonly lookups = new Set<string>();
  readonly defines = new Set<string>();
  /** Its words and plain strings, any of which may be a function's name on its way to `get-function()`. */
  readonly words = new Set<string>();
  /** The namespaces whose members it uses, and the functions and mixins that it calls in any of them. */
  readonly namespaces = new Set<string>();
  readonly memberCalls = new Set<string>();
  readonly atRules = new Set<string>();
  /** What follows each `@extend`, without `!optional`. */
  readonly extends: string[] = [];
  /** The start of each placeholder selector, or of something that may become one, with its `%`. */
  readonly placeholders = new Set<string>();
  /** It assigns a module's variable. */
  assignsMember = false;
  /** It looks up a name that it computes. */
  computesNames = false;
}

/** It is shared, so it cannot be changed. */
export type Usage = {
  readonly [K in keyof Names]: Names[K] extends Set<string> ? ReadonlySet<string> : Names[K];
};

/** The functions that take a name, and what they put in front of it to look it up. */
const LOOKUPS: ReadonlyMap<string, string> = new Map([
  ["variable-exists", "$"],
  ["global-variable-exists", "$"],
  ["function-exists", ""],
  ["get-function", ""],
  ["mixin-exists", "@"],
  ["get-mixin", "@"],
]);

const recent = new Lru<Usage>(1024 * 1024);
const NONE: ReadonlySet<string> = new Set();

export function usageOf(text: string): Usage {
  let usage = recent.get(text);
  if (usage !== undefined) return usage;
  usage = new Walk(text).usage;
  // Most of its sets stay empty, and they would be most of what a server keeps for each theme.
  for (const [name, value] of Object.entries(usage))
    if (value instanceof Set && value.size === 0) Object.assign(usage, { [name]: NONE });
  recent.set(text, usage, text.length + 200);
  return usage;
}

/** One pass over the tokens, which keeps track of the variables that each block binds. */
class Walk {
  readonly usage = new Names();
  readonly #text: string;
  readonly #tokens: Token[];
  readonly #scopes = [new Set<string>()];
  /** For each open bracket, whether it holds arguments. */
  readonly #brackets: boolean[] = [];
  /** The statement's first token, its at-rule, its flags, and what it binds in the block that follows. */
  #first = 0;
  #rule = "";
  #flags: Token[] = [];
  #bound = new Set<string>();
  #binds: "loop" | "parameters" | undefined;

  constructor(text: string) {
    this.#text = text;
    // The end of a comment with interpolation stays, because the next statement starts after it.
    this.#tokens = tokenize(text).filter(
      ({ kind, text }) => kind !== "silent" && (kind !== "comment" || !text.startsWith("/*")),
    );
    this.#tokens.forEach((token, index) => {
      if (token.kind === "variable") this.#variable(token, index);
      else if (token.kind === "word") this.#word(token, index);
      else if (token.kind === "sign") this.#sign(token, index);
      else if (token.kind === "at") this.#atRule(token, index);
      else if (token.kind === "string") this.#string(token, index);
      else if (token.kind === "comment") this.#first = index + 1;
    });
    this.#endStatement(this.#tokens.length);
    for (const name of this.usage.tests) this.usage.reads.delete(name);
  }

  #touches(index: number, step: 1 | -1): boolean {
    const [left, right] = [
      this.#tokens[Math.min(index, index + step)],
      this.#tokens[Math.max(index, index + step)],
    ];
    return left !== undefined && left.end === right?.start;
  }

  /** The namespace in front of the token at `index`. */
  #namespace(index: number): string | undefined {
    const [word, dot] = [this.#tokens[index - 2], this.#tokens[index - 1]];
    const isMember = isSign(dot, ".") && word?.kind === "word" && this.#touches(index - 1, -1);
    return isMember && this.#touches(index, -1) && !/^\d/.test(word.text) ? nameOf(word) : undefined;
  }

  #isBound(name: string): boolean {
    // A parameter's default sees the parameters before it, but not itself.
    const isParameter =
      this.#binds === "parameters" && this.#bound.has(name) && [...this.#bound].at(-1) !== name;
    return isParameter || this.#scopes.some((scope) => scope.has(name));
  }

  #variable(token: Token, index: number): void {
    const { usage } = this;
    const [name, namespace] = [nameOf(token), this.#namespace(index)];
    const hasColon = isSign(this.#tokens[index + 1], ":");
    // Of a comment that is blanked, its interpolation is left. An assignment after that is a statement of its own.
    const start = namespace === undefined ? index : index - 2;
    if (hasColon && this.#brackets.length === 0 && this.#tokens[start - 1]?.kind === "#}")
      this.#first = start;
    if (namespace !== undefined) {
      usage.namespaces.add(namespace);
      usage.assignsMember ||= hasColon && index === this.#first + 2;
      return;
    }
    usage.mentions.set(name, (usage.mentions.get(name) ?? 0) + 1);
    if (hasColon) usage.assigns.add(name);
    const startsArgument = this.#brackets.at(-1) === true && isSign(this.#tokens[index - 1], "(,");
    const isParameter = this.#binds === "parameters" && this.#brackets.length === 1 && startsArgument;
    if (this.#binds === "loop" || isParameter) this.#bound.add(name);
    else if (hasColon && (index === this.#first || startsArgument)) return;
    else if (!this.#isBound(name)) usage.reads.add(name);
  }

  #word(token: Token, index: number): void {
    const { usage } = this;
    const [name, namespace] = [nameOf(token), this.#namespace(index)];
    const next = this.#tokens[index + 1];
    usage.words.add(name);
    if (isSign(this.#tokens[index - 1], "!")) this.#flags.push(token);
    else if (this.#binds === "loop") this.#binds = undefined;
    else if (name === "using" && this.#rule === "include" && this.#brackets.length === 0)
      this.#binds = "parameters";

    const isSubject = index === this.#first + (namespace === undefined ? 1 : 3);
    if (isSubject && (this.#rule === "mixin" || this.#rule === "function")) {
      usage.defines.add(this.#rule === "mixin" ? `@${name}` : name);
      return;
    }
    const isIncluded = isSubject && this.#rule === "include" && !isSign(next, ".");
    if (!isIncluded && !(isSign(next, "(") && this.#touches(index, 1))) return;
    if (namespace !== undefined) usage.namespaces.add(namespace);
    usage[namespace === undefined ? "calls" : "memberCalls"].add(isIncluded ? `@${name}` : name);
    if (!isIncluded) this.#lookUp(name, index + 2);
  }

  #lookUp(callee: string, index: number): void {
    const sigil = LOOKUPS.get(callee);
    if (sigil === undefined) return;
    const argument = this.#tokens[index];
    const name = argument?.kind === "word" ? argument.text : plainString(this.#tokens, index);
    if (name === undefined || !isSign(this.#tokens[index + 1], "),")) this.usage.computesNames = true;
    else if (sigil === "$") this.usage.tests.add(canonical(name));
    else for (const names of [this.usage.calls, this.usage.lookups]) names.add(sigil + canonical(name));
  }

  #string({ text }: Token, index: number): void {
    this.usage.words.add(canonical(plainString(this.#tokens, index) ?? ""));
    // It may be interpolated into a selector.
    const [, start] = /^["'](%(?:[a-z_-][\w-]*|$))/i.exec(text) ?? [];
    if (start !== undefined) this.usage.placeholders.add(canonical(start));
  }

  #atRule(token: Token, index: number): void {
    const name = nameOf(token);
    this.usage.atRules.add(name);
    if (this.#rule !== "") return;
    [this.#first, this.#rule] = [index, name];
    if (name === "each" || name === "for") this.#binds = "loop";
    else if (name === "function" || name === "mixin") this.#binds = "parameters";
  }

  #sign({ text }: Token, index: number): void {
    const before = this.#tokens[index - 1];
    if (text === "(") {
      const isCall =
        before?.kind === "word" && this.#touches(index, -1) && !/^(?:and|or|not|in)$/.test(before.text);
      const takesArguments = ["include", "mixin", "function", "content", "use", "forward"].includes(
        this.#rule,
      );
      this.#brackets.push(isCall || (takesArguments && this.#brackets.length === 0));
    } else if (text === "[") this.#brackets.push(false);
    else if (text === ")" || text === "]") this.#brackets.pop();
    else if (text === "%") {
      const next = this.#touches(index, 1) ? this.#tokens[index + 1] : undefined;
      if (next?.kind === "word") this.usage.placeholders.add(`%${nameOf(next)}`);
      else if (next?.kind === "#{") this.usage.placeholders.add("%");
    } else if (";{}".includes(text) && this.#brackets.length === 0) {
      const bound = this.#bound;
      this.#endStatement(index);
      if (text === "{") this.#scopes.push(bound);
      else if (text === "}" && this.#scopes.length > 1) this.#scopes.pop();
    }
  }

  #endStatement(index: number): void {
    const [first, second] = [this.#tokens[this.#first], this.#tokens[this.#first + 1]];
    const flags = this.#flags.filter((flag) => /^(?:default|global|optional)$/.test(nameOf(flag)));
    const valueEnd = (flags[0]?.start ?? Infinity) - 1;
    const last = this.#tokens[index - 1 - flags.length * 2];
    if (first && last && this.#rule === "extend")
      this.usage.extends.push(this.#text.slice(first.end, Math.min(valueEnd, last.end)).trim());
    if (first?.kind === "variable" && last && isSign(second, ":")) {
      const name = nameOf(first);
      const [guarded = false, isGlobal] = ["default", "global"].map((flag) =>
        flags.map(nameOf).includes(flag),
      );
      if (guarded && (isGlobal || !this.#isBound(name))) this.usage.guarded.add(name);
      if (isGlobal)
        this.usage.globals.push({
          name,
          start: first.start,
          valueEnd: last.end,
          end: (this.#tokens[index - 1] as Token).end,
          guarded,
        });
      else this.#scopes.at(-1)?.add(name);
    }
    [this.#first, this.#rule, this.#flags, this.#binds] = [index + 1, "", [], undefined];
    if (this.#bound.size > 0 || isSign(this.#tokens[index], "{")) this.#bound = new Set();
  }
}
