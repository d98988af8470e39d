// Makes Sass report what it computes from the run-time colours. Sass still does all the computing.
//
// Each such colour is marked in decimals that no screen shows, which makes it unlike any other. The colour
// functions are wrapped: given a marked colour, they report the call and mark the result. So each colour in
// the CSS can be traced back, whatever variables, maps and mixins it went through.
import { PARTIAL_MARK, partialText } from "../bootstrap/sass2.js";
import { copy, type Edit } from "../sass/syntax/document.js";
import { codeTokens, isSign, nameOf, plainString, type Token } from "../sass/syntax/tokens.js";
import type { Range } from "../support/strings.js";
import type { Rgb } from "./formula.js";

/** Starts the URL of each module here, and each report. */
export const TRACE = "bootlace-trace:";

const GLOBAL_FUNCTIONS =
  "lighten darken saturate desaturate adjust-hue adjust-color scale-color change-color";
const MODULE_FUNCTIONS = "mix complement adjust scale change";

/** The colour with its mark. {@link core} marks in the same way. */
export function marked([r, g, b]: Rgb, id: number): Rgb {
  const base = (channel: number): number => Math.min(254.98, Math.round(channel * 100) / 100);
  return [base(r) + id * 1e-7, base(g) + 0.0073519, base(b)];
}

export const toSass = (color: Rgb): string => `rgb(${color.map((channel) => channel.toFixed(7)).join(", ")})`;

/** Makes `color-contrast()` give another of its foregrounds, in the call whose result has this number. */
export interface Forced {
  readonly id: number;
  readonly foreground: number;
}

const core = (inputs: readonly Rgb[], forced: Forced | undefined): string => `
@use "sass:color"; @use "sass:list"; @use "sass:map"; @use "sass:math"; @use "sass:meta";
$-plain: (${inputs.map((color, id) => `${toSass(marked(color, id))}: ${toSass(color)}`).join(", ")});
$-results: ();

@function is-marked($value) {
  @return meta.type-of($value) == color and map.has-key($-plain, color.change($value, $alpha: 1));
}
@function plain($value) {
  @if not is-marked($value) { @return $value; }
  @return color.change(map.get($-plain, color.change($value, $alpha: 1)), $alpha: color.alpha($value));
}
@function channel($name, $color) {
  $channel: color.channel($color, $name, $space: rgb);
  @if is-marked($color) { @return $channel; }
  @return math.round($channel);
}
@function -text($value) {
  @if meta.type-of($value) != color { @return meta.inspect($value); }
  $text: "";
  @each $name in "red", "green", "blue" { $text: "#{$text}#{color.channel($value, $name, $space: rgb)} "; }
  @return "#{$text}#{color.alpha($value)}";
}
@function -base($color, $name) {
  @return math.clamp(0, math.div(math.round(color.channel($color, $name, $space: rgb) * 100), 100), 254.98);
}
@function report($name, $result, $arguments, $keywords: ()) {
  $call: $name;
  @each $value in $arguments { $call: "#{$call}|#{-text($value)}"; }
  @each $key, $value in $keywords { $call: "#{$call}|#{$key}=#{-text($value)}"; }
  @if not map.has-key($-results, $call) {
    $id: list.length($-plain);
    @if $id == ${forced?.id ?? -1} { $result: list.nth($arguments, ${(forced?.foreground ?? 0) + 3}); }
    $marked: rgb(-base($result, "red") + $id * 1e-7, -base($result, "green") + 0.0073519, -base($result, "blue"));
    $-plain: map.set($-plain, $marked, plain($result)) !global;
    $-results: map.set($-results, $call, color.change($marked, $alpha: color.alpha($result))) !global;
    @debug "${TRACE}#{-text($marked)}|#{$call}";
  }
  @return map.get($-results, $call);
}
@function traced($name, $result, $arguments, $keywords) {
  @each $value in list.join($arguments, map.values($keywords)) {
    @if is-marked($value) and not is-marked($result) { @return report($name, $result, $arguments, $keywords); }
  }
  @return $result;
}
@function compared($value) {
  @if is-marked($value) { @debug "${TRACE}#{-text($value)}|compared"; }
  @return plain($value);
}`;

