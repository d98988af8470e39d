// A framework's CSS statement by statement, with the values that gave it. It is recorded from a project's own
// build and kept in the cache. Those of the presets are recorded when the package is built.
import { gunzipSync } from "node:zlib";
import { shipped, shippedBaselineId, toolsId } from "../bootstrap/shipped.js";
import type { Cache } from "../cache/cache.js";
import { digest } from "../support/hash.js";
import { Lru } from "../support/lru.js";
import type { Ties } from "./families.js";

export const BASELINE = "baseline.json.gz";

/** Top-level statements of one visit to a file. */
interface Place {
  readonly visit: number;
  readonly start: number;
  readonly end: number;
}

/** Statements that write no rule, and so always run. */
export interface Declarations extends Place {
  readonly kind: "declarations";
  /** Whether they only define functions and mixins, and so change no value. */
  readonly onlyDefine: boolean;
}

/** One statement that writes CSS. */
export interface Rule extends Place {
  readonly kind: "rule";
  /** Set for an `@each` whose rounds are independent: its list, and where the text of its block starts. */
  readonly loop?: { readonly list: string; readonly body: number };
}

/** What a rule's Sass says. */
export interface Dependencies {
  /** The variables that can affect its CSS, as indexes into the baseline's `names`. */
  readonly reads: readonly number[];
  /** The functions and mixins that it can reach. */
  readonly calls: readonly string[];
  /** What its control flow assigns. Sass makes that a change to the global variable, if there is one. */
  readonly assigns: readonly string[];
  /** Its variables do not decide its CSS, so it always runs. */
  readonly always: boolean;
}

export interface RecordedRule extends Rule, Dependencies {
  /** The index of the values that it ran with. Undefined if it was left out. */
  readonly state?: number;
  /** The index of its family, if an `@extend` of the framework's ties it to other rules. */
  readonly family?: number;
  /** The items of its loop. */
  readonly items?: readonly string[];
  /** One for each round of a loop, and otherwise just one. Null where it cannot be reused. */
  readonly css: readonly (string | null)[];
}

export type BaselinePart = Declarations | Rule;

/** What the variables were at one point. */
export interface State {
  /** By index into `names`. One that did not exist has none. */
  readonly values: Readonly<Record<number, string>>;
  /** The strings among the project's values that print like a value of another type. */
  readonly lookalikes: string;
  /** That of its group. */
  readonly context: string;
}

/** What a framework's Sass says as a whole. */
export interface Analysis {
  /** Every variable that a rule names. */
  readonly names: readonly string[];
  /** For each variable, and for each function as `name()`, the variables that are declared from it. */
  readonly feeds: Readonly<Record<string, readonly string[]>>;
  /** The variables that it declares. */
  readonly declared: readonly string[];
  /** For each mixin that has an `@extend` or a placeholder, what it extends as that is written. */
  readonly extenders: Readonly<Record<string, Ties>>;
}

export interface Baseline extends Analysis {
  /** That of its outline. */
  readonly id: string;
  /** Tells it from another recording of the same framework. CSS is remembered by how it differs from a baseline. */
  readonly stamp: string;
  /** In the order in which they run. */
  readonly parts: readonly (Declarations | RecordedRule)[];
  /** Its `@use` rules, all of Sass's own modules. */
  readonly uses: readonly string[];
  readonly states: readonly State[];
  readonly families: readonly Ties[];
  /** What the project assigned or defined then. Values that those can reach are not the framework's own. */
  readonly roots: readonly string[];
  /** Of a preset's: the banners and imports. */
  readonly top?: string;
}

/** What is kept of a framework that cannot have a baseline, so that no build tries again. */
export interface Refusal {
  readonly reason: string;
  readonly visit?: number;
  readonly start?: number;
}

const ofPresets = new Lru<Baseline & { bootstrapVersion: string }>(6);

function shippedBaseline(preset: string): (Baseline & { bootstrapVersion: string }) | undefined {
  let baseline = ofPresets.get(preset + toolsId());
  const file = baseline ? undefined : shipped(preset, BASELINE);
  if (file) {
    baseline = {
      ...(JSON.parse(gunzipSync(file.bytes).toString()) as Baseline),
      bootstrapVersion: file.bootstrapVersion,
    };
    ofPresets.set(preset + toolsId(), baseline);
  }
  return baseline;
}

const keyOf = (id: string): string => `baseline-${digest([toolsId(), id])}`;

/** The baseline of the outline with this id, if one was recorded. */
export async function findBaseline(
  id: string,
  preset: string,
  cache: Cache,
): Promise<Baseline | Refusal | undefined> {
  if (shippedBaselineId(preset) === id) return shippedBaseline(preset);
  return (await cache.get<Baseline | Refusal>(keyOf(id)))?.data;
}

export function keepBaseline(id: string, baseline: Baseline | Refusal, cache: Cache): Promise<void> {
  return cache.set(keyOf(id), baseline);
}

/** True once for each framework's name and cache. */
export async function isFirstUse(name: string, cache: Cache): Promise<boolean> {
  const key = `used-${digest(name)}`;
  if (await cache.get(key)) return false;
  await cache.set(key, true);
  return true;
}

/** What Sass gives for the preset alone. */
export function plainCss(preset: string): { css: string; bootstrapVersion: string } | undefined {
  const baseline = shippedBaseline(preset);
  return baseline && { css: cssOf(baseline), bootstrapVersion: baseline.bootstrapVersion };
}

export function cssOf({ top, parts }: Baseline): string {
  return [top, ...parts.flatMap((part) => (part.kind === "rule" ? part.css : []))].filter(Boolean).join("\n");
}
