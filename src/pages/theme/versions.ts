import { readBanners } from "../../check/banners.js";
import { excerpt } from "../../support/excerpt.js";
import { requireOwn } from "../../support/own-files.js";
import { bootstrapScript } from "../../theme/dependencies.js";
import type { Warning } from "../../errors.js";

/** The version of Bootstrap that a stylesheet's banner states. */
export function bannerVersion(css: string): string | undefined {
  return readBanners(css).find(({ product }) => product === "bootstrap")?.version;
}

/** The version in a CDN's URL for Bootstrap or Bootswatch. */
export function urlVersion(url: string): string | undefined {
  return /\b(?:bootstrap|bootswatch)[@/](\d{1,4}(?:\.\d{1,4}){0,2})\//i.exec(url)?.[1];
}

/** Patch releases share their markup and scripts, so only another minor version is a mismatch. */
export function versionWarnings(subject: string, stated: string | undefined): Warning[] {
  if (stated === undefined) return [];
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
