// The user's running app in the frame. The editor moves under one path, and every other path is the app's.
import { basename } from "node:path";
import { cssReferences, isFileUrl, relink } from "../../css/urls.js";
import type { Publisher } from "../../live/publisher.js";
import { computed } from "../../live/reactive.js";
import type { Outside } from "../../live/server.js";
import type { ReadonlySignal } from "../../live/types.js";
import { Payload } from "../../pages/serve/respond.js";
import type { Frame } from "../frame.js";
import type { ProxiedApp } from "../messages.js";
import type { ThemeState } from "../watch.js";
import { BESIDE_PATH, DOWN_ID, EDITOR_PATH } from "./names.js";
import { forwardTo } from "./forward.js";

export interface AppFrame extends Frame {
  readonly outside: Outside;
  readonly facts: ReadonlySignal<ProxiedApp>;
}

export function appFrame(
  app: URL,
  stylesheet: string | undefined,
  watched: ReadonlySignal<ThemeState>,
  publisher: Publisher,
): AppFrame {
  const outside = forwardTo(app);
  return {
    // A path that starts with two slashes would name another host.
    url: `/.${app.pathname}${app.search}${app.hash}`,
    version: computed(() => app.origin),
    outside,
    facts: computed(() => {
      const { compiled, job } = watched.value.saved;
      const files = [job?.output, job?.input].filter((file) => file !== undefined);
      return {
        origin: app.origin,
        stylesheet,
        css: compiled.css,
        names: files.map((file) => basename(file)),
        editorPath: EDITOR_PATH,
        besidePath: BESIDE_PATH,
        downId: DOWN_ID,
      };
    }),
    respond: (request) => respondBeside(request, publisher),
    close: outside.close,
  };
}

/**
 * A published stylesheet as if it were at `?url`, where the app has its own. A `url(../font/icons.woff2)`
 * that is right only once the stylesheet is deployed then leads to the app's file.
 */
async function respondBeside(request: Request, publisher: Publisher): Promise<Response | undefined> {
  const url = new URL(request.url);
  if (!url.pathname.startsWith(`${BESIDE_PATH}/`)) return undefined;
  url.pathname = EDITOR_PATH + url.pathname.slice(BESIDE_PATH.length);
  const response = await publisher.respond(new Request(url));
  const base = url.searchParams.get("url") ?? "";
  if (!response || !URL.canParse("a", base)) return response;
  const css = await response.text();
  const foreign = new Set<string>();
  for (const { url: each } of cssReferences(css)) {
    if (isFileUrl(each) && !(await publisher.respond(new Request(new URL(each, url))))) foreign.add(each);
  }
  const moved = relink(css, ({ url: each }) => (foreign.has(each) ? new URL(each, base).href : undefined));
  const headers = new Headers({ "cache-control": response.headers.get("cache-control") ?? "no-cache" });
  return new Payload(moved, "text/css; charset=utf-8").respond(request, { headers });
}
