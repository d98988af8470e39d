import { once } from "node:events";
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { WebSocketServer, type WebSocket } from "ws";
import { BootlaceError, usageError } from "../support/errors.js";
import { forwarded } from "../pages/serve/forward.js";
import { send, toRequest } from "../pages/serve/node.js";
import { BASE_PATH, splitPath, trimPath } from "../pages/serve/paths.js";
import { plain } from "../pages/serve/respond.js";
import { checkOptions, ofType } from "../support/options.js";
import { Connection } from "./connection.js";
import { refusal, resolveLimits } from "./guards.js";
import { printError, shared } from "./owner.js";
import { CLOSE, LIVE_PATH } from "./protocol.js";
import type { Publisher } from "./publisher.js";
import { LiveSession } from "./session.js";
import type { ListenOptions, LiveApp, LiveLimits, LiveSettings, ServerFunction } from "./types.js";

const HEARTBEAT_MS = 30_000;
/** How long a tab gets to hear why the app is closing. */
const GOODBYE_MS = 500;

/** Takes what passes the guards and is for a path outside the base path. */
export interface Outside {
  request(req: IncomingMessage, res: ServerResponse): Promise<void>;
  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void;
}

/** What a server serves. */
export interface AppParts {
  readonly publisher: Publisher;
  /** Answers every request that is not for a session's route or a published file. */
  respond(request: Request): Promise<Response>;
  readonly server?: ServerFunction;
  readonly outside?: Outside;
  /** Runs before the port opens. */
  prepare?(): Promise<unknown>;
}

/** The HTTP server and the sockets of an app. */
export class LiveServer implements LiveApp {
  readonly #parts: AppParts;
  readonly #allowedHosts: readonly string[];
  readonly #basePath: string;
  readonly #limits: Required<LiveLimits>;
  readonly #report: (error: unknown) => void;
  readonly #connections = new Map<string, Connection>();
  readonly #sockets: WebSocketServer;
  readonly #http = createServer((req, res) => void this.#serve(req, res));
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(parts: AppParts, { allowedHosts = [], basePath = "", limits, onError }: LiveSettings) {
    this.#parts = parts;
    this.#allowedHosts = allowedHosts;
    this.#basePath = new URL(`http://localhost${trimPath(basePath)}`).pathname.replace(/\/$/, "");
    this.#limits = resolveLimits(limits);
    this.#report = reporter(onError);
    this.#sockets = new WebSocketServer({ noServer: true, maxPayload: this.#limits.messageBytes });
    this.#http.on("upgrade", (req, socket, head) => this.#upgrade(req, socket, head));
  }

  get sessionCount(): number {
    return this.#connections.size;
  }

