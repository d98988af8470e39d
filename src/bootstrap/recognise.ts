// Whether the files that Sass loads amount to a framework. Their content decides.
import * as path from "node:path";
import type { Inputs } from "../sass/loader/inputs.js";
import type { Loader } from "../sass/loader/loader.js";
import { isOwnFile, ownBootstrapDir, ownSource } from "../sass/loader/own.js";
import { isInPackage } from "../sass/loader/resolve.js";
import type { Source } from "../sass/syntax/document.js";
import { importedUrls } from "../sass/syntax/loads.js";
import { blankComments, definitions } from "../sass/syntax/scan.js";
import { loadsOf, syntaxOf } from "../sass/syntax/sources.js";
import { displayPath } from "../support/errors.js";
import { isSixRoot } from "./six/marks.js";
import { versionIn } from "./versions.js";

/** The framework that a file loads. */
export interface Found {
  /** For messages, such as `Bootstrap 4.6.2`. */
  readonly name: string;
  /** That of Bootstrap, if its folder states one. */
  readonly version?: string;
  /** Whether it is made of the same partials as our Bootstrap, with its own `_variables.scss` among them. */
  readonly hasOurPartials?: boolean;
  /** The file that gave it away. */
  readonly file: string;
  /** Whether that file writes CSS. */
  readonly hasRules: boolean;
}

/** The partials that declare things and write no CSS. */
const SETUP = ["mixins/banner", "functions", "variables", "variables-dark", "maps", "mixins", "utilities"];

/** Mixins that versions 3 to 5 and their forks have. Version 3 has ten of them, and the others more. */
const MIXINS = `make-container make-row make-col make-col-ready make-col-offset make-grid-columns row-cols
  button-variant button-outline-variant button-size alert-variant list-group-item-variant pagination-size
  form-validation-state generate-utility nav-divider reset-text img-retina`.split(/\s+/);
/** A theme may replace several of them, so the user's own files must have more than a package's. */
const ENOUGH_MIXINS = { inPackages: 6, inAll: 10 };

/** Texts that only a whole copy of one of Bootstrap's files has all of: its reboot, its root, and its compiled grid, before version 6 and since. */
const RULES = [
  `-webkit-tap-highlight-color abbr[title] caption-side legend [hidden] a:not([href]) ::-moz-focus-inner optgroup
  ::-webkit-inner-spin-button ::-webkit-search-decoration address blockquote figure fieldset samp output summary`,
  `:root @each $theme-colors $colors $grays $gradient font-sans-serif: font-monospace: body-font-weight:
  body-text-align: $font-size-root`,
  ".col-sm-11 .col-md-11 .col-lg-11 .col-sm-1 .col-lg-7 8.33333 91.66666 offset- .container-fluid .row",
  String.raw`.sm\:col-11 .md\:col-11 .lg\:col-7 :offset-11 .container-fluid .row`,
].map((marks) => marks.split(/\s+/));

/**
 * Returns a function that is given one loaded source after another, and answers once they amount to a
 * framework. `isDirect` means that the user's own file loads it, as opposed to a widget's.
 */
