// Passes requests and WebSockets to one origin, so that the app and the browser each see only their own.
import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { brotliDecompress, unzip } from "node:zlib";
import { createProxyServer } from "httpxy";
import { tags } from "../../html/index.js";
import type { Outside } from "../../live/server.js";
import { send } from "../../pages/serve/node.js";
import { plain } from "../../pages/serve/respond.js";
import { DOWN_ID, EDITOR_PATH } from "./names.js";
import { Rewriter } from "./rewrite.js";

const DECODERS = new Map<string, (bytes: Buffer) => Promise<Buffer>>([
  ["identity", (bytes) => Promise.resolve(bytes)],
  ["gzip", promisify(unzip)],
  ["deflate", promisify(unzip)],
  ["br", promisify(brotliDecompress)],
]);

export function forwardTo(app: URL): Outside & { close(): void } {
  // A dev server that restarts would fail a request on a connection that was kept, so none is.
  const proxy = createProxyServer({ target: app.origin, agent: false, selfHandleResponse: true });
  const via = `1.1 bootlace-${randomUUID()}`;
  const sockets = new Set<Duplex>();

  function keep(socket: Duplex): void {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
  }

  /** The request's headers as a browser would send them to the app, which checks them against forgery. */
  function options(req: IncomingMessage): { headers: Record<string, string> } {
    const { origin, referer, "accept-encoding": codings = "" } = req.headers;
    const own = ownOrigin(req);
    const readable = codings.split(/\s*,\s*/).filter((coding) => DECODERS.has(coding.replace(/;.*/, "")));
    return {
      headers: {
        via,
        host: app.host,
        "accept-encoding": readable.join(", ") || "identity",
        // The guards have refused every origin but the preview's.
        ...(origin !== undefined && { origin: app.origin }),
        ...(referer?.startsWith(`${own}/`) && { referer: app.origin + referer.slice(own.length) }),
      },
    };
  }

  proxy.on("open", keep);
  proxy.on("proxyRes", (answer, req, res) => {
    relay(answer, req, res, new Rewriter(app, ownOrigin(req))).catch((error: Error) => down(app, error, res));
  });
  return {
    async request(req, res) {
      const { headers, url } = req;
      if (headers.via === via)
        return send(plain(508, "--proxy names the preview itself. Give it the address of your app."), res);
      // A service worker would answer for the editor too, and for the next project on this port.
      if (headers["service-worker"]) return send(plain(403, "The preview runs no service worker."), res);
      if (url === "/" && headers["sec-fetch-site"] === "none" && headers["sec-fetch-dest"] === "document")
        return send(plain(302, "Found", { location: `${EDITOR_PATH}/` }), res);
      await proxy.web(req, res, options(req)).catch((error: Error) => down(app, error, res));
    },
    upgrade(req, socket, head) {
      if (req.headers.via === via) return void socket.destroy();
      keep(socket);
      proxy.ws(req, socket as Socket, options(req), head).catch(() => socket.destroy());
    },
    close: () => sockets.forEach((socket) => socket.destroy()),
  };
}

function ownOrigin({ headers }: IncomingMessage): string {
  return `${headers["x-forwarded-proto"] === "https" ? "https" : "http"}://${headers.host}`;
}

/** HTML is read whole and rewritten. All else flows through byte for byte, so its `integrity` holds. */
async function relay(
  answer: IncomingMessage,
  req: IncomingMessage,
  res: ServerResponse,
  rewriter: Rewriter,
): Promise<void> {
  const { statusCode: status = 502, headers } = answer;
  const decode = DECODERS.get(headers["content-encoding"]?.toLowerCase() ?? "identity");
  const isPage =
    /^text\/html\b/i.test(headers["content-type"] ?? "") &&
    !/^attachment/i.test(headers["content-disposition"] ?? "") &&
    req.method !== "HEAD" &&
    ![204, 206, 304].includes(status);
  if (!isPage || !decode) {
    // An event stream may be silent for long, and opens only once its headers are in.
    res.writeHead(status, rewriter.headers(headers)).flushHeaders();
    return void answer.pipe(res);
  }
  const bytes = await buffer(answer);
  const page = rewriter.page(bytes.length > 0 ? await decode(bytes) : bytes);
  const rest = rewriter.headers(headers);
  delete rest["content-encoding"];
  res.writeHead(status, { ...rest, "content-length": page.length }).end(page);
}

function down(app: URL, error: NodeJS.ErrnoException, res: ServerResponse): void {
  if (res.headersSent) return void res.destroy();
  const advice =
    error.code === "ECONNREFUSED"
      ? "Start it, or check the address after --proxy."
      : `${error.message || error.code}.`;
  const page = tags.html(
    { lang: "en", style: "color-scheme: light dark; font: 1rem/1.5 system-ui" },
    tags.meta({ name: "viewport", content: "width=device-width, initial-scale=1" }),
    tags.meta({ "http-equiv": "refresh", content: "2" }),
    tags.title("The app does not answer"),
    tags.body(
      { id: DOWN_ID, style: "max-width: 32rem; margin: 15vh auto; padding: 0 1.5rem" },
      tags.h1({ style: "font-size: 1.4rem" }, `The app at ${app.origin} does not answer`),
      tags.p(advice, " This page tries again by itself."),
    ),
  );
  res.writeHead(502, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" });
  res.end(`<!doctype html>${String(page)}`);
}
