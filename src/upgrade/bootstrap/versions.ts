// Every place that states a version of Bootstrap: manifests, links and copies.
import * as path from "node:path";
import { findNodeAtLocation, parseTree, type Node, type ParseError } from "jsonc-parser";
import semver from "semver";
import { readBanners } from "../../check/banners.js";
import { linksIn } from "../../check/scan.js";
import { BootlaceError } from "../../support/errors.js";
import { ancestors, findPackage, packageVersion, readText } from "../../support/files.js";
import { groupsOf } from "../../support/groups.js";
import { parseJson } from "../../support/json.js";
import { ownFile, ownVersion } from "../../support/own-files.js";
import { ONLY_IN_FOUR, type Build } from "./builds.js";
import type { UpgradeDraft } from "./draft.js";
import type { SiteFiles } from "./site.js";

export const isBefore = (version: string, other: string): boolean =>
  semver.lt(semver.coerce(version) ?? other, semver.coerce(other) as semver.SemVer);

interface Stated {
  readonly file: string;
  readonly offset: number;
  readonly version: string;
}

interface Dependency {
  readonly file: string;
  /** Of the range, inside its quotes. */
  readonly offset: number;
  readonly name: string;
  readonly range: string;
}

const SECTIONS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];
const OTHER_MANIFESTS =
  /^(?:Gemfile|composer\.json|bower\.json|libman\.json|pom\.xml|build\.gradle.*|.*\.csproj)$/;