export function recogniser(loader: Loader): (source: Source, isDirect?: boolean) => Found | undefined {
  const { resolver, inputs } = loader;
  const mixins = { inPackages: new Set<string>(), inAll: new Set<string>() };
  const withVariables = new Set<string>();
  const copies = new Map<string, Copy>();
  const kit = (file: string, hasRules: boolean): Found => ({
    name: packageName(file, inputs) ?? `a framework of its own, in ${displayPath(path.dirname(file))}`,
    file,
    hasRules,
  });
  const hasMixins = ({ file, text }: Source): boolean => {
    for (const name of text.includes("@mixin") ? MIXINS : []) {
      if (!text.includes(name) || !definitions(text).has(`@${name}`)) continue;
      mixins.inAll.add(name);
      if (isInPackage(file)) mixins.inPackages.add(name);
    }
    return mixins.inPackages.size >= ENOUGH_MIXINS.inPackages || mixins.inAll.size >= ENOUGH_MIXINS.inAll;
  };

  return (source, isDirect = false) => {
    const { file, text } = source;
    const dir = path.isAbsolute(file) ? resolver.bootstrapOf(file) : undefined;
    if (dir === undefined) {
      if (isOwnFile(file)) return undefined;
      if (hasBootstrapRules(text) && hasBootstrapRules(blankComments(text))) {
        const isCss = syntaxOf(source) === "css";
        return {
          ...kit(file, true),
          ...(isCss && { name: `the finished stylesheet ${path.basename(file)}` }),
        };
      }
      if (text.includes(".css") && importedUrls(text).some(isFinishedBootstrap))
        return { name: "a finished Bootstrap, by its URL", file, hasRules: true };
      return hasMixins(source) ? kit(file, false) : undefined;
    }
    const copy = copies.get(dir) ?? copyAt(dir, loader);
    copies.set(dir, copy);
    const { name, version, hasOurPartials } = copy;
    const hasRules = writesCss(dir, file);
    // A file that is no partial, such as bootstrap-grid.scss, loads the variables itself.
    if (/^(?:_variables\.scss$|[^_])/.test(path.basename(file))) withVariables.add(dir);
    // Every theme has Bootstrap's declarations already, so a file that imports only those is a theme.
    if (!hasRules && (!isDirect || (hasOurPartials && name.startsWith("Bootstrap ")))) return undefined;
    return { name, version, file, hasRules, hasOurPartials: hasOurPartials && withVariables.has(dir) };
  };
}

/** The version of a Bootstrap 6 that states none: that of its package, or else as much as is known. */
export function unstatedSix({ file }: Found, inputs: Inputs): string {
  return /^Bootstrap (.+)/.exec(packageName(file, inputs) ?? "")?.[1] ?? "6";
}

const hasBootstrapRules = (text: string): boolean =>
  isSixRoot(text) || RULES.some((marks) => marks.every((mark) => text.includes(mark)));

const isFinishedBootstrap = (url: string): boolean => /\/bootstrap(?:\.rtl)?(?:\.min)?\.css/i.test(url);

/** A folder that is laid out like Bootstrap's `scss`. */
interface Copy {
  readonly name: string;
  readonly version?: string;
  readonly hasOurPartials: boolean;
}

function copyAt(dir: string, loader: Loader): Copy {
  const open = (name: string): Source | undefined =>
    loader.resolver.exists(path.join(dir, name)) ? loader.open(path.join(dir, name)) : undefined;
  const main = open("bootstrap.scss");
  const version = versionIn((open("mixins/_banner.scss") ?? open("_banner.scss") ?? main)?.text ?? "");
  const importsOf = (source?: Source): string[] => (source ? loadsOf(source).map(({ url }) => url) : []);
  const [theirs, ours] = [
    importsOf(main),
    importsOf(ownSource(path.join(ownBootstrapDir(), "bootstrap.scss"))),
  ];
  const owner = isOwnFile(dir + path.sep) ? undefined : packageName(dir, loader.inputs);
  const stated =
    version !== undefined && (owner ?? "Bootstrap ").startsWith("Bootstrap") && `Bootstrap ${version}`;
  return {
    name: stated || (owner ?? `a framework of its own, in ${displayPath(dir)}`),
    version,
    hasOurPartials:
      SETUP.every((name) => theirs.includes(name)) && theirs.every((name) => ours.includes(name)),
  };
}

/** Whether this file of the `scss` folder `dir` writes CSS, as opposed to declaring things. */
function writesCss(dir: string, file: string): boolean {
  const name = path
    .relative(dir, file)
    .replaceAll(path.sep, "/")
    .replace(/_|\.scss$/g, "");
  return !SETUP.includes(name) && !/^(mixins|vendor)\//.test(name);
}

/** The name and version of the installed package that `file` is in, for messages. */
function packageName(file: string, inputs: Inputs): string | undefined {
  const dir = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
  const manifest = dir && path.join(dir, "package.json");
  if (!manifest || !inputs.exists(manifest)) return undefined;
  try {
    const { name, version = "" } = JSON.parse(inputs.readText(manifest)) as Record<
      string,
      string | undefined
    >;
    return name && `${name === "bootstrap" ? "Bootstrap" : name} ${version}`.trim();
  } catch {
    return undefined;
  }
}
