import * as path from "node:path";
import type { JobRequest } from "../project/jobs.js";
import { BootlaceError } from "../support/errors.js";
import { digest } from "../support/hash.js";
import { shared } from "../live/owner.js";
import { Publisher } from "../live/publisher.js";
import { effect } from "../live/reactive.js";
import { LiveServer, reporter } from "../live/server.js";
import type { ListenOptions, LiveApp, LiveSettings, Session } from "../live/types.js";
import { createHandler } from "../pages/index.js";
import { plain } from "../pages/serve/respond.js";
import { editorPage, ownDarkSelector, presetColors } from "./editor.js";
import { offerExports } from "./exports/index.js";
import { showcaseFrame, userFrame } from "./frame.js";
import { EDITOR_PATH } from "./proxy/names.js";
import { offerSaving } from "./save/index.js";
import { watchTheme, type ThemeState } from "./watch.js";
import { send, Tab } from "./tab.js";
import { UserPage } from "./user-page.js";

const FIRST_PORT = 4280;
const PORTS_TRIED = 50;
// Each tab compiles, so far fewer are allowed than in an app.
const MAX_TABS = 100;
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[?::1\]?)$/i;

export interface PreviewOptions extends ListenOptions, Omit<LiveSettings, "limits" | "basePath"> {
  /** An HTML file to show in place of the showcase. */
  page?: string;
  /** A running app to show in place of the showcase. */
  proxy?: URL;
  /** A part of the URL of that app's stylesheet which the theme replaces. */
  stylesheet?: string;
  /** Hears of each build of the theme's files. */
  onBuild(state: ThemeState, changed: readonly string[]): void;
}

export interface Preview {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the editor around the theme that `request` names, and follows that theme's files. */
export async function startPreview(request: JobRequest, options: PreviewOptions): Promise<Preview> {
  const { allowedHosts, onError, proxy, stylesheet } = options;
  const report = reporter(onError);
  const page = options.page === undefined ? undefined : new UserPage(options.page);
  const watching = new AbortController();
  const watched = await watchTheme(request, watching.signal, options.onBuild);
  const basePath = proxy ? EDITOR_PATH : "";
  const publisher = new Publisher(basePath);
  const proxied =
    proxy &&
    (await import("./proxy/index.js").then(({ appFrame }) =>
      shared(() => appFrame(proxy, stylesheet, watched, publisher)),
    ));
  const frame =
    proxied ?? shared(() => (page ? userFrame(page, watched, publisher) : showcaseFrame(watched, publisher)));
  const darkSelector = ownDarkSelector(watched.peek().saved);
  const project = projectOf(request);
  const isOwnPage = Boolean(page ?? proxy);
  const editor = createHandler(editorPage(project, frame.url, isOwnPage, darkSelector), {
    basePath,
    onError: report,
  });

  function server(session: Session): void {
    send(session, "project", project);
    const tab = new Tab(session, watched, publisher, report);
    offerExports(session, () => tab.settled());
    offerSaving(session, () => tab.settled(), LOOPBACK.test(options.host ?? "localhost"));
    session.setMessageHandler("presets", presetColors);
    effect(() => send(session, "page", frame.version.value));
    if (proxied) effect(() => send(session, "app", proxied.facts.value));
  }

  async function respond(request: Request): Promise<Response> {
    const { headers, url } = request;
    // Inside the frame, a link to `/` means the user's own index page.
    const isFramed =
      headers.get("sec-fetch-dest") === "iframe" && headers.get("sec-fetch-site") === "same-origin";
    if (isFramed) return (await frame.respond(request)) ?? plain(404, "Not found");
    return (
      (new URL(url).pathname === "/" ? undefined : await frame.respond(request)) ?? editor.fetch(request)
    );
  }

  const app = new LiveServer(
    { publisher, server, respond, outside: proxied?.outside },
    { allowedHosts, basePath, onError, limits: { sessions: MAX_TABS } },
  );
  async function close(): Promise<void> {
    watching.abort();
    // The server waits for the sockets that a proxy holds open.
    frame.close();
    await app.close();
  }
  try {
    return { url: await listen(app, options), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The same for each preview of the same files. */
function projectOf({ cwd = ".", inputs = [], config, only }: JobRequest): string {
  const files = inputs.length > 0 ? inputs : [config || "."];
  return digest(JSON.stringify([files.map((file) => path.resolve(cwd, file)), only ?? []])).slice(0, 16);
}

/** A port that stays the same from run to run lets open tabs find the preview again. */
async function listen(app: LiveApp, { port, host }: ListenOptions): Promise<string> {
  if (port !== undefined) return app.listen({ port, host });
  for (let next = FIRST_PORT; next < FIRST_PORT + PORTS_TRIED; next++) {
    try {
      return await app.listen({ port: next, host });
    } catch (error) {
      const cause = error instanceof BootlaceError ? (error.cause as NodeJS.ErrnoException) : undefined;
      if (cause?.code !== "EADDRINUSE") throw error;
    }
  }
  return app.listen({ host });
}