/** `module` is Sass that names the module of each function, or is null for a global one. */
function wrappers(names: string, module: (name: string) => string): string {
  const wrap = (name: string): string => `
$-${name}: meta.get-function("${name}", $module: ${module(name)});
@function ${name}($arguments...) {
  @return core.traced("${name}", meta.call($-${name}, $arguments...), $arguments, meta.keywords($arguments));
}`;
  return `@use "sass:color"; @use "sass:meta"; @use "${TRACE}core";${names.split(" ").map(wrap).join("")}`;
}

/** The modules that instrumented Sass loads, by URL. */
export function modules(inputs: readonly Rgb[], forced?: Forced): Record<string, string> {
  return {
    [`${TRACE}core`]: core(inputs, forced),
    [`${TRACE}color`]: `@forward "sass:color" hide ${MODULE_FUNCTIONS.replaceAll(" ", ", ")};
      ${wrappers(MODULE_FUNCTIONS, () => '"color"')}`,
    [`${TRACE}global`]: `@forward "${TRACE}core" as bootlace-trace-*;
      @forward "${TRACE}color" show mix, complement; @use "${TRACE}sass2";
      ${wrappers(GLOBAL_FUNCTIONS, (name) => `not meta.function-exists("${name}") and "sass2" or null`)}`,
    [`${TRACE}sass2`]: partialText(),
  };
}

const FOREGROUNDS = "$color-contrast-light, $color-contrast-dark, $white, $black";

/**
 * Bootstrap's `color-contrast()` and three functions of ours choose by luminance, which CSS can do too, so each
 * reports its whole call. They are known by a line, as a function of the user's by that name may choose otherwise.
 */
const REPORT_BEFORE = Object.entries({
  [`$foregrounds: ${FOREGROUNDS};`]: `
    @if bootlace-trace-is-marked($background) {
      $plain: color-contrast(bootlace-trace-plain($background), $color-contrast-dark, $color-contrast-light, $min-contrast-ratio);
      @return bootlace-trace-report("contrast", $plain, ($background, $min-contrast-ratio, ${FOREGROUNDS}));
    }`,
  "@return if(contrast-ratio($fill, $text) < $min-contrast-ratio, color-contrast($fill), $text);": `
    @if bootlace-trace-is-marked($fill) and not bootlace-trace-is-marked($text) {
      $plain: if(contrast-ratio($fill, $text) < $min-contrast-ratio, color-contrast(bootlace-trace-plain($fill)), $text);
      @return bootlace-trace-report("contrast", $plain, ($fill, $min-contrast-ratio, $text, ${FOREGROUNDS}));
    }`,
  // Black reaches 4.58:1 at that luminance.
  "@return luminance($color) < 0.179;": `
    @if bootlace-trace-is-marked($color) {
      $plain: if(luminance($color) < 0.179, #fff, #000);
      @return bootlace-trace-compared(bootlace-trace-report("contrast", $plain, ($color, 4.58, #000, #fff))) == #fff;
    }`,
  "$result: $color;\n  $weight: 0%;\n  @while $weight < 100% and contrast-ratio($surface, $result) < $ratio": `
    @if bootlace-trace-is-marked($color) {
      $plain: bootlace-readable(bootlace-trace-plain($color), $surface, $ratio);
      @return bootlace-trace-report("readable", $plain, ($color, $surface, $goal, $ratio));
    }`,
});

