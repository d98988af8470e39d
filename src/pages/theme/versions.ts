import { readBanners } from "../../check/banners.js";
import { presetMode } from "../../bootstrap/presets.js";
import { usageError, type Warning } from "../../support/errors.js";
import type { HtmlDependency } from "../../html/dependencies/dependency.js";
import { excerpt } from "../../support/excerpt.js";
import { decodeText } from "../../support/files.js";
import { requireOwn } from "../../support/own-files.js";
import { bootstrapScript } from "../../theme/dependencies.js";
import { isSix } from "../../bootstrap/six/marks.js";

/** What a stylesheet says of itself. */
export interface Stated {
  /** That of Bootstrap. */
  readonly version: string | undefined;
  readonly mode: "light" | "dark";
}

export function statedInBanner(css: string): Stated {
  const preset = /Bootswatch v[^/]{0,20}\(https:[^)]{0,40}\)[\s*]{1,16}Theme: (\w+)/.exec(css)?.[1];
  const version = readBanners(css).find(({ product }) => product === "bootstrap")?.version;
  return { version, mode: presetMode(preset ?? "") };
}

/** Reads a CDN's URL for Bootstrap or Bootswatch. */
export function statedInUrl(url: string): Stated {
  const preset = /bootswatch\b.*\/(\w+)\/bootstrap[\w.]*\.css/.exec(url.slice(0, 500))?.[1];
  const version = /\b(?:bootstrap|bootswatch)[@/](\d{1,4}(?:\.\d{1,4}){0,2})\//i.exec(url)?.[1];
  return { version, mode: presetMode(preset ?? "") };
}

/** What the first of these stylesheets to name a version of Bootstrap says. */
export function statedIn(dependencies: readonly HtmlDependency[]): Stated | undefined {
  for (const dependency of dependencies) {
    for (const { href } of dependency.stylesheet) {
      const css = dependency.read(href);
      const stated = css === undefined ? statedInUrl(dependency.url(href)) : statedInBanner(decodeText(css));
      if (stated.version !== undefined) return stated;
    }
  }
  return undefined;
}

export function refuseSix(subject: string, version: string | undefined): void {
  if (!isSix(version)) return;
  throw usageError(
    `${subject} is for Bootstrap ${excerpt(version ?? "")}, but page functions write the markup of 5.3 until version 6 is stable. Use a theme on 5.3, or write the page with tags and the theme's dependencies().`,
  );
}

/** Patch releases share their markup and scripts, so only another minor version is a mismatch. */
export function versionWarnings(subject: string, stated: string | undefined): Warning[] {
  if (stated === undefined) return [];
  refuseSix(subject, stated);
  const ours = bootstrapScript().version.replace(/\+.*/, "");
  const range = /^v?(\d+\.\d+)\.\d+(?:[-+][\w.+-]+)?$/.exec(stated.trim())?.[1] ?? stated;
  const satisfies = requireOwn("semver/functions/satisfies.js") as typeof import("semver").satisfies;
  if (satisfies(ours, range)) return [];
  const message =
    `${subject} is for Bootstrap ${excerpt(stated)}, but the page is made for Bootstrap ${ours}. ` +
    `Use a build for ${ours.replace(/\.\d+$/, "")}.`;
  return [{ message }];
}

/** Warns of a stylesheet whose margin utilities run against the page's writing direction. */
export function directionWarnings(subject: string, css: string, rtl: boolean): Warning[] {
  const side = /\.ms-1\s{0,4}\{\s{0,16}margin-(left|right)/.exec(css)?.[1];
  if (side === undefined || (side === "right") === rtl) return [];
  const message = rtl
    ? `${subject} runs left to right, but the page has dir "rtl". Build it with --rtl.`
    : `${subject} runs right to left, but the page does not. Give the page dir "rtl".`;
  return [{ message }];
}