const IN_MANIFEST =
  /(?<=["'/>:]|twitter-)bootstrap(?:["'@:<][^\d\n]{0,20}|<\/artifactId>\s*<version>)(\d\.\d[\d.]*)/g;
/** The names of packages and files that are made for Bootstrap 4. */
const FOR_FOUR = /bootstrap[-_]?4(?![.\d])|\bbs4\b|^bootstrap-vue$|^popper\.js$/i;
/** How Symfony, Django and Laravel are told to write forms and page links for Bootstrap 4. */
const HELPER_FOR_FOUR =
  /\bbootstrap_4_\w*layout|(?<=\{% load [\w ]{0,80})\bbootstrap4\b|(?<=TEMPLATE_PACK ?= ?["'])bootstrap4|pagination::(?:simple-)?bootstrap-4|\buseBootstrap(?:Four)?(?=\(\))(?<=Paginator::\w+)/g;

export class Versions {
  readonly #site: SiteFiles;
  readonly #builds: readonly Build[];
  readonly #dependencies: Dependency[];
  /** Those that no edit can change. */
  readonly #stated: Record<"manifest" | "link" | "copy", Stated[]>;

  constructor(site: SiteFiles, builds: readonly Build[]) {
    const { project, templates, sheets, others, built } = site;
    const named = (pattern: RegExp): string[] =>
      project.own.filter((file) => pattern.test(path.basename(file)));
    [this.#site, this.#builds] = [site, builds];
    this.#dependencies = named(/^package\.json$/).flatMap((file) => dependenciesIn(file, project.read(file)));
    this.#stated = {
      manifest: named(OTHER_MANIFESTS).flatMap((file) =>
        Array.from(project.read(file).matchAll(IN_MANIFEST), ({ 1: version = "", index }) => ({
          file,
          offset: index,
          version,
        })),
      ),
      link: [...templates, ...others, ...sheets.filter(({ start }) => start === 0)].flatMap(
        ({ file, text }) => linksIn(text).map((link) => ({ ...link, file })),
      ),
      copy: built.flatMap((file) => {
        const text = readText(file);
        const isFour = text.includes(ONLY_IN_FOUR) && text.includes(".custom-control-input");
        const version = readBanners(text)[0]?.version ?? (isFour ? "4" : undefined);
        return version === undefined ? [] : { file, offset: 0, version };
      }),
    };
  }

  /** The range that the nearest package.json gives, unless a vendored copy counts instead or the range leaves it open. */
  #declared(file: string): string | undefined {
    if (this.#builds.some(({ dir, next }) => dir && next.folders.has(dir))) return undefined;
    const all = this.#dependencies.filter(
      ({ name, range }) => name === "bootstrap" && semver.validRange(range),
    );
    const near = ancestors(file).flatMap((dir) => all.filter((each) => path.dirname(each.file) === dir));
    const { range } = near[0] ?? all[0] ?? {};
    const lowest = range && semver.minVersion(range)?.version;
    return lowest && !(isBefore(lowest, "5") && semver.satisfies("5.0.0", range)) ? lowest : undefined;
  }

  /** The version that a file is written for. */
  of(file: string): string | undefined {
    const { manifest, link, copy } = this.#stated;
    const installed = findPackage("bootstrap", this.#site.project.root);
    // A plugin may bring a copy of Bootstrap 3 that no page links.
    const [loose] = [...link, ...copy]
      .map(({ version }) => version)
      .sort((a, b) => Number(isBefore(a, "4")) - Number(isBefore(b, "4")));
    return (
      this.#declared(file) ??
      this.#builds.find(({ version }) => version)?.version ??
      manifest[0]?.version ??
      loose ??
      (installed && !installed.startsWith(ownFile() + path.sep) ? packageVersion(installed) : undefined)
    );
  }

  /** Whether the edit of package.json tells a later run that this file is upgraded. */
  isRecorded = (file: string): boolean => this.#declared(file) !== undefined;

  /** `blocker` is a file that needs edits and is not among the paths. */
  upgrade(draft: UpgradeDraft, blocker?: string): void {
    const current = ownVersion("bootstrap");
    for (const { file, offset, name, range } of this.#dependencies) {
      const lowest = semver.validRange(range) ? semver.minVersion(range)?.version : undefined;
      if (name !== "bootstrap" && name !== "bootswatch") {
        if (name === "popper.js")
          draft.list(
            file,
            offset,
            "Bootstrap 5 uses `@popperjs/core`. Install that in place of `popper.js`.",
          );
        else if (FOR_FOUR.test(name) || needsOlder(name, path.dirname(file), current))
          draft.list(
            file,
            offset,
            `\`${name}\` is made for an older Bootstrap. Install a version for 5.3, or replace it.`,
          );
      } else if (lowest && !isBefore(lowest, "5.3")) continue;
      else if (lowest && !blocker) {
        // Bootswatch follows Bootstrap's numbers, but not as far as each patch.
        const to =
          name === "bootstrap"
            ? `${/^[~^]|^(?=\d+\.\d+\.\d+$)/.exec(range)?.[0] ?? "^"}${current}`
            : "~5.3.0";
        draft.edit(file, offset, offset + range.length, to);
      } else {
        const reason = blocker
          ? `${blocker} needs edits too. Upgrade that, or set`
          : "This is no version number. Set";
        draft.list(file, offset, `${reason} \`${name}\` to 5.3.`);
      }
    }
    const old = (all: readonly Stated[]): Stated[] =>
      all.filter(({ version }) => version !== "5" && isBefore(version, "5.3"));
    for (const { file, offset, version } of old(this.#stated.manifest))
      draft.list(file, offset, `This asks for Bootstrap ${version}. Ask for 5.3.`);
    for (const { file, offset, version } of old(this.#stated.link))
      draft.list(
        file,
        offset,
        `This links version ${version} on a CDN. Link ${current} with its own \`integrity\`; \`bootstrap.bundle.min.js\` includes Popper.`,
      );
    for (const [{ file, version }] of groupsOf(old(this.#stated.copy), ({ file }) => [path.dirname(file)]))
      draft.list(
        file,
        0,
        `This has Bootstrap ${version} in it. Build it again, or replace it and the copies beside it with their version for 5.3.`,
      );
    for (const { dir, version = "5.3", next } of this.#builds) {
      if (dir && next.folders.has(dir) && isBefore(version, "5.3"))
        draft.list(
          path.join(dir, "bootstrap.scss"),
          0,
          `This is a vendored Bootstrap ${version}. Replace its folder with the Sass of 5.3 before you build.`,
        );
    }
    for (const { file, text } of this.#site.templates) {
      for (const { 0: name, index } of text.matchAll(/(?<=["'/])[\w.-]{1,80}\.(?:css|js)(?=["'?])/g))
        if (/bootstrap[-_]?4\b(?!\.\d)/i.test(name))
          draft.list(file, index, "This plugin's file is made for Bootstrap 4. Load the one for 5.");
    }
    const { project, templates, others } = this.#site;
    const settings = project.own
      .filter((file) => /^(?:twig|config)\.ya?ml$/.test(path.basename(file)))
      .map((file) => ({ file, text: project.read(file) }));
    for (const { file, text } of [...templates, ...others, ...settings]) {
      for (const { 0: name, index } of text.matchAll(HELPER_FOR_FOUR))
        draft.list(
          file,
          index,
          `With \`${name}\`, the server writes the markup of Bootstrap 4. Choose its counterpart for 5.`,
        );
    }
  }
}

function dependenciesIn(file: string, text: string): Dependency[] {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors) as Node;
  // Only for its error: it would also refuse a key that is given twice, which npm allows.
  if (errors.length > 0) parseJson(file, text, "The manifest");
  return SECTIONS.flatMap((section) => findNodeAtLocation(tree, [section])?.children ?? []).flatMap(
    ({ children: [key, value] = [] }) =>
      value?.type === "string"
        ? { file, offset: value.offset + 1, name: String(key?.value), range: String(value.value) }
        : [],
  );
}

/** Whether the installed package depends on a Bootstrap that this version is not. */
function needsOlder(name: string, from: string, version: string): boolean {
  const dir = findPackage(name, from);
  const file = dir && path.join(dir, "package.json");
  try {
    const { dependencies, peerDependencies } = (
      file ? parseJson(file, readText(file), name).data : {}
    ) as Record<string, Record<string, string> | undefined>;
    const range = semver.validRange(peerDependencies?.bootstrap ?? dependencies?.bootstrap ?? "*");
    return range !== null && !semver.satisfies(version, range);
  } catch (error) {
    if (error instanceof BootlaceError) return false;
    throw error;
  }
}