/** `text` with the wrapped functions in place of Sass's own. The user's own functions still beat them. */
export function instrument(text: string, syntax: "scss" | "indented"): string {
  const tokens = codeTokens(text);
  const partners = partnersOf(tokens);
  const edits: Edit[] = [];
  const insert = (at: number, code: string): number => edits.push({ start: at, end: at, text: code });
  // The functions of our partial for Sass 2 stand for Sass's own, so they give way to the wrapped ones too.
  const replaced = text.includes(PARTIAL_MARK) ? GLOBAL_FUNCTIONS.split(" ") : [];
  tokens.forEach((token, index) => {
    const { start, end } = token;
    if (replaced.includes(token.text) && tokens[index - 1]?.text === "@function") insert(start, "bootlace-");
    else if (plainString(tokens, index) === "sass:color" && tokens[index - 1]?.kind === "at")
      edits.push({ start, end, text: `"${TRACE}color"` });
    else if (token.kind === "variable" || token.kind === "at") {
      for (const [line, report] of REPORT_BEFORE) if (text.startsWith(line, start)) insert(start, report);
    } else if (isSign(token, "=!") && text[end] === "=") {
      // A mark must not make two colours unequal.
      for (const operand of [
        operandBefore(tokens, index, partners),
        operandAt(tokens, index + 2, partners),
      ]) {
        if (operand === undefined || !/[\s(,{=]/.test(text.charAt(operand.start - 1))) continue;
        insert(operand.start, "bootlace-trace-compared(");
        insert(operand.end, ")");
      }
    } else {
      // Rounding would take the mark off a triple of channels. Elsewhere, they may be needed whole.
      for (const at of tripleAt(tokens, index, partners)) {
        const call = { start: tokens[at]!.start, end: tokens[at + 1]!.end };
        edits.push({ ...call, text: `bootlace-trace-channel("${tokens[at]!.text}", ` });
      }
    }
  });
  const chunks = copy({ source: { file: "", text }, start: 0, end: text.length }, edits);
  return `@use "${TRACE}global" as *${syntax === "scss" ? ";" : "\n"}${chunks.map((chunk) => chunk.text).join("")}`;
}

type Partners = ReadonlyMap<number, number>;

/** For the index of each parenthesis, that of its partner. */
function partnersOf(tokens: readonly Token[]): Partners {
  const [partners, open] = [new Map<number, number>(), [] as number[]];
  tokens.forEach((token, index) => {
    if (isSign(token, "(")) open.push(index);
    const other = isSign(token, ")") ? open.pop() : undefined;
    if (other !== undefined) partners.set(other, index).set(index, other);
  });
  return partners;
}

/** The index of the closing parenthesis, if a call starts at `index`. */
function callEnd(tokens: readonly Token[], index: number, partners: Partners): number | undefined {
  const [name, open] = [tokens[index], tokens[index + 1]];
  const isCall = name?.kind === "word" && isSign(open, "(") && name.end === open?.start;
  return isCall && !/^(?:not|and|or)$/.test(name.text) ? partners.get(index + 1) : undefined;
}

/** The variable or call that starts at `index`, with its namespace. */
function operandAt(tokens: readonly Token[], index: number, partners: Partners): Range | undefined {
  const name = tokens[index]?.kind === "word" && isSign(tokens[index + 1], ".") ? index + 2 : index;
  const last = tokens[name]?.kind === "variable" ? name : callEnd(tokens, name, partners);
  return last === undefined ? undefined : { start: tokens[index]!.start, end: tokens[last]!.end };
}

function operandBefore(tokens: readonly Token[], index: number, partners: Partners): Range | undefined {
  const name = isSign(tokens[index - 1], ")") ? (partners.get(index - 1) ?? 0) - 1 : index - 1;
  return operandAt(tokens, isSign(tokens[name - 1], ".") ? name - 2 : name, partners);
}

/** The indexes of the three names in `red(a), green(a), blue(a)`, if that starts at `index`. */
function tripleAt(tokens: readonly Token[], index: number, partners: Partners): number[] {
  const found: number[] = [];
  if (isSign(tokens[index - 1], ".")) return found;
  for (const channel of ["red", "green", "blue"]) {
    const end = callEnd(tokens, index, partners);
    if (end === undefined || nameOf(tokens[index]!) !== channel) return [];
    found.push(index);
    for (index = end + 1; /^(?:,|#\{|\})$/.test(tokens[index]?.text ?? "");) index++;
  }
  return found;
}