  async listen(options: ListenOptions = {}): Promise<string> {
    checkOptions("listen()", options, {
      port: [
        (port) => Number.isInteger(port) && Number(port) >= 0 && Number(port) < 65_536,
        "from 0 to 65535",
      ],
      // To Node, an empty host means every interface.
      host: [(host) => typeof host === "string" && host.trim() !== "", "a name or an address"],
    });
    const { port = 0, host = "127.0.0.1" } = options;
    await this.#parts.prepare?.();
    if (this.#http.listening) throw usageError("The app is listening already.");
    try {
      await once(
        shared(() => this.#http.listen(port, host)),
        "listening",
      );
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      const why = code === "EADDRINUSE" ? "the port is in use. Choose another." : message;
      throw new BootlaceError(`Cannot listen on ${host}:${port}: ${why}`, { code: "io", cause });
    }
    this.#heartbeat = setInterval(() => this.#connections.forEach((each) => each.heartbeat()), HEARTBEAT_MS);
    const bound = this.#http.address() as AddressInfo;
    const address = bound.family === "IPv6" ? `[${bound.address}]` : bound.address;
    return `http://${["0.0.0.0", "[::]"].includes(address) ? "localhost" : address}:${bound.port}${this.#basePath}/`;
  }

  async close(): Promise<void> {
    if (!this.#http.listening) return;
    clearInterval(this.#heartbeat);
    const gone = [...this.#sockets.clients].map(
      (socket) => new Promise((done) => socket.once("close", done)),
    );
    const closed = once(this.#http.close(), "close");
    for (const connection of this.#connections.values()) connection.close(CLOSE.restart);
    this.#http.closeAllConnections();
    const impatient = setTimeout(() => this.#sockets.clients.forEach((each) => each.terminate()), GOODBYE_MS);
    await Promise.all([closed, ...gone]);
    clearTimeout(impatient);
  }

  async #serve(req: IncomingMessage, res: ServerResponse): Promise<void> {
    try {
      const refused = refusal(req.headers, this.#allowedHosts);
      const outside = this.#outside(req);
      if (outside && !refused) return await outside.request(req, res);
      await send(refused ? plain(403, refused) : await this.#respond(toRequest(req, res)), res);
    } catch (error) {
      this.#report(error);
      if (res.headersSent) res.destroy();
      else {
        for (const name of res.getHeaderNames()) res.removeHeader(name);
        await send(plain(500, "Internal server error"), res).catch(() => res.destroy());
      }
    }
  }

  async #respond(request: Request | undefined): Promise<Response> {
    if (!request) return plain(400, "Bad request");
    const [, first, token = "", name = "", ...rest] = this.#within(new URL(request.url).pathname).split("/");
    if (`/${first}` !== LIVE_PATH)
      return (await this.#parts.publisher.respond(request)) ?? this.#parts.respond(request);
    const route = rest.length === 0 ? this.#connections.get(token)?.routes.get(name) : undefined;
    if (!route) return plain(404, "Not found");
    const answer = await route.owner.enter(() => route.value(request));
    if (!(answer instanceof Response)) {
      throw usageError("A dynamicRoute handler must return a Response.");
    }
    const response = await forwarded(answer);
    if (!response.headers.has("cache-control")) response.headers.set("cache-control", "no-store");
    response.headers.set("x-content-type-options", "nosniff");
    return response;
  }

  /** What follows the base path, still encoded. A path outside it gives nothing. */
  #within(pathname: string): string {
    const place = splitPath(pathname, this.#basePath);
    return place ? pathname.slice(place.base.length) : "";
  }

  #outside({ url = "" }: IncomingMessage): Outside | undefined {
    return splitPath(url.replace(/\?.*/, ""), this.#basePath) ? undefined : this.#parts.outside;
  }

  #upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refuse = (status: number): void => {
      socket.on("error", () => socket.destroy());
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () =>
        socket.destroy(),
      );
    };
    const outside = this.#outside(req);
    if (refusal(req.headers, this.#allowedHosts)) refuse(403);
    else if (outside) outside.upgrade(req, socket, head);
    else if (this.#within(req.url ?? "") !== LIVE_PATH) refuse(404);
    else if (this.#connections.size >= this.#limits.sessions) refuse(503);
    else this.#sockets.handleUpgrade(req, socket, head, (opened) => this.#connect(opened));
  }

  #connect(socket: WebSocket): void {
    const { publisher, server } = this.#parts;
    const fail = (error: unknown): void => {
      // A server function that is still waiting when its tab leaves finds its values destroyed.
      if (!connection.ended || !(error instanceof BootlaceError)) this.#report(error);
      connection.close(CLOSE.error);
    };
    const connection: Connection = new Connection(socket, {
      limits: this.#limits,
      base: this.#basePath,
      report: this.#report,
      start: () => connection.owner.guard(() => server?.(new LiveSession(connection, publisher)), fail),
    });
    this.#connections.set(connection.token, connection);
    connection.owner.own(() => this.#connections.delete(connection.token));
  }
}

/** The rules for the options in {@link LiveSettings}. */
export const SETTINGS = {
  allowedHosts: [
    (hosts: unknown) =>
      Array.isArray(hosts) && hosts.every((host) => /^[\w.-]+$/.test(host) && typeof host === "string"),
    'a list of host names without ports, such as ["app.example.com"]',
  ],
  basePath: BASE_PATH,
  limits: undefined,
  onError: ofType("function"),
} as const;

/** Nothing may escape from reporting an error: it would end the process. */
export function reporter(onError: (error: unknown) => unknown = printError): (error: unknown) => void {
  return (error) => void (async () => onError(error))().catch(printError);
}
