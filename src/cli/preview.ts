import { once } from "node:events";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { ThemeState } from "../preview/watch.js";
import { usageError } from "../support/errors.js";
import type { Io } from "./io.js";
import { examples, printError, printWarning, reportPath } from "./print.js";
import { addFinishFlags, addThemeFlags, filled, readRequest } from "./theme-flags.js";

interface Flags {
  page?: string;
  proxy?: URL;
  stylesheet?: string;
  port?: number;
  host?: string;
  allowedHosts?: string[];
  open?: boolean;
  out?: string;
}

function port(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}

function appUrl(text: string): URL {
  // To a URL parser, `localhost:8000` has the scheme `localhost`.
  const whole = text.trim().replace(/^(?=(?:[a-z][\w.-]*|\d+(?:\.\d+){3}|\[.+\]):\d+(?:\/|$))/i, "http://");
  const url = /^https?:\/\//i.test(whole) && URL.canParse(whole) ? new URL(whole) : undefined;
  if (!url) throw new InvalidArgumentError("Give the address of your app, such as http://localhost:8000.");
  if (url.username || url.password)
    throw new InvalidArgumentError("Leave out the user name and password. The browser asks for them.");
  return url;
}

function hostNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(/[\s,]+/).filter(Boolean);
  if (names.length > 0 && names.every((name) => /^[\w.-]+$/.test(name))) return [...earlier, ...names];
  throw new InvalidArgumentError("Give host names without a scheme or a port, such as dev.example.com.");
}

export function define(command: Command, io: Io): void {
  const out = new Option("--out <dir>", "write the showcase there as a static site, and exit");
  const proxy = new Option("--proxy <url>", "show the app that runs there, under the theme");
  command
    .description("show a theme in the browser, with an editor, and restyle it as you save")
    .argument("[input]", "a layer file or a _brand.yml (default: the config's theme)")
    .option("--page <file>", "show this HTML file in place of the showcase", filled)
    .addOption(proxy.argParser(appUrl).conflicts(["page", "out"]))
    .option("--stylesheet <name>", "with --proxy: replace the stylesheet whose URL has this text", filled)
    .option("--port <number>", "listen on this port; 0 for any (default: the first free one from 4280)", port)
    .option("--host <address>", "listen on this address (default: 127.0.0.1)", filled)
    .option("--allowed-hosts <names>", "answer to these host names too", hostNames)
    .option("--open", "open the preview in your browser")
    .addOption(out.argParser(filled).conflicts(["page", "port", "host", "allowedHosts", "open"]));
  addFinishFlags(addThemeFlags(command))
    .addHelpText(
      "after",
      examples(
        "bootlace preview acme.scss --open",
        "bootlace preview _brand.yml --page site/index.html",
        "bootlace preview scss/app.scss --proxy http://localhost:8000",
        "bootlace preview --preset flatly --out showcase",
      ),
    )
    .action(async (input: string | undefined, flags: Flags) => {
      if (flags.stylesheet !== undefined && !flags.proxy)
        throw usageError("--stylesheet names a stylesheet of a running app, so it needs --proxy URL.");
      const request = await readRequest(command, input === undefined ? [] : [input], io);
      if (flags.out !== undefined) {
        const { saveShowcase } = await import("../preview/static.js");
        const { file, warnings } = await saveShowcase(request, flags.out);
        for (const warning of warnings) printWarning(io, warning);
        return io.out(`${reportPath(file)}\n`);
      }
      const { startPreview } = await import("../preview/index.js");
      const preview = await startPreview(request, {
        ...{ page: flags.page, port: flags.port, host: flags.host, allowedHosts: flags.allowedHosts },
        ...{ proxy: flags.proxy, stylesheet: flags.stylesheet?.trim() },
        onBuild: (state, changed) => printBuild(io, state, changed),
        onError: (error) => printError(io, error),
      });
      if (!/^http:\/\/(127\.|\[::1\])/.test(preview.url)) {
        const app = flags.proxy ? `, and use the app at ${flags.proxy.origin}` : "";
        printWarning(io, {
          message: `Anyone who can reach this machine can see the theme and its errors${app}.`,
        });
      }
      io.out(`${preview.url}\n`);
      io.err("Watching for changes. Press Ctrl+C to stop.\n");
      if (flags.open) {
        const { openUrl } = await import("../html/documents/open.js");
        await openUrl(preview.url).catch((error: Error) => printWarning(io, { message: error.message }));
      }
      if (!io.signal?.aborted) await once(io.signal ?? new EventTarget(), "abort");
      await preview.close();
    });
}

function printBuild(io: Io, { saved, error }: ThemeState, [changed]: readonly string[]): void {
  if (changed !== undefined) io.err(`Changed: ${reportPath(changed)}\n`);
  if (error !== undefined) printError(io, error);
  else for (const warning of saved.compiled.warnings) printWarning(io, warning);
}
