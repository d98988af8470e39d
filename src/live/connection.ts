import { randomBytes } from "node:crypto";
import { untracked } from "@preact/signals-core";
import type { WebSocket } from "ws";
import { BootlaceError } from "../support/errors.js";
import { describe } from "../support/values.js";
import { rateLimiter } from "./guards.js";
import { Hooks, Owned } from "./hooks.js";
import { Inputs } from "./inputs.js";
import type { ClientMessage, PageFacts, ServerMessage } from "./messages.js";
import { Owner } from "./owner.js";
import { CLOSE, parseClientMessage } from "./protocol.js";
import type { ThemeChoice } from "./publisher.js";
import type { LiveLimits, MessageHandler, RouteHandler } from "./types.js";

/** A tab that leaves this much unread is not coming back for it. */
const MAX_UNSENT_BYTES = 32 * 1024 * 1024;
const MAX_OPEN_REQUESTS = 1000;
const INPUT_MESSAGES_KEPT = 16;

export interface ConnectionOptions {
  limits: Required<LiveLimits>;
  /** The path at which the app is served. */
  base: string;
  report: (error: unknown) => void;
  /** Called when the tab has sent its first inputs. */
  start: () => void;
}

/** One tab's socket, and the state that all of its scopes share. */
export class Connection {
  /** The secret in this session's URLs. */
  readonly token = randomBytes(18).toString("base64url");
  readonly owner: Owner;
  readonly inputs: Inputs;
  readonly handlers = new Owned<MessageHandler>();
  readonly routes = new Owned<RouteHandler>();
  readonly outputs = new Owned<{ isRenewed: boolean }>();
  readonly hooks = { flush: new Hooks(), flushed: new Hooks(), ended: new Hooks() };
  /** Aborts the theme that is being compiled for this tab. */
  theming: AbortController | undefined;
  /** Whether the page ran right to left when it connected. */
  rtl = false;
  /** The path at which the tab reaches the app. */
  base: string;
  /** The ids of the themed components on the page and in its outputs. */
  readonly widgets = new Set<string>();
  /** What the last call of `setTheme` has put on the page. */
  look: ThemeChoice | undefined;
  ended = false;

  readonly #withinRate: () => boolean;
  #queue: string[] = [];
  #flushing: NodeJS.Immediate | undefined;
  #openRequests = 0;
  #started = false;
  #answeredPing = true;

  constructor(
    private readonly socket: WebSocket,
    private readonly options: ConnectionOptions,
  ) {
    const { messageBytes, messagesPerSecond } = options.limits;
    this.base = options.base;
    this.owner = new Owner("its session", options.report);
    this.inputs = new Inputs(messageBytes * INPUT_MESSAGES_KEPT, (type, name) => this.send({ type, name }));
    this.#withinRate = rateLimiter(messagesPerSecond);
    socket.on("message", (data) => this.#admit() && this.#receive(String(data)));
    socket.on("ping", () => this.#admit());
    socket.on("pong", () => (this.#answeredPing = this.#admit()));
    // `ws` has already closed the socket with the right code, such as 1009 for a message that is too big.
    socket.on("error", (error: NodeJS.ErrnoException) => {
      const isTooBig = error.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
      this.#drop(
        CLOSE.tooBig,
        isTooBig ? `A message is over limits.messageBytes, ${messageBytes}.` : error.message,
      );
    });
    socket.on("close", () => this.#end());
  }

  /** Queues a message for the next flush. It is serialised now, so a bad value fails in the caller. */
  send(message: ServerMessage): void {
    if (this.ended) return;
    try {
      this.#queue.push(JSON.stringify(message));
    } catch (cause) {
      throw new BootlaceError(`A message for the browser must be JSON: ${(cause as Error).message}`, {
        code: "usage",
        cause,
      });
    }
    this.requestFlush();
  }

  requestFlush(): void {
    if (!this.ended) this.#flushing ??= setImmediate(() => this.#flush());
  }

  /** Drops a tab that has not answered since the last call, or has never started. */
  heartbeat(): void {
    if (!this.#answeredPing) return this.socket.terminate();
    this.#answeredPing = false;
    if (!this.#started) return;
    this.socket.ping();
    // A page's script cannot see a ping.
    this.socket.send("[]");
  }

  close(code: number, reason?: string): void {
    if (this.ended) return;
    this.#transmit();
    this.socket.close(code, reason);
    this.#end();
  }

  /** Ends the session for something that its tab did. */
  #drop(code: number, reason: string): void {
    if (this.ended) return;
    this.options.report(new BootlaceError(`A tab's session was ended. ${reason}`, { code: "limit" }));
    this.close(code, reason);
  }

  #admit(): boolean {
    if (!this.#withinRate())
      this.#drop(CLOSE.policy, "It sent more messages than limits.messagesPerSecond allows.");
    return !this.ended;
  }

  #receive(text: string): void {
    try {
      const message = parseClientMessage(text);
      if (message.type === "inputs") this.inputs.update(message);
      if (!this.#started) {
        this.#started = this.#answeredPing = true;
        if (message.type === "inputs") this.#learn(message);
        const { messageBytes, messagesPerSecond } = this.options.limits;
        this.send({ type: "ready", messageBytes, messagesPerSecond });
        this.options.start();
      }
      if (message.type === "request") void this.#answer(message);
      if (message.type === "oversize") this.#reportOversize(message.name, message.bytes);
      this.requestFlush();
    } catch (error) {
      if (error instanceof BootlaceError) return this.#drop(CLOSE.policy, error.reason);
      this.options.report(error);
      this.close(CLOSE.error);
    }
  }

  #learn({ rtl = false, base = this.base, widgets = [] }: Partial<PageFacts>): void {
    this.rtl = rtl;
    this.base = base;
    for (const id of widgets) this.widgets.add(id);
  }

  #reportOversize(name: string, bytes: number): void {
    const limit = this.options.limits.messageBytes;
    const message = `A tab held back its input ${describe(name)}: ${bytes} bytes are over limits.messageBytes, ${limit}.`;
    this.options.report(new BootlaceError(message, { code: "limit" }));
  }

  async #answer({ id, name, args }: Extract<ClientMessage, { type: "request" }>): Promise<void> {
    const handler = this.handlers.get(name);
    if (!handler) return this.send({ type: "response", id, error: `There is no handler called "${name}".` });
    if (++this.#openRequests > MAX_OPEN_REQUESTS)
      return this.#drop(CLOSE.policy, "It has too many open requests.");
    try {
      this.send({ type: "response", id, value: await handler.owner.enter(() => handler.value(...args)) });
    } catch (error) {
      // Any other error's message may hold what a visitor should not see.
      const refused = error instanceof BootlaceError && (error.code === "input" || error.code === "limit");
      if (!refused) this.options.report(error);
      this.send({ type: "response", id, error: refused ? error.reason : `The handler "${name}" failed.` });
    } finally {
      this.#openRequests--;
    }
  }

  #flush(): void {
    this.hooks.flush.run();
    this.#flushing = undefined;
    this.#transmit();
    this.hooks.flushed.run();
  }

  #transmit(): void {
    if (this.#queue.length === 0) return;
    if (this.socket.bufferedAmount > MAX_UNSENT_BYTES) this.socket.terminate();
    else this.socket.send(`[${this.#queue.join(",")}]`);
    this.#queue = [];
  }

  #end(): void {
    if (this.ended) return;
    this.ended = true;
    clearImmediate(this.#flushing);
    this.#queue = [];
    this.theming?.abort();
    untracked(() => this.hooks.ended.run());
    this.owner.destroy();
  }
}
