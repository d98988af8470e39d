// Makes a reply of the app true of the preview's origin, and fit to be shown in the editor's frame.
import { createHash } from "node:crypto";
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from "node:http";
import { startTags } from "../../html/documents/start-tags.js";
import { EDITOR_PATH } from "./names.js";

/** These are about the connection to the app, or would stay with the preview's address after it stops. */
const DROPPED = ["connection", "keep-alive", "transfer-encoding", "strict-transport-security", "alt-svc"];
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];
/** An attribute with a value. Entities in the value stay as they are written. */
const ATTRIBUTE = /([^\s"'=<>/]+)(\s*=\s*)("[^"]*"|'[^']*'|[^\s>]+)/g;

/** Rewrites one reply. `page()` comes before `headers()`, whose policy needs the hashes of its scripts. */
export class Rewriter {
  readonly #own: URL;
  readonly #appUrls: RegExp;
  /** The hash of each inline script or style that was changed, by the one that it had. */
  readonly #hashes = new Map<string, string>();

  constructor(app: URL, ownOrigin: string) {
    this.#own = new URL(ownOrigin);
    const names = LOOPBACK.includes(app.hostname) ? LOOPBACK : [app.hostname];
    const hosts = names.map((name) => name.replace(/\W/g, "\\$&") + (app.port && `:${app.port}`));
    const s = app.protocol === "https:" ? "s" : "";
    // JSON in a page may have `http:\/\/`.
    this.#appUrls = new RegExp(
      String.raw`(?:\b(http|ws)${s}:|(?<!:))(//|\\/\\/)(?:${hosts.join("|")})(?![\w.:@-])`,
      "gi",
    );
  }

  headers(given: IncomingHttpHeaders): OutgoingHttpHeaders {
    const kept = Object.entries(given).filter(([name]) => !DROPPED.includes(name));
    return {
      ...Object.fromEntries(
        kept.map(([name, values = []]) => [name, [values].flat().map((value) => this.#header(name, value))]),
      ),
      // The next project on this port may have other files at the same paths.
      "cache-control": "no-store",
    };
  }

  /** Text and the values of fields stay, since a form would save the preview's address in the app's data. */
  page(bytes: Buffer): Buffer {
    // Latin-1 gives every byte back, whatever the page's encoding.
    const html = bytes.toString("latin1");
    const found = startTags(html);
    const rests = found.map(({ name, end }, index) => {
      const rest = html.slice(end, found[index + 1]?.start);
      if (name !== "script" && name !== "style") return rest;
      const length = rest.search(new RegExp(`</${name}|$`, "i"));
      return this.#inline(rest.slice(0, length)) + rest.slice(length);
    });
    const parts = found.map(({ name, attributes, start, end }, index) => {
      const header = attributes.name === "referrer" ? "referrer-policy" : attributes["http-equiv"];
      const tag = html.slice(start, end).replace(ATTRIBUTE, (whole, key: string, equals, value: string) => {
        if (/^value$/i.test(key)) return whole;
        if (name !== "meta" || !/^content$/i.test(key) || !header) return key + equals + this.#urls(value);
        const content = this.#header(header.toLowerCase(), attributes.content ?? "");
        return `${key}="${content.replace(/[&"\u0100-\u{10ffff}]/gu, (char) => `&#${char.codePointAt(0)};`)}"`;
      });
      return tag + rests[index];
    });
    return Buffer.from(html.slice(0, found[0]?.start) + parts.join(""), "latin1");
  }

  #urls(text: string): string {
    const { protocol, host } = this.#own;
    return text.replace(
      this.#appUrls,
      (_, scheme: string | undefined, slashes: string) =>
        (scheme ? protocol.replace("http", scheme) : "") + slashes + host,
    );
  }

  #inline(code: string): string {
    const changed = this.#urls(code);
    for (const algorithm of changed === code ? [] : ["sha256", "sha384", "sha512"]) {
      const hash = (text: string): string =>
        `'${algorithm}-${createHash(algorithm).update(text.replace(/\r\n?/g, "\n"), "latin1").digest("base64")}'`;
      this.#hashes.set(hash(code), hash(changed));
    }
    return changed;
  }

  #header(name: string, value: string): string {
    if (name === "set-cookie") return cookie(value);
    if (name === "x-frame-options") return "SAMEORIGIN";
    // Under `no-referrer` a form is sent with `Origin: null`, which the preview's guard refuses.
    if (name === "referrer-policy") return value.replace(/no-referrer(?!-)/gi, "same-origin");
    const moved = this.#urls(value);
    if (!name.startsWith("content-security-policy")) return moved;
    return moved
      .split(",")
      .map((policy) => this.#policy(policy))
      .join(", ");
  }

  /** The app's own policy, which also lets the editor frame the page and give it the theme's files. */
  #policy(text: string): string {
    const directives = new Map<string, string[]>();
    for (const directive of text.split(";")) {
      const [name = "", ...sources] = directive.trim().split(/\s+/);
      if (name && !directives.has(name.toLowerCase())) directives.set(name.toLowerCase(), sources);
    }
    // A policy cannot name an IPv6 address.
    const theme = this.#own.host.startsWith("[") ? "'self'" : `${this.#own.origin}${EDITOR_PATH}/`;
    for (const name of ["style-src", "style-src-elem", "font-src", "img-src"]) {
      const sources = directives.get(name) ?? (name.endsWith("src") && directives.get("default-src"));
      if (sources) directives.set(name, [...sources.filter((source) => !/^'none'$/i.test(source)), theme]);
    }
    if (directives.has("frame-ancestors")) directives.set("frame-ancestors", ["'self'"]);
    directives.delete("upgrade-insecure-requests");
    return Array.from(directives, ([name, sources]) =>
      [name, ...sources.flatMap((source) => [source, this.#hashes.get(source) ?? []].flat())].join(" "),
    ).join("; ");
  }
}

/** A cookie for the preview's host and plain HTTP. A browser takes `SameSite=None` only with `Secure`. */
function cookie(header: string): string {
  const [pair = "", ...attributes] = header.split(";");
  // These names are valid only with `Secure`, which Chromium and Firefox take from loopback.
  const dropped = /^\s*__(?:secure|host|http)-/i.test(pair)
    ? /^\s*domain\s*=/i
    : /^\s*(?:domain\s*=|(?:secure|partitioned|samesite\s*=\s*none)\s*$)/i;
  return [pair, ...attributes.filter((attribute) => !dropped.test(attribute))].join(";");
}
